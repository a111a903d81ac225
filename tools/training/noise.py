"""Noise and blur as cameras, film and scanners make them. The kinds are wide on purpose: a network learns a narrow one by heart."""
from typing import Callable

import cv2
import numpy as np

from randomness import Dice, Floats

# Rows: brightness, red against blue, and green against both.
OPPONENT = np.array([[1, 1, 1], [1, 0, -1], [1, -2, 1]], np.float32) / np.sqrt(np.array([[3], [2], [6]], np.float32))


def gaussian(picture: Floats, sigma: float) -> Floats:
    blurred: Floats = cv2.GaussianBlur(picture, (0, 0), sigma) if sigma > 0.2 else picture
    return blurred


def lens_blur(picture: Floats, sigma: float, dice: Dice) -> Floats:
    """A Gaussian, a slightly oval one, or a disc of the same spread."""
    blurred: Floats
    if sigma > 0.7 and dice.chance(0.2):
        y, x = np.mgrid[-5:6, -5:6]
        disc = np.clip(2 * sigma + 0.4 - np.hypot(x, y), 0, 1).astype(np.float32)
        blurred = cv2.filter2D(picture, -1, disc / disc.sum())
    else:
        oval = dice.pick((1, dice.between(0.85, 1.18)))
        blurred = cv2.GaussianBlur(picture, (0, 0), sigma * oval, sigmaY=sigma / oval)
    return blurred


def sharpened(picture: Floats, amount: float, radius: float) -> Floats:
    result: Floats = cv2.addWeighted(picture, 1 + amount, gaussian(picture, radius), -amount, 0)
    return result


def white(picture: Floats, dice: Dice) -> Floats:
    sigma = dice.between(5, 30) if dice.chance(0.6) else dice.log_between(2, 55)
    return picture + np.float32(sigma) * dice.normal(*picture.shape)


def faint(picture: Floats, dice: Dice) -> Floats:
    return picture + np.float32(dice.between(0.5, 4)) * dice.normal(*picture.shape)


def grain(picture: Floats, dice: Dice) -> Floats:
    """Film's and scanners': mostly grey, and clumped."""
    clump = dice.between(0.4, 1.2) if dice.chance(0.8) else 0
    field = _field(picture.shape[0], clump, dice)[..., None]
    if dice.chance(0.3):
        field = field + np.float32(dice.between(0.1, 0.7)) * np.dstack([_field(picture.shape[0], clump, dice) for _ in range(3)])
    if dice.chance(0.4):
        field = field * _by_brightness(picture, dice)
    return picture + np.float32(dice.between(4, 17)) * field


def dye_clouds(picture: Floats, dice: Dice) -> Floats:
    """An old colour print's or slide's: any mix of grey and coloured clumps, with or without their broadest swings."""
    side, clump, coloured_share = picture.shape[0], dice.log_between(0.35, 1.5), dice.log_between(0.2, 2)
    field = cv2.merge([_field(side, clump * dice.between(1, wider), dice) for wider in (1, 2, 2)])
    if dice.chance(0.4):
        field = field - np.float32(dice.between(0.5, 1)) * gaussian(field, clump * dice.between(1.2, 3))
    if dice.chance(0.3):
        field = cv2.GaussianBlur(field, dice.pick(((1, 5), (5, 1))), dice.between(0.4, 0.9))

    # The dyes lie along any hue, and carry some brightness with them.
    hue = dice.between(0, np.pi)
    dyes = np.array([[dice.between(-0.5, 0.5), 0], [np.cos(hue), -np.sin(hue)], [np.sin(hue), np.cos(hue)]]) * [1, dice.between(0.25, 1)]
    field = cv2.transform(field, OPPONENT.T @ np.column_stack([[1, 0, 0], coloured_share * dyes]))
    if dice.chance(0.8):
        field = field * (_in_middle_tones(picture, dice) if dice.chance(0.7) else _by_brightness(picture, dice))
    noisy: Floats = picture + np.float32(dice.log_between(2.5, 16) / (field.std() + 1e-3)) * field
    return noisy


def resized(field: Floats, dice: Dice) -> Floats:
    zoom = dice.between(1.1, 1.8)
    larger: Floats = cv2.resize(field, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_CUBIC)
    return larger[:field.shape[0], :field.shape[1]]


def coloured(picture: Floats, dice: Dice) -> Floats:
    """What a camera's own processing leaves: a spectrum of its own in each opponent channel, and more noise at edges than between them."""
    side = picture.shape[0]
    luma = _field(side, dice.between(0.2, 1.1), dice)
    if dice.chance(0.4):
        luma = sharpened(luma, dice.between(0.2, 1), dice.between(1, 2.5))
    if dice.chance(0.3):
        luma = luma * np.abs(luma) ** np.float32(dice.between(0, 0.5))
    if dice.chance(0.4):
        luma = luma + np.float32(dice.between(0.1, 0.4)) * _field(side, dice.between(1.2, 3), dice)
    clump, share = dice.log_between(0.6, 4), dice.log_between(0.25, 1.3)
    chroma = [np.float32(share * dice.between(0.7, 1.3)) * _field(side, clump, dice) for _ in range(2)]
    field = cv2.transform(cv2.merge([luma, *chroma]), OPPONENT.T) * _by_brightness(picture, dice)
    if dice.chance(0.3):
        smooth = gaussian(np.ascontiguousarray(picture[..., 1]), 1.5)
        edges = gaussian(np.abs(smooth - gaussian(smooth, 2)), 1.5)
        field *= (1 + np.float32(dice.between(0.2, 1)) * np.minimum(edges / 3, 1))[..., None]
    noisy: Floats = picture + np.float32(dice.log_between(2.5, 20)) * field
    return noisy


