"""Which tiles of a page the judge looks at, and how it sees one.

SpeckScan.cs, Opinion.cs and TileJudge.cs in ImpulseDenoise.Core/Auto/Dense/Judging mirror this.
"""

import cv2
import numpy as np
import torch
from torch import Tensor

from arrays import Bytes

SIDE = 40
EVEN = 12
FEATURES = 6
CELL = 32
RING = 3
FAINTEST_SPECK = 4
# The plastic number's reciprocals, whose multiples cover a square evenly.
STRIDES = np.array([0.5698402909980532, 0.7548776662466927])

Corner = tuple[int, int]


def even_corners(height: int, width: int) -> list[Corner]:
    places = (0.5 + np.arange(EVEN)[:, None] * STRIDES) % 1 * (max(0, height - SIDE) + 1, max(0, width - SIDE) + 1)
    return [(y, x) for y, x in places.astype(int).tolist()]


def _speckiness(page: Bytes) -> Bytes:
    """By how much each sample clears a ring round it, less that ring's own range."""
    ring = np.zeros((2 * RING + 1,) * 2, np.uint8)
    ring[::RING, ::RING] = 1
    ring[RING, RING] = 0
    most, least = cv2.dilate(page, ring), cv2.erode(page, ring)
    score: Bytes = cv2.subtract(cv2.max(cv2.subtract(page, most), cv2.subtract(least, page)), cv2.subtract(most, least))
    return score


def specky_corners(page: Bytes) -> list[Corner]:
    """Tiles centred on the plainest speck of the speckiest cells; on a colour page, half go by colour alone."""
    height, width = page.shape[:2]
    wanted = int(np.clip(height * width / 100_000, EVEN, 4 * EVEN))
    red, green, blue = cv2.split(_speckiness(page))
    plainest = cv2.max(cv2.max(red, green), blue)
    rankings = []
    for score in plainest, plainest - cv2.min(cv2.min(red, green), blue):
        cells = np.pad(score, ((0, -height % CELL), (0, -width % CELL))).reshape(-1, CELL, -(-width // CELL), CELL)
        cells = cells.swapaxes(1, 2).reshape(-1, CELL * CELL)
        best = cells.max(1).astype(int)
        rankings.append([(cell, int(cells[cell].argmax())) for cell in np.argsort(-best, kind="stable")[:wanted]
                         if best[cell] >= FAINTEST_SPECK])
    chosen: dict[int, int] = {}
    for _, (cell, inside) in sorted((rank, entry) for ranking in rankings for rank, entry in enumerate(ranking)):
        chosen.setdefault(cell, inside)
    columns = -(-width // CELL)
    centres = [(cell // columns * CELL + inside // CELL, cell % columns * CELL + inside % CELL)
               for cell, inside in chosen.items()]
    return [(max(0, min(y - SIDE // 2, height - SIDE)), max(0, min(x - SIDE // 2, width - SIDE)))
            for y, x in centres[:wanted]]


def cut(page: Bytes, corners: list[Corner]) -> Bytes:
    padded = np.pad(page, ((0, max(0, SIDE - page.shape[0])), (0, max(0, SIDE - page.shape[1])), (0, 0)), "symmetric")
    return np.stack([padded[y:y + SIDE, x:x + SIDE] for y, x in corners])


def _median(tiles: Bytes, step: int) -> Bytes:
    """Of nine samples `step` apart. The tiles are filtered as one tall picture, each inside its own repeated edges."""
    padded = np.pad(tiles, ((0, 0), (step, step), (step, step), (0, 0)), "edge")
    tall = padded.reshape(-1, *padded.shape[2:])
    for y, x in np.ndindex(step, step):
        tall[y::step, x::step] = cv2.medianBlur(np.ascontiguousarray(tall[y::step, x::step]), 3)
    return padded[:, step:-step, step:-step]


def describe(tiles: Bytes) -> Tensor:
    """Brightness, how it differs from two medians, how colour differs from the wider, and what is black or white."""
    near = _median(tiles, 1)
    own, from_near, from_wide = (torch.from_numpy(a.astype(np.float32)) for a in (tiles, near, _median(near, 2)))
    mean, mix = torch.full((3, 1), 1 / 3), torch.tensor([[1 / 3, 1, 0], [1 / 3, -1, -1], [1 / 3, 0, 1]])
    differences = torch.cat([(own - from_near) @ mean, (own - from_wide) @ mix], 3)
    ends = torch.from_numpy((tiles == 255).astype(np.float32) - (tiles == 0)) @ mean
    # The root keeps a difference of one level, which tells a photograph from a drawing, in view beside an impulse.
    rooted = differences / (differences.abs() + 1).sqrt() / 4
    return torch.cat([own @ mean / 64 - 2, rooted, 1.5 * ends], 3).permute(0, 3, 1, 2)
