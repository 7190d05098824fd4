"""Where the antennas stand, and the earth over which the ray between them is straight."""

from __future__ import annotations

from functools import partial

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation import clearance, geodesy, geometry
from formulas.sources import CONVENTION
from formulas.symbols import DISTANCE
from relay.reading.terrain.profile import Cut
from relay.rules.models import ENDS, is_direct, is_line_of_sight, is_scatter, states
from relay.rules.path.ends import AT_END
from relay.rules.path.ground import has_profile, is_level, place_of, profile_of
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet, blamed_on
from relay.worksheet.step import Method, Working, total

section: Section[Sheet] = Section(Text("Geometry"))

_AGREEMENT = 0.02, 0.05  # two lengths agree within this share, or these km: coordinates are read to a second
_REFRACTIVITIES = "surface_refractivity", "sea_level_refractivity"
_GEODESIC = Text("Along the geodesic between the two sites.")


def has_coordinates(hop: Sheet) -> bool:
    return all(hop.states(f"{end}.latitude") for end in ENDS)


def _geodesic(hop: Sheet) -> geodesy.Geodesic:
    line = geodesy.geodesic(*(place_of(hop, end) for end in ENDS))
    with blamed_on(hop, "rx.latitude"):
        if np.any(line.distance < 0.001):
            raise InputError(Text("the two ends have the same coordinates: check them"))
    return line


def disagree(length: Real, other: Real) -> Real:
    return abs(length - other) > np.maximum(_AGREEMENT[0] * other, _AGREEMENT[1])


@section.step(
    "geodesic_distance",
    DISTANCE.called("d_g", "distance by the coordinates"),
    under=is_direct,
    when=has_coordinates,
)
def _geodesic_distance(hop: Sheet) -> Working:
    working = Method(hop.cached(_geodesic).distance, "km", geodesy.WGS_84, method=_GEODESIC)
    if hop.is_fixed("distance", "profile"):
        warning = Text(
            "it is {found}, but the hop's length is {length}, which is used",
            found=Amount(working.value, "km"),
            length=hop["distance"].amount,
        )
        working.warn(warning, disagree(working.value, hop.value("distance")))
    return working


@section.step("profile_length", DISTANCE.called("d_p", "length of the profile"), when=states("profile"))
def _profile_length(hop: Sheet) -> Working | None:
    if not hop.is_fixed("distance"):
        return None
    length = profile_of(hop).length
    warning = Text(
        "it is {found}, so the profile is stretched to the stated {length}",
        found=Amount(length, "km"),
        length=hop["distance"].amount,
    )
    working = Method(length, "km", method=Text("From the first point of the profile to its last."))
    return working.warn(warning, disagree(length, hop.value("distance")))


@section.step(
    "terrain_step",
    Var("Δd", "m", "step of the cut through the terrain"),
    under=is_direct,
    when=states("terrain", "srtm"),
)
def _terrain_step(hop: Sheet) -> Working | None:
    """Here the memo says where the ground came from."""
    if hop.states("profile") or not isinstance(cut := profile_of(hop), Cut):
        return None
    method = Text("Along the geodesic, interpolated between the posts of {files}.", files=cut.files)
    return Method(cut.length / (len(cut.distance) - 1), "km", cut.source, method=method)


@section.step("distance", DISTANCE, under=is_direct)
def surveyed_length(hop: Sheet) -> Working | None:
    if hop.states("profile"):
        method = Text("From the first point of the profile to its last.")
        return Method(profile_of(hop).length, "km", method=method)
    return total([hop["geodesic_distance"]]) if has_coordinates(hop) else None


def _azimuth(name: str, hop: Sheet) -> Working:
    method = Text("Of the geodesic, clockwise from true north.")
    return Method(getattr(hop.cached(_geodesic), name), "deg", geodesy.WGS_84, method=method)


for name, var in (
    ("azimuth", geodesy.AZIMUTH),
    ("back_azimuth", geodesy.AZIMUTH.called("Az_r", "azimuth at the receiver")),
):
    section.step(name, var, under=is_direct, when=has_coordinates)(partial(_azimuth, name))


def _follows_refractivity(hop: Sheet) -> bool:
    by_air = is_scatter(hop) or hop.states(*_REFRACTIVITIES)
    return by_air and not hop.states("k_factor", "refractivity_gradient")


@section.step("k_factor", geometry.K_FACTOR, result=False)
def _k_factor(hop: Sheet) -> Working | None:
    if hop.states("refractivity_gradient"):
        return hop.apply(geometry.k_from_gradient, gradient="refractivity_gradient")
    return hop.apply(geometry.k_from_radius) if _follows_refractivity(hop) else None


@section.step("effective_radius", geometry.EFFECTIVE_RADIUS, result=False)
def _effective_radius(hop: Sheet) -> Working:
    return hop.apply(
        geometry.radius_from_refractivity if _follows_refractivity(hop) else geometry.effective_radius
    )


section.default("k_factor", geometry.K_FACTOR, 4 / 3, CONVENTION)
section.way("k_factor", geometry.k_from_radius, via=["effective_radius"])
section.way("effective_radius", geometry.effective_radius, via=["k_factor"])


def _ground(end: str, hop: Sheet) -> Working | None:
    if has_profile(hop):
        profile = profile_of(hop)
        altitude = profile.ground[..., 0 if end == "tx" else -1]
        source = profile.source if isinstance(profile, Cut) else None
        return Method(altitude, "m", source, method=Text("From the profile."))
    return total([hop["surface_altitude"]]) if is_level(hop) else None


def _height(end: str, hop: Sheet) -> Working | None:
    if not (hop.is_fixed(f"{end}.altitude") and hop.if_known(f"{end}.ground")):
        return None
    working = hop.apply(geometry.antenna_height, altitude=f"{end}.altitude", ground=f"{end}.ground")
    with blamed_on(hop, f"{end}.altitude"):
        if np.any(working.value < 0):
            raise InputError(
                Text(
                    "is below the ground, which is at {amount}: altitude is above sea level; for a mast, "
                    "write height",
                    amount=hop[f"{end}.ground"].amount,
                )
            )
    return working


for end, far, name, var in (
    ("tx", "rx", "elevation", clearance.ELEVATION),
    ("rx", "tx", "back_elevation", clearance.ELEVATION.called("ε_r", "elevation at the receiver")),
):
    for key, rule in (("ground", _ground), ("height", _height)):
        section.step(f"{end}.{key}", AT_END[f"{end}.{key}"], result=False)(partial(rule, end))
    section.formula(
        f"{end}.altitude",
        geometry.antenna_altitude,
        {"ground": f"{end}.ground", "height": f"{end}.height"},
        var=AT_END[f"{end}.altitude"],
        result=False,
    )
    section.formula(
        name,
        clearance.elevation_angle,
        {"altitude": f"{end}.altitude", "far_altitude": f"{far}.altitude"},
        var=var,
        under=is_direct,
        when=lambda hop: hop.is_fixed("tx.height", "tx.altitude") and is_line_of_sight(hop),
    )
