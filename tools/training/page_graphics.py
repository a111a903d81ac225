"""What pages hold besides words: music, charts, grids and barcodes. Each is drawn in black into a box, in random styles."""
import math

from PIL import ImageDraw, ImageFont

from drawing import Script
from randomness import Dice

# Left, top, right and bottom, in pixels.
Box = tuple[float, float, float, float]

CLEFS, ACCIDENTALS, RESTS = "\U0001D11E\U0001D11E\U0001D122\U0001D121", "\u266F\u266D\u266E", "\U0001D13D\U0001D13E\U0001D13F"


class Graphics:
    def __init__(self, dice: Dice) -> None:
        self.dice = dice
        self.music_font = str(Script("", ("NotoMusic-Regular.ttf",)).fonts()[0])

    def music(self, draw: ImageDraw.ImageDraw, box: Box, space: float) -> None:
        """Staves whose lines are `space` apart. Some scores are engraved, with signs and slurs, and some are only notes."""
        dice = self.dice
        signs = ImageFont.truetype(self.music_font, round(4 * space)) if dice.chance(0.65) else None
        line, pitch, step = max(1, round(space * dice.between(0.08, 0.17))), space * dice.between(8.5, 14), space * dice.between(1.7, 4)
        stems, beamed, chords = dice.pick((0, 0, -1, -1, 1)), dice.pick((0.0, 0.4, 0.8, 1.0)), dice.pick((0.0, 0.0, 0.5))
        top = box[1] + 3 * space
        while top + 6 * space < box[3]:
            for index in range(5):
                draw.line((box[0], top + index * space, box[2], top + index * space), 0, line)
            if signs:
                draw.text((box[0], top + 4 * space), dice.pick(CLEFS) + dice.pick(ACCIDENTALS) * dice.below(3), 0, signs, "ls")
            x, level = box[0] + 6 * space, dice.below(9)
            while x + 4 * step < box[2]:
                heads = []
                for _ in range(dice.pick((1, 2, 3, 4, 4))):
                    level = min(11, max(-3, level + dice.below(5) - 2))
                    heads.append((x, top + level * space / 2))
                    x += step
                self._notes(draw, heads, space, stems or (1 if level < 4 else -1), dice.chance(beamed), dice.chance(chords))
                if signs and dice.chance(0.3):
                    draw.text((x - space, top + 4 * space), dice.pick(ACCIDENTALS + RESTS), 0, signs, "ls")
                    draw.arc((heads[0][0], heads[0][1], x, heads[0][1] + 2 * space), 20, 160, 0, line)
                    x += 1.5 * space
                if dice.chance(0.4):
                    draw.line((x, top, x, top + 4 * space), 0, line)
                    x += 1.5 * space
            top += pitch

    def chart(self, draw: ImageDraw.ImageDraw, box: Box, pen: int) -> None:
        """Axes with lines that rise together, curves, bars, dots, hatching or a pie."""
        dice = self.dice
        left, top, right, bottom = box
        width, height, kind, slope = right - left, bottom - top, dice.below(7), math.tan(math.radians(dice.between(-14, 14)))
        if dice.chance(0.85):
            draw.line((left, top, left, bottom, right, bottom), 0, pen)
        count, stroke = 3 + dice.below(12), pen * dice.pick((1, 1, 2, 3))
        for index in range(count):
            x, y = left + width * (index + 0.2) / count, top + height * (0.2 + 0.6 * index / count)
            rise = min(0.2 * height, max(-0.2 * height, slope * width))
            if kind == 0:
                draw.line((left, y, right, y - rise), 0, stroke)
            elif kind == 1:
                for dash in range(40):
                    start, end = dash / 40, (dash + 0.6) / 40
                    draw.line((left + start * width, y - start * rise, left + end * width, y - end * rise), 0, stroke)
            elif kind == 2 and index < 5:
                draw.line([(left + width * at / 30, y - rise * at / 30 + dice.between(0, height / 12)) for at in range(31)], 0, stroke)
            elif kind == 3:
                draw.rectangle((x, bottom - height * dice.between(0.1, 1), x + 0.6 * width / count, bottom), dice.below(220), 0, pen)
            elif kind == 4:
                for share in (dice.between(0, 1) for _ in range(25)):
                    dot = left + share * width, top + height / 2 - share * rise + height * dice.between(-0.1, 0.1)
                    draw.regular_polygon((*dot, 3 * pen), dice.pick((3, 4, 8)), fill=dice.pick((0, None)), outline=0)
            elif kind == 5:
                for hatch in range(6):
                    draw.line((x, y + 5 * pen * hatch, x + width / 4, y + 5 * pen * hatch - rise / 4), 0, pen)
            elif kind == 6:
                side = min(width, height)
                draw.pieslice((left, top, left + side, top + side), 360 * index / count, 360 * (index + 1) / count, dice.below(255), 0, pen)

    def grid(self, draw: ImageDraw.ImageDraw, box: Box, pitch: float) -> None:
        """Ruled, squared, dotted or logarithmic paper, or that with slanted guides for handwriting."""
        dice = self.dice
        left, top, right, bottom = box
        kind, ink, pen = dice.below(5), dice.below(170), max(1, round(pitch / 25))
        slant = (bottom - top) * math.tan(math.radians(dice.between(5, 30))) if kind == 4 else 0
        columns = [left + pitch * index for index in range(int((right - left - slant) / pitch) + 1)]
        for index in range(int((bottom - top) / pitch) + 1):
            y = top + pitch * (index // 9 * 9 + 9 * math.log10(1 + index % 9) if kind == 3 else index)
            for x in columns if kind == 2 else ():
                draw.ellipse((x, y, x + 2 * pen, y + 2 * pen), ink)
            if kind != 2 and y <= bottom:
                draw.line((left, y, right, y), ink, pen)
        for x in columns if kind in (1, 3, 4) else ():
            draw.line((x + slant, top, x, bottom), ink, pen)

    def barcode(self, draw: ImageDraw.ImageDraw, box: Box, module: float) -> None:
        """Random bars, or random squares."""
        dice = self.dice
        height = box[3] - box[1] if dice.chance(0.5) else 2 * module
        width = height if height == 2 * module else module
        for row in range(int((box[3] - box[1]) / height)):
            for x in (box[0] + column * width for column in range(int((box[2] - box[0]) / width)) if dice.chance(0.5)):
                draw.rectangle((x, box[1] + row * height, x + max(0, width - 1), box[1] + (row + 1) * height - 1), 0)

    def _notes(
        self, draw: ImageDraw.ImageDraw, heads: list[tuple[float, float]], space: float, way: int, is_beamed: bool, is_chord: bool,
    ) -> None:
        """A group of notes whose stems go down if `way` is 1, and up if it is -1."""
        pen, side, reach = max(1, round(space / 7)), -0.6 * space * way, 3.3 * space * way
        (first, start), (last, end) = heads[0], heads[-1]
        for x, y in heads:
            fill = 0 if is_beamed or self.dice.chance(0.7) else None
            for middle in (y, y + space * way, y + 2 * space * way) if is_chord else (y,):
                draw.ellipse((x - 0.65 * space, middle - 0.45 * space, x + 0.65 * space, middle + 0.45 * space), fill, 0, pen + 1)
            tip = reach + (start + (end - start) * (x - first) / (last - first) if is_beamed and last > first else y)
            draw.line((x + side, y, x + side, tip), 0, pen)
            if not is_beamed and fill == 0 and self.dice.chance(0.25):
                draw.line((x + side, tip, x + side + space, tip - 1.6 * space * way), 0, 2 * pen)
        for beam in range(self.dice.pick((1, 1, 2)) if is_beamed else 0):
            offset = reach - 0.8 * space * way * beam
            draw.line((first + side, start + offset, last + side, end + offset), 0, round(space / 2))
