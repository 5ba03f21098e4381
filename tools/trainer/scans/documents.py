"""Small generated scans, clean or speckled, for the judge of tiles. The marks network learns from pages.py."""

from functools import lru_cache
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from arrays import Bytes, Floats, Random, log_uniform, pick, smooth_field, to_bytes
from damage import aging, impulses
from damage.plans import Damaged, Kind, finish
from pictures import drawings, generated

BOOK_FONTS = Path("/usr/share/fonts/opentype/urw-base35")
NOTO_FONTS = Path("/usr/share/fonts/truetype/noto")
LATIN = "eeeeetttaaaooiiiiinnnssshhrrdllcumwfgypbvkjj" * 3 + "éèàüöäñçåž"
# Scripts that are rich in dots, each with the range of its letters. Arabic's are the joined forms.
SCRIPTS = {"NotoNaskhArabic-Regular.ttf": (0xFE8D, 0xFEF4), "NotoSansArabic-Regular.ttf": (0xFE8D, 0xFEF4),
           "NotoSerifThai-Regular.ttf": (0x0E01, 0x0E39), "NotoSerifDevanagari-Regular.ttf": (0x0902, 0x094C)}
ENDINGS = {"": 0.66, ".": 0.12, ",": 0.09, ":": 0.04, ";": 0.015, "'s": 0.015, "-": 0.015, "?": 0.008, "!": 0.008,
           "...": 0.008, '"': 0.01, " -": 0.008, "*": 0.004, " ·": 0.004}


@lru_cache(maxsize=1)
def _latin_fonts() -> list[Path]:
    book = [path for path in sorted(BOOK_FONTS.glob("*.otf")) if not path.name.startswith(("D05", "Standard"))]
    if not book or not (NOTO_FONTS / next(iter(SCRIPTS))).exists():
        raise SystemExit("Fonts are missing: install fonts-urw-base35 and fonts-noto-core.")
    return 2 * book + generated.fonts()


def _word(rng: Random, numbers: float) -> str:
    if rng.random() < numbers:
        return f"{rng.integers(400)}{pick(rng, {'.': 0.6, ',': 0.15, ':': 0.15, '/': 0.1})}{rng.integers(100):02}"
    word = "".join(LATIN[i] for i in rng.integers(len(LATIN), size=rng.integers(1, 9)))
    return pick(rng, {word: 0.8, word.title(): 0.12, word.upper() + " ": 0.05, word[0].upper() + ".": 0.03}).strip()


def _line(rng: Random, letters: int, script: tuple[int, int] | None, numbers: float) -> str:
    text = " " * int(rng.integers(6) * (rng.random() < 0.4))
    while len(text) < letters:
        if script:
            text += "".join(chr(code) for code in rng.integers(*script, size=rng.integers(2, 8))) + " "
            continue
        text += _word(rng, numbers) + pick(rng, ENDINGS) + " " * pick(rng, {1: 1 - numbers, 2: 0.1, 5: numbers + 0.03})
        if rng.random() < 0.025:
            text += pick(rng, {".": 0.45, ". ": 0.35, "_": 0.1, "- ": 0.1}) * int(rng.integers(4, 30))
    return text


