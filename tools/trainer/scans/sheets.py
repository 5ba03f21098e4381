"""What manuals lack: tables of figures, forms, typing, handwriting, pointed scripts, stamps and tints."""

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from arrays import Bytes, Random, log_uniform, pick, smooth_field
from pictures import drawings
from scans import wording
from scans.sources import Sources
from scans.wording import LATIN, SCRIPTS, NumberStyle

# The side of a sheet, in pixels at 300 dpi.
SIDE = 2200


class Sheet:
    """Blocks of one sort or another, set from the top down. Levels are how much ink covers a pixel."""

    def __init__(self, rng: Random, sources: Sources) -> None:
        self.rng, self.sources = rng, sources
        self.image = Image.new("L", (SIDE, SIDE))
        self.draw = ImageDraw.Draw(self.image)
        self.size = log_uniform(rng, 26, 60)
        self.left, self.right = rng.uniform(20, 350), SIDE - rng.uniform(20, 350)
        self.y = rng.uniform(20, 300)
        self.script = pick(rng, {"hebrew": 13, "arabic": 8, **{name: 1 for name in list(SCRIPTS)[3:]}, "vietnamese": 2})

    def font(self, sort: str, scale: float = 1) -> ImageFont.FreeTypeFont:
        engine = ImageFont.Layout.RAQM if sort in SCRIPTS else ImageFont.Layout.BASIC
        path = self.sources.font(self.rng, sort)
        return ImageFont.truetype(str(path), round(self.size * scale), layout_engine=engine)

    def prose(self, end: float, sort: str) -> None:
        rng = self.rng
        scale = pick(rng, {1.0: 8, 0.7: 1, 1.8: 0.5}) * (1.4 if sort == "hand" else 1.2 if sort in SCRIPTS else 1)
        font, leading = self.font(sort, scale), log_uniform(rng, 1.0, 2.1) * self.size * scale
        pointing, fullness = pick(rng, {1.0: 6, 0.2: 2, 0.0: 1}), pick(rng, {0.8: 3, 0.1: 1})
        while self.y < end:
            share = 1 if rng.random() < fullness else rng.random() ** 2
            length = 1 + int(share * 2 * (self.right - self.left) / font.size)
            text = wording.line(rng, SCRIPTS.get(sort, LATIN), length, pointing)
            x = self.left + (1 - share) * rng.random() * (self.right - self.left) * (fullness < 0.5)
            if sort in ("typewriter", "hand"):
                self._unevenly(x, text, font)
            else:
                self.draw.text((x, self.y), text, 255, font)
            self.y += leading

    def _unevenly(self, x: float, text: str, font: ImageFont.FreeTypeFont) -> None:
        """Each key strikes with its own force, and a pen leaves the line."""
        for at in range(0, len(text), 2):
            pair = text[at:at + 2]
            y = self.y + self.rng.normal(0, 0.025 * font.size)
            self.draw.text((x, y), pair, int(self.rng.uniform(190, 255)), font)
            x += font.getlength(pair)

    def table(self, end: float, sort: str) -> None:
        rng, font = self.rng, self.font(sort, pick(self.rng, {1.0: 3, 0.8: 1}))
        leading, top = font.size * rng.uniform(1.05, 2.2), self.y
        styles = [NumberStyle.draw(rng) for _ in range(14)]
        widths = [font.size * (0.6 * (style.digits + style.decimals) + rng.uniform(1.5, 4)) for style in styles]
        edges = self.left + font.size * rng.uniform(5, 16) + np.cumsum([0, *widths])
        edges = edges[edges < SIDE]
        leader = pick(rng, {"": 6, ".": 2, ". ": 2, " .  ": 0.5, "-": 0.3, "_": 0.2})
        across, down, shade = rng.random() < 0.5, rng.random() < 0.5, pick(rng, {0: 4, int(rng.uniform(15, 70)): 1})
        rule, inset, is_centred = int(rng.integers(1, 5)), font.size * rng.uniform(0.1, 0.7), rng.random() < 0.3
        for row in range(int((end - top) / leading) + 1):
            if shade and row % 2:
                self.draw.rectangle((self.left, self.y, edges[-1], self.y + leading), shade)
            label, middle = wording.line(rng, LATIN, int(rng.integers(2, 10))).strip().title(), self.y + leading / 2
            if leader:
                label += leader * int((edges[0] - self.left - inset - font.getlength(label)) / font.getlength(leader))
            self.draw.text((self.left + inset, middle), label, 255, font, "lm")
            for style, start, stop in zip(styles, edges, edges[1:]):
                x, anchor = ((start + stop) / 2, "mm") if is_centred else (stop - inset, "rm")
                self.draw.text((x, middle), style.number(rng), 255, font, anchor)
            self.y += leading
            if across:
                self.draw.line((self.left, self.y, edges[-1], self.y), 255, rule)
        for x in [self.left, *edges] * down:
            self.draw.line((x, top, x, self.y), 255, rule)

    def form(self, end: float, sort: str) -> None:
        """Bullets, labels far from their colons, and dotted lines to write on."""
        rng, font, pen = self.rng, self.font(sort), self.font("hand", 1.4)
        bullet = pick(rng, {"": 4, "-": 2, "•": 2, "·": 1, "*": 1, "1.": 1})
        filler = pick(rng, {".": 3, ". ": 2, "_": 2, "": 3})
        tab, leading = self.left + self.size * rng.uniform(10, 18), self.size * rng.uniform(1.3, 3)
        while self.y < end:
            self.draw.text((self.left, self.y), bullet, 255, font)
            label = wording.line(rng, LATIN, int(rng.integers(3, 14)))
            self.draw.text((self.left + 1.5 * self.size, self.y), label, 255, font)
            self.draw.text((tab, self.y), ": " + filler * int(rng.integers(8, 70)), 255, font)
            if rng.random() < 0.4:
                self.draw.text((tab + 2 * self.size, self.y - 0.5 * self.size), wording.line(rng, LATIN, 12), 230, pen)
            self.y += leading


