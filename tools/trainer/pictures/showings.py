"""Points as programs show them: thumbnails of the sky, markers over a picture, and clouds of points in perspective."""

import cv2
import numpy as np

from arrays import Bytes, Random, log_uniform, pick, to_bytes
from pictures import figures, generated, light
from pictures.sources import Sources, photo, window


def real_sky(rng: Random, sources: Sources, side: int) -> Bytes:
    """At any scale, and now and then in false colours, in which a star can be green."""
    part = window(rng, sources.skies[rng.integers(len(sources.skies))], int(side * log_uniform(rng, 0.9, 3)))
    part = part[:part.shape[1], :len(part)]
    if len(part) > side and rng.random() < 0.7:
        part = cv2.resize(part, (side, side), interpolation=pick(rng, {cv2.INTER_AREA: 0.7, cv2.INTER_CUBIC: 0.3}))
    levels = 255 * (part / np.float32(255)) ** log_uniform(rng, 0.6, 1.5)
    if rng.random() < 0.3:
        grey = levels.mean(2, keepdims=True)
        levels = (grey + log_uniform(rng, 1, 4) * (levels - grey))[..., rng.permutation(3)] * rng.uniform(0.5, 1.2, 3)
    return to_bytes(levels)


def composite(rng: Random, sources: Sources, side: int) -> Bytes:
    """Bands in false colours, of which only one or two show the stars."""
    nebula = np.ascontiguousarray(real_sky(rng, sources, side)[:side, :side])
    glow = cv2.GaussianBlur(cv2.medianBlur(nebula, 7), (0, 0), 1)
    glow = cv2.resize(glow if rng.random() < 0.6 else cv2.blur(photo(rng, sources, side), (7, 7)) // 2, (side, side))
    tint = np.array(pick(rng, {(0, 1, 0): 0.5, (0, 1, 1): 0.2, (1, 0, 0): 0.15, (0, 0, 1): 0.15}))
    stars = light.sources(rng, side, 1, 1.0) * (tint + rng.random(3) ** 2 * 0.4) * log_uniform(rng, 15, 120)
    return to_bytes(glow * rng.uniform(0.3, 1.2, 3) + stars + rng.normal(0, log_uniform(rng, 0.2, 2), stars.shape))


def _screen(rng: Random, sources: Sources, side: int) -> Bytes:
    shown = window(rng, sources.screens[rng.integers(len(sources.screens))], side)
    shown = shown if rng.random() < 0.7 else generated.screen(rng)
    return np.tile(shown, (-(-side // shown.shape[0]), -(-side // shown.shape[1]), 1))[:side, :side].copy()


def thumbnails(rng: Random, sources: Sources, side: int) -> Bytes:
    """A viewer shrinks a frame by skipping pixels, which leaves most stars a single one."""
    canvas = _screen(rng, sources, side)
    for _ in range(rng.integers(1, 4)):
        size, skip = int(side * rng.uniform(0.3, 0.65)), int(rng.integers(1, 4))
        scene = light.scene(rng, size * skip, 1, 0.8)[::skip, ::skip, 0]
        scene = scene + rng.standard_normal(scene.shape) * np.sqrt(np.median(scene)) * log_uniform(rng, 0.005, 0.2)
        low, high = np.quantile(scene, [0.01, 1 - log_uniform(rng, 3e-3, 0.1)])
        shown = to_bytes(255 * (scene - low) / (high - low + 1e-6))
        top, left = rng.integers(side - size, size=2)
        inset = figures.coloured(rng, shown) if rng.random() < 0.2 else shown[..., None]
        canvas[top:top + size, left:left + size] = inset
    return canvas


def markers(rng: Random, sources: Sources, side: int) -> Bytes:
    """Discs, rings and crosses of a few pure colours, over a sky or a photograph."""
    behind = real_sky(rng, sources, side) if rng.random() < 0.5 else photo(rng, sources, side)
    canvas = np.ascontiguousarray(to_bytes(behind * pick(rng, {1.0: 0.6, rng.uniform(0, 0.5): 0.4})))
    for _ in range(rng.integers(1, 3)):
        ink, line = (255 * rng.permutation([1, 0, rng.random() < 0.4])).tolist(), pick(rng, {8: 0.3, cv2.LINE_AA: 0.7})
        shape, radius = pick(rng, {"disc": 0.6, "ring": 0.2, "cross": 0.2}), rng.uniform(1.2, 3)
        for x, y in rng.uniform(0, len(canvas), (int(log_uniform(rng, 3, 100)), 2)):
            if shape == "cross":
                cv2.drawMarker(canvas, (int(x), int(y)), ink, cv2.MARKER_CROSS, int(2 + 2 * radius), 1, line)
            else:
                # OpenCV takes places in sixteenths of a pixel.
                cv2.circle(canvas, (int(16 * x), int(16 * y)), int(16 * radius * (1 if shape == "disc" else 2)), ink,
                           -1 if shape == "disc" else 1, line, 4)
    return canvas


def point_cloud(rng: Random, sources: Sources, side: int) -> Bytes:
    """A scanner's rings and scattered returns, in false colours on a plain ground."""
    count = int(side * side * log_uniform(rng, 0.02, 0.6))
    y, x = rng.uniform(0, side, (2, count))
    if rng.random() < 0.6:
        gap = rng.uniform(2, 9)
        y = np.round(y / gap) * gap + rng.normal(0, 2e-3) * (x - rng.uniform(0, side)) ** 2
        y += rng.normal(0, rng.uniform(0, 1), count)
    places = y.astype(int) % side, x.astype(int)
    is_hit = np.zeros((side, side), np.uint8)
    is_hit[places] = rng.random(count) < np.exp(light.fractal(rng, side, 8) * rng.uniform(0.5, 2) - 1)[places]
    is_hit = cv2.dilate(is_hit, np.ones((pick(rng, {1: 0.55, 2: 0.35, 3: 0.1}),) * 2, np.uint8))
    measured = light.fractal(rng, side, 8) + rng.normal(0, log_uniform(rng, 0.03, 1.5), (side, side))
    inks = figures.coloured(rng, figures.stretched(rng, measured.astype(np.float32)))
    inks = inks if rng.random() < 0.8 else cv2.resize(photo(rng, sources, side), (side, side))
    return np.where(is_hit[..., None], inks, np.uint8(pick(rng, {0: 0.5, 255: 0.35, int(rng.integers(20, 90)): 0.15})))


ALL = {thumbnails: 0.4, markers: 0.35, point_cloud: 0.25}
