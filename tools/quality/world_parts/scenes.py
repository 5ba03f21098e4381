"""Files with no impulse noise, as they were found. None should change, and few should be in doubt."""

from pathlib import Path

from world_parts.files import files_in
from world_parts.product import Product, Totals


def score(world: Path, product: Product) -> Totals:
    paths = [path for path in files_in(world / "scenes") + files_in(world / "points") if path.parent.name != "mosaic"]
    results = product.repair({f"{path.parent.name}-{path.name}": path.read_bytes() for path in paths})
    not_clean = {name: result.verdict for name, result in results.items() if result.verdict != "clean"}
    for name, verdict in not_clean.items():
        print(f"  {name:60} {verdict}")
    in_doubt = list(not_clean.values()).count("in doubt")
    return {"files": len(results), "changed": len(not_clean) - in_doubt, "in doubt": in_doubt}
