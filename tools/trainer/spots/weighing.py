"""Trains the networks that weigh spots. ImpulseDenoise.Core/Auto/Spots/SpotJudge.cs runs the same graph.

The first describes each peak. What all the peaks of a page are like is then added up, and from that the second
weighs and outlines each peak, and the third weighs the page.
"""

from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, dropout, linear, pad

from arrays import Flags, Floats, Random, log_uniform, to_bytes
from learning import export
from learning.learner import cached, learn
from pictures.sources import Loader
from spots import dark_frames, frames, lookalikes, peaks, sensor_frames
from spots.lessons import FEATURE_STEPS, Critic, Lesson, Maker, draw

OWN, TALLIES = 96, 48
CONTEXT = 2 * TALLIES + 16
OUTLINE = (2 * peaks.OUTLINE_REACH + 1) ** 2

PAGES_IN_PART, PARTS = 2000, 61
STEPS, RATE, PAGES_IN_BATCH = 18000, 0.004, 40
# A second stage adds the pages that are hardest to tell apart: for each sort, its maker, parts, and pages in a batch.
HARD_PAGES: dict[str, tuple[Maker, int, int]] = {
    "dark": (dark_frames.draw, 3, 6), "warm": (sensor_frames.deep, 4, 7), "probe": (sensor_frames.shallow, 4, 5),
    "lookalike": (lookalikes.draw, 6, 9)}
HARD_STEPS, HARD_RATE, USUAL_PAGES_IN_HARD_BATCH = 12000, 0.002, 32
DETAIL_COST = 5
CONTEXT_JITTER, OWN_DROPPED = 0.5, 0.15
ROWS_AT_ONCE = 64
# Large pages are slow to make, so small ones stand in for them, up to so many times their size.
MOST_ENLARGED = 100


class Perceptron(nn.ModuleList):
    def __init__(self, *widths: int) -> None:
        super().__init__(nn.Conv2d(inputs, outputs, 1) for inputs, outputs in zip(widths, widths[1:]))

    def forward(self, x: Tensor) -> Tensor:
        # PyTorch compiles a kernel for each number of rows that it meets, so few are let through.
        rows = len(x)
        x = pad(x, (0, 0, 0, -rows % ROWS_AT_ONCE))
        for index, layer in enumerate(self):
            x = linear(torch.relu(x) if index else x, layer.weight.flatten(1), layer.bias)
        return x[:rows]


