"""Pairs of a small picture and its truth, for the network that enlarges."""
import math
from dataclasses import dataclass
from typing import Optional

import numpy as np
from PIL import Image

import noise
import pictures
import restoration_samples
from assessor import PATCH, Assessor
from hints import Hints
from randomness import Dice, Floats, Pixels, to_pixels
from restoration_samples import Kind

SIDE = 40

# Cut off around the small picture, so that its border has no trace of a reduction's or a blur's.
TRIM = 8


def _paper_noise(picture: Floats, dice: Dice) -> Floats:
    """A scanner's, the same in each channel or not."""
    return picture + np.float32(dice.log_between(1.5, 20)) * dice.normal(*picture.shape[:2], dice.pick((1, 1, 3)))


CLEAN = Kind(None, compressed=0, softened=0, darkened=0)
PHOTOGRAPH_KINDS = (
    (52, CLEAN),
    (20, Kind(None, compressed=1, softened=0, darkened=0)),
    (3, Kind(noise.faint, compressed=0.8, softened=0, darkened=0)),
    (2, Kind(noise.white, compressed=0.6, softened=0, darkened=0)),
    (3, Kind(noise.sensor, compressed=0.7, softened=0, darkened=0)),

    # Shown what was removed, the network would give a noise that it does not know back as texture.
    (1, Kind(noise.grain, compressed=0.3, softened=0, darkened=0)),
    (2, Kind(noise.coloured, compressed=0.3, softened=0, darkened=0)),
)
PAGE_KINDS = ((10, CLEAN), (90, Kind(_paper_noise, compressed=0.85, softened=0.85, darkened=0, coarse=0.6)))

# The other pictures that are called a page, since a page may hold them.
ON_A_PAGE = 0.2

# Core shows a page's original, unless the user has said how much is to go.
SHOWN = 0.85


@dataclass(frozen=True)
class Sample:
    given: Pixels
    truth: Pixels

    # What is known of it, where the picture is to go through a Restorer first.
    told: Optional[Hints]

    # The factor on that Restorer's detail, and what the enlarger is told and shown.
    sharpening: float = 0
    is_page: bool = False
    shows_original: bool = False


def make(collection: pictures.Collection, factor: int, assessor: Assessor, dice: Dice) -> Sample:
    source = dice.weighted(((62, collection.photographs), (33, collection.pages), (5, collection.graphics)))
    is_page = source is collection.pages
    kind = dice.weighted(PAGE_KINDS if is_page else PHOTOGRAPH_KINDS)
    is_grey = dice.chance(0.6 if is_page else 0.05)
    side = SIDE + 2 * TRIM
    square = pictures.any_square(collection, source, factor * side, is_grey, dice)

    # Bicubic is what the literature's benchmarks assume. Files that are restored come from any reduction.
    others = (Image.LANCZOS, Image.LANCZOS, Image.BICUBIC, Image.BOX, Image.HAMMING)
    is_plain = kind is CLEAN and dice.chance(0.85)
    method = Image.BICUBIC if is_plain and not is_page and dice.chance(0.9) else dice.pick(others)
    small = np.asarray(Image.fromarray(square).resize((side, side), method)).astype(np.float32)
    blur = dice.log_between(0.35, 1.8) if dice.chance(kind.softened) else 0
    if blur:
        small = noise.lens_blur(small, blur, dice)

    # A scan's print is to stay soft. Made crisp, a doubtful i becomes a definite l, and fewer words are read right.
    if is_page and kind is not CLEAN:
        square = to_pixels(noise.gaussian(square.astype(np.float32), factor * math.hypot(0.8 * blur, 0.35)))

    inner = np.s_[factor * TRIM:factor * (TRIM + SIDE)]
    if is_plain:
        return Sample(to_pixels(small), square[inner, inner], None)
    given, packing, _ = restoration_samples.damage(small, kind, is_grey, dice)
    told = Hints(packing, assessor.sigma_of(given, (0, side - PATCH)))
    sharpening = dice.weighted(((4, 0.0), (1, dice.between(0, 1)), (4, dice.between(0.8, 1.5)))) if blur > 0.6 else 0
    is_called_page = is_page or dice.chance(ON_A_PAGE)
    return Sample(given, square[inner, inner], told, sharpening, is_called_page, is_called_page and dice.chance(SHOWN))
