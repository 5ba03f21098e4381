"""Typeset pages and fonts from Debian packages whose terms allow training. They are unpacked, never installed."""

import gzip
import re
import subprocess
from pathlib import Path

import cv2
import numpy as np

from arrays import Bytes, Random, pick
from pictures.packages import unpacked

# The resolution at which every sheet is printed, before it is scanned.
SHEET_DPI = 300

# How often a page is drawn from each. tools/quality/figures.py measures on other packages.
MANUALS = {"texlive-lang-arabic": 5, "texlive-lang-other": 5, "texlive-lang-greek": 2, "texlive-lang-european": 2,
           "texlive-lang-cyrillic": 2, "texlive-lang-chinese": 2, "texlive-lang-japanese": 2, "texlive-music": 5,
           "lilypond-doc-pdf": 4, "texlive-science-doc": 9, "texlive-latex-recommended-doc": 5, "r-doc-pdf": 2,
           "octave-doc": 2, "gnuplot-doc": 1, "asymptote-doc": 2, "debian-reference-ja": 1, "maint-guide-vi": 1}

# For each sort of lettering, the packages and the names of their fonts.
FONTS = {
    "book": {"fonts-urw-base35": "Nimbus|C059|P052|URW", "fonts-liberation2": "", "fonts-crosextra-carlito": "",
             "fonts-dejavu-core": "", "fonts-cmu": "cmun(rm|ss|ti|bx)", "fonts-oldstandard": ""},
    "office": {"fonts-urw-base35": "NimbusSans.*Regular|NimbusRoman-Regular", "fonts-liberation2": "Regular|Bold\\.",
               "fonts-crosextra-carlito": "Regular"},
    "typewriter": {"fonts-courier-prime": "", "fonts-urw-base35": "Mono", "fonts-cmu": "cmun(tt|vt|btl)",
                   "fonts-ocr-b": "OCRB\\.", "fonts-dotgothic16": ""},
    "thin": {"fonts-urw-base35": "NimbusMonoPS-Regular", "fonts-cmu": "cmunbtl"},
    "hand": {"fonts-dkg-handwriting": "", "fonts-breip": "", "fonts-dancingscript": "", "fonts-ecolier-court": "",
             "fonts-kristi": "", "fonts-humor-sans": "", "fonts-sjfonts": "", "fonts-blankenburg": ""},
    "vietnamese": {"fonts-liberation2": "", "fonts-noto-core": "Noto(Sans|Serif)-"},
    "hebrew": {"fonts-sil-ezra": "", "culmus": "Frank|David|Keter|Hadasim|Shofar", "fonts-noto-core": "Hebrew"},
    "arabic": {"fonts-hosny-amiri": "Amiri-", "fonts-sil-scheherazade": "", "fonts-dejavu-core": "Sans\\.",
               "fonts-noto-core": "(Naskh|Sans|Kufi)Arabic|Urdu-R"},
    "han": {"fonts-wqy-microhei": "", "fonts-ipafont-mincho": ""},
    **{script.lower(): {"fonts-noto-core": f"{script}-"}
       for script in ("Devanagari", "Bengali", "Gujarati", "Tamil", "Telugu", "Thai", "Myanmar", "Tibetan")},
}


class Sources:
    def __init__(self, folder: Path) -> None:
        self._manuals = {package: self._pdfs(unpacked(package, folder)) for package in MANUALS}
        self._fonts = {sort: [path for package, name in packages.items()
                              for path in sorted(unpacked(package, folder).rglob("*.[ot]t[fc]"))
                              if re.search(name, path.name) and not path.is_symlink()]
                       for sort, packages in FONTS.items()}

    def font(self, rng: Random, sort: str) -> Path:
        return self._fonts[sort][rng.integers(len(self._fonts[sort]))]

    def typeset_page(self, rng: Random) -> Bytes:
        """How much ink covers each pixel of a page of some manual."""
        while True:
            manuals = self._manuals[pick(rng, MANUALS)]
            # A long manual is drawn more often than a leaflet, but not in proportion.
            path = pick(rng, {path: path.stat().st_size ** 0.5 for path in manuals})
            pdf = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
            facts = subprocess.run(["pdfinfo", "-"], input=pdf, capture_output=True).stdout
            count = re.search(rb"Pages: +(\d+)", facts)
            if count is None:
                continue
            page = str(1 + rng.integers(int(count[1])))
            command = f"pdftoppm -gray -r {SHEET_DPI} -f {page} -l {page} -W 2600 -H 3500 -".split()
            rendered = subprocess.run(command, input=pdf, capture_output=True).stdout
            light = cv2.imdecode(np.frombuffer(rendered, np.uint8), cv2.IMREAD_GRAYSCALE) if rendered else None
            if light is not None and min(light.shape) > 600 and 0.002 < (light[::4, ::4] < 128).mean() < 0.3:
                return np.asarray(255 - light, np.uint8)

    @staticmethod
    def _pdfs(root: Path) -> list[Path]:
        return [path for path in sorted(root.rglob("*.pdf*"))
                if path.name.endswith((".pdf", ".pdf.gz")) and not path.is_symlink()]
