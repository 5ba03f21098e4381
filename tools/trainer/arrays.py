"""Array types and random draws shared by the trainer's modules."""

from typing import Any, Mapping, TypeVar

import cv2
import numpy as np
from numpy.typing import NDArray

Bytes = NDArray[np.uint8]
Floats = NDArray[np.float32]
Flags = NDArray[np.bool_]
Random = np.random.Generator
Choice = TypeVar("Choice")


def to_bytes(levels: NDArray[Any]) -> Bytes:
    """Round levels on the 0..255 scale."""
    rounded: Bytes = np.clip(np.rint(levels), 0, 255).astype(np.uint8)
    return rounded


def log_uniform(rng: Random, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def pick(rng: Random, shares: Mapping[Choice, float]) -> Choice:
    """One of the keys, each as often as its share says."""
    bounds = np.cumsum(list(shares.values()))
    return list(shares)[int(np.searchsorted(bounds[:-1], rng.random() * bounds[-1]))]


def smooth_field(rng: Random, size: tuple[int, int], cell: float) -> Floats:
    """Clouds of about unit deviation, `cell` pixels across."""
    knots = rng.standard_normal([int(side / cell) + 2 for side in size]).astype(np.float32)
    field: Floats = cv2.resize(knots, size[::-1], interpolation=cv2.INTER_CUBIC)
    return field
