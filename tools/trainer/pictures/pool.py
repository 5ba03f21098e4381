"""The clean pictures: a pool to cut training patches from, and a held-out set."""

import pickle
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from arrays import Bytes, Random, log_uniform, pick, to_bytes
from pictures import generated

# The CC0 and CC-BY files of lomiri-wallpapers-16.04. The rest of that package is share-alike.
WALLPAPERS = (
    "aitzgorri_by_Aitzol_Berasategi", "friends_by_Aitzol_Berasategi", "life_by_Aitzol_Berasategi",
    "picosdeeuropa_by_Aitzol_Berasategi", "sunset_by_Aitzol_Berasategi", "Picture_0B_by_freespace",
    "Picture_1A_by_freespace", "seeding_by_Clements_Engelhardt", "umang_by_Abhishek_Mudgal", "Wine_by_Jakkub_Mede",
)
HELD_OUT = (11, 15, 19)
SHARES = {"kodak": 0.53, "wallpaper": 0.13, "leaves": 0.14, "stripes": 0.11, "page": 0.04, "screen": 0.05}
LUMA = np.array([0.299, 0.587, 0.114], np.float32)

Groups = dict[str, list[Bytes]]


@dataclass(frozen=True)
class Pictures:
    training: Groups
    held_out: Groups

    def patch(self, rng: Random, size: int, channels: int) -> Bytes:
        """A random (size, size, channels) patch, turned, recoloured and now and then grainy."""
        name = pick(rng, SHARES)
        group = self.training[name]
        # Of two candidates the busier one usually wins, since empty sky teaches little.
        first, second = (crop_of(rng, group[rng.integers(len(group))], size) for _ in range(2))
        crop = second if rng.random() < 0.6 and second[::4, ::4, 1].std() > first[::4, ::4, 1].std() else first
        levels = crop.astype(np.float32)
        if channels == 1:
            mix = LUMA if rng.random() < 0.6 else rng.dirichlet((0.5, 0.5, 0.5)).astype(np.float32)
            levels = (levels @ mix)[..., None]
        elif rng.random() < 0.5:
            levels = levels[..., rng.permutation(3)]
        if name not in ("page", "screen"):
            levels = 255 * (levels / 255) ** log_uniform(rng, 0.75, 1.35)
            if rng.random() < 0.5:
                mean = levels.mean()
                levels = (levels - mean) * log_uniform(rng, 0.65, 1.5) + mean + rng.normal(0, 15)
            if rng.random() < 0.25:
                levels += rng.standard_normal(levels.shape, np.float32) * log_uniform(rng, 0.7, 5)
        if rng.random() < 0.2:
            levels = 255 - levels
        levels = levels[::rng.choice([1, -1]), ::rng.choice([1, -1])]
        return to_bytes(levels.swapaxes(0, 1) if rng.random() < 0.5 else levels)


def crop_of(rng: Random, picture: Bytes, size: int) -> Bytes:
    top, left = (rng.integers(n - size + 1) for n in picture.shape[:2])
    return picture[top:top + size, left:left + size]


def _read(path: Path) -> Bytes:
    if not path.is_file():
        raise SystemExit(f"{path}: training picture not found.")
    return np.ascontiguousarray(cv2.imread(str(path))[..., ::-1])


def _scaled(picture: Bytes, scale: float) -> Bytes:
    return np.asarray(cv2.resize(picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA))


def _resampled(rng: Random, picture: Bytes, scale: float) -> Bytes:
    """The picture at another size, angle and sharpness."""
    height, width = picture.shape[:2]
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), rng.uniform(-45, 45) * rng.integers(2), max(scale, 1))
    levels = cv2.warpAffine(picture.astype(np.float32), turn, (width, height), flags=cv2.INTER_LANCZOS4,
                            borderMode=cv2.BORDER_REFLECT)
    if scale < 1:
        levels = cv2.GaussianBlur(levels, (0, 0), rng.uniform(0.15, 0.45) / scale)
        levels = cv2.resize(levels, None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC)
    return to_bytes(levels)


def _generated(rng: Random, photos: list[Bytes], count: int) -> Groups:
    return {
        "leaves": [generated.dead_leaves(rng, photos, 0.05) for _ in range(count)],
        "stripes": [generated.dead_leaves(rng, photos, 0.65) for _ in range(count)],
        "page": [generated.page(rng) for _ in range(count)],
        "screen": [generated.screen(rng) for _ in range(count)],
    }


def _build(kodak_folder: Path, wallpaper_folder: Path) -> tuple[Groups, Groups]:
    rng = np.random.default_rng(1)
    kodak = {n: _read(kodak_folder / f"kodim{n:02}.png") for n in range(1, 25)}
    held = [kodak.pop(n)[:496, :496] for n in HELD_OUT]
    photos = list(kodak.values())
    wallpapers = [_read(wallpaper_folder / f"{name}.jpg") for name in WALLPAPERS]
    wallpapers = [_scaled(picture, 1400 / max(picture.shape)) for picture in wallpapers]
    training = {
        "kodak": photos * 4 + [_resampled(rng, p, log_uniform(rng, 0.45, 1.4)) for p in photos for _ in range(14)],
        "wallpaper": [_resampled(rng, p, log_uniform(rng, 0.25, 0.9)) for p in wallpapers for _ in range(6)],
        **_generated(rng, photos, 200),
    }
    return training, {"photo": held + [_scaled(p, 0.5) for p in held], **_generated(rng, held, 4)}


def load(kodak_folder: Path, wallpaper_folder: Path, cache: Path) -> Pictures:
    if not cache.exists():
        cache.write_bytes(pickle.dumps(_build(kodak_folder, wallpaper_folder)))
    return Pictures(*pickle.loads(cache.read_bytes()))
