"""Generated clean pictures that are full of dots on purpose: plots, fills, codes, dithers, sprites, labels and maps."""

from typing import Callable

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from arrays import Bytes, Flags, Floats, Random, log_uniform, pick, smooth_field, to_bytes
from pictures import generated

Colour = tuple[int, ...]
Drawing = Callable[[Random, int, list[Bytes]], Bytes]


def photo_crop(rng: Random, photos: list[Bytes], side: int) -> Bytes:
    photo = photos[rng.integers(len(photos))]
    taken = int(min(side * log_uniform(rng, 0.5, 2), *photo.shape[:2]))
    top, left = (rng.integers(n - taken + 1) for n in photo.shape[:2])
    crop = photo[top:top + taken, left:left + taken]
    return np.asarray(cv2.resize(crop, (side, side), interpolation=cv2.INTER_AREA if taken > side else cv2.INTER_CUBIC))


def _ink(rng: Random, ground: Bytes) -> Colour:
    """Black or white, a pure colour or any colour."""
    opposite = (0, 0, 0) if ground[::8, ::8].mean() > 110 else (255, 255, 255)
    pure = tuple(255 * int(bit) for bit in f"{rng.integers(1, 7):03b}")
    return pick(rng, {opposite: 0.4, pure: 0.35, generated.any_ink(rng): 0.25})


def _ground(rng: Random, side: int, photos: list[Bytes], photographic: float = 0) -> Bytes:
    if rng.random() < photographic:
        return to_bytes(photo_crop(rng, photos, side) * np.float32(rng.uniform(0.3, 1)))
    flat = pick(rng, {(255,) * 3: 0.5, (0,) * 3: 0.15, generated.any_ink(rng): 0.35})
    slope = np.linspace(-1, 1, side)[:, None, None] * rng.normal(0, 25, 3 if rng.random() < 0.5 else 1)
    return to_bytes(np.full((side, side, 3), flat, np.float32) + slope * (rng.random() < 0.25))


def rule(canvas: Bytes, start: tuple[int, int], end: tuple[int, int], ink: Colour, width: int, gap: int,
         is_dotted: bool) -> None:
    """A line that is solid when `gap` is 0."""
    length = max(1, abs(end[0] - start[0]), abs(end[1] - start[1]))
    dash = length if not gap else width if is_dotted else gap
    for at in range(0, length, dash + gap):
        (x, y), (far_x, far_y) = (np.rint(start + np.subtract(end, start) * along / length).astype(int)
                                  for along in (at, at + dash - width))
        steps = 1 if dash == width or x == far_x or y == far_y else dash
        for step in np.linspace((x, y), (far_x, far_y), steps).astype(int):
            corner = np.maximum(step, (far_x, far_y)) if x == far_x or y == far_y else step
            cv2.rectangle(canvas, step.tolist(), (corner + width - 1).tolist(), ink, -1)


def _letter(rng: Random, canvas: Bytes, count: int, is_dense: bool) -> Bytes:
    image = Image.fromarray(canvas)
    draw = ImageDraw.Draw(image)
    draw.fontmode = "1" if rng.random() < 0.55 else "L"
    size = int(log_uniform(rng, 4 if is_dense else 7, 15))
    font = ImageFont.truetype(str(generated.fonts()[rng.integers(len(generated.fonts()))]), size)
    inks = [_ink(rng, canvas) for _ in range(rng.integers(1, 5))]
    for index in range(count):
        place = (0, index * (size + 1)) if is_dense else tuple(rng.integers(len(canvas), size=2).tolist())
        letters = 2 * len(canvas) // size if is_dense else int(log_uniform(rng, 1, 9))
        draw.text(place, "".join(rng.choice(generated.LETTERS, letters)), inks[rng.integers(len(inks))], font)
    return np.array(image)


