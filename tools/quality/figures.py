"""Counts the minus signs, decimal points and commas that a repair loses from the numbers of real tables.

The tables are those of statistical papers and manuals in Debian, none of which the marks network learnt from.
Each page is scanned in simulation, and dirtied, at each resolution.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

import cv2
import numpy as np

from bench import Table, markdown, percent
from engine import Engine, Picture, read
from noise_makers import clumps, salt_and_pepper
from world_parts.files import encode
from world_parts.scanning import dirt_tiles, scanned, with_dirt

PACKAGES = ("r-cran-aer", "r-cran-lme4", "r-cran-plm", "r-cran-pscl", "r-cran-sandwich", "r-cran-survival",
            "r-cran-xtable", "r-cran-zoo", "r-cran-vcd", "r-cran-psych", "r-cran-quantreg", "r-cran-vegan",
            "r-cran-rpart", "r-cran-multcomp", "gretl-doc")
NUMBERS = 5000
# A row of a table has at least so many numbers.
NUMBERS_IN_ROW = 3
# So that the tables come from many papers, each gives at most so many pages, and a page so many numbers.
PAGES_OF_PAPER, NUMBERS_OF_PAGE = 12, 200
PRINTED_DPI, POINTS_IN_INCH = 300, 72
RESOLUTIONS = (150, 200, 300)
KINDS = ("bilevel, real dirt", "bilevel, clumps", "grey JPEG, real dirt", "grey JPEG, salt-and-pepper")
WORD = re.compile(r'xMin="([\d.]+)" yMin="([\d.]+)" xMax="([\d.]+)" yMax="([\d.]+)">'
                  r"\(?(?:[-−]\d+|[-−]?\d*(?:[.,]\d+)+)[%)*]*<")
# A sign or a point is lower than this share of its number.
SIGN_HEIGHT = 0.5
# Ink is darker than the first level. What is lighter than the second is gone.
INK, GONE = 140, 180


@dataclass(frozen=True)
class Tabled:
    """A page with tables, and the boxes of their numbers in points."""

    pdf: Path
    number: int
    boxes: list[tuple[float, ...]]


def _papers(folder: Path) -> Iterator[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    for package in PACKAGES:
        if not (folder / package).exists():
            subprocess.run(["apt-get", "-qq", "download", package], cwd=folder, check=True)
            subprocess.run(["dpkg-deb", "-x", max(folder.glob(f"{package}_*.deb")), folder / package], check=True)
        yield from (path for path in sorted((folder / package).rglob("*.pdf")) if not path.is_symlink())


def _tabled_pages(folder: Path) -> list[Tabled]:
    """The fullest pages of the papers, until they hold enough numbers."""
    found = []
    for pdf in _papers(folder):
        text = subprocess.run(["pdftotext", "-bbox", pdf, "-"], capture_output=True).stdout.decode(errors="replace")
        pages = []
        for number, page in enumerate(text.split("<page ")[1:], 1):
            boxes = [tuple(map(float, box)) for box in WORD.findall(page)]
            rows = Counter(round(box[3]) for box in boxes)
            in_rows = [box for box in boxes if rows[round(box[3])] >= NUMBERS_IN_ROW]
            pages.append(Tabled(pdf, number, in_rows[:NUMBERS_OF_PAGE]))
        found += sorted(pages, key=lambda page: -len(page.boxes))[:PAGES_OF_PAPER]
    found.sort(key=lambda page: -len(page.boxes))
    totals = np.cumsum([len(page.boxes) for page in found])
    return found[:int(np.searchsorted(totals, NUMBERS)) + 1]


def _printed(page: Tabled) -> tuple[Picture, Picture]:
    """The page, and a page that is black only on and round the signs and points of its numbers."""
    command = [*f"pdftoppm -gray -r {PRINTED_DPI} -f {page.number} -l {page.number}".split(), str(page.pdf)]
    light = cv2.imdecode(np.frombuffer(subprocess.check_output(command), np.uint8), cv2.IMREAD_GRAYSCALE)
    _, _, marks, middles = cv2.connectedComponentsWithStats((light < INK).astype(np.uint8))
    signs = np.full_like(light, 255)
    for box in np.array(page.boxes) * PRINTED_DPI / POINTS_IN_INCH:
        inside = marks[1:][((middles[1:] > box[:2]) & (middles[1:] < box[2:])).all(1)]
        for left, top, width, height, _ in inside[inside[:, 3] < SIGN_HEIGHT * inside[:, 3].max(initial=0)]:
            signs[top - 1:top + height + 1, left - 1:left + width + 1] = 0
    return light, signs


def _dirtied(clean: Picture, kind: int, tiles: list[Picture], seed: int) -> Picture:
    if kind == 1:
        return clumps(clean, seed, 0.002)
    return salt_and_pepper(clean, seed, 0.02) if kind == 3 else with_dirt(clean, tiles, seed, kind == 0)


def _score(clean: Picture, signs: Picture, noisy: Picture, repaired: Picture) -> list[int]:
    """The signs and points that the dirty scan shows, those lost, the pixels of dirt, and those left."""
    count, labels = cv2.connectedComponents((signs < INK).astype(np.uint8))
    shown = (clean < INK) & (noisy < INK)
    before, after = (np.bincount(labels[ink], minlength=count)[1:] for ink in (shown, shown & (repaired < GONE)))
    dirt = (noisy < INK) & (clean >= GONE)
    return [int(flags.sum()) for flags in (before > 0, after < 0.3 * before, dirt, dirt & (repaired < GONE))]


def measure(engine: Engine, method: str, data: Path, folder: Path, resolutions: list[int]) -> Table:
    tiles = dirt_tiles(data / "world/dirt")
    pages = _tabled_pages(folder)
    print(f"{sum(len(page.boxes) for page in pages)} numbers on {len(pages)} pages", file=sys.stderr)
    printed = [_printed(page) for page in pages]
    table = [["Scan", "Signs and points", "Lost", "Pixels of dirt gone"]]
    for turn, dpi in ((RESOLUTIONS.index(dpi), dpi) for dpi in resolutions):
        scores = np.zeros((len(KINDS), 4), int)
        with tempfile.TemporaryDirectory() as scratch:
            cases = {}
            for seed, (light, signs) in enumerate(printed):
                kind = (seed + turn) % len(KINDS)
                clean = scanned(light, dpi, kind < 2, seed)
                name = f"{seed}.png" if kind < 2 else f"{seed}.jpg"
                Path(scratch, name).write_bytes(encode(_dirtied(clean, kind, tiles, seed), name[-4:]))
                cases[name] = kind, clean, scanned(signs, dpi, True, seed)
            for name, outcome in engine.on_folder(method, Path(scratch)).items():
                (kind, clean, signs), noisy = cases[name], read(Path(scratch, name), "L")
                scores[kind] += _score(clean, signs, noisy, outcome.result(noisy))
        table += [[f"{dpi} dpi, {kind}", str(signs), str(lost), percent(1 - left / dirt, 0)]
                  for kind, (signs, lost, dirt, left) in zip(KINDS, scores)]
    return table


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, required=True, help="ImpulseDenoise.Benchmarks.dll")
    parser.add_argument("--data", type=Path, required=True, help="the folder of the public sets")
    parser.add_argument("--packages", type=Path, required=True, help="a folder to unpack the papers in")
    parser.add_argument("--method", default="Auto")
    parser.add_argument("--dpi", type=int, nargs="+", choices=RESOLUTIONS, default=list(RESOLUTIONS))
    options = parser.parse_args()
    engine = Engine(options.program)
    print(markdown(measure(engine, options.method, options.data.resolve(), options.packages, options.dpi)))
