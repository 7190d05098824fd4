"""Where the ground or the sea reflects the ray, and how strongly."""

from __future__ import annotations

import numpy as np

from formulas.core.arrays import Complex
from formulas.core.declaration import formula
from formulas.core.operations import PI, arcsin, arctan, exp, maximum, minimum, sin, sqrt
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.clearance import clearance_ratio, ray_altitude
from formulas.propagation.geometry import ALTITUDE, EFFECTIVE_RADIUS, GROUND, earth_bulge, fresnel_radius
from formulas.sources import CAMPECHE, DEFINITION, DERIVED
from formulas.symbols import DISTANCE, WAVELENGTH

# Relative permittivity, and conductivity in S/m.
SURFACES = {"land": (22.0, 0.003), "sea": (80.0, 5.0)}

PERMITTIVITY = Var("ε_g", "", "relative permittivity of the surface", above=1, most=1000)
CONDUCTIVITY = Var("σ_g", "S/m", "conductivity of the surface", least=0, most=1e8)
ROUGHNESS = Var("σ_h", "m", "rms roughness of the surface", least=0, most=1000)
SURFACE_ALTITUDE = GROUND.called("H_s", "altitude of the smooth surface")
SURFACE_HEIGHT = Var("h_s", "m", "antenna height above the smooth surface", above=0)
TX_HEIGHT = SURFACE_HEIGHT.called("h_st", "transmitting antenna height above the smooth surface")
RX_HEIGHT = SURFACE_HEIGHT.called("h_sr", "receiving antenna height above the smooth surface")
POINT = Var("d_R", "km", "distance to the reflection point", least=0)
TANGENT_HEIGHT = Var("h′", "m", "antenna height above the tangent plane", above=0)
TX_TANGENT = TANGENT_HEIGHT.called("h′_t", "transmitting antenna height above the tangent plane")
RX_TANGENT = TANGENT_HEIGHT.called("h′_r", "receiving antenna height above the tangent plane")
GRAZING_ANGLE = Var("ψ", "rad", "grazing angle", above=0)
COEFFICIENT = Var("R_s", "", "reflection coefficient", least=0, most=1)
DIVERGENCE = Var("D_v", "", "divergence factor", least=0, most=1)
ROUGHNESS_FACTOR = Var("ρ_s", "", "roughness factor", least=0, most=1)
EFFECTIVE_REFLECTION = Var("ρ_e", "", "effective reflection coefficient", least=0, most=1)
OFF_BEAM = Var("δ_a", "mrad", "angle between the direct and the reflected ray", least=0)
RAY_DISCRIMINATION = Var("Y", "dB", "discrimination against the reflected ray", least=0, most=200)
TX_DISCRIMINATION = RAY_DISCRIMINATION.called("Y_t", "transmitting discrimination against the reflected ray")
RX_DISCRIMINATION = RAY_DISCRIMINATION.called("Y_r", "receiving discrimination against the reflected ray")


@formula(
    SURFACE_HEIGHT,
    DEFINITION,
    altitude=ALTITUDE,
    surface_altitude=Var("H_s", "m", "altitude of the smooth surface"),
)
def height_over_surface(altitude: Real, surface_altitude: Real) -> Real:
    """An antenna's height above the smooth surface. One on the ground is put a centimetre above it.

    >>> height_over_surface("204.5 m", "20 m").magnitude
    184.5
    """
    return maximum(altitude - surface_altitude, 0.01)


@formula(
    POINT,
    CAMPECHE.at("(II.130)"),
    distance=DISTANCE,
    tx_surface_height=TX_HEIGHT,
    rx_surface_height=RX_HEIGHT,
    effective_radius=EFFECTIVE_RADIUS,
)
def reflection_point(
    distance: Real, tx_surface_height: Real, rx_surface_height: Real, effective_radius: Real
) -> Real:
    """Distance from the transmitter at which the two rays make equal angles with a sphere.

    It is the root of the cubic c = b + mb(1 − b²), in closed form.

    >>> round(reflection_point("30 km", "200 m", "50 m", "8495 km").magnitude, 2)
    23.39
    """
    scale = sqrt((effective_radius * (tx_surface_height + rx_surface_height) / 250 + distance**2) / 3)
    skew = effective_radius * distance * (tx_surface_height - rx_surface_height) / (500 * scale**3)
    return distance / 2 + scale * sin(arcsin(skew) / 3)


def sphere_clearance(distance: Real, tx: Real, rx: Real, radius: Real, wavelength: Real) -> Real:
    """Fresnel radii between the ray and the reflection point; negative beyond the horizon."""
    near = reflection_point.bare(distance, tx, rx, radius)
    height = ray_altitude.bare(tx, rx, near, distance) - earth_bulge.bare(near, distance - near, radius)
    return clearance_ratio.bare(height, fresnel_radius.bare(wavelength, near, distance - near))


@formula(
    TANGENT_HEIGHT,
    CAMPECHE.at("(II.116)"),
    height=SURFACE_HEIGHT,
    reach=POINT,
    effective_radius=EFFECTIVE_RADIUS,
)
def tangent_height(height: Real, reach: Real, effective_radius: Real) -> Real:
    """An antenna's height above the plane that touches the earth at the reflection point.

    >>> round(tangent_height("200 m", "23.42 km", "8495 km").magnitude, 1)
    167.7
    """
    return height - earth_bulge.bare(reach, reach, effective_radius)