def _printed(rng: Random, side: int, size: float, photos: list[Bytes]) -> Floats:
    """The share of each pixel that ink covers. `size` is the type size in pixels."""
    finer = 2 if size < 24 else 1
    image = Image.new("L", (finer * side,) * 2)
    draw = ImageDraw.Draw(image)
    script_font = list(SCRIPTS)[rng.integers(len(SCRIPTS))] if rng.random() < 0.14 else None
    faces = [NOTO_FONTS / script_font] if script_font else [rng.choice(np.array(_latin_fonts())) for _ in range(2)]
    leading, numbers, capitals = rng.uniform(1.05, 2.2), pick(rng, {0.04: 0.8, 0.7: 0.2}), rng.random() < 0.15
    y, filled = rng.uniform(-0.5, 1) * size, pick(rng, {1.0: 0.6, 0.6: 0.3, 0.25: 0.1})
    while y < side:
        line_size = size * pick(rng, {1.0: 0.85, rng.uniform(0.65, 1.7): 0.15})
        font = ImageFont.truetype(str(faces[-1 if rng.random() < 0.2 else 0]), max(6, round(finer * line_size)))
        letters = int(2.2 * side / line_size * pick(rng, {1.0: 0.6, rng.random(): 0.4}))
        text = _line(rng, letters, SCRIPTS[script_font] if script_font else None, numbers)
        if rng.random() < filled:
            draw.text((finer * rng.uniform(-1, 2) * size, finer * y), text.upper() if capitals else text, 255, font)
        y += line_size * leading
    ink = np.array(image)
    for _ in range(pick(rng, {0: 0.5, 2: 0.3, 6: 0.2})):
        (left, top), length = rng.integers(len(ink), size=2), rng.integers(len(ink) // 4, len(ink))
        end = (left + length, top) if rng.random() < 0.7 else (left, top + length)
        width, gap = max(1, round(finer * size * rng.uniform(0.03, 0.1))), pick(rng, {0: 0.65, 1: 0.35})
        drawings.rule(ink, (left, top), end, (255,), width, gap * width * int(rng.integers(2, 7)), rng.random() < 0.5)
    if rng.random() < 0.22:
        height, width = rng.integers(len(ink) // 5, len(ink) // 2 + 1, 2)
        top, left = rng.integers(len(ink) - height), rng.integers(len(ink) - width)
        shade = drawings.photo_crop(rng, photos, len(ink))[:height, :width, 1] / 255
        if rng.random() < 0.4:
            shade = np.full(shade.shape, rng.uniform(0.6, 0.95))
        screen = drawings.halftone(rng, shade.astype(np.float32), max(3 * finer, finer * size * rng.uniform(0.1, 0.3)))
        ink[top:top + height, left:left + width] = 255 * ~screen
    return np.asarray(cv2.resize(ink, (side, side), interpolation=cv2.INTER_AREA) / np.float32(255), np.float32)


def _specks(rng: Random, side: int, size: float, sparsest: float) -> Floats:
    """How dark speckle makes each pixel."""
    shapes: dict[impulses.Shape, float] = {
        impulses.clumps: 0.42, impulses.points: 0.18, _fax_dashes: 0.17, impulses.dust: 0.1, impulses.blocks: 0.05,
        _grit: 0.2}
    cover = np.zeros((side, side), np.float32)
    is_local = rng.random() < 0.3
    for _ in range(pick(rng, {1: 0.75, 2: 0.25})):
        # Specks were often made at a finer resolution than the page now has.
        finer = pick(rng, {1: 0.35, 2: 0.45, 3: 0.2}) if size < 20 else 1
        share = log_uniform(rng, sparsest, 0.035) * (3 if is_local else 1)
        layer = pick(rng, shapes)(rng, (finer * side,) * 2, share)
        cover = np.maximum(cover, cv2.resize(layer, (side, side), interpolation=cv2.INTER_AREA))
    if is_local:
        # A dirty drum leaves drifts and streaks, with a few specks between them.
        streaks = cv2.resize(smooth_field(rng, (side, side), side / 12)[:side // 4], (side, side)) - 0.3
        spread = impulses.unevenness(rng, (side, side)) if rng.random() < 0.6 else streaks
        count, labels = cv2.connectedComponents(np.asarray(cover > 0.05, np.uint8))
        cover *= rng.random(count)[labels] < np.maximum(spread, 0.04)
    return cover


def _fax_dashes(rng: Random, size: impulses.Size, share: float) -> Floats:
    runs = [cv2.dilate(impulses.points(rng, size, share / 3 / length), np.ones((int(rng.integers(1, 3)), length)))
            for length in rng.integers(2, 12, 3)]
    return np.asarray(np.max(runs, 0), np.float32)


def _grit(rng: Random, size: impulses.Size, share: float) -> Floats:
    """Dots of all sizes and depths, most of them small and faint."""
    seeds = impulses.points(rng, size, share / 2) * rng.exponential(rng.uniform(0.5, 2), size).astype(np.float32)
    return np.asarray(np.minimum(1, 1.5 * cv2.GaussianBlur(seeds, (0, 0), rng.uniform(0.35, 0.8))), np.float32)


def _covers(rng: Random, side: int, size: float, is_bilevel: bool, photos: list[Bytes],
            sparsest: float | None) -> list[Floats]:
    """The share of each pixel that is dark, without specks and with them."""
    ink = _printed(rng, side, size, photos)
    if rng.random() < 0.5:
        turn = cv2.getRotationMatrix2D((side / 2, side / 2), rng.normal(0, 1.2), 1)
        ink = cv2.warpAffine(ink, turn, (side, side))
    ink = cv2.GaussianBlur(ink, (0, 0), 0.25 + size * rng.uniform(0, 0.022))

    # Copying thickens or thins strokes, roughens their edges, and at worst breaks them.
    wear = smooth_field(rng, (side, side), max(1, size * rng.uniform(0.03, 0.15))) * log_uniform(rng, 0.01, 0.2)
    steepness = 1000 if is_bilevel else log_uniform(rng, 1, 4)
    middle = rng.uniform(0.22, 0.55) if steepness > 1.7 else 0.5
    ink = np.clip(0.5 + (ink + wear * np.minimum(1, 5 * ink) - middle) * steepness, 0, 1)

    struck = ink
    if sparsest is not None:
        depth = 1 if is_bilevel or rng.random() < 0.65 else rng.uniform(0.25, 1)
        specks = depth * _specks(rng, side, size, sparsest)
        struck = np.maximum(ink, specks > 0.4 if is_bilevel else specks)
        if size > 24 and rng.random() < 0.3:
            pinholes = impulses.points if rng.random() < 0.5 else impulses.clumps
            struck *= 1 - pinholes(rng, (side, side), log_uniform(rng, 0.004, 0.04))
    return [np.asarray(cover >= 0.5 if is_bilevel else cover, np.float32) for cover in (ink, struck)]


def _on_paper(rng: Random, ink: Floats, struck: Floats) -> list[Floats]:
    side = len(ink)
    tint = rng.normal(0, 12, 3) * (rng.random() < 0.4)
    # A scanner's automatic levels often push the paper past white.
    shade = pick(rng, {255.0: 0.35, rng.uniform(255, 275): 0.2, rng.uniform(170, 250): 0.45})
    paper = np.full((side, side, 3), shade, np.float32)
    if shade != 255:
        paper = paper + tint * (shade < 255) + 5 * smooth_field(rng, (side, side), side / 2)[..., None]
        paper += rng.uniform(0, 4) * rng.standard_normal((side, side, 1), np.float32)
    toner = np.clip(pick(rng, {0.0: 0.5, rng.uniform(10, 80): 0.5}) - tint, 0, 255)
    hue = 1 - 2.5 * tint.any() * np.abs(cv2.GaussianBlur(rng.standard_normal((side, side, 3), np.float32), (0, 0), 1))
    covers = (ink[..., None], ink[..., None] + (struck - ink)[..., None] * hue.clip(0.15))
    return [to_bytes(paper + cover * (toner - paper)).astype(np.float32) for cover in covers]


def scan(rng: Random, side: int, photos: list[Bytes], sparsest: float | None) -> Damaged:
    """A bilevel, grey or colour scan, speckled on at least `sparsest` of it. Without that, `noisy` is clean too."""
    size = log_uniform(rng, 10, 64)
    if size < 22 and rng.random() < 0.5:
        # A bilevel scan that was reduced for the screen.
        finer = rng.uniform(1.5, 2.6)
        how = pick(rng, {cv2.INTER_AREA: 0.4, cv2.INTER_LINEAR: 0.3, cv2.INTER_CUBIC: 0.2, cv2.INTER_NEAREST: 0.1})
        covers = _covers(rng, int(side * finer), size * finer, True, photos, sparsest)
        covers = [cv2.resize(cover, (side, side), interpolation=how).clip(0, 1) for cover in covers]
    elif size > 15 and rng.random() < 0.6:
        covers = _covers(rng, side, size, True, photos, sparsest)
    else:
        clean, noisy = _on_paper(rng, *_covers(rng, side, size, False, photos, sparsest))
        return finish(clean, noisy, [], aging.jpeg(rng, 60) if rng.random() < 0.3 else None, Kind.SPECKLE)
    clean, noisy = (np.repeat(255 * (1 - cover)[..., None], 3, 2) for cover in covers)
    return finish(clean, noisy, [], None, Kind.SPECKLE)
