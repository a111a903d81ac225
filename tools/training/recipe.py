"""How a network is trained. Each file named *_task.py has RECIPES, a dictionary from the name of a weights file to its Recipe."""
import importlib
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Optional, TypeVar

import numpy as np
from numpy.typing import NDArray
from torch import Tensor

from model import Model
from randomness import Dice

M = TypeVar("M", bound=Model)

# A network's loss on one batch, and what draws such batches.
Loss = Callable[[Model], Tensor]
Task = Callable[[Dice], Loss]

# Arrays by the names of their files in tests/pictures/networks.
StoredCases = dict[str, NDArray[np.generic]]


@dataclass(frozen=True)
class Setup:
    """What the command line says."""
    name: str
    photographs: Path
    work: Path
    weights: Path
    test_pictures: Path

    def shipped(self, name: str, network: M) -> M:
        network.read(self.weights / f"{name}.bin")
        return network

    def split_photographs(self, held_out_every: int) -> tuple[list[Path], list[Path]]:
        """Those to train on, and those held out."""
        files = sorted(self.photographs.glob("*.webp"))
        if len(files) < held_out_every:
            raise FileNotFoundError(f"{self.photographs} holds {len(files)} WebP photographs, too few to train on.")
        held_out = files[::held_out_every]
        return [file for file in files if file not in held_out], held_out


@dataclass(frozen=True)
class Recipe:
    network: Callable[[Setup], Model]

    # One to train on, and one of other pictures, which chooses the checkpoint to ship.
    tasks: Callable[[Setup], tuple[Task, Task]]
    steps: int

    # Muon's rate. Adam's, for all but the body's weights, is 0.4 of it.
    rate: float = 0.007

    # False where drawing a batch costs little.
    reuses_batches: bool = True

    # PyTorch's own output of the shipped network for a small picture, which the tests hold Core to.
    stored_cases: Optional[Callable[[Setup, Model], StoredCases]] = None


def all_recipes() -> dict[str, Recipe]:
    modules = (importlib.import_module(file.stem) for file in sorted(Path(__file__).parent.glob("*_task.py")))
    return {name: recipe for module in modules for name, recipe in module.RECIPES.items()}
