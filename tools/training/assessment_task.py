"""What the assessor is trained to do."""
import math

import torch
from torch import Tensor
from torch.nn import functional

import assessment_samples
import pictures
from assessment_samples import Library
from assessor import BIN, BLUR, CONTENT, FIRST_BLUR, FIRST_NOISE, LUMA_SHARE, NOISE, OWN_BLUR, PATCH, SHAKE, Assessor
from model import Model, floats
from randomness import Dice
from recipe import Loss, Recipe, Setup, StoredCases, Task

BATCH = 16

# The patches of a sample, each way. Few stand for a small picture.
ACROSS = ((7, 1), (9, 2), (8, 3), (20, 4), (28, 5), (28, 6))

# In bins. A truth is spread over its neighbours, so that a figure can lie between them.
SPREAD = 0.6


def binned_loss(logits: Tensor, truths: Tensor, first: float) -> Tensor:
    """The network gives the chance of every figure, so that it can say 'either clean or grainy' where it cannot tell."""
    bins = ((truths - first) / BIN - 0.5).clamp(0, logits.shape[1] - 1)
    wanted = (-0.5 * ((floats(range(logits.shape[1])) - bins[:, None]) / SPREAD).square()).softmax(1)

    # The first term fits the chances, and the second makes a wide miss cost more than a near one.
    chances = logits.softmax(1)
    return functional.cross_entropy(logits, wanted) + 3 * BIN * (chances.cumsum(1) - wanted.cumsum(1)).square().sum(1).mean()


class Assessment:
    def __init__(self, collection: pictures.Collection) -> None:
        self.library = Library(collection)

    def __call__(self, dice: Dice) -> Loss:
        across = dice.weighted(ACROSS)
        samples = [assessment_samples.make(self.library, across, dice) for _ in range(BATCH)]
        patches = [sample.patches for sample in samples]
        sigmas = floats([sample.sigmas for sample in samples])
        sigma = sigmas[:, :3].mean(1)
        luma_shares = ((sigmas[:, 3] + 0.1) / (sigma + 0.1)).log()
        blurs = floats([math.log(math.hypot(sample.blur.sigma, OWN_BLUR)) for sample in samples])
        shakes = floats([float(sample.blur.is_shake) for sample in samples])
        contents = floats([sample.content for sample in samples]).long()

        def loss(network: Model) -> Tensor:
            outputs: Tensor = network(floats(patches))
            return (
                binned_loss(outputs[:, NOISE], sigma.log1p(), FIRST_NOISE)
                + 0.7 * binned_loss(outputs[:, BLUR], blurs, FIRST_BLUR)
                + 2 * ((outputs[:, LUMA_SHARE] - luma_shares).abs() * sigma / (sigma + 2)).mean()
                + 0.7 * functional.binary_cross_entropy_with_logits(outputs[:, SHAKE], shakes)
                + 0.5 * functional.cross_entropy(outputs[:, CONTENT], contents)
            )

        return loss


def tasks(setup: Setup) -> tuple[Task, Task]:
    training, held_out = pictures.load(setup)
    return Assessment(training), Assessment(held_out)


def stored_cases(setup: Setup, network: Model) -> StoredCases:
    """Core takes these two patches of a picture of that size."""
    given = torch.from_numpy(pictures.test_corner(setup, PATCH + 24, PATCH))
    return {setup.name: network(torch.cat([given[:, :, :PATCH], given[:, :, -PATCH:]])[None]).numpy().astype("<f2")}


RECIPES = {"assessor": Recipe(lambda _: Assessor(), tasks, steps=40_000, stored_cases=stored_cases)}
