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

# One more output, the log odds that the print is mirrored, as that on the back of a sheet is.
MIRRORED = 5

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
        self.tail = nn.Conv2d(inputs[-1], MIRRORED + 1, 1)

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

    @torch.no_grad()
    def read(self, path: Path) -> None:
        """Outputs that the file lacks keep their random start."""
        with path.open("rb") as file:
            for layer in (*self.convolutions, self.tail):
                side, inputs, outputs = struct.unpack("<3i", file.read(12))
                values = torch.from_numpy(np.fromfile(file, "<f2", (side * side * inputs + 1) * outputs).astype(np.float32))
                weights, biases = layer.parameters()
                weights[:outputs] = values[:-outputs].reshape(side, side, inputs, outputs).permute(3, 2, 0, 1)
                biases[:outputs] = values[-outputs:]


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
        is_mirrored = is_print and dice.chance(0.3)
        patch = sheet[top:top + PATCH, left:left + PATCH]
        patches[index, 0] = np.rot90(patch[:, ::-1] if is_mirrored else patch, turns)

        # Light letters on a dark ground are not print on paper.
        if is_print and dice.chance(0.02):
            patches[index], is_print = -patches[index], False
        classes.append((MIRRORED if is_mirrored else turns) if is_print else NO_PRINT)
    patches -= patches.mean((2, 3), keepdims=True)
    patches /= np.sqrt((patches * patches).mean((2, 3), keepdims=True)) + DEVIATION_FLOOR
    return torch.from_numpy(patches).contiguous(memory_format=torch.channels_last), torch.tensor(classes)


def loss_of(scores: Tensor, classes: Tensor) -> Tensor:
    """Mirrored print need only be known for print: it has no way up. What is no print is neither mirrored nor not."""
    is_mirrored, is_print = classes == MIRRORED, classes != NO_PRINT
    logs = scores[:, :MIRRORED].log_softmax(1)
    kinds = torch.where(is_mirrored, logs[:, :NO_PRINT].logsumexp(1), logs.gather(1, classes.clamp(max=NO_PRINT)[:, None])[:, 0])
    mirroring = nn.functional.binary_cross_entropy_with_logits(scores[is_print, MIRRORED], is_mirrored[is_print].float())
    return mirroring - kinds.mean()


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
        loss_of(scores, classes).backward()
        adam.param_groups[0]["lr"] = 0.004 * rate
        adam.step()
        muon.step(0.02 * rate)
        answers = scores[:, :MIRRORED].argmax(1)
        answers[(answers != NO_PRINT) & (scores[:, MIRRORED] > 0)] = MIRRORED
        step, right = step + 1, right + float((answers == classes).float().mean())
        if step % 500 == 0:
            print(f"{share:.0%}, step {step}: {right / 500:.1%} of patches right", flush=True)
            right = 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--photographs", type=Path, required=True, help="a folder of WebP photographs")
    parser.add_argument("--weights", type=Path, required=True, help="the folder of the weights files")
    parser.add_argument("--sheets", type=int, default=1800, help="the number of sheets of print to draw")
    parser.add_argument("--seconds", type=float, default=480, help="the processor time to train for")
    parser.add_argument("--refine", action="store_true", help="start from the weights file, on other sheets")
    arguments = parser.parse_args()

    torch.set_num_threads(1)
    torch.manual_seed(1)
    cv2.setNumThreads(0)
    dice, network = Dice(2 if arguments.refine else 1), PrintNetwork()
    if arguments.refine:
        network.read(arguments.weights / "upright.bin")
    network.to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    train(network, dice, draw_sheets(dice, arguments.photographs, arguments.sheets), arguments.seconds)
    network.write(arguments.weights / "upright.bin")


if __name__ == "__main__":
    main()
