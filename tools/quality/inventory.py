"""Which files the figures rest on, and which of them a data folder lacks. See docs/test-data.md."""

import csv
import sys
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Sequence

# The files that `build.ps1 Gather` gets.
PUBLIC = Path(__file__).with_name("public-files.tsv")
# The files that no repository holds as they are.
PREPARED = Path(__file__).with_name("prepared-files.tsv")


@dataclass(frozen=True)
class Stock:
    """How many files are listed for a measurement, and the names of those that are absent."""

    listed: int
    absent_public: list[str]
    absent_prepared: list[str]

    @property
    def present(self) -> int:
        return self.listed - len(self.absent_public) - len(self.absent_prepared)

    def report(self, measurement: str) -> None:
        for names, remark in ((self.absent_public, "`build.ps1 Gather` gets them"),
                              (self.absent_prepared, "They are prepared, and cannot be gathered")):
            if names:
                print(f"{measurement} lacks {len(names)} of its {self.listed} files. {remark}:", file=sys.stderr)
                print("".join(f"  {name}\n" for name in names), end="", file=sys.stderr)


def take_stock(data: Path, patterns: Sequence[str], left_out: Sequence[str] = ()) -> Stock:
    """Of the listed files that match a pattern, such as `set12/*`, and match none of those left out."""
    def is_wanted(name: str) -> bool:
        return _matches(name, patterns) and not _matches(name, left_out)

    public, prepared = (list(filter(is_wanted, _names(file_list))) for file_list in (PUBLIC, PREPARED))
    return Stock(len(public) + len(prepared), _absent(data, public), _absent(data, prepared))


def _names(file_list: Path) -> list[str]:
    with file_list.open(encoding="utf-8", newline="") as lines:
        return [row["file"] for row in csv.DictReader(lines, delimiter="\t")]


def _matches(name: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)


def _absent(data: Path, names: list[str]) -> list[str]:
    return [name for name in names if not (data / name).is_file()]
