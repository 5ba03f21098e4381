"""Files with real impulse noise. The spikes should go, though some that are counted are detail."""

from pathlib import Path

import cv2
import numpy as np

from engine import Picture
from world_parts.files import files_in, read
from world_parts.product import Product, Totals
from world_parts.relief import CLEAR_OF_GRAIN, relief_of


def score(world: Path, product: Product) -> Totals:
    shares_left = []
    for path, result in product.repair_as_found(files_in(world / "noisy")).items():
        picture = read(path)
        grain = relief_of(picture).grain
        before, after = _spikes(picture, grain), _spikes(read(result.output), grain)
        result.show(path.name, f"spikes {before} -> {after}")
        shares_left.append(after / before)
    return {"files": len(shares_left), "spikes gone %": 100 - 100 * float(np.mean(shares_left))}


def _spikes(picture: Picture, grain: float) -> int:
    """The samples that stand clear of the median of their 3x3 window."""
    return np.count_nonzero(abs(picture.astype(np.float32) - cv2.medianBlur(picture, 3)) > CLEAR_OF_GRAIN * grain)
