"""The samples that stand out, and how the networks see one.

PeakSearch.cs and PeakView.cs in ImpulseDenoise.Core/Auto/Spots mirror this.
"""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from arrays import Floats

Whole = NDArray[np.int64]

DISTRICT = 32
# The median step between two samples of normal grain, in deviations.
MEDIAN_STEP = 0.954
DEEP_DEVIATIONS, FINISHED_DEVIATIONS, FINISHED_LEVELS = 4, 3, 12
RING = 3 * np.array([(-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 1), (1, -1), (1, 0), (1, 1)])
OWN_REACH, OTHER_REACH, WOVEN_REACH, GRAIN_REACH, EXACT_REACH, OUTLINE_REACH = 6, 4, 3, 3, 2, 4
CELL, CELLS = 5, 7
WIDE_REACH = CELL * CELLS // 2
FEATURES = 572


@dataclass(frozen=True)
class Peaks:
    """One entry for each peak. `ground` is in the direction of `sign`, so the peak's value is `ground + height`."""

    plane: Whole
    y: Whole
    x: Whole
    sign: Floats
    height: Floats
    ground: Floats
    spread: Floats
    grain: Floats

    def __len__(self) -> int:
        return len(self.y)

    def __getitem__(self, which: Whole) -> "Peaks":
        return Peaks(*(values[which] for values in vars(self).values()))

    @property
    def strength(self) -> Floats:
        return np.asarray(self.height / (self.grain + self.spread / 2), np.float32)


