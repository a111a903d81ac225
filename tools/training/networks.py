"""The networks. Core's Network runs the same layers in the same order."""
from dataclasses import dataclass
from pathlib import Path

import torch
from torch import Tensor, nn

from noise import OPPONENT

# Pictures are batch x height x width x RGB, on the 0..255 scale. A network sees them less MIDDLE.
MIDDLE = 128
HINTS = 4
FACTORS = (2, 3, 4)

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


class Model(nn.Module):
    """What a training run can train. Muon takes the convolutions of its body, and Adam the rest."""
    body: nn.Module

    def speed_up(self) -> None:
        pass


class Network(Model):
    """
    A 3x3 head, a U-Net, and a 3x3 tail for each kind of output. Fixed matrices turn the inputs into channels of like variance,
    and the outputs back, which trains faster and suits bfloat16. The weights file has them folded into the head and the tails.
    """

    def __init__(self, shape: Shape, input_mix: Tensor, output_mixes: list[Tensor]) -> None:
        super().__init__()
        self.shape, self.input_mix, self.output_mixes = shape, input_mix, output_mixes
        self.head = nn.Conv2d(len(input_mix), shape.widths[0], 3, padding=1)
        self.body = Level(shape)
        self.tails = nn.ModuleList(nn.Conv2d(shape.widths[0], len(mix), 3, padding=1) for mix in output_mixes)
        for parameter in self.tails.parameters():
            nn.init.zeros_(parameter)
        self.in_bfloat16 = False

    def speed_up(self) -> None:
        """Channels last, and bfloat16 where the processor has it."""
        for parameter in self.parameters():
            if parameter.dim() == 4:
                parameter.data = parameter.data.contiguous(memory_format=torch.channels_last)
        processor = Path("/proc/cpuinfo")
        self.in_bfloat16 = processor.exists() and "avx512_bf16" in processor.read_text()

    def run(self, cells: Tensor, hints: Tensor, tail: int) -> Tensor:
        planes = hints[:, None, None, :].expand(*cells.shape[:3], HINTS)
        inputs = torch.cat([cells - MIDDLE, planes], 3) @ self.input_mix.T
        with torch.autocast("cpu", dtype=torch.bfloat16, enabled=self.in_bfloat16):
            outputs: Tensor = self.tails[tail](self.body(self.head(inputs.permute(0, 3, 1, 2))))
        return outputs.permute(0, 2, 3, 1).float() @ self.output_mixes[tail].T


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
        flags = torch.tensor([float(factor == other) for other in FACTORS]).expand(len(given), len(FACTORS))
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
