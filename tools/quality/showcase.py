"""Draws the README's picture: two real frames, a scan and a photograph, each above what Auto makes of it."""

import argparse
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

from engine import Engine, Picture, read

IMAGES = Path(__file__).resolve().parents[2] / "docs/images"
FONT = "/usr/share/fonts/truetype/liberation/LiberationSerif-Regular.ttf"
WIDTH, HEIGHT, GAP = 240, 200, 6
TEXT = ("Invoice no. 417: paid in full.\nCafé crème . . . . . . . . 3.50\nFine linen; six pieces, i.e.\n"
        "it is missing nothing.\nTotal: 128.75, incl. tax.\n")


def _scan(rng: np.random.Generator) -> Picture:
    page = Image.new("L", (5 * WIDTH, 4 * HEIGHT), 255)
    ImageDraw.Draw(page).multiline_text((24, 20), 2 * TEXT, 0, ImageFont.truetype(FONT, 38), spacing=34)
    toner = ndimage.gaussian_filter(rng.standard_normal((page.height, page.width)), 1.3)
    return np.asarray(255 * ((np.array(page) > 128) & (toner < np.quantile(toner, 0.985))), np.uint8)


def _photograph(rng: np.random.Generator) -> Picture:
    cat = read(IMAGES / "cat.png", "RGB")[40:40 + HEIGHT, 110:110 + WIDTH]
    return np.asarray(np.where(rng.random(cat.shape) < 0.5, 255 * rng.integers(2, size=cat.shape), cat), np.uint8)


def _close_up(frame: Picture, left: int, top: int, black: int, white: int, zoom: int) -> Image.Image:
    """A part of a dim frame, with the levels from `black` to `white` stretched over the whole scale."""
    crop = frame[top:top + HEIGHT // zoom, left:left + WIDTH // zoom].astype(float)
    stretched = np.asarray(255 * np.clip((crop - black) / (white - black), 0, 1), np.uint8)
    return Image.fromarray(stretched.repeat(zoom, 0).repeat(zoom, 1))


def _panels(mars: Picture, moon: Picture, scan: Picture, photograph: Picture) -> list[Image.Image]:
    return [_close_up(mars, left=120, top=890, black=0, white=90, zoom=2),
            _close_up(moon, left=400, top=545, black=20, white=170, zoom=1),
            Image.fromarray(scan[:2 * HEIGHT, :2 * WIDTH]).reduce(2),
            Image.fromarray(photograph)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, required=True, help="ImpulseDenoise.Benchmarks.dll")
    parser.add_argument("--data", type=Path, required=True, help="the folder of test pictures")
    arguments, rng = parser.parse_args(), np.random.default_rng(0)
    real = [read(arguments.data / "world/noisy" / name, "L") for name in ("navcam.jpg", "galileo.png")]
    noisy = [*real, _scan(rng), _photograph(rng)]
    outcomes = Engine(arguments.program).on_pictures("Auto", noisy)
    sheet = Image.new("RGB", (len(noisy) * (WIDTH + GAP) + GAP, 2 * HEIGHT + 3 * GAP), "silver")
    for row, pictures in enumerate([noisy, [outcome.result(given) for outcome, given in zip(outcomes, noisy)]]):
        for column, panel in enumerate(_panels(*pictures)):
            sheet.paste(panel, (GAP + column * (WIDTH + GAP), GAP + row * (HEIGHT + GAP)))
    sheet.save(IMAGES / "before-after.png", optimize=True)


if __name__ == "__main__":
    main()