class Page:
    """`samples` is shaped (height, width, planes). `step` is the gap between values that samples can take."""

    def __init__(self, samples: Floats, is_deep: bool) -> None:
        self.samples, self.is_deep = samples, is_deep
        self.low, self.high = float(samples.min()), float(samples.max())
        is_whole = np.array_equal(samples[::7], samples[::7].round())
        self.step = 1.0 if is_whole else max(1e-30, (self.high - self.low) / 1e6)
        self._padded = np.pad(samples.transpose(2, 0, 1), ((0, 0), (WIDE_REACH,) * 2, (WIDE_REACH,) * 2), "reflect")

    def at(self, plane: Whole, y: Whole, x: Whole) -> Floats:
        _, height, width = self._padded.shape
        return np.asarray(self._padded.ravel()[(plane * height + y + WIDE_REACH) * width + x + WIDE_REACH])

    def _ring(self, plane: Whole, y: Whole, x: Whole) -> Floats:
        return np.sort(self.at(plane[..., None], y[..., None] + RING[:, 0], x[..., None] + RING[:, 1]), -1)

    def _grain(self, plane: Floats) -> Floats:
        """For each district, from steps over two pixels, since neighbours share much of their grain."""
        height, width = plane.shape
        tops, lefts = (np.clip(np.arange(0, n, DISTRICT), 0, max(0, n - DISTRICT - 2)) for n in (height, width))
        inside = np.arange(0, DISTRICT, 4)
        y = np.minimum(tops[:, None, None, None] + inside[:, None], height - 1)
        x = (lefts[:, None, None] + inside + inside[:, None] // 4 % 4) % max(1, width - 2)
        steps = np.abs(plane[y, x] - plane[y, np.minimum(x + 2, width - 1)]).reshape(len(tops), len(lefts), -1)
        return np.asarray(np.maximum(np.sort(steps, 2)[..., steps.shape[2] // 2] / MEDIAN_STEP, self.step), np.float32)

    def peaks(self) -> Peaks:
        found = []
        cross, ring = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3)), np.zeros((7, 7), np.uint8)
        ring[::3, ::3] = 1
        for index, plane in enumerate(np.ascontiguousarray(self.samples.transpose(2, 0, 1))):
            grain = self._grain(plane)
            finished = np.maximum(FINISHED_DEVIATIONS * grain, FINISHED_LEVELS)
            least = DEEP_DEVIATIONS * grain if self.is_deep else finished
            least = np.repeat(np.repeat(least, DISTRICT, 0), DISTRICT, 1)[:plane.shape[0], :plane.shape[1]]
            for sign, values in (1, plane), (-1, -plane):
                y, x = np.nonzero((values >= cv2.dilate(values, cross)) & (values - cv2.erode(values, ring) > least))
                planes = np.full(len(y), index)
                around = self._ring(planes, y, x)
                ground, spread = sign * (around[:, 3] + around[:, 4]) / 2, around[:, 5] - around[:, 2]
                height = values[y, x] - ground
                peaks = Peaks(planes, y, x, np.full(len(y), sign, np.float32), height, ground, spread,
                              grain[y // DISTRICT, x // DISTRICT])
                found.append(peaks[np.flatnonzero((height > least[y, x]) & (height > spread))])
        return Peaks(*(np.concatenate(values) for values in zip(*(vars(peaks).values() for peaks in found))))

    def steps(self, peaks: Peaks, reach: int) -> tuple[Whole, Whole]:
        """The offsets down and across of a square round each peak, turned so that all peaks lean the same way."""
        left, right, above, below = (peaks.sign * self.at(peaks.plane, peaks.y + down, peaks.x + across)
                                     for down, across in ((0, -1), (0, 1), (-1, 0), (1, 0)))
        is_upright = (np.maximum(above, below) > np.maximum(left, right))[:, None, None]
        rows, columns = np.indices((2 * reach + 1,) * 2) - reach
        return (np.where(is_upright, columns, rows) * np.where(above > below, -1, 1)[:, None, None],
                np.where(is_upright, rows, columns) * np.where(left > right, -1, 1)[:, None, None])

    def describe(self, peaks: Peaks) -> Floats:
        count, planes = len(peaks), self.samples.shape[2]
        down, across = self.steps(peaks, WIDE_REACH)
        plane, y, x = (values[:, None, None] for values in (peaks.plane, peaks.y, peaks.x))
        sign, height, ground, grain = (values[:, None, None]
                                       for values in (peaks.sign, peaks.height, peaks.ground, peaks.grain))
        rise = sign * self.at(plane, y + down, x + across) - ground

        def rise_in(other: Whole, row: Whole, column: Whole) -> Floats:
            """Over the ground of that plane round the peak."""
            around = self._ring(np.arange(planes)[None], peaks.y[:, None], peaks.x[:, None])
            grounds = ((around[..., 3] + around[..., 4]) / 2)[np.arange(count)[:, None, None], other]
            return np.asarray(sign * (self.at(other, row, column) - grounds), np.float32)

        others = np.zeros((2, count, 2 * OTHER_REACH + 1, 2 * OTHER_REACH + 1), np.float32)
        woven = np.zeros((count, 2 * WOVEN_REACH + 1, 2 * WOVEN_REACH + 1), np.float32)
        value = peaks.sign * (peaks.ground + peaks.height)
        end = np.where(peaks.sign > 0, self.high, self.low)
        own_value, others_at_end = self.at(peaks.plane, peaks.y, peaks.x), np.zeros(count)
        if planes == 3:
            for slot, order in enumerate(np.array([[1, 0, 1], [2, 2, 0]])):
                others[slot] = rise_in(order[plane], y + middle(down, OTHER_REACH), x + middle(across, OTHER_REACH))
                others_at_end += self.at(order[peaks.plane], peaks.y, peaks.x) == end
        elif planes == 4:
            row = 2 * y + plane // 2 + middle(down, WOVEN_REACH)
            column = 2 * x + plane % 2 + middle(across, WOVEN_REACH)
            woven = rise_in(row % 2 * 2 + column % 2, row // 2, column // 2)

        cells = rise.reshape(count, CELLS, CELL, CELLS, CELL)
        near, own, span = middle(rise, GRAIN_REACH), middle(rise, OWN_REACH), self.high - self.low
        rows, columns = self.samples.shape[:2]
        to_edge = np.minimum.reduce([peaks.y, peaks.x, rows - 1 - peaks.y, columns - 1 - peaks.x])
        facts = [
            peaks.sign, down[:, 0, 0] != down[:, 0, 1], np.log(peaks.height / peaks.grain).clip(max=8) / 2 - 1,
            np.log(peaks.height / self.step).clip(max=5) - 3, np.log(peaks.grain / self.step).clip(max=3),
            2 * peaks.spread / peaks.height, 2 * (value - self.low) / span, 2 * np.sqrt(peaks.height / span),
            _rooted((peaks.sign * peaks.ground - self.low) / peaks.height), 2 * (own_value == end), others_at_end,
            2 * (own_value == 255) * (not self.is_deep), 2 * (own_value == 0),
            3 * (own[..., 1:] == own[..., :-1]).mean((1, 2)), self.is_deep, planes == 3, planes == 4,
            (planes == 3) & (peaks.plane == 1), (planes == 3) & (peaks.plane == 2), to_edge < 2]
        parts = [_rooted(own / height), 2 * near / (np.abs(near) + 6 * grain),
                 2 * (middle(rise, EXACT_REACH) / height).clip(-1.5, 1.5),
                 *_rooted(others / height), _rooted(woven / height), _rooted(cells.max((2, 4)) / height),
                 _rooted(cells.min((2, 4)) / height), *(np.broadcast_to(fact, count) for fact in facts)]
        return np.concatenate([part.reshape(count, -1) for part in parts], 1, dtype=np.float32)


def middle(squares: NDArray, reach: int) -> NDArray:  # type: ignore[type-arg]
    margin = squares.shape[1] // 2 - reach
    return squares[:, margin:-margin, margin:-margin]


def _rooted(share: Floats) -> Floats:
    """The root keeps a faint skirt in view beside the peak itself."""
    return np.asarray(2 * (share / np.sqrt(np.abs(share) + 0.02)).clip(-1.9, 1.9), np.float32)
