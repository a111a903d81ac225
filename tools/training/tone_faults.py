"""The ways in which a picture's tones go wrong: too little exposure, and faded dyes or a cast."""
from dataclasses import dataclass

import cv2
import numpy as np

from randomness import Dice, Floats
from tone_features import SIDE
from tone_scenes import Scenes, bent, greyed

FINE, DARK, FADED = range(3)
WARMTH = np.array([1, 0, -1], np.float32)

# A fade that moves the levels by less than this, as a root mean square, is a matter of taste.
LEAST_FADE = 0.065


@dataclass(frozen=True)
class Case:
    kind: int
    truth: Floats
    spoilt: Floats


def any_case(scenes: Scenes) -> Case:
    return scenes.dice.weighted(((56, _fine), (13, _dark), (31, _faded)))(scenes)


def recorded(case: Case, dice: Dice) -> Floats:
    """The cells as a file has them: often soft, as old prints and small pictures are; with noise; and with a JPEG's coarse colour."""
    cells = case.spoilt * 255
    if dice.chance(0.25):
        cells = cv2.GaussianBlur(cells, (5, 5), dice.between(0.4, 1))
    if dice.chance(0.9 if case.kind == DARK else 0.55):
        sigma = dice.log_between(0.2, 2.5) if case.kind == DARK or dice.chance(0.45) else dice.log_between(2, 14)
        grey_share = dice.pick((1, dice.between(0, 1)))
        cells = cells + sigma * (grey_share * dice.normal(SIDE, SIDE, 1) + dice.between(1.05 - grey_share, 1) * dice.normal(*cells.shape))
    steps = dice.pick((1, 4, 4))
    if dice.chance(0.5):
        grey = greyed(cells)
        cells = grey + np.round(cells - grey)
    levels: Floats = np.round(np.clip(cells, 0, 255) * steps).reshape(-1, 3) / np.float32(255 * steps)
    return levels


def _fine(scenes: Scenes) -> Case:
    dice = scenes.dice
    scene = scenes.any_kind()
    if dice.chance(0.45):
        # A warm evening, a film's own colours or a little flare are no faults.
        gains = np.exp(dice.between(-0.06, 0.13) * WARMTH + scenes.colour(-0.03, 0.03))
        flare = dice.between(0, 0.05) * scenes.colour(0.4, 1)
        scene = np.minimum(flare + (1 - flare) * bent(scene, gains) * gains ** dice.between(0, 0.7), 1)
    elif dice.chance(0.45):
        # Nor are the soft, nearly grey blacks of a scan of sound film.
        black = np.maximum(dice.between(0.05, 0.16) + dice.between(-0.01, 0.02) * WARMTH + scenes.colour(-0.01, 0.01) - scene.min(), 0)
        scene = black + (dice.between(0.9, 1) - black) * bent(scene, np.exp(dice.between(0, 0.15) * WARMTH))
    scene = scenes.framed(scene) if dice.chance(0.05) else scene
    return Case(FINE, scene, scene)


def _dark(scenes: Scenes) -> Case:
    dice = scenes.dice
    truth = scenes.well_exposed()
    if dice.chance(0.15):
        # As an editor darkens a picture.
        return Case(DARK, truth, dice.log_between(0.1, 0.6) * truth ** dice.between(1, 1.8))

    # A camera's curve has a shoulder that holds the highlights, and a toe that deepens the shadows.
    shoulder, toe = dice.log_between(1, 5), dice.between(1, 1.25)
    if dice.chance(0.2):
        truth = np.minimum(truth + 3 * scenes.lamps(40), 1)
    light = bent(_to_light(truth ** (1 / toe)), 1 / shoulder)
    light *= 1 + dice.log_between(0.05, 4) * np.clip(20 * truth - 19, 0, 1)
    exposure = 2 ** -dice.between(1.5, 6.5) / shoulder ** 0.5
    if dice.chance(0.2):
        # A window, which is burnt out at the right exposure, and at this one still is not white.
        view = _to_light(scenes.ordinary()) * min(dice.log_between(3, 30), 0.5 / exposure)
        light = scenes.paste(view, light, dice.between(0.1, 0.4))
        truth = _to_levels(bent(np.minimum(light, 1), shoulder)) ** toe
    exposed = np.minimum(light * exposure, 1)
    levels = _to_levels(bent(exposed, shoulder)) ** toe

    # It also cuts off the lowest levels, and more of red and blue, which its white balance has amplified.
    least_cut = dice.pick((0, 1, 1, 1)) * dice.between(0, min(0.016, 0.6 * levels.mean())) + 1e-6
    cut = least_cut * np.array([dice.between(1, 2.4), 1, dice.between(1, 2.4)], np.float32)
    floor = dice.pick((0, 1)) * (dice.between(0, 0.006) + scenes.colour(0, 0.004))
    return Case(DARK, truth, levels - cut * np.tanh(levels / cut) + floor)


