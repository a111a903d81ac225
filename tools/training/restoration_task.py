"""What the restorers and the enlarger are trained to do: their batches, and their loss on them."""
from typing import Callable, Optional

import torch
from torch import Tensor

import enlargement_samples
import pictures
import restoration_samples
from assessor import Assessor
from compression import Compression
from hints import Hints
from model import Model, floats
from networks import FACTORS, Enlarger, Network, Restorer, Shape, grow
from pictures import Collection
from randomness import Dice
from recipe import Loss, Recipe, Setup, StoredCases, Task
from restoration_samples import KINDS, WITH_MORE_LOW_LIGHT, Kinds

U_NETS: dict[str, Callable[[], Network]] = {
    "fast": lambda: Restorer(Shape((16, 48, 64), (1, 1, 2))),
    "balanced": lambda: Restorer(Shape((32, 64, 96), (1, 1, 2))),
    "best": lambda: Restorer(Shape((48, 96, 128), (2, 2, 3))),
    "enlarger": lambda: Enlarger(Shape((32, 64), (2, 3))),
}

BATCH = 8

# Samples wait among so many others, so that a batch is not of one picture.
POOL = 160

# In squared levels. The loss is log(MSE + FLOOR), so that an easy picture counts as much as a hard one down to about 39 dB.
FLOOR = 9.0
DETAIL_WEIGHT = 0.6


def mean_squares(errors: Tensor) -> Tensor:
    return errors.square().mean((1, 2, 3))


def log_errors(errors: Tensor, floor: float | Tensor = FLOOR) -> Tensor:
    return (mean_squares(errors) + floor).log()


class Restoration:
    """
    With a teacher, a network learns that one's results in place of the truth: they hold nothing that cannot be known, so it learns faster.
    The teacher's own error joins the floor, which keeps each sample's weight in the loss. Patterns are always learnt from the truth.
    """

    def __init__(self, collection: Collection, assessor: Assessor, teacher: Optional[Network], kinds: Kinds) -> None:
        self.collection, self.assessor, self.teacher, self.kinds = collection, assessor, teacher, kinds
        self.pool: list[restoration_samples.Sample] = []

    def __call__(self, dice: Dice) -> Loss:
        pool = self.pool
        while len(pool) < POOL:
            pool += restoration_samples.make(self.collection, self.kinds, self.assessor, dice)
        samples = [pool.pop(dice.below(len(pool))) for _ in range(BATCH)]
        given, wanted = floats([sample.given for sample in samples]), floats([sample.truth for sample in samples])
        hints = floats([sample.hints.planes() for sample in samples])
        sharp = floats([sample.truth if sample.sharp is None else sample.sharp for sample in samples])
        blurred = [index for index, sample in enumerate(samples) if sample.sharp is not None]
        floor = detail_floor = floats(BATCH * [FLOOR])
        if self.teacher is not None:
            with torch.no_grad():
                taught, taught_detail = self.teacher(given, hints)
            patterned = [index for index, sample in enumerate(samples) if sample.has_pattern]
            taught[patterned] = wanted[patterned]
            floor = floor + mean_squares(taught - wanted)
            detail_floor = detail_floor + mean_squares((taught + taught_detail - sharp).mean(3, keepdim=True))
            wanted, sharp = taught, taught + taught_detail

        def loss(network: Model) -> Tensor:
            restored, detail = network(given, hints)
            total = log_errors(restored - wanted, floor).sum()
            if blurred:
                lacking = (sharp[blurred] - restored.detach()[blurred]).mean(3, keepdim=True)
                total = total + DETAIL_WEIGHT * log_errors(detail[blurred] - lacking, detail_floor[blurred]).sum()
            return total / BATCH

        return loss


