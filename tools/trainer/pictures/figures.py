"""Figures of data, whose dots and grain are what they show: false-colour maps in a viewer, and scatter plots."""

import cv2
import numpy as np

from arrays import Bytes, Floats, Random, log_uniform, pick, smooth_field, to_bytes
from pictures import arrays_of_data, drawings, generated, light

COLOUR_MAPS = (cv2.COLORMAP_JET, cv2.COLORMAP_HOT, cv2.COLORMAP_VIRIDIS, cv2.COLORMAP_INFERNO, cv2.COLORMAP_TURBO,
               cv2.COLORMAP_HSV, cv2.COLORMAP_BONE, cv2.COLORMAP_TWILIGHT)
FINER = 3


def _photons(rng: Random, side: int) -> Floats:
    """Counts of a glowing cloud, from a few to hundreds in a pixel."""
    glow = np.exp(light.fractal(rng, side, 6) * rng.uniform(0.2, 1.5))
    return np.asarray(rng.poisson(glow / glow.mean() * log_uniform(rng, 0.03, 60)), np.float32)


def stretched(rng: Random, values: Floats) -> Bytes:
    """Data as a viewer scales them: linearly, by a root or by a logarithm, and clipped."""
    low, high = np.quantile(values[::2, ::2], [pick(rng, {0.0: 0.6, 0.01: 0.4}), 1 - log_uniform(rng, 1e-4, 3e-2)])
    shares = np.clip((values - low) / (high - low + 1e-6), 0, 1)
    gain = log_uniform(rng, 3, 1000)
    return to_bytes(255 * (np.log1p(gain * shares) / np.log1p(gain) if rng.random() < 0.4 else shares))


def coloured(rng: Random, levels: Bytes) -> Bytes:
    manner = rng.random()
    if manner < 0.5:
        return np.asarray(cv2.applyColorMap(levels, int(rng.choice(COLOUR_MAPS)))[..., ::-1])
    stops = rng.choice([0, 255], (rng.integers(3, 7), 3))
    stops[0] = 0 if rng.random() < 0.8 else 255
    stops = stops if manner < 0.8 else np.array([stops[0], 255 - stops[0]])
    table = np.stack([np.interp(np.linspace(0, 1, 256), np.linspace(0, 1, len(stops)), part) for part in stops.T], 1)
    return np.asarray(to_bytes(table)[levels])


def _map(rng: Random, side: int) -> Bytes:
    if rng.random() < 0.2:
        # Three bands of one field, as red, green and blue.
        glow = np.exp(light.fractal(rng, side, 6) * rng.uniform(0.4, 1.5))
        rates = (glow / glow.mean() * log_uniform(rng, 0.05, 20))[..., None] * rng.uniform(0.3, 1, 3)
        return stretched(rng, np.asarray(rng.poisson(rates), np.float32))
    values = _photons(rng, side) if rng.random() < 0.55 else pick(rng, arrays_of_data.SORTS)(rng, side)
    return coloured(rng, stretched(rng, values))


def viewer(rng: Random, side: int, photos: list[Bytes]) -> Bytes:
    """A map of data, at any zoom, with contours or marks over it, and mostly inside a window or a pair of axes."""
    zoom = pick(rng, {1.0: 0.55, 2.0: 0.12, log_uniform(rng, 1.1, 5): 0.33})
    how = cv2.INTER_NEAREST if rng.random() < 0.75 else cv2.INTER_LINEAR
    shown = cv2.resize(_map(rng, max(24, int(side / zoom))), (side, side), interpolation=how)
    if rng.random() < 0.35:
        field = light.fractal(rng, side, log_uniform(rng, 2, 12))
        bands = np.digitize(field, np.sort(rng.normal(0.5, 1, rng.integers(1, 5))))
        shown[(bands != np.roll(bands, 1, 0)) | (bands != np.roll(bands, 1, 1))] = generated.any_ink(rng)
    if rng.random() < 0.25:
        return np.asarray(shown)
    frame = np.tile(generated.screen(rng), (side // generated.SIZE + 1,) * 2 + (1,))[:side, :side]
    frame = frame if rng.random() < 0.6 else drawings.plot(rng, side, photos)
    top, left, bottom, right = (rng.uniform(0, 0.35, 4) * side).astype(int)
    inside = np.s_[top:side - bottom, left:side - right]
    frame[inside] = shown[inside]
    return np.asarray(frame)


def scatter(rng: Random, side: int, photos: list[Bytes]) -> Bytes:
    """Hundreds of small markers: in clouds, along curves, in rows or anywhere."""
    canvas = drawings.plot(rng, side, photos) if rng.random() < 0.5 else np.full((side, side, 3), 255, np.uint8)
    levels = canvas.astype(np.float32)
    for _ in range(rng.integers(1, 4)):
        places = rng.random((int(side * side * log_uniform(rng, 1e-3, 5e-2)), 2))
        manner = pick(rng, {"cloud": 0.4, "curve": 0.35, "rows": 0.15, "anywhere": 0.1})
        if manner == "cloud":
            places = rng.uniform(0.3, 0.7, 2) + rng.standard_t(5, places.shape) @ rng.normal(0, 0.12, (2, 2))
        elif manner == "curve":
            spread = log_uniform(rng, 0.01, 0.2) * places[:, 0] ** rng.uniform(0, 1.5)
            places[:, 1] = 0.5 + rng.normal(0, 0.2) * np.sin(places[:, 0] * rng.uniform(1, 9)) + rng.normal(0, spread)
        elif manner == "rows":
            rows = rng.integers(8, 40)
            places = np.round(places * rows) / rows + 0.02 * smooth_field(rng, (len(places), 2), 50)
        finer = FINER if rng.random() < 0.75 else 1
        cover = np.zeros((finer * side,) * 2, np.uint8)
        cover[tuple((places[((places > 0.05) & (places < 0.95)).all(1)] * len(cover)).astype(int).T)] = 255
        width = max(1, round(finer * log_uniform(rng, 0.9, 4.5)))
        cover = cv2.dilate(cover, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (width, width)))
        opacity = pick(rng, {1.0: 0.7, rng.uniform(0.3, 1): 0.3}) / 255
        shares = opacity * cv2.resize(cover, (side, side), interpolation=cv2.INTER_AREA)[..., None]
        levels += shares * (np.array(generated.any_ink(rng), np.float32) - levels)
    return to_bytes(levels)


ALL: dict[drawings.Drawing, float] = {**drawings.DRAWINGS, viewer: 0.3, scatter: 0.1}
