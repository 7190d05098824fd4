"""The ground and the air between the antennas."""

from formulas.core.text import Text
from formulas.symbols import DIFFRACTION_LOSS
from relay.rules.path import sites
from relay.rules.path.ends import AT_END
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet

__all__ = ["AT_END", "GEOMETRY", "LOSSES", "OUTAGES"]

diffraction: Section[Sheet] = Section(Text("Diffraction"))
diffraction.step("diffraction_loss", DIFFRACTION_LOSS)(lambda _: None)

GEOMETRY = (sites.section,)
LOSSES = (diffraction,)
OUTAGES: tuple[Section[Sheet], ...] = ()
