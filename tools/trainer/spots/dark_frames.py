"""Developed dark frames, and the skies most like them. Sites have one shape and three tints; stars have any."""

import cv2
import numpy as np

from arrays import Bytes, Floats, Random, log_uniform, pick
from damage import aging, camera
from damage.plans import Kind, finish
from pictures import drawings, showings, skies
from pictures.pool import LUMA
from pictures.sources import Sources, photo
from spots.frames import Frame


def _developed(rng: Random, picture: Bytes) -> tuple[Floats, Floats]:
    """A camera's noise reduction takes most of the colour out of a site."""
    dim = picture * np.float32(pick(rng, {0.0: 0.6, rng.uniform(0.05, 0.5): 0.4}))
    saturation, gain = rng.uniform(0.2, 1), log_uniform(rng, 0.35, 1.1)

    def reduced(levels: Floats) -> Floats:
        grey = (levels @ LUMA)[..., None]
        return np.asarray(gain * (grey + saturation * (levels - grey)), np.float32)
    clean, noisy = camera.photograph(rng, dim, log_uniform(rng, 1e-3, 0.07))
    steps = [aging.blur(rng)] * (rng.random() < 0.3) + [aging.sharpen(rng)] * (rng.random() < 0.5)
    for step in steps:
        clean, noisy = step(clean), step(noisy)
    return reduced(clean), reduced(noisy)


def _binned(rng: Random, side: int) -> tuple[Floats, Floats]:
    """Each pixel is made of the four sites at its corners, and the ground is clipped to black."""
    colours = np.array([(1, 0, 0), (0, 0, 1), (0, 1, 0), (1, 1, 1)])[rng.integers(4, size=(side, side))]
    heat = (rng.random((side, side, 1)) < log_uniform(rng, 2e-4, 3e-3)) * colours
    heat = heat @ (np.eye(3) + rng.uniform(0, 0.7, (3, 3)) ** 2 * (1 - np.eye(3))) * rng.uniform(120, 255)
    taps = [rng.uniform(0.3, 1), 1]
    return np.zeros((side, side, 3), np.float32), np.asarray(cv2.filter2D(heat, -1, np.outer(taps, taps)), np.float32)


def draw(rng: Random, sources: Sources) -> Frame:
    side = 2 * int(rng.uniform(40, 100))
    manner = pick(rng, {"developed": 0.36, "binned": 0.05, "sky": 0.16, "shown": 0.32, "drawn": 0.11})
    if manner == "developed":
        clean, noisy = _developed(rng, photo(rng, sources, side))
    elif manner == "binned":
        clean, noisy = _binned(rng, side)
    elif manner == "shown":
        show = pick(rng, {showings.real_sky: 0.3, showings.composite: 0.7})
        clean = noisy = show(rng, sources, side).astype(np.float32)
    else:
        sky = skies.sky(rng, side, 3) if manner == "sky" else drawings.drawn_stars(rng, side, [])
        is_soft = manner == "drawn" and rng.random() < 0.6
        clean = noisy = aging.blur(rng)(sky.astype(np.float32)) if is_soft else sky.astype(np.float32)
    pair = finish(clean, noisy, [], aging.jpeg(rng, 78) if rng.random() < 0.7 else None, Kind.HOT)
    return Frame(pair.clean.astype(np.float32), pair.noisy.astype(np.float32), False, "sky")
