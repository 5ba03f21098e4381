"""Muon (Jordan et al., 2024): momentum whose update is made nearly orthogonal."""

from collections import defaultdict

import torch
from torch import Tensor

MOMENTUM = 0.93
DECAY = 0.02
NEWTON_SCHULZ = (3.4445, -4.7750, 2.0315)


def _orthogonalise(matrices: Tensor, precision: torch.dtype) -> Tensor:
    tall = matrices.shape[1] > matrices.shape[2]
    x = matrices.transpose(1, 2) if tall else matrices
    x = (x / (x.square().sum((1, 2), keepdim=True).sqrt() + 1e-12)).to(precision).contiguous()
    a, b, c = NEWTON_SCHULZ
    identity = a * torch.eye(x.shape[1]).to(precision)
    for _ in range(5):
        gram = x @ x.transpose(1, 2)
        x = (identity + b * gram + c * (gram @ gram)) @ x
    return (x.transpose(1, 2) if tall else x).float()


class Muon:
    """Updates convolution kernels; those of one shape are handled as one batch."""

    def __init__(self, kernels: list[Tensor], precision: torch.dtype) -> None:
        self.precision = precision
        by_shape: dict[torch.Size, list[Tensor]] = defaultdict(list)
        for kernel in kernels:
            by_shape[kernel.shape].append(kernel)
        self.groups = list(by_shape.values())
        self.velocities = [torch.zeros(len(g), g[0].shape[0], g[0][0].numel()) for g in self.groups]

    def step(self, rate: float) -> None:
        for group, velocity in zip(self.groups, self.velocities):
            # Channels last is how the kernels lie in memory, so these are views.
            gradient = torch.stack([k.grad.permute(0, 2, 3, 1).flatten(1) for k in group if k.grad is not None])
            velocity.mul_(MOMENTUM).add_(gradient)
            updates = _orthogonalise(gradient.add_(velocity, alpha=MOMENTUM), self.precision)
            for kernel, update in zip(group, updates):
                values = kernel.data.permute(0, 2, 3, 1)
                values.mul_(1 - rate * DECAY).sub_(update.reshape(values.shape), alpha=rate)
