"""What every table is measured with, and how a table is written."""

from dataclasses import dataclass
from pathlib import Path

from engine import Engine, Picture, read

Table = list[list[str]]


@dataclass(frozen=True)
class Bench:
    engine: Engine
    data: Path
    corpus: Path
    pwsh: str

    def pictures(self, name: str, mode: str) -> list[Picture]:
        return [read(path, mode) for path in sorted((self.data / name).iterdir())]


def percent(share: float, decimals: int = 1) -> str:
    return f"{100 * share:.{decimals}f}%"


def markdown(table: Table) -> str:
    rule = ["---"] + ["---:"] * (len(table[0]) - 1)
    return "".join(f"| {' | '.join(row)} |\n" for row in [table[0], rule, *table[1:]])


def write_into(page: Path, name: str, table: Table) -> None:
    """Replaces what stands between the page's two comments for this table."""
    opening, closing = f"<!-- {name} -->\n", f"<!-- /{name} -->"
    text = page.read_text()
    if text.count(opening) != 1 or closing not in text:
        raise SystemExit(f"{page} needs one pair of comments for the table: {opening.strip()} and {closing}.")
    before, rest = text.split(opening)
    page.write_text(f"{before}{opening}\n{markdown(table)}\n{closing}{rest.split(closing)[1]}")
