"""Patches of one picture, all with the same damage, and what that damage is."""
from dataclasses import dataclass
from enum import IntEnum
from typing import Callable, Optional

import cv2
import numpy as np

import blurring
import compression
import noise
import pictures
import surfaces
from assessor import PATCH
from patch_sampling import Surveyed
from randomness import Dice, Floats, Pixels, to_pixels

# Patches are damaged side by side on one sheet, each in a cell of whole JPEG blocks.
CELL = 48

# No photograph has more noise than this. What looks so is stipple.
MOST_SIGMA = 55
LUMA = np.array([0.299, 0.587, 0.114], np.float32)


class Content(IntEnum):
    """As Core's ImageContent."""
    PHOTOGRAPH = 0
    DRAWING = 1
    PAGE = 2
    DITHERED = 3


AddNoise = Callable[[Floats, Dice], Floats]
NOISES: tuple[tuple[float, AddNoise], ...] = (
    (5, noise.faint), (28, noise.white), (12, noise.grain), (17, noise.dye_clouds), (19, noise.sensor), (9, noise.unprocessed_sensor),
    (20, noise.coloured),
)


@dataclass(frozen=True)
class Sample:
    patches: Pixels

    # Of red, green, blue and luma.
    sigmas: Floats
    blur: blurring.Blur
    content: Content


class Library:
    """A collection made ready for sampling. Smaller and aliased copies of its photographs are the textures that look most like noise."""

    def __init__(self, collection: pictures.Collection) -> None:
        self.photographs = [Surveyed(picture) for picture in collection.photographs]
        self.reduced = [
            Surveyed(cv2.resize(picture, None, fx=size, fy=size, interpolation=method))
            for picture in collection.photographs[::len(pictures.SIZES)]
            for size, method in ((0.35, cv2.INTER_AREA), (0.22, cv2.INTER_AREA), (0.45, cv2.INTER_CUBIC), (0.3, cv2.INTER_LINEAR))
            if size * min(picture.shape[:2]) >= 2 * CELL
        ]
        dice = Dice(3)
        self.icons = [Surveyed(_icon(picture, dice)) for picture in collection.photographs]
        self.shapes = [Surveyed(_shapes(dice)) for _ in collection.pages]
        self.pages, self.screens, self.goods, self.patterns, self.filled = (
            [Surveyed(picture) for picture in part]
            for part in (collection.pages, collection.screens, collection.goods, collection.patterns, collection.filled))


def _icon(picture: Pixels, dice: Dice) -> Pixels:
    """A whole photograph in a few pixels, mirrored over and over."""
    size = dice.log_between(8, 48) / min(picture.shape[:2])
    small = cv2.resize(picture, None, fx=size, fy=size, interpolation=cv2.INTER_AREA)
    mirrored: Pixels = np.pad(small, ((0, 2 * CELL), (0, 2 * CELL), (0, 0)), "symmetric")
    return mirrored


def _shapes(dice: Dice) -> Pixels:
    """Flat colours with only an edge or two, which is all that there is to judge by in some pictures."""
    y, x = np.mgrid[-64:64, -64:64]
    colours = dice.generator.uniform(0, 255, (3, 3))
    picture = np.zeros((128, 128, 3)) + colours[0]
    for colour in colours[1:dice.pick((2, 3))]:
        angle = dice.pick((0, np.pi / 2, dice.between(0, np.pi)))
        inside = x * np.cos(angle) + y * np.sin(angle) + dice.pick((0, dice.between(0, 0.02))) * (x * x + y * y) + dice.below(24) - 11.5
        picture += np.clip(inside + 0.5, 0, 1)[..., None] * (colour - picture)
    return to_pixels(picture.astype(np.float32))


