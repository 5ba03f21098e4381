"""Pages for the judge to learn from: clean ones of every sort, and the same after damage."""

from dataclasses import dataclass

import cv2
import numpy as np

from arrays import Bytes, Random, log_uniform, pick
from damage import aging, camera
from damage.plans import Damaged, Kind, Plan, aged, finish
from dense import tiles
from pictures import arrays_of_data, drawings, figures, skies
from pictures.sources import Sources, photo, window
from scans import documents

PHOTO_DAMAGE = {Kind.ENDS: 0.14, Kind.RANDOM: 0.1, Kind.SMEAR: 0.08, Kind.HOT: 0.22, Kind.MIXED: 0.46}
DRAWING_DAMAGE = {Kind.ENDS: 0.42, Kind.RANDOM: 0.2, Kind.SMEAR: 0.13, Kind.MIXED: 0.25}
SKY_DAMAGE = {Kind.ENDS: 0.35, Kind.RANDOM: 0.1, Kind.HOT: 0.4, Kind.MIXED: 0.15}

# A tile is noisy if a sample moved this far, clean if none moved by more than the second, and otherwise not used.
PLAIN_LEVELS, UNSEEN_LEVELS = 28, 8
FEWEST_NOISY_TILES = 3
MOST_DAMAGED_SIDE = 384
CLEAN, CLEAN_SCAN = -1, -2


@dataclass(frozen=True)
class Case:
    """The even tiles of a page and then its specky ones, with how far damage moved each. Clean ones have no `kind`."""

    tiles: Bytes
    moved: Bytes
    kind: Kind | None
    pixels: int
    sort: str

    @property
    def label(self) -> int:
        """Its kind of noise or, if it has none, whether it is a scan."""
        if self.kind is not None:
            return self.kind
        return CLEAN_SCAN if self.sort == "scan" else CLEAN


def _points(rng: Random, sources: Sources, side: int) -> Bytes:
    manner, side = rng.random(), min(max(side, 40), 256)
    if manner < 0.6:
        return skies.sky(rng, side, 3) if manner < 0.35 else skies.sky(rng, side, 1).repeat(3, 2)
    behind = photo(rng, sources, side)
    return skies.with_glints(rng, behind) if manner < 0.8 else skies.glitter(rng, behind[..., :1]).repeat(3, 2)


def _draw(rng: Random, sources: Sources, sort: str, is_noisy: bool) -> Damaged:
    side = int(pick(rng, {log_uniform(rng, 16, 100): 0.15, rng.uniform(100, 280): 0.8, rng.uniform(280, 520): 0.05}))
    if sort == "large":
        chosen = sources.large_photos[rng.integers(len(sources.large_photos))]
        large = window(rng, chosen, int(rng.integers(800, 1700)))
        share = rng.uniform(8, 40) / large[..., 0].size * is_noisy
        return finish(*camera.photograph(rng, large.astype(np.float32), share), [], aging.jpeg(rng, 80), Kind.HOT)
    if sort == "scan" and (not is_noisy or rng.random() < 0.7):
        return documents.scan(rng, max(side, 160), sources.photos, 1.5e-3 if is_noisy else None)

    if sort == "photo":
        picture = photo(rng, sources, side)
    elif sort == "sky":
        picture = _points(rng, sources, side)
    elif sort == "data":
        picture = figures.stretched(rng, pick(rng, arrays_of_data.SORTS)(rng, max(side, 40)))[..., None].repeat(3, 2)
    elif sort == "scan":
        picture = documents.scan(rng, max(side, 160), sources.photos, None).clean
    elif sort == "drawing":
        drawing = pick(rng, figures.ALL if not is_noisy or rng.random() < 0.3 else drawings.DRAWINGS)
        is_icon = drawing is drawings.sprites and rng.random() < 0.5
        picture = drawing(rng, max(side, 96), sources.photos)
        picture = window(rng, picture, int(rng.integers(8, 33)) if is_icon else side)
    else:
        picture = sources.packaged[rng.integers(len(sources.packaged))]
        picture = window(rng, picture, MOST_DAMAGED_SIDE if is_noisy or rng.random() < 0.5 else 2000)
    is_grey = np.array_equal(picture[..., 0], picture[..., 2])
    if rng.random() < (0.45 if sort in ("photo", "sky") else 0.15) or is_grey and rng.random() < 0.8:
        picture = cv2.cvtColor(np.ascontiguousarray(picture), cv2.COLOR_RGB2GRAY)[..., None]
    if not is_noisy:
        lived = aged(rng, picture, sort == "photo")
        return Damaged(lived, lived, lived, Kind.MIXED)

    # Drawings have sparse dots of their own, so only denser damage to them can be told from detail.
    plan = Plan.draw(rng, {"photo": PHOTO_DAMAGE, "sky": SKY_DAMAGE}.get(sort, DRAWING_DAMAGE))
    kept = window(rng, picture, max(24, int(min(MOST_DAMAGED_SIDE, 1.3 * max(picture.shape)) / plan.scale)))
    return plan.apply(rng, kept, 3e-4 if sort in ("photo", "sky") else 5e-3)


def draw_case(rng: Random, sources: Sources, large_share: float) -> Case:
    """`large_share` of the cases are photographs of a megapixel or two, with a few hot pixels or none."""
    is_noisy = rng.random() < 0.5
    noisy_sorts = {"photo": 0.56, "sky": 0.12, "scan": 0.14, "drawing": 0.06, "packaged": 0.12, "large": large_share}
    clean_sorts = {"photo": 0.21, "sky": 0.17, "data": 0.04, "scan": 0.08, "drawing": 0.28, "packaged": 0.22,
                   "large": large_share}
    while True:
        sort = pick(rng, noisy_sorts if is_noisy else clean_sorts)
        damaged = _draw(rng, sources, sort, is_noisy)
        page, clean = (np.ascontiguousarray(np.broadcast_to(picture, (*picture.shape[:2], 3)))
                       for picture in (damaged.noisy, damaged.clean))
        corners = tiles.even_corners(*page.shape[:2]) + tiles.specky_corners(page)
        seen = tiles.cut(page, corners)
        moved = np.abs(seen.astype(np.int16) - tiles.cut(clean, corners)).max((1, 2, 3)).astype(np.uint8)
        if not is_noisy or (moved >= PLAIN_LEVELS).sum() >= FEWEST_NOISY_TILES:
            return Case(seen, moved, damaged.kind if is_noisy else None, page[..., 0].size, sort)
