"""The real pictures that the judges learn from, and ways to cut new ones out of them."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Callable

import cv2
import numpy as np

from arrays import Bytes, Random, log_uniform, to_bytes
from learning.learner import cached
from pictures import drawings, generated, packages
from pictures.pool import WALLPAPERS, Pictures


@dataclass(frozen=True)
class Sources:
    photos: list[Bytes]
    large_photos: list[Bytes]
    packaged: list[Bytes]
    screens: list[Bytes]
    skies: list[Bytes]


# The pictures take gigabytes, so they are read only if a page has yet to be made.
Loader = Callable[[], Sources]


def _unpacked(name: str, counts: dict[str, int], folder: Path) -> list[Bytes]:
    return cached(folder / f"{name}-packaged.pickle", lambda: [
        picture for package, count in counts.items()
        for picture in packages.pictures_of(package, count, folder / "packages")])


def _loader(name: str, photos: list[Bytes], large: list[Path], counts: dict[str, int], folder: Path) -> Loader:
    def share_of(pictures: list[Bytes]) -> list[Bytes]:
        return [picture for index, picture in enumerate(pictures) if (index % 8 != 7) == (name == "training")]

    @cache
    def load() -> Sources:
        return Sources(photos, [np.ascontiguousarray(cv2.imread(str(path))[..., ::-1]) for path in large],
                       _unpacked(name, counts, folder), share_of(_unpacked("screens", packages.SCREENS, folder)),
                       share_of(cached(folder / "skies.pickle", lambda: packages.skies(folder / "packages"))))
    return load


def split(pool: Pictures, wallpapers: Path, folder: Path) -> tuple[Loader, Loader]:
    """The pictures to learn from, and others to calibrate on."""
    unpacked = folder / "packages"
    large = [wallpapers / f"{name}.jpg" for name in WALLPAPERS] + packages.wallpapers(unpacked)
    named = packages.photographs(unpacked)
    held_large, held_named = large[3::4], named[3::4]
    kept_large = [path for path in large if path not in held_large]
    kept_named = [photo for index, photo in enumerate(named) if index % 4 != 3]
    return (_loader("training", pool.training["kodak"] + 8 * kept_named, kept_large, packages.TRAINING, folder),
            _loader("calibration", 2 * pool.held_out["photo"] + held_named, held_large, packages.CALIBRATION, folder))


def photo(rng: Random, sources: Sources, side: int) -> Bytes:
    kind = rng.random()
    if kind < 0.08:
        return drawings.smooth(rng, side, [])
    if kind < 0.13:
        return generated.dead_leaves(rng, sources.photos, 0.1)[:side, :side]
    if kind < 0.3:
        levels = drawings.photo_crop(rng, sources.large_photos, side).astype(np.float32)
    else:
        # Shrunk, a photograph is as full of small detail as one can be.
        chosen = sources.large_photos if kind < 0.45 else sources.photos
        part = window(rng, chosen[rng.integers(len(chosen))], int(side * log_uniform(rng, 0.8, 5)))
        part = part[:part.shape[1], :len(part)]
        how = cv2.INTER_AREA if len(part) > side and rng.random() < 0.7 else cv2.INTER_CUBIC
        levels = cv2.resize(part, (side, side), interpolation=how).astype(np.float32)
    levels = 255 * (levels / 255) ** log_uniform(rng, 0.6, 2)
    if rng.random() < 0.5:
        levels = (levels - levels.mean()) * log_uniform(rng, 0.7, 2.2) + levels.mean()
    return to_bytes(levels[..., rng.permutation(3)] if rng.random() < 0.3 else levels)


def window(rng: Random, picture: Bytes, side: int) -> Bytes:
    top, left = (rng.integers(max(1, n - side + 1)) for n in picture.shape[:2])
    return picture[top:top + side, left:left + side]
