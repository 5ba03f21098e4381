"""The optimiser and the checkpoints that every network is trained with."""

import pickle
import time
from pathlib import Path
from typing import Callable, TypeVar

import numpy as np
import torch
from torch import Tensor, nn

from arrays import Random
from learning.muon import Muon

WARM_UP = 100
CHECKPOINT_EVERY = 250

Saved = TypeVar("Saved")


def cached(path: Path, make: Callable[[], Saved]) -> Saved:
    if not path.exists():
        partial = path.with_suffix(".tmp")
        partial.write_bytes(pickle.dumps(make()))
        partial.replace(path)
    saved: Saved = pickle.loads(path.read_bytes())
    return saved


def learn(network: nn.Module, loss_of: Callable[[Random], Tensor], steps: int, rate: float, checkpoint: Path,
          label: str, precision: torch.dtype = torch.float32) -> None:
    """Trains to `steps`, from the checkpoint if there is one. A step's draws depend on its number and the file's name.

    Kernels are updated by Muon, and biases and the layer named `tail` by Adam.
    """
    named = dict(network.named_parameters())
    muon = Muon([named.pop(k) for k in list(named) if k.endswith("weight") and not k.startswith("tail")], precision)
    adam = torch.optim.Adam(named.values(), betas=(0.9, 0.99), foreach=True)  # type: ignore[call-arg]
    done = 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        done, muon.velocities = saved["step"], saved["muon"]
        network.load_state_dict(saved["network"])
        adam.load_state_dict(saved["adam"])

    losses = []
    for step in range(done + 1, steps + 1):
        network.zero_grad(set_to_none=True)
        loss = loss_of(np.random.default_rng([step, *checkpoint.stem.encode()]))
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.get_submodule("tail").parameters(), 5, error_if_nonfinite=True)
        current = rate * min(step / WARM_UP, 1 - step / (steps + 1))
        muon.step(current)
        adam.param_groups[0]["lr"] = current / 10
        adam.step()
        losses.append(loss.item())
        if step % CHECKPOINT_EVERY == 0 or step == steps:
            partial = checkpoint.with_suffix(".tmp")
            torch.save({"task": label, "step": step, "network": network.state_dict(),
                        "muon": muon.velocities, "adam": adam.state_dict()}, partial)
            partial.replace(checkpoint)
            print(f"{time.strftime('%X')} {checkpoint.stem} {step}/{steps} loss {np.mean(losses):.4f}", flush=True)
            losses.clear()
