"""Trains the network that tells the specks of a scan from its points, signs, accents and halftone dots."""

import math
from pathlib import Path
from typing import Callable

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits

from arrays import Flags, Floats, Random
from learning import export
from learning.learner import cached, learn
from scans import marks
from scans.examples import SPECKS_FOR_ONE, Examples, gather

PARTS = 32
# The most marks that one page gives the glance, and the closer look.
MOST_GLANCED, MOST_PICTURED = 1500, 700
GLANCE_STEPS, GLANCE_BATCH, GLANCE_RATE = 15000, 1024, 0.012
LOOK_STEPS, LOOK_BATCH, LOOK_RATE = 12000, 256, 0.006
# Evidence is blurred by this much noise, so that no network knows a page by its exact counts.
BLUR = 0.04


def _loss(odds: Tensor, is_dirt: Flags) -> Tensor:
    """The shift makes up for the specks that were left out, so the network's own answers stay true odds."""
    return binary_cross_entropy_with_logits(odds - math.log(SPECKS_FOR_ONE), torch.from_numpy(is_dirt).float())


def _blurred(rng: Random, evidence: Tensor) -> Tensor:
    return evidence + BLUR * torch.from_numpy(rng.standard_normal(evidence.shape, np.float32))


def _examples(program: Path, folder: Path, name: str, most: int,
              glance: Callable[[Floats], Floats] | None = None) -> tuple[Examples, Examples]:
    """Those to learn from, and those of the first part, which is held out. The scans of a sheet share a part."""
    pages = sorted((folder / "pages").iterdir())
    shares = [[page for page in pages if int(page.stem.split("-")[0]) % PARTS == part] for part in range(PARTS)]
    held_out, *parts = [cached(folder / f"{name}-{part}.pickle", lambda: gather(program, share, most, glance))
                        for part, share in enumerate(shares)]
    return Examples.joined(parts), held_out


def _report(name: str, odds: Tensor, is_dirt: Flags) -> None:
    for bar in 1.5, 3.0, 4.5, 6.0, 7.5:
        found, lost = ((odds.numpy()[is_dirt == sort] > bar).mean() for sort in (True, False))
        print(f"{name} over {bar}: {found:.1%} of held-out specks, {1000 * lost:.2f} in 1,000 of print", flush=True)


def _train_glance(program: Path, folder: Path, precision: torch.dtype) -> marks.Perceptron:
    examples, held_out = _examples(program, folder, "glanced", MOST_GLANCED)
    glance = marks.new_glance()

    def loss_of(rng: Random) -> Tensor:
        chosen = rng.integers(len(examples.is_dirt), size=GLANCE_BATCH)
        evidence = _blurred(rng, torch.from_numpy(examples.evidence[chosen]).float())
        return _loss(glance(evidence), examples.is_dirt[chosen])
    learn(glance, loss_of, GLANCE_STEPS, GLANCE_RATE, folder / "glance.pt", "marks", precision)
    # The closer look corrects the glance as the module will compute it, with rounded weights.
    export.write_weights(glance.requires_grad_(False), folder / "glance.bin")
    _report("the glance", glance(torch.from_numpy(held_out.evidence).float()), held_out.is_dirt)
    return glance


def _write_fixture(glance: marks.Perceptron, look: marks.CloserLook) -> None:
    """A picture, and then a mark's evidence and company, the glance's answer and the closer look's."""
    rng = np.random.default_rng(0)
    shape = (1, marks.SIDE, marks.SIDE, marks.CHANNELS)
    picture = np.asarray(rng.integers(256, size=shape) * (rng.random(shape) < 0.1), np.uint8)
    evidence = torch.from_numpy(rng.random((1, marks.EVIDENCE + marks.COMPANY), np.float32))
    answers = torch.cat([evidence[0], glance(evidence[:, :marks.EVIDENCE]), look.correction(evidence, picture)])
    export.write_answers(picture.reshape(marks.SIDE, -1, 1), answers.numpy(), export.FIXTURES / "marks.bin")


def train(program: Path, folder: Path, precision: torch.dtype) -> None:
    """`program` is the built benchmark's assembly, and `folder` is the one that pages.py filled."""
    if not (folder / "pages").exists():
        raise SystemExit(f"There are no scans to learn from: first run `python3 -m scans.pages {folder}`.")
    torch.manual_seed(0)
    glance, look = _train_glance(program, folder, precision), marks.CloserLook()
    examples, held_out = _examples(program, folder, "pictured", MOST_PICTURED,
                                   lambda evidence: np.asarray(glance(torch.from_numpy(evidence)), np.float32))

    def loss_of(rng: Random) -> Tensor:
        chosen = rng.integers(len(examples.is_dirt), size=LOOK_BATCH)
        evidence = torch.from_numpy(examples.evidence[chosen]).float()
        pictures = examples.pictures[chosen]
        # Half are seen in a mirror. A pixel's four channels move as one number.
        pixels = pictures.view(np.uint32)[:LOOK_BATCH // 2]
        pixels[:] = pixels[:, :, ::-1]
        with torch.autocast("cpu", enabled=precision == torch.bfloat16):
            correction = look.correction(_blurred(rng, evidence), pictures)
        return _loss(glance(evidence[:, :marks.EVIDENCE]) + correction, examples.is_dirt[chosen])
    learn(look, loss_of, LOOK_STEPS, LOOK_RATE, folder / "closer-look.pt", "marks", precision)

    export.write_weights(nn.ModuleList([glance, look.requires_grad_(False)]), export.WEIGHTS / "marks.bin")
    _write_fixture(glance, look)
    evidence = torch.from_numpy(held_out.evidence).float()
    odds = glance(evidence[:, :marks.EVIDENCE])
    _report("unsettled, the glance", odds, held_out.is_dirt)
    odds += look.correction(evidence, held_out.pictures)
    _report("unsettled, the closer look", odds, held_out.is_dirt)
