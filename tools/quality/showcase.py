"""Draws the README's picture: a scan, a sensor frame and a photograph, each above what Auto makes of it."""

import argparse
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

from engine import Engine, Picture, read

IMAGES = Path(__file__).resolve().parents[2] / "docs/images"
FONT = "/usr/share/fonts/truetype/liberation/LiberationSerif-Regular.ttf"
WIDTH, HEIGHT, GAP = 300, 200, 6
TEXT = ("Invoice no. 417: paid in full.\nCafé crème . . . . . . . . 3.50\nFine linen; six pieces, i.e.\n"
        "it is missing nothing.\nTotal: 128.75, incl. tax.\n")


def _scan(rng: np.random.Generator) -> Picture:
    page = Image.new("L", (4 * WIDTH, 4 * HEIGHT), 255)
    ImageDraw.Draw(page).multiline_text((24, 20), 2 * TEXT, 0, ImageFont.truetype(FONT, 48), spacing=28)
    toner = ndimage.gaussian_filter(rng.standard_normal((page.height, page.width)), 1.3)
    return np.asarray(255 * ((np.array(page) > 128) & (toner < np.quantile(toner, 0.985))), np.uint8)


def _sky(rng: np.random.Generator) -> Picture:
    light, hits = np.zeros((2, HEIGHT, WIDTH))
    light[rng.integers(HEIGHT, size=150), rng.integers(WIDTH, size=150)] = 2500 * (1 + rng.pareto(1, 150)).clip(max=90)
    hits[rng.integers(HEIGHT, size=300), rng.integers(WIDTH, size=300)] = rng.uniform(600, 9000, 300)
    for top, left, slope in (20, 30, 0.6), (70, 110, -0.3), (40, 80, 0.1):
        along = np.arange(14)
        hits[top + np.rint(slope * along).astype(int), left + along] = 4000
    return np.asarray(rng.poisson(ndimage.gaussian_filter(light, 1.1) + 300) + hits, np.uint16)


def _photograph(rng: np.random.Generator) -> Picture:
    cat = read(IMAGES / "cat.png", "RGB")[40:40 + HEIGHT, 80:80 + WIDTH]
    return np.asarray(np.where(rng.random(cat.shape) < 0.5, 255 * rng.integers(2, size=cat.shape), cat), np.uint8)


def _panels(scan: Picture, sky: Picture, photograph: Picture) -> list[Image.Image]:
    stretched = np.asarray(255 * np.sqrt(np.clip((sky - 280.0) / 2500, 0, 1)), np.uint8)
    return [Image.fromarray(scan[:2 * HEIGHT, :2 * WIDTH]).reduce(2),
            Image.fromarray(stretched[:HEIGHT // 2, :WIDTH // 2].repeat(2, 0).repeat(2, 1)),
            Image.fromarray(photograph)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, required=True, help="ImpulseDenoise.Benchmarks.dll")
    rng = np.random.default_rng(0)
    noisy = [_scan(rng), _sky(rng), _photograph(rng)]
    outcomes = Engine(parser.parse_args().program).on_pictures("Auto", noisy)
    sheet = Image.new("RGB", (3 * WIDTH + 4 * GAP, 2 * HEIGHT + 3 * GAP), "silver")
    for row, pictures in enumerate([noisy, [outcome.result(given) for outcome, given in zip(outcomes, noisy)]]):
        for column, panel in enumerate(_panels(*pictures)):
            sheet.paste(panel, (GAP + column * (WIDTH + GAP), GAP + row * (HEIGHT + GAP)))
    sheet.save(IMAGES / "before-after.png", optimize=True)


if __name__ == "__main__":
    main()
