"""Pairs of a damaged picture and its truth, for the networks that restore."""
from dataclasses import dataclass, replace
from typing import Callable, Optional

import cv2
import numpy as np

import compression
import noise
import pictures
from assessor import Assessor
from compression import Compression
from hints import Hints
from randomness import Dice, Floats, Pixels, to_pixels

SIDE = 128

# Room to cut a picture off its JPEG grid.
SPARE = 16
SQUARE = SIDE + SPARE

# Where the assessor's patches start on a sheet of two squares by two, clear of the seams.
PATCH_STARTS = (8, 80, SQUARE + 8, SQUARE + 80)


@dataclass(frozen=True)
class Kind:
    add_noise: Optional[Callable[[Floats, Dice], Floats]]
    compressed: float
    softened: float
    darkened: float
    flattened: float = 0.03

    # How often a noisy picture's JPEG is of any quality, and not of a camera's.
    coarse: float = 0.2


KINDS = (
    (10, Kind(None, compressed=0, softened=0.12, darkened=0.1)),
    (60, Kind(None, compressed=1, softened=0.08, darkened=0.05)),
    (7, Kind(noise.faint, compressed=0.8, softened=0.7, darkened=0.05)),
    (35, Kind(noise.white, compressed=0.35, softened=0.22, darkened=0.05)),
    (6, Kind(noise.grain, compressed=0.25, softened=0.12, darkened=0.05)),
    (4, Kind(noise.dye_clouds, compressed=0.3, softened=0.6, darkened=0.2)),
    (21, Kind(noise.sensor, compressed=0.35, softened=0.6, darkened=0.45)),
    (10, Kind(noise.unprocessed_sensor, compressed=0.85, softened=0.1, darkened=0.1)),
    (22, Kind(noise.coloured, compressed=0.25, softened=0.8, darkened=0.3)),

    # A narrow network falls furthest behind on these, and on the strong noise of dark, soft pictures.
    (26, Kind(noise.white, compressed=0.2, softened=0, darkened=0)),
    (4, Kind(noise.grain, compressed=0.1, softened=0, darkened=0)),
    (30, Kind(noise.sensor, compressed=0.1, softened=0.85, darkened=0.8, flattened=0.5)),
    (3, Kind(noise.coloured, compressed=0.1, softened=0.85, darkened=0.6, flattened=0.4)),
)

# The blurs whose detail a network learns to give back. Core sharpens no narrower one, and wider ones only stand for what is out of focus.
LEAST_BLUR, MOST_BLUR = 0.8, 1.6


@dataclass(frozen=True)
class Sample:
    given: Pixels
    truth: Floats
    hints: Hints

    # The truth before it was blurred, if it was.
    sharp: Optional[Floats]

    has_pattern: bool = False


def make(collection: pictures.Collection, assessor: Assessor, dice: Dice) -> list[Sample]:
    """Four parts of one picture with the same damage, so that the assessor sees more of it than a restorer does."""
    kind = dice.weighted(KINDS)
    photographs, patterns = (84, 12) if kind.add_noise is None else (150, 1)
    source = dice.weighted((
        (photographs, collection.photographs), (5, collection.pages), (7, collection.graphics), (patterns, collection.patterned)))
    is_grey = dice.chance(0.5 if source is collection.pages else 0.07)
    has_pattern = source is collection.patterned or dice.chance(0.03)
    sharp = pictures.any_sheet(collection, source, SQUARE, is_grey, has_pattern, dice).astype(np.float32)
    if dice.chance(kind.darkened):
        sharp = sharp * np.float32(dice.between(0.2, 0.8)) + np.float32(dice.between(0, 15))
    elif dice.chance(0.1):
        sharp = _half_clipped(sharp, dice)

    blur = 0.0
    if source is collection.photographs and not has_pattern and dice.chance(kind.flattened):
        sharp = _flattened(sharp, is_grey, dice)
    elif source is not collection.patterned and dice.chance(kind.softened):
        blur = dice.log_between(*dice.weighted(((15, (0.5, LEAST_BLUR)), (68, (LEAST_BLUR, MOST_BLUR)), (17, (MOST_BLUR, 3)))))
    elif source is collection.photographs and dice.chance(0.2):
        sharp = np.clip(noise.sharpened(sharp, dice.between(0.2, 0.9), dice.between(0.6, 1.2)), 0, 255)
    truth = noise.lens_blur(sharp, blur, dice) if blur else sharp

    given, packing, (top, left) = damage(truth, kind, is_grey, dice)

    # The assessor knows these kinds of noise well, and measures a real camera's lower. A restorer that took its word would leave that in.
    told = Hints(packing, assessor.sigma_of(given, PATCH_STARTS) * dice.pick((1, dice.log_between(0.45, 1.1))))
    return [
        _told_sigma(given[window], truth[window], told, dice) if dice.chance(0.01 if kind.add_noise is None else 0.11)
        else Sample(given[window], truth[window], told, sharp[window] if LEAST_BLUR <= blur <= MOST_BLUR else None, has_pattern)
        for window in (np.s_[y:y + SIDE, x:x + SIDE] for y in (top, top + SQUARE) for x in (left, left + SQUARE))
    ]