def sensor(picture: Floats, dice: Dice) -> Floats:
    """A camera's noise, as its processing leaves it. Now and then the mosaic's own softness and false colours come with it."""
    developed, noiseless = _through_mosaic(picture, dice.chance(0.15), dice)
    return developed if dice.chance(0.12) else picture + _processed(developed - noiseless(), dice)


def unprocessed_sensor(picture: Floats, dice: Dice) -> Floats:
    developed, noiseless = _through_mosaic(picture, dice.chance(0.7), dice)
    return picture + (developed - noiseless())


def _through_mosaic(picture: Floats, plain: bool, dice: Dice) -> tuple[Floats, Callable[[], Floats]]:
    """Shot and read noise on a Bayer mosaic in linear light, developed; and the same without it. A plain sensor's colours are sRGB's."""
    balance = np.array([1.0, 1, 1] if plain else [dice.between(1.3, 2.5), 1, dice.between(1.3, 2.5)], np.float32)
    crosstalk = dice.generator.uniform(0, 0 if plain else dice.between(0.1, 0.65), (3, 3)) * [[0, 1, 0.3], [0.4, 0, 0.6], [0.15, 1, 0]]
    to_rgb = ((np.diag(1 + crosstalk.sum(1)) - crosstalk) * balance).astype(np.float32)

    # Flips put the mosaic's red at any corner.
    flips = np.s_[::dice.pick((1, -1)), ::dice.pick((1, -1))]
    raw = cv2.transform(_to_linear(np.ascontiguousarray(picture[flips])), np.linalg.inv(to_rgb))
    mosaic = raw[..., 1].copy()
    mosaic[::2, ::2], mosaic[1::2, 1::2] = raw[::2, ::2, 0], raw[1::2, 1::2, 2]

    shot = dice.log_between(1e-4, 8e-3) * (1.5 if plain else 0.6)
    read = shot * dice.log_between(0.5, 4) + dice.between(0, 0.002)
    noisy = mosaic + np.sqrt(np.float32(shot) * np.maximum(mosaic, 0) + np.float32(read * read)) * dice.normal(*mosaic.shape)
    if dice.chance(0.5):
        noisy = np.maximum(noisy, 0)

    sharp_demosaic = dice.chance(0.5)

    def developed(values: Floats) -> Floats:
        return np.ascontiguousarray(_from_linear(cv2.transform(_demosaic(values, sharp_demosaic), to_rgb))[flips])

    return developed(noisy), lambda: developed(mosaic)


def _processed(field: Floats, dice: Dice) -> Floats:
    if dice.chance(0.4):
        luma = cv2.transform(field, np.tile(np.array([0.299, 0.587, 0.114], np.float32), (3, 1)))
        field = gaussian(luma, dice.between(0, 0.7)) + gaussian(field - luma, dice.log_between(0.7, 3))
    return sharpened(field, dice.between(0.2, 1.2), dice.between(0.7, 1.6)) if dice.chance(0.3) else field


def _demosaic(mosaic: Floats, follows_detail: bool) -> Floats:
    """Bilinear; or with green corrected by the other colours' curvature, and those interpolated as differences from it."""
    sites = np.zeros((*mosaic.shape, 3), np.float32)
    sites[::2, ::2, 0] = sites[::2, 1::2, 1] = sites[1::2, ::2, 1] = sites[1::2, 1::2, 2] = 1
    tent = np.array([0.5, 1, 0.5], np.float32)
    cross = np.array([[0, 1, 0], [1, 4, 1], [0, 1, 0]], np.float32) / 4
    green = cv2.filter2D(mosaic * sites[..., 1], -1, cross)
    if follows_detail:
        curvature = np.zeros((5, 5), np.float32)
        curvature[2, 2], curvature[::4, 2], curvature[2, ::4] = 0.5, -0.125, -0.125
        green += cv2.filter2D(mosaic, -1, curvature) * (1 - sites[..., 1])
    base = green if follows_detail else np.float32(0)
    red, blue = (base + cv2.sepFilter2D((mosaic - base) * sites[..., colour], -1, tent, tent) for colour in (0, 2))
    rgb: Floats = cv2.merge([red, green, blue])
    return rgb


def _to_linear(picture: Floats) -> Floats:
    curved = cv2.pow((np.maximum(picture, 0) + np.float32(14.025)) / np.float32(269.025), 2.4)
    return np.where(picture > 10.3, curved, picture / np.float32(3294.6))


def _from_linear(light: Floats) -> Floats:
    light = np.clip(light, 0, 1)
    curved = np.float32(269.025) * cv2.pow(np.maximum(light, np.float32(0.00313)), 1 / 2.4) - np.float32(14.025)
    picture: Floats = np.minimum(curved, light * np.float32(3294.6))
    return picture


def _field(side: int, clump: float, dice: Dice) -> Floats:
    field = gaussian(dice.normal(side, side), clump)
    return field / np.float32(field.std())


def _by_brightness(picture: Floats, dice: Dice) -> Floats:
    """A random curve of noise against brightness, most often falling."""
    level = picture / np.float32(255) if dice.chance(0.5) else picture[..., 1:2] / np.float32(255)
    level = level - np.float32(0.35)
    gain: Floats = np.exp(level * (np.float32(dice.between(-1.6, 0.7)) - np.float32(dice.between(0, 2.5)) * level))
    return gain


def _in_middle_tones(picture: Floats, dice: Dice) -> Floats:
    """Film has little grain where it is clear or black."""
    level = np.clip((picture if dice.chance(0.5) else picture[..., 1:2]) / np.float32(255), 0.02, 0.98)
    gain: Floats = level ** np.float32(dice.between(0.2, 1)) * (1 - level) ** np.float32(dice.between(0, 1))
    return gain
