"""Small grey sheets of print in many scripts, as scanners and phones spoil them, and sheets that show no print."""
import gettext
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageChops, ImageDraw, ImageFont

from drawing import BOOK_FONTS, OTHER_FONTS, Script
from page_graphics import Graphics
from randomness import Dice, Floats, Pixels, to_pixels

SIDE = 480
FONT_SIZE = 30
LOCALES = Path("/usr/share/locale")


@dataclass(frozen=True)
class Writing:
    """Which way is up shows in how often each letter occurs, so the words are real: those of GTK's translations."""
    languages: tuple[str, ...]
    font_patterns: tuple[str, ...]
    may_be_vertical: bool = False

    def vocabularies(self) -> list[list[str]]:
        return [self._words(language) for language in self.languages]

    def fonts(self) -> list[Path]:
        return Script("", self.font_patterns).fonts()

    def _words(self, language: str) -> list[str]:
        with (LOCALES / language / "LC_MESSAGES" / "gtk30.mo").open("rb") as file:
            messages = vars(gettext.GNUTranslations(file))["_catalog"].values()
        words = [word for message in messages for word in message.replace("_", "").split() if "%" not in word]
        is_latin = sum(map(str.isascii, words)) > len(words) / 2
        if not is_latin:
            return [word for word in words if not any(map(str.isascii, word))]
        return [word for word in words if word.isascii() or self.font_patterns == BOOK_FONTS]


def _noto(script: str) -> tuple[str, ...]:
    return f"NotoSans{script}-*.ttf", f"NotoSerif{script}-*.ttf"


WESTERN = ("en_GB", "de", "fr", "es", "it", "nl", "ms", "fi")
TILL_FONTS = ("*Mono-*.ttf", "DejaVuSansMono*.ttf", "NimbusMono*.otf", "Inconsolata*", "cmunt?.ttf", "GNUTypewriter.ttf", "*Narrow*.otf")
HAND_FONTS = ("dkg*.ttf", "Breip.ttf", "Kristi.ttf", "Ecolier-court.ttf", "Z003*.otf")
WRITINGS = (
    (18, Writing(WESTERN + ("pl", "cs", "tr"), BOOK_FONTS)),
    (12, Writing(WESTERN, OTHER_FONTS + ("P052*.otf", "EBGaramond12*.otf"))),
    (12, Writing(WESTERN, TILL_FONTS)),
    (6, Writing(WESTERN, ("Blankenburg*.ttf", "Gamaliel.ttf"))),
    (5, Writing(WESTERN, HAND_FONTS)),
    (8, Writing(("ru", "uk", "bg"), ("DejaVuS*.ttf", "NotoSerif-*.ttf", "OpenSans-*.ttf", "cmunrm.ttf", "NimbusRoman*.otf"))),
    (3, Writing(("el",), ("DejaVuS*.ttf", "NotoSerif-*.ttf", "OpenSans-*.ttf"))),
    (10, Writing(("zh_CN", "zh_TW", "ja"), ("wqy-microhei.ttc",), may_be_vertical=True)),
    (3, Writing(("ko",), ("wqy-microhei.ttc",))),
    (7, Writing(("ar", "fa"), ("NotoNaskhArabic-*.ttf", "NotoSansArabic-*.ttf", "DejaVuSans.ttf"))),
    (4, Writing(("he",), _noto("Hebrew") + ("DejaVuSans.ttf",))),
    (3, Writing(("hi", "mr"), _noto("Devanagari"))),
    (3, Writing(("th",), _noto("Thai") + ("NotoLoopedThai-*.ttf",))),
    *((0.8, Writing((language,), _noto(script))) for language, script in (
        ("bn", "Bengali"), ("ta", "Tamil"), ("te", "Telugu"), ("gu", "Gujarati"), ("kn", "Kannada"), ("ml", "Malayalam"),
        ("ka", "Georgian"), ("hy", "Armenian"), ("am", "Ethiopic"),
    )),
)


