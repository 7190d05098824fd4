"""The two horizon rays of a trans-horizon path, and where they cross. Angles are in milliradians."""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import exceeds, exp, maximum
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.geometry import (
    ALTITUDE,
    EFFECTIVE_RADIUS,
    GROUND,
    HEIGHT,
    HORIZON_ALTITUDE,
    HORIZON_DISTANCE,
    SURFACE_REFRACTIVITY,
)
from formulas.sources import TN_101
from formulas.symbols import DISTANCE

SEA_LEVEL_REFRACTIVITY = SURFACE_REFRACTIVITY.called("N_0", "sea-level refractivity")
HORIZON_ANGLE = Var("θ_e", "mrad", "elevation of the horizon")
SCATTER_ANGLE = Var("θ", "mrad", "scatter angle", above=0)
RAY_ANGLE = Var("α_0", "mrad", "angle from the chord to the transmitter's horizon ray", above=0)
FAR_RAY_ANGLE = RAY_ANGLE.called("β_0", "angle from the chord to the receiver's horizon ray")
ASYMMETRY = Var("s", "", "path asymmetry", above=0)
CROSSING_HEIGHT = Var("h_0", "km", "height of the rays' crossing above the chord", above=0)
HORIZON_GAP = Var("D_s", "km", "distance between the horizons")
SCATTER_HEIGHT = Var("h_e", "m", "effective antenna height", above=0)
TX_SCATTER_HEIGHT = SCATTER_HEIGHT.called("h_te", "effective height of the transmitting antenna")
RX_SCATTER_HEIGHT = SCATTER_HEIGHT.called("h_re", "effective height of the receiving antenna")

NOT_BEYOND = Text(
    "the hop is not beyond the horizon, so scatter does not apply: "
    "remove the propagation key, or check its distance, heights and horizons"
)


@formula(
    SURFACE_REFRACTIVITY,
    TN_101.at("(V.7)"),
    sea_level_refractivity=SEA_LEVEL_REFRACTIVITY,
    ground=GROUND.measured_in("km"),
)
def refractivity_at_altitude(sea_level_refractivity: Real, ground: Real) -> Real:
    """Surface refractivity from its value reduced to sea level.

    >>> round(refractivity_at_altitude(360, "1000 m"), 1)
    323.9
    """
    return sea_level_refractivity * exp(-0.1057 * ground)


@formula(
    SCATTER_HEIGHT,
    TN_101.at("(V.9)"),
    altitude=ALTITUDE,
    foreground=GROUND.called("H_f", "foreground"),
    height=HEIGHT,
)
def height_over_foreground(altitude: Real, foreground: Real, height: Real) -> Real:
    """Effective height: above the mean ground towards the horizon, and never less than the mast.

    >>> height_over_foreground("330 m", "120 m", "30 m").magnitude
    210.0
    """
    return maximum(altitude - foreground, height)


@formula(
    HORIZON_ANGLE,
    TN_101.at("(V.12)"),
    horizon_altitude=HORIZON_ALTITUDE,
    altitude=ALTITUDE,
    horizon_distance=HORIZON_DISTANCE,
    effective_radius=EFFECTIVE_RADIUS,
)
def horizon_elevation(
    horizon_altitude: Real, altitude: Real, horizon_distance: Real, effective_radius: Real
) -> Real:
    """Elevation of the horizon ray above the level.

    >>> round(horizon_elevation("0 m", "30 m", "22.57 km", "8493 km").magnitude, 3)
    -2.658
    """
    return (horizon_altitude - altitude) / horizon_distance - 1000 * horizon_distance / (2 * effective_radius)


@formula(
    SCATTER_ANGLE,
    TN_101.at("(V.20)"),
    Condition(lambda result: result > 0, NOT_BEYOND, fatal=True),
    distance=DISTANCE,
    effective_radius=EFFECTIVE_RADIUS,
    tx_horizon_angle=HORIZON_ANGLE.called("θ_et", "elevation of the transmitter's horizon"),
    rx_horizon_angle=HORIZON_ANGLE.called("θ_er", "elevation of the receiver's horizon"),
)
def scatter_angle(
    distance: Real, effective_radius: Real, tx_horizon_angle: Real, rx_horizon_angle: Real
) -> Real:
    """The angle between the two horizon rays.

    The Note's chart corrections for a gradient that changes with height are not applied.

    >>> round(scatter_angle("200 km", "8493 km", "-2.658 mrad", "-2.658 mrad").magnitude, 2)
    18.23
    """
    return 1000 * distance / effective_radius + tx_horizon_angle + rx_horizon_angle


@formula(
    RAY_ANGLE,
    TN_101.at("(V.16)"),
    Condition(lambda result: result > 0, NOT_BEYOND, fatal=True),
    distance=DISTANCE,
    effective_radius=EFFECTIVE_RADIUS,
    horizon_angle=HORIZON_ANGLE,
    altitude=ALTITUDE,
    far_altitude=ALTITUDE.called("H′", "altitude of the other antenna"),
)
def horizon_ray_angle(
    distance: Real, effective_radius: Real, horizon_angle: Real, altitude: Real, far_altitude: Real
) -> Real:
    """The angle between one horizon ray and the straight line that joins the antennas.

    >>> round(horizon_ray_angle("200 km", "8493 km", "-2.658 mrad", "30 m", "30 m").magnitude, 2)
    9.12
    """
    return 1000 * distance / (2 * effective_radius) + horizon_angle + (altitude - far_altitude) / distance


@formula(ASYMMETRY, TN_101.at("(V.21)"), tx_ray_angle=RAY_ANGLE, rx_ray_angle=FAR_RAY_ANGLE)
def path_asymmetry(tx_ray_angle: Real, rx_ray_angle: Real) -> Real:
    """1 when the rays cross at mid-path.

    >>> round(path_asymmetry("6.0 mrad", "5.2 mrad"), 3)
    1.154
    """
    return tx_ray_angle / rx_ray_angle


@formula(
    CROSSING_HEIGHT, TN_101.at("(V.29)"), asymmetry=ASYMMETRY, distance=DISTANCE, scatter_angle=SCATTER_ANGLE
)
def crossing_height(asymmetry: Real, distance: Real, scatter_angle: Real) -> Real:
    """Height of the bottom of the common volume above the line that joins the antennas.

    >>> crossing_height(1, "200 km", "20 mrad").magnitude
    1.0
    """
    return asymmetry * distance * scatter_angle / (1000 * (1 + asymmetry) ** 2)


@formula(
    HORIZON_GAP,
    TN_101.at("(V.24)"),
    Condition(
        lambda result: result > -1e-6,
        Text("the two horizons lie beyond each other: check horizon_distance against the hop's distance"),
        fatal=True,
    ),
    Condition(
        lambda result, distance: exceeds(result, 0.02 * distance),
        Text("the ends share one horizon, where diffraction usually carries more than scatter"),
    ),
    distance=DISTANCE,
    tx_horizon_distance=HORIZON_DISTANCE.called("d_Lt", "distance to the transmitter's horizon"),
    rx_horizon_distance=HORIZON_DISTANCE.called("d_Lr", "distance to the receiver's horizon"),
)
def horizon_gap(distance: Real, tx_horizon_distance: Real, rx_horizon_distance: Real) -> Real:
    """The stretch that neither end can see.

    >>> horizon_gap("200 km", "22.5 km", "22.5 km").magnitude
    155.0
    """
    return distance - tx_horizon_distance - rx_horizon_distance
