"""The spectrum of a carrier that one tone modulates in frequency."""

from formulas.core.declaration import formula
from formulas.core.operations import log10, operation, special
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.modulation import MODULATION_INDEX
from formulas.sources import DERIVED

SIDEBAND = Var("n", "", "number of the sideband", least=0, most=10_000, whole=True)
SIDEBAND_LEVEL = Var("L_n", "dB", "sideband level, relative to the unmodulated carrier")

bessel = operation("besselj", special("jv"))


@formula(SIDEBAND_LEVEL, DERIVED, sideband=SIDEBAND, modulation_index=MODULATION_INDEX)
def sideband_level(sideband: Real, modulation_index: Real) -> Real:
    """Level of each of the two lines that lie n times the tone's frequency from the carrier.

    Sideband 0 is the carrier itself. J is the Bessel function of the first kind.

    >>> sideband_level(0, 1), sideband_level(1, 1)
    (<Gain -2.32 dB>, <Gain -7.13 dB>)
    """
    return 20 * log10(abs(bessel(sideband, modulation_index)))
