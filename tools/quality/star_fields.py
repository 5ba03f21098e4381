"""Generates a 16-bit sky, with and without a sensor's defects."""

import numpy as np
from scipy import ndimage

from engine import Picture

# The frame's width and height.
SIDE = 512
# Stars are drawn on a grid so many times finer, so that they also fall between pixels.
FINENESS = 4
# The stars in one frame.
STARS = 600
# The mean level of the empty sky.
SKY_LEVEL = 200
# The deviation of the sensor's read noise.
READ_NOISE = 5
# A Gaussian's width at half its height, in deviations.
WIDTH_IN_DEVIATIONS = 2.355
# No defect starts nearer than this to an edge, so that every track fits.
MARGIN = 16
# The count, least length and greatest length of hot pixels, of hot pairs and of cosmic-ray tracks.
DEFECTS = (150, 1, 1), (25, 2, 2), (25, 4, 13)


def star_field(seed: int, star_width: float) -> tuple[Picture, Picture]:
    """The sky, and the same sky with defects. A star's width is taken at half its height, in pixels."""
    rng = np.random.default_rng(seed)
    sky = _sky(rng, star_width)
    struck = sky + _defects(rng)
    return np.clip(sky, 0, 65535).astype(np.uint16), np.clip(struck, 0, 65535).astype(np.uint16)


def _sky(rng: np.random.Generator, star_width: float) -> Picture:
    fine = np.zeros((SIDE * FINENESS, SIDE * FINENESS))
    rows, columns = rng.integers(0, SIDE * FINENESS, (2, STARS))
    fluxes = 400 * (1 + rng.pareto(1, STARS)).clip(max=200) * star_width ** 2
    np.add.at(fine, (rows, columns), fluxes)
    blurred = ndimage.gaussian_filter(fine, FINENESS * star_width / WIDTH_IN_DEVIATIONS)
    light = blurred.reshape(SIDE, FINENESS, SIDE, FINENESS).sum((1, 3))
    return np.asarray(rng.poisson(light + SKY_LEVEL) + rng.normal(0, READ_NOISE, light.shape))


def _defects(rng: np.random.Generator) -> Picture:
    excess = np.zeros((SIDE, SIDE))
    for count, shortest, longest in DEFECTS:
        for _ in range(count):
            start, angle = rng.uniform(MARGIN, SIDE - MARGIN, 2), rng.uniform(0, 2 * np.pi)
            steps = np.arange(rng.integers(shortest, longest + 1))
            rows, columns = np.rint(start + np.outer(steps, [np.sin(angle), np.cos(angle)])).astype(int).T
            excess[rows, columns] = rng.uniform(400, 8000) * rng.uniform(0.6, 1, len(steps))
    return excess