def make(library: Library, across: int, dice: Dice) -> Sample:
    """A sample of across x across patches."""
    source, content = dice.weighted((
        (52, (library.photographs, Content.PHOTOGRAPH)), (25, (library.reduced, Content.PHOTOGRAPH)),
        (3, (library.goods, Content.PHOTOGRAPH)), (6, (library.pages, Content.PAGE)), (5, (library.screens, Content.DRAWING)),
        (2, (library.shapes, Content.DRAWING)), (8 if across > 2 else 16, (library.patterns, Content.DITHERED)),
        (3, (library.filled, None)), (0 if across > 1 else 60, (library.icons, Content.PHOTOGRAPH)),
    ))
    is_photograph, is_pattern = content is Content.PHOTOGRAPH, content in (Content.DITHERED, None)
    add_noise = dice.weighted(NOISES) if dice.chance(0.15 if is_pattern else 0.56) else None
    blur = blurring.NONE if is_pattern else blurring.any_blur(dice, is_noisy=add_noise is not None)
    is_grey = dice.chance(0.5 if content is Content.PAGE else 0.16)

    truth = _scene(library, dice.pick(source), across, blur, is_photograph, add_noise is None, dice)
    truth = _greyed(truth) if is_grey else truth
    if not is_pattern and dice.chance(0.5 if add_noise is noise.dye_clouds else 0.04):
        truth = _dusty(truth, dice)

    # A dark picture that has been brightened.
    gain = dice.log_between(1.5, 8) if is_photograph and add_noise is not None and dice.chance(0.08) else 1
    given, sigmas = _damaged(truth / np.float32(gain), add_noise, is_grey, dice)
    if gain * sigmas.max() > MOST_SIGMA:
        return make(library, across, dice)
    if gain > 1:
        given, sigmas = to_pixels(given * np.float32(gain)), sigmas * np.float32(gain)

    top, left = dice.pick(((0, 0), (0, 0), (0, 8), (8, 0), (8, 8), (dice.below(9), dice.below(9))))
    patches = given.reshape(across, CELL, across, CELL, 3).swapaxes(1, 2).reshape(-1, CELL, CELL, 3)[:, top:top + PATCH, left:left + PATCH]
    if across == 1 and dice.chance(0.6):
        patches = _as_icon(patches, dice)
    return Sample(np.ascontiguousarray(patches), sigmas, blur, _content(content, add_noise is not None or blur.sigma > 0.5))


def _content(drawn: Optional[Content], is_scanned: bool) -> Content:
    """Print and diagrams are a page once they have been through a lens, and a drawing until then."""
    if drawn in (Content.PHOTOGRAPH, Content.DITHERED):
        return Content.PHOTOGRAPH if drawn is Content.PHOTOGRAPH else Content.DITHERED
    return Content.PAGE if is_scanned else Content.DRAWING


def _scene(library: Library, picture: Surveyed, across: int, blur: blurring.Blur,
           is_photograph: bool, is_clean: bool, dice: Dice) -> Floats:
    """The sheet before noise and compression."""
    count, margin = across * across, max(2, blur.reach)
    side = min(CELL + 2 * margin, min(picture.pixels.shape[:2]))
    margin = (side - CELL) // 2
    is_whole = across >= 4 and dice.chance(0.55)
    region = 4000 if is_whole else PATCH * across * dice.log_between(1, 2.5)
    tries = dice.pick((1, 3, 12, 60)) if is_clean else dice.pick((1, 2, 6, 30))
    patches = picture.patches(count, side, region, tries, dice)
    if is_photograph or dice.chance(0.3):
        patches = patches[:, ::dice.pick((1, -1)), ::dice.pick((1, -1))].swapaxes(1, dice.pick((1, 2)))

    column = pictures.recoloured(np.ascontiguousarray(patches).reshape(-1, side, 3), dice).astype(np.float32)
    if is_photograph:
        column = _as_another_photograph(column, side, library, is_clean, dice)
    if is_photograph and dice.chance(0.4 if blur.sigma < 0.5 else 0.25):
        column = noise.sharpened(column, dice.log_between(0.2, 1.6), dice.between(0.5, 1.3))
    column = blur.apply(np.clip(column, 0, 255))
    cells = column.reshape(count, side, side, 3)[:, margin:margin + CELL, margin:margin + CELL]
    if is_photograph and count >= 9 and dice.chance(0.12):
        cells = _before_soft_ground(cells, dice)
    return np.ascontiguousarray(cells.reshape(across, across, CELL, CELL, 3).swapaxes(1, 2)).reshape(across * CELL, -1, 3)


