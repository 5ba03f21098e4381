"""Fills a folder with clean pictures from Debian 12 packages, which are unpacked and never installed."""

import argparse
import hashlib
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Iterator

from PIL import Image

PACKAGES = ("gimp-help-en", "python-sklearn-doc", "maxima-doc", "tango-icon-theme", "minetest-data", "marble-qt-data",
            "openuniverse-common")
# So that no package outweighs the others, each gives at most so many pictures.
PICTURES_PER_PACKAGE = 160
# Larger pictures are left out, to keep the run short.
MOST_PIXELS = 4_000_000
SUFFIXES = {".png", ".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".bmp", ".webp", ".tga"}
# These figures of a manual show real noise.
NOISY = {"noise-reduction-ex1.png", "dilate-noise-removal.png"}


def _pictures(root: Path) -> Iterator[Path]:
    """Each distinct picture that Pillow can open and that is small enough, in the order of their paths."""
    seen = set()
    for path in sorted(root.rglob("*"), key=str):
        if path.suffix.lower() not in SUFFIXES or path.is_symlink():
            continue
        try:
            with Image.open(path) as image:
                pixels = image.width * image.height
        except (OSError, Image.DecompressionBombError):
            continue
        digest = hashlib.sha256(path.read_bytes()).digest()
        if pixels <= MOST_PIXELS and digest not in seen:
            seen.add(digest)
            yield path


def _downloaded(package: str, downloads: Path) -> Path:
    pattern = f"{package}_*.deb"
    downloads.mkdir(parents=True, exist_ok=True)
    if not any(downloads.glob(pattern)):
        subprocess.run(["apt-get", "-qq", "download", package], cwd=downloads, check=True)
    return max(downloads.glob(pattern))


def _sample(archive: Path, folder: Path) -> None:
    """Copies evenly spaced pictures of the package."""
    with tempfile.TemporaryDirectory() as unpacked:
        subprocess.run(["dpkg-deb", "-x", str(archive), unpacked], check=True)
        found = list(_pictures(Path(unpacked)))
        count = min(PICTURES_PER_PACKAGE, len(found))
        folder.mkdir(parents=True, exist_ok=True)
        for number in range(count):
            path = found[number * len(found) // count]
            if path.name not in NOISY:
                shutil.copyfile(path, folder / f"{number:03}-{path.name}")
    print(f"{archive.name}: {len(list(folder.iterdir()))} of {len(found)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--downloads", type=Path, help="a folder to keep the packages in, for the next run")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for package in PACKAGES:
            _sample(_downloaded(package, options.downloads or Path(scratch)), options.folder / package)


if __name__ == "__main__":
    main()
