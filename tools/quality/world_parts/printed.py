"""Real pages with dirt laid over them. The specks should go, and the print stay.

Small marks are points, commas, dashes, minus signs, accents and vowel signs.
"""

from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from scipy import ndimage

from engine import Picture
from noise_makers import clumps, salt_and_pepper
from pixels import NEIGHBOURHOOD
from wild import Case
from world_parts.files import encode, files_in, read, seed_of
from world_parts.product import CannotScore, Product, Totals
from world_parts.scanning import dirt_tiles, scanned, with_dirt

# The share of a page that toner clumps cover.
CLUMP_SHARE = 0.002
# The share of a page that salt-and-pepper hits.
SALT_DENSITY = 0.02
# Ink and dirt are darker than this level.
INK = 140
# After a repair, whatever is darker than this level still shows.
VISIBLE = 180
# Dirt has reached a pixel if it moved it by more than so many levels.
SOILED = 60
# A mark of fewer pixels is the scanner's noise, and is not counted.
SMALLEST_MARK = 4
# A mark is lost if less than this share of it still shows.
LEAST_LEFT = 0.3
# This quantile of the marks' areas is taken as that of a letter.
LETTER_QUANTILE = 0.7
# A small mark has less than this share of a letter's area.
SMALL_MARK = 0.3


@dataclass(frozen=True)
class Score:
    """Only specks that touch no print are counted, and only marks that no speck touches."""

    specks: int
    specks_gone: int
    small_marks: int
    small_lost: int
    larger_lost: int


def score(world: Path, product: Product) -> Totals:
    tiles = dirt_tiles(world / "dirt")
    if not tiles:
        raise CannotScore("it has no dirt to lay over the pages")
    cases = {name: case for path in files_in(world / "pages") for name, case in _cases(path, tiles).items()}
    results = product.repair({name: _saved(noisy, Path(name).suffix) for name, (_, noisy) in cases.items()})
    scores = []
    for name, (clean, noisy) in cases.items():
        one = _score_case(clean, noisy, read(results[name].output))
        results[name].show(name, f"specks gone {one.specks_gone / one.specks:4.0%}, "
                                 f"small marks lost {one.small_lost} of {one.small_marks}, larger {one.larger_lost}")
        scores.append(one)
    small_marks, small_lost = sum(one.small_marks for one in scores), sum(one.small_lost for one in scores)
    return {
        "cases": len(scores),
        "specks gone %": 100 * float(np.mean([one.specks_gone / one.specks for one in scores])),
        "small marks lost of 1,000": 1000 * small_lost / small_marks,
        "larger marks lost": sum(one.larger_lost for one in scores),
    }


def _cases(path: Path, tiles: list[Picture]) -> dict[str, Case]:
    page, seed = read(path), seed_of(path.stem)
    fine = scanned(page, dpi=300, is_bilevel=True, seed=seed)
    coarse = scanned(page, dpi=200, is_bilevel=True, seed=seed)
    grey = scanned(page, dpi=200, is_bilevel=False, seed=seed)
    return {
        f"{path.stem}@300-dirt.png": (fine, with_dirt(fine, tiles, seed, is_bilevel=True)),
        f"{path.stem}@200-clumps.png": (coarse, clumps(coarse, seed, CLUMP_SHARE)),
        f"{path.stem}@200-grey-dirt.jpg": (grey, with_dirt(grey, tiles, seed, is_bilevel=False)),
        f"{path.stem}@200-grey-salt.jpg": (grey, salt_and_pepper(grey, seed, SALT_DENSITY)),
    }


def _saved(scan: Picture, suffix: str) -> bytes:
    """The PNGs have one bit a pixel."""
    return encode(scan > 0 if suffix == ".png" else scan, suffix)


def _score_case(clean: Picture, noisy: Picture, repaired: Picture) -> Score:
    ink, still_shows = clean < INK, repaired < VISIBLE

    # Label 0 is the paper, which each [1:] leaves out.
    count, specks = cv2.connectedComponents(((noisy < INK) & ~ink).astype(np.uint8))
    is_free = np.bincount(specks[ndimage.binary_dilation(ink, NEIGHBOURHOOD)], minlength=count)[1:] == 0
    is_gone = np.bincount(specks[still_shows], minlength=count)[1:] == 0

    count, marks, statistics, _ = cv2.connectedComponentsWithStats(ink.astype(np.uint8))
    area = statistics[1:, cv2.CC_STAT_AREA]
    near_dirt = ndimage.binary_dilation(abs(clean.astype(int) - noisy) > SOILED, NEIGHBOURHOOD)
    is_counted = (np.bincount(marks[near_dirt], minlength=count)[1:] == 0) & (area >= SMALLEST_MARK)
    is_lost = np.bincount(marks[still_shows], minlength=count)[1:] < LEAST_LEFT * area
    is_small = area < SMALL_MARK * np.quantile(area, LETTER_QUANTILE)

    return Score(
        specks=np.count_nonzero(is_free),
        specks_gone=np.count_nonzero(is_free & is_gone),
        small_marks=np.count_nonzero(is_counted & is_small),
        small_lost=np.count_nonzero(is_counted & is_small & is_lost),
        larger_lost=np.count_nonzero(is_counted & ~is_small & is_lost))