def _faded(scenes: Scenes) -> Case:
    dice = scenes.dice
    while True:
        is_toned = dice.chance(0.05)
        truth = scenes.toned() if is_toned else scenes.ordinary() if dice.chance(0.5) else scenes.well_exposed()
        if dice.chance(0.125):
            # Slow old film left much of a scene in shadow.
            truth = bent(truth, dice.log_between(0.25, 0.7))
        truth = scenes.framed(truth) if dice.chance(0.04) else truth
        fade = _flattened if is_toned else dice.weighted(((3, _levels), (6, _dyes), (1, _flattened), (0.6, _cast)))
        spoilt = fade(truth, scenes)
        if dice.chance(0.3):
            # A scanner sets its exposure and its black point, for all channels alike.
            share = dice.between(0.3, 0.95)
            black, white = share * spoilt.min(), 1 - share * (1 - spoilt.max())
            spoilt = (spoilt - black) / (white - black)
        if np.sqrt(np.mean(np.square(spoilt - truth))) > LEAST_FADE:
            return Case(FADED, truth, spoilt)


def _levels(truth: Floats, scenes: Scenes) -> Floats:
    """Each channel has a black, a white and a gamma of its own."""
    dice = scenes.dice
    black = np.maximum(dice.between(0.03, 0.35) + dice.between(0.03, 0.17) * scenes.colour(-1, 1), 0)
    white = np.minimum(dice.between(0.7, 1) + dice.between(0.02, 0.15) * scenes.colour(-1, 1), 1)
    gamma = dice.log_between(0.65, 1.15) * np.exp(dice.between(0, 0.3) * scenes.colour(-1, 1))
    faded: Floats = black + np.maximum(white - black, 0.2) * _mixed(truth, dice) ** gamma
    return faded


def _dyes(truth: Floats, scenes: Scenes) -> Floats:
    """Each dye keeps a share of its density, cyan mostly the least, and the paper is stained, mostly yellow."""
    dice = scenes.dice
    kept = np.minimum(dice.between(0.45, 0.9) + dice.between(0.05, 0.25) * scenes.colour(-1, 1), 1)
    paper = 1 - dice.between(0.05, 0.35) * scenes.colour(0, 1)
    if dice.chance(0.5):
        kept, paper = np.sort(kept)[[0, *dice.pick(((1, 2), (2, 1)))]], np.sort(paper)[::-1]
    darkest = dice.log_between(0.02, 0.2)
    faded: Floats = paper * (darkest + (1 - darkest) * _mixed(truth, dice)) ** kept
    return faded


def _flattened(truth: Floats, scenes: Scenes) -> Floats:
    dice = scenes.dice
    black = dice.between(0.1, 0.45)
    return black + (dice.between(max(0.65, black + 0.3), 1) - black) * bent(truth, dice.log_between(0.7, 1.6))


def _cast(truth: Floats, scenes: Scenes) -> Floats:
    """A wrong white balance, mostly between amber and blue."""
    dice = scenes.dice
    gains = np.exp(dice.pick((-1, 1)) * dice.between(0.15, 0.4) * WARMTH + scenes.colour(-0.08, 0.08))
    cast: Floats = np.minimum(truth * gains / gains.max() * dice.between(0.95, 1.05), 1)
    return cast


def _mixed(truth: Floats, dice: Dice) -> Floats:
    """No dye absorbs one primary alone, so colours pale as well."""
    return truth + dice.pick((0, dice.between(0, 0.25))) * (greyed(truth) - truth)


def _to_light(levels: Floats) -> Floats:
    return np.where(levels > 0.04045, ((levels + 0.055) / 1.055) ** 2.4, levels / 12.92)


def _to_levels(light: Floats) -> Floats:
    return np.where(light > 0.0031308, 1.055 * light ** (1 / 2.4) - 0.055, 12.92 * light)
