"""Finding and repairing impulses of any value. ImpulseDenoise.Core/Neural/RandomValuedModel.cs mirrors `estimate`."""

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits

from arrays import Bytes, Flags, Random, log_uniform
from dense import blind
from learning.task import Batch, Forward, Task, tempered, to_tensor

FLAG_PROBABILITY = 0.35


class RandomValued(Task):
    name = "random-valued"
    inputs = blind.FEATURES
    outputs = 2
    validation_densities = (0.1, 0.4, 0.6)

    def damage(self, rng: Random, clean: Bytes, density: float | None) -> tuple[Bytes, Flags]:
        values = rng.integers(0, 256, clean.shape)
        if density is None:
            density = rng.uniform(0.03, 0.65) if rng.random() < 0.8 else log_uniform(rng, 0.002, 0.2)
            if rng.random() < 0.18:
                inset = rng.integers(0, int(log_uniform(rng, 1, 48)), clean.shape)
                bright = rng.random(clean.shape) < rng.choice([0.5, 0.5, 0.5, 0, 1])
                extreme = rng.random(clean.shape) < rng.choice([1, 0.5, rng.random()])
                values = np.where(extreme, np.where(bright, 255 - inset, inset), values)
        hit = (rng.random(clean.shape) < density) & (values != clean)
        return np.where(hit, values, clean).astype(np.uint8), hit

    def estimate(self, forward: Forward, batch: Batch) -> tuple[Tensor, Tensor]:
        """The log-odds that each sample was hit, and its expected clean value."""
        median, features = blind.describe(batch.noisy)
        output = forward(to_tensor(*map(self.split, features)))
        odds, noisy = 4 * output[:, :1], self.tensor(batch.noisy)
        return odds, noisy + torch.sigmoid(odds) * (self.tensor(median) + 0.1 * output[:, 1:] - noisy)

    def restore(self, forward: Forward, batch: Batch) -> Tensor:
        odds, expected = self.estimate(forward, batch)
        return torch.where(torch.sigmoid(odds) > FLAG_PROBABILITY, expected, self.tensor(batch.noisy))

    def loss(self, forward: Forward, batch: Batch) -> Tensor:
        odds, expected = self.estimate(forward, batch)
        error = (expected - self.tensor(batch.clean)).square().mean((1, 2, 3))
        return tempered(error) + 1.5 * binary_cross_entropy_with_logits(odds, self.tensor(batch.hit))
