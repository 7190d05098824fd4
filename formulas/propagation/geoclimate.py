"""Multipath fading by Recommendation P.530-17, from the climate and the slope of the path."""

from formulas.core.declaration import formula
from formulas.core.operations import PI, at_most, cos, log10, magnitude, minimum, where
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.fading import CLIMATE_FACTOR, OCCURRENCE
from formulas.propagation.geodesy import LATITUDE
from formulas.propagation.geometry import ALTITUDE
from formulas.sources import ITU_P530
from formulas.symbols import DISTANCE, FREQUENCY

POINT_GRADIENT = Var(
    "dN_1",
    "N/km",
    "refractivity gradient in the lowest 65 m, not exceeded for 1 % of the year",
    least=-2000,
    most=0,
)
TERRAIN_SPREAD = Var("s_a", "m", "standard deviation of the area's heights", least=0, most=5000)
GEOCLIMATIC_FACTOR = Var("K", "", "geoclimatic factor", above=0, less_is_better=True)
INCLINATION = Var("ε_p", "mrad", "inclination of the path", least=0)
LOWER_ALTITUDE = ALTITUDE.called("H_L", "altitude of the lower antenna")
_ENDS = {
    "tx_altitude": ALTITUDE.called("H_t", "transmitting antenna altitude"),
    "rx_altitude": ALTITUDE.called("H_r", "receiving antenna altitude"),
}


@formula(
    GEOCLIMATIC_FACTOR,
    ITU_P530,
    point_gradient=POINT_GRADIENT.within(-860, -150),
    terrain_spread=TERRAIN_SPREAD.within(high=850),
)
def geoclimatic_factor(point_gradient: Real, terrain_spread: Real) -> Real:
    """How prone an area is to layering. Both figures are read from the ITU's maps.

    >>> round(1e6 * geoclimatic_factor("-350 N/km", "40 m"), 1)
    58.0
    """
    factor: Real = 10 ** (-4.4 - 0.0027 * point_gradient) * (10 + terrain_spread) ** -0.46
    return factor


@formula(INCLINATION, ITU_P530, distance=DISTANCE, **_ENDS)
def path_inclination(tx_altitude: Real, rx_altitude: Real, distance: Real) -> Real:
    """A sloping ray crosses layers that a level one runs along.

    >>> path_inclination("120 m", "300 m", "50 km").magnitude
    3.6
    """
    return magnitude(rx_altitude - tx_altitude) / distance


@formula(LOWER_ALTITUDE, ITU_P530, **_ENDS)
def lower_altitude(tx_altitude: Real, rx_altitude: Real) -> Real:
    """Layers form near the sea.

    >>> lower_altitude("120 m", "300 m").magnitude
    120.0
    """
    return minimum(tx_altitude, rx_altitude)


@formula(
    OCCURRENCE,
    ITU_P530,
    geoclimatic_factor=GEOCLIMATIC_FACTOR,
    distance=DISTANCE.within(high=185),
    path_inclination=INCLINATION.within(high=37),
    frequency=FREQUENCY.measured_in("GHz").within(0.45, 45),
    lower_altitude=LOWER_ALTITUDE.within(high=2300),
)
def p530_occurrence(
    geoclimatic_factor: Real, distance: Real, path_inclination: Real, frequency: Real, lower_altitude: Real
) -> Real:
    """The fade occurrence for detailed design.

    >>> round(p530_occurrence(58e-6, "50 km", "3.6 mrad", "6 GHz", "120 m").magnitude, 1)
    24.5
    """
    slope: Real = (1 + path_inclination) ** -1.03
    occurrence: Real = (
        geoclimatic_factor * distance**3.4 * slope * frequency**0.8 * 10 ** (-0.00076 * lower_altitude)
    )
    return occurrence


@formula(CLIMATE_FACTOR, ITU_P530, latitude=LATITUDE, distance=DISTANCE, path_inclination=INCLINATION)
def p530_climate_factor(latitude: Real, distance: Real, path_inclination: Real) -> Real:
    """Deep fading in the average year, over that in the worst month.

    >>> round(p530_climate_factor("45 deg", "50 km", "3.6 mrad"), 3)
    0.209
    """
    swing = magnitude(cos(latitude * PI / 90)) ** 0.7
    season = 1.1 + where(at_most(magnitude(latitude), 45), swing, -swing)
    conversion = 10.5 - 5.6 * log10(season) - 2.7 * log10(distance) + 1.7 * log10(1 + path_inclination)
    return 10 ** (-minimum(conversion, 10.8) / 10)
