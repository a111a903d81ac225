"""What a Restorer is told of a picture besides its pixels. Core's RestorationHints makes the same planes."""
import math
from dataclasses import dataclass

from compression import Compression


@dataclass(frozen=True)
class Hints:
    compression: Compression

    # The assessor's figure for the whole picture, of which a restorer sees too little to tell a patch of texture from noise.
    measured_sigma: float

    # The damage that the user orders removed; with 0 the network judges that for itself.
    sigma: float = 0

    def planes(self) -> list[float]:
        calm = 3 / (1 + self.measured_sigma / 4)
        return [calm, self.compression.strength, float(self.compression.has_quarter_chroma), math.sqrt(self.sigma / 16)]
