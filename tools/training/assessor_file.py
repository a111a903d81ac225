"""The assessor's weights file: 'IFAS', and then its layers in the order of running, each as in weights_file.py."""
import io
import struct
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from assessor import FILTERS, Assessor, Dense, FilterBank

MAGIC = b"IFAS"


@torch.no_grad()
def write(network: Assessor, path: Path) -> None:
    parts = [MAGIC]
    for layer in network.modules():
        if isinstance(layer, (FilterBank, Dense)):
            weights, biases = (layer.filters(), torch.zeros(FILTERS)) if isinstance(layer, FilterBank) else layer.parameters()
            parts.append(struct.pack("<3i", weights.shape[2], weights.shape[1], weights.shape[0]))
            parts.extend(values.numpy().astype("<f2").tobytes() for values in (weights.permute(2, 3, 1, 0), biases))
    path.write_bytes(b"".join(parts))


@torch.no_grad()
def read(path: Path) -> Assessor:
    network, file = Assessor(), io.BytesIO(path.read_bytes())
    if file.read(len(MAGIC)) != MAGIC:
        raise ValueError(f"{path} holds no assessor.")

    def take(*shape: int) -> Tensor:
        return torch.from_numpy(np.frombuffer(file.read(2 * int(np.prod(shape))), "<f2").astype(np.float32).reshape(shape))

    for layer in network.modules():
        if isinstance(layer, (FilterBank, Dense)):
            side, inputs, outputs = struct.unpack("<3i", file.read(12))
            stored = take(side, side, inputs, outputs).permute(3, 2, 0, 1), take(outputs)
            if isinstance(layer, FilterBank):
                layer.mixes.copy_(torch.einsum("fcyx,bcyx->fb", stored[0], layer.basis))
            else:
                for parameter, values in zip(layer.parameters(), stored):
                    parameter.copy_(values)
    return network
