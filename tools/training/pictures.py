"""The clean pictures, and crops of them."""
import pickle
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from drawing import Draughtsman
from randomness import Dice, Pixels

HELD_OUT_EVERY = 16
SIZES = (1.0, 0.7, 0.5)


@dataclass(frozen=True)
class Collection:
    photographs: list[Pixels]
    pages: list[Pixels]
    graphics: list[Pixels]


def load(folder: Path, cache: Path) -> tuple[Collection, Collection]:
    """The pictures to train on, and those held out to choose checkpoints by."""
    if not cache.exists():
        files = sorted(folder.glob("*.webp"))
        if len(files) < HELD_OUT_EVERY:
            raise FileNotFoundError(f"{folder} holds {len(files)} WebP photographs, too few to train on.")
        held_out = files[::HELD_OUT_EVERY]
        training = _collect([file for file in files if file not in held_out], Dice(1), pages=320)
        partial = cache.with_suffix(".partial")
        partial.write_bytes(pickle.dumps((training, _collect(held_out, Dice(2), pages=24))))
        partial.replace(cache)
    collections: tuple[Collection, Collection] = pickle.loads(cache.read_bytes())
    return collections


def _collect(files: list[Path], dice: Dice, pages: int) -> Collection:
    photographs: list[Pixels] = []
    for file in files:
        whole = Image.open(file).convert("RGB")
        for size in SIZES:
            photographs.append(np.asarray(whole.resize((round(size * whole.width), round(size * whole.height)), Image.LANCZOS)))
    draughtsman = Draughtsman(dice, photographs[len(SIZES) - 1::len(SIZES)])
    return Collection(
        photographs,
        [draughtsman.page(dice.log_between(11, 64)) for _ in range(pages)],
        [draughtsman.screen() if index % 3 else draughtsman.goods() for index in range(pages * 3 // 4)],
    )


def any_square(collection: Collection, source: list[Pixels], side: int, is_grey: bool, dice: Dice) -> Pixels:
    """A square from one part of a collection, in any orientation; but print is mostly upright."""
    square = _crop(source, side, dice, tries=dice.pick((1, 2, 3, 4)))
    if source is collection.photographs or dice.chance(0.15):
        square = _turned(square, dice)
    square = _recoloured(square, dice)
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


def _recoloured(square: Pixels, dice: Dice) -> Pixels:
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
