"""How well scans are despeckled, beside unpaper, and what that does for Tesseract."""

import os
import re
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage

import noise_makers
from bench import Bench, Table, percent
from engine import METHODS, Picture, read

PAGES = ("arabic.png", "lucasta.1.300.tif", "ortiz-02.tif", "patent.png", "table.15.tif")
PAGES_OF_PROSE = ("lucasta.1.300.tif", "patent.png")
# Only its noise filter runs, so that nothing on the page moves.
UNPAPER = ("unpaper --layout none --no-blackfilter --no-blurfilter --no-grayfilter --no-mask-scan --no-mask-center "
           "--no-deskew --no-wipe --no-border --no-border-scan --no-border-align")
# A lone speck has at most so many pixels, and no larger mark within so many.
LARGEST_SPECK, CLEARANCE = 6, 6


def _unpaper(page: Picture) -> Picture:
    with tempfile.TemporaryDirectory() as folder:
        Image.fromarray(page > 127).save(Path(folder, "in.pbm"))
        subprocess.run([*UNPAPER.split(), "in.pbm", "out.pbm"], cwd=folder, check=True, capture_output=True)
        return read(Path(folder, "out.pbm"), "L")


def _versions(bench: Bench, name: str) -> tuple[Picture, list[Picture]]:
    """The clean page; then the speckled one, and what unpaper and each method make of it."""
    clean = read(bench.data / "documents" / name, "L")
    noisy = noise_makers.clumps(clean, PAGES.index(name))
    ours = [bench.engine.on_pictures(method, [noisy])[0].result(noisy) for method in METHODS]
    return clean, [noisy, _unpaper(noisy), *ours]


def clumps(bench: Bench) -> Table:
    table = [["Page", "unpaper", *METHODS]]
    for name in PAGES:
        clean, versions = _versions(bench, name)
        wrong = [(version != clean).sum() for version in versions]
        table.append([name, *(percent(count / wrong[0]) for count in wrong[1:])])
    return table


def _words(page: Picture) -> Counter[str]:
    with tempfile.TemporaryDirectory() as folder:
        Image.fromarray(page).save(Path(folder, "page.png"))
        text = subprocess.run(["tesseract", "page.png", "-", "--dpi", "300"], cwd=folder, check=True, text=True,
                              capture_output=True, env={**os.environ, "OMP_THREAD_LIMIT": "1"}).stdout
    return Counter(re.findall(r"\S*\w\S*", text))


def ocr(bench: Bench) -> Table:
    table = [["Page", "Speckled", "unpaper", *METHODS]]
    for name in PAGES_OF_PROSE:
        clean, versions = _versions(bench, name)
        truth = _words(clean)
        table.append([name, *(percent((_words(version) & truth).total() / truth.total()) for version in versions)])
    return table


def field_scans(bench: Bench) -> Table:
    folder = bench.data / "field/noise"
    table = [["File", "Lone specks", "Gone", "Ink of larger marks lost"]]
    for name, outcome in bench.engine.on_folder("Auto", folder).items():
        if name.endswith(".png"):
            given = read(folder / name)
            pages = given, outcome.result(given)
            before, after = (np.array(Image.fromarray(page).convert("L")) < 128 for page in pages)
            labels, count = ndimage.label(before, np.ones((3, 3)))
            large = before & (np.bincount(labels.ravel())[labels] > LARGEST_SPECK)
            near_print = ndimage.maximum_filter(large, 2 * CLEARANCE + 1)
            lone = np.setdiff1d(np.arange(1, count + 1), labels[near_print])
            gone = float(np.mean(~np.isin(lone, labels[after])))
            table.append([name, str(len(lone)), percent(gone), percent(np.mean(~after[large]))])
    return table
