"""Writes a network's weights for the module, and the fixture that holds the module's inference to ours.

A weights file is the layers in running order, little-endian. A layer is three int32 (outputs, size, inputs),
then for each output a float32 bias, a float32 scale, and int8 weights ordered by row, column and input.
Folding is merged into the layer after it, which becomes twice the size with a stride of two.

A fixture is three int32 (width, height, channels), then three interleaved pictures:
the noisy one and its hits as bytes, and the restored one as float32 in 0..1.
A classifier's fixture has one picture after the three numbers, and then the answers as float32.
"""

import struct
from pathlib import Path

import numpy as np
import torch
from torch import nn

from arrays import Bytes, Flags, Floats, to_bytes
from learning.network import Network, Widths
from learning.task import Task

ROOT = Path(__file__).resolve().parents[3]
WEIGHTS = ROOT / "ImpulseDenoise.Core/Auto/Weights"
FIXTURES = ROOT / "tests/ImpulseDenoise.Core.Tests/Auto/Fixtures"
FIXTURE_WIDTH = 52
FIXTURE_HEIGHT = 36


def write_weights(network: nn.Module, path: Path) -> None:
    """Also rounds the network's own weights, so that it then computes what the module will."""
    with path.open("wb") as file:
        for layer in network.modules():
            if not isinstance(layer, nn.Conv2d) or layer.bias is None:
                continue
            scales = layer.weight.data.abs().amax((1, 2, 3), keepdim=True) / 127
            steps = (layer.weight.data / scales).round()
            layer.weight.data.copy_(steps * scales)
            taps = steps.permute(0, 2, 3, 1)
            if isinstance(network, Network) and layer in (network.head, network.down):
                outputs, size = taps.shape[:2]
                taps = taps.reshape(outputs, size, size, 2, -1).transpose(2, 3).reshape(outputs, 2 * size, 2 * size, -1)
            file.write(struct.pack("<3i", taps.shape[0], taps.shape[1], taps.shape[3]))
            for bias, scale, kernel in zip(layer.bias.tolist(), scales.flatten().tolist(), taps):
                file.write(struct.pack("<2f", bias, scale) + kernel.numpy().astype(np.int8).tobytes())


def read_weights(path: Path) -> Network:
    """The network that `write_weights` wrote."""
    layers = []
    with path.open("rb") as file:
        while header := file.read(12):
            outputs, size, inputs = struct.unpack("<3i", header)
            record = np.dtype([("bias", "<f4"), ("scale", "<f4"), ("taps", "i1", (size, size, inputs))])
            layers.append(np.frombuffer(file.read(outputs * record.itemsize), record))
    head, down = (layer for layer in layers if layer["taps"].shape[1] % 2 == 0)
    network = Network(head["taps"].shape[3], len(layers[-1]) // 4, Widths(len(head), len(down)))
    for layer, saved in zip((m for m in network.modules() if isinstance(m, nn.Conv2d)), layers):
        taps = torch.from_numpy(saved["taps"] * saved["scale"][:, None, None, None])
        if layer in (network.head, network.down):
            outputs, size = len(taps), taps.shape[1] // 2
            taps = taps.reshape(outputs, size, 2, size, -1).transpose(2, 3).reshape(outputs, size, size, -1)
        layer.load_state_dict({"weight": taps.permute(0, 3, 1, 2), "bias": torch.from_numpy(saved["bias"].copy())})
    return network


def write_fixture(task: Task, network: Network, path: Path) -> None:
    y, x, channel = np.indices((FIXTURE_HEIGHT, FIXTURE_WIDTH, task.channels), np.float32)
    clean = to_bytes(90 + 45 * np.sin(x * (0.3 + x / 90) + y / 3 + channel / 2) + 80 * (x + 9 * channel > 2 * y))
    batch = task.batch(np.random.default_rng(0), [clean], 0.3)
    with torch.no_grad():
        restored = task.restore(network, batch).clamp(0, 1)[0].permute(1, 2, 0).numpy()
    write_repair(to_bytes(255 * batch.noisy), batch.hit > 0, restored, path)


def write_repair(noisy: Bytes, hit: Flags, restored: Floats, path: Path) -> None:
    height, width, channels = noisy.shape
    pictures = (noisy, to_bytes(255 * hit), restored.astype("<f4"))
    path.write_bytes(struct.pack("<3i", width, height, channels) + b"".join(picture.tobytes() for picture in pictures))


def write_answers(picture: Bytes, answers: Floats, path: Path) -> None:
    height, width, channels = picture.shape
    path.write_bytes(struct.pack("<3i", width, height, channels) + picture.tobytes() + answers.astype("<f4").tobytes())
