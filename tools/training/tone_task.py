"""What the model of Optimize-ImageTone is trained to do."""
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

import tone_faults
import tone_features
from cache import cached
from model import DEVICE, Model
from randomness import Dice, Pixels
from recipe import Loss, Recipe, Setup, StoredCases, Task
from tone_faults import DARK, FADED
from tone_features import SIDE
from tone_model import ToneModel, brightened, unfaded
from tone_scenes import LONG_SIDE, Scenes

HELD_OUT_EVERY = 8
JUDGED_CELLS = 48
BATCH = 256
CASES, HELD_OUT_CASES = 100_000, 8000


@dataclass(frozen=True)
class Cases:
    """For each case, what the model sees, and a few cells without noise by which its curves are judged."""
    kinds: Tensor
    features: Tensor
    ends: Tensor
    spoilt: Tensor
    truths: Tensor

    def __getitem__(self, chosen: Tensor) -> "Cases":
        return Cases(*(column[chosen].to(DEVICE) for column in vars(self).values()))


def read(file: Path) -> Pixels:
    whole = cv2.cvtColor(cv2.imread(str(file)), cv2.COLOR_BGR2RGB)
    scale = LONG_SIDE / max(whole.shape)
    reduced: Pixels = cv2.resize(whole, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    return reduced


def make_cases(files: list[Path], count: int, dice: Dice) -> Cases:
    scenes = Scenes([read(file) for file in files], dice)
    rows = []
    for _ in range(count):
        case = tone_faults.any_case(scenes)
        features, ends = tone_features.describe(tone_faults.recorded(case, dice))
        judged = dice.generator.integers(SIDE ** 2, size=JUDGED_CELLS)
        rows.append((case.kind, features, ends, case.spoilt.reshape(-1, 3)[judged], case.truth.reshape(-1, 3)[judged]))
    return Cases(*(torch.from_numpy(np.array(column, np.float32)) for column in zip(*rows)))


def errors(outputs: Tensor, cases: Cases, kind: int) -> tuple[Tensor, Tensor]:
    """The root mean square error of each picture with this fault, before its correction and after."""
    chosen = cases.kinds == kind
    spoilt, truths = cases.spoilt[chosen], cases.truths[chosen]
    mended = (brightened if kind == DARK else unfaded)(outputs[chosen], cases.ends[chosen], spoilt)
    before, after = (((cells - truths).square().mean((1, 2)) + 1e-5).sqrt() for cells in (spoilt, mended))
    return before, after


def loss_of(outputs: Tensor, cases: Cases) -> Tensor:
    """A correction that leaves a picture hardly better than it was, or worse, counts several times."""
    before, after = (torch.cat(both) for both in zip(errors(outputs, cases, DARK), errors(outputs, cases, FADED)))
    harm = functional.relu(after - 0.8 * before)
    misjudged = functional.cross_entropy(outputs[:, :3], cases.kinds.long(), reduction="none")
    return 2 * (commonness(cases) * misjudged).mean() + 20 * (after + 3 * harm).mean()


def commonness(cases: Cases) -> Tensor:
    """Few pictures that reach from black to white are faded. The cases have more of them, to teach their curves."""
    lost_range = 1 - cases.ends[:, 3:].amax(1) + cases.ends[:, :3].amin(1)
    return torch.where(cases.kinds == FADED, (8 * lost_range).clamp(0.25, 1.5), 1)


def draw_batch(cases: Cases, dice: Dice) -> Loss:
    batch = cases[torch.from_numpy(dice.generator.integers(len(cases.kinds), size=BATCH))]
    return lambda network: loss_of(network(batch.features), batch)


def all_cases(setup: Setup) -> tuple[Cases, Cases]:
    kept, aside = setup.split_photographs(HELD_OUT_EVERY)
    return cached(setup.work / "tone.pickle", lambda: (make_cases(kept, CASES, Dice(1)), make_cases(aside, HELD_OUT_CASES, Dice(2))))


def tasks(setup: Setup) -> tuple[Task, Task]:
    training, held_out = all_cases(setup)
    return partial(draw_batch, training), partial(draw_batch, held_out)


def stored_cases(setup: Setup, network: Model) -> StoredCases:
    """The features, the outputs and a point of each curve. Of a square of 196 pixels, Core's cells cover just this part."""
    corner = cv2.imread(str(setup.test_pictures / "samples/coffee.png"))[2:2 + 2 * SIDE, 2:2 + 2 * SIDE, ::-1]
    cells = corner.reshape(SIDE, 2, SIDE, 2, 3).sum((1, 3)).reshape(-1, 3).astype(np.float32) / (4 * 255)
    features, ends = (torch.from_numpy(values)[None] for values in tone_features.describe(cells))
    outputs, middle = network(features), (ends[:, None, :3] + ends[:, None, 3:]) / 2
    stored = (features, outputs, brightened(outputs, ends, middle), unfaded(outputs, ends, middle))
    return {setup.name: torch.cat([values.flatten() for values in stored]).numpy().astype("<f4")}


RECIPES = {"tone": Recipe(lambda setup: ToneModel(all_cases(setup)[0].features), tasks, steps=4000, rate=0.01, stored_cases=stored_cases)}
