"""Trains every model and exports it into the source tree. Run it again to resume after an interruption."""

import argparse
import ctypes
import sys
from pathlib import Path

import cv2
import torch

from dense import judge
from filling import sparse
from learning import export
from learning.fitting import Stage, fit, load_network, validate
from pictures import sources
from pictures.pool import Pictures, load
from recipe import STAGES
from scans import speckle
from spots import weighing

MODELS = [*dict.fromkeys(stage.task.name for stage in STAGES), "sparse", "judge", "spots", "marks"]
BENCHMARK = export.ROOT / "artifacts/bin/ImpulseDenoise.Benchmarks/release/ImpulseDenoise.Benchmarks.dll"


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
    parser.add_argument("--kodak", type=Path, default=export.ROOT.parent / "shared/data/kodak",
                        help="folder of kodim01.png to kodim24.png, as 500x500 crops")
    parser.add_argument("--wallpapers", type=Path, default=Path("/usr/share/backgrounds"),
                        help="folder of the photographs of Debian's lomiri-wallpapers-16.04")
    parser.add_argument("--checkpoints", type=Path, default=export.ROOT / "artifacts/training",
                        help="where progress is kept; empty it to train afresh")
    parser.add_argument("--program", type=Path, help="the built benchmark, which shows marks to their network",
                        default=BENCHMARK)
    parser.add_argument("--models", nargs="+", choices=MODELS, default=MODELS, help="train only these")
    parser.add_argument("--bfloat16", action="store_true", help="quicker on processors that have such instructions")
    options = parser.parse_args()

    _tune_process()
    precision = torch.bfloat16 if options.bfloat16 else torch.float32
    options.checkpoints.mkdir(parents=True, exist_ok=True)
    pool = load(options.kodak, options.wallpapers, options.checkpoints / "pictures.pickle")
    last_stages = {stage.task.name: stage for stage in STAGES}
    for stage in (stage for stage in STAGES if stage.task.name in options.models):
        fit(stage, pool, options.checkpoints, precision)
        if stage is last_stages[stage.task.name]:
            _export(stage, pool, options.checkpoints)
    if "sparse" in options.models:
        sparse.train(pool, options.checkpoints)
    if {"judge", "spots"} & set(options.models):
        training, held_out = sources.split(pool, options.wallpapers, options.checkpoints)
    if "judge" in options.models:
        judge.train(training, held_out, options.checkpoints, precision)
    if "spots" in options.models:
        weighing.train(training, held_out, options.checkpoints, precision)
    if "marks" in options.models:
        speckle.train(options.program, options.checkpoints, precision)


def _export(stage: Stage, pool: Pictures, checkpoints: Path) -> None:
    name, network = stage.task.name, load_network(stage.task, checkpoints / f"{stage.name}.pt")
    export.write_weights(network, export.WEIGHTS / f"{name}.bin")
    export.write_fixture(stage.task, network, export.FIXTURES / f"{name}.bin")
    print(f"exported {name}: {validate(stage.task, network, pool)}", flush=True)


if __name__ == "__main__":
    main()
