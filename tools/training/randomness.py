"""The random choices that every part of the training makes."""
import math
from typing import Sequence, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")

# Height x width x RGB. Floats are on the 0..255 scale too.
Pixels = NDArray[np.uint8]
Floats = NDArray[np.float32]


class Dice:
    def __init__(self, seed: int) -> None:
        self.generator = np.random.default_rng(seed)
        self._normals = self.generator.standard_normal(1 << 22, dtype=np.float32)

    def chance(self, probability: float) -> bool:
        return self.generator.random() < probability

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self.generator.random()

    def log_between(self, low: float, high: float) -> float:
        return math.exp(self.between(math.log(low), math.log(high)))

    def below(self, count: int) -> int:
        return int(self.generator.random() * count)

    def pick(self, choices: Sequence[T]) -> T:
        return choices[self.below(len(choices))]

    def weighted(self, choices: Sequence[tuple[float, T]]) -> T:
        rest = self.between(0, sum(weight for weight, _ in choices))
        for weight, choice in choices:
            rest -= weight
            if rest <= 0:
                return choice
        return choices[-1][1]

    def normal(self, *shape: int) -> Floats:
        """A run of stored normal numbers, as drawing new ones would cost more than all the rest of a sample."""
        count = math.prod(shape)
        start = self.below(len(self._normals) - count)
        return self._normals[start:start + count].reshape(shape) * np.float32(self.pick((-1, 1)))


def to_pixels(picture: Floats) -> Pixels:
    pixels: Pixels = (np.clip(picture, 0, 255) + np.float32(0.5)).astype(np.uint8)
    return pixels
