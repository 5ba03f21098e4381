"""What the trainer needs to know about a model: its damage, its inputs and the meaning of its outputs."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Callable

import numpy as np
import torch
from torch import Tensor

from arrays import Bytes, Flags, Floats, Random
from learning.network import Widths
from pictures.pool import Pictures

PATCH = 56
BATCH = 10

Forward = Callable[[Tensor], Tensor]


@dataclass(frozen=True)
class Batch:
    """Pictures side by side, each array shaped (height, width, pictures * channels), levels in 0..1."""

    clean: Floats
    noisy: Floats
    hit: Floats


class Task(ABC):
    name: str
    channels: int = 1
    inputs: int
    outputs: int
    widths: Widths = Widths()
    validation_densities: tuple[float, ...]

    @abstractmethod
    def damage(self, rng: Random, clean: Bytes, density: float | None) -> tuple[Bytes, Flags]:
        """The noisy picture and the samples hit: the standard case at a density, or any training case for None."""

    @abstractmethod
    def restore(self, forward: Forward, batch: Batch) -> Tensor:
        """The repaired pictures, shaped (pictures, channels, height, width)."""

    @abstractmethod
    def loss(self, forward: Forward, batch: Batch) -> Tensor:
        """The number to minimise."""

    def batch(self, rng: Random, pictures: list[Bytes], density: float | None = None) -> Batch:
        noisy, hit = zip(*(self.damage(rng, picture, density) for picture in pictures))
        clean_levels, noisy_levels = (np.concatenate(p, 2).astype(np.float32) / 255 for p in (pictures, noisy))
        return Batch(clean_levels, noisy_levels, np.concatenate(hit, 2).astype(np.float32))

    def lesson(self, rng: Random, pictures: Pictures) -> Batch:
        """What one step of training sees."""
        return self.batch(rng, [pictures.patch(rng, PATCH, self.channels) for _ in range(BATCH)])

    def split(self, planes: Floats) -> Floats:
        """Reshape to (height, width, pictures, channels)."""
        return planes.reshape(*planes.shape[:2], -1, self.channels)

    def tensor(self, planes: Floats) -> Tensor:
        return to_tensor(self.split(planes))


def to_tensor(*groups: Floats) -> Tensor:
    """Join arrays shaped (height, width, pictures, channels) into one channels-last tensor."""
    return torch.from_numpy(np.concatenate([g.transpose(2, 0, 1, 3) for g in groups], 3)).permute(0, 3, 1, 2)


def tempered(mean_square_errors: Tensor) -> Tensor:
    """Between RMSE and PSNR, so that neither dense noise nor flat patches own the gradient."""
    return 10 * (mean_square_errors + 2e-5).pow(0.25).mean()
