"""Lossy compression, and what a file tells of it."""
import io
import math
from dataclasses import dataclass

import numpy as np
from PIL import Image

from randomness import Dice, Pixels

# The sum of the standard luminance table, by which encoders' qualities are scaled.
STANDARD_SUM = 3688


@dataclass(frozen=True)
class Compression:
    """As Core's RestorationHints has it. The strength is 0 where the file says nothing."""
    strength: float = 0
    has_quarter_chroma: bool = False

    @staticmethod
    def of_quality(quality: float, has_quarter_chroma: bool) -> "Compression":
        scale = 50 / quality if quality < 50 else 2 - quality / 50
        return Compression(math.sqrt(max(scale, 0.02)), has_quarter_chroma)


def any_quality(dice: Dice) -> int:
    low, high = dice.weighted(((2, (10, 30)), (3, (30, 60)), (4, (60, 85)), (3, (85, 97))))
    return round(dice.between(low, high))


def jpeg(picture: Pixels, quality: int, dice: Dice, is_grey: bool) -> tuple[Pixels, Compression]:
    sampling = 0 if is_grey else dice.weighted(((72, 2), (10, 1), (18, 0)))
    told = Compression.of_quality(quality, sampling == 2)
    if dice.chance(0.15):
        return _round_trip(picture, "JPEG", qtables=_own_tables(told.strength ** 2, dice), subsampling=sampling), told
    return _round_trip(picture, "JPEG", quality=quality, subsampling=sampling), told


def webp(picture: Pixels, quality: int) -> Pixels:
    return _round_trip(picture, "WEBP", quality=quality, method=0)


def _own_tables(scale: float, dice: Dice) -> list[list[int]]:
    """Tables like cameras' and editors': flatter or steeper than the standard one, with the same sum for luminance."""
    v, u = np.mgrid[:8, :8]
    shape = 1 + dice.log_between(0.1, 1.2) * np.hypot(u, v) ** dice.between(1, 1.5)
    luma = shape * (scale * STANDARD_SUM / shape.sum())
    return [np.clip(np.rint(table), 1, 255).astype(int).ravel().tolist() for table in (luma, luma * dice.between(1, 1.8))]


def _round_trip(picture: Pixels, file_format: str, **options: object) -> Pixels:
    file = io.BytesIO()
    Image.fromarray(picture).save(file, file_format, **options)
    return np.asarray(Image.open(file).convert("RGB"))
