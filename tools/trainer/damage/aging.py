"""What befalls a picture after the noise. Each step is drawn once, and treats the clean and the noisy copy alike."""

from typing import Callable

import cv2
import numpy as np

from arrays import Bytes, Floats, Random, log_uniform, pick

Step = Callable[[Floats], Floats]
Coding = Callable[[Bytes], Bytes]

ENLARGERS = {cv2.INTER_CUBIC: 0.35, cv2.INTER_LINEAR: 0.25, cv2.INTER_LANCZOS4: 0.15, cv2.INTER_NEAREST: 0.25}
SHRINKERS = {cv2.INTER_AREA: 0.5, cv2.INTER_LINEAR: 0.2, cv2.INTER_CUBIC: 0.2, cv2.INTER_LANCZOS4: 0.1}


def _planes(picture: Floats) -> Floats:
    """OpenCV drops the last axis of a grey picture."""
    return picture.reshape(*picture.shape[:2], -1)


def _blurred(picture: Floats, sigma: float) -> Floats:
    return _planes(cv2.GaussianBlur(picture, (0, 0), sigma))


def draw_scale(rng: Random) -> float:
    return pick(rng, {2.0: 0.17, 3.0: 0.03, log_uniform(rng, 1.05, 2.6): 0.42, log_uniform(rng, 0.5, 0.97): 0.38})


def resize(rng: Random, scale: float) -> Step:
    how = pick(rng, ENLARGERS if scale > 1 else SHRINKERS)
    if scale == round(scale) and rng.random() < 0.4:
        how = cv2.INTER_NEAREST
    return lambda picture: _planes(cv2.resize(picture, None, fx=scale, fy=scale, interpolation=how))


def rotate(rng: Random) -> Step:
    angle = log_uniform(rng, 0.3, 30) * rng.choice([-1, 1])
    how = pick(rng, {cv2.INTER_LINEAR: 0.6, cv2.INTER_CUBIC: 0.3, cv2.INTER_NEAREST: 0.1})
    centre = rng.uniform(0, 60, 2).tolist()

    def step(picture: Floats) -> Floats:
        turn = cv2.getRotationMatrix2D(centre, angle, 1)
        return _planes(cv2.warpAffine(picture, turn, picture.shape[1::-1], flags=how, borderMode=cv2.BORDER_REFLECT))
    return step


def blur(rng: Random) -> Step:
    sigma = rng.uniform(0.35, 0.9)
    return lambda picture: _blurred(picture, sigma)


def sharpen(rng: Random) -> Step:
    sigma, amount = rng.uniform(0.6, 1.6), rng.uniform(0.3, 1.3)
    return lambda picture: np.asarray(picture + amount * (picture - _blurred(picture, sigma)), np.float32)


def grain(rng: Random) -> Step:
    seed, strength, is_grey = rng.integers(1 << 30), log_uniform(rng, 1.5, 16), rng.random() < 0.4

    def step(picture: Floats) -> Floats:
        shape = (*picture.shape[:2], 1) if is_grey else picture.shape
        return np.asarray(picture + strength * np.random.default_rng(seed).standard_normal(shape, np.float32))
    return step


def tone(rng: Random) -> Step:
    black, white, gamma = rng.uniform(0, 45), rng.uniform(170, 255), log_uniform(rng, 0.7, 1.4)
    return lambda picture: np.asarray(black + (white - black) * np.clip(picture / 255, 0, 1) ** gamma, np.float32)


STEPS: dict[Callable[[Random], Step], float] = {rotate: 0.3, blur: 0.13, sharpen: 0.15, grain: 0.27, tone: 0.15}


def compress(picture: Bytes, quality: int, shift: tuple[int, int]) -> Bytes:
    """Through JPEG and back, with the blocks moved by `shift` as in a cropped file."""
    padded = np.pad(picture[..., ::-1], ((shift[0], 0), (shift[1], 0), (0, 0)), "reflect")
    data = cv2.imencode(".jpg", padded, [cv2.IMWRITE_JPEG_QUALITY, quality])[1]
    decoded = np.reshape(cv2.imdecode(data, cv2.IMREAD_UNCHANGED), padded.shape)
    return decoded[shift[0]:, shift[1]:, ::-1]


def jpeg(rng: Random, lowest: int, highest: int = 98) -> Coding:
    quality = int(rng.integers(lowest, highest))
    shift = (int(rng.integers(8)), int(rng.integers(8))) if rng.random() < 0.3 else (0, 0)
    return lambda picture: compress(picture, quality, shift)


def webp(rng: Random) -> Coding:
    options = [cv2.IMWRITE_WEBP_QUALITY, int(rng.integers(50, 96))]

    def coding(picture: Bytes) -> Bytes:
        decoded: Bytes = cv2.imdecode(cv2.imencode(".webp", picture[..., ::-1], options)[1], cv2.IMREAD_COLOR)
        return decoded[..., ::-1][..., :picture.shape[2]]
    return coding
