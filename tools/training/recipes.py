"""The networks that Core embeds, and how each is trained."""
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Optional

import assessor_file
import tasks
import weights_file
from assessment_task import Assessment
from assessor import Assessor
from networks import Enlarger, Model, Network, Restorer, Shape, grow
from restoration_samples import KINDS, WITH_MORE_LOW_LIGHT

ASSESSOR = "assessor"
U_NETS: dict[str, Callable[[], Network]] = {
    "fast": lambda: Restorer(Shape((16, 48, 64), (1, 1, 2))),
    "balanced": lambda: Restorer(Shape((32, 64, 96), (1, 1, 2))),
    "best": lambda: Restorer(Shape((48, 96, 128), (2, 2, 3))),
    "enlarger": lambda: Enlarger(Shape((32, 64), (2, 3))),
}


@dataclass(frozen=True)
class Recipe:
    steps: int

    # Muon's rate. Adam's, for the head, the tails and the biases, is 0.4 of it.
    rate: float = 0.007
    grown_from: Optional[str] = None
    teacher: Optional[str] = None


RECIPES = {
    ASSESSOR: Recipe(steps=40_000),
    "fast": Recipe(steps=56_000, teacher="balanced"),
    "balanced": Recipe(steps=77_000),
    "best": Recipe(steps=29_000, rate=0.003, grown_from="balanced"),
    "enlarger": Recipe(steps=28_000),
}


def starting_network(name: str, start: Optional[str], folder: Path) -> Model:
    """New, or computing what a shipped one does."""
    if name == ASSESSOR:
        return shipped_assessor(folder) if start else Assessor()
    network = U_NETS[name]()
    if start:
        grow(shipped(start, folder), network)
    return network


def task_of(name: str, teacher: Optional[str], folder: Path) -> tasks.Task:
    if name == ASSESSOR:
        return Assessment()
    if name == "enlarger":
        return tasks.Enlargement(shipped_assessor(folder), _for_speed("balanced", folder))
    kinds = WITH_MORE_LOW_LIGHT if name == "fast" else KINDS
    return tasks.Restoration(shipped_assessor(folder), _for_speed(teacher, folder) if teacher else None, kinds)


def ship(network: Model, name: str, folder: Path) -> None:
    if isinstance(network, Assessor):
        assessor_file.write(network, folder / f"{name}.bin")
    elif isinstance(network, Network):
        weights_file.write(network, folder / f"{name}.bin")


def shipped(name: str, folder: Path) -> Network:
    network = U_NETS[name]()
    weights_file.read(network, folder / f"{name}.bin")
    return network


def shipped_assessor(folder: Path) -> Assessor:
    return assessor_file.read(folder / f"{ASSESSOR}.bin")


def _for_speed(name: str, folder: Path) -> Network:
    network = shipped(name, folder)
    network.speed_up()
    return network
