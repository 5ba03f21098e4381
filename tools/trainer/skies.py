"""The judge's pictures whose signal is small and bright: stars, spots under a microscope, and diffraction rings."""

import cv2
import numpy as np

from arrays import Bytes, Floats, Random, log_uniform, smooth_field, to_bytes

FINER = 3


def _sources(rng: Random, side: int, channels: int) -> Floats:
    """Points of light with many faint and a few bright, through one lens."""
    count = 1 + int(side * side * log_uniform(rng, 2e-4, 1.5e-2))
    fwhm = log_uniform(rng, 1.5, 5)
    fine = np.zeros((FINER * side, FINER * side, channels), np.float32)
    flux = (1 + rng.pareto(rng.uniform(0.8, 1.8), count)).clip(max=300) * (FINER * fwhm) ** 2
    # Stars run from orange to blue, and are never green.
    tint = 1 + rng.normal(0, 0.15, (count, 1)) * np.linspace(1, -1, channels) * (channels > 1)
    fine[tuple(rng.integers(0, FINER * side, (2, count)))] = flux[:, None] * tint
    if rng.random() < 0.15:
        trail = np.zeros((31, 31), np.float32)
        cv2.ellipse(trail, (15, 15), (int(rng.integers(3, 16)), 0), rng.uniform(0, 180), 0, 360, 1.0)
        fine = cv2.filter2D(fine, -1, trail / np.sqrt(trail.sum()))
    fine = cv2.GaussianBlur(fine, (0, 0), FINER * fwhm / 2.355)
    return np.reshape(cv2.resize(fine, (side, side), interpolation=cv2.INTER_AREA), (side, side, channels))


def _rings(rng: Random, side: int) -> Floats:
    y, x = np.indices((side, side), np.float32)
    radius = np.hypot(y - rng.uniform(-side, 2 * side), x - rng.uniform(0, side))
    rings = np.zeros((side, side), np.float32)
    for at in rng.uniform(radius.min(), radius.max(), 2 + side // 40):
        rings += log_uniform(rng, 0.5, 10) * np.exp(-((radius - at) / rng.uniform(0.6, 1.5)) ** 2)
    spotty = np.exp(smooth_field(rng, (side, side), rng.uniform(1, 4)) * rng.uniform(0.1, 1))
    return np.asarray((rings * spotty)[..., None], np.float32)


def sky(rng: Random, side: int, channels: int) -> Bytes:
    light = _rings(rng, side) if rng.random() < 0.15 else _sources(rng, side, channels)
    glow = np.exp(smooth_field(rng, (side, side), rng.uniform(12, 120)) * rng.uniform(0, 0.6))[..., None]
    light = light + glow * log_uniform(rng, 0.02, 1.5) * rng.uniform(0.7, 1.3, channels)
    if rng.random() < 0.85:
        photons = log_uniform(rng, 8, 3000)
        light = rng.poisson(light * photons) / photons
    if rng.random() < 0.12:
        # A photomultiplier gives each photon its own gain, so faint ground is spiky.
        photons = log_uniform(rng, 0.3, 8) / light.mean()
        light = rng.gamma(rng.poisson(light * photons) * 2 + 1e-3, 0.5) / photons
    white = light.max() if rng.random() < 0.4 else np.quantile(light, 1 - log_uniform(rng, 3e-4, 1e-2))
    levels = 255 * np.clip(light / (white + 1e-6), 0, 1) ** (1 if rng.random() < 0.5 else rng.uniform(0.45, 1))
    return to_bytes(np.broadcast_to(levels, (side, side, channels)).astype(np.float32))
