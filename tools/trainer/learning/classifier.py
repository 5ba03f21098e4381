"""The networks that answer for a whole patch. ImpulseDenoise.Core/Neural/Classifier.cs runs the same graph."""

import torch
from torch import Tensor, nn


class Classifier(nn.Module):
    """Rectified convolutions, each given as (size, channels); an even size halves the patch.

    The mean and the maximum of each last channel then make the answers.
    """

    def __init__(self, inputs: int, layers: list[tuple[int, int]], outputs: int) -> None:
        super().__init__()
        self.body = nn.ModuleList()
        for size, channels in layers:
            layer = nn.Conv2d(inputs, channels, size, 2 - size % 2, (size - 1) // 2)
            nn.init.kaiming_normal_(layer.weight)
            layer.weight.data = layer.weight.data.contiguous(memory_format=torch.channels_last)
            self.body.append(layer)
            inputs = channels
        self.tail = nn.Conv2d(2 * inputs, outputs, 1)

    def forward(self, x: Tensor) -> Tensor:
        for layer in self.body:
            x = torch.relu_(layer(x))
        answers: Tensor = self.tail(torch.cat([x.mean((2, 3), keepdim=True), x.amax((2, 3), keepdim=True)], 1))
        return answers.flatten(1)
