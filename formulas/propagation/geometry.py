"""A ray over a curved earth: refraction, bulge, horizon and Fresnel zones."""

from formulas.core.declaration import formula
from formulas.core.operations import exp, sqrt
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.sources import DEFINITION, DERIVED, TN_101
from formulas.symbols import WAVELENGTH

EARTH_RADIUS = 6371  # km

HEIGHT = Var("h", "m", "antenna height above ground", least=0, most=3000)
ALTITUDE = Var("H", "m", "antenna altitude above sea level", least=-500, most=30_000)
GROUND = Var("H_g", "m", "altitude of the ground", least=-500, most=9000)
K_FACTOR = Var("k", "", "effective earth radius factor", least=0.1, most=1e6)
EFFECTIVE_RADIUS = Var("a_e", "km", "effective earth radius", above=0)
GRADIENT = Var("N′", "N/km", "refractivity gradient", above=-157, most=1000)
SURFACE_REFRACTIVITY = Var("N_s", "", "surface refractivity", least=50, most=540)
NEAR_DISTANCE = Var("d_1", "km", "distance from the transmitter", least=0)
FAR_DISTANCE = Var("d_2", "km", "distance from the receiver", least=0)
HORIZON_DISTANCE = Var("d_L", "km", "distance to the horizon", above=0)
HORIZON_ALTITUDE = GROUND.called("H_L", "altitude of the horizon")
TX_ALTITUDE = ALTITUDE.called("H_t", "transmitting antenna altitude")
RX_ALTITUDE = ALTITUDE.called("H_r", "receiving antenna altitude")
FRESNEL_RADIUS = Var("F_1", "m", "Fresnel radius", least=0)
BULGE = Var("h_b", "m", "earth bulge", less_is_better=True)


@formula(K_FACTOR, DERIVED, gradient=GRADIENT)
def k_from_gradient(gradient: Real) -> Real:
    """The factor on the earth's radius that makes a refracted ray straight.

    >>> round(k_from_gradient("-39.25 N/km"), 4)
    1.3333
    """
    return 157 / (157 + gradient)


@formula(EFFECTIVE_RADIUS, DEFINITION, k_factor=K_FACTOR)
def effective_radius(k_factor: Real) -> Real:
    """Radius of the earth over which rays are straight.

    >>> round(effective_radius(4 / 3).magnitude)
    8495
    """
    return k_factor * EARTH_RADIUS


@formula(EFFECTIVE_RADIUS, TN_101, surface_refractivity=SURFACE_REFRACTIVITY.within(250, 400))
def radius_from_refractivity(surface_refractivity: Real) -> Real:
    """Effective earth radius in the exponential reference atmosphere.

    >>> round(radius_from_refractivity(301).magnitude)
    8493
    """
    return 6370 / (1 - 0.04665 * exp(0.005577 * surface_refractivity))


@formula(
    BULGE,
    DERIVED,
    near=NEAR_DISTANCE,
    far=FAR_DISTANCE,
    effective_radius=EFFECTIVE_RADIUS,
)
def earth_bulge(near: Real, far: Real, effective_radius: Real) -> Real:
    """Height of the earth's surface above the chord between two sites.

    >>> round(earth_bulge("54.111 km", "54.111 km", effective_radius(4 / 3)).magnitude, 1)
    172.3
    """
    return 1000 * near * far / (2 * effective_radius)


@formula(
    FRESNEL_RADIUS,
    DERIVED,
    wavelength=WAVELENGTH,
    near=NEAR_DISTANCE,
    far=FAR_DISTANCE,
    zone=Var("n_F", "", "number of the Fresnel zone", above=0),
)
def fresnel_radius(wavelength: Real, near: Real, far: Real, zone: Real = 1) -> Real:
    """Radius at which a detour is half a wavelength longer for each zone.

    >>> round(0.6 * fresnel_radius("37.5 mm", "54.111 km", "54.111 km").magnitude, 1)
    19.1
    """
    return sqrt(1000 * zone * wavelength * near * far / (near + far))


@formula(HORIZON_DISTANCE, TN_101, effective_radius=EFFECTIVE_RADIUS, height=HEIGHT)
def smooth_horizon_distance(effective_radius: Real, height: Real) -> Real:
    """Distance to the radio horizon over a smooth earth.

    >>> round(smooth_horizon_distance("8493 km", "30 m").magnitude, 2)
    22.57
    """
    return sqrt(2 * effective_radius * height / 1000)


@formula(ALTITUDE, DEFINITION, ground=GROUND, height=HEIGHT)
def antenna_altitude(ground: Real, height: Real) -> Real:
    """Altitude of an antenna on its mast.

    >>> antenna_altitude("3528 m", "20 m").magnitude
    3548.0
    """
    return ground + height


@formula(HEIGHT, DEFINITION, altitude=ALTITUDE, ground=GROUND)
def antenna_height(altitude: Real, ground: Real) -> Real:
    """Height of an antenna above the ground.

    >>> antenna_height("3548 m", "3528 m").magnitude
    20.0
    """
    return altitude - ground


@formula(K_FACTOR, DEFINITION, effective_radius=EFFECTIVE_RADIUS)
def k_from_radius(effective_radius: Real) -> Real:
    """The factor that an effective radius stands for.

    >>> round(k_from_radius("8500 km"), 4)
    1.3342
    """
    return effective_radius / EARTH_RADIUS
