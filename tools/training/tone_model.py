"""
The tone model: a small perceptron from a picture's features to what is wrong with it, and to the curves that would mend either fault.
Its file is little-endian: for each layer its inputs and outputs as 32-bit integers,
then as 32-bit floats its weights by output, and its biases.
"""
import io
import struct
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from tone_features import LEAST_SPAN

WIDTHS = (160, 96)

# Three logits: fine, dark and faded. For a dark picture, three blacks, three lifts, a white and a bend.
# For a faded one, three blacks, three whites and three bends.
OUTPUTS = 20

# A lift gives back the lowest levels that a camera has cut off. It is half complete at the level TOE.
MOST_LIFT = 0.04
TOE = 0.008

# Directions in which the features hardly vary are not blown up to the size of the others.
WHITENING_FLOOR = 0.02


class ToneModel(nn.Module):
    def __init__(self, features: Tensor) -> None:
        super().__init__()
        self.mean = features.mean(0)
        spread = features.std(0)
        variances, axes = torch.linalg.eigh(torch.cov(((features - self.mean) / spread).T))
        self.whitening = axes / (variances + WHITENING_FLOOR).sqrt() / spread[:, None]
        sizes = (len(self.mean), *WIDTHS, OUTPUTS)
        self.layers = nn.ModuleList(nn.Linear(inputs, outputs) for inputs, outputs in zip(sizes, sizes[1:]))

    def forward(self, features: Tensor) -> Tensor:
        values: Tensor = (features - self.mean) @ self.whitening
        if self.training:
            # There are few photographs, and without noise the model learns them by heart.
            values = values + 0.3 * torch.randn_like(values)
        for index, layer in enumerate(self.layers):
            values = layer(functional.silu(values) if index else values)
        return values

    @torch.no_grad()
    def write(self, path: Path) -> None:
        parts = []
        for index, layer in enumerate(self.layers):
            weights, biases = (values.double() for values in layer.parameters())
            if index == 0:
                weights = weights @ self.whitening.T.double()
                biases = biases - weights @ self.mean.double()
            parts.append(struct.pack("<2i", weights.shape[1], weights.shape[0]))
            parts.extend(values.numpy().astype("<f4").tobytes() for values in (weights, biases))
        path.write_bytes(b"".join(parts))


def run_file(path: Path, features: Tensor) -> Tensor:
    """The outputs of the model as it was written."""
    file, values = io.BytesIO(path.read_bytes()), features
    while header := file.read(8):
        inputs, outputs = struct.unpack("<2i", header)
        numbers = torch.from_numpy(np.frombuffer(file.read(4 * (inputs + 1) * outputs), "<f4").copy())
        values = numbers[:-outputs].view(outputs, inputs) @ (values if values is features else functional.silu(values)) + numbers[-outputs:]
    return values


def brightened(outputs: Tensor, ends: Tensor, cells: Tensor) -> Tensor:
    """Each channel has its own toe, and all share one curve. No point lies within the picture's own levels, so nothing is clipped."""
    black = ends[:, :3] * outputs[:, 3:6].sigmoid()
    lift = MOST_LIFT * (outputs[:, 6:9] - 1).sigmoid()
    high = (ends[:, 3:] - black + lift).amax(1, keepdim=True)
    white = (high + 0.25 * functional.softplus(outputs[:, 9:10]) * (high + LEAST_SPAN)).clamp(max=1)
    levels = (cells - black[:, None]).clamp(min=0)
    return _bent((levels + lift[:, None] * levels / (levels + TOE)) / white[:, None], outputs[:, 10:11])


def unfaded(outputs: Tensor, ends: Tensor, cells: Tensor) -> Tensor:
    low, high = ends[:, :3], ends[:, 3:]
    margin = 0.1 * (high - low + LEAST_SPAN)
    black = (low - margin * functional.softplus(outputs[:, 11:14])).clamp(min=0)
    white = (high + margin * functional.softplus(outputs[:, 14:17])).clamp(max=1)
    return _bent((cells - black[:, None]) / (white - black)[:, None], 0.25 * outputs[:, 17:20])


def _bent(levels: Tensor, bend: Tensor) -> Tensor:
    levels, slope = levels.clamp(0, 1), bend.exp()[:, None]
    return slope * levels / (1 + (slope - 1) * levels)