@formula(
    GRAZING_ANGLE,
    CAMPECHE.at("(II.125)"),
    tx_tangent_height=TX_TANGENT,
    rx_tangent_height=RX_TANGENT,
    distance=DISTANCE.measured_in("m"),
)
def grazing_angle(tx_tangent_height: Real, rx_tangent_height: Real, distance: Real) -> Real:
    """The angle between the reflected ray and the surface.

    >>> round(grazing_angle("160 m", "50 m", "30 km").magnitude, 4)
    0.007
    """
    return arctan((tx_tangent_height + rx_tangent_height) / distance)


def plane_reflection(
    angle: Real, permittivity: Real, conductivity: Real, wavelength: Real, *, vertical: bool
) -> Complex:
    """Fresnel's complex coefficient of a smooth plane, at a grazing angle in radians.

    >>> round(float(abs(plane_reflection(np.pi / 2, 9, 0, 1, vertical=False))), 3)
    0.5
    """
    relative = permittivity - 60j * conductivity * wavelength
    root = np.sqrt(relative - np.cos(angle) ** 2)
    sine = np.sin(angle) * (relative if vertical else 1)
    return np.asarray((sine - root) / (sine + root))[()]


@formula(
    DIVERGENCE,
    CAMPECHE.at("(II.71)"),
    reflection_point=POINT,
    distance=DISTANCE,
    effective_radius=EFFECTIVE_RADIUS,
    grazing_angle=GRAZING_ANGLE,
)
def divergence(reflection_point: Real, distance: Real, effective_radius: Real, grazing_angle: Real) -> Real:
    """The weakening of a beam that a convex earth spreads.

    >>> round(divergence("15 km", "30 km", "8495 km", "7 mrad"), 3)
    0.894
    """
    spread = 2 * reflection_point * (distance - reflection_point)
    return 1 / sqrt(1 + spread / (effective_radius * distance * sin(grazing_angle)))


@formula(
    Var("h_Ray", "m", "Rayleigh's limit of smoothness"),
    DERIVED,
    wavelength=WAVELENGTH,
    grazing_angle=GRAZING_ANGLE,
)
def roughness_limit(wavelength: Real, grazing_angle: Real) -> Real:
    """The height of irregularities that shifts the reflected ray by a quarter of a wave.

    >>> round(roughness_limit("0.05 m", "5 mrad").magnitude, 2)
    1.25
    """
    return wavelength / (8 * sin(grazing_angle))


@formula(ROUGHNESS_FACTOR, DERIVED, roughness=ROUGHNESS, grazing_angle=GRAZING_ANGLE, wavelength=WAVELENGTH)
def roughness_factor(roughness: Real, grazing_angle: Real, wavelength: Real) -> Real:
    """The share of the field still reflected as by a mirror, for normally distributed heights.

    >>> round(roughness_factor("1.25 m", "5 mrad", "0.05 m"), 2)
    0.29
    """
    return exp(-((4 * PI * roughness * sin(grazing_angle) / wavelength) ** 2) / 2)


@formula(
    OFF_BEAM,
    DERIVED,
    height=TANGENT_HEIGHT,
    far_height=TANGENT_HEIGHT.called("h′_f", "far antenna's height above the tangent plane"),
    distance=DISTANCE.measured_in("m"),
)
def reflected_ray_angle(height: Real, far_height: Real, distance: Real) -> Real:
    """The angle at one antenna between the far one and its image in the surface.

    >>> round(reflected_ray_angle("50 m", "150 m", "30 km").magnitude, 2)
    10.0
    """
    return 1000 * (arctan((far_height + height) / distance) + arctan((far_height - height) / distance))


@formula(
    RAY_DISCRIMINATION,
    CAMPECHE.at("(II.70)"),
    angle=OFF_BEAM,
    beamwidth=Var("Ω", "mrad", "half-power beamwidth", above=0),
)
def ray_discrimination(angle: Real, beamwidth: Real) -> Real:
    """What an antenna aimed along the direct ray takes off the reflected one.

    The source names the factor. Its size here is the usual parabolic main beam, down to sidelobes of 20 dB.

    >>> ray_discrimination("10 mrad", "20 mrad")
    <Gain 3.00 dB>
    """
    return minimum(12 * (angle / beamwidth) ** 2, 20)


@formula(
    EFFECTIVE_REFLECTION,
    CAMPECHE.at("(II.70)"),
    reflection_coefficient=COEFFICIENT,
    divergence=DIVERGENCE,
    roughness_factor=ROUGHNESS_FACTOR,
    tx_ray_discrimination=TX_DISCRIMINATION,
    rx_ray_discrimination=RX_DISCRIMINATION,
)
def effective_reflection(
    reflection_coefficient: Real,
    divergence: Real,
    roughness_factor: Real = 1,
    tx_ray_discrimination: Real = 0,
    rx_ray_discrimination: Real = 0,
) -> Real:
    """The reflected field as a share of the direct one.

    >>> round(effective_reflection(0.99, 0.9, 0.5), 4)
    0.4455
    >>> round(effective_reflection(0.99, 0.9, 0.5, "5 dB", "15 dB"), 5)
    0.04455
    """
    antennas = 10 ** (-(tx_ray_discrimination + rx_ray_discrimination) / 20)
    return reflection_coefficient * divergence * roughness_factor * antennas
