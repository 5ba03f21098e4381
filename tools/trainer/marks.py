"""The small marks of a scan, and how the network that tells specks from print sees one.

Print.cs and MarkJudge.cs in ImpulseDenoise.Core/Auto/Scans mirror this.
"""

from dataclasses import dataclass

import cv2
import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from arrays import Bytes

SIDE = 32
FEATURES = 5
CELLS_IN_LETTER = 8
SMALLEST_LETTER, HEAVIEST_LETTER, LARGEST_LETTER = 6, 40, 100

Whole = NDArray[np.int32]


@dataclass(frozen=True)
class Mark:
    """A connected piece of ink or, if `is_hole`, of paper."""

    rows: Whole
    columns: Whole
    is_hole: bool


def _letter_size(boxes: Whole) -> int:
    """The usual shorter side of a mark, in which large ones weigh most."""
    sides = np.sort(boxes[:, 2:4].min(1))
    sides = sides[sides <= LARGEST_LETTER]
    weights = np.cumsum(np.minimum(sides, HEAVIEST_LETTER) ** 2)
    return max(SMALLEST_LETTER, int(sides[np.searchsorted(weights, weights[-1] / 2)]) if len(sides) else 0)


def _are_small(boxes: Whole, letter: int) -> NDArray[np.bool_]:
    shorter, longer, area = boxes[:, 2:4].min(1), boxes[:, 2:4].max(1), boxes[:, 4]
    fits = (10 * shorter <= max(40, 6 * letter)) & (2 * longer <= max(24, 3 * letter))
    return np.asarray(fits & (10 * area <= max(200, 3 * letter * letter)))


class Page:
    """`darkness` is 0 for paper and up to 255 for ink."""

    def __init__(self, darkness: Bytes) -> None:
        self.darkness = darkness
        _, ink, ink_boxes, _ = cv2.connectedComponentsWithStats(np.asarray(darkness > 0, np.uint8), connectivity=8)
        _, holes, hole_boxes, _ = cv2.connectedComponentsWithStats(np.asarray(darkness == 0, np.uint8), connectivity=4)
        self.letter = _letter_size(ink_boxes[1:])
        self.cell = (self.letter + CELLS_IN_LETTER // 2) // CELLS_IN_LETTER
        is_small = _are_small(ink_boxes, self.letter)
        self._all, self._large = self._shrunk(darkness), self._shrunk(darkness * ~is_small[ink])
        self._small = [(labels, label, boxes[label], labels is holes)
                       for labels, boxes in ((ink, ink_boxes), (holes, hole_boxes))
                       for label in np.flatnonzero(_are_small(boxes, self.letter)) if label > 0]

    def __len__(self) -> int:
        return len(self._small)

    def mark(self, index: int) -> Mark:
        labels, label, (left, top, width, height, _), is_hole = self._small[index]
        rows, columns = np.nonzero(labels[top:top + height, left:left + width] == label)
        return Mark(np.asarray(rows + top, np.int32), np.asarray(columns + left, np.int32), is_hole)

    def _shrunk(self, darkness: Bytes) -> Whole:
        """The sum over each cell, inside a margin of paper."""
        padded = np.pad(darkness, [(0, -n % self.cell) for n in darkness.shape])
        cells = padded.reshape(len(padded) // self.cell, self.cell, -1, self.cell)
        return np.pad(cells.sum((1, 3), np.int32), SIDE // 2)

    def patch(self, mark: Mark) -> Bytes:
        """The other ink, the large marks and the mark itself in cells; the mark in pixels; its sort and scale."""
        y, x = ((int(places.min()) + int(places.max())) // 2 for places in (mark.rows, mark.columns))
        top, left = y // self.cell, x // self.cell
        depth = np.full(len(mark.rows), 255) if mark.is_hole else self.darkness[mark.rows, mark.columns].astype(int)
        own, shape = np.zeros((2, SIDE, SIDE), np.int32)
        np.add.at(own, (mark.rows // self.cell - top + SIDE // 2, mark.columns // self.cell - left + SIDE // 2), depth)
        rows, columns = mark.rows - y + SIDE // 2, mark.columns - x + SIDE // 2
        inside = (np.minimum(rows, columns) >= 0) & (np.maximum(rows, columns) < SIDE)
        shape[rows[inside], columns[inside]] = depth[inside]
        others, large = (sums[top:top + SIDE, left:left + SIDE] for sums in (self._all, self._large))
        cells = np.stack([others - own * (not mark.is_hole), large, own], 2) // self.cell ** 2
        sort = np.full((SIDE, SIDE), self.letter + 128 * mark.is_hole)
        return np.dstack([cells, shape, sort]).astype(np.uint8)


def describe(patches: Bytes) -> Tensor:
    levels = torch.from_numpy(patches.astype(np.float32))
    is_hole, letter = levels[..., 4:] >= 128, levels[..., 4:] % 128
    # The root keeps a lone pixel in view in a large cell.
    ink = (levels[..., :4] / 255).sqrt()
    own = ink[..., 2:] * torch.where(is_hole, -3.0, 3.0)
    return torch.cat([2 * ink[..., :2], own, (letter / 16).log() / 2], 3).permute(0, 3, 1, 2)
