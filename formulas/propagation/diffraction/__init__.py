"""Loss beyond free space where the ground obstructs the ray."""

from formulas.core.source import Source
from formulas.core.text import Text

ITU_P526 = Source(
    "ITU-R P.526", Text("Recommendation ITU-R P.526, propagation by diffraction"), confirmed=False
)
