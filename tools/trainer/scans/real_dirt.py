"""Dirt from real scans: blank parts of typed and copied records of the United States government.

They are from the John F. Kennedy Assassination Records Collection, which the National Archives scanned at 300 dpi, and
as works of that government they are in the public domain. real_dirt.csv lists the parts. That they hold no print is
model-labelled.
"""

import csv
import subprocess
import tempfile
from pathlib import Path

import cv2
import numpy as np

from arrays import Bytes, Floats, Random, log_uniform, pick, smooth_field
from scans.dirt import Size

REPOSITORY = "https://github.com/s7ephen/JFKFiles_March2025"
COMMIT = "ba9a47f196b259a20581dd670b1885d403bce2cf"
PARTS = Path(__file__).with_suffix(".csv")


def _scanned_page(clone: Path, record: str, page: str) -> Bytes:
    """The light of one page. Git downloads only the records that are asked for."""
    git = ["git", "-C", str(clone)]
    if not clone.exists():
        subprocess.run(["git", "clone", "--quiet", "--bare", "--filter=blob:none", REPOSITORY, clone], check=True)
    with tempfile.TemporaryDirectory() as scratch:
        pdf = Path(scratch, "record.pdf")
        pdf.write_bytes(subprocess.check_output([*git, "show", f"{COMMIT}:0318/{record}_ocr.pdf"]))
        subprocess.run(["pdfimages", "-f", page, "-l", page, pdf, Path(scratch, "page")], check=True)
        return np.asarray(cv2.imread(f"{scratch}/page-000.pbm", cv2.IMREAD_GRAYSCALE), np.uint8)


def _part(folder: Path, row: dict[str, str]) -> Bytes:
    """255 where there is dirt. A strip from the edge of a sheet is turned so that the edge is at its top."""
    path = folder / f"{'-'.join(row.values())}.png"
    if not path.exists():
        left, top, width, height = (int(row[name]) for name in ("left", "top", "width", "height"))
        light = _scanned_page(folder / "records.git", row["record"], row["page"])
        part = 255 - light[top:top + height, left:left + width]
        if width != height:
            part, start = (part, top) if width > height else (part.T, left)
            part = part[::-1] if start > 0 else part
        cv2.imwrite(str(path), part)
    return np.asarray(cv2.imread(str(path), cv2.IMREAD_GRAYSCALE), np.uint8)


def _resized(rng: Random, part: Bytes, scale: float) -> Floats:
    """Specks shrink less than print does, since a coarser scanner loses the least of them and swells the rest."""
    zoom = pick(rng, {1.0: 1, scale ** rng.uniform(0.3, 1): 1})
    cover = cv2.resize(part[:, ::pick(rng, {1: 1, -1: 1})], None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    return np.asarray(cover / np.float32(255), np.float32)


def _thinned(rng: Random, dirt: Floats, shares: Floats) -> Floats:
    """Keeps each whole speck with the chance that `shares` gives for its place."""
    count, specks, _, middles = cv2.connectedComponentsWithStats((dirt > 0).astype(np.uint8))
    x, y = np.nan_to_num(middles).astype(int).T
    return np.asarray(dirt * (rng.random(count) < shares[y, x])[specks], np.float32)


class RealDirt:
    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        with PARTS.open() as rows:
            parts = [_part(folder, row) for row in csv.DictReader(rows)]
        self._squares = [part for part in parts if part.shape[0] == part.shape[1]]
        self._edges = [part for part in parts if part.shape[0] != part.shape[1]]

    def cover(self, rng: Random, size: Size, scale: float) -> Floats:
        """How much of each pixel dirt covers: all over the page, in drifts, or in a few patches."""
        dirt = np.zeros(size, np.float32)
        for _ in range(pick(rng, {1: 3, 2: 3, 3: 1})):
            square = _resized(rng, self._squares[rng.integers(len(self._squares))], scale)
            top, left = rng.integers(len(square), size=2)
            layer = np.pad(square, ((0, size[0]), (0, size[1])), "wrap")[top:top + size[0], left:left + size[1]]
            # Thick dirt seldom covers a whole page.
            is_even = rng.random() < (0.5 if square.mean() < 0.01 else 0.08)
            clouds = smooth_field(rng, size, log_uniform(rng, 150, 700)) - rng.uniform(0.2, 1.4)
            shares = np.exp(rng.uniform(2, 6) * clouds.clip(None, 0))
            shares = (np.ones_like(shares) if is_even else shares) * pick(rng, {1.0: 1, log_uniform(rng, 0.03, 0.6): 1})
            dirt = np.maximum(dirt, _thinned(rng, layer, shares))
        return dirt

    def add_edges(self, rng: Random, ink: Floats, dirt: Floats, scale: float) -> None:
        """Gives some sides of the scan a margin without print, and the dirt of a real sheet's edge."""
        for turns in np.flatnonzero(rng.random(4) < 0.4):
            edge, side = _resized(rng, self._edges[rng.integers(len(self._edges))], scale), np.rot90(dirt, turns)
            edge = np.pad(edge, ((0, 0), (0, side.shape[1])), "symmetric")[:len(side) // 4, :side.shape[1]]
            np.rot90(ink, turns)[:int(len(edge) * rng.uniform(0.7, 1.4))] = 0
            side[:len(edge)] = np.maximum(side[:len(edge)], edge)
