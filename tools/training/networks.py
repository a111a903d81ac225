"""The U-Nets. Core's Network runs the same layers in the same order."""
from dataclasses import dataclass
from typing import Iterator

import torch
from torch import Tensor, nn

from model import Model
from noise import OPPONENT
from weights_file import StoredLayer

# Pictures are batch x height x width x RGB, on the 0..255 scale. A network sees them less MIDDLE.
MIDDLE = 128
HINTS = 4
FACTORS = (2, 3, 4)

# In Core, pixels enter as fractions of this, which keeps the head's weights in the range where 16-bit floats are exact enough.
INPUT_UNIT = 128

# Shrinking each of a cell's 12 values takes two ReLUs.
LEAST_HIDDEN = 32


@dataclass(frozen=True)
class Shape:
    """For each level, from the finest: its channels, and its residual blocks on each way through it."""
    widths: tuple[int, ...]
    blocks: tuple[int, ...]


class Block(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        hidden = max(width, LEAST_HIDDEN)
        self.first = nn.Conv2d(width, hidden, 3, padding=1)
        self.second = nn.Conv2d(hidden, width, 3, padding=1)
        for parameter in self.second.parameters():
            nn.init.zeros_(parameter)

    def forward(self, features: Tensor) -> Tensor:
        result: Tensor = self.second(self.first(features).relu_()).add_(features)
        return result


class Level(nn.Module):
    """One level of a U-Net with all below it."""

    def __init__(self, shape: Shape) -> None:
        super().__init__()
        width = shape.widths[0]
        self.before = nn.Sequential(*(Block(width) for _ in range(shape.blocks[0])))
        self.is_lowest = len(shape.widths) == 1
        if not self.is_lowest:
            self.down = nn.Conv2d(width, shape.widths[1], 2, stride=2)
            self.below = Level(Shape(shape.widths[1:], shape.blocks[1:]))
            self.up = nn.Conv2d(shape.widths[1], 4 * width, 1)
            self.after = nn.Sequential(*(Block(width) for _ in range(shape.blocks[0])))

    def forward(self, features: Tensor) -> Tensor:
        features = self.before(features)
        if self.is_lowest:
            return features
        lifted = from_cells(self.up(self.below(self.down(features))).permute(0, 2, 3, 1), 2)
        result: Tensor = self.after(lifted.permute(0, 3, 1, 2) + features)
        return result


class Network(Model):
    """
    A 3x3 head, a U-Net, and a 3x3 tail for each kind of output. Fixed matrices turn the inputs into channels of like variance,
    and the outputs back, which trains faster and suits bfloat16. The weights file has them folded into the head and the tails.
    """
    input_mix: Tensor

    def __init__(self, shape: Shape, input_mix: Tensor, output_mixes: list[Tensor]) -> None:
        super().__init__()
        self.register_buffer("input_mix", input_mix, persistent=False)
        self.output_mixes = output_mixes
        self.head = nn.Conv2d(len(input_mix), shape.widths[0], 3, padding=1)
        self.body = Level(shape)
        self.tails = nn.ModuleList(nn.Conv2d(shape.widths[0], len(mix), 3, padding=1) for mix in output_mixes)
        for parameter in self.tails.parameters():
            nn.init.zeros_(parameter)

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
        with self.autocast():
            outputs: Tensor = self.tails[tail](self.body(self.head(inputs.permute(0, 3, 1, 2))))
        return outputs.permute(0, 2, 3, 1).float() @ self.output_mixes[tail].T.to(cells)


class Restorer(Network):
    """Works on cells of 2x2 pixels. It gives the picture without its damage, and the brightness to add to that if it is blurred."""

    def __init__(self, shape: Shape) -> None:
        pair = torch.tensor([[1.0, 1], [1, -1]])
        haar, opponent = torch.kron(pair, pair) / 2, torch.from_numpy(OPPONENT)
        gains = torch.tensor([1.2, 3, 3] + 3 * [16, 20, 20])[:, None] / 160
        cells = torch.kron(haar, opponent)
        output_mix = 6 * torch.block_diag(cells.T, haar.T)
        super().__init__(shape, torch.block_diag(gains * cells, torch.eye(HINTS) / 2), [output_mix])

    def forward(self, given: Tensor, hints: Tensor) -> tuple[Tensor, Tensor]:
        outputs = self.run(to_cells(given, 2), hints, 0)
        return given + from_cells(outputs[..., :12], 2), from_cells(outputs[..., 12:], 2)


class Enlarger(Network):
    """One body for all factors. Its hints are whether the picture has been through a Restorer, and a flag for each factor."""

    def __init__(self, shape: Shape) -> None:
        opponent = torch.from_numpy(OPPONENT)
        input_mix = torch.block_diag(torch.tensor([[1.0], [1.5], [1.5]]) / 50 * opponent, torch.eye(HINTS) / 2)
        super().__init__(shape, input_mix, [12 * torch.block_diag(*factor * factor * [opponent.T]) for factor in FACTORS])

    def forward(self, given: Tensor, is_restored: Tensor, factor: int) -> Tensor:
        flags = given.new_tensor([float(factor == other) for other in FACTORS]).expand(len(given), len(FACTORS))
        outputs = self.run(given, torch.cat([is_restored[:, None], flags], 1), FACTORS.index(factor))
        return from_cells(outputs + given.repeat(1, 1, 1, factor * factor), factor)


def to_cells(pictures: Tensor, side: int) -> Tensor:
    """A cell's channels run by row, column and colour."""
    count, height, width, channels = pictures.shape
    rows = pictures.reshape(count, height // side, side, width // side, side * channels)
    return rows.transpose(2, 3).reshape(count, height // side, width // side, -1)


def from_cells(cells: Tensor, side: int) -> Tensor:
    count, height, width, _ = cells.shape
    return cells.reshape(count, height, width, side, -1).transpose(2, 3).reshape(count, height * side, width * side, -1)


@torch.no_grad()
def grow(small: Network, large: Network) -> None:
    """Makes a wider and deeper network compute what a trained one does: its new channels are alive, but none of the old reads them yet."""
    targets = dict(large.named_parameters())
    for name, source in small.named_parameters():
        target: Tensor = targets[name]
        groups = 4 if ".up." in name else 1
        old, new = (weights.unflatten(0, (groups, -1)) for weights in (source.data, target.data))
        new[:, :old.shape[1]] = 0
        new[tuple(slice(size) for size in old.shape)] = old
