"""What the enlarger is trained to do: its batches, and its loss on them."""
import torch
from torch import Tensor

import enlargement_samples
import pictures
from assessor import Assessor
from model import Model, floats
from networks import FACTORS, Enlarger, Restorer, Stage
from pictures import Collection
from randomness import Dice
from recipe import Loss, Recipe, Setup, StoredCases, Task
from restoration_task import BATCH, frozen, log_errors

SHAPE = (Stage(32, (32, 32), (32, 32)), Stage(64, (64, 64, 64)))


class Enlargement:
    """Most of its pictures come through a Restorer, as they do in Repair-Image."""

    def __init__(self, collection: Collection, assessor: Assessor, restorer: Restorer) -> None:
        self.collection, self.assessor, self.restorer = collection, assessor, restorer

    def __call__(self, dice: Dice) -> Loss:
        factor = dice.weighted(((2, 2), (1, 3), (1, 4)))
        samples = [enlargement_samples.make(self.collection, factor, self.assessor, dice) for _ in range(BATCH)]
        given, truth = floats([sample.given for sample in samples]), floats([sample.truth for sample in samples])
        hints = {index: sample.told.planes() for index, sample in enumerate(samples) if sample.told is not None}
        removed = torch.zeros_like(given)
        if hints:
            damaged = list(hints)
            with torch.no_grad():
                correction, detail = self.restorer(given[damaged], floats(list(hints.values()))).split(3, 3)
            sharpening = floats([samples[index].sharpening for index in damaged])[:, None, None, None]
            restored = (given[damaged] + correction + sharpening * detail).clamp(0, 255).round()
            is_shown = floats([float(samples[index].shows_original) for index in damaged])[:, None, None, None]
            removed[damaged] = is_shown * (given[damaged] - restored)
            given[damaged] = restored
        inner = slice(enlargement_samples.TRIM, -enlargement_samples.TRIM)
        flags = floats([(float(sample.told is not None), float(sample.is_page)) for sample in samples])
        return lambda network: log_errors(network(given[:, inner, inner], removed[:, inner, inner], flags, factor) - truth).mean()


def enlargement_tasks(setup: Setup) -> tuple[Task, Task]:
    assessor, restorer = setup.shipped("assessor", Assessor()), frozen(setup, "balanced")
    training, held_out = (Enlargement(collection, assessor, restorer) for collection in pictures.load(setup))
    return training, held_out


def enlarged_cases(setup: Setup, enlarger: Model) -> StoredCases:
    """NetworkTests takes the same picture, one row further down, for the original."""
    corner = torch.from_numpy(pictures.test_corner(setup, 18, 15))
    given, original = corner[:, :-1], corner[:, 1:]

    def corrections(factor: int) -> Tensor:
        enlarged: Tensor = enlarger(given, original - given, torch.ones(1, 2), factor)
        return enlarged - given.repeat_interleave(factor, 1).repeat_interleave(factor, 2)

    return {f"{setup.name}-x{factor}": corrections(factor).numpy().astype("<f2") for factor in FACTORS}


RECIPES = {"enlarger": Recipe(lambda _: Enlarger(SHAPE), enlargement_tasks, steps=100_000, stored_cases=enlarged_cases)}
