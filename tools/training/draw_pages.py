"""Draws pages to measure Optimize-Scan on: upright, straight ones of many kinds, or stained ones with their true ink."""
import argparse
from pathlib import Path

import cv2
from PIL import Image

from page_layouts import Typesetter
from randomness import Dice
from stained_pages import Stainer


def draw_upright(dice: Dice, folder: Path, count: int) -> None:
    typesetter = Typesetter(dice)
    kinds = list(typesetter.kinds)
    for index in range(count):
        kind = kinds[index % len(kinds)]
        page = typesetter.scanned(typesetter.page(kind))
        Image.fromarray(page).save(folder / f"{kind}-{index:03}.jpg", quality=60 + dice.below(35))


def draw_stained(dice: Dice, folder: Path, count: int) -> None:
    stainer = Stainer(dice)
    for index in range(count):
        page, truth = stainer.page()
        Image.fromarray(page).save(folder / f"stained-{index:03}.jpg", quality=90)
        Image.fromarray(truth).save(folder / f"stained-{index:03}_truth.png")


def main() -> None:
    drawers = {"upright": draw_upright, "stained": draw_stained}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", choices=drawers)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, required=True)
    parser.add_argument("--seed", type=int, required=True)
    arguments = parser.parse_args()

    cv2.setNumThreads(0)
    arguments.folder.mkdir(parents=True, exist_ok=True)
    drawers[arguments.set](Dice(arguments.seed), arguments.folder, arguments.count)


if __name__ == "__main__":
    main()
