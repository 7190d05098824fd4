"""A smooth earth: the first term of the residue series, and the plane earth of short paths."""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import (
    at_least,
    at_most,
    exceeds,
    log10,
    maximum,
    minimum,
    number,
    sqrt,
    under,
    where,
)
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.diffraction import ITU_P526
from formulas.propagation.geometry import EFFECTIVE_RADIUS
from formulas.propagation.link import FREE_SPACE_LOSS
from formulas.propagation.reflection import CONDUCTIVITY, PERMITTIVITY, RX_HEIGHT, SURFACE_HEIGHT, TX_HEIGHT
from formulas.sources import PIURA
from formulas.symbols import DISTANCE, FREQUENCY

SPHERE_RADIUS = EFFECTIVE_RADIUS.called("a_s", "radius of the diffracting sphere")
ADMITTANCE = Var("K_s", "", "normalised surface admittance", above=0)
GROUND_FACTOR = Var("β_s", "", "ground and polarization factor", above=0)
SPHERE_DISTANCE = Var("X_s", "", "normalised path length", above=0)
SPHERE_HEIGHT = Var("B_s", "", "normalised antenna height", least=0)
DISTANCE_TERM = Var("F_X", "dB", "distance term")
HEIGHT_GAIN = Var("G_Y", "dB", "height gain")
TX_HEIGHT_GAIN = HEIGHT_GAIN.called("G_Yt", "height gain of the transmitting antenna")
RX_HEIGHT_GAIN = HEIGHT_GAIN.called("G_Yr", "height gain of the receiving antenna")
SPHERE_CLEARANCE = Var("c_s", "", "clearance over the smooth surface, in Fresnel radii")
SPHERE_LOSS = Var("L_sph", "dB", "smooth-sphere loss", least=0, less_is_better=True)

UNOBSTRUCTED = 0.552  # Fresnel radii of clearance at which the sphere takes nothing


@formula(
    SPHERE_RADIUS,
    ITU_P526,
    effective_radius=EFFECTIVE_RADIUS,
    distance=DISTANCE,
    tx_surface_height=TX_HEIGHT,
    rx_surface_height=RX_HEIGHT,
)
def sphere_radius(
    effective_radius: Real, distance: Real, tx_surface_height: Real, rx_surface_height: Real
) -> Real:
    """The effective radius or, within the horizon, the smaller one at which the ray would graze.

    >>> round(sphere_radius("8500 km", "20 km", "25 m", "25 m").magnitude)
    2000
    """
    return minimum(
        effective_radius, 500 * (distance / (sqrt(tx_surface_height) + sqrt(rx_surface_height))) ** 2
    )


_GROUND = {
    "sphere_radius": SPHERE_RADIUS,
    "frequency": FREQUENCY.within(10),
    "permittivity": PERMITTIVITY,
    "conductivity": CONDUCTIVITY,
}


@formula(ADMITTANCE, ITU_P526, **_GROUND)
def horizontal_admittance(
    sphere_radius: Real, frequency: Real, permittivity: Real, conductivity: Real
) -> Real:
    """How much the ground's electrical constants matter, for horizontal polarization.

    >>> round(horizontal_admittance("8500 km", "100 MHz", 22, "0.003 S/m"), 5)
    0.00083
    """
    ground = (permittivity - 1) ** 2 + (18_000 * conductivity / frequency) ** 2
    return 0.36 / ((sphere_radius * frequency) ** (number(1) / 3) * ground ** (number(1) / 4))


@formula(ADMITTANCE, ITU_P526, **_GROUND)
def vertical_admittance(sphere_radius: Real, frequency: Real, permittivity: Real, conductivity: Real) -> Real:
    """The same for vertical polarization.

    >>> round(vertical_admittance("8500 km", "100 MHz", 80, "5 S/m"), 3)
    0.114
    """
    horizontal = horizontal_admittance.bare(sphere_radius, frequency, permittivity, conductivity)
    return horizontal * sqrt(permittivity**2 + (18_000 * conductivity / frequency) ** 2)


@formula(GROUND_FACTOR, ITU_P526, admittance=ADMITTANCE.within(high=1))
def ground_factor(admittance: Real) -> Real:
    """Nearly 1, except for vertical polarization at low frequencies.

    >>> round(ground_factor(0.114), 3)
    0.964
    """
    return (1 + 1.6 * admittance**2 + 0.67 * admittance**4) / (1 + 4.5 * admittance**2 + 1.53 * admittance**4)


