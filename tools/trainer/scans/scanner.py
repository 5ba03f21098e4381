"""Ages a printed sheet as copiers, scanners and fax machines do, and says what each pixel of the scan shows."""

from dataclasses import dataclass
from functools import lru_cache

import cv2
import numpy as np

from arrays import Bytes, Flags, Floats, Random, log_uniform, pick, smooth_field, to_bytes
from scans import dirt
from scans.real_dirt import RealDirt

# The bits of a scan's truth.
PRINT, DIRT, PINHOLE, PAPER = 1, 2, 4, 8
# The longest side of a scan, in pixels.
LONGEST = 1400
# Print can be read where this share of its ink shows, in a square of this side.
LEGIBLE_SHARE, LEGIBLE_REACH = 0.2, 41
# Resolutions, and how often each is used.
RESOLUTIONS = {100: 0.06, 150: 0.2, 200: 0.32, 300: 0.32, 400: 0.07, 600: 0.03}


@dataclass(frozen=True)
class Scan:
    light: Bytes
    truth: Bytes
    # None for a file without loss.
    jpeg_quality: int | None = None


@lru_cache(maxsize=1)
def _noise() -> Floats:
    return np.random.default_rng(0).standard_normal((2 * LONGEST, 2 * LONGEST), np.float32)


def _grain(rng: Random, size: tuple[int, ...]) -> Floats:
    top, left = rng.integers(LONGEST, size=2)
    return _noise()[top:top + size[0], left:left + size[1]]


def _placed(rng: Random, sheet: Bytes, scale: float) -> Floats:
    """A part of the sheet, a little askew, at the scan's resolution."""
    size = [min(int(rng.uniform(0.5, 1) * LONGEST), int(side * scale)) for side in sheet.shape]
    spans = [int(side / scale) for side in size]
    top, left = (int(rng.integers(whole - span + 1)) for whole, span in zip(sheet.shape, spans))
    part = sheet[top:top + spans[0], left:left + spans[1]]
    angle = rng.normal(0, pick(rng, {0.0: 1, 0.5: 6, 2.0: 1}))
    part = cv2.warpAffine(part, cv2.getRotationMatrix2D((spans[1] / 2, spans[0] / 2), angle, 1), spans[::-1])
    part = cv2.resize(part, size[::-1], interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR)
    blur = rng.uniform(0.25, 0.45 + 0.5 * scale)
    return np.asarray(cv2.GaussianBlur(part / np.float32(255), (0, 0), blur), np.float32)


def _worn(rng: Random, ink: Floats, scale: float) -> Floats:
    """Copying roughens strokes, and where the toner runs low it breaks them."""
    size = (ink.shape[0], ink.shape[1])
    if rng.random() < 0.45:
        roughness = smooth_field(rng, size, 1 + scale * rng.uniform(0.3, 3))
        ink = ink + np.minimum(1, 4 * ink) * roughness * rng.uniform(0.03, 0.16)
    if rng.random() < 0.15:
        ink = ink * (rng.uniform(0.75, 1) + 0.13 * smooth_field(rng, size, rng.uniform(80, 500))).clip(0.4, 1)
    return ink.clip(0, 1)


def _is_legible(is_ink: Flags, ink: Floats) -> Flags:
    """Where enough of the print came through. The last crumbs of what vanished are neither print nor dirt."""
    shown, printed = (cv2.blur(plane, (LEGIBLE_REACH,) * 2) for plane in (is_ink.astype(np.float32), ink))
    return np.asarray(shown > LEGIBLE_SHARE * printed)


def _truth(is_print: Flags, is_dirt: Flags, is_pinhole: Flags) -> Bytes:
    bits = np.where(is_print, np.uint8(PRINT), np.uint8(PAPER)) | is_dirt * np.uint8(DIRT)
    return np.asarray(bits | is_pinhole * np.uint8(PINHOLE), np.uint8)


