"""Salt-and-pepper noise under JPEG compression. ImpulseDenoise.Core/Neural/SmearModel.cs mirrors `restore`."""

import cv2
import numpy as np
import torch
from torch import Tensor

from arrays import Bytes, Flags, Random, log_uniform
from damage.aging import compress
from dense import blind, filters
from learning.task import Batch, Forward, Task, tempered, to_tensor

DRIFT = 4 / 255


class JpegSmear(Task):
    validation_densities = (0.05, 0.2)

    def __init__(self, name: str, channels: int, muted_share: float = 0) -> None:
        """`muted_share` of the training patches get impulses that stop short of black and white."""
        self.name = name
        self.muted_share = muted_share
        self.channels = channels
        self.inputs = blind.FEATURES * channels + 1
        self.outputs = 2 * channels

    def damage(self, rng: Random, clean: Bytes, density: float | None) -> tuple[Bytes, Flags]:
        shape, salt, quality, shift = clean.shape, 0.5, 75, (0, 0)
        may_mute = density is None and self.muted_share > 0
        if density is None:
            density = log_uniform(rng, 0.004, 0.3) if rng.random() < 0.45 else rng.uniform(0.03, 0.42)
            shape = (*clean.shape[:2], 1) if rng.random() < 0.5 else shape
            salt = rng.choice([0, 1, rng.random()]) if rng.random() < 0.08 else salt
            quality = int(rng.integers(48, 98)) if rng.random() < 0.55 else quality
            shift = (int(rng.integers(8)), int(rng.integers(8))) if rng.random() < 0.1 else shift
        hit = np.broadcast_to(rng.random(shape) < density, clean.shape)
        values = 255 * (rng.random(shape) < salt)
        if may_mute and rng.random() < self.muted_share:
            deepest = int(rng.choice([127, rng.integers(10, 128)]))
            values = np.abs(values - rng.integers(rng.choice([0, 0, deepest // 2]), deepest + 1, shape))
        return compress(np.where(hit, values, clean).astype(np.uint8), quality, shift), hit

    def estimate(self, forward: Forward, batch: Batch) -> Tensor:
        median, features = blind.describe(batch.noisy)
        y, x, _, _ = np.indices((*self.split(median).shape[:3], 1), np.int16)
        # Ringing stops at the edges of JPEG's blocks, so the network is told which quarter of a block it is in.
        quarter = ((x & 4) / 4 + (y & 4) / 2 - 1.5).astype(np.float32)
        output = forward(to_tensor(*map(self.split, features), quarter))
        gate, correction = output[:, :self.channels], output[:, self.channels:]
        noisy = self.tensor(batch.noisy)
        return noisy + torch.sigmoid(2 * gate) * (self.tensor(median) - noisy) + 0.1 * correction

    def restore(self, forward: Forward, batch: Batch) -> Tensor:
        """The network drifts by a level or two, which would show on blank paper: there the median is kept."""
        estimate, median = self.estimate(forward, batch), filters.median(batch.noisy, 3)
        spread = cv2.morphologyEx(median, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8)).reshape(median.shape)
        blank = (self.tensor(spread) == 0) & ((estimate - self.tensor(median)).abs() < DRIFT)
        return torch.where(blank, self.tensor(median), estimate)

    def loss(self, forward: Forward, batch: Batch) -> Tensor:
        return tempered((self.estimate(forward, batch) - self.tensor(batch.clean)).square().mean((1, 2, 3)))
