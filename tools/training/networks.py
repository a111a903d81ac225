"""The U-Nets. Core's Network runs the same layers in the same order."""
from dataclasses import dataclass
from typing import Iterator, Optional, TypeVar

import torch
from torch import Tensor, nn
from torch.nn import functional

from model import Dense, Model
from noise import OPPONENT
from weights_file import StoredLayer
from winograd import convolve

# Pictures are batch x height x width x RGB, on the 0..255 scale. A network sees them less MIDDLE.
MIDDLE = 128
HINTS = 4
FACTORS = (2, 3, 4)

# In Core, pixels enter as fractions of this, which keeps the head's weights in the range where 16-bit floats are exact enough.
INPUT_UNIT = 128

# The hidden width of the layers that turn a Restorer's hints into its blocks' gains and shifts.
MODULATOR_WIDTH = 32

Layer = TypeVar("Layer", bound=nn.Conv2d)


@dataclass(frozen=True)
class Stage:
    """A level's channels, and the hidden widths of its residual blocks on the way down and on the way up."""
    width: int
    before: tuple[int, ...]
    after: tuple[int, ...] = ()


# From the finest level on.
Shape = tuple[Stage, ...]

# For each block in turn: pictures x hidden channels x 2, the logarithm of a gain and a shift (FiLM, Perez et al. 2018).
Modulations = Iterator[Tensor]


class Convolution(nn.Conv2d):
    """A 3x3 convolution of features that have their channels last."""

    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__(inputs, outputs, 3, padding=1)

    def forward(self, input: Tensor, modulation: Optional[Tensor] = None, skip: Optional[Tensor] = None) -> Tensor:
        assert self.bias is not None
        if modulation is None:
            return convolve(input, self.weight, self.bias.expand(len(input), -1), skip=skip)
        return convolve(input, self.weight, self.bias + modulation[..., 1], modulation[..., 0])


class Block(nn.Module):
    def __init__(self, width: int, hidden: int) -> None:
        super().__init__()
        self.first = Convolution(width, hidden)
        self.second = zeroed(Convolution(hidden, width))

    def forward(self, features: Tensor, modulations: Modulations) -> Tensor:
        result: Tensor = self.second(self.first(features, next(modulations)), skip=features)
        return result


class Level(nn.Module):
    """
    One level of a U-Net with all below it. A gate is a gain from 0 to 2 for each channel of the skip, which the level below sets.
    It shrinks noise as a Wiener filter does, which would otherwise take two ReLUs a channel.
    """

    def __init__(self, shape: Shape, is_gated: bool) -> None:
        super().__init__()
        stage, self.is_lowest = shape[0], len(shape) == 1
        self.before = nn.ModuleList(Block(stage.width, hidden) for hidden in stage.before)
        if not self.is_lowest:
            self.down = nn.Conv2d(stage.width, shape[1].width, 2, stride=2)
            self.below = Level(shape[1:], is_gated)
            self.gate = zeroed(Dense(shape[1].width, stage.width)) if is_gated else None
            self.up = Dense(shape[1].width, 4 * stage.width)
        self.after = nn.ModuleList(Block(stage.width, hidden) for hidden in stage.after)

    def forward(self, features: Tensor, modulations: Modulations) -> Tensor:
        for block in self.before:
            features = block(features, modulations)
        if not self.is_lowest:
            cells = to_cells(features, 2)
            coarse = self.below(functional.linear(cells, self.down.weight.permute(0, 2, 3, 1).flatten(1), self.down.bias), modulations)
            if self.gate is None:
                features = from_cells(self.up(coarse).add_(cells), 2)
            else:
                gains = (self.gate(coarse) + 1).clamp(0, 2)[..., None, :]
                joined = torch.addcmul(self.up(coarse).unflatten(3, (4, -1)), cells.unflatten(3, (4, -1)), gains)
                features = from_cells(joined.flatten(3), 2)
        for block in self.after:
            features = block(features, modulations)
        return features


