"""The small marks of the training scans, as the module's own code measures and draws them."""

import base64
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import numpy as np
from numpy.typing import NDArray

from arrays import Bytes, Flags, Floats, Random
from scans.marks import CHANNELS, COMPANY, EVIDENCE, SIDE
from scans.scanner import DIRT, PAPER, PINHOLE, PRINT

# Places in a mark's evidence: whether it is a hole, whether the page has two tones, and how crowded it is there.
IS_HOLE, IS_TWO_TONES, CROWD = 0, 1, 22
# Only one speck in so many is kept, since what matters is learnt from the few marks of print that look like dirt.
SPECKS_FOR_ONE = 6
RECORD = np.dtype([("evidence", "<f4", EVIDENCE), ("truth", "<i4")])
LOOK = np.dtype([("company", "<f4", COMPANY), ("picture", np.uint8, (SIDE, SIDE, CHANNELS))])
# The glance's log-odds between which the closer look learns. They hold those at which MarkJudge.cs asks it.
UNSETTLED = (-3.5, 9.5)


@dataclass(frozen=True)
class Examples:
    # For the closer look, each mark's company follows its evidence.
    evidence: NDArray[np.float16]
    is_dirt: Flags
    pictures: Bytes

    @staticmethod
    def joined(parts: list["Examples"]) -> "Examples":
        return Examples(np.concatenate([part.evidence for part in parts]),
                        np.concatenate([part.is_dirt for part in parts]),
                        np.concatenate([part.pictures for part in parts]))


def _labels(evidence: Floats, truth: NDArray[np.int32]) -> tuple[Flags, Flags]:
    """Which marks are dirt, and which have a right answer. A speck that touches print is print."""
    is_hole = evidence[:, IS_HOLE] > 0
    is_dirt = np.where(is_hole, truth & (PINHOLE | PAPER) == PINHOLE, truth & (DIRT | PRINT) == DIRT)
    is_illegible = ~is_hole & (truth == PAPER) & (evidence[:, IS_TWO_TONES] > 0)
    return is_dirt, ~is_illegible


def _drawn(rng: Random, evidence: Floats, is_wanted: Flags, most: int) -> NDArray[np.int64]:
    """This draw never looks at the answers, so it leaves the odds true. The dots of a halftone are drawn less often."""
    rarity = rng.exponential(size=len(evidence)) * 8 ** evidence[:, CROWD] * np.where(evidence[:, IS_HOLE] > 0, 3, 1)
    wanted = np.flatnonzero(is_wanted)
    return np.asarray(wanted[np.argsort(rarity[wanted])[:most]], np.int64)


def gather(program: Path, pages: list[Path], most: int, glance: Callable[[Floats], Floats] | None) -> Examples:
    """Draws from at most so many marks of each page: any of them, or those that a glance leaves unsettled."""
    rng, parts = np.random.default_rng(list(pages[0].stem.encode())), []
    with subprocess.Popen(["dotnet", program, "marks"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        for page in pages:
            server.stdin.write(f"{page}\n{page.parents[1] / 'truth' / page.stem}.png\n".encode())
            server.stdin.flush()
            count = int.from_bytes(server.stdout.read(4), "little")
            marks = np.frombuffer(server.stdout.read(count * RECORD.itemsize), RECORD)
            evidence = marks["evidence"].copy()
            is_dirt, is_known = _labels(evidence, marks["truth"])
            odds = glance(evidence) if glance else np.zeros(0, np.float32)
            is_wanted = is_known & (odds > UNSETTLED[0]) & (odds < UNSETTLED[1]) if glance else is_known
            chosen = _drawn(rng, evidence, is_wanted, most)
            chosen = chosen[~is_dirt[chosen] | (rng.random(len(chosen)) < 1 / SPECKS_FOR_ONE)]
            pictured = chosen if glance else chosen[:0]
            server.stdin.write(f"{' '.join(map(str, pictured))}\n".encode() + base64.b64encode(odds.tobytes()) + b"\n")
            server.stdin.flush()
            looks = np.frombuffer(server.stdout.read(len(pictured) * LOOK.itemsize), LOOK)
            numbers = np.hstack([evidence[chosen], looks["company"]]) if glance else evidence[chosen]
            parts.append(Examples(numbers.astype(np.float16), is_dirt[chosen], looks["picture"]))
    return Examples.joined(parts)
