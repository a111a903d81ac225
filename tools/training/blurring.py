"""A lens's softness, a missed focus and camera shake, each with its spread as a Gaussian's sigma."""
import math
from dataclasses import dataclass
from typing import Optional

import cv2
import numpy as np

from randomness import Dice, Floats


@dataclass(frozen=True)
class Blur:
    kernel: Optional[Floats] = None

    # Along the direction in which it spreads most.
    sigma: float = 0
    is_shake: bool = False

    @property
    def reach(self) -> int:
        return 0 if self.kernel is None else len(self.kernel) // 2

    def apply(self, picture: Floats) -> Floats:
        blurred: Floats = picture if self.kernel is None else cv2.filter2D(picture, -1, self.kernel)
        return blurred


NONE = Blur()


def any_blur(dice: Dice, is_noisy: bool) -> Blur:
    """Noisy pictures are mostly soft too."""
    kind = dice.weighted(((46 if is_noisy else 62, "none"), (40 if is_noisy else 18, "lens"), (8, "focus"), (14, "shake")))
    if kind == "lens":
        sigma = dice.log_between(0.4, 1.8)
        return _of(_disc(2 * sigma) if sigma > 0.7 and dice.chance(0.2) else _gaussian(sigma, dice.pick((1, dice.between(0.85, 1.18)))))
    if kind == "focus":
        sigma = dice.log_between(1.5, 5)
        return _of(_disc(2 * sigma) if dice.chance(0.7) else _gaussian(sigma, 1))
    return _of(_path(dice.log_between(4, 34), dice), is_shake=True) if kind == "shake" else NONE


def _of(weights: Floats, is_shake: bool = False) -> Blur:
    kernel = (weights / weights.sum()).astype(np.float32)
    places = np.mgrid[:len(kernel), :len(kernel)].reshape(2, -1)
    return Blur(kernel, math.sqrt(np.linalg.eigvalsh(np.cov(places, aweights=kernel.ravel(), bias=True))[-1]), is_shake)


def _gaussian(sigma: float, oval: float) -> Floats:
    side = 2 * math.ceil(2.8 * sigma) + 1
    weights: Floats = cv2.getGaussianKernel(side, sigma * oval) @ cv2.getGaussianKernel(side, sigma / oval).T
    return weights


def _disc(radius: float) -> Floats:
    y, x = np.ogrid[-math.ceil(radius):math.ceil(radius) + 1, -math.ceil(radius):math.ceil(radius) + 1]
    weights: Floats = np.clip(radius + 0.5 - np.hypot(x, y), 0, 1)
    return weights


def _path(length: float, dice: Dice) -> Floats:
    """A straight line, or one that bends and changes its speed."""
    steps = 96
    wander = dice.pick((0, dice.between(0, 0.2)))
    start = dice.pick((0, math.pi / 2)) if dice.chance(0.2) else dice.between(0, math.pi)
    angles = start + np.cumsum(wander * dice.normal(steps))
    speeds = np.exp(np.cumsum(wander / 2 * dice.normal(steps)))
    points = np.cumsum(np.stack([np.sin(angles), np.cos(angles)]) * speeds * (length / speeds.sum()), 1)
    points -= (points.min(1, keepdims=True) + points.max(1, keepdims=True)) / 2
    reach = math.ceil(np.abs(points).max())
    down, across = np.maximum(0, 1 - np.abs(points[..., None] - np.arange(-reach, reach + 1)))
    weights: Floats = down.T @ across
    return weights
