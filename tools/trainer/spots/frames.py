"""Pages for the spot networks to learn from: clean ones of every sort, and the same with a sensor's defects."""

from dataclasses import dataclass

import cv2
import numpy as np

from arrays import Bytes, Floats, Random, log_uniform, pick, smooth_field, to_bytes
from damage import aging, camera, defects
from damage.plans import Kind, Plan, aged, finish
from pictures import arrays_of_data, figures, light, skies
from pictures.sources import Sources, photo, window

SORTS = {"deep": 0.23, "mosaic": 0.05, "data": 0.04, "sky": 0.17, "glitter": 0.04, "photo": 0.25, "large": 0.08,
         "drawing": 0.07, "packaged": 0.07}
# In pixels, at half the height. Shrinking a picture leaves its stars narrower than any lens would.
NARROWEST = 0.5
NOISY_SHARES = {"deep": 0.5, "mosaic": 0.5, "sky": 0.36, "glitter": 0.15, "photo": 0.55, "large": 0.3}


@dataclass(frozen=True)
class Frame:
    """Samples shaped (height, width, planes), in steps of one unless they are fractions. A mosaic has four planes."""

    clean: Floats
    noisy: Floats
    is_deep: bool
    sort: str


def _defect_count(rng: Random, pixels: int) -> int:
    return int(log_uniform(rng, 1.5, max(3, pixels * pick(rng, {0.004: 0.75, 0.05: 0.25}))))


def _deep_scene(rng: Random, sources: Sources, side: int, channels: int) -> Floats:
    manner = pick(rng, {"points": 0.62, "photo": 0.16, "plain": 0.14, "slit": 0.08} if channels == 1 else
                  {"points": 0.5, "photo": 0.42, "plain": 0.08})
    if manner == "points":
        stars = light.scene(rng, side, channels, 0.6 if channels == 1 else 1.1)
        if rng.random() < 0.06:
            crystals = rng.lognormal(0, rng.uniform(0.3, 1.2), (side, side, channels))
            return np.asarray(1 + light.rings(rng, side) * crystals, np.float32)
        return stars + light.trail(rng, side) if rng.random() < 0.08 else stars
    if manner == "plain":
        return light.ground(rng, side, channels) ** np.float32(rng.random()) * np.float32(rng.choice([0.01, 1, 1]))
    if manner == "slit":
        lines = (rng.random((1, side)) < 0.08) * rng.lognormal(1, 1.2, (1, side))
        lines = cv2.blur(cv2.GaussianBlur(lines, (9, 1), rng.uniform(0.6, 2)), (int(rng.integers(1, 5)), 1))
        scene = (1 + lines) * (1 + cv2.GaussianBlur((rng.random((side, 1)) < 0.02) * 20.0, (1, 15), 2))
        return np.asarray((scene if rng.random() < 0.5 else scene.T)[..., None], np.float32)
    picture = photo(rng, sources, side)
    picture = cv2.resize(picture, (side, side)) if len(picture) != side else picture
    picture = skies.with_glints(rng, picture) if rng.random() < 0.25 else picture
    linear = 4 * (picture[..., :channels] / np.float32(255)) ** log_uniform(rng, 1, 2.2)
    return np.reshape(cv2.GaussianBlur(linear, (0, 0), log_uniform(rng, 0.2, 1.5)), (side, side, channels))


def _read_out(rng: Random, scene: Floats) -> tuple[Floats, float, float]:
    """Counts with grain, the level of black, and the grain's usual deviation."""
    electrons = scene * log_uniform(rng, 4, 20000)
    manner = pick(rng, {"plain": 0.8, "multiplied": 0.14, "computed": 0.06})
    read_noise = log_uniform(rng, 1, 20)
    if manner == "multiplied":
        # A photomultiplier gives each photon its own gain, so a dim ground is all spikes.
        photons = rng.poisson(scene / max(scene.mean(), 1e-9) * log_uniform(rng, 0.02, 8))
        gain = log_uniform(rng, 2, 14)
        shape = rng.uniform(1, 4)
        electrons = rng.gamma(photons * shape + 1e-9, read_noise * gain / shape)
        grain = read_noise * rng.standard_normal(scene.shape)
    else:
        grain = np.sqrt(electrons + read_noise ** 2) * rng.standard_normal(scene.shape, np.float32)
        grain *= log_uniform(rng, 1e-3, 0.1) if manner == "computed" else 1
    if rng.random() < 0.25:
        across, down = rng.uniform(0.3, 1), rng.uniform(0.3, 1)
        grain = 1.4 * cv2.GaussianBlur(grain, (0, 0), across, sigmaY=down).reshape(grain.shape)
    if rng.random() < 0.25:
        stripes = (len(scene), 1, 1) if rng.random() < 0.5 else (1, len(scene), 1)
        grain = grain + rng.standard_t(3, stripes) * read_noise * rng.uniform(0.1, 1)
    gain, black = log_uniform(rng, 0.15, 2), pick(rng, {0.0: 0.15, log_uniform(rng, 60, 3000): 0.85})
    counts = np.asarray((electrons + grain) * gain + black, np.float32)
    return counts, black, 1.05 * float(np.median(np.abs(counts[::3, 2:] - counts[::3, :-2])))


