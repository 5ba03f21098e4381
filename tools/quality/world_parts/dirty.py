"""Dirty scans, as they were found. Lone specks should go, and no letter."""

from pathlib import Path

import cv2
import numpy as np

from engine import Picture
from world_parts.files import files_in, read
from world_parts.product import Product, Totals

# Ink and dirt are darker than this level.
INK = 160
# The sizes below are in pixels of a page of this width, and are scaled to each scan.
PAGE_WIDTH = 2500
# The largest area of a speck.
SPECK_AREA = 16
# However coarse the scan, a mark of so many pixels may be a speck.
COARSE_SPECK_AREA = 4
# A large mark's area is over this.
LARGE_AREA = 60
# However coarse the scan, a large mark has more pixels than this.
COARSE_LARGE_AREA = 12
# A letter is taller than this.
LETTER_HEIGHT = 12
# A lone speck has no large mark within this distance.
CLEARANCE = 20
# A mark is lost if less than this share of it is left.
LEAST_LEFT = 0.3


def score(world: Path, product: Product) -> Totals:
    shares_left, letters_lost = [], 0
    for path, result in product.repair_as_found(files_in(world / "dirty")).items():
        lone, left, lost = _score_scan(read(path), read(result.output))
        result.show(path.name, f"lone specks {lone} -> {left}, large marks lost {lost}")
        shares_left.append(left / lone)
        letters_lost += lost
    return {
        "pages": len(shares_left),
        "lone specks gone %": 100 - 100 * float(np.mean(shares_left)),
        "large marks lost": letters_lost,
    }


def _score_scan(scan: Picture, repaired: Picture) -> tuple[int, int, int]:
    """The lone specks, those that are left, and the marks as large as a letter that were lost."""
    scale = scan.shape[1] / PAGE_WIDTH
    count, marks, statistics, _ = cv2.connectedComponentsWithStats((scan < INK).astype(np.uint8))
    area, height = statistics[:, cv2.CC_STAT_AREA], statistics[:, cv2.CC_STAT_HEIGHT]
    # Label 0 is the paper.
    area[0] = 0
    area_left = np.bincount(marks[repaired < INK], minlength=count)

    is_large = area > max(COARSE_LARGE_AREA, LARGE_AREA * scale ** 2)
    window = 2 * round(CLEARANCE * scale) + 1
    near_large = cv2.dilate(is_large[marks].astype(np.uint8), np.ones((window, window), np.uint8)) > 0
    is_speck = (area > 0) & (area <= max(COARSE_SPECK_AREA, SPECK_AREA * scale ** 2))
    is_lone = is_speck & (np.bincount(marks[near_large], minlength=count) == 0)
    is_lost_letter = is_large & (height > LETTER_HEIGHT * scale) & (area_left < LEAST_LEFT * area)
    return np.count_nonzero(is_lone), np.count_nonzero(is_lone & (area_left > 0)), np.count_nonzero(is_lost_letter)
