"""Toner, dust, fibres and a fax line's errors: what they look like, and where on a page they fall."""

import cv2
import numpy as np
from numpy.typing import NDArray

from arrays import Floats, Random, log_uniform, pick, smooth_field

Size = tuple[int, int]

# The side of the square that one speck is drawn in.
SPRITE = 21
# The most specks of a kind that differ in shape.
MOST_SHAPES = 500


def _blots(rng: Random, count: int, scale: float) -> Floats:
    """Round, oval or ragged, and mostly small."""
    usual = log_uniform(rng, 0.5, 1.9) * scale ** 0.5
    radius = np.clip(usual * np.exp(rng.normal(0, rng.uniform(0.15, 0.65), (count, 1, 1))), 0.5, 7)
    stretch = np.exp(rng.normal(pick(rng, {0.0: 6, 0.3: 2, -0.2: 1}), rng.uniform(0.05, 0.35), (count, 1, 1)))
    angle = rng.normal(0, pick(rng, {0.15: 1, 3.0: 2}), (count, 1, 1))
    y, x = np.indices((SPRITE, SPRITE))[:, None] - SPRITE // 2 + rng.uniform(-0.5, 0.5, (2, count, 1, 1))
    along, across = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
    ragged = smooth_field(rng, (count * SPRITE, SPRITE), 2).reshape(-1, SPRITE, SPRITE) * rng.uniform(0, 0.3)
    distance = np.hypot(along / stretch, across * stretch) * np.exp(ragged)
    return np.asarray(np.clip(radius + 0.5 - distance, 0, 1), np.float32)


def _blocks(rng: Random, count: int, scale: float) -> Floats:
    """Single pixels, small blocks, or the short dashes of a fax."""
    tallest, widest = pick(rng, {(1, 1): 4, (2, 2): 2, (3, 3): 2, (1, 5): 1, (2, 7): 1, (4, 1): 0.3})
    y, x = np.indices((SPRITE, SPRITE))[:, None]
    inside = (y < rng.integers(1, tallest + 1, (count, 1, 1))) & (x < rng.integers(1, widest + 1, (count, 1, 1)))
    return np.asarray(inside & (rng.random(inside.shape) < pick(rng, {1.0: 2, 0.75: 1})), np.float32)


