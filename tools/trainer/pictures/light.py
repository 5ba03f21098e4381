"""Scenes whose signal is small: stars, particles, spots under a microscope and diffraction rings, as linear light."""

import cv2
import numpy as np

from arrays import Floats, Random, log_uniform, pick, smooth_field

# Sources are drawn on a grid this many times finer than the pixels.
FINER = 3


def fractal(rng: Random, side: int, finest: float = 2) -> Floats:
    """Clouds with detail at every scale, of about unit deviation."""
    roughness, cell, weight = rng.uniform(0.4, 0.85), log_uniform(rng, 12, 120), 1.0
    total = np.zeros((side, side), np.float32)
    while cell >= finest:
        total += weight * smooth_field(rng, (side, side), cell)
        cell, weight = cell / 2, weight * roughness
    return np.asarray(total * (1 - roughness ** 2) ** 0.5, np.float32)


def _lens(rng: Random, width: float) -> Floats:
    """The image of a point on the fine grid: round or oval, with wings, and now and then trailed or out of focus."""
    reach = int(FINER * min(8, 2 * width + 1.5))
    y, x = np.indices((2 * reach + 1,) * 2, np.float32) - reach
    angle = pick(rng, {0.0: 0.3, np.pi / 2: 0.1, rng.uniform(0, np.pi): 0.6})
    stretch = pick(rng, {1.0: 0.6, rng.uniform(1, 1.4): 0.28, log_uniform(rng, 1.4, 3.5): 0.12})
    along, across = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
    squared = ((along / stretch) ** 2 + across ** 2) / (FINER * width / 2) ** 2
    if width > 2 and rng.random() < 0.1:
        spread = (squared < 1) * (squared >= rng.choice([0, 0.2])) + 0.02 * 0.5 ** squared
    elif rng.random() < 0.5:
        spread = 0.5 ** squared
    else:
        falloff = rng.uniform(1.8, 5)
        spread = (1 + squared * (2 ** (1 / falloff) - 1)) ** -falloff
    return np.asarray(spread / spread.max(), np.float32)


def _places(rng: Random, side: int, count: int) -> Floats:
    """Anywhere, in clusters, or on a lattice."""
    places = rng.uniform(0, side, (count, 2))
    manner = pick(rng, {"anywhere": 0.7, "clustered": 0.26, "lattice": 0.04})
    if manner == "clustered":
        centres = rng.uniform(0, side, (1 + int(log_uniform(rng, 1, 12)), 2))
        gathered = centres[rng.integers(len(centres), size=count)] + rng.normal(0, log_uniform(rng, 4, 40), (count, 2))
        places = np.where(rng.random((count, 1)) < rng.uniform(0.5, 1), gathered, places)
    elif manner == "lattice":
        turn = np.eye(2) * rng.uniform(5, 24) + rng.normal(0, 1, (2, 2))
        places = np.round(places @ np.linalg.inv(turn)) @ turn
    return np.asarray(places % side, np.float32)


def _tints(rng: Random, count: int, channels: int) -> Floats:
    """Stars run from orange to blue. Dyes and lamps can have any colour, even a pure one."""
    if channels == 1:
        return np.ones((count, 1), np.float32)
    manner = pick(rng, {"stars": 0.62, "dyes": 0.2, "lamps": 0.18})
    if manner == "dyes":
        dyes = np.eye(3)[rng.permutation(3)[:rng.integers(1, 4)]]
        dyes = dyes + rng.random(dyes.shape) ** 3 * rng.choice([0, 0.3, 1])
        return np.asarray(dyes[rng.integers(len(dyes), size=count)], np.float32)
    warmth = rng.normal(rng.normal(0, 0.15), log_uniform(rng, 0.03, 0.5), (count, 1)) * np.array([1, 0, -1])
    scatter = rng.normal(0, 0.6 if manner == "lamps" else log_uniform(rng, 0.02, 0.2), (count, 3))
    return np.asarray(np.exp(warmth + scatter + rng.normal(0, 0.12, 3)), np.float32)


