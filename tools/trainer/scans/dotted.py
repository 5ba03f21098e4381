"""Print that is made of dots, and so looks most like dirt: leaders, fine rules, tints, shading, stipple and plots.

Much of it is drawn so faint that the scanner drops some of its dots. Levels are how much ink covers a pixel.
"""

import math

import cv2
import numpy as np
from numpy.typing import NDArray

from arrays import Bytes, Floats, Random, log_uniform, pick, smooth_field, to_bytes

# OpenCV draws to a sixteenth of a pixel when it is given this shift.
SHIFT = 4


def _box(rng: Random, sheet: Bytes, least: float, most: float) -> Bytes:
    """A view of some part of the sheet, whose sides are between these shares of the sheet's."""
    height, width = (int(side * rng.uniform(least, most)) for side in sheet.shape)
    top, left = rng.integers(sheet.shape[0] - height + 1), rng.integers(sheet.shape[1] - width + 1)
    return sheet[top:top + height, left:left + width]


def _force(rng: Random, size: tuple[int, int]) -> Floats:
    """How well fine print comes out: in full, or fading in and out across the page and from dot to dot."""
    if rng.random() < 0.3:
        return np.ones(size, np.float32)
    force = rng.uniform(0.35, 0.75) + rng.uniform(0.05, 0.2) * smooth_field(rng, size, log_uniform(rng, 60, 500))
    return np.asarray((force + rng.uniform(0.05, 0.2) * smooth_field(rng, size, 6)).clip(0, 1), np.float32)


def _screen(rng: Random, size: tuple[int, int]) -> Floats:
    """A printer's screen: each pixel is inked once the tone passes its level, which lies between 0 and 1."""
    turn = 2 * np.pi / log_uniform(rng, 3.5, 9)
    y, x = (np.arange(side, dtype=np.float32) * turn for side in size)
    angle = pick(rng, {np.pi / 4: 6, 0.0: 1.5, rng.uniform(0, 1.5): 2.5})
    cos, sin = float(np.cos(angle)), float(np.sin(angle))
    return np.asarray(0.5 + (np.cos(x * cos + y[:, None] * sin) + np.cos(y[:, None] * cos - x * sin)) / 4, np.float32)


def _dots(canvas: Bytes, places: NDArray[np.float64], radius: float) -> None:
    for x, y in (places * 2 ** SHIFT).astype(int).tolist():
        cv2.circle(canvas, (x, y), int(radius * 2 ** SHIFT), 255, -1, cv2.LINE_AA, SHIFT)


def _rules(rng: Random, sheet: Bytes) -> None:
    """Dotted, dashed or hairline rules between the lines of print, or leaders in the gaps of those lines."""
    place = _box(rng, sheet.T if rng.random() < 0.1 else sheet, 0.5, 0.95)
    width = log_uniform(rng, 1.3, 6)
    pitch = width * pick(rng, {rng.uniform(2, 5): 6, rng.uniform(5, 14): 3})
    dash = pick(rng, {width: 7, pitch * rng.uniform(0.4, 0.7): 1.5, pitch: 1 * (width < 2.5)})
    ink = place.mean(1)
    feet = np.flatnonzero(ink[:-4] > 2.5 * ink[4:] + 1) + 1
    if len(feet) < 6 or rng.random() < 0.2:
        feet = np.arange(20, len(place), int(log_uniform(rng, 45, 300)))
    feet = feet[np.diff(feet, prepend=-99) > 25]
    feet = feet[rng.random(len(feet)) < pick(rng, {1.0: 3, 0.3: 2})] + pick(rng, {0: 1, int(rng.integers(12, 22)): 1})
    along = np.arange(place.shape[1], dtype=np.float32) % pitch
    row = np.clip(np.minimum(along + 0.5, dash + 0.5 - along), 0, 1) if dash < pitch else np.ones_like(along)
    column = np.zeros(len(place), np.float32)
    for foot in feet:
        column = np.maximum(column, np.clip(width / 2 + 0.5 - abs(np.arange(len(place)) - foot + width / 2), 0, 1))
    is_free = cv2.dilate(np.ascontiguousarray(place), np.ones((5, 31), np.uint8)) < 128
    rules = column[:, None] * row * is_free * _force(rng, (place.shape[0], place.shape[1]))
    place[:] = np.maximum(place, to_bytes(255 * rules))


def _tint(rng: Random, sheet: Bytes) -> None:
    """A light screen behind a box of print, or behind every other row of it."""
    place = _box(rng, sheet, 0.2, 0.7)
    size = (place.shape[0], place.shape[1])
    band = pick(rng, {len(place): 1, int(rng.integers(45, 130)): 1})
    is_tinted = np.arange(len(place))[:, None] // band % 2 == 0
    dots = np.clip((rng.uniform(0.1, 0.3) - _screen(rng, size)) * 8, 0, 1)
    place[:] = np.maximum(place, to_bytes(255 * dots * is_tinted * _force(rng, size)))


