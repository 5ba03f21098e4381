"""Finding and repairing any damage. ImpulseDenoise.Core/Auto/Dense/Finding/GeneralModel.cs mirrors `restore`."""

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits

from arrays import Bytes, Flags, Random
from damage.impulses import blocks, strike
from damage.plans import Kind, Plan
from dense import blind, filters
from learning.task import BATCH, PATCH, Batch, Forward, Task, tempered, to_tensor
from pictures import skies
from pictures.pool import Pictures, crop_of

MARK_PROBABILITY = 0.2
VISIBLE_LEVELS = 3
SPARSEST = 8e-4
SKY_SHARE = 0.14
GLINT_SHARE = 0.06
MARGIN = 6
SHARES = {Kind.ENDS: 0.03, Kind.RANDOM: 0.04, Kind.SMEAR: 0.04, Kind.HOT: 0.12, Kind.MIXED: 0.77}


class General(Task):
    name = "general-grey"
    inputs = blind.FEATURES + 1
    outputs = 3
    validation_densities = (0.01, 0.05)

    def damage(self, rng: Random, clean: Bytes, density: float | None) -> tuple[Bytes, Flags]:
        """Blocks, for validation and the fixture. Training draws from the whole family, in `lesson`."""
        noisy = strike(rng, clean.astype(np.float32), blocks, "ends", (density or 0) / 4, None).astype(np.uint8)
        return noisy, noisy != clean

    def lesson(self, rng: Random, pictures: Pictures) -> Batch:
        pairs = np.concatenate([self._pair(rng, pictures) for _ in range(BATCH)], 3).astype(np.float32) / 255
        ideal, noisy = pairs
        return Batch(ideal, noisy, np.asarray(np.abs(ideal - noisy) > VISIBLE_LEVELS / 255, np.float32))

    def _pair(self, rng: Random, pictures: Pictures) -> Bytes:
        plan = Plan.draw(rng, SHARES)
        side = int(PATCH / plan.scale) + MARGIN
        is_sky = rng.random() < SKY_SHARE
        clean = skies.sky(rng, side, self.channels) if is_sky else pictures.patch(rng, side, self.channels)
        if not is_sky and rng.random() < GLINT_SHARE:
            clean = skies.with_glints(rng, clean)
        damaged = plan.apply(rng, clean, SPARSEST)
        both = crop_of(rng, np.concatenate([damaged.ideal, damaged.noisy], 2), PATCH)
        return np.stack(np.split(both, 2, 2))

    def estimate(self, forward: Forward, batch: Batch) -> tuple[Tensor, Tensor]:
        """The log-odds that each sample is damaged, and its expected clean value."""
        median, features = blind.describe(batch.noisy)
        wide = filters.wide_median(median)
        output = forward(to_tensor(*map(self.split, [*features, 5 * (median - wide)])))
        gate, correction, retreat = output.split(self.channels, 1)
        odds, noisy = 4 * gate, self.tensor(batch.noisy)
        value = self.tensor(median) + 0.1 * correction + retreat * self.tensor(wide - median)
        return odds, noisy + torch.sigmoid(odds) * (value - noisy)

    def restore(self, forward: Forward, batch: Batch) -> Tensor:
        odds, expected = self.estimate(forward, batch)
        return torch.where(torch.sigmoid(odds) > MARK_PROBABILITY, expected, self.tensor(batch.noisy))

    def loss(self, forward: Forward, batch: Batch) -> Tensor:
        odds, expected = self.estimate(forward, batch)
        error = (expected - self.tensor(batch.clean)).square().mean((1, 2, 3))
        return tempered(error) + 0.7 * binary_cross_entropy_with_logits(odds, self.tensor(batch.hit))
