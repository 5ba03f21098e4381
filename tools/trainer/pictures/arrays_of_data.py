"""Arrays that no lens drew, in which a lone value is data: counts, grids, spectra, labels, depths and radar."""

from typing import Callable

import cv2
import numpy as np

from arrays import Floats, Random, log_uniform, smooth_field
from pictures import light


def counts(rng: Random, side: int) -> Floats:
    """A few photons or ions to a pixel, some of them with a gain of their own."""
    scene = light.scene(rng, side, 1, 0.5)[..., 0]
    events = rng.poisson(scene / scene.mean() * log_uniform(rng, 0.01, 6))
    return np.asarray(events if rng.random() < 0.6 else rng.gamma(events * 3 + 1e-9, 1 / 3), np.float32)


def grid(rng: Random, side: int) -> Floats:
    """People, rain or lights in the cells of a map: skewed values that gather in places."""
    gathering = light.fractal(rng, side)
    own = rng.standard_normal((side, side))
    if rng.random() < 0.5:
        own = 1.6 * cv2.GaussianBlur(own, (0, 0), rng.uniform(0.3, 0.7))
    values = np.exp(gathering * rng.uniform(0.3, 2) + own * rng.uniform(0.6, 2))
    is_filled = gathering * rng.uniform(0, 1) + rng.standard_normal((side, side)) > rng.uniform(-3, 2.5)
    return np.asarray(values * is_filled + rng.choice([0, 1]) * rng.normal(0, 0.1, (side, side)), np.float32)


def spectra(rng: Random, side: int) -> Floats:
    """One spectrum to a row, with lines that are wide only along it."""
    peaks = (rng.random((side, side)) < log_uniform(rng, 5e-4, 2e-2)) * (1 + rng.pareto(1.2, (side, side)).clip(0, 99))
    if rng.random() < 0.4:
        peaks += (rng.random(side) < 0.05) * rng.lognormal(0, 1, (side, side))
    lines = cv2.GaussianBlur(peaks, (15, 1), rng.uniform(0.6, 2.5)) * log_uniform(rng, 10, 1000)
    rows = 100 + rng.normal(0, log_uniform(rng, 0.1, 30), (side, 1)) + lines + rng.normal(0, 3, (side, side))
    return np.asarray(rows if rng.random() < 0.8 else rows.T, np.float32)


def labels(rng: Random, side: int) -> Floats:
    """Numbered areas, as ragged as a threshold leaves them, or single marked pixels."""
    ragged = light.fractal(rng, side) + rng.normal(0, log_uniform(rng, 0.01, 1), (side, side))
    if rng.random() < 0.5:
        return np.asarray(np.digitize(ragged, np.sort(rng.normal(0, 1, rng.integers(1, 9)))), np.float32)
    return np.asarray(cv2.connectedComponents(np.asarray(ragged > rng.uniform(0, 3), np.uint8))[1], np.float32)


def depths(rng: Random, side: int) -> Floats:
    """Surfaces with steps between them, and holes where nothing was measured."""
    steps = np.digitize(smooth_field(rng, (side, side), 40), [-1, -0.3, 0.4, 1])
    depth = 2000 + 400 * steps + 100 * light.fractal(rng, side, 8)
    depth = depth + rng.normal(0, log_uniform(rng, 0.3, 9), steps.shape)
    at_steps = cv2.blur(np.abs(cv2.Laplacian(steps.astype(np.float32), -1)), (3, 3))
    is_hole = light.fractal(rng, side) * 0.6 + at_steps + rng.normal(0, 0.4, steps.shape) > rng.uniform(0.9, 1.6)
    return np.asarray(np.round(depth) * ~is_hole, np.float32)


def radar(rng: Random, side: int) -> Floats:
    looks = log_uniform(rng, 1, 6)
    return np.asarray(100 * light.scene(rng, side, 1)[..., 0] * rng.gamma(looks, 1 / looks, (side, side)), np.float32)


SORTS: dict[Callable[[Random, int], Floats], float] = {
    counts: 0.3, grid: 0.28, spectra: 0.16, labels: 0.08, depths: 0.08, radar: 0.1}
