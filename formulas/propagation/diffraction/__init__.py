"""Loss beyond free space where the ground obstructs the ray."""

from formulas.core.source import Source
from formulas.core.text import Text

PY452 = Source("Py452", "Py452, github.com/eeveetza/Py452")
ITU_P526 = Source("ITU-R P.526", Text("Recommendation ITU-R P.526, propagation by diffraction"), PY452)
