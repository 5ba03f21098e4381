"""Judge repaired FITS files with astropy and fitsverify.

Usage: check_fits.py SOURCES WRITTEN

A repaired image gains one HISTORY card, which counts its changed values,
and has its checksums renewed. Nothing else may differ.
"""

import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
from astropy.io import fits

from verdicts import Verdict, judge_folders, run

RENEWED = ("CHECKSUM", "DATASUM")


def complaints_of(path: Path) -> set[bytes]:
    """Without their numbers, since a new card moves the others."""
    lines = run("fitsverify", path).stderr.splitlines() + run("fitsverify", path).stdout.splitlines()
    return {re.sub(rb"\d+", b"", line) for line in lines if re.match(rb"\*\*\* (Error|Warning)", line)}


def bytes_of(path: Path, unit: Any) -> bytes:
    place = unit.fileinfo()
    return path.read_bytes()[place["hdrLoc"]:place["datLoc"] + place["datSpan"]]


def cards_of(unit: Any) -> list[str]:
    return [card.keyword if card.keyword in RENEWED else card.image for card in unit.header.cards]


def compare_images(old: Any, new: Any) -> tuple[int, list[str]]:
    bits = f"u{old.data.itemsize}"
    differs = old.data.view(bits) != new.data.view(bits)
    changed = int(differs.sum())
    faults = []
    *kept, added = cards_of(new)
    if kept != cards_of(old):
        faults.append("a card changed")
    if not re.match(rf"HISTORY ImpulseDenoise .* {changed} ", added):
        faults.append(f"no HISTORY card tells of {changed} values")
    if 0 in (new.verify_checksum(), new.verify_datasum()):
        faults.append("a checksum is wrong")
    values = np.concatenate([old.data[differs], new.data[differs]])
    if np.any(np.isnan(values)) or np.any(values == old.header.get("BLANK", np.nan)):
        faults.append("an undefined pixel was changed or made")
    return changed, faults


def judge(source: Path, written: Path) -> Verdict:
    faults = [f"fitsverify: {complaint!r}" for complaint in complaints_of(written) - complaints_of(source)]
    repaired = []
    with fits.open(source, do_not_scale_image_data=True) as before:
        with fits.open(written, do_not_scale_image_data=True) as after:
            if len(before) != len(after):
                return "", faults + ["the extensions differ in number"]
            for old, new in zip(before, after):
                if bytes_of(source, old) == bytes_of(written, new):
                    continue
                if not old.is_image or old.data is None or old.data.shape != new.data.shape:
                    faults.append(f"{old.name} changed")
                    continue
                changed, wrong = compare_images(old, new)
                faults += [f"{old.name}: {fault}" for fault in wrong]
                repaired.append(f"{changed} of {old.data.size} values in {old.name}")
    return ", ".join(repaired), faults


if __name__ == "__main__":
    sys.exit(judge_folders(judge, {".fits", ".fit", ".fts"}))
