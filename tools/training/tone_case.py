"""Stores the tone model's features and outputs for one picture, as 32-bit floats, which the tests hold Core to."""
import argparse
from pathlib import Path

import cv2
import numpy as np
import torch

import tone_features
import tone_model
from tone_features import SIDE


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pictures", type=Path, required=True, help="the folder of the test pictures")
    parser.add_argument("--weights", type=Path, required=True, help="the folder of the weights files")
    arguments = parser.parse_args()

    # At twice the grid's size, the cells that Core takes cover the picture exactly.
    corner = cv2.imread(str(arguments.pictures / "samples/coffee.png"))[:2 * SIDE, :2 * SIDE, ::-1]
    cells = corner.reshape(SIDE, 2, SIDE, 2, 3).sum((1, 3)).reshape(-1, 3).astype(np.float32) / (4 * 255)
    features, ends = tone_features.describe(cells)
    outputs = tone_model.run_file(arguments.weights / "tone.bin", torch.from_numpy(features))
    middle = torch.from_numpy(ends[:3] + ends[3:]).view(1, 1, 3) / 2
    mended = [mend(outputs[None], torch.from_numpy(ends)[None], middle) for mend in (tone_model.brightened, tone_model.unfaded)]
    stored = np.concatenate([features, *(values.numpy().ravel() for values in (outputs, *mended))])
    (arguments.pictures / "networks/tone.bin").write_bytes(stored.astype("<f4").tobytes())


if __name__ == "__main__":
    main()
