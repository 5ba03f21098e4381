"""The command line that the judges of repaired files share."""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

# What was measured, and a sentence for each fault.
Verdict = tuple[str, list[str]]


def run(*command: str | Path) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(command, capture_output=True, check=False)


def judge_folders(judge: Callable[[Path, Path], Verdict], suffixes: set[str]) -> int:
    """Judge each file of the first argument against its namesake in the second."""
    if len(sys.argv) != 3:
        sys.exit(f"Usage: {Path(sys.argv[0]).name} SOURCES WRITTEN")
    sources = sorted(path for path in Path(sys.argv[1]).iterdir() if path.suffix.lower() in suffixes)
    failed = 0
    for source in sources:
        written = Path(sys.argv[2]) / source.name
        if not written.exists():
            figures, faults = "", ["not written"]
        elif written.read_bytes() == source.read_bytes():
            figures, faults = "copied byte for byte", []
        else:
            figures, faults = judge(source, written)
        print(f"{source.name}: {figures}" + "".join(f"\n    FAULT: {fault}" for fault in faults))
        failed += bool(faults)
    print(f"{len(sources) - failed} of {len(sources)} files pass")
    return 1 if failed or not sources else 0
