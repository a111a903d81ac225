"""Dither, halftone screens, stipple and hatching. They look like noise or damage, and are the picture itself."""
import math
from typing import Callable

import cv2
import numpy as np
from PIL import Image

from drawing import SIDE
from randomness import Dice, Floats, Pixels, to_pixels

Y, X = np.mgrid[:SIDE, :SIDE].astype(np.float32)


def dithered(picture: Pixels, dice: Dice) -> Pixels:
    """A whole picture in few colours, as a GIF, a fax or a newspaper has it."""
    tones = cv2.resize(picture, (SIDE, SIDE), interpolation=cv2.INTER_AREA)
    if dice.chance(0.3):
        palette = Image.fromarray(tones).quantize(dice.pick((8, 16, 32, 64))) if dice.chance(0.6) else None
        whole = Image.fromarray(tones)
        return np.asarray((whole.convert("P") if palette is None else whole.quantize(palette=palette)).convert("RGB"))
    if dice.chance(0.55):
        tones = cv2.cvtColor(cv2.cvtColor(tones, cv2.COLOR_RGB2GRAY), cv2.COLOR_GRAY2RGB)
    return _as_printed(_screened(tones.astype(np.float32) / 255, dice.pick((1, 1, 1, 2, 3, 5)), dice), dice)


def with_fills(picture: Pixels, dice: Dice) -> Pixels:
    """Boxes of pattern on a form, a screenshot or a photograph."""
    result = cv2.resize(picture, (SIDE, SIDE), interpolation=cv2.INTER_AREA)
    for _ in range(1 + dice.below(6)):
        top, left = dice.below(SIDE - 40), dice.below(SIDE - 40)
        box = np.s_[top:top + round(dice.log_between(24, 300)), left:left + round(dice.log_between(60, SIDE))]
        result[box] = fill(dice)[box]
    pixels: Pixels = result
    return pixels


def fill(dice: Dice) -> Pixels:
    """Two colours, strong or faint, in a pattern of any period."""
    if dice.chance(0.45):
        slope = dice.pick((0, 0, dice.between(-1, 1)))
        tone = np.clip(np.float32(dice.between(0.08, 0.92)) + np.float32(slope) * (dice.pick((X, Y)) / SIDE - np.float32(0.5)), 0, 1)
        cover = _screened(np.dstack(3 * [tone]), 1, dice)[..., :1]
    else:
        cover = _geometric(dice)[..., None]
    paper = np.full(3, dice.between(0, 255), np.float32) if dice.chance(0.6) else dice.generator.uniform(0, 255, 3).astype(np.float32)
    ink = dice.weighted((
        (2, np.clip(paper + np.float32(dice.pick((-1, 1)) * dice.log_between(6, 120)), 0, 255)),
        (1, dice.generator.uniform(0, 255, 3).astype(np.float32)),
    ))
    if dice.chance(0.5):
        paper, ink = (_deep_colour(dice) if dice.chance(0.6) else np.full(3, level, np.float32) for level in (255, 0))
    return _as_printed(((paper + cover * (ink - paper)) / 255).astype(np.float32), dice)


def _deep_colour(dice: Dice) -> Floats:
    return np.array([dice.pick((0, 255, dice.between(0, 255))) for _ in range(3)], np.float32)


def _geometric(dice: Dice) -> Floats:
    period = dice.pick((2, 2, 3, 4, round(dice.log_between(4, 48))))
    duty = 1 + dice.below(period - 1)
    across, down = X % period < duty, Y % period < duty
    angle = dice.between(0, math.pi)
    wave = (X * math.cos(angle) + Y * math.sin(angle)) / np.float32(period * dice.between(1, 1.5))
    covers = (
        across, down, across ^ down, across ^ down, across & down, (X + Y) % period < duty,
        0.5 + 0.5 * np.sin(2 * math.pi * wave), wave % 1, dice.pick((X, Y)) % period / period,
    )
    cover: Floats = dice.pick(covers).astype(np.float32)
    return cover


def _screened(tones: Floats, steps: int, dice: Dice) -> Floats:
    """Tones from 0 to 1, in so many steps. A screen of dots or of chance has only one."""
    kinds: tuple[tuple[float, Callable[[Dice], Floats]], ...] = ((3, _bayer), (3, _dots), (4, _chance))
    if dice.chance(0.3):
        diffused = [np.asarray(Image.fromarray(to_pixels(255 * tones[..., colour])).convert("1"), np.float32) for colour in range(3)]
        return np.dstack(diffused)
    thresholds = dice.weighted(kinds)
    steps = steps if thresholds is _bayer else 1
    is_each_its_own = thresholds is _dots and bool((tones[..., 0] != tones[..., 2]).any())
    screen = np.dstack([thresholds(dice) for _ in range(3 if is_each_its_own else 1)])
    result: Floats = np.floor(np.minimum(tones * steps + screen, np.float32(steps + 0.5))) / np.float32(steps)
    return result


def _bayer(dice: Dice) -> Floats:
    matrix = np.zeros((1, 1), np.float32)
    for _ in range(1 + dice.below(3)):
        matrix = np.block([[4 * matrix, 4 * matrix + 2], [4 * matrix + 3, 4 * matrix + 1]])
    tiled: Floats = np.tile((matrix + np.float32(0.5)) / np.float32(matrix.size), (SIDE // len(matrix), SIDE // len(matrix)))
    return tiled


def _dots(dice: Dice) -> Floats:
    angle, frequency = math.radians(dice.pick((0, 15, 45, 45, 75))), 2 * math.pi / dice.log_between(3, 12)
    along, over = X * math.cos(angle) + Y * math.sin(angle), Y * math.cos(angle) - X * math.sin(angle)
    screen: Floats = 0.5 + 0.249 * (np.cos(frequency * along) + np.cos(frequency * over))
    return screen


def _chance(dice: Dice) -> Floats:
    return dice.generator.random((SIDE, SIDE), np.float32)


def _as_printed(tones: Floats, dice: Dice) -> Pixels:
    """As it is, or as a scanner sees it: a little soft, and at another scale."""
    if dice.chance(0.25):
        zoom = dice.between(1, 2.5)
        tones = cv2.GaussianBlur(cv2.resize(tones, None, fx=zoom, fy=zoom)[:SIDE, :SIDE], (0, 0), dice.between(0.3, 0.6))
        tones = np.float32(dice.between(0, 0.15)) + np.float32(dice.between(0.7, 0.85)) * tones
    return to_pixels(255 * tones)
