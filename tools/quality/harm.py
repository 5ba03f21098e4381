"""What Auto and Fast do to pictures that should be left alone."""

import numpy as np
from scipy import ndimage

from bench import Bench, Table, percent
from engine import METHODS, Picture, read
from star_fields import SKY_LEVEL, star_field

STAR_FIELDS = 4
# A star is counted if its peak is this far over the sky, about ten deviations of the grain.
FAINTEST_STAR = 150


def clean_corpus(bench: Bench) -> Table:
    table = [["Method", "Files", "Changed", "In doubt"]]
    for method in METHODS:
        outcomes = bench.engine.on_folder(method, bench.corpus).values()
        counts = sum(one.repaired is not None for one in outcomes), sum(one.is_in_doubt for one in outcomes)
        table.append([method, str(len(outcomes)), *(f"{count} ({percent(count / len(outcomes))})" for count in counts)])
    return table


def signal(bench: Bench) -> Table:
    table = [["File", *METHODS]]
    for folder in bench.data / "field/signal", bench.data / "field/drawn":
        runs = [bench.engine.on_folder(method, folder) for method in METHODS]
        for name in runs[0]:
            cells = []
            for outcome in (run[name] for run in runs):
                if outcome.repaired is None:
                    cells.append("untouched, in doubt" if outcome.is_in_doubt else "untouched")
                else:
                    changed = _light_changed(read(folder / name), outcome.repaired)
                    cells.append(f"{percent(changed, 2)} of the light changed")
            table.append([name, *cells])
    return table


def _light_changed(before: Picture, after: Picture) -> float:
    if before.shape != after.shape:
        return float("nan")
    return float(np.nansum(np.abs(after.astype(float) - before)) / np.nansum(np.abs(before.astype(float))))


def stars(bench: Bench) -> Table:
    headings = [f"{method}: {what}" for method in METHODS for what in ("stars cut", "defects gone")]
    table = [["Star width, pixels", *headings]]
    for width in 1.6, 2.1, 3.2:
        skies, struck = zip(*(star_field(seed, width) for seed in range(STAR_FIELDS)))
        sky, noisy = np.stack(skies).astype(float), np.stack(struck).astype(float)
        is_defect = noisy > sky
        is_peak = (sky == ndimage.maximum_filter(sky, (1, 5, 5))) & (sky > SKY_LEVEL + FAINTEST_STAR) & ~is_defect
        row = [str(width)]
        for method in METHODS:
            outcomes = bench.engine.on_pictures(method, struck)
            after = np.stack([one.result(given) for one, given in zip(outcomes, struck)])
            row.append(percent(np.mean((sky - after)[is_peak] > (sky[is_peak] - SKY_LEVEL) / 5)))
            row.append(percent(np.mean((after - sky)[is_defect] < (noisy - sky)[is_defect] / 5)))
        table.append(row)
    return table
