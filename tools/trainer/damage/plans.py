"""The family of damage that the judge and the general model learn: impulses, then whatever befell the picture."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from arrays import Bytes, Floats, Random, log_uniform, pick, to_bytes
from damage import aging, camera, impulses
from pictures.pool import LUMA


class Kind(IntEnum):
    """Who should repair it. ImpulseDenoise.Core/Auto/Dense/Judging/NoiseKind.cs has the same order."""

    ENDS = 0
    RANDOM = 1
    SMEAR = 2
    HOT = 3
    SPECKLE = 4
    MIXED = 5


@dataclass(frozen=True)
class Damaged:
    """`clean` had the same life as `noisy`. `ideal` is `clean`, but from before lossy coding wherever they differ."""

    clean: Bytes
    noisy: Bytes
    ideal: Bytes
    kind: Kind


@dataclass(frozen=True)
class Plan:
    """One draw from the family. It is made before the picture is cut, whose size depends on `scale`."""

    kind: Kind
    scale: float

    @staticmethod
    def draw(rng: Random, shares: dict[Kind, float]) -> "Plan":
        kind = pick(rng, shares)
        is_resized = rng.random() < {Kind.MIXED: 0.3, Kind.HOT: 0.2}.get(kind, 0)
        return Plan(kind, aging.draw_scale(rng) if is_resized else 1)

    def apply(self, rng: Random, picture: Bytes, sparsest: float) -> Damaged:
        """`sparsest` is the least share of the picture to strike."""
        clean = picture.astype(np.float32)
        if rng.random() < 0.12:
            clean = np.clip(aging.grain(rng)(clean), 0, 255).round()
        if self.kind == Kind.HOT:
            return self.hot(rng, clean, log_uniform(rng, sparsest / 3, 0.012))
        if self.kind == Kind.MIXED:
            return self._mixed(rng, clean, sparsest)

        densest = {Kind.ENDS: 0.93, Kind.RANDOM: 0.65, Kind.SMEAR: 0.4}[self.kind]
        share = log_uniform(rng, sparsest, 0.1) if rng.random() < 0.6 else rng.uniform(0.05, densest)
        values = "random" if self.kind == Kind.RANDOM else pick(rng, {"ends": 0.8, "near-ends": 0.2})
        noisy = impulses.strike(rng, clean, impulses.points, values, share, None)
        return finish(clean, noisy, [], aging.jpeg(rng, 48) if self.kind == Kind.SMEAR else None, self.kind)

    def hot(self, rng: Random, clean: Floats, share: float) -> Damaged:
        steps = [] if self.scale == 1 else [aging.resize(rng, self.scale)]
        if rng.random() < (0.2 if clean.shape[2] == 3 else 0.65):
            hit = rng.random(clean.shape if rng.random() < 0.5 else (*clean.shape[:2], 1)) < share
            if rng.random() < 0.3:
                hit |= np.roll(hit & (rng.random(hit.shape) < 0.3), 1, int(rng.integers(2)))
            heat = rng.uniform(rng.uniform(30, 90), 230, hit.shape)
            noisy = np.asarray(np.minimum(clean + hit * heat, 255), np.float32)
            return finish(clean, noisy, steps, aging.jpeg(rng, 70) if rng.random() < 0.15 else None, Kind.HOT)

        is_grey = clean.shape[2] == 1
        clean, noisy = camera.photograph(rng, np.repeat(clean, 3, 2) if is_grey else clean, share)
        if is_grey:
            clean, noisy = (clean @ LUMA)[..., None], (noisy @ LUMA)[..., None]
        steps += [aging.sharpen(rng)] if rng.random() < 0.45 else []
        return finish(clean, noisy, steps, aging.jpeg(rng, 75) if rng.random() < 0.6 else None, Kind.HOT)

    def _mixed(self, rng: Random, clean: Floats, sparsest: float) -> Damaged:
        steps = [] if self.scale == 1 else [aging.resize(rng, self.scale)]
        steps += [pick(rng, aging.STEPS)(rng) for _ in range(pick(rng, {0: 0.62, 1: 0.31, 2: 0.07}))]
        codings = {None: 0.76, aging.jpeg(rng, 15, 50): 0.09, aging.jpeg(rng, 50): 0.12, aging.webp(rng): 0.03}
        coding = pick(rng, codings)
        spread = impulses.unevenness(rng, (len(clean), len(clean[0]))) if rng.random() < 0.15 else None
        is_untouched = not steps and coding is None and spread is None

        shape, values = pick(rng, impulses.SHAPES), pick(rng, impulses.VALUES)
        layers = [(shape, values)]
        # Plain points that had no further life are another kind, unless a second layer joins them.
        if is_untouched and shape is impulses.points and values in ("ends", "near-ends", "random"):
            other = (impulses.points, "ends" if values == "random" else "random")
            layers = [(shape, values), other] if rng.random() < 0.4 else [(pick(rng, _LARGER_SHAPES), values)]
        elif rng.random() < 0.1:
            layers.append((pick(rng, impulses.SHAPES), pick(rng, impulses.VALUES)))

        noisy = clean
        share = log_uniform(rng, 0.015, 0.25) if rng.random() < 0.6 else log_uniform(rng, sparsest, 0.05)
        for shape, values in layers:
            gain = (1 if shape is impulses.points else 0.3) * (1 if spread is None else 2) * log_uniform(rng, 0.7, 1.4)
            noisy = impulses.strike(rng, noisy, shape, values, max(sparsest, share * gain), spread)
        return finish(clean, noisy, steps, coding, Kind.MIXED)


_LARGER_SHAPES = {shape: share for shape, share in impulses.SHAPES.items() if shape is not impulses.points}


def finish(clean: Floats, noisy: Floats, steps: list[aging.Step], coding: aging.Coding | None, kind: Kind) -> Damaged:
    for step in steps:
        clean, noisy = np.clip(step(clean), 0, 255), np.clip(step(noisy), 0, 255)
    original, struck = to_bytes(clean), to_bytes(noisy)
    if coding is None:
        return Damaged(original, struck, original, kind)
    coded, struck = coding(original), coding(struck)
    return Damaged(coded, struck, np.where(np.abs(coded.astype(np.int16) - struck) > 2, original, coded), kind)


def aged(rng: Random, picture: Bytes, is_photo: bool) -> Bytes:
    """A clean picture has the same life as a noisy one, so that its life is no evidence."""
    levels: Floats = picture.astype(np.float32)
    if is_photo and picture.shape[2] == 3 and min(picture.shape[:2]) > 8 and rng.random() < 0.2:
        levels = camera.photograph(rng, levels, 0)[0]
    elif is_photo and rng.random() < 0.1:
        deviation, shape = rng.uniform(10, 45), levels.shape if rng.random() < 0.5 else levels[..., :1].shape
        levels = levels + rng.normal(0, deviation, shape)
    steps = [aging.resize(rng, aging.draw_scale(rng))] if rng.random() < 0.15 and levels.size < 5e5 else []
    steps += [pick(rng, aging.STEPS)(rng)] if rng.random() < (0.4 if is_photo else 0.12) else []
    steps += [aging.sharpen(rng)] if is_photo and rng.random() < 0.2 else []
    for step in steps:
        levels = np.clip(step(levels.astype(np.float32)), 0, 255)
    return aging.jpeg(rng, 25)(to_bytes(levels)) if rng.random() < 0.25 else to_bytes(levels)
