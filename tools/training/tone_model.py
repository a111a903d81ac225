"""
The tone model: a small perceptron from a picture's features to what is wrong with it, and to the curves that would mend either fault.
"""
import torch
from torch import Tensor, nn
from torch.nn import functional

from model import Dense, Model
from tone_features import LEAST_SPAN
from weights_file import StoredLayer

WIDTHS = (256, 128)

# Three logits: fine, dark and faded. For a dark picture, three blacks, three lifts, a white and a bend.
# For a faded one, three blacks, three whites and three bends.
OUTPUTS = 20

# A lift gives back the lowest levels that a camera has cut off. It is half complete at the level TOE.
MOST_LIFT = 0.04
TOE = 0.008

# Directions in which the features hardly vary are not blown up to the size of the others.
WHITENING_FLOOR = 0.02

# There are few photographs, and without dropout and noise on its whitened features the model learns them by heart.
INPUT_NOISE = 0.2
DROPOUT = 0.3


class ToneModel(Model):
    mean: Tensor
    whitening: Tensor

    def __init__(self, features: Tensor) -> None:
        super().__init__()
        mean, spread = features.mean(0), features.std(0)
        variances, axes = torch.linalg.eigh(torch.cov(((features - mean) / spread).T))
        self.register_buffer("mean", mean)
        self.register_buffer("whitening", axes / (variances + WHITENING_FLOOR).sqrt() / spread[:, None])
        sizes = (len(mean), *WIDTHS)
        layers = [(Dense(inputs, outputs), nn.SiLU(), nn.Dropout(DROPOUT)) for inputs, outputs in zip(sizes, WIDTHS)]
        self.body = nn.Sequential(*(part for layer in layers for part in layer))
        self.tail = Dense(WIDTHS[-1], OUTPUTS)

    def forward(self, features: Tensor) -> Tensor:
        values: Tensor = (features - self.mean) @ self.whitening
        if self.training:
            values = values + INPUT_NOISE * torch.randn_like(values)
        outputs: Tensor = self.tail(self.body(values))
        return outputs

    def to_stored(self) -> list[StoredLayer]:
        """The first biases are for the weights as they will be rounded, so that only a feature's distance from its mean meets the error."""
        (weights, biases), *rest = super().to_stored()
        folded = (weights.flatten(1) @ self.whitening.T).half().float()
        return [StoredLayer(folded[..., None, None], biases - folded @ self.mean), *rest]

    def from_stored(self, layers: list[StoredLayer]) -> None:
        (weights, biases), *rest = layers
        folded = weights.flatten(1).double()
        unfolded = torch.linalg.solve(self.whitening.double(), folded.T).T
        super().from_stored([StoredLayer(unfolded[..., None, None], biases + folded @ self.mean.double()), *rest])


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
