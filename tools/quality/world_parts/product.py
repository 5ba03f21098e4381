"""Runs Repair-Image over a folder, as a user would."""

import csv
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

# So much of PowerShell's error text is shown, in characters.
LONGEST_MESSAGE = 400

# A part's figures, by name.
Totals = dict[str, float]


class CannotScore(Exception):
    """The data folder or the module lacks what a part needs."""


@dataclass(frozen=True)
class Result:
    """`verdict` is the noise that was repaired, or else "clean" or "in doubt"."""

    verdict: str
    output: Path

    def show(self, name: str, figures: str) -> None:
        print(f"  {name:60} {self.verdict:14} {figures}")


@dataclass
class Product:
    """Each run gets a numbered folder in `work`. `options` is PowerShell: more parameters for Repair-Image."""

    pwsh: str
    manifest: Path
    work: Path
    options: str = ""
    runs: int = 0

    def repair(self, files: dict[str, bytes], options: str = "") -> dict[str, Result]:
        if not files:
            raise CannotScore("it has no files")
        self.runs += 1
        folder = self.work / str(self.runs)
        (folder / "in").mkdir(parents=True)
        for name, content in files.items():
            (folder / "in" / name).write_bytes(content)
        run = self._run(f"Repair-Image in -Destination out {self.options} {options} -WarningAction Ignore | "
                        "Select-Object Name, Status, Model, Suspected | Export-Csv rows.csv", folder)
        verdicts = _verdicts(folder / "rows.csv")
        for name in files:
            if name not in verdicts:
                raise SystemExit(f"Repair-Image gave no row for {name}: {_complaint(run)}")
        return {name: Result(verdicts[name], folder / "out" / name) for name in files}

    def repair_as_found(self, paths: list[Path], options: str = "") -> dict[Path, Result]:
        results = self.repair({path.name: path.read_bytes() for path in paths}, options)
        return {path: results[path.name] for path in paths}

    def has_parameter(self, name: str) -> bool:
        run = self._run("(Get-Command Repair-Image).Parameters.Keys", Path.cwd())
        if run.returncode:
            raise SystemExit(f"{self.manifest} gives no Repair-Image: {_complaint(run)}")
        return name in run.stdout.split()

    def _run(self, command: str, folder: Path) -> subprocess.CompletedProcess[str]:
        # The PowerShell that comes as a .NET tool has no executable of its own.
        shell = ["dotnet", self.pwsh] if self.pwsh.endswith(".dll") else [self.pwsh]
        # The path goes by the environment, where no character of it needs quoting.
        environment = {**os.environ, "SCORED_MODULE": str(self.manifest.resolve())}
        script = f"Import-Module $env:SCORED_MODULE -ErrorAction Stop; {command}"
        return subprocess.run([*shell, "-NoProfile", "-NonInteractive", "-Command", script],
                              cwd=folder, env=environment, capture_output=True, text=True)


def _complaint(run: subprocess.CompletedProcess[str]) -> str:
    return " ".join(run.stderr.split())[:LONGEST_MESSAGE]


def _verdicts(rows: Path) -> dict[str, str]:
    if not rows.exists():
        return {}
    with rows.open(encoding="utf-8", newline="") as lines:
        return {row["Name"]: _verdict(row) for row in csv.DictReader(lines)}


def _verdict(row: dict[str, str]) -> str:
    if row["Status"] == "Repaired":
        return row["Model"]
    return "clean" if row["Suspected"] == "None" else "in doubt"
