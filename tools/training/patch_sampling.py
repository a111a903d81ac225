"""Patches from all over a picture, as Core's PatchSample takes them: ranked by their detail, with most from the two ends of that order."""
import math

import cv2
import numpy as np
from numpy.typing import NDArray

from randomness import Dice, Pixels

# The detail is kept for squares of so many pixels.
STEP = 8


class Surveyed:
    """A picture with a map of its fine detail."""

    def __init__(self, pixels: Pixels) -> None:
        self.pixels = pixels
        green = np.ascontiguousarray(pixels[..., 1])
        curvature = cv2.convertScaleAbs(cv2.Laplacian(green, cv2.CV_16S)).astype(np.float32)
        self.detail = cv2.blur(cv2.resize(curvature, None, fx=1 / STEP, fy=1 / STEP, interpolation=cv2.INTER_AREA), (4, 4))

    def patches(self, count: int, side: int, region: float, tries: int, dice: Dice) -> Pixels:
        """From the calmest to the busiest, out of the most detailed of so many regions."""
        room = np.array(self.pixels.shape[:2]) - side
        span = np.minimum(room, max(0, round(region) - side))
        starts = dice.generator.integers(0, room - span + 1, (tries, 1, 2))
        probes = starts + dice.generator.integers(0, span + 1, (tries, 12, 2))
        start = starts[np.log(self._detail_at(probes, side) + 0.5).mean(1).argmax()]

        candidates = int(np.clip(np.prod(span / 40 + 1), count, 24 * count))
        corners = start + dice.generator.integers(0, span + 1, (candidates, 2))
        order = np.argsort(self._detail_at(corners, side) * np.exp(np.float32(0.25) * dice.normal(candidates)))
        return np.stack([self.pixels[top:top + side, left:left + side] for top, left in corners[order[_ranks(count, candidates)]]])

    def _detail_at(self, corners: NDArray[np.int64], side: int) -> NDArray[np.float32]:
        cells = np.minimum((corners + side // 2) // STEP, np.array(self.detail.shape) - 1)
        detail: NDArray[np.float32] = self.detail[cells[..., 0], cells[..., 1]]
        return detail


def _ranks(count: int, candidates: int) -> list[int]:
    """Spaced as the cosine is, and all different."""
    return [index + round((candidates - count) * (1 - math.cos(math.pi * index / max(1, count - 1))) / 2) for index in range(count)]
