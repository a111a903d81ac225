"""Pictures whose tones are as they should be, ordinary and unusual, as grids of cells on 0..1."""
from typing import Callable

import cv2
import numpy as np

from randomness import Dice, Floats, Pixels
from tone_features import LUMA, SIDE

# A cell of Core's sample is about one pixel of a picture whose long side is this.
LONG_SIDE = 400

# The share of a photograph's sides that a view of a scene shows, and that a close-up shows.
WIDE, CLOSE = (0.55, 1.2), (0.12, 0.6)


class Scenes:
    def __init__(self, photographs: list[Pixels], dice: Dice) -> None:
        self.photographs = photographs
        self.dice = dice

    def ordinary(self, view: tuple[float, float] = WIDE) -> Floats:
        """A photograph or a mixture of two, as another camera might have rendered it."""
        dice = self.dice
        scene = self._crop(view)
        if view == WIDE and dice.chance(0.3):
            scene = self.paste(self._crop(), scene, dice.between(0.3, 0.9))
        if dice.chance(0.5):
            scene = _hue_turned(scene, dice.between(-1, 1) * dice.pick((0.4, 0.4, 0.8, np.pi)))
        if dice.chance(0.06):
            scene = greyed(scene)
        elif dice.chance(0.6):
            scene = greyed(scene) + dice.between(0.55, 1.15) * (scene - greyed(scene))
        if dice.chance(0.7):
            black = dice.between(-0.02, 0.09) + self.colour(-0.01, 0.01)
            white = dice.between(0.85, 1.15) * self.colour(0.97, 1.03)
            scene = black + (white - black) * bent(np.clip(scene, 0, 1), dice.log_between(0.75, 1.5))
        return np.clip(scene, 0, 1)

    def well_exposed(self) -> Floats:
        """As a camera's meter would have it: neither low key nor high key."""
        while True:
            scene = self.ordinary()
            if 0.33 < cv2.mean(scene)[:3] @ LUMA < 0.7:
                return scene

    def any_kind(self) -> Floats:
        kinds: tuple[tuple[float, Callable[[], Floats]], ...] = (
            (50, self.ordinary), (50, self._close_up), (5, self._one_material), (4, self.toned), (5, self._on_ground), (4, self._night),
            (3, self._coloured), (4, self._sunset), (3, self._snow), (3, self._screen), (3, self._hazy), (2, self._against_sky),
        )
        return np.clip(self.dice.weighted(kinds)(), 0, 1)

    def toned(self) -> Floats:
        """A print in one colour, mostly sepia."""
        dice = self.dice
        tint = np.array([1, dice.between(-0.2, 0.4), -1], np.float32) * dice.pick((1, 1, 1, 1, -1))
        black = dice.between(0, 0.2) * (1 + dice.between(0, 0.5) * tint)
        white = dice.between(0.8, 1) + dice.between(0, 0.12) * tint
        return np.clip(black + (white - black) * bent(greyed(self.ordinary()), np.exp(dice.between(0, 0.5) * tint)), 0, 1)

    def framed(self, scene: Floats) -> Floats:
        """In a border or a mount that Core does not take off: one that is oval, textured or on a single side."""
        dice = self.dice
        plain = np.full(3, dice.pick((0.02, 0.94, 0.98)), np.float32)
        colour = dice.between(0.3, 0.9) * self.colour(0.8, 1.1) if dice.chance(0.25) else plain
        frame: Floats = np.minimum(colour * (1 - dice.between(0, 0.3) * greyed(self._crop(CLOSE))), 1)
        if dice.chance(0.3):
            return self.paste(scene, frame, dice.between(0.8, 1.2))
        top, left, bottom, right = (dice.pick((0, 1, 1)) * dice.below(9) for _ in range(4))
        inside = np.s_[top:SIDE - bottom, left:SIDE - right]
        frame[inside] = scene[inside]
        return frame

    def lamps(self, most: int) -> Floats:
        """The light of up to so many cells, in the colours of lamps."""
        dice = self.dice
        light = np.zeros((SIDE, SIDE, 3), np.float32)
        places = dice.generator.integers(SIDE, size=(2, round(dice.log_between(most / 20, most))))
        colour = np.array([1, dice.between(0.6, 1), dice.between(0.3, 1)], np.float32)
        light[places[0], places[1]] = np.abs(dice.normal(places.shape[1], 1)) * colour
        return light

    def paste(self, thing: Floats, ground: Floats, size: float) -> Floats:
        dice = self.dice
        mask = np.zeros((SIDE, SIDE), np.uint8)
        axes = [round(size * SIDE * dice.between(0.35, 0.65)) for _ in range(2)]
        cv2.ellipse(mask, (SIDE // 4 + dice.below(SIDE // 2), SIDE // 4 + dice.below(SIDE // 2)), axes, 0, 0, 360, 1, -1)
        return np.where(mask[..., None], thing, ground)

    def colour(self, low: float, high: float) -> Floats:
        return self.dice.generator.uniform(low, high, 3).astype(np.float32)

    def _crop(self, view: tuple[float, float] = WIDE) -> Floats:
        dice = self.dice
        photograph = dice.pick(self.photographs)
        share = dice.between(*view)
        height, width = (round(side * min(1, share * dice.between(0.8, 1.3))) for side in photograph.shape[:2])
        top, left = dice.below(photograph.shape[0] - height + 1), dice.below(photograph.shape[1] - width + 1)
        interpolation = cv2.INTER_NEAREST if min(height, width) > SIDE else cv2.INTER_LINEAR
        cells = cv2.resize(photograph[top:top + height, left:left + width], (SIDE, SIDE), interpolation=interpolation)
        scene: Floats = (cv2.transpose(cells) if dice.chance(0.15) else cells).astype(np.float32) / 255
        return scene

    def _close_up(self) -> Floats:
        """A part of a scene need have no black, no white and no grey."""
        return self.ordinary(CLOSE)

    def _one_material(self) -> Floats:
        """A frame full of skin, sand, wood or brick, whose shadows are of a deeper colour than its lights."""
        dice = self.dice
        warmth = dice.between(0.1, 0.6)
        colour = dice.between(0.55, 1) * np.array([1, 1 - warmth * dice.between(0.4, 0.9), 1 - warmth], np.float32)
        shading = bent(greyed(self._crop(dice.pick((WIDE, CLOSE)))), dice.log_between(1, 4))
        shading = 1 - dice.between(0.4, 1) * (1 - shading)
        material: Floats = colour * shading ** (1 + dice.between(0, 0.6) * (1 - colour / colour[0]))
        return self.paste(self._close_up(), material, dice.between(0.1, 0.7)) if dice.chance(0.5) else material

    def _hazy(self) -> Floats:
        """Mist or falling snow veils a scene, more in the distance. Unlike fading, it is as bright as the sky, which may be burnt out."""
        dice = self.dice
        distance = np.linspace(1, dice.between(0.2, 1), SIDE, dtype=np.float32)[:, None, None]
        veil = dice.between(0.1, 0.45) * distance * (1 + dice.between(-0.1, 0.25) * np.array([-1, 0.2, 0.5], np.float32))
        hazy: Floats = dice.between(1, 1.4) * (veil + (1 - veil) * self.ordinary())
        return hazy

    def _against_sky(self) -> Floats:
        """Dark things before a bright sky, with a little of its flare."""
        dice = self.dice
        sky = dice.between(0.65, 1) * (1 + dice.between(0, 0.2) * np.array([-1, -0.3, 0.3], np.float32))
        clouds = sky * (1 - dice.between(0, 0.3) * greyed(self._crop(CLOSE)))
        things = dice.between(0.05, 0.25) * sky + dice.between(0.15, 0.5) * self.ordinary()
        return self.paste(things, clouds, dice.between(0.2, 0.9))

    def _on_ground(self) -> Floats:
        dice = self.dice
        colour = dice.pick((0, 0, dice.between(0, 0.08), 1, 1, dice.between(0.85, 1))) if dice.chance(0.8) else self.colour(0, 1)
        return self.paste(self.ordinary(), np.full((SIDE, SIDE, 3), colour, np.float32), dice.between(0.12, 0.9))

    def _night(self) -> Floats:
        dice = self.dice
        scene = self.ordinary() ** dice.between(1, 2.5) * dice.log_between(0.12, 0.6) * self.colour(0.6, 1)
        if dice.chance(0.4):
            scene = self.paste(self.ordinary(), scene, dice.between(0.1, 0.4))
        lit: Floats = scene + dice.between(1.2, 3) * self.lamps(500)
        return lit

    def _coloured(self) -> Floats:
        """Under water, under leaves or in a sunset's light, a channel or two are all but missing."""
        dice = self.dice
        scene = self.ordinary()
        gains = [dice.between(0.05, 0.5), dice.between(0.5, 1.1), dice.between(0.9, 1.3)]
        order = dice.pick(((0, 1, 2), (0, 1, 2), (0, 2, 1), (2, 1, 0), (2, 1, 0), (1, 2, 0)))
        tint = np.array([gains[index] for index in order], np.float32)
        veil = dice.between(0, 0.7)
        coloured: Floats = ((1 - veil) * (scene + greyed(scene)) / 2 + veil * dice.between(0.5, 0.9)) * tint
        return coloured

    def _sunset(self) -> Floats:
        """A sky that runs from one colour to another, with clouds, and mostly with dark land before it."""
        dice = self.dice
        horizon = np.array([dice.between(0.75, 1.1), dice.between(0.3, 0.75), dice.between(0.05, 0.6)], np.float32)
        zenith = dice.between(0.3, 1) * np.array([dice.between(0.3, 0.9), dice.between(0.3, 0.6), dice.between(0.4, 0.9)], np.float32)
        height = np.linspace(0, 1, SIDE, dtype=np.float32)[:, None, None]
        cloudiness = dice.between(0, 0.8)
        clouds = cv2.blur(greyed(self._crop()), (dice.pick((3, 7)),) * 2)
        sky: Floats = zenith + (horizon - zenith) * 1.3 * ((1 - cloudiness) * height + cloudiness * clouds)
        land = self.ordinary() * dice.log_between(0.08, 0.8) * horizon ** dice.between(0, 0.6) + dice.between(0, 0.3) * zenith
        return np.where(height + dice.between(0, 0.4) * (clouds - 0.5) > dice.between(0.4, 1.05), land, sky)

    def _snow(self) -> Floats:
        dice = self.dice
        shade = dice.between(0.5, 0.8) + dice.between(0, 0.12) * np.array([-1, -0.2, 1], np.float32)
        snow: Floats = shade + (dice.between(0.85, 1.05) - shade) * greyed(self._crop())
        return self.paste(self.ordinary(), snow, dice.between(0.05, 0.6)) if dice.chance(0.7) else snow

    def _screen(self) -> Floats:
        """Panels with specks of text, in a dark theme or a light one."""
        dice = self.dice
        is_dark = dice.chance(0.6)
        screen = np.empty((SIDE, SIDE, 3), np.float32)
        for index in range(2 + dice.below(8)):
            top, left = (dice.below(SIDE), dice.below(SIDE)) if index else (0, 0)
            panel = screen[top:top + 3 + dice.below(SIDE), left:left + 3 + dice.below(SIDE)] if index else screen
            level = dice.between(0, 0.25) if is_dark else dice.between(0.75, 1.05)
            panel[:] = self.colour(0, 1) if dice.chance(0.15) else level + self.colour(-0.04, 0.04)
            ink = dice.between(0.5, 1) if is_dark else dice.between(0, 0.4)
            panel += np.clip(dice.normal(*panel.shape[:2], 1) - dice.between(0.8, 2.5), 0, 1) * (ink - panel)
        return screen


def _hue_turned(scene: Floats, angle: float) -> Floats:
    """Other colours with the same greys: there are too few photographs to show all that a scene can be."""
    turn, _ = cv2.Rodrigues(np.full(3, angle / np.sqrt(3)))
    turned: Floats = cv2.transform(scene, turn)
    return turned


def greyed(scene: Floats) -> Floats:
    grey: Floats = cv2.transform(scene, np.tile(LUMA, (3, 1)))
    return grey


def bent(levels: Floats, slope: float | Floats) -> Floats:
    """A smooth curve from 0 to 1 that starts with this slope."""
    return slope * levels / (1 + (slope - 1) * levels)
