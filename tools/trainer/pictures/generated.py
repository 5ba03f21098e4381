"""Generated RGB pictures of what the photographs lack: hard edges, stripes, text and screens."""

from functools import lru_cache
from pathlib import Path
from string import ascii_letters, digits

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from arrays import Bytes, Floats, Random, log_uniform, smooth_field, to_bytes

SIZE = 256
FONT_FOLDERS = ("/usr/share/fonts/truetype/dejavu", "/usr/share/fonts/truetype/liberation")
LETTERS = list("etaoinshrdlcum" * 6 + ascii_letters + digits + " " * 28 + "...,,:;-_/()|")


def colour(rng: Random) -> Floats:
    tint = rng.normal(0, rng.choice([4, 20, 60]), 3)
    colour: Floats = np.clip(rng.uniform(0, 255) + tint, 0, 255).astype(np.float32)
    return colour


def _stripes(rng: Random, size: int) -> Floats:
    """A bent grating in -1..1, drawn at twice the final resolution."""
    y, x = np.mgrid[:size, :size].astype(np.float32)
    angle = rng.uniform(0, np.pi) if rng.random() < 0.85 else rng.integers(2) * np.pi / 2
    bend = smooth_field(rng, (size, size), rng.uniform(50, 160)) * rng.uniform(0, 9)
    along = x * np.cos(angle) + y * np.sin(angle) + bend
    wave = np.sin(along * (np.pi / log_uniform(rng, 2.3, 11)))
    if rng.random() < 0.3:
        wave = np.tanh(3 * (wave + rng.uniform(-0.7, 0.7)))
    return np.asarray(wave, np.float32)