BLOCKS = {(Sheet.table, "office"): 6, (Sheet.table, "book"): 3, (Sheet.table, "typewriter"): 2, (Sheet.prose, ""): 14,
          (Sheet.prose, "typewriter"): 4, (Sheet.prose, "hand"): 2.5, (Sheet.prose, "book"): 2,
          (Sheet.form, "office"): 1.5, (Sheet.form, "typewriter"): 1}


def composed(rng: Random, sources: Sources) -> Bytes:
    sheet = Sheet(rng, sources)
    bottom = SIDE * pick(rng, {0.93: 6, 0.6: 2, 0.25: 1})
    usual = pick(rng, BLOCKS)
    while sheet.y < bottom:
        block, sort = usual if rng.random() < 0.75 else pick(rng, BLOCKS)
        block(sheet, min(bottom, sheet.y + rng.uniform(200, 1400)), sort or sheet.script)
        sheet.y += rng.exponential(90)
    return np.array(sheet.image)


def with_thin_table(rng: Random, sources: Sources, sheet: Bytes) -> Bytes:
    """The sheet with a table in type so thin that a scan breaks its figures into crumbs, but not its points."""
    table = Sheet(rng, sources)
    table.size = rng.uniform(28, 44)
    table.table(rng.uniform(0.25, 0.7) * min(SIDE, len(sheet)), "thin")
    ink = np.array(table.image)[:int(table.y) + 20, :sheet.shape[1]][:len(sheet)] * rng.uniform(0.6, 1)
    top, sheet = rng.integers(len(sheet) - len(ink) + 1), sheet.copy()
    sheet[top:top + len(ink)] = np.pad(ink, ((0, 0), (0, sheet.shape[1] - ink.shape[1])))
    return sheet


