"""
The file of any network that Core embeds: its layers in the order of running, little-endian. A layer is its kernel's side, its inputs
and its outputs as 32-bit integers, and then as 16-bit floats its weights by row, column, input and output, and its biases.
"""
import io
import math
import struct
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

SHAPE = struct.Struct("<3i")


class StoredLayer(NamedTuple):
    """The weights are in PyTorch's order: by output, input, row and column."""
    weights: Tensor
    biases: Tensor

    def mixed(self, before: Tensor, after: Tensor) -> "StoredLayer":
        """The one layer that does what a matrix on its inputs, this layer and a matrix on its outputs do."""
        return StoredLayer((before.T @ self.weights.permute(2, 3, 1, 0) @ after.T).permute(3, 2, 0, 1), after @ self.biases)


def write(layers: list[StoredLayer], path: Path) -> None:
    parts = []
    for weights, biases in layers:
        outputs, inputs, side, _ = weights.shape
        parts.append(SHAPE.pack(side, inputs, outputs))
        parts.extend(values.cpu().numpy().astype("<f2").tobytes() for values in (weights.permute(2, 3, 1, 0), biases))
    path.write_bytes(b"".join(parts))


def read(path: Path) -> list[StoredLayer]:
    file, layers = io.BytesIO(path.read_bytes()), []

    def take(*shape: int) -> Tensor:
        return torch.from_numpy(np.frombuffer(file.read(2 * math.prod(shape)), "<f2").astype(np.float32).reshape(shape))

    while header := file.read(SHAPE.size):
        side, inputs, outputs = SHAPE.unpack(header)
        layers.append(StoredLayer(take(side, side, inputs, outputs).permute(3, 2, 0, 1), take(outputs)))
    return layers