class Judge(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.describer = Perceptron(peaks.FEATURES, 256, 160, OWN + TALLIES)
        self.weigher = Perceptron(OWN + CONTEXT, 160, 128, 1 + 2 * OUTLINE)
        self.tail = Perceptron(CONTEXT, 64, 1)

    def forward(self, features: Tensor, weights: Tensor, page_of: Tensor, pixels: Tensor) -> tuple[Tensor, Tensor]:
        """The answers for each peak, and the log-odds for each page."""
        own, tallies = self.describer(features).float().split([OWN, TALLIES], 1)
        tallies = torch.relu(tallies)
        nothing = torch.zeros(len(pixels), TALLIES)
        totals = nothing.index_add(0, page_of, tallies * weights[:, None])
        greatest = nothing.scatter_reduce(0, page_of[:, None].expand_as(tallies), tallies, "amax")
        count = torch.zeros(len(pixels)).index_add(0, page_of, weights)
        sizes = torch.stack([count.log() / 3 - 2, pixels.log() / 2 - 6], 1).repeat(1, 8)
        context = torch.cat([(totals.log1p() - count.log1p()[:, None] / 2) / 2, greatest.log1p(), sizes / 2], 1)
        if self.training:
            # Otherwise the sums name the page, and the answers for it are learnt by heart.
            context = context + CONTEXT_JITTER * torch.randn_like(context)
            own = dropout(own, OWN_DROPPED)
        return self.weigher(torch.cat([own, context[page_of]], 1)).float(), self.tail(context)[:, 0].float()


def _answers(judge: Judge, lessons: list[Lesson], weights: list[Floats], pixels: list[float],
             precision: torch.dtype) -> tuple[Tensor, Tensor]:
    features = torch.from_numpy(np.concatenate([lesson.features for lesson in lessons])).to(precision) / FEATURE_STEPS
    page_of = torch.from_numpy(np.repeat(np.arange(len(lessons)), [len(lesson.labels) for lesson in lessons]))
    with torch.autocast("cpu", enabled=precision == torch.bfloat16):
        answers: tuple[Tensor, Tensor] = judge(
            features, torch.from_numpy(np.concatenate(weights)), page_of, torch.tensor(pixels, dtype=torch.float32))
    return answers


def _loss(rng: Random, judge: Judge, lessons: list[Lesson], precision: torch.dtype) -> Tensor:
    # On a larger page the detail grows with the area, and the defects need not.
    zooms = [log_uniform(rng, 1, MOST_ENLARGED) if rng.random() < 0.6 else 1 for _ in lessons]
    weights = [np.asarray(lesson.weights * np.where(lesson.labels == 1, zoom ** rng.uniform(0.4, 1), zoom), np.float32)
               for lesson, zoom in zip(lessons, zooms)]
    pixels = [lesson.pixels * zoom for lesson, zoom in zip(lessons, zooms)]
    answers, pages = _answers(judge, lessons, weights, pixels, precision)

    labels = torch.from_numpy(np.concatenate([lesson.labels for lesson in lessons]))
    stakes = torch.from_numpy(np.concatenate([lesson.weights for lesson in lessons])).clamp(max=16).sqrt()
    stakes = stakes * ((labels == 1) + DETAIL_COST * (labels == 0))
    outlines = torch.from_numpy(np.concatenate([lesson.outlines for lesson in lessons]))[labels == 1].float()
    is_noisy = torch.tensor([float((lesson.labels == 1).any()) for lesson in lessons])
    return (binary_cross_entropy_with_logits(answers[:, 0], (labels == 1).float(), stakes)
            + 2 * binary_cross_entropy_with_logits(answers[labels == 1, 1:], outlines)
            + 0.15 * binary_cross_entropy_with_logits(pages, is_noisy))


def _report(judge: Judge, lessons: list[Lesson]) -> None:
    """On pages that it did not learn from."""
    for sort in dict.fromkeys(lesson.sort for lesson in lessons):
        group = [lesson for lesson in lessons if lesson.sort == sort]
        with torch.no_grad():
            answers, pages = _answers(judge, group, [lesson.weights for lesson in group],
                                      [lesson.pixels for lesson in group], torch.float32)
        labels = np.concatenate([lesson.labels for lesson in group])
        is_noisy = np.array([(lesson.labels == 1).any() for lesson in group])

        def passing(odds: Tensor, which: Flags) -> str:
            return "/".join(f"{(odds.numpy()[which] > bar).sum() / max(1, which.sum()):.2%}" for bar in (0, 2, 4))
        print(f"{sort}, over log-odds 0/2/4: defects {passing(answers[:, 0], labels == 1)}, "
              f"detail {passing(answers[:, 0], labels == 0)}, noisy pages {passing(pages, is_noisy)}, "
              f"clean pages {passing(pages, ~is_noisy)}", flush=True)


def _write_fixtures(judge: Judge) -> None:
    """A grey page, a colour page and a mosaic, and the log-odds of each page and of its strongest peak."""
    for planes in 1, 3, 4:
        y, x, plane = np.indices((70, 90, planes))
        spots = 90 * (np.sin(x * x * 0.37 + y * y * 0.11 + x * y + plane * (x % 2)) > 0.9999) * np.sin(x + y)
        stars = 140 * np.exp(-((x % 31 - 14.3) ** 2 + (y % 23 - 9.6) ** 2) / (1 + x / 40))
        picture = to_bytes(90 + 20 * np.sin(x * (0.05 + y / 900) + plane) + 2 * np.sin(x * y * 1.7) + spots + stars)
        page = peaks.Page(picture.astype(np.float32), False)
        found = page.peaks()
        with torch.no_grad():
            answers, verdict = judge(torch.from_numpy(page.describe(found)), torch.ones(len(found)),
                                     torch.zeros(len(found), dtype=torch.long), torch.tensor([70.0 * 90]))
        told = np.array([verdict[0], answers[int(found.strength.argmax()), 0], answers[:, 0].mean()], np.float32)
        export.write_answers(picture, told, export.FIXTURES / f"spots-{planes}.bin")


def _critic(judge: Judge) -> Critic:
    def odds(features: NDArray[np.int8], weights: Floats, pixels: int) -> Floats:
        with torch.no_grad():
            answers, _ = judge.eval()(torch.from_numpy(features) / FEATURE_STEPS, torch.from_numpy(weights),
                                      torch.zeros(len(weights), dtype=torch.long), torch.tensor([float(pixels)]))
        return np.asarray(answers[:, 0].numpy(), np.float32)
    return odds


def _lessons(name: str, parts: range, maker: Maker, sources: Loader, folder: Path,
             critic: Critic | None = None) -> list[Lesson]:
    def make(part: int) -> list[Lesson]:
        rng = np.random.default_rng([part, *name.encode()])
        return [draw(rng, sources(), maker, critic) for _ in range(PAGES_IN_PART)]
    return [lesson for part in parts for lesson in cached(folder / f"{name}-{part}.pickle", lambda: make(part))]


def train(training: Loader, unseen: Loader, folder: Path, precision: torch.dtype) -> None:
    def loss_of(rng: Random, groups: list[tuple[list[Lesson], int]]) -> Tensor:
        torch.manual_seed(int(rng.integers(1 << 31)))
        batch = [group[i] for group, count in groups for i in rng.integers(len(group), size=count)]
        return _loss(rng, judge.train(), batch, precision)

    usual = _lessons("spots", range(1, PARTS), frames.draw, training, folder)
    torch.manual_seed(0)
    judge = Judge()
    learn(judge, lambda rng: loss_of(rng, [(usual, PAGES_IN_BATCH)]), STEPS, RATE, folder / "spots.pt", "spots",
          precision)
    hard = [(_lessons(name, range(parts), maker, training, folder, _critic(judge)), count)
            for name, (maker, parts, count) in HARD_PAGES.items()]
    learn(judge, lambda rng: loss_of(rng, [(usual, USUAL_PAGES_IN_HARD_BATCH), *hard]), HARD_STEPS, HARD_RATE,
          folder / "spots-hard.pt", "spots", precision)
    judge.eval()
    export.write_weights(judge, export.WEIGHTS / "spots.bin")
    _write_fixtures(judge)
    _report(judge, _lessons("spots", range(1), frames.draw, unseen, folder))
