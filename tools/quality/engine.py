"""Runs the built engine, told nothing, over pictures or a folder."""

import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence

import numpy as np
import tifffile
from numpy.typing import NDArray
from PIL import Image

Picture = NDArray[Any]
METHODS = ("Auto", "Fast")


@dataclass(frozen=True)
class Outcome:
    """`repaired` is None if the picture was left as it is."""

    model: str
    suspected: str
    confidence: float
    repaired: Picture | None

    @property
    def is_in_doubt(self) -> bool:
        return self.suspected != "None"

    def result(self, given: Picture) -> Picture:
        return given if self.repaired is None else self.repaired


def read(path: Path, mode: str | None = None) -> Picture:
    """Samples as they are stored, or in one of Pillow's modes."""
    if mode is None and path.suffix == ".tif":
        return np.asarray(tifffile.imread(path))
    with Image.open(path) as image:
        return np.array(image.convert(mode) if mode else image)


@dataclass(frozen=True)
class Engine:
    """`program` is the benchmark's assembly, whose `repair` command does the work."""

    program: Path

    def on_folder(self, method: str, folder: Path) -> dict[str, Outcome]:
        if not folder.is_dir():
            return {}
        with tempfile.TemporaryDirectory() as output:
            command = ["dotnet", str(self.program), "repair", method, str(folder), output]
            outcomes = {}
            for line in subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines():
                name, model, suspected, confidence = line.split("\t")[:4]
                saved = Path(output, f"{name}.tif")
                repaired = _repair(saved) if saved.exists() else None
                outcomes[name] = Outcome(model, suspected, float(confidence), repaired)
            return outcomes

    def on_pictures(self, method: str, pictures: Sequence[Picture]) -> list[Outcome]:
        with tempfile.TemporaryDirectory() as folder:
            for index, picture in enumerate(pictures):
                Image.fromarray(picture).save(Path(folder, f"{index}.png"), compress_level=1)
            outcomes = self.on_folder(method, Path(folder))
        return [outcomes[f"{index}.png"] for index in range(len(pictures))]


def _repair(path: Path) -> Picture:
    with Image.open(path) as image:
        return np.array(image.convert("L") if image.mode == "1" else image)
