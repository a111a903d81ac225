"""
The flat file that Core embeds. Little-endian: 'IFNW', then as 32-bit integers the numbers of levels and of tails, and each level's blocks.
Then every layer in the order of running: its kernel's side, inputs and outputs, and as 16-bit floats
its weights by row, column, input and output, and its biases.
"""
import io
import struct
from pathlib import Path
from typing import Iterator

import numpy as np
import torch
from torch import Tensor, nn

from networks import HINTS, Network

MAGIC = b"IFNW"

# Pixels enter as fractions of this, which keeps the head's weights in the range where 16-bit floats are exact enough.
INPUT_UNIT = 128


def _layers(network: Network) -> Iterator[tuple[nn.Conv2d, Tensor, Tensor]]:
    """Each layer, with the matrices that are folded into its inputs and its outputs."""
    tail_mixes = dict(zip(network.tails, network.output_mixes))
    for layer in network.modules():
        if isinstance(layer, nn.Conv2d):
            before = torch.eye(layer.in_channels)
            if layer is network.head:
                before = network.input_mix * torch.tensor((layer.in_channels - HINTS) * [INPUT_UNIT] + HINTS * [1])
            yield layer, before, tail_mixes.get(layer, torch.eye(layer.out_channels))


def _header(network: Network) -> bytes:
    numbers = (len(network.shape.blocks), len(network.tails), *network.shape.blocks)
    return MAGIC + struct.pack(f"<{len(numbers)}i", *numbers)


def _layer_header(layer: nn.Conv2d) -> bytes:
    return struct.pack("<3i", layer.kernel_size[0], layer.in_channels, layer.out_channels)


@torch.no_grad()
def write(network: Network, path: Path) -> None:
    parts = [_header(network)]
    for layer, before, after in _layers(network):
        weights, biases = layer.parameters()
        parts.append(_layer_header(layer))
        folded = before.T @ weights.permute(2, 3, 1, 0) @ after.T, after @ biases
        parts.extend(values.numpy().astype("<f2").tobytes() for values in folded)
    path.write_bytes(b"".join(parts))


@torch.no_grad()
def read(network: Network, path: Path) -> None:
    file = io.BytesIO(path.read_bytes())

    def expect(header: bytes) -> None:
        if file.read(len(header)) != header:
            raise ValueError(f"{path} holds a network of another shape.")

    def take(*shape: int) -> Tensor:
        return torch.from_numpy(np.frombuffer(file.read(2 * int(np.prod(shape))), "<f2").astype(np.float32).reshape(shape))

    expect(_header(network))
    for layer, before, after in _layers(network):
        expect(_layer_header(layer))
        weights, biases = layer.parameters()
        before, after = (torch.from_numpy(np.linalg.inv(mix.numpy())) for mix in (before, after))
        weights.copy_((before.T @ take(*layer.kernel_size, layer.in_channels, layer.out_channels) @ after.T).permute(3, 2, 0, 1))
        biases.copy_(after @ take(layer.out_channels))