def _stamp(rng: Random, sources: Sources, side: int) -> Bytes:
    """A rubber stamp, a letterhead or a pencilled note: at any angle, and so faint in parts that it breaks up."""
    image = Image.new("L", (side, side))
    draw, size = ImageDraw.Draw(image), int(log_uniform(rng, 20, 90))
    font = ImageFont.truetype(str(sources.font(rng, pick(rng, {"book": 3, "hand": 1}))), size)
    lines = [wording.line(rng, LATIN, side // size).upper() for _ in range(rng.integers(1, 5))]
    draw.multiline_text((side / 2, side / 2), "\n".join(lines), 255, font, "mm", align="center")
    if rng.random() < 0.5:
        frame = draw.ellipse if rng.random() < 0.5 else draw.rectangle
        frame((side * 0.12, side * 0.25, side * 0.88, side * 0.75), None, 255, int(rng.integers(2, 9)))
    ink = np.array(image.rotate(pick(rng, {0.0: 4, rng.normal(0, 20): 5, 90.0: 1}), Image.BILINEAR))
    force = rng.uniform(0.45, 0.9) + 0.15 * smooth_field(rng, (side, side), side / 3)
    force += 0.13 * smooth_field(rng, (side, side), 3)
    return np.asarray(ink * force.clip(0, 1), np.uint8)


def _tint(rng: Random, sources: Sources, side: int) -> Bytes:
    """A halftone, a dither or a stipple, of a flat tint or of a picture."""
    size = (int(side * rng.uniform(0.15, 1)), side)
    picture = smooth_field(rng, size, side / 4) + 0.5 * smooth_field(rng, size, side / 20)
    shade = (rng.uniform(0.3, 0.8) + 0.25 * picture if rng.random() < 0.6 else 0 * picture + rng.uniform(0.7, 0.96))
    shade, kind = shade.clip(0, 1).astype(np.float32), rng.random()
    if kind < 0.6:
        return np.asarray(255 * ~drawings.halftone(rng, shade, log_uniform(rng, 3.5, 14)), np.uint8)
    coarse = cv2.resize(shade, None, fx=(scale := 1 / rng.integers(2, 6)), fy=scale)
    dots = ~np.array(Image.fromarray(np.uint8(255 * coarse)).convert("1"))
    return np.asarray(cv2.resize(np.uint8(255 * dots), size[::-1], interpolation=cv2.INTER_NEAREST), np.uint8)


def _graph(rng: Random, sources: Sources, side: int) -> Bytes:
    """Axes, dotted grids and curves, and measured points."""
    ink, width = np.zeros((side, side), np.uint8), int(rng.integers(2, 6))
    cv2.rectangle(ink, (4, 4), (side - 5, side - 5), 255, width)
    gap, is_dotted = width * int(rng.integers(2, 7)), rng.random() < 0.7
    for at in range(0, side * (rng.random() < 0.6), int(rng.integers(90, 300))):
        drawings.rule(ink, (0, at), (side, at), (255,), width, gap, is_dotted)
        drawings.rule(ink, (at, 0), (at, side), (255,), width, gap, is_dotted)
    for _ in range(rng.integers(1, 4)):
        x = np.linspace(0, 1, side // int(rng.integers(3 * width, 8 * width)))
        y = 0.5 + rng.uniform(0, 0.4) * np.sin(x * rng.uniform(1, 7) + rng.uniform(0, 7))
        for point in side * np.stack([x, y + rng.normal(0, pick(rng, {0.0: 3, 0.02: 1}), len(x))], 1):
            cv2.circle(ink, point.astype(int).tolist(), width // 2 + 1, 255, -1, cv2.LINE_AA)
    return ink


def decorated(rng: Random, sources: Sources, sheet: Bytes) -> Bytes:
    """The sheet with stamps over it, figures in it, or a band of white print on black."""
    sheet = sheet.copy()
    for _ in range(pick(rng, {0: 6, 1: 3, 2: 1})):
        side = int(rng.uniform(0.15, 0.45) * min(sheet.shape))
        make = pick(rng, {_stamp: 5, _tint: 3, _graph: 2})
        piece = make(rng, sources, side)
        top, left = (rng.integers(whole - part) for whole, part in zip(sheet.shape, piece.shape))
        place = sheet[top:top + piece.shape[0], left:left + piece.shape[1]]
        place[:] = np.maximum(place, piece) if make is _stamp or rng.random() < 0.25 else piece
    if rng.random() < 0.08:
        top = rng.integers(len(sheet))
        band = sheet[top:top + rng.integers(60, 300)]
        band[:] = 255 - band
    return sheet