def _flattened(picture: Floats, is_grey: bool, dice: Dice) -> Floats:
    """A wall, a sky or what is far out of focus, in any colour. Noise leaves its blotches there, and crops chosen for detail have few."""
    colour = picture.mean((0, 1)) * (1 if is_grey else dice.generator.uniform(0.5, 1.3, 3))
    soft = noise.gaussian(picture, dice.log_between(2, 10))
    flat: Floats = np.clip(colour + dice.log_between(0.05, 1) * (soft - soft.mean((0, 1))), 0, 255).astype(np.float32)
    return flat


def _half_clipped(picture: Floats, dice: Dice) -> Floats:
    """Crushed blacks or blown highlights. Noise is cut off there too, and the bias that this leaves is to be taken out."""
    pivot = float(picture.mean() + dice.between(-1, 1) * picture.std())
    clipped: Floats = np.clip((picture - np.float32(pivot)) * np.float32(dice.between(1, 2.5)) + np.float32(dice.pick((0, 255))), 0, 255)
    return clipped


def damage(truth: Floats, kind: Kind, is_grey: bool, dice: Dice) -> tuple[Pixels, Compression, tuple[int, int]]:
    """The damaged picture, what would be known of its compression, and the corner at which to cut it."""
    noisy = truth if kind.add_noise is None else kind.add_noise(truth, dice)
    if kind.add_noise is not None and dice.chance(0.06):
        noisy = truth + noise.resized(noisy - truth, dice)
    given = pictures.greyed(to_pixels(noisy)) if is_grey else to_pixels(noisy)
    return _compressed(given, kind, is_grey, dice)


def _size(error: Floats) -> float:
    return float(np.sqrt(np.mean(error * error)))


def _compressed(given: Pixels, kind: Kind, is_grey: bool, dice: Dice) -> tuple[Pixels, Compression, tuple[int, int]]:
    anywhere = (dice.below(SPARE), dice.below(SPARE))
    if not dice.chance(kind.compressed):
        return given, Compression(), anywhere

    quality = compression.any_quality(dice) if kind.add_noise is None or dice.chance(kind.coarse) else round(dice.between(68, 97))
    if dice.chance(0.04):
        return compression.webp(given, quality), Compression(), anywhere
    if dice.chance(0.07):
        shift = dice.pick(((0, 0), anywhere))
        earlier, _ = compression.jpeg(np.roll(given, shift, (0, 1)), round(dice.between(40, 90)), dice, is_grey)
        given = np.roll(earlier, (-shift[0], -shift[1]), (0, 1))
    given, told = compression.jpeg(given, quality, dice, is_grey)
    return dice.weighted((
        (81, (given, told, (0, 0))),
        (6, (given, told, anywhere)),
        (10, (given, Compression(), anywhere)),
        (3, (given, Compression(), (0, 0))),
    ))


def _told_sigma(given: Pixels, truth: Floats, told: Hints, dice: Dice) -> Sample:
    """A sigma is an order: below the real noise some of that is to stay, and above it some of the picture's fine texture is to go."""
    error = given - truth
    real = _size(error)
    sigma = max(real, 3) * dice.weighted(((4, 1.0), (2, dice.between(0.25, 1)), (4, dice.log_between(1, 4))))
    if sigma < real:
        truth = truth + np.float32(1 - (sigma / real) ** 2) * error
    elif sigma > real:
        truth = cv2.bilateralFilter(np.ascontiguousarray(truth), 7, 3.5 * (sigma - real) + 0.1, 2)
    return Sample(given, truth, replace(told, sigma=sigma), None)
