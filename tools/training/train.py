"""Trains one of the networks, from its checkpoint if there is one: with CUDA if there is a device for it, and else on one core."""
import argparse
from pathlib import Path

import cv2
import torch

from recipe import Setup, all_recipes
from training_run import TrainingRun

REPOSITORY = Path(__file__).resolve().parents[2]


def add_folders(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--photographs", type=Path, required=True, help="a folder of clean WebP photographs")
    parser.add_argument("--work", type=Path, default=REPOSITORY / "artifacts/training", help="the folder for checkpoints and samples")
    parser.add_argument("--weights", type=Path, default=REPOSITORY / "src/ImageFilters.Core/Weights", help="the weights files' folder")
    parser.add_argument("--test-pictures", type=Path, default=REPOSITORY / "tests/pictures", help="the folder of the tests' pictures")


def main() -> None:
    recipes = all_recipes()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=recipes)
    add_folders(parser)
    parser.add_argument("--steps", type=int, help="in place of the recipe's")
    parser.add_argument("--rate", type=float, help="in place of the recipe's")
    parser.add_argument("--refine", action="store_true", help="start from the network's weights file")
    arguments = parser.parse_args()

    torch.set_num_threads(1)
    torch.manual_seed(1)
    cv2.setNumThreads(0)
    name, recipe = arguments.name, recipes[arguments.name]
    setup = Setup(name, arguments.photographs, arguments.work, arguments.weights, arguments.test_pictures)
    setup.work.mkdir(parents=True, exist_ok=True)

    network = recipe.network(setup)
    run = TrainingRun(setup.shipped(name, network) if arguments.refine else network, setup.work / f"{name}.checkpoint")
    for best in run.train(*recipe.tasks(setup), arguments.steps or recipe.steps, arguments.rate or recipe.rate, recipe.reuses_batches):
        best.write(setup.weights / f"{name}.bin")
    if recipe.stored_cases:
        with torch.no_grad():
            for case, values in recipe.stored_cases(setup, setup.shipped(name, recipe.network(setup)).eval()).items():
                (setup.test_pictures / "networks" / f"{case}.bin").write_bytes(values.tobytes())


if __name__ == "__main__":
    main()
