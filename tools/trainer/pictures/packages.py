"""Clean pictures of every sort from Debian packages whose terms allow training. They are unpacked, never installed."""

import hashlib
import re
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

from arrays import Bytes, Flags

# How many pictures to take from each. No package is in both groups, nor in the corpus that the benchmark measures.
TRAINING = {"python-scipy-doc": 500, "python-skimage-doc": 335, "python-pandas-doc": 200, "libboost1.74-doc": 249,
            "famfamfam-silk": 300, "crawl-tiles-data": 45, "openclipart-png": 400, "grass-doc": 350,
            "python-pyfai-doc": 160, "python-silx-doc": 120, "pymca-doc": 40, "python-nibabel-doc": 60}
CALIBRATION = {"python-astropy-doc": 404, "python-statsmodels-doc": 339, "python-notebook-doc": 32,
               "imagemagick-6-doc": 134, "python-xarray-doc": 140, "python-nitime-doc": 22}

# Windows, renderings, textures and charts of the sky, for the second stage of the spot networks.
SCREENS = {"kstars-data": 300, "qtbase5-doc-html": 350, "labplot-data": 100, "mayavi2": 90, "python-vispy-doc": 70,
           "extremetuxracer-data": 250, "freeciv-data": 350}
SKIES = "stellarium-data", "nebulae/default/*.png"

# Patterns of the photographs' paths. Of scikit-image's sample data, these are CC0 or in the public domain.
PHOTOGRAPHS = {
    "python3-skimage": ["astronaut.png", "brick.png", "chelsea.png", "coffee.png", "coins.png", "grass.png",
                        "gravel.png", "hubble_deep_field.jpg", "ihc.png", "retina.jpg", "rocket.jpg"],
    "tuxpaint-data": ["templates/*.jpg"],
    "palapeli-data": ["collection/*.jpg"],
    "libjxl-testdata": ["500px/*_srgb8.png", "flower/flower.png"],
    "kalzium-data": [f"{name}.jpg" for name in ("exikator", "rg-staender", "rotationsverdampfer", "schutzbrille")]}

# Photographs at their full size, which is where glints and stars are as sharp as they get.
WALLPAPERS = {
    "plasma-workspace-wallpapers": [f"{name}/contents/images/2560x1600.jpg" for name in (
        "Autumn", "BytheWater", "ColdRipple", "ColorfulCups", "DarkestHour", "EveningGlow", "FallenLeaf", "Grey",
        "Kite", "OneStandsOut", "Path", "summer_1am")],
    "mate-screensaver-common": [f"cosmos/{name}.jpg" for name in (
        "blue-marble-west", "cloud", "comet", "galaxy-ngc3370", "helix-nebula", "sombrero", "whirlpool")]}

# Manuals show noise on purpose, and standard test pictures.
UNSUITABLE = re.compile(r"nois|median|salt|rank_filters|inpaint|lena|baboon|peppers|barbara|boat", re.IGNORECASE)
SUFFIXES = (".png", ".jpg", ".jpeg", ".gif")
SMALLEST_SIDE, MOST_PIXELS = 12, 3_000_000


def _mirror_sources(visible: Flags) -> np.ndarray:  # type: ignore[type-arg]
    """For each pixel the column that stands in for it, as in ImpulseDenoise.Core/Stages/StandIns.cs."""
    width = visible.shape[1]
    columns = np.broadcast_to(np.arange(width), visible.shape)
    left = np.maximum.accumulate(np.where(visible, columns, -2 * width), 1)
    right = np.minimum.accumulate(np.where(visible, columns, 3 * width)[:, ::-1], 1)[:, ::-1]
    edge = np.where(columns - left <= right - columns, left, right).clip(0, width - 1)
    mirrored = (2 * edge - columns).clip(0, width - 1)
    return np.where(np.take_along_axis(visible, mirrored, 1), mirrored, edge)


def _as_judged(image: Image.Image) -> Bytes:
    """RGB, in which what is fully transparent mirrors what is not."""
    pixels = np.array(image.convert("RGBA"))
    visible = pixels[..., 3] > 0
    if visible.any() and not visible.all():
        pixels = np.take_along_axis(pixels, _mirror_sources(visible)[..., None], 1)
        pixels = pixels[_mirror_sources(visible.any(1)[None])[0]]
    return np.ascontiguousarray(pixels[..., :3])


def unpacked(package: str, folder: Path) -> Path:
    root = folder / package
    if not root.exists():
        folder.mkdir(parents=True, exist_ok=True)
        subprocess.run(["apt-get", "-qq", "download", package], cwd=folder, check=True)
        subprocess.run(["dpkg-deb", "-x", max(folder.glob(f"{package}_*.deb")), root], check=True)
    return root


def photographs(folder: Path) -> list[Bytes]:
    return [_as_judged(Image.open(path)) for package, patterns in PHOTOGRAPHS.items() for pattern in patterns
            for path in sorted(unpacked(package, folder).rglob(pattern))]


def skies(folder: Path) -> list[Bytes]:
    package, pattern = SKIES
    paths = sorted(unpacked(package, folder).rglob(pattern))
    return [np.array(Image.open(path).convert("RGBA").convert("RGB")) for path in paths]


def wallpapers(folder: Path) -> list[Path]:
    return [next(unpacked(package, folder).rglob(name)) for package, names in WALLPAPERS.items() for name in names]


def pictures_of(package: str, count: int, folder: Path) -> list[Bytes]:
    root = unpacked(package, folder)
    distinct = {hashlib.sha256(path.read_bytes()).digest(): path for path in sorted(root.rglob("*"))
                if path.suffix.lower() in SUFFIXES and not path.is_symlink() and not UNSUITABLE.search(path.name)}
    found = []
    for _, path in sorted(distinct.items()):
        with Image.open(path) as image:
            if min(image.size) >= SMALLEST_SIDE and image.width * image.height <= MOST_PIXELS:
                found.append(_as_judged(image))
        if len(found) == count:
            break
    return found
