"""Writes PyTorch's own output of each shipped network for one small picture, which the tests hold Core to."""
import argparse
from pathlib import Path

import numpy as np
import torch
from PIL import Image

import recipes
from assessor import PATCH
from compression import Compression
from hints import Hints
from networks import FACTORS, Enlarger, Network

# NetworkTests gives Core the same picture and hints. The enlarger gets its upper left corner.
RESTORED_SIZE = (56, 40)
ENLARGED_SIZE = (18, 14)
HINTS = Hints(Compression.of_quality(60, has_quarter_chroma=True), measured_sigma=5).planes()
SHOWN_TURNED_TOO = "best"


def corrections(restorer: Network, given: torch.Tensor) -> torch.Tensor:
    restored, detail = restorer(given, torch.tensor([HINTS]))
    return torch.cat([restored - given, detail], 3)


@torch.no_grad()
def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--picture", type=Path, required=True)
    parser.add_argument("--weights", type=Path, required=True, help="the folder of the weights files")
    parser.add_argument("--results", type=Path, required=True, help="the folder for the outputs: 16-bit floats by row, column and channel")
    arguments = parser.parse_args()

    def corner(size: tuple[int, int]) -> torch.Tensor:
        return torch.from_numpy(np.array(Image.open(arguments.picture).convert("RGB").crop((0, 0, *size)), np.float32))[None]

    def save(name: str, values: torch.Tensor) -> None:
        (arguments.results / f"{name}.bin").write_bytes(values.numpy().astype("<f2").tobytes())

    # Core takes these two patches of a picture of that size.
    given = corner((PATCH + 24, PATCH))
    patches = torch.cat([given[:, :, :PATCH], given[:, :, -PATCH:]])
    save(recipes.ASSESSOR, recipes.shipped_assessor(arguments.weights)(patches[None]))
    for name in recipes.U_NETS:
        network = recipes.shipped(name, arguments.weights)
        if isinstance(network, Enlarger):
            for factor in FACTORS:
                given = corner(ENLARGED_SIZE)
                repeated = given.repeat_interleave(factor, 1).repeat_interleave(factor, 2)
                save(f"{name}-x{factor}", network(given, torch.ones(1), factor) - repeated)
        else:
            given = corner(RESTORED_SIZE)
            upright = corrections(network, given)
            save(name, (upright + corrections(network, given.flip(1, 2)).flip(1, 2)) / 2 if name == SHOWN_TURNED_TOO else upright)


if __name__ == "__main__":
    main()
