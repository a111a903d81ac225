"""The small network that tells print from anything else, and which way up it is, and what it is trained on."""
import math
from functools import partial
from pathlib import Path
from typing import Callable, NamedTuple

import numpy as np
import torch
from PIL import Image
from torch import Tensor, nn

from cache import cached
from model import Dense, Model, floats
from print_samples import Printer
from randomness import Dice, Pixels
from recipe import Loss, Recipe, Setup, Task

PATCH = 48
BATCH = 128
SHEETS = 1800
HELD_OUT_EVERY = 16

# Classes 0 to 3 are print that needs so many quarter turns clockwise.
NO_PRINT = 4

# One more output, the log odds that the print is mirrored, as that on the back of a sheet is.
MIRRORED = 5

# A label without an output of its own: music and barcodes, which are print with no way up.
SYMBOLS = 6

# Each layer's side, stride and outputs, without padding. Core's PrintNetwork has the same strides.
LAYERS = ((4, 2, 16), (3, 2, 32), (3, 1, 48), (3, 2, 96))

# In levels: it keeps a flat patch's noise small when the patch is divided by its deviation.
DEVIATION_FLOOR = 2


class PrintNetwork(Model):
    def __init__(self) -> None:
        super().__init__()
        inputs = [1] + [outputs for _, _, outputs in LAYERS]
        self.head, *hidden = [nn.Conv2d(inputs[i], outputs, side, stride) for i, (side, stride, outputs) in enumerate(LAYERS)]
        self.body = nn.Sequential(*(part for layer in hidden for part in (layer, nn.ReLU(inplace=True))))
        self.tail = Dense(inputs[-1], MIRRORED + 1)

    def forward(self, patches: Tensor) -> Tensor:
        with self.autocast():
            scores: Tensor = self.tail(self.body(self.head(patches).relu_()).mean((2, 3)))
        return scores.float()


class Sheets(NamedTuple):
    words: list[Pixels]
    symbols: list[Pixels]
    others: list[Pixels]


def draw_sheets(dice: Dice, photographs: list[Path], count: int) -> Sheets:
    printer = Printer(dice)

    def scans(draw: Callable[[], Pixels], sheets: int) -> list[Pixels]:
        return [printer.scanned(sheet) for sheet in (draw() for _ in range(sheets)) for _ in range(4)]

    others = [printer.pattern() for _ in range(count // 3)] + scans(printer.diagram, count // 6)
    for file in photographs:
        whole = np.asarray(Image.open(file).convert("L"))
        others.extend(printer.photograph(whole) for _ in range(30))
    return Sheets(scans(printer.sheet, count), scans(printer.symbols, count // 4), others)


def cut_patch(dice: Dice, sheet: Pixels) -> Pixels:
    top, left = dice.below(sheet.shape[0] - PATCH), dice.below(sheet.shape[1] - PATCH)
    return sheet[top:top + PATCH, left:left + PATCH]


def draw_batch(sheets: Sheets, dice: Dice) -> Loss:
    patches, classes = np.empty((BATCH, 1, PATCH, PATCH), np.float32), []
    for index in range(BATCH):
        group, turns = dice.weighted(((68, sheets.words), (10, sheets.symbols), (22, sheets.others))), dice.below(4)
        sheet = dice.pick(group)
        patch, kind = cut_patch(dice, sheet), turns if group is sheets.words else NO_PRINT
        if group is sheets.symbols:
            # The darker of two patches is seldom the bare paper between two staves.
            patch, kind = min(patch, cut_patch(dice, sheet), key=np.sum), SYMBOLS
        if group is sheets.words and dice.chance(0.3):
            patch, kind = patch[:, ::-1], MIRRORED

        # Light letters on a dark ground are not print on paper.
        if group is sheets.words and dice.chance(0.02):
            patch, kind = np.invert(patch), NO_PRINT
        patches[index, 0] = np.rot90(patch, turns)
        classes.append(kind)
    patches -= patches.mean((2, 3), keepdims=True)
    patches /= np.sqrt((patches * patches).mean((2, 3), keepdims=True)) + DEVIATION_FLOOR
    given, wanted = floats(patches).contiguous(memory_format=torch.channels_last), floats(classes).long()
    return lambda network: loss_of(network(given), wanted)


def loss_of(scores: Tensor, classes: Tensor) -> Tensor:
    """Mirrored words need only be known for print. Symbols must make all four turns equally likely, so that they cast no vote."""
    is_mirrored, is_print = classes == MIRRORED, classes != NO_PRINT
    logs = scores[:, :MIRRORED].log_softmax(1)
    kinds = torch.where(is_mirrored, logs[:, :NO_PRINT].logsumexp(1), logs.gather(1, classes.clamp(max=NO_PRINT)[:, None])[:, 0])
    kinds = torch.where(classes == SYMBOLS, logs[:, :NO_PRINT].mean(1) + math.log(NO_PRINT), kinds)
    mirroring = nn.functional.binary_cross_entropy_with_logits(scores[is_print, MIRRORED], is_mirrored[is_print].float())
    return mirroring - kinds.mean()


def tasks(setup: Setup) -> tuple[Task, Task]:
    kept, aside = setup.split_photographs(HELD_OUT_EVERY)
    training = cached(setup.work / "sheets.pickle", lambda: draw_sheets(Dice(1), kept, SHEETS))
    held_out = cached(setup.work / "held-out-sheets.pickle", lambda: draw_sheets(Dice(2), aside, SHEETS // 8))
    return partial(draw_batch, training), partial(draw_batch, held_out)


RECIPES = {"upright": Recipe(lambda _: PrintNetwork(), tasks, steps=16_000, rate=0.015)}