def _mark(rng: Random, canvas: Bytes, places: Floats, ink: Colour) -> None:
    style, size = rng.integers(-3, 7), int(rng.integers(3, 8))
    smooth = cv2.LINE_AA if rng.random() < 0.4 else cv2.LINE_8
    for x, y in places.astype(int).tolist():
        if style < -1:
            cv2.rectangle(canvas, (x, y), (x + size // 6, y + size // 6), ink, -1)
        elif style < 2:
            cv2.circle(canvas, (x, y), size // 3, ink, -1, smooth)
        else:
            cv2.drawMarker(canvas, (x, y), ink, int(style - 2), size, 1, smooth)


def plot(rng: Random, side: int, photos: list[Bytes]) -> Bytes:
    canvas = _ground(rng, side, photos)
    ink, gap, spacing = _ink(rng, canvas), int(rng.integers(0, 7)), int(rng.integers(25, 150))
    low, high = int(rng.integers(4, 40)), side - int(rng.integers(4, 30))
    for at in range(int(rng.integers(low, low + spacing)), high, spacing):
        rule(canvas, (low, at), (high, at), ink, 1, gap, rng.random() < 0.9)
        rule(canvas, (at, low), (at, high), ink, 1, gap, True)
    cv2.rectangle(canvas, (low, low), (high, high), _ink(rng, canvas))
    for _ in range(rng.integers(1, 4)):
        turn = np.linspace(0, 1, int(log_uniform(rng, 15, 500)))
        wave = rng.uniform(0.1, 0.45) * np.sin(turn * rng.uniform(1, 14) + rng.uniform(0, 7))
        curve = np.stack([turn, 0.5 + wave], 1)
        kind = rng.random()
        if kind < 0.25:
            cv2.polylines(canvas, [(low + curve * (high - low)).astype(np.int32)], False, _ink(rng, canvas))
            continue
        cloud = rng.uniform(0.2, 0.8, 2) + rng.standard_normal(curve.shape) @ rng.normal(0, 0.1, (2, 2))
        places = curve + rng.normal(0, rng.choice([0, 0.01, 0.06]), curve.shape) if kind < 0.65 else cloud
        _mark(rng, canvas, low + places[((places > 0) & (places < 1)).all(1)] * (high - low), _ink(rng, canvas))
    return _letter(rng, canvas, int(rng.integers(10)), False)


def fills(rng: Random, side: int, photos: list[Bytes]) -> Bytes:
    """Areas filled with a repeating tile, as in old user interfaces, hatched drawings and perforated sheets."""
    canvas = _ground(rng, side, photos, 0.12)
    for index in range(rng.integers(1, 5)):
        period = int(log_uniform(rng, 2, 20))
        tile = rng.random((period, period)) < rng.choice([0, 0, 0.1, 0.4])
        dot = int(rng.integers(1, 4)) if period > 5 else 1
        tile[:dot, :dot] = True
        tile |= np.roll(tile, (period // 2, period // 2), (0, 1)) & (rng.random() < 0.5)
        area = smooth_field(rng, (side, side), side / 2) > (-9 if index == 0 and rng.random() < 0.6 else 0.3)
        canvas[area] = canvas[0, 0] if index else canvas[area]
        canvas[area & np.tile(tile, (side // period + 1,) * 2)[:side, :side]] = _ink(rng, canvas)
    return canvas


def code(rng: Random, side: int, photos: list[Bytes]) -> Bytes:
    """Matrix codes, whose modules are as often black as white."""
    module = pick(rng, {1: 0.45, 2: 0.3, 3: 0.15, 5: 0.1})
    bits = np.asarray(rng.random((side // module + 1,) * 2) < 0.5, np.uint8)
    margin = int(rng.integers(0, max(1, len(bits) // 3)))
    ink = np.pad(bits[2 * margin:, 2 * margin:], margin).repeat(module, 0).repeat(module, 1)[:side, :side] > 0
    canvas = _ground(rng, side, photos)
    canvas[ink] = _ink(rng, canvas)
    return canvas


def halftone(rng: Random, shade: Floats, period: float) -> Flags:
    """True where a printer's screen leaves the paper white."""
    y, x = np.indices(shade.shape, np.float32) * (2 * np.pi / period)
    angle = pick(rng, {np.pi / 4: 0.6, 0.0: 0.15, rng.uniform(0, 1.5): 0.25})
    screen = np.cos(x * np.cos(angle) + y * np.sin(angle)) + np.cos(y * np.cos(angle) - x * np.sin(angle))
    return np.asarray(shade + rng.normal(0, rng.choice([0, 0.03, 0.08]), shade.shape) > 0.5 + screen / 4.2)


def dithered(rng: Random, side: int, photos: list[Bytes]) -> Bytes:
    picture = photo_crop(rng, photos, side) if rng.random() < 0.75 else smooth(rng, side, photos)
    picture = to_bytes((picture - np.float32(rng.uniform(60, 160))) * log_uniform(rng, 0.8, 3) + 128)
    grey, kind = picture[..., 1], rng.random()
    if kind < 0.25:
        white = halftone(rng, grey / np.float32(255), log_uniform(rng, 2.8, 10))
    elif kind < 0.42:
        white = np.array(Image.fromarray(grey).convert("1"))
    elif kind < 0.52:
        white = grey > (128 if rng.random() < 0.5 else cv2.GaussianBlur(grey, (0, 0), 4) - 8.0)
    elif kind < 0.58:
        white = cv2.Canny(grey, 100, 250) > 0
    elif kind < 0.75:
        matrix = np.zeros((1, 1))
        for _ in range(rng.integers(1, 5)):
            matrix = np.block([[4 * matrix, 4 * matrix + 2], [4 * matrix + 3, 4 * matrix + 1]])
        offsets = np.tile((matrix + 0.5) / matrix.size, (side,) * 2)[:side, :side, None]
        step = 255 / pick(rng, {1: 0.6, 2: 0.15, 5: 0.25})
        return to_bytes(np.floor((picture if rng.random() < 0.5 else picture[..., [1, 1, 1]]) / step + offsets) * step)
    else:
        image = Image.fromarray(picture)
        own = image.quantize(int(log_uniform(rng, 3, 128)))
        return np.array((image.convert("P") if rng.random() < 0.3 else image.quantize(palette=own)).convert("RGB"))
    return np.repeat(np.asarray(255 * white, np.uint8)[..., None], 3, 2)


def sprites(rng: Random, side: int, photos: list[Bytes]) -> Bytes:
    """Pixel art: a few colours, in tiles of rough ground or in small mirrored figures."""
    cell = int(rng.choice([8, 16, 16, 32]))
    canvas = _ground(rng, side + cell, photos)
    base, is_ground = generated.colour(rng), rng.random() < 0.45
    shades = rng.normal(0, log_uniform(rng, 10, 50) if is_ground else 80, (5, 1))
    palette = to_bytes(base + shades + rng.normal(0, 15, (5, 3)))
    for y, x in np.ndindex(side // cell + 1, side // cell + 1):
        field = smooth_field(rng, (cell, cell), rng.uniform(1, 3.5))
        tile = palette[np.digitize(field if is_ground else field + field[:, ::-1], [-1.3, -0.5, 0.5, 1.4])]
        shown = (smooth_field(rng, (cell, cell), cell / 2) > 0) | is_ground
        np.copyto(canvas[y * cell:(y + 1) * cell, x * cell:(x + 1) * cell], tile, where=shown[..., None])
    if rng.random() < 0.3:
        canvas = to_bytes(canvas + rng.normal(0, rng.uniform(3, 18), (*canvas.shape[:2], 1)))
    zoom = pick(rng, {1: 0.8, 2: 0.2})
    return np.ascontiguousarray(canvas.repeat(zoom, 0).repeat(zoom, 1)[:side, :side])


def labels(rng: Random, side: int, photos: list[Bytes]) -> Bytes:
    is_dense = rng.random() < 0.4
    return _letter(rng, _ground(rng, side, photos, 0.5), side // 5 if is_dense else int(rng.integers(5, 70)), is_dense)


def glyphs(rng: Random, side: int, photos: list[Bytes]) -> Bytes:
    """Writing too small to read, braille and knitting charts: any small shapes at all, but set in rows."""
    height, width = int(rng.integers(2, 9)), int(rng.integers(2, 7))
    down, across = height + int(rng.integers(1, 7)), width + int(rng.integers(1, 4))
    alphabet = rng.random((int(log_uniform(rng, 8, 500)), down, across)) < rng.uniform(0.3, 0.65)
    alphabet[:, height:], alphabet[:, :, width:] = False, False
    text = alphabet[rng.integers(len(alphabet), size=(side // down + 1, side // across + 1))]
    text &= rng.random((*text.shape[:2], 1, 1)) < rng.uniform(0.6, 1)
    rows = text.swapaxes(1, 2).reshape(len(text), down, -1)
    is_ragged = rng.random() < 0.5
    ink = np.concatenate([np.roll(row, rng.integers(across) * is_ragged, 1) for row in rows])[:side, :side]
    canvas = _ground(rng, side, photos, 0.4)
    if rng.random() < 0.3:
        canvas = to_bytes(canvas + np.dstack([25 * smooth_field(rng, (side, side), 16) for _ in range(3)]))
    canvas[ink] = _ink(rng, canvas)
    return canvas


def drawn_stars(rng: Random, side: int, photos: list[Bytes]) -> Bytes:
    """Stars as an illustrator or a game draws them: near white, of several sizes, on a dark sky with no grain."""
    top, bottom = rng.uniform(0, (20, 35, 70), (2, 3)) * rng.uniform(0.3, 1.6, (2, 1)) * (rng.random() < 0.85)
    sky = np.linspace(top, bottom, side)[:, None] + np.zeros((side, side, 3))
    if rng.random() < 0.4:
        sky += np.maximum(0, smooth_field(rng, (side, side), side / 3))[..., None] * rng.uniform(0, 50, 3)
    canvas, dimmest, larger = to_bytes(sky), rng.uniform(60, 230), rng.uniform(0.05, 0.6)
    for x, y in rng.integers(side, size=(int(side * side * log_uniform(rng, 3e-4, 8e-3)) + 3, 2)).tolist():
        ink = to_bytes(rng.uniform(dimmest, 270) + rng.normal(0, 12) * np.array([1, 0.3, -1])).tolist()
        size = int(rng.random() < larger)
        if size and rng.random() < 0.3:
            cv2.circle(canvas, (x, y), int(rng.integers(1, 3)), ink, -1, cv2.LINE_AA if x % 2 else cv2.LINE_8)
        else:
            cv2.rectangle(canvas, (x, y), (x + size, y + size), ink, -1)
    return canvas


def chart(rng: Random, side: int, photos: list[Bytes]) -> Bytes:
    """A map: land with ragged coasts and islets, in flat colours, contours or relief."""
    roughness = rng.uniform(0.55, 0.85)
    land = sum(roughness ** octave * smooth_field(rng, (side, side), max(1, 96 / 2 ** octave)) for octave in range(7))
    bands = np.digitize(land, np.sort(rng.normal(0, 0.8, rng.integers(1, 6))))
    canvas = np.stack([generated.colour(rng) for _ in range(6)])[bands]
    kind = rng.random()
    if kind < 0.35:
        canvas += (np.gradient(land)[0] * (bands > 0))[..., None] * log_uniform(rng, 30, 200)
    elif kind < 0.6:
        canvas[:] = canvas if rng.random() < 0.5 else 255
        canvas[(bands != np.roll(bands, 1, 0)) | (bands != np.roll(bands, 1, 1))] = 0
    return _letter(rng, to_bytes(canvas), int(rng.integers(8)), False)


def smooth(rng: Random, side: int, photos: list[Bytes]) -> Bytes:
    """Waves, slopes, checks and flat tones: what people make to test a tool."""
    y, x = np.indices((side, side, 1), np.float32)[:2]
    phase = rng.uniform(0, 2) * np.arange(3) * (rng.random() < 0.5)
    level = rng.uniform(50, 200) + np.zeros((side, side, 3))
    for _ in range(rng.integers(4)):
        across, down = rng.normal(0, log_uniform(rng, 0.005, 0.15), 2)
        level += rng.uniform(10, 55) * np.sin(across * x + down * y + phase + rng.uniform(0, 7))
    if rng.random() < 0.3:
        cell = int(log_uniform(rng, 1, 50))
        level += ((x // cell + y // cell) % 2 - 0.5) * log_uniform(rng, 30, 900)
    return to_bytes(level + rng.normal(0, rng.choice([0, 0, 1, 3]), (side, side, 1)))


DRAWINGS: dict[Drawing, float] = {
    plot: 0.18, fills: 0.08, code: 0.05, dithered: 0.2, sprites: 0.11, labels: 0.13, glyphs: 0.1, drawn_stars: 0.07,
    chart: 0.08}