def _annotate(rng: Random, counts: Floats, white: float) -> None:
    """Lettering burnt into a frame, or a part of it that holds no data."""
    side = len(counts)
    if rng.random() < 0.5:
        cover = np.zeros((side, side), np.uint8)
        for _ in range(rng.integers(1, 7)):
            text = "".join(rng.choice(list("0123456789.:,-/ iljtmRLx"), 14))
            cv2.putText(cover, text, rng.integers(side, size=2).tolist(), 0, rng.uniform(0.25, 0.6), 255)
        counts[cover > 127] = white
    else:
        ragged = smooth_field(rng, (side, side), 50) + rng.normal(0, log_uniform(rng, 0.01, 0.3), (side, side))
        counts[ragged > rng.uniform(0.3, 1.3)] = 0


def _deep(rng: Random, sources: Sources, side: int, is_mosaic: bool, is_noisy: bool) -> tuple[Floats, Floats]:
    is_colour = not is_mosaic and rng.random() < 0.07
    is_woven = is_mosaic or (not is_colour and rng.random() < 0.03)
    scene = _deep_scene(rng, sources, side, 3 if is_woven or is_colour else 1)
    if is_woven:
        scene = camera.mosaic(scene * np.array([rng.uniform(0.4, 1), 1, rng.uniform(0.4, 1)], np.float32))[..., None]
        scene = np.roll(scene, rng.integers(2, size=2), (0, 1))
    clean, black, grain = _read_out(rng, scene)
    is_whole = grain > 0.7 and rng.random() < 0.7
    grain = max(grain, 1 if is_whole else 1e-4)
    top = float(np.quantile(clean, 1 - log_uniform(rng, 1e-5, 1e-2))) if rng.random() < 0.3 else float(clean.max())
    full_scale = max(top * rng.choice([1, 1, 4, 16]), float(np.median(clean)) + 40 * grain)
    if not is_woven and not is_colour and rng.random() < 0.1:
        # A frame that was registered or scanned from a plate has stars, and grain, as sharp as its interpolation.
        clean = aging.sharpen(rng)(clean)
    if rng.random() < 0.08:
        _annotate(rng, clean[..., 0], min(full_scale, top))
    noisy = clean
    if is_noisy:
        count = _defect_count(rng, side * side)
        noisy = np.dstack([defects.strike(rng, clean[..., channel], grain, count, black, full_scale)
                           for channel in range(clean.shape[2])])
    clean, noisy = (np.minimum(counts, full_scale) for counts in (clean, noisy))
    if is_whole:
        clean, noisy = (np.maximum(0, counts.round()) for counts in (clean, noisy))
    if is_mosaic:
        clean, noisy = (np.dstack([counts[y::2, x::2] for y, x in np.ndindex(2, 2)]) for counts in (clean, noisy))
    return clean, noisy


def _part_of(rng: Random, large: Bytes, side: int) -> Bytes:
    """The most sparkling of a few windows, as it is or shrunk and sharpened for a screen."""
    zoom = pick(rng, {1.0: 0.45, log_uniform(rng, 1.2, 4): 0.55})
    windows = [window(rng, large, int(side * zoom)) for _ in range(3)]
    part = max(windows, key=lambda one: int(cv2.absdiff(one[::4, 1::4], one[::4, :-1:4]).max()))
    levels = cv2.resize(part, (side, side), interpolation=pick(rng, skies.SHRINKERS)).astype(np.float32)
    levels = aging.sharpen(rng)(levels) if rng.random() < 0.4 else levels
    levels = (levels - rng.uniform(0, 30)) * rng.uniform(0.8, 1.8) if rng.random() < 0.4 else levels
    return to_bytes(levels[..., rng.permutation(3)] if rng.random() < 0.3 else levels)


