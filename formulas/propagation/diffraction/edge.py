"""One thin obstacle: a knife edge."""

from formulas.core.declaration import formula
from formulas.core.operations import exceeds, log10, maximum, operation, special, sqrt, where
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.clearance import CLEARANCE_RATIO
from formulas.propagation.diffraction import ITU_P526
from formulas.sources import DEFINITION

NO_LOSS = -0.78  # an edge with a parameter below this takes nothing from the field

PARAMETER = Var("ν", "", "diffraction parameter")
KNIFE_EDGE_LOSS = Var("L_ke", "dB", "knife-edge loss", less_is_better=True)

_integrals = special("fresnel")
fresnel_sine = operation("S", lambda parameter: _integrals(parameter)[0])
fresnel_cosine = operation("C", lambda parameter: _integrals(parameter)[1])


@formula(PARAMETER, DEFINITION, clearance_ratio=CLEARANCE_RATIO)
def diffraction_parameter(clearance_ratio: Real) -> Real:
    """How far an edge rises into the ray, in the measure of Fresnel's integrals.

    >>> round(diffraction_parameter(-1.032), 3)
    1.459
    """
    return -sqrt(2) * clearance_ratio


@formula(KNIFE_EDGE_LOSS, ITU_P526, parameter=PARAMETER)
def knife_edge_loss(parameter: Real) -> Real:
    """Loss behind a thin edge, by Fresnel's integrals C and S. Just clear of it there is a small gain.

    >>> knife_edge_loss(0), knife_edge_loss(1.459)
    (<Gain 6.02 dB>, <Gain 16.56 dB>)
    """
    return -10 * log10(((0.5 - fresnel_cosine(parameter)) ** 2 + (0.5 - fresnel_sine(parameter)) ** 2) / 2)


@formula(KNIFE_EDGE_LOSS, ITU_P526, parameter=PARAMETER)
def edge_loss(parameter: Real) -> Real:
    """The knife-edge loss for a budget, which takes no credit for the ripples of a clear path.

    >>> edge_loss(0), edge_loss(-1.2)
    (<Gain 6.02 dB>, <Gain 0.00 dB>)
    """
    return where(exceeds(parameter, NO_LOSS), maximum(knife_edge_loss.bare(parameter), 0), 0)


@formula(KNIFE_EDGE_LOSS, ITU_P526, parameter=PARAMETER)
def approximate_edge_loss(parameter: Real) -> Real:
    """The fit to the knife-edge loss that the Bullington method prescribes.

    >>> approximate_edge_loss(0)
    <Gain 6.03 dB>
    """
    return where(
        exceeds(parameter, NO_LOSS), 6.9 + 20 * log10(sqrt((parameter - 0.1) ** 2 + 1) + parameter - 0.1), 0
    )
