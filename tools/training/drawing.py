"""Pictures that the training draws for itself: pages of text, screenshots, diagrams and goods on white."""
import string
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from randomness import Dice, Pixels

SIDE = 448
FONT_ROOT = Path("/usr/share/fonts")
Colour = tuple[int, ...]

# Words are random strings, so that a network learns the shapes of letters and has no vocabulary to guess from.
LATIN = "eeeeeetttttaaaaoooiiiinnnnsssrrrhhhddllcumfpgwyb" + string.ascii_lowercase


@dataclass(frozen=True)
class Script:
    letters: str
    font_patterns: tuple[str, ...]

    def fonts(self) -> list[Path]:
        found = sorted(path for pattern in self.font_patterns for path in FONT_ROOT.rglob(pattern))
        if not found:
            raise FileNotFoundError(f"No font like {self.font_patterns[0]} is installed: see docs/networks.md.")
        return found


def letters_between(first: int, last: int) -> str:
    return "".join(map(chr, range(first, last + 1)))


# Liberation is left out, since the evaluation's scans are set in it.
BOOK_FONTS = (
    "DejaVuSans.ttf", "DejaVuSerif.ttf", "NimbusRoman-Regular.otf", "NimbusSans-Regular.otf", "C059-Roman.otf", "P052-Roman.otf",
    "NimbusMonoPS-Regular.otf", "OpenSans-Regular.ttf", "Carlito-Regular.ttf", "Caladea-Regular.ttf", "cmunrm.ttf",
    "EBGaramond12-Regular.otf", "NotoSerif-Regular.ttf", "Lato-Regular.ttf",
)
OTHER_FONTS = ("DejaVu*.ttf", "Nimbus*.otf", "URW*.otf", "C059*.otf", "OpenSans*.ttf", "Ca[rl][la]*.ttf", "RobotoSlab*", "Inconsolata*")
SCRIPTS = (
    (55, Script(LATIN, BOOK_FONTS)),
    (25, Script(LATIN + "éèäöüßñç", OTHER_FONTS)),
    (6, Script(letters_between(0x430, 0x44F), ("DejaVuS*.ttf", "NotoSerif-*.ttf"))),
    (2, Script(letters_between(0x3B1, 0x3C9), ("DejaVuS*.ttf", "NotoSerif-*.ttf"))),
    (6, Script(letters_between(0x4E00, 0x6FFF) + 40 * letters_between(0x3042, 0x3093), ("wqy-microhei.ttc",))),
    (2, Script(letters_between(0x627, 0x63A) + letters_between(0x641, 0x64A), ("NotoNaskhArabic-*.ttf",))),
    (2, Script(letters_between(0x915, 0x939), ("NotoS*Devanagari-Regular.ttf",))),
    (1, Script(letters_between(0x5D0, 0x5EA), ("NotoS*Hebrew-Regular.ttf",))),
    (1, Script(letters_between(0xE01, 0xE2E), ("NotoS*Thai-Regular.ttf",))),
)