def _shapes(rng: Random, size: tuple[int, int]) -> tuple[Floats, Bytes]:
    """The tones of a picture of some things, from 0 to 1, and their outlines."""
    tones, outlines = np.full(size, pick(rng, {0.0: 1, rng.random(): 1}), np.float32), np.zeros(size, np.uint8)
    for _ in range(rng.integers(4, 25)):
        middle, axes = rng.uniform(0.15, 0.85, 2) * size[::-1], min(size) * np.exp(rng.uniform(-3.5, -1, 2))
        corners = cv2.ellipse2Poly(middle.astype(int).tolist(), axes.astype(int).tolist(), int(rng.integers(180)),
                                   0, 360, pick(rng, {10: 2, 90: 1}))
        cv2.fillPoly(tones, [corners], pick(rng, {rng.uniform(0.05, 0.35): 3, rng.random(): 2, 1.0: 2}))
        cv2.fillPoly(outlines, [corners], 0)
        cv2.polylines(outlines, [corners], True, 255, int(rng.integers(2, 6)))
    light = 0.13 * smooth_field(rng, size, min(size) / 5) + 0.05 * smooth_field(rng, size, 14)
    return np.asarray((tones + light * (tones > 0)).clip(0, 1), np.float32), outlines


def _illustration(rng: Random, sheet: Bytes) -> None:
    """A printed photograph, whose screen the scanner half resolves: its highlights and shadows are sparse dots."""
    place = _box(rng, sheet, 0.2, 0.55)
    size = (place.shape[0], place.shape[1])
    tones, outlines = _shapes(rng, size)
    dots = np.clip((tones - _screen(rng, size)) * 8, 0, 1)
    resolved = rng.uniform(0.35, 1)
    place[:] = np.maximum(to_bytes(255 * (resolved * dots + (1 - resolved) * tones)), outlines * (rng.random() < 0.4))


def _stipple(rng: Random, sheet: Bytes) -> None:
    """A pen drawing or a map, shaded with dots that keep clear of each other."""
    place = _box(rng, sheet, 0.2, 0.5)
    tones, canvas = _shapes(rng, (place.shape[0], place.shape[1]))
    radius = log_uniform(rng, 1, 2.8)
    pitch = radius * rng.uniform(4, 9)
    counts = [math.ceil((side - 2 * pitch) / pitch) for side in place.shape[::-1]]
    grid = (np.indices(counts) * pitch + pitch).reshape(2, -1).T
    places = grid + rng.uniform(-0.35, 0.35, grid.shape) * pitch
    x, y = places.astype(int).T
    _dots(canvas, places[rng.random(len(places)) < 2 * tones[y, x]], radius)
    place[:] = canvas


def _scatter_plot(rng: Random, sheet: Bytes) -> None:
    """Clouds of equal points, between axes with ticks."""
    place = _box(rng, sheet, 0.25, 0.6)
    (height, width), canvas = place.shape, np.zeros(place.shape, np.uint8)
    corners = np.array([(30, 10), (30, height - 30), (width - 10, height - 30), (width - 10, 10)], np.int32)
    is_boxed, pen = rng.random() < 0.7, int(rng.integers(2, 6))
    cv2.polylines(canvas, [corners if is_boxed else corners[:3]], is_boxed, 255, pen)
    canvas[height - 30:height - 15, 30::int(rng.integers(80, 200))] = 255
    canvas[10:height - 30:int(rng.integers(80, 200)), 15:30] = 255
    radius = log_uniform(rng, 1.6, 6)
    for _ in range(rng.integers(1, 4)):
        count = int(log_uniform(rng, 30, 1200))
        x = rng.normal(rng.uniform(0.2, 0.8), rng.uniform(0.08, 0.4), count)
        y = 0.5 + rng.uniform(0, 0.35) * np.sin(x * rng.uniform(1, 6) + rng.uniform(0, 7))
        points = np.stack([x, y + rng.normal(0, log_uniform(rng, 0.02, 0.2), count)], 1)
        _dots(canvas, points[((points > 0.07) & (points < 0.93)).all(1)] * (width, height), radius)
    place[:] = canvas


def added(rng: Random, sheet: Bytes) -> Bytes:
    """The sheet with some of these on it, or with all its print so light that thin type breaks up."""
    sheet = to_bytes(sheet * np.float32(rng.uniform(0.6, 0.9))) if rng.random() < 0.15 else sheet.copy()
    for _ in range(pick(rng, {0: 3, 1: 5, 2: 2})):
        pick(rng, {_rules: 5, _tint: 2.5, _illustration: 2.5, _stipple: 1, _scatter_plot: 1.5})(rng, sheet)
    return sheet
