"""A camera: a picture goes back to a Bayer sensor, gains hot and dead sites there, and is developed again."""

import cv2
import numpy as np

from arrays import Floats, Random, log_uniform, pick

GAMMA = 2.2
DEMOSAICERS = {cv2.COLOR_BayerBG2RGB_EA: 0.45, cv2.COLOR_BayerBG2RGB: 0.35, cv2.COLOR_BayerBG2RGB_VNG: 0.2}


def mosaic(planes: Floats) -> Floats:
    sites = planes[..., 1].copy()
    sites[::2, ::2] = planes[::2, ::2, 0]
    sites[1::2, 1::2] = planes[1::2, 1::2, 2]
    return sites


def _demosaic(sites: Floats, how: int) -> Floats:
    if how == cv2.COLOR_BayerBG2RGB_VNG:
        # This one takes only bytes, so it works on encoded levels. It also leaves a border undone.
        encoded = np.pad((255 * sites ** (1 / GAMMA)).round().astype(np.uint8), 4, "reflect")
        return np.asarray((cv2.cvtColor(encoded, how)[4:-4, 4:-4] / np.float32(255)) ** GAMMA, np.float32)
    return np.asarray(cv2.cvtColor((65535 * sites).astype(np.uint16), how) / np.float32(65535), np.float32)


def photograph(rng: Random, picture: Floats, share: float) -> tuple[Floats, Floats]:
    """The RGB picture as developed without defects, and with `share` of the sites bad."""
    exposure = pick(rng, {log_uniform(rng, 0.15, 1): 0.68, log_uniform(rng, 0.01, 0.15): 0.2, 0.0: 0.12})
    light = mosaic(np.asarray(exposure * (picture / 255) ** GAMMA, np.float32))
    if rng.random() < 0.7:
        deviation = np.sqrt(light * log_uniform(rng, 1e-5, 2e-3) + log_uniform(rng, 1e-4, 3e-3) ** 2)
        light += deviation * rng.standard_normal(light.shape, np.float32)

    hit = rng.random(light.shape) < share
    strengths = log_uniform(rng, 0.04, 0.5) ** rng.random(light.shape) * rng.uniform(0.5, 1.5)
    # Subtracting a dark frame that does not quite match leaves cold sites, which lose some of their light.
    is_cold = rng.random(light.shape) < pick(rng, {0.0: 0.7, 0.5: 0.12, 0.9: 0.18}) * (exposure > 0.15)
    losses = light * rng.uniform(0.35, 1.2, light.shape)
    struck = np.asarray(light + hit * np.where(is_cold, -losses, strengths), np.float32)

    how, saturation = pick(rng, DEMOSAICERS), pick(rng, {1.0: 0.4, rng.uniform(0.5, 1.6): 0.6})
    colour_blur = pick(rng, {0.0: 0.55, rng.uniform(0.5, 2.5): 0.45})
    softness = pick(rng, {0.0: 0.75, rng.uniform(0.4, 1): 0.25})
    black = pick(rng, {0.0: 0.6, rng.uniform(0, 0.006): 0.4})

    def develop(sites: Floats) -> Floats:
        planes = _demosaic(np.clip(sites, 0, 1), how) - black
        planes = cv2.GaussianBlur(planes, (0, 0), softness) if softness else planes
        grey = planes.mean(2, keepdims=True)
        colour = cv2.GaussianBlur(planes - grey, (0, 0), colour_blur) if colour_blur else planes - grey
        return np.asarray(255 * np.clip(grey + saturation * colour, 0, 1) ** (1 / GAMMA), np.float32)
    return develop(light), develop(struck)
