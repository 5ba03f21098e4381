"""Trains the networks that weigh spots. ImpulseDenoise.Core/Auto/Spots/SpotJudge.cs runs the same graph.

The first describes each peak. What all the peaks of a page are like is then added up, and from that the second
weighs and outlines each peak, and the third weighs the page.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import cv2
import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, dropout, linear, pad

import export
from arrays import Flags, Floats, Random, log_uniform, to_bytes
from cases import Sources
from learner import cached, learn
from spots import frames, peaks

OWN, TALLIES = 96, 48
CONTEXT = 2 * TALLIES + 16
OUTLINE = (2 * peaks.OUTLINE_REACH + 1) ** 2

PAGES_IN_PART, PARTS = 2000, 17
DEFECTS_KEPT, DETAILS_KEPT = 20, 40
# Features are stored as bytes, in steps of one part in so many.
FEATURE_STEPS = 32
# A peak is a defect if that makes up this share of its height, and detail if it makes up less than the second.
DEFECT_SHARE, DETAIL_SHARE = 0.45, 0.2
# A developed site is told from light if its weakest channel has less than this share of its height.
WHITEST = 0.6
# It is also told if two of the samples beside it have less than this share.
SOFTEST = 0.1
SIDES = ((0, -1), (0, 1), (-1, 0), (1, 0))
STEPS, RATE, PAGES_IN_BATCH = 5000, 0.005, 40
DETAIL_COST = 5
CONTEXT_JITTER, OWN_DROPPED = 0.5, 0.15
ROWS_AT_ONCE = 64
# Large pages are slow to make, so small ones stand in for them, up to so many times their size.
MOST_ENLARGED = 100


@dataclass(frozen=True)
class Lesson:
    """Some peaks of one page. Each stands for `weights` peaks; `labels` are 1 for a defect, 0 for detail or else -1."""

    features: NDArray[np.int8]
    labels: NDArray[np.int8]
    outlines: Flags
    weights: Floats
    pixels: int
    sort: str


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


def _chosen(rng: Random, group: peaks.Whole, strength: Floats, most: int) -> tuple[peaks.Whole, Floats]:
    """The strongest, then some of the rest, the stronger the likelier, and how many each stands for."""
    ranked = group[np.argsort(-strength[group], kind="stable")]
    if len(ranked) <= most:
        return ranked, np.ones(len(ranked), np.float32)
    first = most // 4
    bounds = np.unique(np.concatenate([np.arange(first), np.geomspace(first, len(ranked), most - first + 1).round()]))
    bounds = bounds.astype(int)
    return ranked[rng.integers(bounds[:-1], bounds[1:])], np.diff(bounds).astype(np.float32)


def _outlines(frame: frames.Frame, page: peaks.Page, found: peaks.Peaks) -> Flags:
    """The samples of each peak's defect, in its own plane and in the others."""
    moved = np.abs(frame.noisy - frame.clean)
    down, across = page.steps(found, peaks.OUTLINE_REACH)
    y = (found.y[:, None, None] + down).clip(0, moved.shape[0] - 1)
    x = (found.x[:, None, None] + across).clip(0, moved.shape[1] - 1)
    least = np.minimum(np.maximum(1.5 * found.grain, 0 if frame.is_deep else 4), 0.3 * found.height)
    least = least if frame.is_deep else np.maximum(least, 0.06 * found.height)
    is_moved = moved[y, x] > least[:, None, None, None]
    is_own = (np.arange(moved.shape[2]) == found.plane[:, None])[:, None, None]
    own, others = (is_moved & is_own).any(3), (is_moved & ~is_own).any(3) & (moved.shape[2] == 3)
    for outline in zip(own, others):
        labels = cv2.connectedComponents(np.asarray(outline[0] | outline[1], np.uint8))[1]
        for part in outline:
            part &= labels == labels[peaks.OUTLINE_REACH, peaks.OUTLINE_REACH]
    return np.concatenate([own.reshape(len(found), -1), others.reshape(len(found), -1)], 1)


def _is_unlike_light(frame: frames.Frame, found: peaks.Peaks) -> Flags:
    """Developing can leave a bad site as soft and as white as a glint. No one could tell the two apart, so it stays."""
    if frame.sort in ("deep", "mosaic") or frame.noisy.shape[2] == 1:
        return np.ones(len(found), bool)
    moved = np.pad(frame.noisy - frame.clean, ((1, 1), (1, 1), (0, 0)))
    y, x, plane = found.y + 1, found.x + 1, found.plane
    own = found.sign * moved[y, x, plane]
    is_coloured = (found.sign[:, None] * moved[y, x]).min(1) < WHITEST * own
    beside = np.sort([found.sign * moved[y + down, x + across, plane] for down, across in SIDES], 0)
    return np.asarray(is_coloured | (beside[1] < SOFTEST * own))


def _lesson(rng: Random, sources: Sources) -> Lesson:
    while True:
        frame = frames.draw(rng, sources)
        page = peaks.Page(frame.noisy, frame.is_deep)
        if len(found := page.peaks()):
            break
    share = found.sign * (frame.noisy - frame.clean)[found.y, found.x, found.plane] / found.height
    labels = np.select([share > DEFECT_SHARE, share < DETAIL_SHARE], [1, 0], -1).astype(np.int8)
    labels[(labels == 1) & ~_is_unlike_light(frame, found)] = 0
    defects, defect_weights = _chosen(rng, np.flatnonzero(labels == 1), found.strength, DEFECTS_KEPT)
    details, detail_weights = _chosen(rng, np.flatnonzero(labels != 1), found.strength, DETAILS_KEPT)
    chosen, weights = np.concatenate([defects, details]), np.concatenate([defect_weights, detail_weights])
    features = np.rint(page.describe(found[chosen]) * FEATURE_STEPS).clip(-127, 127).astype(np.int8)
    outlines = _outlines(frame, page, found[chosen])
    return Lesson(features, labels[chosen], outlines, weights, frame.noisy[..., 0].size, frame.sort)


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
    for sort in frames.SORTS:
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


def train(sources: Callable[[], Sources], folder: Path, precision: torch.dtype) -> None:
    def part(number: int) -> list[Lesson]:
        rng = np.random.default_rng([number, *b"spots"])
        return cached(folder / f"spots-{number}.pickle",
                      lambda: [_lesson(rng, sources()) for _ in range(PAGES_IN_PART)])
    held_out, lessons = part(0), [lesson for number in range(1, PARTS) for lesson in part(number)]

    def loss_of(rng: Random) -> Tensor:
        torch.manual_seed(int(rng.integers(1 << 31)))
        return _loss(rng, judge, [lessons[i] for i in rng.integers(len(lessons), size=PAGES_IN_BATCH)], precision)
    torch.manual_seed(0)
    judge = Judge()
    learn(judge, loss_of, STEPS, RATE, folder / "spots.pt", "spots", precision)
    judge.eval()
    export.write_weights(judge, export.WEIGHTS / "spots.bin")
    _write_fixtures(judge)
    _report(judge, held_out)
