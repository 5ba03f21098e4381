"""Measures the tables of docs/quality.md that need pictures, noise or peers from outside .NET."""

import argparse
import sys
from pathlib import Path

import harm
import real_noise
import scanned
import world
from bench import Bench, markdown, write_into
from engine import Engine
from inventory import take_stock

TABLES = {
    "corpus": harm.clean_corpus,
    "signal": harm.signal,
    "stars": harm.stars,
    "wild": real_noise.wild_kinds,
    "hot-pixels": real_noise.hot_pixels,
    "clumps": scanned.clumps,
    "ocr": scanned.ocr,
    "field-scans": scanned.field_scans,
    "world": world.totals,
}
# These tables have a row for each of their files, so they can do without some.
ROW_FOR_EACH_FILE = {
    "signal": ("field/signal/*", "field/drawn/*"),
    "hot-pixels": ("field/noise/*.jpg", "field/noise/*.fit"),
    "field-scans": ("field/noise/*.png",),
}
# These need all their files.
WHOLE_SETS = {
    "wild": ("set12/*", "cbsd24/*"),
    "clumps": ("documents/*",),
    "ocr": ("documents/*",),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, required=True, help="ImpulseDenoise.Benchmarks.dll")
    parser.add_argument("--data", type=Path, required=True, help="the folder that `build.ps1 Gather` filled")
    parser.add_argument("--corpus", type=Path, required=True, help="the folder that clean_corpus.py filled")
    parser.add_argument("--pwsh", default="pwsh", help="PowerShell's executable, or its pwsh.dll")
    parser.add_argument("--only", nargs="+", choices=TABLES, default=list(TABLES), help="measure only these tables")
    parser.add_argument("--write", type=Path, help="the page whose tables to replace")
    options = parser.parse_args()

    bench = Bench(Engine(options.program), options.data.resolve(), options.corpus, options.pwsh)
    for name in options.only:
        stock = take_stock(bench.data, (ROW_FOR_EACH_FILE | WHOLE_SETS).get(name, ()))
        stock.report(name)
        if name in WHOLE_SETS and stock.present < stock.listed:
            print(f"{name}: not measured, since it needs them all", file=sys.stderr)
            continue
        table = TABLES[name](bench)
        print(f"{name}\n{markdown(table)}", flush=True)
        if options.write:
            write_into(options.write, name, table)


if __name__ == "__main__":
    main()
