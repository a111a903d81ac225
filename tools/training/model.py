"""What all networks are built from, and where they run."""
from pathlib import Path
from typing import Any, Iterator

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

import weights_file
from weights_file import StoredLayer

DEVICE = torch.device("cuda" if torch.cuda.is_available() else "cpu")


def floats(values: Any) -> Tensor:
    """Numbers, arrays or a list of either, on the device that trains."""
    return torch.from_numpy(np.array(values, np.float32)).to(DEVICE)


class Dense(nn.Conv2d):
    """A 1x1 convolution of the last axis."""

    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__(inputs, outputs, 1)

    def forward(self, input: Tensor) -> Tensor:
        return functional.linear(input, self.weight.flatten(1), self.bias)


class Model(nn.Module):
    """
    A network that Core can embed. Its file holds its convolutions in the order in which they were made, which must be that of running.
    In training, Muon takes the convolutions of its body, and Adam the rest.
    """
    body: nn.Module
    in_bfloat16 = False

    def speed_up(self) -> None:
        """Moves it to the device that trains, with channels last, and allows bfloat16 where that device has it."""
        self.to(DEVICE, memory_format=torch.channels_last)  # type: ignore[call-overload]
        processor = Path("/proc/cpuinfo")
        is_in_processor = processor.exists() and "avx512_bf16" in processor.read_text()
        self.in_bfloat16 = torch.cuda.is_bf16_supported() if DEVICE.type == "cuda" else is_in_processor

    def autocast(self) -> torch.autocast:
        """For the part of a forward pass that can do with bfloat16."""
        return torch.autocast(DEVICE.type, torch.bfloat16 if self.in_bfloat16 else None, self.in_bfloat16)

    def convolutions(self) -> Iterator[nn.Conv2d]:
        return (layer for layer in self.modules() if isinstance(layer, nn.Conv2d))

    def to_stored(self) -> list[StoredLayer]:
        """A network that has fixed steps before or after a layer folds them into it here, and unfolds them in from_stored."""
        return [StoredLayer(*layer.parameters()) for layer in self.convolutions()]

    def from_stored(self, layers: list[StoredLayer]) -> None:
        for layer, (weights, biases) in zip(self.convolutions(), layers, strict=True):
            layer.load_state_dict({"weight": weights, "bias": biases})

    @torch.no_grad()
    def write(self, path: Path) -> None:
        weights_file.write(self.to_stored(), path)

    @torch.no_grad()
    def read(self, path: Path) -> None:
        """Before speed_up, while it is on the processor."""
        self.from_stored(weights_file.read(path))