class Enlargement:
    """Half of its pictures come through a Restorer, as they do in Repair-Image."""

    def __init__(self, collection: Collection, assessor: Assessor, restorer: Network) -> None:
        self.collection, self.assessor, self.restorer = collection, assessor, restorer

    def __call__(self, dice: Dice) -> Loss:
        factor = dice.weighted(((2, 2), (1, 3), (1, 4)))
        samples = [enlargement_samples.make(self.collection, factor, self.assessor, dice) for _ in range(BATCH)]
        given, truth = floats([sample.given for sample in samples]), floats([sample.truth for sample in samples])
        hints = {index: sample.told.planes() for index, sample in enumerate(samples) if sample.told is not None}
        if hints:
            damaged = list(hints)
            with torch.no_grad():
                restored, detail = self.restorer(given[damaged], floats(list(hints.values())))
            sharpening = floats([dice.pick((0, 1, 1, dice.between(0, 1))) * samples[index].is_blurred for index in damaged])
            given[damaged] = (restored + sharpening[:, None, None, None] * detail).clamp(0, 255).round()
        inner = slice(enlargement_samples.TRIM, -enlargement_samples.TRIM)
        is_restored = floats([float(index in hints) for index in range(BATCH)])
        return lambda network: log_errors(network(given[:, inner, inner], is_restored, factor) - truth).mean()


def new_network(setup: Setup) -> Network:
    network = U_NETS[setup.name]()
    if setup.name == "best":
        grow(setup.shipped("balanced", U_NETS["balanced"]()), network)
    return network


def frozen(setup: Setup, name: str) -> Network:
    network = setup.shipped(name, U_NETS[name]())
    network.speed_up()
    return network


def restoration_tasks(setup: Setup) -> tuple[Task, Task]:
    assessor, is_fast = setup.shipped("assessor", Assessor()), setup.name == "fast"
    teacher_name = setup.teacher or ("balanced" if is_fast else None)
    teacher, kinds = frozen(setup, teacher_name) if teacher_name else None, WITH_MORE_LOW_LIGHT if is_fast else KINDS
    training, held_out = (Restoration(collection, assessor, teacher, kinds) for collection in pictures.load(setup))
    return training, held_out


def enlargement_tasks(setup: Setup) -> tuple[Task, Task]:
    assessor, restorer = setup.shipped("assessor", Assessor()), frozen(setup, "balanced")
    training, held_out = (Enlargement(collection, assessor, restorer) for collection in pictures.load(setup))
    return training, held_out


def restored_cases(setup: Setup, restorer: Model) -> StoredCases:
    """NetworkTests gives Core the same hints. Best sees a picture twice, once turned by half."""
    hints = torch.tensor([Hints(Compression.of_quality(60, has_quarter_chroma=True), measured_sigma=5).planes()])

    def corrections(given: Tensor) -> Tensor:
        restored, detail = restorer(given, hints)
        return torch.cat([restored - given, detail], 3)

    corner = torch.from_numpy(pictures.test_corner(setup, 56, 40))
    result = (corrections(corner) + corrections(corner.flip(1, 2)).flip(1, 2)) / 2 if setup.name == "best" else corrections(corner)
    return {setup.name: result.numpy().astype("<f2")}


def enlarged_cases(setup: Setup, enlarger: Model) -> StoredCases:
    given = torch.from_numpy(pictures.test_corner(setup, 18, 14))

    def corrections(factor: int) -> Tensor:
        enlarged: Tensor = enlarger(given, torch.ones(1), factor)
        return enlarged - given.repeat_interleave(factor, 1).repeat_interleave(factor, 2)

    return {f"{setup.name}-x{factor}": corrections(factor).numpy().astype("<f2") for factor in FACTORS}


RECIPES = {
    "balanced": Recipe(new_network, restoration_tasks, steps=77_000, stored_cases=restored_cases),
    "fast": Recipe(new_network, restoration_tasks, steps=56_000, stored_cases=restored_cases),
    "best": Recipe(new_network, restoration_tasks, steps=29_000, rate=0.003, stored_cases=restored_cases),
    "enlarger": Recipe(new_network, enlargement_tasks, steps=28_000, stored_cases=enlarged_cases),
}
