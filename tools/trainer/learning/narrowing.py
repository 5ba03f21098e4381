"""Makes a narrower network from a trained one, by keeping the channels that its loss depends on most."""

from typing import Callable

import numpy as np
import torch
from torch import Tensor, nn

from arrays import Random
from learning.network import Network, Widths

TRIALS = 60
FOLDED = 4


def _effect(layer: nn.Conv2d, channels: int) -> Tensor:
    """To first order, how the loss would move if the layer stopped writing each channel."""
    assert layer.bias is not None and layer.bias.grad is not None and layer.weight.grad is not None
    by_output = (layer.weight.data * layer.weight.grad).sum((1, 2, 3)) + layer.bias.data * layer.bias.grad
    return by_output.reshape(-1, channels).sum(0)


def _wiring(network: Network) -> dict[str, tuple[str, str]]:
    """For each layer, the set of channels that it reads and the set that it writes."""
    wiring = {"head": ("inputs", "half"), "down": ("half", "quarter"), "up": ("quarter", "half"),
              "tail": ("half", "outputs")}
    for level, stream in ("encoder", "half"), ("middle", "quarter"), ("decoder", "half"):
        for index, _ in network.get_submodule(level).named_children():
            block = f"{level}.{index}"
            wiring |= {f"{block}.first": (stream, block), f"{block}.second": (block, stream)}
    return wiring


def narrow(donor: Network, widths: Widths, loss_of: Callable[[Random], Tensor]) -> Network:
    """`loss_of` runs the donor."""
    layers = {name: layer for name, layer in donor.named_modules() if isinstance(layer, nn.Conv2d)}
    wiring = _wiring(donor)
    hidden = [writes for _, writes in wiring.values() if writes != "outputs"]
    levels = {group: int(group.startswith(("quarter", "middle"))) for group in hidden}
    worth = {group: torch.zeros(donor.widths[level]) for group, level in levels.items()}
    for trial in range(TRIALS):
        donor.zero_grad()
        loss_of(np.random.default_rng(trial)).backward()
        for group, total in worth.items():
            effects = [_effect(layers[name], len(total)) for name, (_, writes) in wiring.items() if writes == group]
            total += torch.stack(effects).sum(0).square()

    def kept(values: Tensor, axis: int, group: str) -> Tensor:
        if group not in worth:
            return values
        best = worth[group].topk(widths[levels[group]]).indices.sort().values
        by_cell: Tensor = values.unflatten(axis, (-1, len(worth[group])))
        return by_cell.index_select(axis + 1, best).flatten(axis, axis + 1)

    network = Network(donor.head.in_channels // FOLDED, donor.tail.out_channels // FOLDED, widths)
    state, narrowed = donor.state_dict(), {}
    for name, (reads, writes) in wiring.items():
        narrowed[f"{name}.weight"] = kept(kept(state[f"{name}.weight"], 0, writes), 1, reads)
        narrowed[f"{name}.bias"] = kept(state[f"{name}.bias"], 0, writes)
    network.load_state_dict(narrowed)
    return network
