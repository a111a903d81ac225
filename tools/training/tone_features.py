"""What the tone model is told of a picture. ToneFeatures in Core gives the same numbers in the same order."""
import numpy as np

from randomness import Floats

# A picture is known by a grid of cells, which are listed row by row as RGB on 0..1.
SIDE = 96
SHARES = np.array([0.001, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 0.999])
STEPS = 1020
BANDS = 32
STRIPES = 4
LEAST_SPAN = 0.02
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
    place = np.arange(len(light), dtype=np.float32) / len(light)
    weights = np.array([(darks ** 2) ** 2, darks, lights, (lights ** 2) ** 2, edges, (1 - place) ** 2, place ** 2])
    colours: Floats = weights @ levelled.T / (weights.sum(1, keepdims=True) + 0.001)
    return colours


def _channel_differences(planes: Floats) -> Floats:
    differences: Floats = np.abs(planes - np.roll(planes, -1, 0)).mean(1)
    return differences


def _colour_spread(rgb: Floats, light: Floats) -> float:
    """How much the colours of equally light cells differ. In a grey or a toned print they do not."""
    band = np.clip(light * BANDS, 0, BANDS - 1).astype(np.intp)
    counts = np.maximum(np.bincount(band), 1)
    return sum(float(np.abs(tint - (np.bincount(band, tint) / counts)[band]).mean()) for tint in (rgb[0] - rgb[1], rgb[2] - rgb[1])) / 2
