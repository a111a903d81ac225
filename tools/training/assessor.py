"""The network that says what is wrong with a picture, from small patches of it. Core's AssessorNetwork runs the same layers."""
import math
from typing import Sequence

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from model import Dense, Model
from networks import MIDDLE
from noise import OPPONENT
from randomness import Pixels
from weights_file import StoredLayer

# A patch is 4x4 blocks of 8 pixels, and the margin that the coarsest filters need.
PATCH, MARGIN, SCALES = 40, 4, 3
FILTERS, WIDTH, HEADS, DENSE = 32, 96, 8, 128

# In levels. Below it a filter's response is only rounding.
LEAST_RESPONSE = 0.1

# More patches than this were never seen in training, and add no more certainty.
MOST_PATCHES = 36

# In pixels: the blur that a sharp picture has anyway.
OWN_BLUR = 0.5


# Logits of the noise's and the blur's bins, the logarithm of luma's share of the noise, and logits of a shake and of the content.
NOISE, BLUR, LUMA_SHARE, SHAKE, CONTENT, OUTPUTS = slice(0, 46), slice(46, 80), 80, 81, slice(82, 86), 86

# The bins are of log(1 + sigma) for noise, and of log(hypot(sigma, OWN_BLUR)) for blur. These are their width, and where the first starts.
BIN, FIRST_NOISE, FIRST_BLUR = 0.1, -0.25, -0.95

# The chance that the noise is below its figure, as in Core's Appearance.
NOISE_QUANTILE = 0.45


class FilterBank(nn.Module):
    """4x4 filters that are blind to a flat colour: mixes of the DCT's other 45 waves in the opponent channels, which they start as."""
    basis: Tensor

    def __init__(self) -> None:
        super().__init__()
        waves = torch.cos(torch.arange(4.0)[:, None] * (torch.arange(4.0) + 0.5) * math.pi / 4)
        waves = waves / waves.norm(dim=1, keepdim=True)
        basis = torch.einsum("vy,ux,oc->vuocyx", waves, waves, torch.from_numpy(OPPONENT)).flatten(0, 2)[3:]
        self.register_buffer("basis", basis, persistent=False)
        first = [3 * wave for wave in range(15)] + [3 * (wave - 1) + own for wave in (1, 2, 4, 5, 8, 10, 15) for own in (1, 2)]
        mixes = torch.eye(len(self.basis))[first]
        self.mixes = nn.Parameter(torch.cat([mixes, 0.15 * torch.randn(FILTERS - len(first), len(self.basis))]))

    def filters(self) -> Tensor:
        return torch.einsum("fb,bcyx->fcyx", self.mixes, self.basis)


class Pooling(nn.Module):
    """Each head weighs all the tokens of a picture by a softmax, and takes the mean of its own share of the features."""

    def __init__(self) -> None:
        super().__init__()
        self.scores, self.values = Dense(WIDTH, HEADS), Dense(WIDTH, WIDTH)

    def forward(self, tokens: Tensor) -> Tensor:
        weights = (4 * self.scores(tokens)).softmax(1)
        pooled: Tensor = (weights[..., None] * self.values(tokens).unflatten(2, (HEADS, -1))).sum(1).flatten(1)
        return pooled


class Body(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.block = Dense(SCALES * FILTERS + 3, WIDTH)
        self.token = Dense(4 * WIDTH, WIDTH)
        self.first_pooling = Pooling()
        self.context = Dense(WIDTH, WIDTH)
        self.again = Dense(WIDTH, WIDTH)
        self.second_pooling = Pooling()
        self.dense = Dense(2 * WIDTH + 1, DENSE)

    def forward(self, blocks: Tensor) -> Tensor:
        """Blocks are pictures x patches x 4 x 4 x features. A token is 2x2 of them, and is seen again in the light of the others."""
        count, patches = blocks.shape[:2]
        quarters = self.block(blocks).relu_().reshape(count, 2 * patches, 2, 2, 2 * WIDTH).transpose(2, 3)
        tokens = self.token(quarters.reshape(count, 4 * patches, 4 * WIDTH)).relu_()
        first = self.first_pooling(tokens)
        second = self.second_pooling((self.again(tokens) + self.context(first)[:, None]).relu_())
        evidence = first.new_full((count, 1), math.log(min(patches, MOST_PATCHES) / MOST_PATCHES) / 2)
        result: Tensor = self.dense(torch.cat([first, second, evidence], 1)).relu_()
        return result


class Assessor(Model):
    def __init__(self) -> None:
        super().__init__()
        self.banks = nn.ModuleList(FilterBank() for _ in range(SCALES))
        self.body = Body()
        self.tail = Dense(DENSE, OUTPUTS)

    def to_stored(self) -> list[StoredLayer]:
        return [StoredLayer(bank.filters(), torch.zeros(FILTERS)) for bank in self._banks()] + super().to_stored()

    def from_stored(self, layers: list[StoredLayer]) -> None:
        for bank, layer in zip(self._banks(), layers):
            bank.mixes.copy_(torch.einsum("fcyx,bcyx->fb", layer.weights, bank.basis))
        super().from_stored(layers[SCALES:])

    def _banks(self) -> list[FilterBank]:
        return [bank for bank in self.banks if isinstance(bank, FilterBank)]

    def forward(self, patches: Tensor) -> Tensor:
        """Patches are pictures x patches x PATCH x PATCH x RGB."""
        level = patches.flatten(0, 1).permute(0, 3, 1, 2) - MIDDLE
        features: list[Tensor] = []
        for scale, bank in enumerate(self._banks()):
            level = functional.avg_pool2d(level, 2) if scale else level
            inner = slice((MARGIN >> scale) - 1, level.shape[2] - (MARGIN >> scale) + 1)
            given = level[:, :, inner, inner].contiguous(memory_format=torch.channels_last)

            # The absolute value, with a quicker gradient than abs() has.
            sizes = functional.leaky_relu(functional.conv2d(given, bank.filters(), stride=2), -1)
            responses = functional.avg_pool2d(sizes, 4 >> scale)
            features.append((responses + LEAST_RESPONSE).log() - 1)
        features.append(functional.avg_pool2d(level[:, :, 1:-1, 1:-1], 2) / (MIDDLE / 2))
        outputs: Tensor = self.tail(self.body(torch.cat(features, 1).permute(0, 2, 3, 1).unflatten(0, patches.shape[:2])))
        return outputs

    @torch.no_grad()
    def sigma_of(self, picture: Pixels, starts: Sequence[int]) -> float:
        """The noise of a small square picture, from the patches that start at these offsets each way."""
        patches = np.stack([picture[top:top + PATCH, left:left + PATCH] for top in starts for left in starts])
        below = np.append(0, self(torch.from_numpy(patches).float()[None])[0, NOISE].softmax(0).cumsum(0).numpy())
        return max(0, math.expm1(FIRST_NOISE + BIN * float(np.interp(NOISE_QUANTILE, below, np.arange(len(below))))))