class Printer:
    def __init__(self, dice: Dice) -> None:
        self.dice, self.graphics = dice, Graphics(dice)
        self.writings = [(float(weight), (writing, writing.vocabularies(), writing.fonts())) for weight, writing in WRITINGS]

    def sheet(self) -> Pixels:
        """Black on white, upright, and larger than it will be seen."""
        dice = self.dice
        writing, vocabularies, fonts = dice.weighted(self.writings)
        words, font = dice.pick(vocabularies), ImageFont.truetype(str(dice.pick(fonts)), FONT_SIZE)
        is_vertical = writing.may_be_vertical and dice.chance(0.3)
        is_till = writing.font_patterns == TILL_FONTS
        figures = dice.pick((0.0, 0.3, 0.8) if is_till else (0.0, 0.0, 0.0, 0.1, 0.1, 0.9)) if words[0].isascii() else 0
        capitals = dice.pick((0.0, 0.5, 1.0) if is_till else (0.0, 0.0, 0.0, 0.3))
        sheet = Image.new("L", (SIDE, SIDE), 255)
        draw = ImageDraw.Draw(sheet)
        is_sparse = dice.chance(0.25)
        space = " " * (1 + dice.below(4) * is_sparse)
        for top in range(0, SIDE, round(FONT_SIZE * dice.log_between(1.0, 3.0 if is_sparse else 1.7))):
            chosen = [self._figure() if dice.chance(figures) else dice.pick(words) for _ in range(12)]
            if is_vertical:
                draw.text((top, 0), "".join(chosen)[:16], 0, font, direction="ttb")
                continue
            line = ("" if writing.may_be_vertical else space).join(chosen)[:18 if writing.may_be_vertical else 42]
            draw.text((-dice.below(FONT_SIZE), top), line.upper() if dice.chance(capitals) else line, 0, font)
            if dice.chance(0.04):
                draw.line((0, top + FONT_SIZE + 6, SIDE, top + FONT_SIZE + 6), 0, 2)
        if dice.chance(0.2):
            # The rules of a table, a form or squared paper.
            rules = Image.new("L", sheet.size, 255)
            self.graphics.grid(ImageDraw.Draw(rules), (-SIDE, -dice.below(FONT_SIZE), 2 * SIDE, SIDE), dice.log_between(30, 120))
            sheet = ImageChops.darker(sheet, rules)
        if is_till and dice.chance(0.4):
            # A till's letters are a few dots high.
            dots = sheet.resize((SIDE // 2, round(SIDE / dice.between(1.5, 2.5))), Image.BOX).point(lambda level: 255 * (level > 160))
            sheet = dots.resize(sheet.size, Image.NEAREST)
        return np.asarray(sheet)

    def symbols(self) -> Pixels:
        """Music or a barcode, which are print but whose look says nothing reliable of the way up."""
        sheet = Image.new("L", (SIDE, SIDE), 255)
        if self.dice.chance(0.8):
            self.graphics.music(ImageDraw.Draw(sheet), (-self.dice.below(40), -20, SIDE + 300, SIDE + 60), self.dice.log_between(6, 18))
        else:
            self.graphics.barcode(ImageDraw.Draw(sheet), (20, 20, SIDE - 20, SIDE - 20), self.dice.log_between(2.5, 8))
        return np.asarray(sheet)

    def diagram(self) -> Pixels:
        """A chart or a grid without its words, which is no print."""
        dice, sheet = self.dice, Image.new("L", (SIDE, SIDE), 255)
        if dice.chance(0.7):
            self.graphics.chart(ImageDraw.Draw(sheet), (20, 0, SIDE, SIDE - 20), dice.pick((1, 2, 3)))
        else:
            self.graphics.grid(ImageDraw.Draw(sheet), (-SIDE, 0, 2 * SIDE, SIDE), dice.log_between(10, 60))
        return np.asarray(sheet)

    def scanned(self, sheet: Pixels) -> Pixels:
        """At 8 to 30 pixels to the em: bolder or thinner, narrower, slightly turned, blurred, noisy, and perhaps thresholded."""
        dice = self.dice
        ink = cv2.GaussianBlur(1 - sheet.astype(np.float32) / 255, (0, 0), dice.between(0.4, 1.1))
        if dice.chance(0.6):
            roughness = dice.between(0, 0.35) * cv2.GaussianBlur(dice.normal(SIDE, SIDE), (0, 0), 1)
            ink = np.clip(0.5 + 4 * (ink * (1 + roughness) - dice.between(0.15, 0.48)), 0, 1)
        turn = cv2.getRotationMatrix2D((SIDE / 2, SIDE / 2), dice.between(-3, 3), 1)
        height = round(SIDE * dice.log_between(8, 30) / FONT_SIZE)
        size = round(height * dice.log_between(0.65, 1.2)), height
        ink = cv2.resize(cv2.warpAffine(ink, turn, (SIDE, SIDE)), size, interpolation=cv2.INTER_AREA)
        if dice.chance(0.25):
            ink *= np.clip(0.7 + 0.3 * cv2.resize(dice.normal(40, 40), size), 0.1, 1)
        blur = dice.between(0.3, max(0.8, height / 300) if dice.chance(0.3) else 0.8)
        return self._lit(cv2.GaussianBlur(ink, (0, 0), blur))

    def pattern(self) -> Pixels:
        """Rules, dots and boxes, which are no print and have no way up."""
        dice = self.dice
        ink = np.zeros((160, 160), np.float32)
        kind, pitch = dice.below(4), 3 + dice.below(20)
        for index in range(5 + dice.below(60)):
            x, y = dice.below(160), dice.below(160)
            if kind == 0:
                cv2.line(ink, (0, index * pitch), (160, index * pitch + 2), 1, 1 + dice.below(2))
            elif kind == 1:
                cv2.circle(ink, (x, y), dice.below(6), 1, -1)
            elif kind == 2:
                cv2.rectangle(ink, (x, y), (x + dice.below(90), y + dice.below(90)), dice.between(0, 1), dice.pick((-1, 1)))
            else:
                ink[index * pitch // 4 % 160] = 1
        return self._lit(cv2.GaussianBlur(ink, (0, 0), dice.between(0.4, 1)))

    def photograph(self, whole: Pixels) -> Pixels:
        dice = self.dice
        scale = max(dice.log_between(0.12, 1), 100 / min(whole.shape))
        side = min(round(200 / scale), *whole.shape)
        top, left = dice.below(whole.shape[0] - side), dice.below(whole.shape[1] - side)
        part: Pixels = cv2.resize(whole[top:top + side, left:left + side], None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        if dice.chance(0.1):
            halftone = to_pixels(np.float32(255) * (part + 50 * dice.normal(*part.shape) > 128))
            part = cv2.GaussianBlur(halftone, (0, 0), 0.7)
        return part

    def _lit(self, ink: Floats) -> Pixels:
        dice = self.dice
        contrast = dice.log_between(30, 230)
        return to_pixels(245 - contrast * (ink + dice.log_between(0.005, 0.06) * dice.normal(*ink.shape)))

    def _figure(self) -> str:
        dice = self.dice
        number = str(round(dice.log_between(1, 1e5)))
        return dice.pick((number, f"{number[:3]}.{dice.below(100):02}", f"{number[:2]},00", f"{number[:2]}/{dice.below(13):02}", ":"))
