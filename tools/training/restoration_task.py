"""What the restorers are trained to do: their shapes, and their loss."""
from functools import partial

import torch
from torch import Tensor

import pictures
import sample_pool
from compression import Compression
from hints import Hints
from model import Model
from networks import Restorer, Shape, Stage
from recipe import Recipe, Setup, StoredCases, Task
from sample_pool import Batch, SamplePool

SHAPES: dict[str, Shape] = {
    "fast": (Stage(16, (16,), (16,)), Stage(48, (32,), (32,)), Stage(64, (48, 32))),
    "balanced": (Stage(32, (16,), (32,)), Stage(64, (32,), (32,)), Stage(96, (64, 48))),
    "best": (Stage(48, (48, 48), (48, 48, 48)), Stage(96, (96, 96), (96, 96, 96)), Stage(128, (128, 128, 128))),
}

BATCH = 8

# In squared levels. The loss is log(MSE + FLOOR), so that an easy picture counts as much as a hard one down to about 39 dB.
FLOOR = 9.0
DETAIL_WEIGHT = 0.8

# Blotches and shifts of tone show more than their share of the error, so the means of squares of this side count again.
BLOTCH = 8
BLOTCH_WEIGHT = 2

# For the colours and for the detail. The teacher's results hold nothing that cannot be known, so they are learnt faster.
# Best is its own teacher, and needs more of the truth: else its detail grows fainter with each round. From the truth alone, it
# sharpens a soft lens's pictures too much.
TRUTH_SHARES = {"fast": (0.15, 0.15), "balanced": (0.15, 0.15), "best": (0.4, 0.5)}


def mean_squares(errors: Tensor) -> Tensor:
    return errors.square().mean((1, 2, 3))


def log_errors(errors: Tensor, floor: float | Tensor = FLOOR) -> Tensor:
    return (mean_squares(errors) + floor).log()


def loss(restorer: Model, batch: Batch, truth_shares: tuple[float, float]) -> Tensor:
    """What the teacher takes out of the error joins the floor, which keeps each sample's weight. Patterns are learnt from the truth."""
    share, detail_share = ((batch.has_pattern + own).clamp(max=1) for own in truth_shares)
    gap = batch.truth - batch.taught
    colours, detail = (restorer(batch.given, batch.hints) - batch.taught).split(3, 3)
    errors = colours - share[:, None, None, None] * gap[..., :3]
    blotches = mean_squares(errors.unflatten(1, (-1, BLOTCH)).mean(2).unflatten(2, (-1, BLOTCH)).mean(3))
    total = log_errors(errors, FLOOR + (1 - share**2) * mean_squares(gap[..., :3]) + BLOTCH_WEIGHT * blotches).sum()

    # The detail is added to the network's own result, and so may make up for its errors in brightness.
    blurred = batch.is_blurred > 0
    gap, detail_share = (gap[..., :3].mean(3, keepdim=True) + gap[..., 3:])[blurred], detail_share[blurred]
    lacking = detail[blurred] + colours.detach()[blurred].mean(3, keepdim=True) - detail_share[:, None, None, None] * gap
    floor = FLOOR + (1 - detail_share**2) * mean_squares(gap)
    return (total + DETAIL_WEIGHT * log_errors(lacking, floor).sum()) / len(share)


def frozen(setup: Setup, name: str) -> Restorer:
    restorer = setup.shipped(name, Restorer(SHAPES[name]))
    restorer.speed_up()
    return restorer


def task(pool: SamplePool, truth_shares: tuple[float, float]) -> Task:
    return lambda dice: partial(loss, batch=pool.draw(BATCH, dice), truth_shares=truth_shares)


def restoration_tasks(setup: Setup) -> tuple[Task, Task]:
    training, held_out = sample_pool.load(setup, teacher=frozen(setup, "best"))
    return task(training, TRUTH_SHARES[setup.name]), task(held_out, truth_shares=(1, 1))


def restored_cases(setup: Setup, restorer: Model) -> StoredCases:
    """NetworkTests gives Core the same hints."""
    hints = torch.tensor([Hints(Compression.of_quality(60, has_quarter_chroma=True), measured_sigma=5).planes()])
    return {setup.name: restorer(torch.from_numpy(pictures.test_corner(setup, 56, 40)), hints).numpy().astype("<f2")}


RECIPES = {
    name: Recipe(lambda setup: Restorer(SHAPES[setup.name]), restoration_tasks, steps, reuses_batches=False, stored_cases=restored_cases)
    for name, steps in (("fast", 80_000), ("balanced", 100_000), ("best", 30_000))
}
