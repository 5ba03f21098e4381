"""Judge repaired FITS files with astropy, fitsverify and funpack.

Usage: check_fits.py SOURCES WRITTEN

A repaired image gains one HISTORY card, which counts its changed values, and has its checksums and extremes renewed.
A packed file keeps its packing. Nothing else may differ.
"""

import gzip
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from astropy.io import fits

from verdicts import Verdict, judge_folders, run

RENEWED = ("CHECKSUM", "DATASUM", "DATAMIN", "DATAMAX")
GZIP_SIGNATURE = b"\x1f\x8b"


def complaints_of(path: Path) -> set[bytes]:
    """Without their numbers, since a new card moves the others."""
    result = run("fitsverify", path)
    lines = result.stderr.splitlines() + result.stdout.splitlines()
    return {re.sub(rb"\d+", b"", line) for line in lines if re.match(rb"\*\*\* (Error|Warning)", line)}


def codings_of(path: Path) -> list[object]:
    """Whether the file is packed with gzip, and how the tiles of each image are coded."""
    with fits.open(path, disable_image_compression=True) as units:
        tiles = [(unit.header["ZCMPTYPE"], unit.header.get("ZQUANTIZ")) for unit in units if unit.header.get("ZIMAGE")]
    return [path.read_bytes().startswith(GZIP_SIGNATURE), *tiles]


def unpack(path: Path, target: Path) -> bool:
    """Write the file as plain FITS. With -C, funpack leaves the image the checksums that were stored for it."""
    is_gzipped, *tiles = codings_of(path)
    target.write_bytes(gzip.decompress(path.read_bytes()) if is_gzipped else path.read_bytes())
    return not tiles or run("funpack", "-C", "-F", target).returncode == 0


def bytes_of(path: Path, unit: Any) -> bytes:
    place = unit.fileinfo()
    return path.read_bytes()[place["hdrLoc"]:place["datLoc"] + place["datSpan"]]


def cards_of(unit: Any) -> list[str]:
    return [card.keyword if card.keyword in RENEWED else card.image for card in unit.header.cards if card.image.strip()]


def stale_extremes(old: Any, new: Any) -> list[str]:
    """The cards that gave the extreme value before, and no longer do."""
    def holds(unit: Any, keyword: str) -> bool:
        stored = unit.data[np.isfinite(unit.data) & (unit.data != unit.header.get("BLANK", np.nan))].astype(float)
        values = unit.header.get("BZERO", 0) + unit.header.get("BSCALE", 1) * stored
        return bool(np.isclose(unit.header[keyword], values.min() if keyword == "DATAMIN" else values.max()))

    return [key for key in ("DATAMIN", "DATAMAX") if key in old.header and holds(old, key) and not holds(new, key)]


def compare_images(old: Any, new: Any) -> tuple[int, list[str]]:
    bits = f"u{old.data.itemsize}"
    differs = old.data.view(bits) != new.data.view(bits)
    changed = int(differs.sum())
    faults = [f"{keyword} is stale" for keyword in stale_extremes(old, new)]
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


def compare_files(source: Path, written: Path) -> Verdict:
    faults = []
    repaired = []
    with fits.open(source, do_not_scale_image_data=True) as before:
        with fits.open(written, do_not_scale_image_data=True) as after:
            if len(before) != len(after):
                return "", ["the extensions differ in number"]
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


def judge(source: Path, written: Path) -> Verdict:
    faults = [f"fitsverify: {complaint!r}" for complaint in complaints_of(written) - complaints_of(source)]
    if codings_of(source) != codings_of(written):
        faults.append("the packing changed")
    with tempfile.TemporaryDirectory() as folder:
        old, new = Path(folder, "old"), Path(folder, "new")
        for path, target in ((source, old), (written, new)):
            if not unpack(path, target):
                return "", faults + [f"funpack cannot unpack {path}"]
        figures, wrong = compare_files(old, new)
    return figures, faults + wrong


if __name__ == "__main__":
    sys.exit(judge_folders(judge, {".fits", ".fit", ".fts", ".gz", ".fz"}))
