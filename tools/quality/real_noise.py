"""How well noise of no textbook kind is repaired, in photographs and sensor frames."""

from pathlib import Path

import cv2
import numpy as np
from astropy.io import fits
from scipy import ndimage

import wild
from bench import Bench, Table
from engine import METHODS, Outcome, Picture, read
from pixels import psnr

SPOT_LEVELS = 40
SPIKE_DEVIATIONS = 20
PAIRS = 30
# The windows that the tuned median tries.
MEDIAN_WINDOWS = 3, 5, 7
# The thresholds that it tries. At -1 it replaces every pixel.
MEDIAN_THRESHOLDS = -1, 15, 30, 50, 80


def wild_kinds(bench: Bench) -> Table:
    leads = []
    table = [["Kind", "Noisy", "Tuned median", *METHODS, "Auto's lead", "Repaired by Auto"]]
    for kinds, pictures in (wild.GREY, bench.pictures("set12", "L")), (wild.COLOUR, bench.pictures("cbsd24", "RGB")):
        for kind in kinds:
            cases = wild.cases(kind, pictures)
            noisy = [given for _, given in cases]
            runs = [bench.engine.on_pictures(method, noisy) for method in METHODS]
            results = [noisy, *([one.result(given) for one, given in zip(run, noisy)] for run in runs)]
            scores = [float(np.mean([psnr(clean, after) for (clean, _), after in zip(cases, result)]))
                      for result in results]
            scores.insert(1, _best_median(cases))
            leads.append(scores[2] - scores[1])
            repaired = sum(one.repaired is not None for one in runs[0])
            figures = [f"{score:.1f}" for score in scores]
            table.append([kind, *figures, f"{leads[-1]:+.1f}", f"{repaired} of {len(cases)}"])
    return [*table, ["Mean", "", "", "", "", f"{np.mean(leads):+.1f}", ""]]


def _best_median(cases: list[wild.Case]) -> float:
    """The mean PSNR of a thresholded median, whose window and threshold are chosen with the answers in hand."""
    return max(float(np.mean([psnr(_thresholded_median(noisy, window, threshold), clean) for clean, noisy in cases]))
               for window in MEDIAN_WINDOWS for threshold in MEDIAN_THRESHOLDS)


def _thresholded_median(noisy: Picture, window: int, threshold: int) -> Picture:
    """As in ImageJ's Remove Outliers."""
    median = cv2.medianBlur(noisy, window)
    return np.where(np.abs(noisy.astype(int) - median) > threshold, median, noisy)


def _spots(picture: Picture) -> int:
    median = ndimage.median_filter(picture, (7, 7, 1)[:picture.ndim])
    return int((np.abs(picture.astype(int) - median) > SPOT_LEVELS).sum())


def hot_pixels(bench: Bench) -> Table:
    folder = bench.data / "field/noise"
    runs = [bench.engine.on_folder(method, folder) for method in METHODS]
    table = [["File", "Counted", "Before", *METHODS]]
    for path in sorted(folder.glob("*.jpg")):
        before = read(path)
        counts = [_spots(picture) for picture in (before, *(run[path.name].result(before) for run in runs))]
        table.append([path.name, f"samples over {SPOT_LEVELS} levels from their 7x7 median", *map(str, counts)])
    if (folder / "guider.fit").exists():
        table.append(_spikes(folder / "guider.fit", [run["guider.fit"] for run in runs]))
    return [*table, _hot_pairs(bench)]


def _spikes(path: Path, outcomes: list[Outcome]) -> list[str]:
    frame = fits.getdata(path).astype(float)
    median = ndimage.median_filter(frame, 3)
    bar = median + SPIKE_DEVIATIONS * 1.4826 * np.median(np.abs(frame - median))
    frames = [frame, *(_upright(outcome.result(frame), frame) for outcome in outcomes)]
    counted = f"samples {SPIKE_DEVIATIONS} deviations over their 3x3 median"
    return [path.name, counted, *(str((one > bar).sum()) for one in frames)]


def _upright(repaired: Picture, frame: Picture) -> Picture:
    """FITS counts rows from the bottom."""
    return repaired if (repaired == frame).mean() > (repaired[::-1] == frame).mean() else repaired[::-1]


def _hot_pairs(bench: Bench) -> list[str]:
    rng = np.random.default_rng(0)
    frame = rng.normal(1000, 20, (512, 512))
    rows, columns = 16 * np.arange(1, PAIRS + 1), rng.integers(8, 500, PAIRS)
    across = rng.integers(2, size=PAIRS)
    places = np.stack([rows, rows + 1 - across]), np.stack([columns, columns + across])
    frame[places] += rng.uniform(2000, 20000, (2, PAIRS))
    given = frame.astype(np.uint16)
    results = [bench.engine.on_pictures(method, [given])[0].result(given) for method in METHODS]
    left = [(result[places] > 1200).any(0).sum() for result in results]
    return ["A generated 16-bit frame", "adjacent hot pairs", str(PAIRS), *map(str, left)]