def _crumbs(rng: Random, count: int, scale: float) -> Floats:
    """A few pixels joined at random, as pepper falls, or a fibre."""
    sprites = np.zeros((count, SPRITE, SPRITE), np.float32)
    fewest, ending = int(rng.integers(2, 4)), pick(rng, {0.8: 3, 0.4: 2, 0.2: 1})
    for sprite in sprites:
        steps = rng.integers(-1, 2, (fewest - 1 + rng.geometric(ending), 2))
        y, x = (SPRITE // 2 + np.cumsum(steps, 0)).clip(0, SPRITE - 1).T
        sprite[y, x] = 1
    return sprites


def _places(rng: Random, size: Size, count: int, em: float) -> NDArray[np.int64]:
    """Rows and columns: evenly spread, in drifts, in small flocks, or along the streaks that a dirty drum leaves."""
    places = rng.random((count, 2)) * size
    kind = pick(rng, {"even": 9, "drifts": 4, "flocks": 3, "patches": 2, "streaks": 2.5})
    if kind == "drifts":
        weights = np.exp(rng.uniform(0.8, 2) * smooth_field(rng, (48, 48), rng.uniform(4, 20))).ravel().astype(float)
        cells = np.stack(np.divmod(rng.choice(len(weights), count, p=weights / weights.sum()), 48), 1)
        places = (cells + rng.random((count, 2))) * size / 48
    elif kind != "even":
        groups = 1 + count // int(rng.integers(3, 14)) if kind == "flocks" else int(rng.integers(1, 6))
        spread = em * np.exp(rng.normal(-0.6 if kind == "flocks" else 1.3, 0.6, (groups, 2)))
        if kind == "streaks":
            spread = np.stack([size[0] * rng.uniform(0.05, 0.5, groups), em * np.exp(rng.normal(-0.8, 1, groups))], 1)
            spread = spread[:, ::pick(rng, {1: 3, -1: 1})]
        group = rng.integers(groups, size=count)
        grouped = (rng.random((groups, 2)) * size)[group] + spread[group] * rng.laplace(0, 0.8, (count, 2))
        places = np.where(rng.random((count, 1)) < rng.uniform(0.6, 0.97), grouped, places)
    return places.astype(np.int64)


def _clumps(rng: Random, size: Size) -> Floats:
    """The peaks of a random field, as fused toner is."""
    field = cv2.GaussianBlur(rng.standard_normal(size, np.float32), (0, 0), rng.uniform(0.7, 1.7))
    return np.asarray(field > np.quantile(field[::5, ::5], 1 - log_uniform(rng, 3e-4, 0.02)), np.float32)


def _smudge(rng: Random, size: Size, em: float) -> Floats:
    """A grey stain, crease or band that a threshold turns into specks: sparse at its rim, and perhaps solid within."""
    width = em * log_uniform(rng, 0.6, 6)
    height, width = pick(rng, {(width * log_uniform(rng, 0.5, 3), width): 5, (size[0] / 3, width / 2): 1.5,
                               (size[0] / 4, em * log_uniform(rng, 0.03, 0.2)): 1})
    shape = (min(int(5 * height) + 4, size[0]), min(int(5 * width) + 4, size[1]))
    y, x = (np.linspace(-2.5, 2.5, side, dtype=np.float32) for side in shape)
    shade = np.exp(-(y[:, None] ** 2 + x ** 2) / 3) * (1 + rng.uniform(0, 0.2) * smooth_field(rng, shape, 2 * em))
    grain = cv2.GaussianBlur(rng.standard_normal(shape, np.float32), (0, 0), log_uniform(rng, 0.25, 1.7))
    return np.asarray(grain / grain.std() > 4.2 - shade * rng.uniform(1.3, 3.3), np.float32)


def _border(rng: Random, dirt: Floats, em: float) -> None:
    """Along the top: the dark or dotted line where the sheet or the glass ends, and perhaps punched holes."""
    length = dirt.shape[1]
    depth = pick(rng, {0.0: 3, rng.uniform(0, 1.5 * em): 2})
    line = depth + np.linspace(0, rng.normal(0, 0.2 * em) * (depth > 0), length, dtype=np.float32)
    rows = np.arange(min(len(dirt), int(3 * em)), dtype=np.float32)[:, None] - line
    is_solid = depth > 0 and rng.random() < 0.6
    shade = np.exp(-((rows.clip(0) if is_solid else rows) / log_uniform(rng, 0.4, 4)) ** 2)
    shade *= (7 if is_solid else rng.uniform(3, 4.8)) + 0.4 * smooth_field(rng, (1, length), 8 * em)
    grain = cv2.GaussianBlur(rng.standard_normal(shade.shape, np.float32), (0, 0), rng.uniform(0.25, 0.8))
    dirt[:len(rows)] = np.maximum(dirt[:len(rows)], grain / grain.std() > 4.5 - shade)
    for x in rng.integers(length, size=pick(rng, {0: 5, 2: 1})):
        y, across = np.ogrid[:len(rows), :length]
        dirt[:len(rows)][np.hypot(y - 2 * em, across - x) < 0.8 * em] = 1


def add_borders(rng: Random, ink: Floats, dirt: Floats, scale: float) -> None:
    """Gives some sides of the scan a margin without print, and the marks of the sheet's edge."""
    em = 42 * scale
    for turns in np.flatnonzero(rng.random(4) < 0.5):
        np.rot90(ink, turns)[:int(em * rng.uniform(2, 5))] = 0
        _border(rng, np.rot90(dirt, turns), em)


def cover(rng: Random, size: Size, scale: float) -> Floats:
    """How much of each pixel dirt covers, on a scan at `scale` times 300 dpi."""
    em = 42 * scale
    dirt = _clumps(rng, size) if rng.random() < 0.15 else np.zeros(size, np.float32)
    for _ in range(pick(rng, {1: 5, 2: 4, 3: 1}) - dirt.any()):
        count = int(size[0] * size[1] * log_uniform(rng, 6e-6, 3e-3)) + 1
        sprites = pick(rng, {_blots: 7, _blocks: 2, _crumbs: 1.5})(rng, min(count, MOST_SHAPES), scale)
        places = _places(rng, size, count, em)
        for index, sprite in enumerate(sprites):
            rows, columns = np.nonzero(sprite)
            y, x = (places[index::len(sprites), axis, None] + offsets for axis, offsets in enumerate((rows, columns)))
            inside = (y >= 0) & (y < size[0]) & (x >= 0) & (x < size[1])
            y, x = y[inside], x[inside]
            dirt[y, x] = np.maximum(dirt[y, x], np.broadcast_to(sprite[rows, columns], inside.shape)[inside])
    for _ in range(pick(rng, {0: 7, 1: 2, 3: 1})):
        canvas = dirt.T if rng.random() < 0.3 else dirt
        smudge = _smudge(rng, (canvas.shape[0], canvas.shape[1]), em)
        top, left = (rng.integers(whole - part + 1) for whole, part in zip(canvas.shape, smudge.shape))
        place = canvas[top:top + smudge.shape[0], left:left + smudge.shape[1]]
        place[:] = np.maximum(place, smudge)
    return dirt
