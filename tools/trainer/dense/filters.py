"""Fixed filters on stacks of planes shaped (height, width, planes). Edges repeat."""

import cv2
import numpy as np

from arrays import Floats

BINOMIAL = np.array([1, 4, 6, 4, 1], np.float32) / 16
TRIANGLE = np.array([1, 2, 3, 4, 5, 4, 3, 2, 1], np.float32) / 25
COUPLING = 0.333
FILL_REACH = 6
FALLOFF = (0.25 ** np.abs(np.arange(-FILL_REACH, FILL_REACH + 1))).astype(np.float32)


def blur(planes: Floats, taps: Floats) -> Floats:
    return np.reshape(cv2.sepFilter2D(planes, -1, taps, taps, borderType=cv2.BORDER_REPLICATE), planes.shape)


def median(planes: Floats, size: int) -> Floats:
    return np.stack([cv2.medianBlur(np.ascontiguousarray(p), size) for p in planes.transpose(2, 0, 1)], 2)


def wide_median(planes: Floats) -> Floats:
    """The median of nine samples two pixels apart, which a mark of up to 4x4 cannot sway."""
    padded = np.pad(planes, ((2, 2), (2, 2), (0, 0)), "edge")
    for y, x in np.ndindex(2, 2):
        padded[y::2, x::2] = median(padded[y::2, x::2], 3)
    return padded[2:-2, 2:-2]


def out_of_reach(missing: Floats) -> Floats:
    """1 where `smooth_fill` would see no known sample."""
    return np.reshape(cv2.erode(missing, np.ones((len(FALLOFF),) * 2, np.uint8)), missing.shape)


def _laplacian(planes: Floats) -> Floats:
    return np.reshape(cv2.Laplacian(planes, -1, ksize=1, borderType=cv2.BORDER_REPLICATE), planes.shape)


def smooth_fill(planes: Floats, missing: Floats) -> Floats:
    """A weighted mean of the known samples, then eight heavy-ball steps towards the biharmonic surface."""
    known = np.subtract(1, missing)
    fill: Floats = planes * known + missing * blur(planes * known, FALLOFF) / (blur(known, FALLOFF) + 1e-20)
    velocity = np.zeros(fill.shape, np.float32)
    for _ in range(8):
        velocity *= 0.55
        velocity -= 0.045 * missing * _laplacian(_laplacian(fill))
        fill += velocity
    return fill


def couple(fill: Floats, missing: Floats) -> Floats:
    """Twelve more steps on RGB triples, in which missing channels bend as the known ones of their pixel do."""
    totals = np.kron(np.eye(fill.shape[2] // 3), np.ones((3, 3))).astype(np.float32)
    share = COUPLING / (1 - COUPLING * np.matmul(missing, totals))
    coupled, velocity = fill.copy(), np.zeros(fill.shape, np.float32)
    for _ in range(12):
        bend = _laplacian(_laplacian(coupled))
        velocity *= 0.55
        velocity -= 0.045 * missing * (bend - share * np.matmul(bend - bend * missing, totals))
        coupled += velocity
    return coupled