@formula(
    SPHERE_DISTANCE,
    ITU_P526,
    ground_factor=GROUND_FACTOR,
    frequency=FREQUENCY,
    sphere_radius=SPHERE_RADIUS,
    distance=DISTANCE,
)
def sphere_distance(ground_factor: Real, frequency: Real, sphere_radius: Real, distance: Real) -> Real:
    """The path's length in the natural unit of the sphere.

    >>> round(sphere_distance(1, "1000 MHz", "8000 km", "100 km"), 2)
    5.47
    """
    return 2.188 * ground_factor * (frequency / sphere_radius**2) ** (number(1) / 3) * distance


@formula(
    SPHERE_HEIGHT,
    ITU_P526,
    ground_factor=GROUND_FACTOR,
    frequency=FREQUENCY,
    sphere_radius=SPHERE_RADIUS,
    height=SURFACE_HEIGHT,
)
def sphere_height(ground_factor: Real, frequency: Real, sphere_radius: Real, height: Real) -> Real:
    """An antenna's height in the natural unit of the sphere.

    >>> round(sphere_height(1, "1000 MHz", "8000 km", "100 m"), 2)
    4.79
    """
    return 0.009575 * ground_factor**2 * (frequency**2 / sphere_radius) ** (number(1) / 3) * height


@formula(DISTANCE_TERM, ITU_P526, sphere_distance=SPHERE_DISTANCE)
def distance_term(sphere_distance: Real) -> Real:
    """How the field decays round the sphere.

    >>> distance_term(10)
    <Gain -155.00 dB>
    """
    far = 11 + 10 * log10(sphere_distance) - 17.6 * sphere_distance
    return where(
        at_least(sphere_distance, 1.6), far, -20 * log10(sphere_distance) - 5.6488 * sphere_distance**1.425
    )


@formula(HEIGHT_GAIN, ITU_P526, sphere_height=SPHERE_HEIGHT, admittance=ADMITTANCE)
def height_gain(sphere_height: Real, admittance: Real) -> Real:
    """How the field grows with an antenna's height. The surface wave sets its floor.

    >>> height_gain(2.1, 0.001)
    <Gain 9.60 dB>
    """
    high = 17.6 * sqrt(sphere_height - 1.1) - 5 * log10(sphere_height - 1.1) - 8
    low = 20 * log10(sphere_height + 0.1 * sphere_height**3)
    return maximum(where(exceeds(sphere_height, 2), high, low), 2 + 20 * log10(admittance))


@formula(
    SPHERE_LOSS,
    ITU_P526,
    distance_term=DISTANCE_TERM,
    tx_height_gain=TX_HEIGHT_GAIN,
    rx_height_gain=RX_HEIGHT_GAIN,
    sphere_clearance=SPHERE_CLEARANCE,
)
def smooth_sphere_loss(
    distance_term: Real, tx_height_gain: Real, rx_height_gain: Real, sphere_clearance: Real
) -> Real:
    """Loss beyond free space. Within the horizon it falls in a straight line from its value at grazing.

    >>> smooth_sphere_loss("-60 dB", "10 dB", "15 dB", -0.5)
    <Gain 35.00 dB>
    """
    series = maximum(-distance_term - tx_height_gain - rx_height_gain, 0)
    within = where(under(sphere_clearance, UNOBSTRUCTED), (1 - sphere_clearance / UNOBSTRUCTED) * series, 0)
    return where(exceeds(sphere_clearance, 0), within, series)


@formula(
    Var("L_pe", "dB", "plane-earth loss", least=0, less_is_better=True),
    PIURA,
    Condition(
        lambda distance, frequency: at_most(distance, 80 / frequency ** (1 / 3)),
        Text("the path is too long for the earth to be taken as flat"),
    ),
    distance=DISTANCE,
    tx_surface_height=TX_HEIGHT,
    rx_surface_height=RX_HEIGHT,
    free_space_loss=FREE_SPACE_LOSS,
    frequency=FREQUENCY.within(30),
)
def plane_earth_loss(
    distance: Real, tx_surface_height: Real, rx_surface_height: Real, free_space_loss: Real, frequency: Real
) -> Real:
    """Loss beyond free space where the ray reflected by level ground nearly cancels the direct one.

    The frequency sets only the range: up to 80 km over the cube root of the megahertz.

    >>> plane_earth_loss("10 km", "10 m", "10 m", "96 dB", "150 MHz")
    <Gain 24.00 dB>
    """
    whole = 120 + 40 * log10(distance) - 20 * log10(tx_surface_height * rx_surface_height)
    return maximum(whole - free_space_loss, 0)
