"""Finds, reads and writes the files of the cases."""

import io
import zlib
from pathlib import Path

import numpy as np
import tifffile
from astropy.io import fits
from PIL import Image

from engine import Picture

# Pillow's name for each format that it writes here.
FORMATS = {".png": "PNG", ".jpg": "JPEG"}
# The quality of a case that is saved as a JPEG.
JPEG_QUALITY = 92


def files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())


def seed_of(name: str) -> int:
    """A case's noise follows from its name, so it is the same whichever other files are there."""
    return zlib.crc32(name.encode())


def read(path: Path) -> Picture:
    """8-bit grey or colour, or deeper grey. A Bayer mosaic comes as its four colours, two by two."""
    if path.suffix == ".fits":
        return _read_fits(path)
    with Image.open(path) as image:
        if image.mode.startswith(("I", "F")):
            return np.array(image).astype(np.float32 if image.mode == "F" else np.uint16)
        return np.array(image.convert("L" if image.mode in ("1", "L") else "RGB"))


def encode(picture: Picture, suffix: str) -> bytes:
    """FITS is for a mosaic, given as `read` returns it."""
    file = io.BytesIO()
    if suffix == ".tif":
        tifffile.imwrite(file, picture)
    elif suffix == ".fits":
        fits.PrimaryHDU(_colours_woven(picture), fits.Header({"BAYERPAT": "RGGB"})).writeto(file)
    else:
        Image.fromarray(picture).save(file, FORMATS[suffix], quality=JPEG_QUALITY, compress_level=1)
    return file.getvalue()


def _read_fits(path: Path) -> Picture:
    with fits.open(path) as units:
        unit = next(unit for unit in units if unit.is_image and unit.data is not None)
        samples: Picture = np.nan_to_num(unit.data).astype(np.uint16 if unit.data.dtype.kind == "u" else np.float32)
        return _colours_apart(samples) if "BAYERPAT" in unit.header else samples


def _colours_apart(mosaic: Picture) -> Picture:
    return np.block([[mosaic[row::2, column::2] for column in (0, 1)] for row in (0, 1)])


def _colours_woven(apart: Picture) -> Picture:
    return apart.reshape(2, apart.shape[0] // 2, 2, -1).transpose(1, 0, 3, 2).reshape(apart.shape)
