"""Scores the built module on real files, where the truth is known or can be counted.

It prints a line for each case and the totals of each part. See docs/test-data.md.
"""

import argparse
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from bench import Bench, Table
from engine import METHODS
from inventory import take_stock
from world_parts import dirty, frames, noisy, points, printed, scenes
from world_parts.product import CannotScore, Product, Totals

MANIFEST = Path(__file__).resolve().parents[2] / "ImpulseDenoise.psd1"


@dataclass(frozen=True)
class Part:
    """`score` reads the files of the data folder that match `files` and not `left_out`."""

    score: Callable[[Path, Product], Totals]
    files: tuple[str, ...]
    left_out: tuple[str, ...] = ()


PARTS = {
    "scenes": Part(scenes.score, ("world/scenes/*", "world/points/*"), left_out=("world/points/mosaic/*",)),
    "points": Part(points.score, ("world/points/*",)),
    "print": Part(printed.score, ("world/pages/*", "world/dirt/*")),
    "dirty": Part(dirty.score, ("world/dirty/*",)),
    "frames": Part(frames.score, ("world/frames/*",)),
    "noisy": Part(noisy.score, ("world/noisy/*",)),
    "together": Part(frames.score_together, ("world/frames/*",)),
}


def totals(bench: Bench) -> Table:
    """A row for each total. A part that lacks files says so, and one that cannot be scored has no rows."""
    table = [["Part", "Figure", *METHODS]]
    for name, part in PARTS.items():
        stock = take_stock(bench.data, part.files, part.left_out)
        stock.report(name)
        try:
            runs = [_score_method(part, bench, method) for method in METHODS]
        except CannotScore as reason:
            print(f"{name}: not scored, since {reason}", file=sys.stderr)
            continue
        label = name if stock.present == stock.listed else f"{name} ({stock.present} of {stock.listed} files)"
        table += [[label, figure, *(_rounded(run[figure]) for run in runs)] for figure in runs[0]]
    return table


def _score_method(part: Part, bench: Bench, method: str) -> Totals:
    with tempfile.TemporaryDirectory() as work:
        return part.score(bench.data / "world", Product(bench.pwsh, MANIFEST, Path(work), f"-Method {method}"))


def _rounded(figure: float) -> str:
    return f"{round(float(figure), 1):g}"


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(PARTS), help=f"any of {', '.join(PARTS)}; by default, all")
    parser.add_argument("--data", type=Path, required=True, help="the data folder, which holds `world`")
    parser.add_argument("--module", type=Path, default=MANIFEST, help="the manifest of another build to score")
    parser.add_argument("--pwsh", default="pwsh", help="PowerShell's executable, or its pwsh.dll")
    parser.add_argument("--keep", type=Path, help="a new folder for the inputs and outputs")
    parser.add_argument("--options", default="", help="more parameters for Repair-Image, as in '-Method Fast'")
    options = parser.parse_args()
    for name in options.parts:
        if name not in PARTS:
            parser.error(f"There is no part '{name}'. Choose from {', '.join(PARTS)}.")
    if not (options.data / "world").is_dir():
        parser.error(f"There is no folder 'world' in {options.data}. `build.ps1 Gather` makes it.")
    if options.keep and any(options.keep.glob("*")):
        parser.error(f"{options.keep} is not empty. Give --keep a new folder.")
    return options


def main() -> None:
    options = _options()
    with tempfile.TemporaryDirectory() as scratch:
        product = Product(options.pwsh, options.module, options.keep or Path(scratch), options.options)
        for name in options.parts:
            part = PARTS[name]
            take_stock(options.data, part.files, part.left_out).report(name)
            try:
                figures = part.score(options.data / "world", product)
                summary = ", ".join(f"{figure} {_rounded(value)}" for figure, value in figures.items())
            except CannotScore as reason:
                summary = f"not scored, since {reason}"
            print(f"{name}: {summary}", flush=True)


if __name__ == "__main__":
    main()
