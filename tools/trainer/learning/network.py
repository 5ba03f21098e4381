"""The one network shape that every model uses. ImpulseDenoise.Core/Neural/Network.cs runs the same graph."""

from typing import NamedTuple

import torch
from torch import Tensor, nn

BLOCKS = 2


class Widths(NamedTuple):
    """The channels at each size. Both are multiples of 16, the widest vector."""

    half: int = 48
    quarter: int = 64


def _fold(x: Tensor) -> Tensor:
    """Each 2x2 cell becomes one pixel. Far quicker than pixel_unshuffle on channels-last tensors."""
    n, c, h, w = x.shape
    cells = x.permute(0, 2, 3, 1).reshape(n, h // 2, 2, w // 2, 2 * c).transpose(2, 3)
    return cells.reshape(n, h // 2, w // 2, 4 * c).permute(0, 3, 1, 2)


def _unfold(x: Tensor) -> Tensor:
    n, c, h, w = x.shape
    cells = x.permute(0, 2, 3, 1).reshape(n, h, w, 2, c // 2).transpose(2, 3)
    return cells.reshape(n, 2 * h, 2 * w, c // 4).permute(0, 3, 1, 2)


class Residual(nn.Module):
    def __init__(self, channels: int) -> None:
        super().__init__()
        self.first = nn.Conv2d(channels, channels, 3, padding=1)
        self.second = nn.Conv2d(channels, channels, 3, padding=1)
        self.second.weight.data *= 0.3

    def forward(self, x: Tensor) -> Tensor:
        change: Tensor = self.second(torch.relu_(self.first(x)))
        return x + change


def _blocks(channels: int) -> nn.Sequential:
    return nn.Sequential(*(Residual(channels) for _ in range(BLOCKS)))


class Network(nn.Module):
    """A small U-net that works at half and quarter size. Layers are declared in running order."""

    def __init__(self, inputs: int, outputs: int, widths: Widths) -> None:
        super().__init__()
        self.widths = half, quarter = widths
        self.head = nn.Conv2d(4 * inputs, half, 3, padding=1)
        self.encoder = _blocks(half)
        self.down = nn.Conv2d(4 * half, quarter, 1)
        self.middle = _blocks(quarter)
        self.up = nn.Conv2d(quarter, 4 * half, 1)
        self.decoder = _blocks(half)
        self.tail = nn.Conv2d(half, 4 * outputs, 3, padding=1)
        self.tail.weight.data *= 0.1
        for parameter in self.parameters():
            if parameter.dim() == 4:
                parameter.data = parameter.data.contiguous(memory_format=torch.channels_last)

    def graft(self, donor: "Network", inputs: int, outputs: int) -> None:
        """Takes over the donor's layers. The two share their first inputs and outputs; our others start at zero."""
        state = donor.state_dict()
        for name, axis, shared in ("head.weight", 1, inputs), ("tail.weight", 0, outputs), ("tail.bias", 0, outputs):
            ours = torch.zeros(self.state_dict()[name].shape)
            # Folding puts the four pixels of a cell before the channels.
            theirs = state[name].unflatten(axis, (4, -1)).narrow(axis + 1, 0, shared)
            ours.unflatten(axis, (4, -1)).narrow(axis + 1, 0, shared).copy_(theirs)
            state[name] = ours
        self.load_state_dict(state)

    def forward(self, x: Tensor) -> Tensor:
        half = self.encoder(self.head(_fold(x)))
        half = half + _unfold(self.up(self.middle(self.down(_fold(half)))))
        return _unfold(self.tail(self.decoder(half)))
