"""One obstacle: a knife edge, or a rounded crest."""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import PI, log10, maximum, number, operation, special, sqrt, where
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.clearance import CLEARANCE_RATIO, OBSTACLE_CLEARANCE
from formulas.propagation.diffraction import ITU_P526
from formulas.propagation.geometry import FAR_DISTANCE, NEAR_DISTANCE
from formulas.sources import DEFINITION
from formulas.symbols import WAVELENGTH

NO_LOSS = -0.78  # an edge with a parameter below this takes nothing from the field

PARAMETER = Var("ν", "", "diffraction parameter")
KNIFE_EDGE_LOSS = Var("L_ke", "dB", "knife-edge loss", less_is_better=True)
CREST_RADIUS = Var("R_o", "m", "radius of the crest", above=0, most=1e13)
CREST_WIDTH = Var("m_o", "", "normalised width of the crest", least=0)
CREST_HEIGHT = Var("n_o", "", "normalised height of the crest")
CURVATURE_LOSS = Var("T_o", "dB", "loss by the crest's curvature", least=0, less_is_better=True)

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
    return where(parameter > NO_LOSS, maximum(knife_edge_loss.bare(parameter), 0), 0)


@formula(KNIFE_EDGE_LOSS, ITU_P526, parameter=PARAMETER)
def approximate_edge_loss(parameter: Real) -> Real:
    """The fit to the knife-edge loss that the Bullington method prescribes.

    >>> approximate_edge_loss(0)
    <Gain 6.03 dB>
    """
    return where(parameter > NO_LOSS, 6.9 + 20 * log10(sqrt((parameter - 0.1) ** 2 + 1) + parameter - 0.1), 0)


@formula(
    CREST_WIDTH,
    ITU_P526,
    crest_radius=CREST_RADIUS,
    near=NEAR_DISTANCE.measured_in("m"),
    far=FAR_DISTANCE.measured_in("m"),
    wavelength=WAVELENGTH,
)
def crest_width(crest_radius: Real, near: Real, far: Real, wavelength: Real) -> Real:
    """The parameter m of a rounded obstacle.

    >>> round(crest_width("1000 m", "5 km", "5 km", "0.3 m"), 4)
    0.0183
    """
    return crest_radius * (near + far) / (near * far * (PI * crest_radius / wavelength) ** (number(1) / 3))


@formula(
    CREST_HEIGHT,
    ITU_P526,
    obstacle_clearance=OBSTACLE_CLEARANCE,
    crest_radius=CREST_RADIUS,
    wavelength=WAVELENGTH,
)
def crest_height(obstacle_clearance: Real, crest_radius: Real, wavelength: Real) -> Real:
    """The parameter n of a rounded obstacle.

    >>> round(crest_height("-50 m", "1000 m", "0.3 m"), 1)
    23.9
    """
    return -obstacle_clearance / crest_radius * (PI * crest_radius / wavelength) ** (number(2) / 3)


@formula(
    CURVATURE_LOSS,
    ITU_P526,
    # Past this the fit turns down, though a broader crest must lose more.
    Condition(lambda width: width <= 9, Text("the crest is too broad to be taken as one rounded obstacle")),
    width=CREST_WIDTH,
    height=CREST_HEIGHT,
)
def curvature_loss(width: Real, height: Real) -> Real:
    """What a rounded crest loses beyond a knife edge of the same height.

    >>> curvature_loss(1, 0)
    <Gain 8.00 dB>
    """
    grazing = 7.2 * sqrt(width) - 2 * width + 3.6 * width**1.5 - 0.8 * width**2
    deep = grazing + 17 * width * height - 6 - 20 * log10(width * height)
    return where(width * height <= 4, maximum(grazing + 12.5 * width * height, 0), maximum(deep, 0))
