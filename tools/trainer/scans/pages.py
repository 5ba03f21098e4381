"""Writes the scans that the marks network learns from. It needs Git, poppler and a Pillow with Raqm."""

import argparse
from pathlib import Path

import cv2
import numpy as np
from PIL import features

from scans import dotted, scanner, sheets
from scans.real_dirt import RealDirt
from scans.sources import Sources

SHEETS = 2400
# The sheets from this one on bear dotted print in place of stamps and figures, and most of them get real dirt.
FIRST_DOTTED = 1600
# The share of their scans that get real dirt, and of them that get a table in thin type.
REAL_DIRT, THIN_TABLES = 0.7, 0.25
SCANS_OF_SHEET = 4
# The share of sheets that are pages of real manuals.
TYPESET = 0.5


def write(folder: Path, count: int = SHEETS) -> None:
    """Each scan is `pages/SHEET-N.png` or `.jpg`, with its truth in `truth/SHEET-N.png`. What is there is kept."""
    if not features.check("raqm"):
        raise SystemExit("This Pillow cannot shape Arabic or Indic text: use one with Raqm, such as Debian's.")
    sources, real = Sources(folder / "packages"), RealDirt(folder / "dirt")
    for name in "pages", "truth":
        (folder / name).mkdir(exist_ok=True)
    for number in range(count):
        if (folder / f"truth/{number:04}-{SCANS_OF_SHEET - 1}.png").exists():
            continue
        rng = np.random.default_rng([number, *b"sheet"])
        sheet = sources.typeset_page(rng) if rng.random() < TYPESET else sheets.composed(rng, sources)
        if number >= FIRST_DOTTED and rng.random() < THIN_TABLES:
            sheet = sheets.with_thin_table(rng, sources, sheet)
        for index in range(SCANS_OF_SHEET):
            if number < FIRST_DOTTED:
                scan = scanner.scan(rng, sheets.decorated(rng, sources, sheet), None)
            else:
                scan = scanner.scan(rng, dotted.added(rng, sheet), real if rng.random() < REAL_DIRT else None)
            name = f"{number:04}-{index}"
            if scan.jpeg_quality is None:
                cv2.imwrite(str(folder / f"pages/{name}.png"), scan.light)
            else:
                cv2.imwrite(str(folder / f"pages/{name}.jpg"), scan.light,
                            [cv2.IMWRITE_JPEG_QUALITY, scan.jpeg_quality])
            cv2.imwrite(str(folder / f"truth/{name}.png"), scan.truth)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the trainer keeps its progress")
    parser.add_argument("--sheets", type=int, default=SHEETS)
    options = parser.parse_args()
    cv2.setNumThreads(1)
    write(options.folder, options.sheets)
