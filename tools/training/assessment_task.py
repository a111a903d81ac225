"""What the assessor is trained to do."""
import math

import torch
from torch import Tensor
from torch.nn import functional

import assessment_samples
from assessment_samples import Library
from assessor import BIN, BLUR, CONTENT, FIRST_BLUR, FIRST_NOISE, LUMA_SHARE, NOISE, OWN_BLUR, SHAKE
from networks import Model
from pictures import Collection
from randomness import Dice
from tasks import Loss, stacked

BATCH = 16

# The patches of a sample, each way. Few stand for a small picture.
ACROSS = ((7, 1), (9, 2), (8, 3), (20, 4), (28, 5), (28, 6))

# In bins. A truth is spread over its neighbours, so that a figure can lie between them.
SPREAD = 0.6


def binned_loss(logits: Tensor, truths: Tensor, first: float) -> Tensor:
    """The network gives the chance of every figure, so that it can say 'either clean or grainy' where it cannot tell."""
    places = ((truths - first) / BIN - 0.5).clamp(0, logits.shape[1] - 1)
    wanted = (-0.5 * ((torch.arange(logits.shape[1]) - places[:, None]) / SPREAD).square()).softmax(1)

    # The first term fits the chances, and the second makes a wide miss cost more than a near one.
    chances = logits.softmax(1)
    return functional.cross_entropy(logits, wanted) + 3 * BIN * (chances.cumsum(1) - wanted.cumsum(1)).square().sum(1).mean()


class Assessment:
    def __init__(self) -> None:
        self.libraries: dict[int, Library] = {}

    def batch(self, collection: Collection, dice: Dice) -> Loss:
        if id(collection) not in self.libraries:
            self.libraries[id(collection)] = Library(collection)
        across = dice.weighted(ACROSS)
        samples = [assessment_samples.make(self.libraries[id(collection)], across, dice) for _ in range(BATCH)]
        patches = [sample.patches for sample in samples]
        sigmas = stacked([sample.sigmas for sample in samples])
        sigma = sigmas[:, :3].mean(1)
        luma_shares = ((sigmas[:, 3] + 0.1) / (sigma + 0.1)).log()
        blurs = torch.tensor([math.log(math.hypot(sample.blur.sigma, OWN_BLUR)) for sample in samples])
        shakes = torch.tensor([float(sample.blur.is_shake) for sample in samples])
        contents = torch.tensor([int(sample.content) for sample in samples])

        def loss(network: Model) -> Tensor:
            outputs: Tensor = network(stacked([*patches]))
            return (
                binned_loss(outputs[:, NOISE], sigma.log1p(), FIRST_NOISE)
                + 0.7 * binned_loss(outputs[:, BLUR], blurs, FIRST_BLUR)
                + 2 * ((outputs[:, LUMA_SHARE] - luma_shares).abs() * sigma / (sigma + 2)).mean()
                + 0.7 * functional.binary_cross_entropy_with_logits(outputs[:, SHAKE], shakes)
                + 0.5 * functional.cross_entropy(outputs[:, CONTENT], contents)
            )

        return loss
