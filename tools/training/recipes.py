"""The networks that Core embeds, and how each is trained."""
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Optional

import tasks
import weights_file
from networks import Enlarger, Network, Restorer, Shape
from restoration_samples import WITH_MORE_LOW_LIGHT


@dataclass(frozen=True)
class Recipe:
    kind: Callable[[Shape], Network]
    shape: Shape
    make_task: Callable[[Path], tasks.Task]
    steps: int

    # Muon's rate. Adam's, for the head, the tails and the biases, is 0.4 of it.
    rate: float = 0.007
    grown_from: Optional[str] = None


def _restoration(_: Path) -> tasks.Task:
    return tasks.Restoration()


def taught_by(teacher: str) -> Callable[[Path], tasks.Task]:
    return lambda weights: tasks.Restoration(shipped(teacher, weights).for_speed())


def _fast_restoration(weights: Path) -> tasks.Task:
    return tasks.Restoration(shipped("balanced", weights).for_speed(), WITH_MORE_LOW_LIGHT)


def _enlargement(weights: Path) -> tasks.Task:
    return tasks.Enlargement(shipped("balanced", weights).for_speed())


RECIPES = {
    "fast": Recipe(Restorer, Shape((16, 48, 64), (1, 1, 2)), _fast_restoration, steps=56_000),
    "balanced": Recipe(Restorer, Shape((32, 64, 96), (1, 1, 2)), _restoration, steps=77_000),
    "best": Recipe(Restorer, Shape((48, 96, 128), (2, 2, 3)), _restoration, steps=29_000, rate=0.003, grown_from="balanced"),
    "enlarger": Recipe(Enlarger, Shape((32, 64), (2, 3)), _enlargement, steps=28_000),
}


def shipped(name: str, folder: Path) -> Network:
    recipe = RECIPES[name]
    network = recipe.kind(recipe.shape)
    weights_file.read(network, folder / f"{name}.bin")
    return network
