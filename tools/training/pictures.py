"""The clean pictures, and crops of them."""
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

import patterns
from cache import cached
from drawing import Draughtsman
from randomness import Dice, Floats, Pixels
from recipe import Setup

HELD_OUT_EVERY = 16
SIZES = (1.0, 0.7, 0.5)


@dataclass(frozen=True)
class Collection:
    photographs: list[Pixels]
    pages: list[Pixels]
    screens: list[Pixels]
    goods: list[Pixels]

    # Dithered or patterned all over; and pages and screenshots with boxes of pattern.
    patterns: list[Pixels]
    filled: list[Pixels]

    @cached_property
    def graphics(self) -> list[Pixels]:
        return self.screens + self.goods

    @cached_property
    def patterned(self) -> list[Pixels]:
        return self.patterns + self.filled


def load(setup: Setup) -> tuple[Collection, Collection]:
    """The pictures to train on, and those held out to choose checkpoints by."""
    training, held_out = setup.split_photographs(HELD_OUT_EVERY)
    return cached(setup.work / "pictures.pickle", lambda: (_collect(training, Dice(1), pages=320), _collect(held_out, Dice(2), pages=24)))


def test_corner(setup: Setup, width: int, height: int) -> Floats:
    """The upper left corner of the picture that NetworkTests gives Core, as a batch of one."""
    return np.array(Image.open(setup.test_pictures / "golden/colour.png").convert("RGB").crop((0, 0, width, height)), np.float32)[None]


def _collect(files: list[Path], dice: Dice, pages: int) -> Collection:
    photographs: list[Pixels] = []
    for file in files:
        whole = Image.open(file).convert("RGB")
        for size in SIZES:
            photographs.append(np.asarray(whole.resize((round(size * whole.width), round(size * whole.height)), Image.LANCZOS)))
    smallest = photographs[len(SIZES) - 1::len(SIZES)]
    draughtsman = Draughtsman(dice, smallest)
    printed = [draughtsman.page(dice.log_between(11, 64)) for _ in range(pages)]
    screens = [draughtsman.screen() for _ in range(pages // 2)]
    return Collection(
        photographs, printed, screens, [draughtsman.goods() for _ in range(pages // 4)],
        [patterns.dithered(dice.pick(smallest), dice) if index % 4 == 0 else patterns.fill(dice) for index in range(4 * pages)],
        [patterns.with_fills(dice.pick(printed + screens), dice) for _ in range(pages // 2)],
    )


def any_square(collection: Collection, source: list[Pixels], side: int, is_grey: bool, dice: Dice) -> Pixels:
    return _varied(_crop(source, side, dice, tries=dice.pick((1, 2, 3, 4))), source is collection.photographs, is_grey, dice)


def any_sheet(collection: Collection, source: list[Pixels], side: int, is_grey: bool, has_pattern: bool, dice: Dice) -> Pixels:
    """Two by two squares from one picture, of which a pattern may replace one."""
    large = [picture for picture in (dice.pick(source) for _ in range(12)) if min(picture.shape[:2]) >= side]
    picture = max(large[:dice.pick((1, 1, 2, 3))], key=lambda whole: _detail(_crop([whole], side, dice, tries=1)))
    squares = [_crop([picture], side, dice, tries=dice.pick((1, 1, 2, 4))) for _ in range(4)]
    if has_pattern:
        squares[0] = _crop(collection.patterns, side, dice, tries=1)
    sheet = np.vstack([np.hstack(squares[:2]), np.hstack(squares[2:])])
    return _varied(sheet, source is collection.photographs, is_grey, dice)


def _varied(square: Pixels, is_photograph: bool, is_grey: bool, dice: Dice) -> Pixels:
    """In any orientation; but print is mostly upright."""
    if is_photograph or dice.chance(0.15):
        square = _turned(square, dice)
    square = recoloured(square, dice)
    return greyed(square) if is_grey else square


def _crop(pictures: list[Pixels], side: int, dice: Dice, tries: int) -> Pixels:
    """The most detailed of so many random squares."""
    squares: list[Pixels] = []
    while len(squares) < tries:
        picture = dice.pick(pictures)
        if min(picture.shape[:2]) >= side:
            top, left = dice.below(picture.shape[0] - side + 1), dice.below(picture.shape[1] - side + 1)
            squares.append(picture[top:top + side, left:left + side])
    return np.ascontiguousarray(max(squares, key=_detail))


def _turned(square: Pixels, dice: Dice) -> Pixels:
    if dice.chance(0.5):
        square = cv2.transpose(square)
    if dice.chance(0.75):
        square = cv2.flip(square, dice.pick((-1, 0, 1)))
    return square


def recoloured(square: Pixels, dice: Dice) -> Pixels:
    """Other hues, paler and stronger ones, and deep tints: without those, the weave of a red cloth is taken for colour noise."""
    mix = np.eye(3, dtype=np.float32)
    if dice.chance(0.25):
        mix = mix[dice.generator.permutation(3)]
    if dice.chance(0.3):
        saturation = dice.between(0.4, 1.6)
        mix = saturation * mix + (1 - saturation) / 3
    elif dice.chance(0.2):
        tint = np.array([dice.between(0.8, 1.5), dice.between(0.05, 1), dice.between(0.05, 0.5)], np.float32)
        mix = dice.generator.permutation(tint)[:, None] * mix
    result: Pixels = cv2.transform(square, mix)
    return result


def greyed(square: Pixels) -> Pixels:
    grey: Pixels = cv2.cvtColor(cv2.cvtColor(square, cv2.COLOR_RGB2GRAY), cv2.COLOR_GRAY2RGB)
    return grey


def _detail(square: Pixels) -> float:
    return float(cv2.absdiff(square[1::4, 1::4, 1], square[:-1:4, :-1:4, 1]).mean())
