"""Old, stained pages with their true ink, on which the constants of Core's Binarizer are chosen."""
import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from print_samples import WRITINGS
from randomness import Dice, Floats, Pixels, to_pixels

WIDTH, HEIGHT = 1100, 640

# People who mark ink take in most of a stroke's soft rim, so a pixel counts as ink from this coverage on.
INK_COVERAGE = 0.35


class Stainer:
    def __init__(self, dice: Dice) -> None:
        self.dice = dice

        # Book faces, typewriters, black letter and, twice as often, handwriting.
        self.writings = [(WRITINGS[index][1].vocabularies(), WRITINGS[index][1].fonts()) for index in (0, 2, 3, 4, 4)]

    def page(self) -> tuple[Pixels, Pixels]:
        """The page in colour, and its ink as black on white."""
        dice = self.dice
        size, blur = dice.log_between(28, 75), dice.between(0.6, 1.6)
        written = self._writing(size)
        ink = cv2.GaussianBlur(written, (0, 0), blur)
        fading = np.clip(1 + dice.between(0, 0.3) * self._clouds(150) + dice.between(0, 0.2) * self._clouds(12), 0.25, 1.2)
        depth = dice.between(0.3, 0.85)
        light = 1 - np.minimum(depth * fading, 0.95) * ink
        if dice.chance(0.5):
            back = cv2.GaussianBlur(self._writing(size)[:, ::-1], (0, 0), blur + dice.between(0.5, 2.5))
            light *= 1 - depth * dice.between(0.15, 0.5) * back * np.clip(1 + 0.3 * self._clouds(40), 0, 2)
        light *= 1 + dice.between(0, 0.03) * self._clouds(dice.log_between(2, 8)) + dice.between(0, 0.06) * self._clouds(300)
        stains = self._stains()
        paper = dice.between(130, 240) * (1 - dice.between(0, 0.3) * np.array((0, 0.35, 1), np.float32))
        colours = light[..., None] * paper * (1 - stains[..., None] * np.array((0.8, 1, 1.25), np.float32))
        noise = dice.between(1, 5) * dice.normal(HEIGHT, WIDTH, 1)
        return to_pixels(colours + noise), to_pixels(np.float32(255) * (np.maximum(written, ink) < INK_COVERAGE))

    def _writing(self, size: float) -> Floats:
        dice = self.dice
        vocabularies, fonts = dice.pick(self.writings)
        words, font = dice.pick(vocabularies), ImageFont.truetype(str(dice.pick(fonts)), round(size))
        sheet = Image.new("L", (WIDTH, HEIGHT))
        for top in np.arange(dice.between(10, 80), HEIGHT - size, size * dice.between(1.2, 2.2)):
            line = " ".join(dice.pick(words) for _ in range(3 + dice.below(7)))
            ImageDraw.Draw(sheet).text((dice.between(20, 80), top), line, 255, font)
        coverage: Floats = np.asarray(sheet.rotate(dice.between(-1, 1), Image.BILINEAR), np.float32) / 255
        return coverage

    def _stains(self) -> Floats:
        """The share of light that is lost to soft blotches, to water marks with their darker tide lines, and to foxing."""
        dice = self.dice
        stains = np.zeros((HEIGHT, WIDTH), np.float32)
        if dice.chance(0.6):
            stains += dice.between(0.1, 0.45) * np.clip(self._clouds(dice.log_between(50, 250)) - 0.5, 0, 1)
        if dice.chance(0.4):
            water = self._clouds(300) + 0.06 * self._clouds(25) - 0.6
            stains += dice.between(0.08, 0.3) * np.clip(water * dice.log_between(10, 60), 0, 1) * (0.6 + 0.4 * np.exp(-8 * np.abs(water)))
        if dice.chance(0.4):
            stains += dice.between(0.15, 0.4) * np.clip(self._clouds(dice.log_between(8, 25)) - 1.8, 0, 1)
        return np.minimum(stains, 0.65)

    def _clouds(self, size: float) -> Floats:
        """Smooth noise with a deviation of about 1, and features of about `size` pixels."""
        coarse = self.dice.normal(round(HEIGHT / size) + 2, round(WIDTH / size) + 2)
        clouds: Floats = cv2.resize(coarse, (WIDTH, HEIGHT), interpolation=cv2.INTER_CUBIC)
        return clouds
