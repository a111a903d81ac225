"""Whole pages that are upright and straight, of the kinds that tempt a program to turn or tilt them."""
from pathlib import Path
from typing import Callable

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from page_graphics import Box, Graphics
from print_samples import WRITINGS
from randomness import Dice, Pixels, to_pixels

# A4 at 150 DPI.
WIDTH, HEIGHT, MILLIMETRE = 1240, 1754, 5.9

# The first of WRITINGS are in Latin letters.
LATIN_WRITINGS = 5


class Typesetter:
    def __init__(self, dice: Dice) -> None:
        self.dice, self.graphics = dice, Graphics(dice)
        self.writings = [(writing.vocabularies(), writing.fonts()) for _, writing in WRITINGS]
        self.kinds: dict[str, Callable[[Box], None]] = {
            "music": self._music, "chart": self._chart, "table": self._table, "form": self._form,
            "grid": self._grid, "label": self._labels, "script": self._paragraph,
        }
        self._begin(self.writings)

    def page(self, kind: str) -> Pixels:
        """Black on white: perhaps a title and a few lines, and then the kind's own content."""
        dice = self.dice
        self._begin(self.writings[LATIN_WRITINGS:] if kind == "script" else self.writings[:LATIN_WRITINGS])
        left, top = MILLIMETRE * dice.between(12, 28), MILLIMETRE * dice.between(12, 25)
        if dice.chance(0.8):
            self._write((left, top), self._words(1 + dice.below(4)), 1.6)
            top += 3 * self.size
        if dice.chance(0.4):
            bottom = top + self.size * dice.between(2, 9)
            self._paragraph((left, top, WIDTH - left, bottom))
            top = bottom + self.size
        self.kinds[kind]((left, top, WIDTH - left, top + (HEIGHT - 100 - top) * dice.pick((1.0, dice.between(0.3, 1)))))
        return np.asarray(self.sheet)

    def scanned(self, page: Pixels) -> Pixels:
        """At 100 to 200 DPI, in grey with blur and noise, or in black and white."""
        dice = self.dice
        scale = dice.pick((2 / 3, 1.0, 1.0, 4 / 3))
        soft = cv2.GaussianBlur(page, (0, 0), dice.between(0.4, 0.8))
        light = cv2.resize(soft, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)
        if scale >= 1 and dice.chance(0.2):
            return to_pixels(np.float32(255) * (light > 170))
        ink, paper = dice.between(10, 70), dice.between(220, 255)
        return to_pixels(ink + np.float32((paper - ink) / 255) * light + dice.between(0, 4) * dice.normal(*light.shape))

    def _begin(self, writings: list[tuple[list[list[str]], list[Path]]]) -> None:
        vocabularies, fonts = self.dice.pick(writings)
        self.vocabulary, self.font = self.dice.pick(vocabularies), str(self.dice.pick(fonts))
        self.size = self.dice.between(17, 27)
        self.sheet = Image.new("L", (WIDTH, HEIGHT), 255)
        self.draw = ImageDraw.Draw(self.sheet)
        self.fonts: dict[float, ImageFont.FreeTypeFont] = {}

    def _words(self, count: int) -> str:
        return " ".join(self.dice.pick(self.vocabulary)[:12] for _ in range(count))

    def _number(self) -> str:
        return f"{self.dice.log_between(1, 1e4):.{self.dice.pick((0, 2))}f}"

    def _font(self, scale: float) -> ImageFont.FreeTypeFont:
        if scale not in self.fonts:
            self.fonts[scale] = ImageFont.truetype(self.font, round(scale * self.size))
        return self.fonts[scale]

    def _write(self, corner: tuple[float, float], text: str, scale: float = 1, room: float = WIDTH) -> None:
        font = self._font(scale)
        self.draw.text(corner, text[:int(len(text) * room / max(room, font.getlength(text)))], 0, font)

    def _write_turned(self, corner: tuple[float, float], text: str, degrees: float, scale: float = 1) -> None:
        font = self._font(scale)
        mask = Image.new("L", (round(font.getlength(text)) + 1, round(1.6 * scale * self.size)))
        ImageDraw.Draw(mask).text((0, 0), text, 255, font)
        self.sheet.paste(0, (round(corner[0]), round(corner[1])), mask.rotate(degrees, Image.BICUBIC, expand=True))

    def _paragraph(self, box: Box) -> None:
        for top in np.arange(box[1], box[3] - self.size, self.size * self.dice.between(1.3, 1.9)):
            self._write((box[0], top), self._words(14), room=box[2] - box[0])

    def _music(self, box: Box) -> None:
        self.graphics.music(self.draw, box, MILLIMETRE * self.dice.between(1.3, 2.4))

    def _chart(self, box: Box) -> None:
        """With numbers along the axes, an axis title that reads upward, and sometimes labels that do."""
        left, top, right, bottom = box[0] + 100, box[1], box[2], max(box[1] + 200, box[3] - 120)
        self.graphics.chart(self.draw, (left, top, right, bottom), self.dice.pick((1, 2, 2, 3)))
        degrees = self.dice.pick((0, 0, 45, 90))
        self._write_turned((box[0], top + 50), self._words(2), 90)
        for index in range(8):
            self._write((left - 55, top + (bottom - top) * index / 8), str(80 - 10 * index), 0.8)
            self._write_turned((left + (right - left) * index / 8, bottom + 8), self._words(1), degrees, 0.8)

    def _table(self, box: Box) -> None:
        """Mostly numbers. The headings of narrow columns are often sideways."""
        dice = self.dice
        columns = np.linspace(box[0], box[2], 4 + dice.below(8))
        degrees, has_rules = dice.pick((0, 0, 90)), dice.chance(0.7)
        for x in columns[:-1]:
            self._write_turned((x + 6, box[1]), self._words(1)[:8], degrees)
        for y in np.arange(box[1] + self.size * (6 if degrees else 2), box[3], self.size * dice.between(1.6, 2.6)):
            self.draw.line((box[0], y, box[2], y), 0 if has_rules else 255, 1)
            for x in columns[:-1]:
                self._write((x + 6, y + 3), self._words(1) if x == box[0] else self._number(), room=columns[1] - columns[0] - 10)
        for x in list(columns) if has_rules else []:
            self.draw.line((x, box[1], x, box[3]), 0, 1)

    def _form(self, box: Box) -> None:
        """Captions with boxes, lines and tick boxes; entries that slope, as by hand; and perhaps a slanted stamp."""
        dice = self.dice
        slope, side = dice.pick((0.0, dice.between(-6, 6))), 1.4 * self.size
        for y in np.arange(box[1], box[3], self.size * dice.between(2.2, 4)):
            self._write((box[0], y), self._words(1 + dice.below(2)), 0.8, 240)
            kind = dice.below(3)
            for x in np.arange(box[0] + 260, box[2] - side, (side, 6 * side, WIDTH)[kind]):
                self.draw.rectangle((x, y + side * (kind == 2), box[2] if kind == 2 else x + side, y + side), None, 0, 1)
            if kind == 2 and slope:
                self._write_turned((box[0] + 280, y - 10), self._words(3), slope, 1.2)
        if dice.chance(0.4):
            self._write_turned((box[0] + 300, box[3] - 100), self._words(2).upper(), dice.between(-15, 15), 2.5)

    def _grid(self, box: Box) -> None:
        self.graphics.grid(self.draw, box, MILLIMETRE * self.dice.log_between(2, 9))

    def _labels(self, box: Box) -> None:
        """Addresses, each over a barcode."""
        dice = self.dice
        width, height = (box[2] - box[0]) / (1 + dice.below(3)), self.size * dice.between(10, 16)
        for top in np.arange(box[1], max(box[1] + 1, box[3] - height), height):
            for left in np.arange(box[0], box[2] - 1, width):
                for line in range(3):
                    self._write((left, top + 1.3 * line * self.size), self._words(2).upper(), room=width - 20)
                code = left, top + 4.5 * self.size, left + min(width - 30, 300), top + height - self.size
                self.graphics.barcode(self.draw, code, dice.pick((2, 3, 4)))
