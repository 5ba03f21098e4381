"""Pictures with stars, particles, spots or glints of their own, and added noise. Only the noise should go."""

from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from scipy import ndimage

from engine import Picture
from noise_makers import salt_and_pepper
from pixels import NEIGHBOURHOOD, to_8_bits
from wild import Case
from world_parts.files import encode, files_in, read, seed_of
from world_parts.product import Product, Totals
from world_parts.relief import CLEAR_OF_GRAIN, relief_of

# A larger picture is cut to its middle, of this side.
LARGEST_SIDE = 1024
# The bad sites that are added to a picture.
HITS = 60
# In deep data, so many of them are drawn out into tracks.
TRACKS = 10
# A track runs at most so far along each axis.
TRACK_REACH = 7
# No hit is nearer than this to an edge, so that every track fits.
MARGIN = TRACK_REACH + 1
# How demosaicing spreads one site along a row or a column.
SPREAD = (0.5, 1, 0.5)
# The share of the samples that salt-and-pepper hits.
SALT_DENSITY = 0.005
# The share of a colour picture's pixels that turn white.
WHITE_DENSITY = 0.0005
# A hit is gone if less than this share of its error is left.
GONE = 0.25
# A picture's own point is counted if no noise is within so many pixels.
CLEARANCE = 2
# A case is harmed if it loses more than one point, and more than this share of them.
TOLERATED_LOSS = 0.01
# A loss is taken as a share of at least so many points, so that a sparse picture does not rule the mean.
FEWEST_POINTS = 20


@dataclass(frozen=True)
class Score:
    noise_gone: float
    points: int
    points_lost: int


def score(world: Path, product: Product) -> Totals:
    cases = {name: case for path in files_in(world / "points") for name, case in _cases(path).items()}
    results = product.repair({name: encode(noisy, Path(name).suffix) for name, (_, noisy) in cases.items()})
    scores = []
    for name, (clean, noisy) in cases.items():
        one = _score_case(clean, noisy, read(results[name].output).astype(np.float32))
        results[name].show(name, f"noise gone {one.noise_gone:4.0%}, points lost {one.points_lost} of {one.points}")
        scores.append(one)
    return {
        "cases": len(scores),
        "noise gone %": 100 * float(np.mean([one.noise_gone for one in scores])),
        "points lost %": 100 * float(np.mean([one.points_lost / max(FEWEST_POINTS, one.points) for one in scores])),
        "cases that lose over 1%": sum(one.points_lost > max(1, TOLERATED_LOSS * one.points) for one in scores),
    }


def _score_case(clean: Picture, noisy: Picture, repaired: Picture) -> Score:
    relief = relief_of(clean)
    error = abs(noisy.astype(np.float32) - clean)
    is_hit = error > CLEAR_OF_GRAIN * relief.grain
    is_gone = abs(repaired - clean)[is_hit] < GONE * error[is_hit]
    is_changed = np.atleast_3d(error > 0).any(2)
    own_points = relief.peaks() & ~ndimage.binary_dilation(is_changed, NEIGHBOURHOOD, CLEARANCE)
    return Score(is_gone.mean(), int(own_points.sum()), relief.count_flattened(own_points, repaired))


def _cases(path: Path) -> dict[str, Case]:
    """Each noise that suits the picture, by the name of its file."""
    clean, stem = read(path), f"{path.parent.name}-{path.stem}"
    seed = seed_of(stem)
    if path.parent.name == "mosaic":
        return {f"{stem}@hits.fits": (clean, _with_hits(clean, seed, tracks=0))}

    top, left = (max(0, side - LARGEST_SIDE) // 2 for side in clean.shape[:2])
    clean = np.ascontiguousarray(clean[top:top + LARGEST_SIDE, left:left + LARGEST_SIDE])
    if clean.dtype != np.uint8:
        return {f"{stem}@hits.tif": (clean, _with_hits(clean, seed, TRACKS))}

    cases = {
        f"{stem}@hits.png": (clean, _with_hits(clean, seed, tracks=0)),
        f"{stem}@salt.png": (clean, salt_and_pepper(clean, seed, SALT_DENSITY)),
    }
    if clean.ndim == 3:
        is_white = np.random.default_rng(seed).random((*clean.shape[:2], 1)) < WHITE_DENSITY
        cases[f"{stem}@white.png"] = clean, to_8_bits(clean + 255.0 * is_white)
    return cases


def _with_hits(clean: Picture, seed: int, tracks: int) -> Picture:
    """Bad sites as such a picture would show them: demosaiced in colour, white in 8-bit grey, and raw in deep data."""
    rng = np.random.default_rng(seed)
    rows, columns = (rng.integers(MARGIN, side - MARGIN, HITS) for side in clean.shape[:2])
    excess = np.zeros(clean.shape, np.float32)
    if clean.ndim == 3:
        levels = rng.uniform(150, 255, HITS)
        excess[rows, columns, rng.integers(0, 3, HITS)] = levels
        return to_8_bits(clean + cv2.filter2D(excess, -1, np.outer(SPREAD, SPREAD)))
    if clean.dtype == np.uint8:
        excess[rows, columns] = 255
        return to_8_bits(clean + excess)

    # From 20 to 500 grains high, with the faint as common as the bright.
    heights = relief_of(clean).grain * np.exp(rng.uniform(np.log(20), np.log(500), HITS))
    excess[rows, columns] = heights
    for row, column, height in zip(rows[:tracks], columns, heights):
        across, down = (rng.integers(-TRACK_REACH, TRACK_REACH + 1) for _ in range(2))
        cv2.line(excess, (int(column), int(row)), (int(column + across), int(row + down)), float(height))
    struck = clean + excess
    return np.asarray(struck if clean.dtype == np.float32 else np.clip(struck, 0, 65535), clean.dtype)
