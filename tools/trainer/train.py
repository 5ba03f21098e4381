"""Trains every model and exports it into the source tree. Run it again to resume after an interruption."""

import argparse
import ctypes
import sys
from pathlib import Path

import cv2
import torch

import export
import pictures
from fitting import fit, load_network, validate
from recipe import STAGES

ROOT = Path(__file__).resolve().parents[2]
WEIGHTS = ROOT / "ImpulseDenoise.Core/Auto/Weights"
FIXTURES = ROOT / "tests/ImpulseDenoise.Core.Tests/Auto/Fixtures"


def _tune_process() -> None:
    # One thread keeps the order of sums, and so the result, the same from run to run.
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    torch.set_flush_denormal(True)
    if sys.platform == "linux":
        # Otherwise glibc hands each tensor back to the kernel, and every step faults them all in again.
        trim_threshold, mmap_threshold = -1, -3
        ctypes.CDLL(None).mallopt(trim_threshold, 1 << 30)
        ctypes.CDLL(None).mallopt(mmap_threshold, 1 << 25)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--kodak", type=Path, default=ROOT.parent / "shared/data/kodak",
                        help="folder of kodim01.png to kodim24.png, as 500x500 crops")
    parser.add_argument("--wallpapers", type=Path, default=Path("/usr/share/backgrounds"),
                        help="folder of the photographs of Debian's lomiri-wallpapers-16.04")
    parser.add_argument("--checkpoints", type=Path, default=ROOT / "artifacts/training",
                        help="where progress is kept; empty it to train afresh")
    options = parser.parse_args()

    _tune_process()
    options.checkpoints.mkdir(parents=True, exist_ok=True)
    pool = pictures.load(options.kodak, options.wallpapers, options.checkpoints / "pictures.pickle")
    for stage in STAGES:
        fit(stage, pool, options.checkpoints)

    for name, last in {stage.task.name: stage for stage in STAGES}.items():
        network = load_network(last.task, options.checkpoints / f"{last.name}.pt")
        export.write_weights(network, WEIGHTS / f"{name}.bin")
        export.write_fixture(last.task, network, FIXTURES / f"{name}.bin")
        print(f"exported {name}: {validate(last.task, network, pool)}", flush=True)


if __name__ == "__main__":
    main()
