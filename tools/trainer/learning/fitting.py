"""Runs one stage of the recipe for a repairing network."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from arrays import to_bytes
from dense import blind
from learning import export
from learning.learner import learn
from learning.narrowing import narrow
from learning.network import Network
from learning.task import Forward, Task
from pictures.pool import LUMA, Pictures


@dataclass(frozen=True)
class Stage:
    """It starts afresh, from an earlier stage's checkpoint, or from another model's weights, grafted on or narrowed."""

    name: str
    task: Task
    steps: int
    rate: float
    start_from: str | None = None
    graft_on: str | None = None
    narrowed_from: str | None = None


def load_network(task: Task, checkpoint: Path) -> Network:
    """A network for the task, with every layer of the checkpoint that fits it."""
    network = Network(task.inputs, task.outputs, task.widths)
    saved = torch.load(checkpoint)
    foreign = () if saved["task"] == task.name else ("head", "tail")
    network.load_state_dict({k: v for k, v in saved["network"].items() if not k.startswith(foreign)}, strict=False)
    return network


def _forward(network: Network, precision: torch.dtype) -> Forward:
    def forward(features: Tensor) -> Tensor:
        with torch.autocast("cpu", enabled=precision == torch.bfloat16):
            output: Tensor = network(features.to(precision))
        return output.float()
    return forward


def validate(task: Task, network: Network, pictures: Pictures) -> str:
    """Mean PSNR on each kind of held-out picture, at the task's densities."""
    rng = np.random.default_rng(0)
    report = []
    for kind, group in pictures.held_out.items():
        group = [p if task.channels == 3 else to_bytes(p @ LUMA)[..., None] for p in group]
        scores = []
        for density in task.validation_densities:
            batches = [task.batch(rng, [picture], density) for picture in group]
            with torch.no_grad():
                errors = [task.restore(network, b).clamp(0, 1) - task.tensor(b.clean) for b in batches]
            scores.append(np.mean([-10 * np.log10(float(e.square().mean()) + 1e-7) for e in errors]))
        report.append(f"{kind} " + "/".join(f"{score:.2f}" for score in scores))
    return "  ".join(report)


def fit(stage: Stage, pictures: Pictures, folder: Path, precision: torch.dtype) -> None:
    task = stage.task
    torch.manual_seed(0)
    if stage.start_from:
        network = load_network(task, folder / f"{stage.start_from}.pt")
    elif stage.narrowed_from:
        wide = export.read_weights(export.WEIGHTS / f"{stage.narrowed_from}.bin")
        network = narrow(wide, task.widths, lambda rng: task.loss(wide, task.lesson(rng, pictures)))
    else:
        network = Network(task.inputs, task.outputs, task.widths)
    if stage.graft_on:
        donor = export.read_weights(export.WEIGHTS / f"{stage.graft_on}.bin")
        network.graft(donor, blind.FEATURES * task.channels, 2 * task.channels)

    forward = _forward(network, precision)
    learn(network, lambda rng: task.loss(forward, task.lesson(rng, pictures)), stage.steps, stage.rate,
          folder / f"{stage.name}.pt", task.name, precision)
    print(f"{stage.name}: {validate(task, network, pictures)}", flush=True)