def _bilevel(rng: Random, ink: Floats, specks: Floats, holes: Floats) -> Scan:
    threshold = rng.uniform(0.28, 0.56)
    is_ink = ink + _grain(rng, ink.shape) * np.float32(rng.uniform(0.01, 0.055)) > threshold
    is_dirt, is_pinhole = specks > 0.45, is_ink & (holes > 0.45)
    light = np.where((is_ink & ~is_pinhole) | is_dirt, np.uint8(0), np.uint8(255))
    truth = _truth(is_ink & _is_legible(is_ink, ink), is_dirt, is_pinhole)
    if rng.random() < 0.08:
        # A fax at standard resolution has half the rows.
        light, truth = (plane[::2].repeat(2, 0) for plane in (light, truth))
    return Scan(light, truth)


def _reduced(rng: Random, scan: Scan) -> Scan:
    """A bilevel scan that was made smaller for the screen."""
    scale = rng.uniform(0.35, 0.7)

    def shrunk(plane: Bytes) -> Bytes:
        return np.asarray(cv2.resize(plane, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA), np.uint8)
    is_print, is_dirt = (shrunk((scan.truth & bit > 0) * np.uint8(255)) > 30 for bit in (PRINT, DIRT))
    return Scan(shrunk(scan.light), _truth(is_print, is_dirt, np.zeros_like(is_dirt)))


def _grey(rng: Random, ink: Floats, specks: Floats, holes: Floats) -> Scan:
    if rng.random() < 0.4:
        ink = np.clip((ink - 0.08) * log_uniform(rng, 1.1, 2), 0, 1)
    if rng.random() < 0.7:
        specks = cv2.GaussianBlur(specks, (0, 0), rng.uniform(0.3, 0.8))
    specks = specks * pick(rng, {1.0: 2, rng.uniform(0.35, 1): 1})
    size = (ink.shape[0], ink.shape[1])
    paper = pick(rng, {255.0: 2, rng.uniform(255, 270): 1, rng.uniform(175, 250): 5})
    shade = paper + smooth_field(rng, size, 500) * np.float32(rng.uniform(0, 6) * (paper < 255))
    toner = pick(rng, {0.0: 1, rng.uniform(10, 80): 2})
    light = shade + np.maximum(ink * (1 - holes), specks) * (toner - shade)
    light += _grain(rng, size) * np.float32(rng.uniform(0, 4) * (paper != 255))
    quality = int(rng.integers(45, 97)) if rng.random() < 0.6 else None
    return Scan(to_bytes(light), _truth(ink > 0.28, specks > 0.12, (ink > 0.6) & (holes > 0.45)), quality)


def scan(rng: Random, sheet: Bytes, real: RealDirt | None) -> Scan:
    """Most scans are dirty: with real dirt if that is given, and otherwise with generated dirt."""
    scale = pick(rng, RESOLUTIONS) / 300 * rng.uniform(0.8, 1.12)
    sheet = np.ascontiguousarray(np.rot90(sheet, pick(rng, {0: 0.86, 1: 0.06, 2: 0.02, 3: 0.06})))
    ink = _worn(rng, _placed(rng, sheet, scale), scale)
    size = (ink.shape[0], ink.shape[1])
    specks = holes = np.zeros(size, np.float32)
    if rng.random() < 0.88:
        specks = (real.cover if real else dirt.cover)(rng, size, scale)
        if rng.random() < (0.5 if real else 0.25):
            (real.add_edges if real else dirt.add_borders)(rng, ink, specks, scale)
        if scale > 0.6 and rng.random() < 0.15:
            holes = np.asarray(_grain(rng, size) > rng.uniform(2, 3), np.float32)
            holes = cv2.dilate(holes, np.ones((2, 2))) if scale > 1 and rng.random() < 0.3 else holes
    if rng.random() < (0.6 if scale > 0.42 else 0.25):
        bilevel = _bilevel(rng, ink, specks, holes)
        return _reduced(rng, bilevel) if scale > 0.8 and rng.random() < 0.15 else bilevel
    return _grey(rng, ink, specks, holes)
