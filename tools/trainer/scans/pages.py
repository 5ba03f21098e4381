"""Writes the scans that the marks network learns from. It needs poppler and a Pillow with Raqm, but not PyTorch."""

import argparse
from pathlib import Path

import cv2
import numpy as np
from PIL import features

from scans import scanner, sheets
from scans.sources import Sources

SHEETS = 1600
SCANS_OF_SHEET = 4
# The share of sheets that are pages of real manuals.
TYPESET = 0.5


def write(folder: Path, count: int = SHEETS) -> None:
    """Each scan is `pages/SHEET-N.png` or `.jpg`, with its truth in `truth/SHEET-N.png`. What is there is kept."""
    if not features.check("raqm"):
        raise SystemExit("This Pillow cannot shape Arabic or Indic text: use one with Raqm, such as Debian's.")
    sources = Sources(folder / "packages")
    for name in "pages", "truth":
        (folder / name).mkdir(exist_ok=True)
    for number in range(count):
        if (folder / f"truth/{number:04}-{SCANS_OF_SHEET - 1}.png").exists():
            continue
        rng = np.random.default_rng([number, *b"sheet"])
        sheet = sources.typeset_page(rng) if rng.random() < TYPESET else sheets.composed(rng, sources)
        for index in range(SCANS_OF_SHEET):
            scan, name = scanner.scan(rng, sheets.decorated(rng, sources, sheet)), f"{number:04}-{index}"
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
