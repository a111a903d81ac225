"""Textures that look like grain. Unlike grain they multiply the light, have a direction or a relief, and vary in roughness."""
import math

import cv2
import numpy as np

from noise import gaussian
from randomness import Dice, Floats


def shading(other: Floats, dice: Dice) -> Floats:
    """A factor for each pixel of a column of square patches. It may borrow the detail of another photograph's such column."""
    rows, side = other.shape
    field = dice.weighted(((3, _relief), (3, _strokes), (4, _borrowed)))(other, dice)
    roughness = cv2.resize(dice.normal(rows // 24 + 1, 3), (side, rows), interpolation=cv2.INTER_CUBIC)
    field = field * np.exp(np.float32(dice.between(0.1, 0.5)) * roughness)
    strength = np.float32(dice.log_between(0.025, 0.2) / (field.std() + 1e-3))
    hue = 1 + np.float32(dice.pick((0, 0.1, 0.3))) * dice.normal(3)
    factors: Floats = np.exp(np.clip(strength * field, -1.5, 1)[..., None] * hue)
    return factors


def _relief(like: Floats, dice: Dice) -> Floats:
    """Plaster, stone or sand under a slanting light."""
    heights = np.sum([gaussian(dice.normal(*like.shape), size) * np.float32(size ** dice.between(1.3, 2.2)) for size in (0.6, 1.3, 3)], 0)
    heights = np.abs(heights) ** np.float32(dice.between(0.7, 2))
    angle = dice.between(0, 2 * math.pi)
    down, across = np.diff(heights, axis=0, prepend=heights[:1]), np.diff(heights, axis=1, prepend=heights[:, :1])
    slopes: Floats = down * math.sin(angle) + across * math.cos(angle)
    return slopes


def _strokes(like: Floats, dice: Dice) -> Floats:
    """Grass, fur, wood, cloth or a brushed surface: streaks in one direction or two, with pits and flecks."""
    y, x = np.mgrid[-4:5, -4:5].astype(np.float32)
    first, total = dice.pick((0, math.pi / 2, dice.between(0, math.pi))), np.zeros_like(like)
    for angle in (first, first + math.pi / 2)[:dice.pick((1, 2))]:
        along, aside = x * math.cos(angle) + y * math.sin(angle), y * math.cos(angle) - x * math.sin(angle)
        kernel = np.exp(-0.5 * ((along / dice.log_between(1, 4)) ** 2 + (aside / dice.between(0.35, 0.8)) ** 2))
        seeds = dice.normal(*like.shape)
        total += cv2.filter2D(seeds * np.abs(seeds) ** np.float32(dice.between(0, 1.5)), -1, kernel / np.linalg.norm(kernel))
    flecks = np.exp(np.float32(dice.between(0.3, 0.8)) * dice.normal(*like.shape))
    field: Floats = total / total.std() + np.float32(dice.between(-0.9, 0.6)) * (flecks - flecks.mean()) / flecks.std()
    return field


def _borrowed(other: Floats, dice: Dice) -> Floats:
    """A photograph's fine detail, evened out."""
    detail = other - gaussian(other, dice.log_between(0.8, 3))
    evened: Floats = detail / (gaussian(np.abs(detail), 4) + np.float32(1)) ** np.float32(dice.between(0.4, 1))
    return evened
