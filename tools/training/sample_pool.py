"""
The restorers' samples, and a teacher's results for them. Both cost more to make than to learn from, so they are made once, kept on the
disk, and drawn many times, mirrored at random.
"""
from dataclasses import dataclass
from functools import cache

import numpy as np
import torch
from torch import Tensor

import pictures
import restoration_samples
from assessor import Assessor
from cache import Records, mapped
from model import floats
from networks import Restorer
from pictures import Collection
from randomness import Dice
from recipe import Setup
from restoration_samples import SIDE

# 400 megapixels in 8 GB. One more shard is of the held-out pictures.
SHARDS, SHARD = 48, 512

CORRECTION = ("correction", "f2", (SIDE, SIDE, 4))
SAMPLE = np.dtype(
    [("given", "u1", (SIDE, SIDE, 3)), ("hints", "f4", 4), CORRECTION, ("is_blurred", "?"), ("has_pattern", "?")], align=True)


@dataclass(frozen=True)
class Batch:
    """The true corrections and the teacher's are laid out as a Restorer's results. Flags are 0 or 1."""
    given: Tensor
    hints: Tensor
    truth: Tensor
    taught: Tensor
    is_blurred: Tensor
    has_pattern: Tensor


@dataclass(frozen=True)
class SamplePool:
    # Each shard's samples, and the teacher's corrections.
    shards: list[tuple[Records, Records]]

    def draw(self, count: int, dice: Dice) -> Batch:
        rows = []
        for _ in range(count):
            (samples, taught), index = dice.pick(self.shards), dice.below(SHARD)
            rows.append((samples[index], taught[index]))

        # A JPEG's tables are not symmetric, so nothing is transposed.
        axes = [axis for axis in (1, 2) if dice.chance(0.5)]

        def mirrored(field: str, part: int = 0) -> Tensor:
            return floats(torch.from_numpy(np.stack([row[part][field] for row in rows])).float()).flip(axes)

        hints, is_blurred, has_pattern = (floats([row[0][field] for row in rows]) for field in ("hints", "is_blurred", "has_pattern"))
        return Batch(mirrored("given"), hints, mirrored("correction"), mirrored("correction", 1), is_blurred, has_pattern)


def load(setup: Setup, teacher: Restorer) -> tuple[SamplePool, SamplePool]:
    """The samples to train on, and those held out."""
    assessor, collections = setup.shipped("assessor", Assessor()), cache(lambda: pictures.load(setup))

    def shard(seed: int) -> tuple[Records, Records]:
        samples = mapped(setup.work / f"samples-{seed}.npy", lambda: _samples(collections()[seed == 0], assessor, seed))
        return samples, mapped(setup.work / f"taught-{seed}.npy", lambda: _taught(samples, teacher))

    return SamplePool([shard(seed) for seed in range(1, SHARDS + 1)]), SamplePool([shard(0)])


def _samples(collection: Collection, assessor: Assessor, seed: int) -> Records:
    dice = Dice(seed)
    made = (sample for _ in range(SHARD // 4) for sample in restoration_samples.make(collection, assessor, dice))
    records = np.zeros(SHARD, SAMPLE)
    for index, sample in enumerate(made):
        sharp = sample.truth if sample.sharp is None else sample.sharp
        correction = np.dstack([sample.truth - sample.given, (sharp - sample.truth).mean(2)])
        records[index] = (sample.given, sample.hints.planes(), correction, sample.sharp is not None, sample.has_pattern)
    return records


@torch.no_grad()
def _taught(samples: Records, teacher: Restorer) -> Records:
    """A network errs otherwise on a picture that is turned by half, so the mean of the two is better by about 0.1 dB."""
    records = np.zeros(SHARD, [CORRECTION])
    for start in range(0, SHARD, 8):
        given, hints = (floats(samples[field][start:start + 8]) for field in ("given", "hints"))
        mean = (teacher(given, hints) + teacher(given.flip(1, 2), hints).flip(1, 2)) / 2
        records["correction"][start:start + 8] = mean.half().cpu().numpy()
    return records
