"""Impulses as they first strike a picture: of any shape, value and density, everywhere or in one part."""

from typing import Any, Callable

import cv2
import numpy as np
from numpy.typing import NDArray

from arrays import Floats, Random, log_uniform, pick, smooth_field

Size = tuple[int, int]
Shape = Callable[[Random, Size, float], Floats]


def points(rng: Random, size: Size, share: float) -> Floats:
    return np.asarray(rng.random(size, np.float32) < share, np.float32)


def blocks(rng: Random, size: Size, share: float) -> Floats:
    height = int(rng.integers(1, 5))
    width = max(2, height) if rng.random() < 0.7 else int(rng.integers(2, 5))
    seeds = points(rng, size, share / (height * width) ** 0.7)
    return np.asarray(cv2.dilate(seeds, np.ones((height, width), np.uint8)), np.float32)


def clumps(rng: Random, size: Size, share: float) -> Floats:
    across = rng.uniform(0.6, 1.7)
    down = across * (1 if rng.random() < 0.7 else log_uniform(rng, 0.5, 1.8))
    field = cv2.GaussianBlur(rng.standard_normal(size, np.float32), (0, 0), across, sigmaY=down)
    return np.asarray(field > np.quantile(field, 1 - min(share, 0.12)), np.float32)


def dashes(rng: Random, size: Size, share: float) -> Floats:
    longest, thickness = int(log_uniform(rng, 3, 32)), 1 + int(rng.random() < 0.2)
    upright = rng.random() < 0.2
    cover = np.zeros(size[::-1] if upright else size, np.float32)
    for _ in range(rng.poisson(min(share, 0.1) * cover.size / longest ** 0.7)):
        y, x = rng.integers(cover.shape)
        cover[y:y + thickness, x:x + rng.integers(2, longest + 1)] = 1
    return np.ascontiguousarray(cover.T) if upright else cover


def lines(rng: Random, size: Size, share: float) -> Floats:
    """Dead columns or rows."""
    cover = np.zeros(size, np.float32)
    across = cover.T if rng.random() < 0.7 else cover
    for at in rng.integers(len(across), size=1 + rng.poisson(min(share, 0.02) * len(across))):
        across[at:at + 1 + int(rng.random() < 0.1)] = 1
    return cover


def dust(rng: Random, size: Size, share: float) -> Floats:
    """Soft grains and short fibres, drawn at four times the resolution."""
    fine, largest = np.zeros((4 * size[0], 4 * size[1]), np.uint8), log_uniform(rng, 4, 14)
    for _ in range(1 + rng.poisson(min(share, 0.03) * size[0] * size[1] / largest)):
        y, x = (int(v) for v in rng.integers(fine.shape))
        axes = (int(rng.uniform(3, largest)), int(rng.uniform(2, largest)))
        if rng.random() < 0.1:
            axes = (int(rng.uniform(10, 36)), 2)
        cv2.ellipse(fine, (x, y), axes, rng.uniform(0, 180), 0, 360, 255, -1)
    cover = cv2.resize(fine, size[::-1], interpolation=cv2.INTER_AREA) / np.float32(255)
    return np.asarray(cv2.GaussianBlur(cover, (0, 0), rng.uniform(0.2, 0.8)), np.float32)


SHAPES: dict[Shape, float] = {points: 0.53, blocks: 0.12, clumps: 0.1, dashes: 0.1, lines: 0.07, dust: 0.08}
VALUES = {"ends": 0.46, "near-ends": 0.08, "random": 0.19, "added": 0.15, "bits": 0.06, "level": 0.06}


def unevenness(rng: Random, size: Size) -> Floats:
    """How much of the full density each place gets: a slope, clouds or one patch."""
    y, x = np.indices(size, np.float32)
    kind = rng.random()
    if kind < 0.3:
        return np.asarray((x / size[1], y / size[0], 1 - x / size[1], 1 - y / size[0])[rng.integers(4)], np.float32)
    if kind < 0.55:
        return np.asarray(np.clip(smooth_field(rng, size, max(size) / rng.uniform(1.5, 4)) + 0.3, 0, 1), np.float32)
    half = rng.uniform(0.08, 0.35, 2) * size
    centre = rng.uniform(half, size - half)
    return np.asarray((np.abs(y - centre[0]) < half[0]) & (np.abs(x - centre[1]) < half[1]), np.float32)


def _values(rng: Random, kind: str, picture: Floats, shape: tuple[int, ...], cover: Floats, whole: bool) -> Floats:
    """What a struck sample becomes. With `whole`, the samples of one connected mark agree."""
    def uniform() -> Floats:
        if not whole:
            return rng.random(shape, np.float32)
        count, labels = cv2.connectedComponents(np.asarray(cover.max(2) > 0, np.uint8))
        return np.asarray(rng.random((count, shape[2]), np.float32)[labels], np.float32)

    is_bright = uniform() < pick(rng, {0.5: 0.55, 1.0: 0.22, 0.0: 0.15, rng.uniform(0.1, 0.9): 0.08})
    values: NDArray[Any]
    if kind == "ends":
        values = 255 * is_bright
    elif kind == "near-ends":
        values = np.abs(255 * is_bright - np.floor(uniform() * log_uniform(rng, 3, 64)))
    elif kind == "random":
        values = np.floor(256 * uniform())
    elif kind == "added":
        faintest = rng.uniform(25, 90)
        values = picture + (2 * is_bright - 1) * (faintest + uniform() * rng.uniform(30, 180))
    elif kind == "bits":
        values = picture.astype(np.uint8) ^ (1 << rng.integers(rng.integers(2, 7), 8, shape)).astype(np.uint8)
    else:
        values = np.broadcast_to(np.abs(255 * (rng.random() < 0.6) - rng.uniform(0, 70, shape[2])), shape)
    return np.asarray(np.clip(values, 0, 255), np.float32)


def strike(rng: Random, picture: Floats, shape: Shape, values: str, share: float, spread: Floats | None) -> Floats:
    """The picture with one layer of impulses on about `share` of it, thinned by `spread`."""
    height, width, channels = picture.shape
    planes = channels if rng.random() < (0.5 if shape is points else 0.12) else 1
    cover = np.stack([shape(rng, (height, width), share) for _ in range(planes)], 2)
    if spread is not None and shape is points:
        cover *= (rng.random(spread.shape) < spread)[..., None]
    elif spread is not None and shape is not lines:
        cover *= (spread > 0.4)[..., None]
    tints = channels if planes > 1 or rng.random() < 0.25 else 1
    whole = shape is not points and rng.random() < 0.85
    struck: Floats = picture + cover * (_values(rng, values, picture, (height, width, tints), cover, whole) - picture)
    return struck
