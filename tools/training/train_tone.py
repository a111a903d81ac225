"""Trains the model of Optimize-ImageTone, in about four minutes of one core."""
import argparse
import pickle
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

import tone_faults
import tone_features
from randomness import Dice, Pixels
from tone_faults import DARK, FADED, FINE
from tone_model import ToneModel, brightened, unfaded
from tone_scenes import Scenes

HELD_OUT_EVERY = 8
LONG_SIDE = 400
JUDGED_CELLS = 48
BATCH = 256


@dataclass(frozen=True)
class Cases:
    """For each case, what the model sees, and a few cells without noise by which its curves are judged."""
    kinds: Tensor
    features: Tensor
    ends: Tensor
    spoilt: Tensor
    truths: Tensor

    def __getitem__(self, chosen: Tensor) -> "Cases":
        return Cases(self.kinds[chosen], self.features[chosen], self.ends[chosen], self.spoilt[chosen], self.truths[chosen])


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
        judged = dice.generator.integers(tone_features.SIDE ** 2, size=JUDGED_CELLS)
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


def train(cases: Cases, epochs: int) -> ToneModel:
    model = ToneModel(cases.features)
    batches = len(cases.kinds) // BATCH
    optimiser = torch.optim.AdamW(model.parameters(), weight_decay=0.2)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 4e-3, total_steps=epochs * batches, pct_start=0.1)
    for _ in range(epochs):
        for chosen in torch.randperm(len(cases.kinds))[:batches * BATCH].view(batches, BATCH):
            batch = cases[chosen]
            optimiser.zero_grad()
            loss_of(model(batch.features), batch).backward()
            optimiser.step()
            schedule.step()
    return model.eval()


@torch.no_grad()
def report(name: str, model: ToneModel, cases: Cases) -> None:
    outputs = model(cases.features)
    sureness = outputs[:, :3].softmax(1)[:, 1:].amax(1)
    for kind, fault in ((DARK, "dark"), (FADED, "faded")):
        before, after = errors(outputs, cases, kind)
        print(f"{name}, {fault}: {-20 * after.log10().mean():.2f} dB, and {(after > before).float().mean():.1%} are worse than they were.")
    for least in (0.5, 0.6, 0.7, 0.8, 0.9, 0.95):
        fine, dark, faded = (float((sureness[cases.kinds == kind] > least).float().mean()) for kind in (FINE, DARK, FADED))
        print(f"  Surer than {least}: {fine:.1%} of the fine, {dark:.1%} of the dark, {faded:.1%} of the faded.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--photographs", type=Path, required=True, help="a folder of clean WebP photographs")
    parser.add_argument("--work", type=Path, required=True, help="the folder in which the cases are kept for the next run")
    parser.add_argument("--weights", type=Path, required=True, help="the folder of the weights files")
    parser.add_argument("--cases", type=int, default=80_000)
    parser.add_argument("--epochs", type=int, default=40)
    arguments = parser.parse_args()

    torch.set_num_threads(1)
    torch.manual_seed(1)
    cv2.setNumThreads(0)
    cache = arguments.work / f"tone-{arguments.cases}.pickle"
    if not cache.exists():
        files = sorted(arguments.photographs.glob("*.webp"))
        aside = files[::HELD_OUT_EVERY]
        kept = [file for file in files if file not in aside]
        arguments.work.mkdir(parents=True, exist_ok=True)
        cache.write_bytes(pickle.dumps((make_cases(kept, arguments.cases, Dice(1)), make_cases(aside, 3000, Dice(2)))))
    training, held_out = pickle.loads(cache.read_bytes())
    model = train(training, arguments.epochs)
    report("Training", model, training[torch.arange(3000)])
    report("Held out", model, held_out)
    model.write(arguments.weights / "tone.bin")


if __name__ == "__main__":
    main()