def sources(rng: Random, side: int, channels: int, narrowest: float = 0.7) -> Floats:
    """Points of light through one lens. The usual one peaks near 1, and a few stars are far brighter."""
    width = log_uniform(rng, narrowest, 2.2) if rng.random() < 0.6 else log_uniform(rng, 1.6, 5)
    count = 2 + int(side * side * log_uniform(rng, 1.5e-4, 0.12 / (1 + width) ** 1.5))
    if rng.random() < 0.6:
        flux = (1 + rng.pareto(rng.uniform(0.6, 1.8), count)).clip(max=1000)
    else:
        flux = 2 * np.exp(rng.normal(0, rng.uniform(0.1, 0.9), count))
    tinted = flux[:, None] * _tints(rng, count, channels)
    rows, columns = (FINER * _places(rng, side, count)).astype(int).clip(0, FINER * side - 1).T

    # Each source is stamped at its own phase within the pixel, which is far quicker than blurring the fine grid.
    light = np.zeros((side, side, channels), np.float32)
    is_wider = rng.random(count) < rng.choice([0, 0, 0.1, 0.4])
    for group, lens in (~is_wider, _lens(rng, width)), (is_wider, _lens(rng, width * rng.uniform(1.2, 2.5))):
        pixel = cv2.blur(np.pad(lens, 2 * FINER), (FINER, FINER), borderType=cv2.BORDER_CONSTANT)
        pixel = pixel / pixel.max()
        first = len(pixel) // 2 % FINER + FINER
        steps = (len(pixel) // 2 - first) // FINER
        offsets = np.arange(-steps, steps + 1)
        y, x = rows[group, None, None], columns[group, None, None]
        stamps = pixel[len(pixel) // 2 + FINER * offsets[:, None] + 1 - y % FINER,
                       len(pixel) // 2 + FINER * offsets + 1 - x % FINER]
        at = (y // FINER + offsets[:, None]) % side * side + (x // FINER + offsets) % side
        for channel in range(channels):
            weights = stamps * tinted[group, channel, None, None]
            light[..., channel] += np.bincount(at.ravel(), weights.ravel(), side * side).reshape(side, side)
    if channels == 3 and rng.random() < 0.3:
        # Colours that are focused or stacked apart leave fringes.
        channel, shift = rng.integers(3), np.hstack([np.eye(2), rng.normal(0, 0.4, (2, 1))])
        light[..., channel] = cv2.warpAffine(light[..., channel], shift, (side, side), borderMode=cv2.BORDER_WRAP)
    return np.maximum(light, 0)


def rings(rng: Random, side: int) -> Floats:
    """A powder's diffraction rings, whose brightness can change from one pixel to the next."""
    y, x = np.indices((side, side), np.float32)
    radius = np.hypot(y - rng.uniform(-side, 2 * side), x - rng.uniform(0, side))
    total = np.zeros((side, side), np.float32)
    for at in rng.uniform(radius.min(), radius.max(), 2 + side // 40):
        total += log_uniform(rng, 0.5, 30) * np.exp(-((radius - at) / rng.uniform(0.5, 1.5)) ** 2)
    spotty = np.exp(smooth_field(rng, (side, side), rng.uniform(1, 3)) * rng.uniform(0.1, 1.6))
    return np.asarray((total * spotty)[..., None], np.float32)


def trail(rng: Random, side: int) -> Floats:
    """A meteor or a satellite, which is far longer than a hit of radiation."""
    y, x = np.indices((side, side), np.float32) - rng.uniform(0, side, (2, 1, 1))
    angle = rng.uniform(0, np.pi)
    along, across = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
    profile = np.exp(-(across / log_uniform(rng, 0.6, 2.5)) ** 2 - (along / rng.uniform(45, 200)) ** 4)
    return np.asarray(log_uniform(rng, 0.5, 30) * profile[..., None], np.float32)


def ground(rng: Random, side: int, channels: int) -> Floats:
    """What lies behind the points: an even glow, a nebula or cells. Its mean is about 1."""
    manner = pick(rng, {"glow": 0.5, "nebula": 0.3, "cells": 0.2})
    if manner == "glow":
        shade = np.exp(smooth_field(rng, (side, side), rng.uniform(30, 200)) * rng.uniform(0, 0.4))
    elif manner == "nebula":
        shade = np.exp(fractal(rng, side) * rng.uniform(0.1, 1.1))
    else:
        inside = 1 / (1 + np.exp((rng.uniform(0, 1) - smooth_field(rng, (side, side), rng.uniform(10, 50))) * 10))
        shade = 1 + inside * log_uniform(rng, 0.3, 10) * np.exp(fractal(rng, side) * rng.uniform(0, 0.5))
    tint = np.exp(rng.normal(0, 0.35, channels) + rng.normal(0, 0.25, channels) * np.log(shade)[..., None])
    return np.asarray(shade[..., None] * tint / shade.mean(), np.float32)


def scene(rng: Random, side: int, channels: int, narrowest: float = 0.7) -> Floats:
    """Bright points on a ground or, now and then, dark particles against the light."""
    behind = ground(rng, side, channels)
    if rng.random() < 0.08:
        return np.asarray(behind * np.exp(-sources(rng, side, 1, 1.3) * log_uniform(rng, 0.05, 0.6)), np.float32)
    points = rings(rng, side) if rng.random() < 0.07 else sources(rng, side, channels, narrowest)
    return np.asarray(points + behind * log_uniform(rng, 0.02, 4), np.float32)
