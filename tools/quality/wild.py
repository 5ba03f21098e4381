"""The kinds of noise that pictures really arrive with: impulses among grain, or resized, rotated or compressed."""

from functools import partial
from typing import Callable, Sequence

from PIL import Image
from scipy import ndimage

import noise_makers
from engine import Picture
from noise_makers import developed, grain, random_valued, salt_and_pepper
from pixels import resized, through_jpeg, to_8_bits

# What a picture should be, and what it is.
Case = tuple[Picture, Picture]
# Each of these takes a picture and a seed.
Kind = Callable[[Picture, int], Case]
Step = Callable[[Picture, int], Picture]

# Added to the seed of a second noise, so that it hits other pixels than the first.
SECOND_SEED = 50
# The JPEG quality at which a camera saves.
CAMERA_QUALITY = 92


def _added(noise: Step) -> Kind:
    return lambda picture, seed: (picture, noise(picture, seed))


def _added_to_grain(noise: Step) -> Kind:
    return lambda picture, seed: _added(noise)(grain(picture, seed), seed)


def _salt_and_pepper_then(step: Step) -> Kind:
    """The clean picture goes through the step too."""
    return lambda picture, seed: (step(picture, seed), step(salt_and_pepper(picture, seed), seed))


def _compressed(noise: Step, quality: int) -> Kind:
    return lambda picture, seed: (picture, through_jpeg(noise(picture, seed), quality))


def _mixed(picture: Picture, seed: int) -> Picture:
    return random_valued(salt_and_pepper(picture, seed, density=0.1), seed + SECOND_SEED)


def _deskewed(picture: Picture, _seed: int) -> Picture:
    rotated: Picture = ndimage.rotate(picture, angle=1.5, reshape=False, order=1, mode="reflect")
    return rotated


def _cropped_jpeg(picture: Picture, seed: int) -> Case:
    """The crop moves the JPEG's blocks off the grid where they would be looked for."""
    noisy = through_jpeg(salt_and_pepper(picture, seed), quality=75)
    return picture[3:, 5:], noisy[3:, 5:]


def _demosaiced(picture: Picture, seed: int) -> Case:
    return developed(picture, seed, has_hot_sites=False), developed(picture, seed, has_hot_sites=True)


def _demosaiced_jpeg(picture: Picture, seed: int) -> Case:
    clean, noisy = _demosaiced(picture, seed)
    return through_jpeg(clean, CAMERA_QUALITY), through_jpeg(noisy, CAMERA_QUALITY)


GREY: dict[str, Kind] = {
    "on-grain": _added_to_grain(salt_and_pepper),
    "under-grain": _salt_and_pepper_then(grain),
    "random-on-grain": _added_to_grain(random_valued),
    "mixed": _added(_mixed),
    "enlarged": _salt_and_pepper_then(lambda picture, _: resized(picture, 1.5)),
    "doubled": _salt_and_pepper_then(lambda picture, _: resized(picture, 2, Image.NEAREST)),
    "shrunk": _salt_and_pepper_then(lambda picture, _: resized(picture, 0.8)),
    "deskewed": _salt_and_pepper_then(_deskewed),
    "video-range": _salt_and_pepper_then(lambda picture, _: to_8_bits(16 + picture * (219 / 255))),
    "jpeg30": _compressed(salt_and_pepper, quality=30),
    "jpeg-cropped": _cropped_jpeg,
    "random-jpeg": _compressed(random_valued, quality=85),
    "one-patch": _added(noise_makers.one_patch),
    "ramp": _added(noise_makers.ramp),
    "blobs2": _added(partial(noise_makers.blobs, side=2)),
    "blobs3": _added(partial(noise_makers.blobs, side=3)),
    "bit-errors": _added(noise_makers.bit_errors),
    "dropouts": _added(noise_makers.dropouts),
    "dead-columns": _added(noise_makers.dead_columns),
    "hot": _added(noise_makers.hot_pixels),
    "dust": _added(noise_makers.dust),
}
COLOUR: dict[str, Kind] = {
    "demosaiced": _demosaiced,
    "demosaiced-jpeg": _demosaiced_jpeg,
}


def cases(kind: str, pictures: Sequence[Picture]) -> list[Case]:
    """A picture's seed is its place in the list."""
    return [(GREY | COLOUR)[kind](picture, seed) for seed, picture in enumerate(pictures)]
