"""How far the ray passes above the terrain, and the class of path that follows."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation import clearance, geometry
from formulas.propagation.terrain import CLEAR, Clearance, least_clearance
from relay.errors import Problem
from relay.reading.terrain.points import ground_at
from relay.rules.models import ENDS, is_line_of_sight
from relay.rules.path.ground import (
    has_profile,
    has_terrain,
    is_one_edge,
    knows_ground,
    points_of,
    profile_of,
    ray_of,
    surveyed,
)
from relay.worksheet.section import Section
from relay.worksheet.sheet import RefusedError, Sheet
from relay.worksheet.step import Method, Summed, Working

CLEARANCE = Var("c_min", "m", "least clearance")
AT_THE_OBSTACLE = (
    "clearance_ratio",
    "obstacle_altitude",
    "obstacle_distance",
    "earth_bulge",
    "fresnel_radius",
)

_CLASSES = Text("clear"), Text("grazing"), Text("obstructed"), Text("beyond the horizon")
_GROUND_AGREEMENT = 5  # m
_CONTROLLING = Text("Of the point that leaves the least share of the first Fresnel zone clear.")

section: Section[Sheet] = Section(Text("Clearance"), when=has_terrain)
obstacle: Section[Sheet] = Section(section.title, each="obstacles")


@obstacle.step("share", Var("", "", "distance to the obstacle"), hidden=True)
def _share(item: Sheet) -> Working:
    """Of the hop's length, from the transmitter."""
    share = item.value("at") / item.value("distance")
    if np.any(share >= 1):
        fault = Text(
            "lies at or beyond the receiver, {amount} away: check its at", amount=item["distance"].amount
        )
        raise RefusedError(Problem(item.entries.place, item.name, fault))
    return Working(1 - share if item.entries.settings[f"{item.name}.at"].backwards else share)


def _worst_point(hop: Sheet) -> Clearance:
    return least_clearance(ray_of(hop), surveyed(hop))


def worst_point(hop: Sheet) -> Clearance:
    return hop.cached(_worst_point)


section.step(
    "obstacle_distance", geometry.NEAR_DISTANCE.called("d_1", "distance to the controlling obstacle")
)(lambda hop: Method(worst_point(hop).distance, "km", method=_CONTROLLING))
section.step("obstacle_altitude", clearance.OBSTACLE_ALTITUDE)(
    lambda hop: Method(worst_point(hop).altitude, "m", method=Text("With any trees or buildings on it."))
)
section.formula("far_distance", clearance.far_distance, {"near": "obstacle_distance"}, result=False)
AT_OBSTACLE = {"near": "obstacle_distance", "far": "far_distance"}
section.step("earth_bulge", geometry.BULGE, result=False)(
    lambda hop: hop.apply(geometry.earth_bulge, **AT_OBSTACLE)
)
section.formula("ray_altitude", clearance.ray_altitude, {"near": "obstacle_distance"}, result=False)
section.formula("obstacle_clearance", clearance.obstacle_clearance, result=False)
section.step("fresnel_radius", geometry.FRESNEL_RADIUS)(
    lambda hop: hop.apply(geometry.fresnel_radius, zone=None, **AT_OBSTACLE)
)


@section.step("clearance_ratio", clearance.clearance_ratio.result)
def _clearance_ratio(hop: Sheet) -> Working:
    """Over one edge the least clearance is that edge's, so the loss follows a given or claimed figure."""
    return hop.apply(
        clearance.clearance_ratio,
        obstacle_clearance="clearance" if is_one_edge(hop) else "obstacle_clearance",
    )


def _doubts(hop: Sheet) -> Iterator[tuple[Text, Real]]:
    for index, end in zip((0, -1), ENDS, strict=True):
        if has_profile(hop) and hop.is_fixed(f"{end}.ground"):
            stated, surveyed = hop[f"{end}.ground"], profile_of(hop).ground[..., index]
            warning = Text(
                "{key} is {stated}, but the profile has {found} there: check it, and the profile's direction",
                key=stated.name,
                stated=stated.amount,
                found=Amount(surveyed, "m"),
            )
            yield warning, abs(stated.value - surveyed) > _GROUND_AGREEMENT
    for item in hop.items("obstacles"):
        if knows_ground(hop) and item.states("altitude"):
            ground = ground_at(points_of(hop), item.value("share"))
            warning = Text(
                "{key} is below the ground: altitude is above sea level, height above the ground",
                key=item.name,
            )
            yield warning, np.logical_not(is_met(item.value("altitude") - ground))


@section.step("clearance", CLEARANCE)
def _clearance(hop: Sheet) -> Working:
    if is_one_edge(hop):
        edge = hop["obstacle_clearance"]
        return Summed(edge.value, "m", terms=[edge])
    method = Text("The least height of the ray above the bulged terrain; negative when it is blocked.")
    working = Method(worst_point(hop).least, "m", method=method)
    for warning, when in _doubts(hop):
        working.warn(warning, when)
    return working


@section.step("path_class", Var("", "", "class of path"))
def _path_class(hop: Sheet) -> Working:
    ratio = hop.value("clearance_ratio")
    blocked = np.logical_not(is_met(ratio))
    smooth = hop.aside("sphere_clearance") if np.any(blocked) else None
    beyond = blocked & (smooth.value < 0) if smooth else False
    rank = np.sum(np.broadcast_arrays(np.logical_not(is_met(ratio - CLEAR)), blocked, beyond), axis=0)
    # What the class rests on belongs in the report, though no formula reads it.
    for name in (f"{end}.horizon_{part}" for end in ENDS for part in ("distance", "altitude")):
        hop.if_known(name)
    if is_line_of_sight(hop):
        hop.if_known("k_factor")
    method = Text(
        "Clear from 0.6 of the first Fresnel radius, and grazing down to 0. "
        "A blocked path is beyond the horizon if even the smooth surface blocks it."
    )
    return Method(
        np.array([str(name) for name in _CLASSES])[rank] if np.ndim(rank) else _CLASSES[rank], method=method
    )
