"""The direct ray: where it points, and how far it passes above one obstacle."""

from formulas.core.declaration import formula
from formulas.core.operations import PI, arctan
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.geometry import (
    ALTITUDE,
    BULGE,
    EFFECTIVE_RADIUS,
    FAR_DISTANCE,
    FRESNEL_RADIUS,
    NEAR_DISTANCE,
    RX_ALTITUDE,
    TX_ALTITUDE,
)
from formulas.sources import DEFINITION, DERIVED
from formulas.symbols import DISTANCE

OBSTACLE_ALTITUDE = Var("H_o", "m", "altitude of the obstacle", least=-500, most=12_000)
OBSTACLE_CLEARANCE = Var("c_o", "m", "clearance over the obstacle")
CLEARANCE_RATIO = Var("c_F", "", "clearance in Fresnel radii")
ELEVATION = Var("ε_t", "deg", "elevation at the transmitter", least=-180, most=90)


@formula(
    ELEVATION,
    DERIVED,
    altitude=ALTITUDE,
    far_altitude=ALTITUDE.called("H′", "altitude of the other antenna"),
    distance=DISTANCE,
    effective_radius=EFFECTIVE_RADIUS,
)
def elevation_angle(altitude: Real, far_altitude: Real, distance: Real, effective_radius: Real) -> Real:
    """Angle of the direct ray above the level; negative when the antenna points down.

    >>> round(elevation_angle("3548 m", "3208 m", "3.29 km", "8495 km").magnitude, 1)
    -5.9
    """
    slope = arctan((far_altitude - altitude) / (1000 * distance))
    return 180 / PI * (slope - distance / (2 * effective_radius))


@formula(
    Var("H_ray", "m", "altitude of the ray"),
    DEFINITION,
    tx_altitude=TX_ALTITUDE,
    rx_altitude=RX_ALTITUDE,
    near=NEAR_DISTANCE,
    distance=DISTANCE,
)
def ray_altitude(tx_altitude: Real, rx_altitude: Real, near: Real, distance: Real) -> Real:
    """Height of the straight ray above the chord at sea level.

    >>> ray_altitude("670 m", "360 m", "4 km", "10 km").magnitude
    546.0
    """
    return tx_altitude + (rx_altitude - tx_altitude) * near / distance


@formula(
    OBSTACLE_CLEARANCE,
    DEFINITION,
    ray_altitude=ray_altitude.result,
    obstacle_altitude=OBSTACLE_ALTITUDE,
    earth_bulge=BULGE,
)
def obstacle_clearance(ray_altitude: Real, obstacle_altitude: Real, earth_bulge: Real) -> Real:
    """Height of the ray above an obstacle; negative when it is blocked.

    >>> round(obstacle_clearance("546 m", "650 m", "1.4 m").magnitude, 1)
    -105.4
    """
    return ray_altitude - obstacle_altitude - earth_bulge


@formula(CLEARANCE_RATIO, DEFINITION, obstacle_clearance=OBSTACLE_CLEARANCE, fresnel_radius=FRESNEL_RADIUS)
def clearance_ratio(obstacle_clearance: Real, fresnel_radius: Real) -> Real:
    """Clearance as a share of the first Fresnel radius. From 0.6 a path is clear.

    >>> clearance_ratio("19.2 m", "32 m")
    0.6
    """
    return obstacle_clearance / fresnel_radius


@formula(FAR_DISTANCE, DEFINITION, distance=DISTANCE, near=NEAR_DISTANCE)
def far_distance(distance: Real, near: Real) -> Real:
    """Distance from a point of the path to the receiver.

    >>> far_distance("10 km", "4 km").magnitude
    6.0
    """
    return distance - near
