"""The network that tells specks from print. ImpulseDenoise.Core/Auto/Scans/MarkJudge.cs runs the same graph."""

import torch
from torch import Tensor, nn
from torch.nn.functional import linear

from arrays import Bytes
from learning.classifier import Classifier

# The sizes of Evidence.cs, Company.cs and Surroundings.cs.
EVIDENCE = 96
COMPANY = 16
SIDE = 32
CHANNELS = 4
# How many numbers the eye sums a picture up in.
SUMMARY = 32


class Perceptron(nn.Module):
    """Its layers are kept as convolutions of size 1, which the optimiser and the weights file know."""

    def __init__(self, widths: list[int]) -> None:
        super().__init__()
        self.body = nn.ModuleList(nn.Conv2d(inputs, outputs, 1) for inputs, outputs in zip(widths, widths[1:]))
        self.tail = nn.Conv2d(widths[-1], 1, 1)

    def forward(self, x: Tensor) -> Tensor:
        for layer in self.body:
            x = torch.relu_(linear(x, layer.weight.flatten(1), layer.bias))
        with torch.autocast("cpu", enabled=False):
            return linear(x.float(), self.tail.weight.flatten(1), self.tail.bias)[:, 0]


def new_glance() -> Perceptron:
    """Gives the log-odds that a mark is dirt, from its evidence alone."""
    return Perceptron([EVIDENCE, 144, 96, 48])


class CloserLook(Perceptron):
    """Gives what to add to the glance's log-odds, from the evidence, the company and the surroundings."""

    def __init__(self) -> None:
        super().__init__([EVIDENCE + COMPANY + SUMMARY, 96, 48])
        self.eye = Classifier(CHANNELS, [(4, 16), (4, 32), (4, 32), (4, 48), (2, 48)], SUMMARY)

    def correction(self, numbers: Tensor, pictures: Bytes) -> Tensor:
        # The root keeps a lone pixel in view in a large cell.
        seen = (torch.from_numpy(pictures).float() * (4 / 255)).sqrt_().permute(0, 3, 1, 2)
        return self.forward(torch.cat([numbers, self.eye(seen).float()], 1))
