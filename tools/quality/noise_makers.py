"""Adds one sort of noise to an 8-bit picture. The same seed gives the same noise.

The published figures rest on these very draws, so a change to their order or number changes the figures.
"""

import cv2
import numpy as np
from numpy.random import default_rng
from scipy import ndimage

from engine import Picture
from pixels import to_8_bits

# The deviation of film or sensor grain, in levels.
GRAIN = 10
# Added to the seed of grain, which would otherwise follow the draws of the impulses.
GRAIN_SEED = 99
# The share of the pixels at which a blob starts.
BLOB_DENSITY = 0.004
# The chance that any one bit is flipped.
BIT_ERROR_RATE = 0.005
# There is one dropout for so many pixels.
PIXELS_PER_DROPOUT = 600
# No dead column is nearer than this to an edge.
COLUMN_MARGIN = 5
# The share of the pixels that are hot.
HOT_DENSITY = 0.002
# The share of a mosaic's sites that are hot.
HOT_SITE_DENSITY = 0.0005
# The motes of dust on one picture.
MOTES = 60
# Motes are drawn so many times too large, and shrunk, to give them soft edges.
MOTE_SCALE = 4
# The level of a pixel that dust covers fully.
DUST_LEVEL = 245
# White, in a dim exposure, as a share of what the sensor can hold.
EXPOSURE = 0.35
# The power that turns levels into light.
GAMMA = 2.2
# The row, column and channel of each site of an RGGB cell.
RGGB = (0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, 2)
# The blur that sets the size of toner clumps, in pixels.
CLUMP_SIZE = 1.2


def grain(picture: Picture, seed: int) -> Picture:
    return to_8_bits(picture + default_rng(seed + GRAIN_SEED).normal(0, GRAIN, picture.shape))


def salt_and_pepper(picture: Picture, seed: int, density: float | Picture = 0.05) -> Picture:
    draws = default_rng(seed).random(picture.shape)
    return np.where(draws < density, 255 * (draws >= density / 2), picture).astype(np.uint8)


def random_valued(picture: Picture, seed: int, density: float = 0.1) -> Picture:
    rng = default_rng(seed)
    is_hit = rng.random(picture.shape) < density
    return np.where(is_hit, rng.integers(0, 256, picture.shape), picture).astype(np.uint8)


def one_patch(picture: Picture, seed: int) -> Picture:
    """Dense salt-and-pepper in one rectangle."""
    patch, noisy = np.s_[100:180, 100:220], picture.copy()
    noisy[patch] = salt_and_pepper(picture, seed, density=0.2)[patch]
    return noisy


def ramp(picture: Picture, seed: int) -> Picture:
    """Salt-and-pepper that grows from none at the left edge to 40% at the right."""
    return salt_and_pepper(picture, seed, density=np.linspace(0, 0.4, picture.shape[1])[None])


def blobs(picture: Picture, seed: int, side: int) -> Picture:
    """Black and white squares."""
    is_hit = default_rng(seed).random(picture.shape) < BLOB_DENSITY
    is_white = default_rng(seed + 1).random(picture.shape) < 0.5
    square, noisy = np.ones((side, side)), picture.copy()
    noisy[ndimage.binary_dilation(is_hit & is_white, square)] = 255
    noisy[ndimage.binary_dilation(is_hit & ~is_white, square)] = 0
    return noisy


def bit_errors(picture: Picture, seed: int) -> Picture:
    noisy = picture.copy()
    for bit in range(8):
        is_flipped = default_rng(seed * 8 + bit).random(picture.shape) < BIT_ERROR_RATE
        noisy ^= is_flipped.astype(np.uint8) << bit
    return noisy


def dropouts(picture: Picture, seed: int) -> Picture:
    """Black or white runs of 3 to 19 pixels along a row, as on a worn tape."""
    rng, noisy = default_rng(seed), picture.copy()
    for _ in range(picture.size // PIXELS_PER_DROPOUT):
        row, start = rng.integers(picture.shape[0]), rng.integers(picture.shape[1])
        level = 255 * rng.integers(2)
        length = rng.integers(3, 20)
        noisy[row, start:start + length] = level
    return noisy


def dead_columns(picture: Picture, seed: int) -> Picture:
    """Two black columns and a white one."""
    rng, noisy = default_rng(seed), picture.copy()
    end = picture.shape[1] - COLUMN_MARGIN
    noisy[:, rng.integers(COLUMN_MARGIN, end, 2)] = 0
    noisy[:, rng.integers(COLUMN_MARGIN, end)] = 255
    return noisy


def hot_pixels(picture: Picture, seed: int) -> Picture:
    """Pixels that are 50 to 200 levels too bright."""
    rng = default_rng(seed)
    is_hot = rng.random(picture.shape) < HOT_DENSITY
    return to_8_bits(picture + is_hot * rng.uniform(50, 200, picture.shape))


def dust(picture: Picture, seed: int) -> Picture:
    """Soft, bright ellipses, as on a scanned negative."""
    rng = default_rng(seed)
    height, width = picture.shape
    motes = np.zeros((height * MOTE_SCALE, width * MOTE_SCALE), np.uint8)
    for _ in range(MOTES):
        centre = int(rng.integers(motes.shape[1])), int(rng.integers(motes.shape[0]))
        axes = int(rng.integers(4, 12)), int(rng.integers(3, 8))
        cv2.ellipse(motes, centre, axes, int(rng.integers(180)), 0, 360, color=255, thickness=cv2.FILLED)
    cover = ndimage.gaussian_filter(cv2.resize(motes, (width, height), interpolation=cv2.INTER_AREA) / 255, sigma=0.6)
    return to_8_bits(picture * (1 - cover) + DUST_LEVEL * cover)


def developed(picture: Picture, seed: int, has_hot_sites: bool) -> Picture:
    """A colour picture as a camera gives it: a dim RGGB exposure, demosaiced and gamma-encoded."""
    light = EXPOSURE * (picture / 255) ** GAMMA
    mosaic = np.zeros(picture.shape[:2])
    for row, column, channel in RGGB:
        mosaic[row::2, column::2] = light[row::2, column::2, channel]
    if has_hot_sites:
        rng = default_rng(seed)
        is_hot = rng.random(mosaic.shape) < HOT_SITE_DENSITY
        mosaic += is_hot * rng.uniform(0.3, 1, mosaic.shape)
    demosaiced = cv2.cvtColor((np.clip(mosaic, 0, 1) * 65535).astype(np.uint16), cv2.COLOR_BayerBG2RGB_EA)
    return to_8_bits(255 * (demosaiced / 65535) ** (1 / GAMMA))


def clumps(page: Picture, seed: int, share: float = 0.01) -> Picture:
    """Toner specks of a few pixels, on that share of a black and white page."""
    toner = ndimage.gaussian_filter(default_rng(seed).standard_normal(page.shape).astype(np.float32), CLUMP_SIZE)
    return np.where(toner > np.quantile(toner, 1 - share), 0, page).astype(np.uint8)
