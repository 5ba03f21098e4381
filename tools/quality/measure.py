"""Measures the tables of docs/quality.md that need pictures, noise or peers from outside .NET."""

import argparse
from pathlib import Path

import harm
import real_noise
import scans
from bench import Bench, markdown, write_into
from engine import Engine

TABLES = {
    "corpus": harm.clean_corpus,
    "signal": harm.signal,
    "stars": harm.stars,
    "wild": real_noise.wild_kinds,
    "hot-pixels": real_noise.hot_pixels,
    "clumps": scans.clumps,
    "ocr": scans.ocr,
    "field-scans": scans.field_scans,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, required=True, help="ImpulseDenoise.Benchmarks.dll")
    parser.add_argument("--data", type=Path, required=True, help="the public sets, with wild.py beside their folder")
    parser.add_argument("--corpus", type=Path, required=True, help="the folder that clean_corpus.py filled")
    parser.add_argument("--only", nargs="+", choices=TABLES, default=list(TABLES), help="measure only these tables")
    parser.add_argument("--write", type=Path, help="the page whose tables to replace")
    options = parser.parse_args()

    bench = Bench(Engine(options.program), options.data.resolve(), options.corpus)
    for name in options.only:
        table = TABLES[name](bench)
        print(f"{name}\n{markdown(table)}", flush=True)
        if options.write:
            write_into(options.write, name, table)


if __name__ == "__main__":
    main()
