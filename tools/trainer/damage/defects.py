"""What goes wrong on a sensor: hot, cold and stuck sites, alone or in clusters, and hits of radiation."""

import cv2
import numpy as np

from arrays import Flags, Floats, Random, log_uniform, pick

LONGEST_TRACK = 48
DEMOSAICED = {"red or blue": np.outer([0.5, 1, 0.5], [0.5, 1, 0.5]),
              "green": np.array([[0, 0.25, 0], [0.25, 1, 0.25], [0, 0.25, 0]])}


def sites(rng: Random, shape: tuple[int, ...], count: int) -> Flags:
    """Anywhere or, as in some thermal cameras, on a lattice. A few have a bad neighbour."""
    is_bad = np.zeros(shape, bool)
    if rng.random() < 0.03:
        y, x = np.indices(shape)[:2]
        period = int(rng.integers(11, 60))
        return np.asarray((x + y * int(rng.uniform(0.2, 0.4) * period + 1)) % period == 0)
    is_bad[tuple(rng.integers(side, size=count) for side in shape)] = True
    if rng.random() < 0.12:
        # Whole squares, as a binned or damaged sensor has them.
        is_bad |= np.roll(is_bad, 1, 0)
        return np.asarray(is_bad | np.roll(is_bad, 1, 1))
    for axis in range(2):
        is_bad |= np.roll(is_bad & (rng.random(shape) < pick(rng, {0.0: 0.6, 0.1: 0.3, 0.6: 0.1})), 1, axis)
    return is_bad


def _heights(rng: Random, shape: tuple[int, ...], highest: float) -> Floats:
    """In deviations of the grain. Most sites are faint where the spread is a power law."""
    least = log_uniform(rng, 4, max(5, min(40, highest / 2)))
    if rng.random() < 0.4:
        return np.asarray((least * (1 + rng.pareto(rng.uniform(0.5, 1.5), shape))).clip(max=highest), np.float32)
    return np.asarray(least * log_uniform(rng, 1.5, max(2, highest / least)) ** rng.random(shape), np.float32)


def hits(rng: Random, size: tuple[int, int], count: int, highest: float, spreads: bool) -> Floats:
    """Straight tracks, worms and compact hits, whose charge can spread a little."""
    charge = np.zeros(size, np.float32)
    longest, unevenness = log_uniform(rng, 2, LONGEST_TRACK), pick(rng, {0.0: 0.25, rng.uniform(0.1, 0.7): 0.75})
    is_shared, is_long = rng.random() < 0.5, spreads and rng.random() < 0.35
    for height in _heights(rng, (1 + count // 8 if is_long else count,), highest) * (4 if is_long else 2):
        steps = 1 + int(longest ** rng.random() if rng.random() < 0.6 else longest * rng.random())
        steps = int(rng.integers(10, LONGEST_TRACK)) if is_long else steps
        angles = rng.uniform(0, 2 * np.pi) + np.cumsum(rng.normal(0, rng.choice([0, 0, 0, 0.4]), steps))
        moves = np.stack([np.sin(angles), np.cos(angles)], 1)
        path = rng.uniform(0, size) + np.cumsum(moves / np.abs(moves).max(1, keepdims=True), 0)
        left = height * np.exp(rng.normal(0, unevenness, steps))
        charge[tuple((np.rint(path).astype(int) % size).T)] = left
        if is_shared:
            # A track that runs between two pixels leaves charge in both.
            beside = np.rint(path + rng.uniform(-0.7, 0.7, 2)).astype(int) % size
            charge[tuple(beside.T)] = np.maximum(charge[tuple(beside.T)], left * rng.random(steps))
    if not spreads or rng.random() < (0.45 if is_long else 0.7):
        return charge
    # Only a long track can spread far and still be told from a star.
    return np.asarray(cv2.GaussianBlur(charge, (5, 5), rng.uniform(0.4, 0.7) if is_long else rng.uniform(0.25, 0.36)))


def strike(rng: Random, counts: Floats, grain: float, count: int, black: float, full_scale: float) -> Floats:
    """A plane of counts with about `count` defects of one or two kinds."""
    struck, highest = counts.copy(), min(3000, (full_scale - float(np.median(counts))) / grain)
    kinds = {"hot": 0.46, "hits": 0.24, "stuck": 0.13, "cold": 0.09, "dead": 0.08}
    for kind in sorted({pick(rng, kinds) for _ in range(rng.integers(1, 3))}):
        is_bad = sites(rng, counts.shape, count)
        if kind == "hot":
            heat = is_bad * _heights(rng, counts.shape, highest) * np.float32(grain)
            leak = pick(rng, {0.0: 0.75, log_uniform(rng, 0.005, 0.04): 0.25})
            trail = pick(rng, {0.0: 0.85, log_uniform(rng, 0.02, 0.3): 0.15})
            struck += cv2.filter2D(heat, -1, np.array([[0, leak, 0], [leak + trail, 1, leak], [0, leak, 0]]))
        elif kind == "hits":
            size = len(counts), len(counts[0])
            struck += grain * hits(rng, size, min(1 + count // 3, 150), highest, spreads=full_scale != 255)
        elif kind == "stuck":
            struck[is_bad] = full_scale if rng.random() < 0.7 else np.quantile(counts, 0.9) + 20 * grain
        elif kind == "cold":
            struck -= is_bad * (counts - black) * rng.uniform(0.2, 0.9, counts.shape)
        else:
            struck[is_bad] = rng.choice([0, black])
    return struck


def strike_finished(rng: Random, picture: Floats, count: int) -> Floats:
    """An 8-bit picture with white or black dots, the defects of a grey sensor, or sites as demosaicing spreads them."""
    height, width, channels = picture.shape
    kind = pick(rng, {"dots": 0.35, "sensor": 0.65} if channels == 1 else {"dots": 0.4, "demosaiced": 0.6})
    if kind == "sensor":
        return strike(rng, picture[..., 0], rng.uniform(3, 8), count, 0, 255)[..., None]
    if kind == "dots":
        is_bad = sites(rng, (height, width, channels if rng.random() < 0.35 else 1), count)
        is_white = rng.random(is_bad.shape) < pick(rng, {1.0: 0.65, 0.5: 0.25, 0.0: 0.1})
        return np.asarray(np.where(is_bad, 255 * is_white, picture), np.float32)
    heat = sites(rng, picture.shape, count) * rng.uniform(log_uniform(rng, 35, 160), 255, picture.shape)
    if rng.random() < 0.12:
        # Some cameras make each pixel from the four sites at its corners, and balance a green site to white.
        heat = np.maximum(heat, heat[..., 1:2] * rng.choice([0, 1])) + heat[..., ::-1] * rng.uniform(0, 0.2)
        taps = [rng.uniform(0.3, 1), 1]
        return np.asarray(picture + cv2.filter2D(heat, -1, np.outer(taps, taps)), np.float32)
    spreads = ["red or blue", pick(rng, {"green": 0.5, "red or blue": 0.5}), "red or blue"]
    added = np.dstack([cv2.filter2D(heat[..., channel], -1, DEMOSAICED[how]) for channel, how in enumerate(spreads)])
    if rng.random() < 0.2:
        # A camera's own noise reduction spreads a site further.
        widened = cv2.GaussianBlur(added, (0, 0), rng.uniform(0.5, 1.5))
        added = widened * added.max() / max(widened.max(), 1e-6) * rng.uniform(0.5, 1)
    return np.asarray(picture + added + added.sum(2, keepdims=True) * rng.choice([0, 0, 0.1, 0.3]), np.float32)
