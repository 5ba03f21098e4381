"""Turns a page into what the spot networks learn from: some of its peaks, described and labelled."""

from dataclasses import dataclass
from typing import Callable

import cv2
import numpy as np
from numpy.typing import NDArray

from arrays import Flags, Floats, Random
from pictures.sources import Sources
from spots import frames, peaks

DEFECTS_KEPT, DETAILS_KEPT = 20, 44
# Features are stored as bytes, in steps of one part in so many.
FEATURE_STEPS = 32
# A peak is a defect if that makes up this share of its height.
DEFECT_SHARE = 0.45
# It is detail if a defect makes up less than this.
DETAIL_SHARE = 0.2
# So many peaks of a page are shown to a critic, at most.
CRITICISED = 400

Maker = Callable[[Random, Sources], frames.Frame]
# From the features of a page's peaks, how many each stands for and the page's size, the log-odds of each.
Critic = Callable[[NDArray[np.int8], Floats, int], Floats]


@dataclass(frozen=True)
class Lesson:
    """Some peaks of one page. Each stands for `weights` peaks; `labels` are 1 for a defect, 0 for detail or else -1."""

    features: NDArray[np.int8]
    labels: NDArray[np.int8]
    outlines: Flags
    weights: Floats
    pixels: int
    sort: str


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


def _features(page: peaks.Page, found: peaks.Peaks) -> NDArray[np.int8]:
    return np.asarray(np.rint(page.describe(found) * FEATURE_STEPS).clip(-127, 127), np.int8)


def _mistaken(rng: Random, page: peaks.Page, found: peaks.Peaks, details: peaks.Whole,
              critic: Critic) -> tuple[peaks.Whole, Floats]:
    """The details that the critic likes best as defects, then some of the rest, and how many each stands for."""
    shown, weights = _chosen(rng, details, found.strength, CRITICISED)
    ranked = np.argsort(-critic(_features(page, found[shown]), weights, page.samples[..., 0].size), kind="stable")
    kept, counts = _chosen(rng, np.arange(len(shown)), -np.arange(len(shown), dtype=np.float32), DETAILS_KEPT)
    starts = (np.cumsum(counts) - counts).astype(int)
    return shown[ranked[kept]], np.add.reduceat(weights[ranked], starts)


def draw(rng: Random, sources: Sources, maker: Maker, critic: Critic | None = None) -> Lesson:
    while True:
        frame = maker(rng, sources)
        page = peaks.Page(frame.noisy, frame.is_deep)
        if len(found := page.peaks()):
            break
    share = found.sign * (frame.noisy - frame.clean)[found.y, found.x, found.plane] / found.height
    labels = np.select([share > DEFECT_SHARE, share < DETAIL_SHARE], [1, 0], -1).astype(np.int8)
    defects, defect_weights = _chosen(rng, np.flatnonzero(labels == 1), found.strength, DEFECTS_KEPT)
    details = np.flatnonzero(labels != 1)
    if critic and len(details) > DETAILS_KEPT:
        details, detail_weights = _mistaken(rng, page, found, details, critic)
    else:
        details, detail_weights = _chosen(rng, details, found.strength, DETAILS_KEPT)
    chosen, weights = np.concatenate([defects, details]), np.concatenate([defect_weights, detail_weights])
    outlines = _outlines(frame, page, found[chosen])
    features = _features(page, found[chosen])
    return Lesson(features, labels[chosen], outlines, weights, frame.noisy[..., 0].size, frame.sort)
