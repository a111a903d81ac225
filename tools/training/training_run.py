"""One network's training, which can be stopped at any moment and taken up again."""
import copy
import time
from collections import deque
from pathlib import Path
from typing import Iterator

import torch

from model import DEVICE, Model
from muon import Muon
from randomness import Dice
from recipe import Loss, Task

CHECKPOINT_EVERY = 1000
WARM_UP = 200
DECAY_SHARE = 0.8
HELD_OUT_BATCHES = 40

# Making a batch costs half as much as learning from it, so each is used again, after so many fresh ones.
REUSE_AFTER = (0, 100, 200)

# The weights that are judged and shipped are a running mean over about AVERAGE_EVERY / AVERAGE_RATE steps.
AVERAGE_EVERY = 10
AVERAGE_RATE = 0.025


class TrainingRun:
    def __init__(self, network: Model, checkpoint: Path) -> None:
        network.speed_up()
        self.network, self.checkpoint = network, checkpoint
        self.average = copy.deepcopy(network).eval()
        hidden = [parameter for parameter in network.body.parameters() if parameter.dim() == 4]
        self.muon = Muon(list(hidden))
        others = [parameter for parameter in network.parameters() if all(parameter is not own for own in hidden)]
        self.adam = torch.optim.Adam(others, betas=(0.9, 0.99))
        self.step, self.seconds = 0, 0.0
        if checkpoint.exists():
            self._resume()

    def train(self, training: Task, held_out: Task, steps: int, rate: float, reuses_batches: bool) -> Iterator[Model]:
        """Yields the network whenever it is the best so far on the held-out pictures."""
        judge = Dice(0)
        trials = [held_out(judge) for _ in range(HELD_OUT_BATCHES)]

        @torch.no_grad()
        def held_out_loss() -> float:
            return sum(float(trial(self.average)) for trial in trials) / len(trials)

        least_loss, batches = held_out_loss(), self._batches(training, REUSE_AFTER if reuses_batches else (0,))
        while self.step < steps:
            started = time.process_time()
            for _ in range(min(CHECKPOINT_EVERY, steps - self.step)):
                self.step += 1
                next(batches)(self.network).backward()
                self._update(rate * min(1, self.step / WARM_UP, (steps + 1 - self.step) / (DECAY_SHARE * steps)))
            loss = held_out_loss()
            self.seconds += time.process_time() - started
            print(f"step {self.step} of {steps}, {self.seconds / 60:.1f} minutes of a core, held-out loss {loss:.4f}", flush=True)
            if loss < least_loss:
                least_loss = loss
                yield self.average
            self._save()

    def _batches(self, training: Task, ages: tuple[int, ...]) -> Iterator[Loss]:
        dice = Dice(time.time_ns())
        recent: deque[Loss] = deque(maxlen=max(ages) + 1)
        while True:
            recent.appendleft(training(dice))
            yield from (recent[age] for age in ages if age < len(recent))

    @torch.no_grad()
    def _update(self, rate: float) -> None:
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), 2)
        self.muon.step(rate)
        self.adam.param_groups[0]["lr"] = rate / 2.5
        self.adam.step()
        self.network.zero_grad(set_to_none=True)
        if self.step % AVERAGE_EVERY == 0:
            for mean, latest in zip(self.average.parameters(), self.network.parameters()):
                mean.lerp_(latest, max(AVERAGE_RATE, AVERAGE_EVERY / self.step))

    def _save(self) -> None:
        partial = self.checkpoint.with_suffix(".partial")
        torch.save({
            "network": self.network.state_dict(), "average": self.average.state_dict(), "adam": self.adam.state_dict(),
            "muon": self.muon.momenta, "progress": (self.step, self.seconds),
        }, partial)
        partial.replace(self.checkpoint)

    def _resume(self) -> None:
        saved = torch.load(self.checkpoint, DEVICE)
        self.network.load_state_dict(saved["network"])
        self.average.load_state_dict(saved["average"])
        self.adam.load_state_dict(saved["adam"])
        self.muon.momenta = saved["muon"]
        self.step, self.seconds = saved["progress"]
