"""Frames of one camera. A bad site is sharp and stays in its place; a source is wide, or moves with the scene."""

from pathlib import Path

import cv2
import numpy as np
from scipy import ndimage

from engine import Picture
from pixels import NEIGHBOURHOOD
from world_parts.files import files_in, read
from world_parts.product import CannotScore, Product, Totals
from world_parts.relief import Relief, relief_of

# A bad site stands more than so many grains high, or low, in three frames of four.
SITE_HEIGHT = 6
# The four pixels beside it reach less than this share of its height.
SITE_SPILL = 0.25
# The eight pixels round a source together hold more than this share of its rise.
SOURCE_SPILL = 0.6
# The four pixels that share a side with one.
SIDES = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]], np.uint8)


def score(world: Path, product: Product, options: str = "") -> Totals:
    cameras = sorted({path.parent for path in files_in(world / "frames")})
    if not cameras:
        raise CannotScore("it has no files")
    sites_gone, sources_lost = np.mean([_score_camera(camera, product, options) for camera in cameras], 0)
    return {"bad sites gone %": 100 * sites_gone, "sources lost %": 100 * sources_lost}


def score_together(world: Path, product: Product) -> Totals:
    """The same frames, as evidence for each other."""
    if not product.has_parameter("Together"):
        raise CannotScore("this Repair-Image has no -Together")
    return score(world, product, "-Together")


def _score_camera(camera: Path, product: Product, options: str) -> tuple[float, float]:
    """The share of the bad sites that are gone, and of the sources that are lost."""
    results = product.repair_as_found(files_in(camera), options)
    reliefs = [relief_of(read(path)) for path in results]
    is_site = _bad_sites(reliefs)
    sites = sites_gone = sources = sources_lost = 0
    for relief, result in zip(reliefs, results.values()):
        repaired, is_source = read(result.output), _sources(relief, is_site)
        sites += np.count_nonzero(is_site)
        sites_gone += relief.count_flattened(is_site, repaired)
        sources += np.count_nonzero(is_source)
        sources_lost += relief.count_flattened(is_source, repaired)
    print(f"  {camera.name:60} bad sites gone {sites_gone} of {sites}, sources lost {sources_lost} of {sources}")
    return sites_gone / max(1, sites), sources_lost / max(1, sources)


def _bad_sites(reliefs: list[Relief]) -> Picture:
    ranked = np.sort([relief.rise / relief.grain for relief in reliefs], 0)
    quarter = len(reliefs) // 4
    steady_height = np.maximum(ranked[quarter], -ranked[-1 - quarter])
    return np.asarray((steady_height > SITE_HEIGHT) & (cv2.dilate(steady_height, SIDES) < SITE_SPILL * steady_height))


def _sources(relief: Relief, is_site: Picture) -> Picture:
    spill = cv2.filter2D(relief.rise, -1, NEIGHBOURHOOD.astype(np.float32)) - relief.rise
    is_wide = spill > SOURCE_SPILL * relief.rise
    return np.asarray(relief.peaks() & is_wide & ~ndimage.binary_dilation(is_site, NEIGHBOURHOOD))
