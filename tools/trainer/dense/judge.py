"""Trains the judge: a network that weighs one tile, then a small one that weighs a page's tiles together."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy

from arrays import Bytes, Floats, Random, log_uniform, to_bytes
from damage.plans import Kind
from dense import tiles
from dense.cases import CLEAN, CLEAN_SCAN, PLAIN_LEVELS, UNSEEN_LEVELS, Case, draw_case
from learning import export
from learning.classifier import Classifier
from learning.learner import cached, learn
from pictures.sources import Loader

TILE_LAYERS = [(4, 32), (4, 32), (3, 32), (4, 48), (3, 48)]
PAGE_LAYERS = [(1, 48), (1, 32)]
ANSWERS = 1 + len(Kind)

CASES_IN_PART = 1000
TRAINING_PARTS, CALIBRATION_PARTS = 38, 14
TILES_KEPT = 14
BATCH = 96
# Steps and rate. Every stage but the first draws more often the tiles that the one before got wrong.
TILE_STAGES = ((6000, 0.01), (22000, 0.006))
PAGE_STEPS, PAGE_RATE, PAGE_BATCH = 4000, 0.004, 256

RANKS = [0, 1, 2, 3, 5, 8, 11]
SURE_ODDS = 10
FEWEST_PIXELS, MOST_PIXELS = 256, 1 << 21
ENLARGED_SHARE = 0.25


def _cases(name: str, parts: int, sources: Loader, large_share: float, folder: Path) -> list[Case]:
    def make(part: int) -> list[Case]:
        rng, pool = np.random.default_rng([part, *name.encode()]), sources()
        return [draw_case(rng, pool, large_share) for _ in range(CASES_IN_PART)]
    return [case for part in range(parts) for case in cached(folder / f"{name}-{part}.pickle", lambda: make(part))]


def answers_for(network: Classifier, seen: Bytes) -> Floats:
    with torch.no_grad():
        return np.concatenate([network(tiles.describe(seen[at:at + 128])).numpy() for at in range(0, len(seen), 128)])


def _loss(answers: Tensor, kinds: Tensor) -> Tensor:
    """What is clean has no kind to learn, but the answer for speckle learns to tell whether it is a scan."""
    noise = binary_cross_entropy_with_logits(answers[:, 0], (kinds >= 0).float())
    named = cross_entropy(answers[:, 1:], kinds.clamp(min=CLEAN), ignore_index=CLEAN)
    speckle = answers[:, 1:].softmax(1)[:, Kind.SPECKLE]
    scanned = -((kinds < 0) * (torch.where(kinds == CLEAN_SCAN, speckle, 1 - speckle) + 1e-6).log()).mean()
    return noise + 0.3 * named + 0.3 * scanned


def _train_tiles(cases: list[Case], folder: Path, precision: torch.dtype) -> Classifier:
    rng, kept, labels = np.random.default_rng(0), [], []
    for case in cases:
        usable = np.flatnonzero((case.moved >= PLAIN_LEVELS) | (case.moved <= UNSEEN_LEVELS))
        # Specky tiles come last and teach most, so they are the likelier to be kept.
        chosen = usable[np.argsort(rng.random(len(usable)) - 0.4 * (usable >= tiles.EVEN))[:TILES_KEPT]]
        chosen = chosen[:max(2, case.pixels // tiles.SIDE ** 2)]
        kept.append(case.tiles[chosen])
        unharmed = CLEAN_SCAN if case.sort == "scan" else CLEAN
        labels.append(np.where(case.moved[chosen] >= PLAIN_LEVELS, case.label, unharmed))
    seen, kinds = np.concatenate(kept), np.concatenate(labels)

    torch.manual_seed(0)
    network = Classifier(tiles.FEATURES, TILE_LAYERS, ANSWERS)
    weights = np.ones(len(seen))
    for stage, (steps, rate) in enumerate(TILE_STAGES):
        if stage > 0:
            odds = cached(folder / f"judge-mined-{stage}.pickle", lambda: answers_for(network, seen)[:, 0])
            weights = 0.25 + np.minimum(1, 4 / (1 + np.exp(np.where(kinds >= 0, odds, -odds).clip(-30, 30))))
        bounds = np.cumsum(weights)

        def loss_of(rng: Random) -> Tensor:
            chosen = np.searchsorted(bounds, rng.random(BATCH) * bounds[-1])
            batch = seen[chosen][:, ::rng.choice([1, -1]), ::rng.choice([1, -1]), ::rng.choice([1, -1])]
            features = tiles.describe(np.ascontiguousarray(batch))
            with torch.autocast("cpu", enabled=precision == torch.bfloat16):
                answers = network(features)
            return _loss(answers.float(), torch.from_numpy(kinds[chosen]))
        learn(network, loss_of, steps, rate, folder / f"judge-tile-{stage}.pt", "judge-tile", precision)
    return network


def summary(answers: Floats, seen: Bytes, pixels: int) -> Floats:
    """What the page network is told. ImpulseDenoise.Core/Auto/Dense/Judging/Opinion.cs mirrors it."""
    odds = answers[:, 0].clip(-SURE_ODDS, SURE_ODDS) / SURE_ODDS
    parts = odds[:tiles.EVEN], odds[tiles.EVEN:]
    ranked = [np.sort(np.append(part, [-1] * tiles.EVEN))[::-1][RANKS] for part in parts]
    chances = 1 / (1 + np.exp(-SURE_ODDS * odds))
    kinds = np.exp(answers[:, 1:] - answers[:, 1:].max(1, keepdims=True))
    kinds = chances @ (kinds / kinds.sum(1, keepdims=True)) / chances.sum()
    flat = (seen[:tiles.EVEN, :, 1:, 1] == seen[:tiles.EVEN, :, :-1, 1]).mean()
    size = np.log2(np.clip(pixels, FEWEST_PIXELS, MOST_PIXELS)) / 4 - 4
    return np.asarray(2 * np.concatenate([*ranked, kinds, [size, flat]]), np.float32)


def _told_sizes(cases: list[Case]) -> list[int]:
    """Large pages are slow to damage, so some small ones stand in for them. Otherwise size would tell the kind."""
    rng = np.random.default_rng(0)
    return [int(log_uniform(rng, case.pixels, 2 * MOST_PIXELS))
            if case.label != CLEAN and case.pixels > 100 ** 2 and rng.random() < ENLARGED_SHARE else case.pixels
            for case in cases]


def _train_pages(tile_network: Classifier, cases: list[Case], folder: Path) -> Classifier:
    sizes = _told_sizes(cases)
    summaries = cached(folder / "judge-summaries.pickle", lambda: np.stack([
        summary(answers_for(tile_network, case.tiles), case.tiles, size) for case, size in zip(cases, sizes)]))
    inputs = torch.from_numpy(summaries)[..., None, None]
    kinds = torch.tensor([case.label for case in cases])
    torch.manual_seed(0)
    network = Classifier(inputs.shape[1], PAGE_LAYERS, ANSWERS)

    def loss_of(rng: Random) -> Tensor:
        chosen = torch.from_numpy(rng.integers(len(cases), size=PAGE_BATCH))
        # A jitter keeps so small a set from being learnt by heart.
        jitter = torch.from_numpy(0.15 * rng.standard_normal((PAGE_BATCH, *inputs.shape[1:]), np.float32))
        return _loss(network(inputs[chosen] + jitter), kinds[chosen])
    learn(network, loss_of, PAGE_STEPS, PAGE_RATE, folder / "judge-page.pt", "judge-page")

    with torch.no_grad():
        chances = network(inputs)[:, 0].sigmoid().numpy()
    for sort, is_noisy in sorted({(case.sort, case.kind is not None) for case in cases}):
        group = chances[[case.sort == sort and (case.kind is not None) == is_noisy for case in cases]]
        shares = "  ".join(f"over {bar}: {(group > bar).mean():.1%}" for bar in (0.5, 0.9, 0.97, 0.99))
        print(f"{'noisy' if is_noisy else 'clean'} {sort} ({len(group)})  {shares}", flush=True)
    return network


def _write_fixture(tile_network: Classifier, page_network: Classifier) -> None:
    """A colour page with a few faint spots, and what the page network answers."""
    y, x, channel = np.indices((130, 170, 3))
    spots = 45 * (np.sin(x * x * 0.37 + y * y * 0.11 + x * y + channel * (x % 2)) > 0.99999)
    page = to_bytes(110 + 60 * np.sin(x * (0.05 + y / 900) + channel) + 2 * np.sin(x * y * 1.7) + spots)
    seen = tiles.cut(page, tiles.even_corners(*page.shape[:2]) + tiles.specky_corners(page))
    told = summary(answers_for(tile_network, seen), seen, page[..., 0].size)
    with torch.no_grad():
        answers = page_network(torch.from_numpy(told)[None, :, None, None])
    export.write_answers(page, answers[0].numpy(), export.FIXTURES / "judge.bin")


def train(training: Loader, held_out: Loader, folder: Path, precision: torch.dtype) -> None:
    """The page network learns only from pictures that the tile network never saw, which is what calibrates it."""
    tile_network = _train_tiles(_cases("judge-training", TRAINING_PARTS, training, 0.004, folder), folder, precision)
    export.write_weights(tile_network, export.WEIGHTS / "judge-tile.bin")
    calibration = _cases("judge-calibration", CALIBRATION_PARTS, held_out, 0.015, folder)
    page_network = _train_pages(tile_network, calibration, folder)
    export.write_weights(page_network, export.WEIGHTS / "judge-page.bin")
    _write_fixture(tile_network, page_network)
