"""Finished 8-bit pictures that are full of points: skies, tracer particles, cells, and photographs with glints."""

import cv2
import numpy as np

from arrays import Bytes, Floats, Random, log_uniform, pick, smooth_field, to_bytes
from pictures import light

SHRINKERS = {cv2.INTER_AREA: 0.5, cv2.INTER_LANCZOS4: 0.15, cv2.INTER_CUBIC: 0.2, cv2.INTER_LINEAR: 0.15}


def _exposed(rng: Random, scene: Floats) -> Floats:
    manner = pick(rng, {"photons": 0.72, "stacked": 0.2, "multiplied": 0.08})
    if manner == "stacked":
        return scene
    if manner == "multiplied":
        # A photomultiplier gives each photon its own gain, so faint ground is spiky.
        photons = log_uniform(rng, 0.3, 8) / scene.mean()
        return np.asarray(rng.gamma(rng.poisson(scene * photons) * 2 + 1e-3, 0.5) / photons, np.float32)
    grain = rng.standard_normal(scene.shape if rng.random() < 0.6 else scene[..., :1].shape, np.float32)
    if rng.random() < 0.4:
        grain = 1.5 * cv2.GaussianBlur(grain, (0, 0), rng.uniform(0.4, 1)).reshape(grain.shape)
    return np.asarray(scene + grain * np.sqrt(scene / log_uniform(rng, 20, 20000)), np.float32)


def sky(rng: Random, side: int, channels: int, narrowest: float = 0.7) -> Bytes:
    """Stretched, and often shrunk or sharpened, which leaves stars as small as one pixel."""
    zoom = pick(rng, {1.0: 0.7, rng.uniform(1.2, 2): 0.3})
    scene = _exposed(rng, light.scene(rng, int(side * zoom), channels, narrowest))
    sample = scene[::2, ::2]
    black = pick(rng, {0.0: 0.5, float(np.quantile(sample, rng.uniform(0.01, 0.7))): 0.5})
    white = scene.max() if rng.random() < 0.25 else np.quantile(sample, 1 - log_uniform(rng, 3e-4, 2e-2))
    levels = np.maximum(0, (scene - black) / (white - black + 1e-6))
    levels = np.tanh(levels) if rng.random() < 0.3 else np.minimum(levels, 1)
    levels = 255 * levels ** (1 if rng.random() < 0.5 else rng.uniform(0.4, 1))
    levels = cv2.resize(levels.astype(np.float32), (side, side), interpolation=pick(rng, SHRINKERS))
    if rng.random() < 0.25:
        levels += (levels - cv2.GaussianBlur(levels, (0, 0), rng.uniform(0.6, 1.5))) * rng.uniform(0.2, 1.2)
    if rng.random() < 0.3:
        lifted = rng.uniform(0, 110)
        levels = lifted + levels * rng.uniform(0.5, 1.1)
    if rng.random() < 0.04:
        # One field of interlaced video.
        levels = np.repeat(levels[::2], 2, 0)[:side] if rng.random() < 0.5 else np.vstack([levels[::2], levels[1::2]])
    return to_bytes(levels.reshape(side, side, channels))


def with_glints(rng: Random, photo: Bytes, narrowest: float = 0.9) -> Bytes:
    """A square photograph with sparkles on water, snow or metal, or with distant lamps."""
    side, _, channels = photo.shape
    where = smooth_field(rng, (side, side), rng.uniform(15, 80))[..., None] > rng.uniform(-1.5, 1)
    glints = light.sources(rng, side, channels, narrowest) * where * log_uniform(rng, 0.03, 0.5)
    lit = (photo / np.float32(255)) ** 2.2 * log_uniform(rng, 0.1, 1.3) + glints
    return to_bytes(255 * np.clip(lit, 0, 1) ** (1 / 2.2))


def glitter(rng: Random, photo: Bytes) -> Bytes:
    """Dust and bubbles under a lamp, through a lens sharper than the pixels. They gather on edges or in swarms."""
    side, _, channels = photo.shape
    shade = cv2.GaussianBlur(photo[..., 0].astype(np.float32), (0, 0), rng.uniform(0.5, 3))
    edges = cv2.GaussianBlur(np.hypot(*np.gradient(shade)), (0, 0), rng.uniform(1, 5))
    gathering = (edges / (edges.mean() + 1e-6)) ** rng.uniform(1, 3) if rng.random() < 0.6 else 1
    gathering = (gathering * np.exp(light.fractal(rng, side, 8) * rng.uniform(0.3, 1.6)) + 1e-3).ravel()
    count = 8 + int(side * side * log_uniform(rng, 1e-3, 5e-2))
    cells = np.searchsorted(np.cumsum(gathering), rng.random(count) * gathering.sum()).clip(max=side * side - 1)
    centres = np.stack(np.divmod(cells, side)) + rng.uniform(-0.5, 0.5, (2, count))
    widths = log_uniform(rng, 0.25, 0.6) * np.exp(rng.normal(0, rng.uniform(0.1, 0.4), (2, count))
                                                  + rng.exponential(rng.uniform(0.05, 0.3), count))
    rows, columns = np.rint(centres).astype(int)[..., None] + np.arange(-3, 4)
    down, across = np.exp(-((np.stack([rows, columns]) - centres[..., None]) / widths[..., None]) ** 2 / 2)
    stamps = rng.lognormal(0, rng.uniform(0.5, 1.3), (count, 1, 1)) * down[:, :, None] * across[:, None]
    places = rows[:, :, None] % side * side + columns[:, None] % side
    sparks = np.bincount(places.ravel(), stamps.ravel(), side * side).reshape(side, side, 1) * log_uniform(rng, 25, 250)
    blurred = cv2.GaussianBlur(photo, (0, 0), log_uniform(rng, 0.3, 3)).reshape(photo.shape)
    behind = blurred * log_uniform(rng, 0.05, 0.9)
    grain = rng.standard_normal((side, side, 1), np.float32) * log_uniform(rng, 0.4, 5)
    return to_bytes(rng.uniform(0, 30) + behind + sparks * rng.uniform(0.8, 1.2, channels) + grain)
