"""Trains the network that tells the specks of a scan from its full stops, accents and halftone dots."""

from collections import Counter
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits

import documents
import drawings
import export
import marks
from arrays import Bytes, Flags, Random, log_uniform, pick
from classifier import Classifier
from learner import cached, learn

LAYERS = [(4, 16), (4, 32), (4, 32), (4, 48), (4, 48)]
PARTS, PAGES_IN_PART = 12, 250
# The most that a page gives of specks, and of its own: of ink, and of holes.
QUOTAS = {False: 36, True: 6}
MOST_TRIED = 400
STEPS, RATE, BATCH = 9000, 0.008, 128
# A mark is a speck if the clean page has under this share of its ink.
OWN_INK = 0.3


def _with_picture(rng: Random, pages: list[Bytes], photos: list[Bytes]) -> None:
    """Pastes one photograph or drawing over part of each page."""
    side = int(rng.integers(96, len(pages[0]) // 2))
    is_photo = rng.random() < 0.5
    picture = drawings.photo_crop(rng, photos, side) if is_photo else pick(rng, drawings.DRAWINGS)(rng, side, photos)
    height, width = picture[:side, :side].shape[:2]
    top, left = rng.integers(len(pages[0]) - side, size=2)
    for page in pages:
        page[top:top + height, left:left + width] = picture[:side, :side].min(2)


def _darkness(rng: Random, photos: list[Bytes]) -> tuple[Bytes, Bytes]:
    """A clean page and the same with specks, roughly as ImpulseDenoise.Core/Auto/Scans/InkMap.cs measures them."""
    scan = documents.scan(rng, int(rng.integers(260, 460)), photos, 3e-4)
    pages = [scan.clean.min(2), scan.noisy.min(2)]
    paper = cv2.blur(cv2.dilate(cv2.medianBlur(pages[1], 9), np.ones((33, 33), np.uint8)), (33, 33)).astype(np.float32)
    contrast = max(64.0, float(np.median(paper) - np.quantile(pages[1], 0.005)))
    if len(np.unique(pages[1])) > 2 and rng.random() < 0.25:
        _with_picture(rng, pages, photos)
    faintest, turns = log_uniform(rng, 0.12, 0.3), pick(rng, {0: 0.85, 1: 0.06, 2: 0.03, 3: 0.06})
    shares = [np.rot90((paper - page) / contrast, turns) for page in pages]
    clean, noisy = (np.ascontiguousarray(255 * share.clip(0, 1) * (share > faintest), np.uint8) for share in shares)
    return clean, noisy


def _part(part: int, photos: list[Bytes]) -> tuple[Bytes, Flags]:
    rng, patches, labels = np.random.default_rng([part, *b"speckle"]), [], []
    for _ in range(PAGES_IN_PART):
        clean, noisy = _darkness(rng, photos)
        page = marks.Page(noisy)
        taken: Counter[tuple[bool, bool]] = Counter()
        for index in rng.permutation(len(page))[:MOST_TRIED]:
            mark = page.mark(int(index))
            before, after = (float(plane[mark.rows, mark.columns].mean()) for plane in (clean, noisy))
            is_speck = before > 255 * (1 - OWN_INK) if mark.is_hole else before < OWN_INK * after
            if taken[is_speck, mark.is_hole] < QUOTAS[mark.is_hole]:
                taken[is_speck, mark.is_hole] += 1
                patches.append(page.patch(mark))
                labels.append(is_speck)
    return np.stack(patches), np.array(labels)


def _odds(network: Classifier, patches: Bytes) -> Tensor:
    answers: Tensor = network(marks.describe(patches))
    return answers[:, 0]


def _write_fixture(network: Classifier) -> None:
    """A bilevel page, and the odds of its small marks from the least."""
    y, x = np.indices((90, 130))
    letters = (x % 22 < 15) & (y % 30 < 17) & ((x % 22 < 4) | (y % 30 % 13 < 4)) & (x < 100)
    ink = letters ^ (np.sin(x * x * 0.37 + y * y * 0.11 + x * y) > 0.9995) | ((x // 3 % 9 == 1) & (y // 3 == 27))
    page = marks.Page(np.asarray(255 * ink, np.uint8))
    with torch.no_grad():
        odds = _odds(network, np.stack([page.patch(page.mark(index)) for index in range(len(page))]))
    export.write_answers(~page.darkness[..., None], np.sort(odds.numpy()), export.FIXTURES / "marks.bin")


def train(photos: list[Bytes], folder: Path) -> None:
    parts = [cached(folder / f"marks-{part}.pickle", lambda: _part(part, photos)) for part in range(PARTS + 1)]
    held_patches, held_labels = parts.pop()
    patches, labels = (np.concatenate(column) for column in zip(*parts))
    torch.manual_seed(0)
    network = Classifier(marks.FEATURES, LAYERS, 1)

    def loss_of(rng: Random) -> Tensor:
        chosen = rng.integers(len(labels), size=BATCH)
        answers = torch.from_numpy(labels[chosen]).float()
        return binary_cross_entropy_with_logits(_odds(network, patches[chosen]), answers)
    learn(network, loss_of, STEPS, RATE, folder / "marks.pt", "marks")

    export.write_weights(network, export.WEIGHTS / "marks.bin")
    _write_fixture(network)
    with torch.no_grad():
        chances = _odds(network, held_patches).sigmoid().numpy()
    for bar in 0.5, 0.7, 0.9:
        found, lost = ((chances[held_labels == sort] > bar).mean() for sort in (True, False))
        print(f"marks over {bar}: {found:.1%} of specks, {lost:.1%} of the page's own", flush=True)