def _as_another_photograph(column: Floats, side: int, library: Library, is_clean: bool, dice: Dice) -> Floats:
    """There are few photographs, and a network that knows them by heart takes any other texture for noise."""
    if dice.chance(0.12):
        column = 255 - column
    if dice.chance(0.2):
        column = 255 * cv2.pow(column / np.float32(255), dice.log_between(0.55, 1.6))
    if dice.chance(0.25 if is_clean else 0.08):
        other = dice.pick(library.reduced).patches(len(column) // side, CELL, 200, tries=6, dice=dice)[..., 1]
        other = np.pad(other, ((0, 0), (0, side - CELL), (0, side - CELL)), "reflect").reshape(-1, side)
        column = column * surfaces.shading(other.astype(np.float32), dice)
    if dice.chance(0.07):
        return column * np.float32(dice.between(1.2, 2.2))
    if dice.chance(0.1 if is_clean else 0.3):
        return column * np.float32(dice.between(0.2, 0.8)) + np.float32(dice.between(0, 15))
    if dice.chance(0.3):
        mean = np.float32(column.mean())
        return (column - mean) * np.float32(dice.log_between(0.6, 1.8)) + mean + np.float32(dice.between(-30, 50))
    return column


def _before_soft_ground(cells: Floats, dice: Dice) -> Floats:
    """All but the busiest few are out of focus, which is no blur of the picture."""
    soft = len(cells) - max(2, round(len(cells) * dice.between(0.08, 0.4)))
    ground = noise.gaussian(np.ascontiguousarray(cells[:soft]).reshape(-1, CELL, 3), dice.log_between(1.2, 3))
    return np.concatenate([ground.reshape(soft, CELL, CELL, 3), cells[soft:]])


def _dusty(sheet: Floats, dice: Dice) -> Floats:
    """Specks, which are sharp however blurred the picture is, and are no noise."""
    specks = np.zeros(sheet.shape[:2], np.float32)
    rows, columns = dice.generator.integers(0, len(sheet), (2, round(specks.size * dice.log_between(1e-4, 3e-3))))
    specks[rows, columns] = dice.generator.exponential(0.8, len(rows))
    cover = np.minimum(1, noise.gaussian(specks, dice.between(0.4, 0.9)))[..., None]
    dusty: Floats = sheet + cover * (np.float32(dice.pick((0, 0, 255))) - sheet)
    return dusty


def _damaged(truth: Floats, add_noise: Optional[AddNoise], is_grey: bool, dice: Dice) -> tuple[Pixels, Floats]:
    """The sheet as a file has it, and its noise: as it was before clipping, or what compression has left of it."""
    sigmas, noisy = np.zeros(4, np.float32), truth
    if add_noise is not None:
        field = add_noise(truth, dice) - truth
        field = noise.resized(field, dice) if dice.chance(0.12) else field
        field = field * np.exp(np.float32(0.3) * dice.normal(3)) if dice.chance(0.15) else field
        field = _greyed(field) if is_grey else field
        sigmas, noisy = _deviations(field), truth + field
    given = to_pixels(noisy)
    if dice.chance(0.08) and len(given) > CELL:
        truth, given = _with_border(truth, given, dice)
    if not dice.chance(0.55):
        return given, sigmas

    quality = compression.any_quality(dice) if dice.chance(0.6 if add_noise is None else 0.15) else round(dice.between(70, 98))
    packed = compression.webp(given, quality) if dice.chance(0.04) else compression.jpeg(given, quality, dice, is_grey)[0]
    if add_noise is not None:
        sigmas = sigmas * np.minimum(1, _deviations(packed - truth) / (_deviations(given - truth) + np.float32(1e-3)))
    return packed, sigmas


def _with_border(truth: Floats, given: Pixels, dice: Dice) -> tuple[Floats, Pixels]:
    """A frame, a caption's bar or a mask, laid over the noise."""
    rows, level = round(len(given) * dice.between(0.1, 0.6)), dice.pick((0, 255, dice.below(256)))
    truth, given = truth.copy(), given.copy()
    truth[:rows] = given[:rows] = level
    return truth, given


def _as_icon(patches: Pixels, dice: Dice) -> Pixels:
    """Core mirrors a picture that is smaller than a patch."""
    height, width = (12 + dice.below(PATCH - 11) for _ in range(2))
    mirrored: Pixels = np.pad(patches[:, :height, :width], ((0, 0), (0, PATCH - height), (0, PATCH - width), (0, 0)), "symmetric")
    return mirrored


def _greyed(picture: Floats) -> Floats:
    grey: Floats = cv2.transform(picture, np.tile(LUMA, (3, 1)))
    return grey


def _deviations(field: Floats) -> Floats:
    samples = field.reshape(-1, 3)[::3]
    moments = samples.T @ samples / np.float32(len(samples))
    deviations: Floats = np.sqrt(np.maximum(0, np.append(moments.diagonal(), LUMA @ moments @ LUMA)))
    return deviations
