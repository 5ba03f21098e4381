"""Restoring a few scattered samples, each from its own window. Auto/Models/SparseModel.cs mirrors `restore`."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from arrays import Bytes, Flags, Floats, Random, to_bytes
from dense import filters
from learning import export
from learning.learner import learn
from pictures.pool import LUMA, Pictures

RADIUS, NEAR_RADIUS = 4, 2
HIDDEN = (288, 192, 192)
CONTRAST_FLOOR = 0.005
PATCH, PATCHES = 40, 36
SPARSEST, DENSEST = 0.008, 0.05
RIM_SHARE = 0.1
INSIDE = np.pad(np.ones((PATCH - 2 * RADIUS,) * 2, bool), RADIUS)[..., None]
STEPS, RATE = 16000, 0.006


def _offsets(radius: int) -> list[tuple[int, int]]:
    steps = range(-radius, radius + 1)
    return [(y, x) for y in steps for x in steps if y or x]


WINDOW = _offsets(RADIUS)
NEAR = [WINDOW.index(offset) for offset in _offsets(NEAR_RADIUS)]
SIDES = [WINDOW.index(offset) for offset in ((-1, 0), (0, -1), (0, 1), (1, 0))]


class Perceptron(nn.Module):
    """Its layers are kept as 1x1 convolutions, which is what the optimiser and the export know."""

    def __init__(self) -> None:
        super().__init__()
        widths = (len(WINDOW) + len(NEAR) + 1, *HIDDEN)
        self.body = nn.ModuleList(nn.Conv2d(inputs, outputs, 1) for inputs, outputs in zip(widths, widths[1:]))
        self.tail = nn.Conv2d(widths[-1], len(NEAR), 1)
        self.tail.weight.data *= 0.1

    def forward(self, x: Tensor) -> Tensor:
        for layer in self.body:
            x = torch.relu_(nn.functional.linear(x, layer.weight.flatten(1), layer.bias))
        return nn.functional.linear(x, self.tail.weight.flatten(1), self.tail.bias)


def restore(network: Perceptron, clean: Floats, hit: Flags) -> Tensor:
    """The value of each sample that was hit: the mean of its sides, and a learnt weighting of its near neighbours."""
    missing = hit.astype(np.float32)
    rows, columns, planes = (places[:, None] for places in np.nonzero(hit))
    down, across = np.array(WINDOW).T
    at = np.clip(rows + down, 0, hit.shape[0] - 1), np.clip(columns + across, 0, hit.shape[1] - 1), planes
    window, flags = torch.from_numpy(filters.smooth_fill(clean, missing)[at]), torch.from_numpy(missing[at])
    base = window[:, SIDES].mean(1, keepdim=True)
    detail = window - base
    contrast = detail[:, NEAR].abs().mean(1, keepdim=True) + CONTRAST_FLOOR
    # The root keeps a strong edge at the rim from drowning faint detail in the middle.
    scaled = detail / contrast
    features = torch.cat([scaled / (1 + scaled.abs() / 4).sqrt(), 2 * flags[:, NEAR], 0.7 * (25 * contrast).log()], 1)
    values: Tensor = base[:, 0] + 0.25 * (network(features) * detail[:, NEAR]).sum(1)
    return values


def _errors(network: Perceptron, pictures: Bytes, hit: Flags) -> Tensor:
    clean = pictures.astype(np.float32) / 255
    return (restore(network, clean, hit) - torch.from_numpy(clean[hit])).square()


def _loss(network: Perceptron, rng: Random, pool: Pictures) -> Tensor:
    pictures = np.concatenate([pool.patch(rng, PATCH, 1) for _ in range(PATCHES)], 2)
    hit = rng.random(pictures.shape) < rng.uniform(SPARSEST, DENSEST, PATCHES)
    # Few samples of a page lie at its edge, and many of a patch.
    hit &= INSIDE | (rng.random(hit.shape) < RIM_SHARE)
    patch = torch.from_numpy(np.nonzero(hit)[2])
    sums = torch.zeros(PATCHES).index_add(0, patch, _errors(network, pictures, hit))
    return 10 * (sums / (torch.bincount(patch, minlength=PATCHES) + 1) + 1e-4).pow(0.35).mean()


def _write_fixture(network: Perceptron) -> None:
    """The hits are too far apart to see each other, so the first fill plays no part."""
    y, x, _ = np.indices((export.FIXTURE_HEIGHT, export.FIXTURE_WIDTH, 1))
    picture = to_bytes(90 + 45 * np.sin(x * (0.3 + x / 90) + y / 3) + 80 * (x > 2 * y))
    hit, restored = (x % 7 == 4) & (y % 6 == 5) & (y < 30), picture.astype(np.float32) / 255
    with torch.no_grad():
        restored[hit] = restore(network, restored, hit).numpy()
    export.write_repair(picture * ~hit, hit, restored, export.FIXTURES / "sparse.bin")


def train(pool: Pictures, folder: Path) -> None:
    torch.manual_seed(0)
    network = Perceptron()
    learn(network, lambda rng: _loss(network, rng, pool), STEPS, RATE, folder / "sparse.pt", "sparse")
    export.write_weights(network, export.WEIGHTS / "sparse.bin")
    _write_fixture(network)
    rng = np.random.default_rng(0)
    for kind, group in pool.held_out.items():
        greys = [to_bytes(picture @ LUMA)[..., None] for picture in group]
        with torch.no_grad():
            errors = [float(_errors(network, grey, rng.random(grey.shape) < 0.02).sum()) / grey.size for grey in greys]
        print(f"sparse at 2%: {kind} {-10 * np.log10(errors).mean():.2f}", flush=True)
