"""Finds what stands out of a picture, and counts how much of it a repair flattens."""

from dataclasses import dataclass

import cv2
import numpy as np

from engine import Picture

# The side of the window that gives a pixel's surroundings.
WINDOW = 5
# A point, a spike or a hit stands at least so many grains high.
CLEAR_OF_GRAIN = 8
# The least grain of an 8-bit picture, in levels. Compression can leave its background quite flat.
LEAST_8_BIT_GRAIN = 4
# The least grain of deeper data, which only keeps it from being zero.
LEAST_DEEP_GRAIN = 1e-9
# A place is flattened if it loses more than this share of its rise.
FLATTENED = 0.5


@dataclass(frozen=True)
class Relief:
    """`rise` is how far each pixel stands over its surroundings, and `grain` is the usual size of that."""

    picture: Picture
    rise: Picture
    grain: float

    def peaks(self) -> Picture:
        is_highest = self.rise == cv2.dilate(self.rise, np.ones((WINDOW, WINDOW), np.uint8))
        return np.asarray((self.rise > CLEAR_OF_GRAIN * self.grain) & is_highest)

    def count_flattened(self, places: Picture, repaired: Picture) -> int:
        fall = _grey(self.picture.astype(np.float32) - repaired)[places]
        rise = self.rise[places]
        # Both sides are multiplied by the rise, so that a pit which is filled counts too.
        return int((fall * rise > FLATTENED * rise ** 2).sum())


def relief_of(picture: Picture) -> Relief:
    grey = _grey(picture.astype(np.float32))
    rise = grey - cv2.medianBlur(cv2.medianBlur(grey, WINDOW), WINDOW)
    # This is near the standard deviation, but points and edges do not move it.
    grain = 1.25 * float(np.quantile(abs(rise), 0.6))
    return Relief(picture, rise, max(grain, LEAST_8_BIT_GRAIN if picture.dtype == np.uint8 else LEAST_DEEP_GRAIN))


def _grey(picture: Picture) -> Picture:
    return picture if picture.ndim == 2 else np.asarray(picture.mean(2))
