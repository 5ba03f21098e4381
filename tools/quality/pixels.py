"""Plain operations on the samples of a picture."""

import io

import numpy as np
from PIL import Image

from engine import Picture

# A pixel and the eight that touch it.
NEIGHBOURHOOD = np.ones((3, 3), np.uint8)
# The score of two equal pictures, in dB, so that a mean stays finite.
PERFECT_PSNR = 100.0


def to_8_bits(levels: Picture) -> Picture:
    return np.asarray(np.clip(np.rint(levels), 0, 255), np.uint8)


def psnr(one: Picture, other: Picture) -> float:
    squared_error = np.mean((one.astype(float) - other) ** 2)
    return PERFECT_PSNR if squared_error == 0 else float(10 * np.log10(255 ** 2 / squared_error))


def through_jpeg(picture: Picture, quality: int) -> Picture:
    file = io.BytesIO()
    Image.fromarray(picture).save(file, "JPEG", quality=quality)
    return np.array(Image.open(file))


def resized(picture: Picture, scale: float, resampling: int = Image.BICUBIC) -> Picture:
    size = int(picture.shape[1] * scale), int(picture.shape[0] * scale)
    return np.array(Image.fromarray(picture).resize(size, resampling))