def _picture(rng: Random, sources: Sources, sort: str, side: int) -> Bytes:
    if sort == "sky":
        return skies.sky(rng, side, 3 if rng.random() < 0.6 else 1, NARROWEST)
    if sort == "glitter":
        return skies.glitter(rng, photo(rng, sources, side)[..., :3 if rng.random() < 0.2 else 1])
    if sort == "large":
        picture = _part_of(rng, sources.large_photos[rng.integers(len(sources.large_photos))], side + 120)
    elif sort == "photo":
        picture = photo(rng, sources, side)
        picture = skies.with_glints(rng, picture, 0.7) if rng.random() < 0.2 else picture
    elif sort == "drawing":
        picture = pick(rng, figures.ALL)(rng, max(side, 96), sources.photos)
    else:
        picture = window(rng, sources.packaged[rng.integers(len(sources.packaged))], 2 * side)
    if rng.random() < 0.35:
        return np.asarray(cv2.cvtColor(np.ascontiguousarray(picture), cv2.COLOR_RGB2GRAY)[..., None])
    return picture


def finished(rng: Random, picture: Bytes, sort: str, is_noisy: bool) -> tuple[Bytes, Bytes]:
    is_photographed = sort in ("photo", "large", "sky")
    count = _defect_count(rng, min(picture[..., 0].size, 200 ** 2))
    if is_photographed and picture.shape[2] == 3 and rng.random() < (0.6 if is_noisy else 0.35):
        if is_noisy and rng.random() < 0.12:
            # A dark frame, whose sites have only each other for company.
            picture, count = to_bytes(picture // 16), int(picture[..., 0].size * log_uniform(rng, 3e-4, 0.03))
        scale = aging.draw_scale(rng) if rng.random() < 0.05 else 1
        damaged = Plan(Kind.HOT, scale).hot(rng, picture.astype(np.float32), is_noisy * count / picture[..., 0].size)
        return damaged.clean, damaged.noisy
    clean = aged(rng, picture, sort == "photo").astype(np.float32)
    if is_noisy and rng.random() < 0.04:
        # A dark frame, as above.
        clean = np.asarray(clean * rng.choice([0, 0.03]), np.float32).round()
    noisy = defects.strike_finished(rng, clean, count) if is_noisy else clean
    damaged = finish(clean, noisy, [], aging.jpeg(rng, 70) if rng.random() < 0.25 else None, Kind.HOT)
    return damaged.clean, damaged.noisy


def draw(rng: Random, sources: Sources) -> Frame:
    sort = pick(rng, SORTS)
    is_noisy = rng.random() < NOISY_SHARES.get(sort, 0)
    side = 2 * int(pick(rng, {rng.uniform(20, 50): 0.15, rng.uniform(50, 100): 0.75, rng.uniform(100, 180): 0.1}))
    if sort == "data":
        values = pick(rng, arrays_of_data.SORTS)(rng, side)[..., None]
        is_deep = rng.random() < 0.8
        if not is_deep:
            values = to_bytes(255 * values / (np.quantile(values, rng.uniform(0.98, 1)) + 1e-6)).astype(np.float32)
        return Frame(values, values, is_deep, sort)
    if sort in ("deep", "mosaic"):
        clean, noisy = _deep(rng, sources, side + 60 * (sort == "mosaic"), sort == "mosaic", is_noisy)
        return Frame(clean.astype(np.float32), noisy.astype(np.float32), True, sort)
    original, struck = finished(rng, _picture(rng, sources, sort, side), sort, is_noisy)
    clean, noisy = original.astype(np.float32), struck.astype(np.float32)
    if rng.random() < 0.08:
        # Finished pictures are saved in 16 bits too.
        has_grain = (clean > 0) & (clean < 255) & (sort not in ("drawing", "packaged"))
        finer = rng.uniform(-0.5, 0.5, clean.shape) * has_grain
        clean, noisy = (np.asarray(257 * (levels + finer), np.float32).clip(0, 65535).round()
                        for levels in (clean, noisy))
        return Frame(clean, noisy, True, sort)
    if clean.shape[2] == 1 and rng.random() < 0.2:
        clean, noisy = (np.repeat(levels, 3, 2) for levels in (clean, noisy))
    return Frame(clean, noisy, False, sort)
