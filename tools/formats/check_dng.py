"""Judge repaired DNG files with LibRaw, RawTherapee and tifffile.

Usage: check_dng.py SOURCES WRITTEN

Samples may differ inside the active area, and so may the tags that place the raw data or are digests of it.
Every other tag and every preview must be equal, and RawTherapee must develop the result.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import tifffile

from verdicts import Verdict, judge_folders, run

COLOR_FILTER_ARRAY = 32803
ACTIVE_AREA = 50829
# StripOffsets, StripByteCounts, TileOffsets and TileByteCounts.
PLACE_TAGS = (273, 279, 324, 325)
# RawDataUniqueID, RawImageDigest and NewRawImageDigest.
DIGEST_TAGS = (50781, 50972, 51111)


def directories_of(pages: Any) -> Iterator[Any]:
    for page in pages or []:
        yield page
        yield from directories_of(page.pages)


def kept_parts(path: Path) -> dict[str, object]:
    """The tags and previews that a repair must not change."""
    content = path.read_bytes()
    parts: dict[str, object] = {}
    with tifffile.TiffFile(path) as file:
        for page in directories_of(file.pages):
            is_raw = page.photometric == COLOR_FILTER_ARRAY
            for tag in page.tags:
                if tag.code not in DIGEST_TAGS and not (is_raw and tag.code in PLACE_TAGS):
                    parts[f"tag {tag.name} at {page.offset}"] = (tag.valueoffset, repr(np.asarray(tag.value).tolist()))
            if not is_raw:
                places = zip(page.dataoffsets, page.databytecounts)
                parts[f"the preview at {page.offset}"] = [content[start:start + length] for start, length in places]
    return parts


def active_area(path: Path) -> tuple[slice, slice]:
    with tifffile.TiffFile(path) as file:
        raw = next(page for page in directories_of(file.pages) if page.photometric == COLOR_FILTER_ARRAY)
        top, left, bottom, right = raw.tags.valueof(ACTIVE_AREA, (0, 0, raw.imagelength, raw.imagewidth))
    return slice(top, bottom), slice(left, right)


def libraw_samples(path: Path, folder: Path) -> Any:
    """All of the sensor, linearised. None if LibRaw finds fault with the file."""
    copy = folder / "raw.dng"
    copy.write_bytes(path.read_bytes())
    result = run("unprocessed_raw", "-q", "-T", copy)
    return None if result.returncode or result.stderr else tifffile.imread(folder / "raw.dng.tiff")


def develops(path: Path, folder: Path) -> bool:
    picture = folder / "developed.jpg"
    return run("rawtherapee-cli", "-q", "-o", picture, "-Y", "-c", path).returncode == 0 and picture.exists()


def judge(source: Path, written: Path) -> Verdict:
    old, new = kept_parts(source), kept_parts(written)
    faults = [f"{name} changed" for name in old | new if old.get(name) != new.get(name)]
    with tempfile.TemporaryDirectory() as folder:
        before, after = libraw_samples(source, Path(folder)), libraw_samples(written, Path(folder))
        if not develops(written, Path(folder)):
            faults.append("RawTherapee does not develop it")
    if before is None or after is None or before.shape != after.shape:
        return "", faults + ["LibRaw does not read both files alike"]
    differs = before != after
    if differs.sum() != differs[active_area(source)].sum():
        faults.append("samples outside the active area changed")
    growth = written.stat().st_size - source.stat().st_size
    return f"{differs.sum()} of {differs.size} samples, {growth:+} bytes", faults


if __name__ == "__main__":
    sys.exit(judge_folders(judge, {".dng"}))