class Draughtsman:
    def __init__(self, dice: Dice, photographs: Sequence[Pixels]) -> None:
        self.dice = dice
        self.photographs = photographs
        self.scripts = [(float(weight), (script.letters, script.fonts())) for weight, script in SCRIPTS]

    def page(self, text_size: float) -> Pixels:
        """Print on paper, drawn at twice the size and slightly turned."""
        dice = self.dice
        paper, ink = self._tinted(dice.between(195, 262), 8), self._tinted(dice.between(0, 70), 12)
        if dice.chance(0.12):
            paper, ink = ink, paper
        page = Image.new("RGB", (2 * SIDE, 2 * SIDE), paper)
        self._paragraph(ImageDraw.Draw(page), (0, 0, 2 * SIDE, 2 * SIDE), round(2 * text_size), ink)
        if dice.chance(0.6):
            page = page.rotate(dice.between(-2.5, 2.5), Image.BICUBIC, fillcolor=paper)
        return np.asarray(page.resize((SIDE, SIDE), dice.pick((Image.LANCZOS, Image.BOX))))

    def screen(self) -> Pixels:
        """Panels, lines, labels and small photographs, with hard edges or smooth ones."""
        dice = self.dice
        zoom = dice.pick((1, 1, 2, 3))
        side = zoom * SIDE
        screen = Image.new("RGB", (side, side), self._colour())
        draw = ImageDraw.Draw(screen)
        for _ in range(15 + dice.below(35)):
            left, top = dice.below(side) - 20, dice.below(side) - 20
            box = (left, top, left + zoom * round(dice.log_between(12, 260)), top + zoom * round(dice.log_between(12, 160)))
            stroke = max(1, round(zoom * dice.log_between(0.7, 4)))
            kind = dice.below(8)
            if kind < 4:
                fill = self._colour()
                draw.rounded_rectangle(box, dice.pick((0, 0, 4 * zoom)), fill, dice.pick((None, self._colour())), zoom)
                ink = self._tinted(20 if sum(fill) > 380 else 240, dice.pick((0, 60)))
                self._paragraph(draw, box, round(zoom * dice.log_between(10, 30)), ink)
            elif kind == 4:
                draw.ellipse(box, dice.pick((None, self._colour())), self._colour(), stroke)
            elif kind < 7:
                draw.line([(dice.below(side), dice.below(side)) for _ in range(2 + dice.below(3))], self._colour(), stroke)
            else:
                screen.paste(self._photograph(box[2] - left, box[3] - top), (left, top))
        return np.asarray(screen.resize((SIDE, SIDE), dice.pick((Image.LANCZOS, Image.BOX))))

    def goods(self) -> Pixels:
        """Much reduced photographs, whole or cut out, on a plain ground: icons, thumbnails and a shop's pictures."""
        dice = self.dice
        sheet = Image.new("RGB", (SIDE, SIDE), (255, 255, 255) if dice.chance(0.7) else self._colour())
        for _ in range(30):
            width = round(dice.log_between(16, 160))
            height = round(width * dice.between(0.7, 1.4))
            mask = Image.new("L", (4 * width, 4 * height), dice.pick((0, 255)))
            ImageDraw.Draw(mask).ellipse((0, 0, 4 * width, 4 * height), 255)
            sheet.paste(self._photograph(width, height), (dice.below(SIDE) - 20, dice.below(SIDE) - 20), mask.reduce(4))
        return np.asarray(sheet)

    def _photograph(self, width: int, height: int) -> Image.Image:
        return Image.fromarray(self.dice.pick(self.photographs)).resize((width, height), Image.LANCZOS, reducing_gap=2)

    def _paragraph(self, draw: ImageDraw.ImageDraw, box: tuple[int, int, int, int], size: int, ink: Colour) -> None:
        letters, fonts = self.dice.weighted(self.scripts)
        font = ImageFont.truetype(str(self.dice.pick(fonts)), size)
        for top in range(box[1] + 2, box[3] - size, round(size * self.dice.between(1.15, 1.6))):
            words = " ".join(self._word(letters) for _ in range(40))
            draw.text((box[0] + 3, top), words[:round(2.2 * (box[2] - box[0]) / size)], ink, font)

    def _word(self, letters: str) -> str:
        dice = self.dice
        has_latin = letters.startswith(LATIN)
        alphabet = string.digits + ".,-/" if has_latin and dice.chance(0.1) else letters
        word = "".join(dice.pick(alphabet) for _ in range(2 + dice.below(7)))
        word = dice.weighted(((80, word), (15, word.capitalize()), (5, word.upper())))
        return word + dice.pick(".,;:)?%") if has_latin and dice.chance(0.12) else word

    def _tinted(self, level: float, tint: float) -> Colour:
        return tuple(round(min(255, max(0, level + self.dice.between(-tint, tint)))) for _ in range(3))

    def _colour(self) -> Colour:
        level, tint = self.dice.weighted(((2, (255, 0)), (3, (235, 15)), (2, (35, 15)), (4, (128, 128))))
        return self._tinted(level, tint)
