"""Judge repaired PDFs with qpdf and poppler.

Usage: check_pdf.py SOURCES WRITTEN

Only pictures may differ. How much the pages differ is printed and not
judged, since only the reader knows how much noise there was.
"""

import json
import sys
import tempfile
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from verdicts import Verdict, judge_folders, run

DOTS_PER_INCH = "300"
CODING_KEYS = {"/Length", "/Filter", "/DecodeParms", "/DL"}
# JPEG 2000 data says these for itself, and what replaces it does not.
JPEG_2000_KEYS = {"/BitsPerComponent", "/ColorSpace", "/Decode", "/SMaskInData"}
# The trailer may be that of a cross-reference stream, which is coded anew.
OFFSET_KEYS = CODING_KEYS | {"/Prev", "/XRefStm", "/W"}


def objects_of(pdf: Path) -> dict[str, Any]:
    listing = run("qpdf", "--json=2", "--json-key=qpdf", "--json-stream-data=inline", "--decode-level=none", pdf)
    return dict(json.loads(listing.stdout)["qpdf"][1])


def entries_of(item: dict[str, Any]) -> dict[str, Any]:
    entries = item["stream"]["dict"] if "stream" in item else item.get("value")
    return entries if isinstance(entries, dict) else {}


def is_picture(item: dict[str, Any]) -> bool:
    return entries_of(item).get("/Subtype") == "/Image"


def may_differ(name: str, old: dict[str, Any], new: dict[str, Any], symbols_in_disuse: set[str]) -> bool:
    before, after = entries_of(old), entries_of(new)
    changed = {key for key in before.keys() | after.keys() if before.get(key) != after.get(key)}
    if is_picture(old):
        return changed <= CODING_KEYS | (JPEG_2000_KEYS if "/JPXDecode" in str(before.get("/Filter")) else set())
    if name == "trailer" or before.get("/Type") == "/XRef":
        return changed <= OFFSET_KEYS
    return "/Linearized" in before or name in symbols_in_disuse


def symbols_used(objects: dict[str, Any]) -> set[str]:
    def resolved(value: Any) -> Any:
        return objects[f"obj:{value}"]["value"] if isinstance(value, str) else value

    used = set()
    for item in filter(is_picture, objects.values()):
        chain = resolved(entries_of(item).get("/DecodeParms"))
        for parameters in map(resolved, chain if isinstance(chain, list) else [chain]):
            if parameters and "/JBIG2Globals" in parameters:
                used.add(f"obj:{parameters['/JBIG2Globals']}")
    return used


def object_faults(before: dict[str, Any], after: dict[str, Any]) -> list[str]:
    if before.keys() != after.keys():
        return ["objects were added or lost"]
    disused = symbols_used(before) - symbols_used(after)
    return [
        f"{name} changed"
        for name, old in before.items()
        if old != after[name] and not may_differ(name, old, after[name], disused)
    ]


def render(pdf: Path, folder: Path) -> tuple[list[Path], set[bytes]]:
    """The pages, and what poppler complained of."""
    folder.mkdir()
    complaints = run("pdftoppm", "-r", DOTS_PER_INCH, pdf, folder / "page").stderr
    return sorted(folder.iterdir()), {line.split(b": ", 1)[-1] for line in complaints.splitlines()}


def compare_pages(source: Path, written: Path) -> Verdict:
    with tempfile.TemporaryDirectory() as scratch:
        (before, known), (after, complaints) = render(source, Path(scratch, "a")), render(written, Path(scratch, "b"))
        faults = [f"poppler: {complaint!r}" for complaint in complaints - known]
        if not before or len(before) != len(after):
            return "", faults + ["the pages differ in number"]
        changed = pixels = spots = widest = 0
        for old_page, new_page in zip(before, after):
            old, new = cv2.imread(str(old_page)), cv2.imread(str(new_page))
            if old.shape != new.shape:
                return "", faults + ["a page differs in size"]
            differs = np.any(old != new, axis=2).astype(np.uint8)
            boxes = cv2.connectedComponentsWithStats(differs)[2][1:]
            changed, pixels, spots = changed + int(differs.sum()), pixels + differs.size, spots + len(boxes)
            widest = max(widest, int(boxes[:, [cv2.CC_STAT_WIDTH, cv2.CC_STAT_HEIGHT]].max(initial=0)))
    return f"{changed / pixels:.4%} differs at {DOTS_PER_INCH} dpi, in {spots} spots up to {widest} wide", faults


def judge(source: Path, written: Path) -> Verdict:
    looks, faults = compare_pages(source, written)
    check = run("qpdf", "--check", written)
    if check.returncode not in (0, run("qpdf", "--check", source).returncode):
        faults.append(f"qpdf --check: {check.stderr!r}")
    if run("pdftotext", "-layout", source, "-").stdout != run("pdftotext", "-layout", written, "-").stdout:
        faults.append("the text differs")

    before, after = objects_of(source), objects_of(written)
    faults += object_faults(before, after)
    pictures = [name for name, item in before.items() if is_picture(item)]
    repaired = [name for name in pictures if before[name] != after.get(name)]
    old_size, new_size = source.stat().st_size, written.stat().st_size
    are_bilevel = all(entries_of(before[name]).get("/BitsPerComponent", 1) == 1
                      and "/JPXDecode" not in str(entries_of(before[name])) for name in repaired)
    if are_bilevel and new_size >= old_size:
        faults.append("a bilevel scan did not get smaller")
    return f"{old_size} to {new_size} bytes; {len(repaired)} of {len(pictures)} pictures; {looks}", faults


if __name__ == "__main__":
    sys.exit(judge_folders(judge, {".pdf"}))
