"""Scans a typeset page in simulation, and lays real dirt over it."""

from pathlib import Path

import cv2
import numpy as np

from engine import Picture
from pixels import to_8_bits
from world_parts.files import files_in, read

# The resolution of the typeset pages.
PAGE_DPI = 300
# A page lies on the glass up to so many degrees askew.
MOST_SKEW = 0.8
# The blur of the scanner's lens, in pixels of the page.
LENS_BLUR = 0.6
# A black and white scanner calls anything above this level paper.
THRESHOLD = 150
# The deviation of its sensor's noise, which roughens the edges of letters.
BILEVEL_NOISE = 12
# The level of ink in a grey scan.
GREY_INK = 20
# The share of the page's contrast that a grey scan keeps.
GREY_CONTRAST = 0.86
# The deviation of a grey scan's noise.
GREY_NOISE = 1.5
# The blur of dirt in a grey scan, in pixels.
DIRT_BLUR = 0.5


def scanned(page: Picture, dpi: int, is_bilevel: bool, seed: int) -> Picture:
    """The page as a scanner gives it, so that no two letters are equal."""
    rng = np.random.default_rng(seed)
    height, width = page.shape
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), rng.uniform(-MOST_SKEW, MOST_SKEW), 1)
    askew = cv2.warpAffine(page.astype(np.float32), turn, (width, height), borderValue=255)
    blurred = cv2.GaussianBlur(askew, (0, 0), LENS_BLUR)
    light = cv2.resize(blurred, None, fx=dpi / PAGE_DPI, fy=dpi / PAGE_DPI, interpolation=cv2.INTER_AREA)
    if is_bilevel:
        return to_8_bits(255 * (light + rng.normal(0, BILEVEL_NOISE, light.shape) > THRESHOLD))
    return to_8_bits(GREY_INK + GREY_CONTRAST * light + rng.normal(0, GREY_NOISE, light.shape))


def dirt_tiles(folder: Path) -> list[Picture]:
    """Each file is a column of square tiles, cut from the blank parts of a dirty scan."""
    sheets = [read(path) for path in files_in(folder)]
    return [tile for sheet in sheets for tile in np.split(sheet, sheet.shape[0] // sheet.shape[1])]


def with_dirt(scan: Picture, tiles: list[Picture], seed: int, is_bilevel: bool) -> Picture:
    rng = np.random.default_rng(seed)
    height, width = scan.shape
    side = len(tiles[0])
    rows = [[tiles[rng.integers(len(tiles))] for _ in range(0, width, side)] for _ in range(0, height, side)]
    dirt: Picture = np.block(rows)[:height, :width]
    return np.asarray(np.minimum(scan, dirt if is_bilevel else cv2.GaussianBlur(dirt, (0, 0), DIRT_BLUR)))
