"""
Narrows a restorer's blocks to those of its recipe, as a start for train.py --refine. Hidden channels go one by one, the cheapest first,
and the others make up for each by least squares (Optimal Brain Surgeon, Hassibi and Stork 1993). A block that the recipe lacks is dropped,
and a new one starts by adding nothing.
"""
import argparse
from itertools import takewhile
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

import sample_pool
import weights_file
from networks import Block, Restorer, Shape, Stage
from randomness import Dice
from recipe import Setup
from restoration_task import BATCH, FLOOR, SHAPES, mean_squares
from sample_pool import SamplePool
from train import add_folders

BATCHES, CELLS, TAPS = 40, 256, 9


def shape_of(path: Path) -> Shape:
    """As in Core's Network: pairs of 3x3 kernels are blocks, one of 2x2 leads down, and a gate and one more of 1x1 lead back up."""
    _, _, head, *layers, _ = (layer.weights for layer in weights_file.read(path))

    def blocks() -> tuple[int, ...]:
        count = len(list(takewhile(lambda weights: weights.shape[2] == 3, layers)))
        return tuple(len(weights) for weights in [layers.pop(0) for _ in range(count)][::2])

    def stages(width: int) -> Shape:
        before = blocks()
        if not layers or layers[0].shape[2] == 1:
            return (Stage(width, before),)
        below = stages(len(layers.pop(0)))
        del layers[:2]
        return (Stage(width, before, blocks()), *below)

    return stages(len(head))


def as_stored(setup: Setup, name: str) -> Restorer:
    """In its file's shape, which the recipe may no longer have."""
    restorer = setup.shipped(name, Restorer(shape_of(setup.weights / f"{name}.bin")))
    restorer.speed_up()
    return restorer


def blocks_of(restorer: Restorer) -> dict[str, Block]:
    return {name: module for name, module in restorer.named_modules() if isinstance(module, Block)}


def second_moments(restorer: Restorer, pool: SamplePool) -> dict[str, Tensor]:
    """Of what each block's second layer reads, with a 1 for its bias. Samples weigh as they do in the loss."""
    hidden: dict[nn.Module, Tensor] = {}
    blocks, dice = blocks_of(restorer), Dice(0)
    moments = {name: torch.zeros(()) for name in blocks}
    for block in blocks.values():
        block.first.register_forward_hook(lambda layer, _, output: hidden.update({layer: output}))
    for _ in range(BATCHES):
        batch = pool.draw(BATCH, dice)
        weights = (FLOOR + mean_squares((restorer(batch.given, batch.hints) - batch.truth)[..., :3])).rsqrt()
        for name, block in blocks.items():
            patches = functional.unfold(hidden[block.first].permute(0, 3, 1, 2), 3, padding=1)
            patches = functional.pad(patches[..., torch.randperm(patches.shape[2])[:CELLS]], (0, 0, 0, 1), value=1)
            columns = (patches * weights[:, None, None]).transpose(0, 1).flatten(1)
            moments[name] = moments[name] + (columns @ columns.T).double()
    return moments


def narrow(wide: Block, moments: Tensor, block: Block) -> list[int]:
    """Gives the block what it can hold of the wide one, and returns the hidden channels that it kept."""
    first, second = wide.first.state_dict(), wide.second.state_dict()
    inverse = torch.linalg.inv(moments + 1e-4 * moments.diagonal().mean() * torch.eye(len(moments)).to(moments))
    weights = torch.cat([second["weight"].flatten(1), second["bias"][:, None]], 1).double()
    kept = {channel: slice(TAPS * channel, TAPS * (channel + 1)) for channel in range(wide.first.out_channels)}

    def cost(channel: int) -> float:
        taps = kept[channel]
        return float((weights[:, taps] @ torch.linalg.inv(inverse[taps, taps]) * weights[:, taps]).sum())

    while len(kept) > block.first.out_channels:
        taps = kept.pop(min(kept, key=cost))
        change = torch.linalg.solve(inverse[taps, taps], inverse[taps])
        weights, inverse = weights - weights[:, taps] @ change, inverse - inverse[:, taps] @ change
    channels = list(kept)
    block.first.load_state_dict({name: values[channels] for name, values in first.items()})
    block.second.load_state_dict({"weight": weights[:, :-1].unflatten(1, (-1, 3, 3))[:, channels], "bias": weights[:, -1]})
    return channels


def _modulations(last_layer: Tensor, blocks: dict[str, Block]) -> dict[str, Tensor]:
    """Views of each block's rows in a modulator's last weights or biases, by hidden channel."""
    return dict(zip(blocks, last_layer.unflatten(0, (-1, 2)).split([block.first.out_channels for block in blocks.values()])))


@torch.no_grad()
def pruned(wide: Restorer, shape: Shape, pool: SamplePool) -> Restorer:
    restorer, moments = Restorer(shape), second_moments(wide, pool)
    old, new, kept = blocks_of(wide), blocks_of(restorer), wide.state_dict()
    channels = {name: narrow(old[name], moments[name], block) for name, block in new.items() if name in old}
    state = restorer.state_dict()
    for key in state:
        if key.startswith("modulator.2"):
            old_rows, new_rows = _modulations(kept[key], old), _modulations(state[key], new)
            for name in channels:
                new_rows[name].copy_(old_rows[name][channels[name]])
        elif ".first." not in key and ".second." not in key:
            state[key].copy_(kept[key])
    return restorer


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=SHAPES)
    add_folders(parser)
    arguments = parser.parse_args()
    setup = Setup(arguments.name, arguments.photographs, arguments.work, arguments.weights, arguments.test_pictures)
    pool, _ = sample_pool.load(setup, teacher=as_stored(setup, "best"))
    pruned(as_stored(setup, setup.name), SHAPES[setup.name], pool).write(setup.weights / f"{setup.name}.bin")


if __name__ == "__main__":
    main()
