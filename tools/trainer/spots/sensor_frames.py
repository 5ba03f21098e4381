"""What an uncooled sensor gives, in 16 bits or in 8: frames thick with warm sites, and the clean frames most like them.

Warm sites look like the single photons of a photomultiplier. But a few sites are always far hotter than the rest, and
photons follow the light of the scene.
"""

import cv2
import numpy as np

from arrays import Floats, Random, log_uniform, pick, smooth_field, to_bytes
from damage import aging, defects
from pictures import light
from pictures.sources import Sources, photo
from spots.frames import Frame

# In deviations of the grain.
HOTTEST = 8000


def _scene(rng: Random, sources: Sources, side: int, is_dark_share: float) -> Floats:
    """Light, in deviations of the grain."""
    if rng.random() < is_dark_share:
        glow = np.exp(smooth_field(rng, (side, side), rng.uniform(30, 200)))
        return np.asarray(glow * log_uniform(rng, 0.03, 5), np.float32)
    if rng.random() < 0.7:
        return light.scene(rng, side, 1, pick(rng, {1.3: 0.7, 0.9: 0.3}))[..., 0] * log_uniform(rng, 3, 100)
    picture = cv2.resize(photo(rng, sources, side), (side, side))[..., 1].astype(np.float32)
    if rng.random() < 0.5:
        # A moon or a specimen, with nothing round it.
        y, x = np.indices((side, side)) - rng.uniform(0, side, (2, 1, 1))
        picture *= np.hypot(y, x) < side * rng.uniform(0.1, 0.6)
    return np.asarray(cv2.GaussianBlur(picture, (0, 0), log_uniform(rng, 0.4, 2)) * log_uniform(rng, 0.05, 1))


def _grain(rng: Random, scene: Floats) -> Floats:
    """With the stripes of interlaced fields or of uneven columns."""
    side = len(scene)
    grain = rng.standard_normal(scene.shape) * np.sqrt(1 + scene * log_uniform(rng, 1e-3, 0.1))
    manner = pick(rng, {"even": 0.65, "interlaced": 0.15, "columns": 0.2})
    if manner == "interlaced":
        grain[::2] += log_uniform(rng, 0.5, 6)
    elif manner == "columns":
        grain += rng.standard_normal(side) * rng.uniform(0.2, 1.2)
    return np.asarray(grain, np.float32)


def _warmth(rng: Random, shape: tuple[int, int]) -> Floats:
    """Each impurity adds the same dark current, so many sensors have a crowd of sites at one level."""
    usual = log_uniform(rng, 3, 60)
    if rng.random() < 0.5:
        heights = usual * (1 + rng.poisson(0.1, shape)) * rng.lognormal(0, rng.uniform(0.05, 0.4), shape)
    else:
        heights = min(usual, 12) * (1 + rng.pareto(rng.uniform(1, 3), shape))
    is_hot = rng.random(shape) < log_uniform(rng, 0.015, 0.3)
    heights = heights * np.where(is_hot, 1 + rng.pareto(rng.uniform(0.5, 1.2), shape) * rng.uniform(2, 6), 1)
    is_warm = rng.random(shape) < log_uniform(rng, 1.5e-3, 0.09)
    heights[tuple(rng.permutation(np.argwhere(is_warm))[:1].T)] *= rng.uniform(8, 40)
    heat = np.asarray(is_warm * heights.clip(max=HOTTEST), np.float32)
    trail = pick(rng, {0.0: 0.6, log_uniform(rng, 0.002, 0.1): 0.4})
    return np.asarray(heat + trail * np.roll(heat, 1, int(rng.integers(2))), np.float32)


def _photons(rng: Random, scene: Floats) -> Floats:
    """Each has its own gain, and the amplifier can drag it into the next pixel of the row."""
    arrived = rng.poisson(scene / (scene.mean() + 1e-6) * log_uniform(rng, 0.02, 0.6))
    evenness = log_uniform(rng, 0.7, 4)
    pulses = rng.gamma(arrived * evenness + 1e-9, log_uniform(rng, 3, 25) / evenness).astype(np.float32)
    dragged = pulses * rng.random(scene.shape, np.float32) * rng.choice([0, 0.3, 0.7])
    return np.asarray(pulses - dragged + np.roll(dragged, 1, 1), np.float32)


def _counts(rng: Random, sources: Sources, is_dark_share: float, faults: dict[str, float]) -> tuple[Floats, Floats]:
    side, fault = 2 * int(rng.uniform(35, 100)), pick(rng, faults)
    scene = _scene(rng, sources, side, 0.45 if fault == "photons" else is_dark_share)
    grain = _grain(rng, scene * (fault != "photons"))
    if fault == "photons":
        counts = _photons(rng, scene) + grain + np.roll(grain, 1, 1) * pick(rng, {0.0: 0.5, rng.random(): 0.5})
        return counts, counts

    added = _warmth(rng, (side, side)) if fault == "warm" else np.zeros_like(scene)
    if fault in ("few", "hits") or (fault == "warm" and rng.random() < 0.3):
        count = int(log_uniform(rng, 2, 40))
        if fault == "few":
            added += defects.strike(rng, scene, 1, count, 0, float(scene.max()) + log_uniform(rng, 60, 600)) - scene
        else:
            added += defects.hits(rng, (side, side), count, log_uniform(rng, 30, 400), spreads=True)
    clean, noisy = scene + grain, scene + grain + added
    if rng.random() < 0.1:
        # Some cameras average neighbouring rows, to hide the stripes of their fields.
        taps = np.array([[0.25], [0.5], [0.25]] if rng.random() < 0.6 else [[0.5], [0.5]])
        clean, noisy = (1.5 * cv2.filter2D(counts, -1, taps) for counts in (clean, noisy))
    return clean, noisy


def deep(rng: Random, sources: Sources) -> Frame:
    pair = _counts(rng, sources, 0.5, {"warm": 0.45, "hits": 0.05, "photons": 0.38, "none": 0.12})
    gain, black = log_uniform(rng, 2, 60), log_uniform(rng, 8, 200)
    clean, noisy = (((counts + black) * gain).round().clip(0, 65535)[..., None] for counts in pair)
    return Frame(clean.astype(np.float32), noisy.astype(np.float32), True, "warm")


def shallow(rng: Random, sources: Sources) -> Frame:
    """The frames of probes, guiders and industrial cameras have 8 bits, but were never developed."""
    pair = _counts(rng, sources, 0.35, {"warm": 0.16, "few": 0.14, "hits": 0.24, "photons": 0.1, "none": 0.36})
    gain = log_uniform(rng, 0.3, 4)
    black = gain * pick(rng, {rng.uniform(-3, 1): 0.3, log_uniform(rng, 2, 20): 0.7})
    clean, noisy = (to_bytes(counts * gain + black)[..., None] for counts in pair)
    if rng.random() < 0.3:
        coding = aging.jpeg(rng, 70)
        clean, noisy = coding(clean), coding(noisy)
    planes = 3 if rng.random() < 0.15 else 1
    return Frame(clean.astype(np.float32).repeat(planes, 2), noisy.astype(np.float32).repeat(planes, 2), False, "probe")
