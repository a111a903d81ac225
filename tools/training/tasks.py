"""What each kind of network is trained to do: its batches, and its loss on them."""
from collections import defaultdict
from typing import Callable, Optional, Protocol

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

import enlargement_samples
import restoration_samples
from assessor import Assessor
from networks import Model, Network
from pictures import Collection
from randomness import Dice

BATCH = 8

# Samples wait among so many others, so that a batch is not of one picture.
POOL = 160

# In squared levels. The loss is log(MSE + FLOOR), so that an easy picture counts as much as a hard one down to about 39 dB.
FLOOR = 9.0
DETAIL_WEIGHT = 0.6

Loss = Callable[[Model], Tensor]


class Task(Protocol):
    def batch(self, collection: Collection, dice: Dice) -> Loss:
        """Draws samples, and returns a network's loss on them."""


def mean_squares(errors: Tensor) -> Tensor:
    return errors.square().mean((1, 2, 3))


def log_errors(errors: Tensor, floor: float | Tensor = FLOOR) -> Tensor:
    return (mean_squares(errors) + floor).log()


def stacked(arrays: list[NDArray[np.generic]]) -> Tensor:
    return torch.from_numpy(np.stack(arrays).astype(np.float32, copy=False))


class Restoration:
    """
    With a teacher, a network learns that one's results in place of the truth: they hold nothing that cannot be known, so it learns faster.
    The teacher's own error joins the floor, which keeps each sample's weight in the loss. Patterns are always learnt from the truth.
    """

    def __init__(self, assessor: Assessor, teacher: Optional[Network], kinds: restoration_samples.Kinds) -> None:
        self.assessor, self.teacher, self.kinds = assessor, teacher, kinds
        self.pools: dict[int, list[restoration_samples.Sample]] = defaultdict(list)

    def batch(self, collection: Collection, dice: Dice) -> Loss:
        pool = self.pools[id(collection)]
        while len(pool) < POOL:
            pool += restoration_samples.make(collection, self.kinds, self.assessor, dice)
        samples = [pool.pop(dice.below(len(pool))) for _ in range(BATCH)]
        given, wanted = stacked([sample.given for sample in samples]), stacked([sample.truth for sample in samples])
        hints = torch.tensor([sample.hints.planes() for sample in samples])
        sharp = stacked([sample.truth if sample.sharp is None else sample.sharp for sample in samples])
        blurred = [index for index, sample in enumerate(samples) if sample.sharp is not None]
        floor = detail_floor = torch.full((BATCH,), FLOOR)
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

    def __init__(self, assessor: Assessor, restorer: Network) -> None:
        self.assessor, self.restorer = assessor, restorer

    def batch(self, collection: Collection, dice: Dice) -> Loss:
        factor = dice.weighted(((2, 2), (1, 3), (1, 4)))
        samples = [enlargement_samples.make(collection, factor, self.assessor, dice) for _ in range(BATCH)]
        given, truth = stacked([sample.given for sample in samples]), stacked([sample.truth for sample in samples])
        hints = {index: sample.told.planes() for index, sample in enumerate(samples) if sample.told is not None}
        if hints:
            damaged = list(hints)
            with torch.no_grad():
                restored, detail = self.restorer(given[damaged], torch.tensor(list(hints.values())))
            sharpening = torch.tensor([dice.pick((0, 1, 1, dice.between(0, 1))) * samples[index].is_blurred for index in damaged])
            given[damaged] = (restored + sharpening[:, None, None, None] * detail).clamp(0, 255).round()
        inner = slice(enlargement_samples.TRIM, -enlargement_samples.TRIM)
        is_restored = torch.tensor([float(index in hints) for index in range(BATCH)])
        return lambda network: log_errors(network(given[:, inner, inner], is_restored, factor) - truth).mean()
