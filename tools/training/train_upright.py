"""Trains the small network that tells print from anything else, and which way up it is. It takes a few minutes on one core."""
import argparse
import struct
import time
from pathlib import Path

import cv2
import numpy as np
import torch
from PIL import Image
from torch import Tensor, nn

from muon import Muon
from print_samples import Printer
from randomness import Dice, Pixels

PATCH = 48
BATCH = 128

# Classes 0 to 3 are print that needs so many quarter turns clockwise.
NO_PRINT = 4

# Each layer's side, stride and outputs, without padding. Core's PrintNetwork has the same strides.
LAYERS = ((4, 2, 16), (3, 2, 32), (3, 1, 48), (3, 2, 96))

# In levels: it keeps a flat patch's noise small when the patch is divided by its deviation.
DEVIATION_FLOOR = 2


class PrintNetwork(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        inputs = [1] + [outputs for _, _, outputs in LAYERS]
        self.convolutions = [nn.Conv2d(inputs[i], outputs, side, stride) for i, (side, stride, outputs) in enumerate(LAYERS)]
        self.body = nn.Sequential(*(part for layer in self.convolutions for part in (layer, nn.ReLU(inplace=True))))
        self.tail = nn.Conv2d(inputs[-1], NO_PRINT + 1, 1)

    def forward(self, patches: Tensor) -> Tensor:
        scores: Tensor = self.tail(self.body(patches).mean((2, 3), keepdim=True))
        return scores.flatten(1)

    @torch.no_grad()
    def write(self, path: Path) -> None:
        """The layers one after another, each as weights_file.py describes it."""
        parts = []
        for layer in (*self.convolutions, self.tail):
            weights, biases = layer.parameters()
            parts.append(struct.pack("<3i", layer.kernel_size[0], layer.in_channels, layer.out_channels))
            parts.extend(values.numpy().astype("<f2").tobytes() for values in (weights.permute(2, 3, 1, 0), biases))
        path.write_bytes(b"".join(parts))


def draw_sheets(dice: Dice, photographs: Path, count: int) -> tuple[list[Pixels], list[Pixels]]:
    """Sheets with print, and sheets without."""
    printer = Printer(dice)
    prints = [printer.scanned(sheet) for sheet in (printer.sheet() for _ in range(count)) for _ in range(4)]
    others = [printer.pattern() for _ in range(count // 3)]
    for file in sorted(photographs.glob("*.webp")):
        whole = np.asarray(Image.open(file).convert("L"))
        others.extend(printer.photograph(whole) for _ in range(30))
    return prints, others


def draw_batch(dice: Dice, prints: list[Pixels], others: list[Pixels]) -> tuple[Tensor, Tensor]:
    patches, classes = np.empty((BATCH, 1, PATCH, PATCH), np.float32), []
    for index in range(BATCH):
        is_print, turns = dice.chance(0.8), dice.below(4)
        sheet = dice.pick(prints if is_print else others)
        top, left = dice.below(sheet.shape[0] - PATCH), dice.below(sheet.shape[1] - PATCH)
        patches[index, 0] = np.rot90(sheet[top:top + PATCH, left:left + PATCH], turns)

        # Light letters on a dark ground are not print on paper.
        if is_print and dice.chance(0.02):
            patches[index], is_print = -patches[index], False
        classes.append(turns if is_print else NO_PRINT)
    patches -= patches.mean((2, 3), keepdims=True)
    patches /= np.sqrt((patches * patches).mean((2, 3), keepdims=True)) + DEVIATION_FLOOR
    return torch.from_numpy(patches).contiguous(memory_format=torch.channels_last), torch.tensor(classes)


def train(network: PrintNetwork, dice: Dice, sheets: tuple[list[Pixels], list[Pixels]], seconds: float) -> None:
    hidden: list[Tensor] = [layer.weight for layer in network.convolutions[1:]]
    muon = Muon(hidden)
    adam = torch.optim.Adam([weight for weight in network.parameters() if all(weight is not other for other in hidden)])
    start, step, right = time.process_time(), 0, 0.0
    while (share := (time.process_time() - start) / seconds) < 1:
        rate = min(1, 30 * share + 0.01, 1.4 * (1 - share))
        patches, classes = draw_batch(dice, *sheets)
        network.zero_grad()
        with torch.autocast("cpu", torch.bfloat16):
            scores = network(patches).float()
        nn.functional.cross_entropy(scores, classes).backward()
        adam.param_groups[0]["lr"] = 0.004 * rate
        adam.step()
        muon.step(0.02 * rate)
        step, right = step + 1, right + float((scores.argmax(1) == classes).float().mean())
        if step % 500 == 0:
            print(f"{share:.0%}, step {step}: {right / 500:.1%} of patches right", flush=True)
            right = 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--photographs", type=Path, required=True, help="a folder of WebP photographs")
    parser.add_argument("--weights", type=Path, required=True, help="the folder of the weights files")
    parser.add_argument("--sheets", type=int, default=1800, help="the number of sheets of print to draw")
    parser.add_argument("--seconds", type=float, default=300, help="the processor time to train for")
    arguments = parser.parse_args()

    torch.set_num_threads(1)
    torch.manual_seed(1)
    cv2.setNumThreads(0)
    dice, network = Dice(1), PrintNetwork()
    network.to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    train(network, dice, draw_sheets(dice, arguments.photographs, arguments.sheets), arguments.seconds)
    network.write(arguments.weights / "upright.bin")


if __name__ == "__main__":
    main()
