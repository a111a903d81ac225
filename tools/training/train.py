"""Trains one of the networks on one core, from its checkpoint if there is one."""
import argparse
from pathlib import Path

import cv2
import torch

import pictures
import recipes
from training_run import TrainingRun


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=recipes.RECIPES)
    parser.add_argument("--photographs", type=Path, required=True, help="a folder of clean WebP photographs")
    parser.add_argument("--work", type=Path, required=True, help="the folder for checkpoints")
    parser.add_argument("--weights", type=Path, required=True, help="the folder of the weights files")
    parser.add_argument("--steps", type=int, help="in place of the recipe's")
    parser.add_argument("--rate", type=float, help="in place of the recipe's")
    parser.add_argument("--refine", action="store_true", help="start from the network's weights file")
    parser.add_argument("--teacher", choices=("balanced", "best"), help="learn this network's results in place of the truth")
    arguments = parser.parse_args()

    torch.set_num_threads(1)
    cv2.setNumThreads(0)
    recipe = recipes.RECIPES[arguments.name]
    arguments.work.mkdir(parents=True, exist_ok=True)
    training, held_out = pictures.load(arguments.photographs, arguments.work / "pictures.pickle")

    network = recipes.starting_network(arguments.name, arguments.name if arguments.refine else recipe.grown_from, arguments.weights)
    task = recipes.task_of(arguments.name, arguments.teacher or recipe.teacher, arguments.weights)
    run = TrainingRun(network, task, arguments.work / f"{arguments.name}.checkpoint")
    for best in run.train(training, held_out, arguments.steps or recipe.steps, arguments.rate or recipe.rate):
        recipes.ship(best, arguments.name, arguments.weights)


if __name__ == "__main__":
    main()
