"""What the tone model is told of a picture. ToneFeatures in Core gives the same numbers in the same order."""
import cv2
import numpy as np

from randomness import Floats

# A picture is known by a grid of cells, which are listed row by row as RGB on 0..1.
SIDE = 96
SHARES = np.array([0.001, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 0.999])
STEPS = 1020
BANDS = 32
STRIPES = 4
LEAST_SPAN = 0.02

# The colours of surfaces are taken from blocks of so many cells each way, in which little noise is left.
BLOCK = 4
HUES = np.array([[np.cos(angle), np.sin(angle)] for angle in np.arange(8) * np.pi / 4], np.float32)
TO_CHROMA = np.array([[1, -0.5, -0.5], [0, 0.866, -0.866]], np.float32)
LUMA = np.array([0.299, 0.587, 0.114], np.float32)


def describe(cells: Floats) -> tuple[Floats, Floats]:
    """The features, and each channel's lowest and highest level."""
    rgb = np.ascontiguousarray(cells.T)
    luma = LUMA @ rgb
    quantiles = np.array([_quantiles(plane) for plane in (*rgb, luma, rgb.min(0), rgb.max(0))], np.float32)
    low, high = quantiles[:4, :1], quantiles[:4, -1:]
    span = high - low + np.float32(LEAST_SPAN)

    # With each channel stretched to its own ends, a faded picture looks like the one that it was.
    levelled = np.clip((rgb - low[:3]) / span[:3], 0, 1)
    steps = np.diff(levelled, append=levelled[:, -1:])
    step_sizes = np.abs(steps)
    blocks = cv2.resize(cells.reshape(SIDE, SIDE, 3), (SIDE // BLOCK,) * 2, interpolation=cv2.INTER_AREA).transpose(2, 0, 1).copy()
    features = [
        np.sqrt(quantiles).ravel(),
        np.log(quantiles[3] + 0.01),
        ((quantiles[:4, 1:-1] - low) / span).ravel(),
        np.log(span).ravel(),
        _weighted_colours(levelled, step_sizes.sum(0)).ravel(),
        [extreme(stripe) for stripe in np.array_split(levelled.mean(0), STRIPES) for extreme in (np.min, np.max)],
        np.log(step_sizes.mean(1) + 0.001),
        np.log(_channel_differences(steps) + 0.001),
        np.log(_channel_differences(levelled) + 0.01),
        [np.mean(np.abs(np.diff(rgb)).sum(0) == 0), np.log(_colour_spread(rgb, (luma - low[3]) / span[3]) / span[3, 0] + 0.005)],
        _shading(blocks, low[:3], span[:3]),
        _hues(blocks.reshape(3, -1)),
        _hues(np.clip((blocks.reshape(3, -1) - low[:3]) / span[:3], 0, 1)),
    ]
    return np.concatenate(features).astype(np.float32), np.concatenate((low[:3, 0], high[:3, 0]))


def _quantiles(plane: Floats) -> Floats:
    counts = np.bincount((plane * STEPS + 0.5).astype(np.intp)).cumsum()
    levels: Floats = np.searchsorted(counts, SHARES * len(plane), side="right").astype(np.float32) / STEPS
    return levels


def _weighted_colours(levelled: Floats, edges: Floats) -> Floats:
    """The mean colour of the deepest shadows, the shadows, the lights, the highlights, the edges, the top and the bottom."""
    light = levelled.mean(0)
    darks, lights = np.square(1 - light), np.square(light)
    depth = np.arange(len(light), dtype=np.float32) / len(light)
    weights = np.array([(darks ** 2) ** 2, darks, lights, (lights ** 2) ** 2, edges, (1 - depth) ** 2, depth ** 2])
    colours: Floats = weights @ levelled.T / (weights.sum(1, keepdims=True) + 0.001)
    return colours


def _shading(blocks: Floats, low: Floats, span: Floats) -> list[float]:
    """
    Shading moves a surface's colour along a line through black, and fading lifts that black. So this says how far the steps between
    blocks miss the true black and the picture's own, in its shadows and in its lights, and how far they are from all having one colour.
    """
    first = np.hstack([blocks[:, :, :-1].reshape(3, -1), blocks[:, :-1].reshape(3, -1)])
    second = np.hstack([blocks[:, :, 1:].reshape(3, -1), blocks[:, 1:].reshape(3, -1)])
    steps, middles = second - first, (first + second) / 2
    steps *= np.where(steps.sum(0) < 0, np.float32(-1), np.float32(1))
    sizes, light = steps.sum(0), np.clip((middles - low) / span, 0, 1).mean(0)
    features = []
    for black in (np.zeros_like(low), low):
        colours = np.maximum(middles - black, 0) + 0.01
        misses = steps - sizes * colours / colours.sum(0)
        for weights in (np.square(1 - light), np.square(light)):
            total = sizes @ weights + 0.001
            features += [*(10 * misses[::2] @ weights / total), np.log(np.abs(misses).sum(0) @ weights / total + 0.005)]
    total = sizes.sum() + 0.001
    colour = steps.sum(1, keepdims=True) / total
    return [*features, *(10 * colour[::2, 0]), np.log(np.abs(steps - sizes * colour).sum() / total + 0.005)]


def _hues(colours: Floats) -> list[float]:
    """How much there is of each hue and of grey, how strong the colours are, and how much they differ."""
    chroma = TO_CHROMA @ colours / (colours.mean(0) + 0.15)
    strength, spread = np.hypot(*chroma), np.hypot(*(chroma - chroma.mean(1, keepdims=True)))
    shares = np.sqrt(np.maximum(HUES @ chroma - 0.7 * strength, 0).mean(1))
    return [*shares, np.exp(-20 * strength).mean(), np.log(strength.mean() + 0.01), np.log(spread.mean() + 0.01)]


def _channel_differences(planes: Floats) -> Floats:
    differences: Floats = np.abs(planes - np.roll(planes, -1, 0)).mean(1)
    return differences


def _colour_spread(rgb: Floats, light: Floats) -> float:
    """How much the colours of equally light cells differ. In a grey or a toned print they do not."""
    band = np.clip(light * BANDS, 0, BANDS - 1).astype(np.intp)
    counts = np.maximum(np.bincount(band), 1)
    return sum(float(np.abs(tint - (np.bincount(band, tint) / counts)[band]).mean()) for tint in (rgb[0] - rgb[1], rgb[2] - rgb[1])) / 2