class Network(Model):
    """
    A 3x3 head, a U-Net, and a 3x3 tail for each kind of output. Fixed matrices turn the inputs into channels of like variance,
    and the outputs back, which trains faster and suits bfloat16. The weights file has them folded into the head and the tails.
    An adaptive network has gates on its skips, and its hints modulate every block.
    """
    input_mix: Tensor

    def __init__(self, shape: Shape, input_mix: Tensor, output_mixes: list[Tensor], is_adaptive: bool) -> None:
        super().__init__()
        self.register_buffer("input_mix", input_mix, persistent=False)
        self.output_mixes = output_mixes
        self.hidden = [width for stage in shape for width in stage.before] + [width for stage in shape[::-1] for width in stage.after]
        self.modulator = None
        if is_adaptive:
            self.modulator = nn.Sequential(Dense(HINTS, MODULATOR_WIDTH), nn.ReLU(), zeroed(Dense(MODULATOR_WIDTH, 2 * sum(self.hidden))))
        self.head = Convolution(len(input_mix), shape[0].width)
        self.body = Level(shape, is_adaptive)
        self.tails = nn.ModuleList(zeroed(Convolution(shape[0].width, len(mix))) for mix in output_mixes)

    def to_stored(self) -> list[StoredLayer]:
        return [layer.mixed(*mixes) for layer, mixes in zip(super().to_stored(), self._mixes())]

    def from_stored(self, layers: list[StoredLayer]) -> None:
        super().from_stored([layer.mixed(*map(torch.linalg.inv, mixes)) for layer, mixes in zip(layers, self._mixes(), strict=True)])

    def _mixes(self) -> Iterator[tuple[Tensor, Tensor]]:
        """For each layer, the matrices that are folded into its inputs and its outputs."""
        tail_mixes, mix = dict(zip(self.tails, self.output_mixes)), self.input_mix
        head_mix = mix * mix.new_tensor((len(mix) - HINTS) * [INPUT_UNIT] + HINTS * [1])
        for layer in self.convolutions():
            before = head_mix if layer is self.head else torch.eye(layer.in_channels)
            yield before.to(mix), tail_mixes.get(layer, torch.eye(layer.out_channels)).to(mix)

    def run(self, cells: Tensor, hints: Tensor, tail: int) -> Tensor:
        planes = hints[:, None, None, :].expand(*cells.shape[:3], HINTS)
        inputs = torch.cat([cells - MIDDLE, planes], 3) @ self.input_mix.T
        modulations = hints.new_zeros(len(hints), 2 * sum(self.hidden)) if self.modulator is None else self.modulator(hints)
        with self.autocast():
            features = self.body(self.head(inputs), iter(modulations.unflatten(1, (-1, 2)).split(self.hidden, 1)))
            outputs: Tensor = self.tails[tail](features)
        return outputs.float() @ self.output_mixes[tail].T.to(cells)


class Restorer(Network):
    """Works on cells of 2x2 pixels. It gives what takes the damage away, and the brightness to add besides if that is blurred."""

    def __init__(self, shape: Shape) -> None:
        pair = torch.tensor([[1.0, 1], [1, -1]])
        haar, opponent = torch.kron(pair, pair) / 2, torch.from_numpy(OPPONENT)
        gains = torch.tensor([1.2, 3, 3] + 3 * [16, 20, 20])[:, None] / 160
        cells = torch.kron(haar, opponent)
        output_mix = 6 * torch.block_diag(cells.T, haar.T)
        super().__init__(shape, torch.block_diag(gains * cells, torch.eye(HINTS) / 2), [output_mix], is_adaptive=True)

    def forward(self, given: Tensor, hints: Tensor) -> Tensor:
        """For each pixel, what to add to its three colours, and then the detail."""
        outputs = self.run(to_cells(given, 2), hints, 0)
        return torch.cat([from_cells(outputs[..., :12], 2), from_cells(outputs[..., 12:], 2)], 3)


class Enlarger(Network):
    """
    One body for all factors. Beside a page it sees what a Restorer has removed, since faint strokes go with the noise.
    Its hints are two flags, whether there was a Restorer and whether this is a page, and one for each factor but the first.
    """

    def __init__(self, shape: Shape) -> None:
        opponent = torch.from_numpy(OPPONENT)
        input_mix = torch.block_diag(torch.tensor([[1.0], [1.5], [1.5]]) / 50 * opponent, opponent / 20, torch.eye(HINTS) / 2)
        output_mixes = [12 * torch.block_diag(*factor * factor * [opponent.T]) for factor in FACTORS]
        super().__init__(shape, input_mix, output_mixes, is_adaptive=False)

    def forward(self, given: Tensor, removed: Tensor, flags: Tensor, factor: int) -> Tensor:
        factors = given.new_tensor([float(factor == other) for other in FACTORS[1:]]).expand(len(given), -1)
        outputs = self.run(torch.cat([given, removed + MIDDLE], 3), torch.cat([flags, factors], 1), FACTORS.index(factor))
        return from_cells(outputs + given.repeat(1, 1, 1, factor * factor), factor)


def to_cells(pictures: Tensor, side: int) -> Tensor:
    """A cell's channels run by row, column and colour."""
    count, height, width, channels = pictures.shape
    rows = pictures.reshape(count, height // side, side, width // side, side * channels)
    return rows.transpose(2, 3).reshape(count, height // side, width // side, -1)


def from_cells(cells: Tensor, side: int) -> Tensor:
    count, height, width, _ = cells.shape
    return cells.reshape(count, height, width, side, -1).transpose(2, 3).reshape(count, height * side, width * side, -1)


def zeroed(layer: Layer) -> Layer:
    for parameter in layer.parameters():
        nn.init.zeros_(parameter)
    return layer
