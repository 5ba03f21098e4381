"""Finished pictures whose points are most like bad sites: real skies, whole screens and textures, and shown data."""

import cv2
import numpy as np

from arrays import Random, pick
from pictures import showings
from pictures.sources import Sources, window
from spots import frames
from spots.frames import Frame

LARGEST_SIDE = 700


def draw(rng: Random, sources: Sources) -> Frame:
    side = 2 * int(rng.uniform(50, 120))
    sort = pick(rng, {"real sky": 0.52, "shown": 0.23, "screen": 0.25})
    if sort == "real sky":
        picture = showings.real_sky(rng, sources, side)
    elif sort == "shown":
        picture = pick(rng, showings.ALL)(rng, sources, side)
    else:
        group = sources.screens if rng.random() < 0.6 else sources.packaged
        picture = window(rng, group[rng.integers(len(group))], LARGEST_SIDE)
    if rng.random() < (0.3 if sort == "real sky" else 0.1):
        picture = cv2.cvtColor(np.ascontiguousarray(picture), cv2.COLOR_RGB2GRAY)[..., None]
    is_sky = sort == "real sky"
    clean, noisy = frames.finished(rng, picture, "sky" if is_sky else "drawing", is_sky and rng.random() < 0.3)
    return Frame(clean.astype(np.float32), noisy.astype(np.float32), False, sort)