def _surface(rng: Random, size: int, photos: list[Bytes], striped: float) -> Floats:
    shade = smooth_field(rng, (size, size), rng.uniform(30, 200)) * log_uniform(rng, 2, 30)
    if rng.random() < striped:
        pattern = _stripes(rng, size)
        if rng.random() < 0.25:
            other = _stripes(rng, size)
            pattern = pattern * other if rng.random() < 0.5 else (pattern + other) / 2
        shade += pattern * log_uniform(rng, 10, 80) * (1 + 0.25 * smooth_field(rng, (size, size), 70))
    elif rng.random() < 0.6:
        photo = photos[rng.integers(len(photos))]
        side = min(size // 2 + 1, *photo.shape[:2])
        top, left = (rng.integers(n - side + 1) for n in photo.shape[:2])
        crop = photo[top:top + side, left:left + side].astype(np.float32)
        return np.asarray(cv2.resize(crop, (size, size), interpolation=cv2.INTER_CUBIC), np.float32)
    return np.asarray(colour(rng) + shade[..., None] * rng.uniform(0.8, 1.2, 3), np.float32)


def _outline(rng: Random, size: int) -> Bytes:
    """A blob, polygon or thin stroke that fits a square."""
    shape = np.zeros((size, size), np.uint8)
    kind = rng.random()
    if kind < 0.35:
        points = rng.uniform(0, size, (rng.integers(3, 6), 2)).astype(np.int32)
        cv2.fillPoly(shape, [cv2.convexHull(points)], 1)
        return shape
    if kind < 0.5:
        corner = rng.integers(0, size // 2, 2)
        shape[corner[0]:, corner[1]:] = 1
        return shape
    turn = np.linspace(0, 2 * np.pi, 200)
    radius = 0.36 + sum(rng.uniform(0, 0.12 / k) * np.sin(k * turn + rng.uniform(0, 7)) for k in (2, 3, 5))
    curve = (size * (0.5 + radius * np.stack([np.cos(turn), np.sin(turn)]))).T.astype(np.int32)
    if kind < 0.62:
        cv2.polylines(shape, [np.ascontiguousarray(curve[:rng.integers(40, 200)])], False, 1, int(rng.integers(1, 7)))
    elif kind < 0.7:
        cv2.line(shape, (0, int(rng.integers(size))), (size, int(rng.integers(size))), 1, int(rng.integers(1, 7)))
        return shape.T if rng.random() < 0.5 else shape
    else:
        cv2.fillPoly(shape, [np.ascontiguousarray(curve)], 1)
    return shape


def dead_leaves(rng: Random, photos: list[Bytes], striped: float) -> Bytes:
    """Overlapping shapes, shaded, striped or cut from photographs, seen through a lens."""
    size = 2 * SIZE
    canvas = _surface(rng, size, photos, striped)
    for side in sorted((int(log_uniform(rng, 24, 400)) for _ in range(rng.integers(12, 70))), reverse=True):
        top, left = rng.integers(0, size - side, 2)
        window = canvas[top:top + side, left:left + side]
        np.copyto(window, _surface(rng, side, photos, striped), where=_outline(rng, side)[..., None] > 0)
    canvas = cv2.GaussianBlur(canvas, (0, 0), rng.uniform(0.5, 1.4))
    canvas = cv2.resize(canvas, (SIZE, SIZE), interpolation=cv2.INTER_AREA)
    return to_bytes(canvas + rng.normal(0, log_uniform(rng, 0.3, 3), (SIZE, SIZE, 1)))


@lru_cache(maxsize=1)
def fonts() -> list[Path]:
    found = sorted(path for folder in FONT_FOLDERS for path in Path(folder).glob("*.ttf"))
    if not found:
        raise SystemExit("No fonts found: install fonts-dejavu-core, fonts-dejavu-extra and fonts-liberation.")
    return found


def any_ink(rng: Random) -> tuple[int, ...]:
    return tuple(int(level) for level in colour(rng))


def _write(rng: Random, draw: ImageDraw.ImageDraw, corner: tuple[int, int], bottom: int, ink: tuple[int, ...]) -> None:
    height = int(log_uniform(rng, 9, 44))
    font = ImageFont.truetype(str(fonts()[rng.integers(len(fonts()))]), height)
    for y in range(corner[1], bottom, int(height * rng.uniform(1.1, 1.9))):
        draw.text((corner[0], y), "".join(rng.choice(LETTERS, rng.integers(8, 60))), fill=ink, font=font)


def page(rng: Random) -> Bytes:
    """Print and line art: bilevel, anti-aliased or scanned."""
    image = Image.new("RGB", (SIZE, SIZE), (255, 255, 255))
    draw = ImageDraw.Draw(image)
    _write(rng, draw, (int(rng.integers(-9, 30)), 0), int(rng.integers(SIZE // 2, SIZE)), (0, 0, 0))
    for _ in range(rng.integers(8)):
        x, y, right, bottom = (int(v) for v in np.sort(rng.integers(0, SIZE, (2, 2)), axis=0).ravel())
        figure = (draw.line, draw.rectangle, draw.ellipse)[rng.integers(3)]
        style = {"fill" if figure == draw.line else "outline": (0, 0, 0)}
        figure((x, y, right, bottom), width=int(rng.integers(1, 4)), **style)
    levels = np.asarray(image, np.float32)
    kind = rng.random()
    if kind < 0.3:
        return to_bytes((levels > 140) * np.float32(255))
    if kind < 0.6:
        levels = cv2.GaussianBlur(levels, (0, 0), rng.uniform(0.4, 1)) * rng.uniform(0.5, 0.8) + rng.uniform(10, 50)
        levels += rng.normal(0, rng.uniform(0, 3), (SIZE, SIZE, 1))
    return to_bytes(levels)


def screen(rng: Random) -> Bytes:
    """Flat panels, one-pixel rules and small labels, in a light or dark theme."""
    theme = (255, 240, 250, 0, 30, 50)[rng.integers(6)]
    image = Image.new("RGB", (SIZE, SIZE), (theme,) * 3)
    draw = ImageDraw.Draw(image)
    for _ in range(rng.integers(6, 18)):
        x, y = (int(v) for v in rng.integers(-30, SIZE - 10, 2))
        right, bottom = x + int(rng.integers(14, 220)), y + int(rng.integers(14, 90))
        fill = any_ink(rng) if rng.random() < 0.4 else (int(np.clip(theme + rng.normal(0, 16), 0, 255)),) * 3
        draw.rounded_rectangle((x, y, right, bottom), int(rng.choice([0, 0, 3, 6])), fill,
                               any_ink(rng) if rng.random() < 0.6 else None)
        contrasting = (int(rng.choice([0, 40]) if sum(fill) > 384 else rng.choice([215, 255])),) * 3
        if rng.random() < 0.7:
            _write(rng, draw, (x + 4, y + 2), bottom - 8, contrasting if rng.random() < 0.8 else any_ink(rng))
    return np.array(image)
