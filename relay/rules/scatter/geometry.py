"""The horizons of a scatter hop: stated, found on its terrain, or those of a smooth earth at sea level."""

from __future__ import annotations

from functools import partial

import numpy as np

from formulas import InputError
from formulas.core.text import Text
from formulas.propagation import geometry as earth
from formulas.propagation.scatter import geometry
from formulas.sources import CONVENTION, TN_101
from relay.rules.models import ENDS, is_scatter, states
from relay.rules.path.ends import AT_END
from relay.rules.path.ground import has_terrain, knows_ground
from relay.worksheet.section import Section
from relay.worksheet.sheet import Missing, Sheet
from relay.worksheet.step import Method, Working

_TITLE = Text("Scatter geometry")
_SMOOTH_EARTH_LIMIT = 10  # m: a site above this may not look out over the sea

# Only scatter hops assume what the design leaves unsaid. The angles are there for any hop that asks.
assumptions: Section[Sheet] = Section(_TITLE, is_scatter)
rays: Section[Sheet] = Section(_TITLE)


def _is_smooth(end: str, hop: Sheet) -> bool:
    return not has_terrain(hop) and not hop.states(f"{end}.horizon_distance", f"{end}.horizon_altitude")


def _is_high(end: str, hop: Sheet) -> bool:
    return hop.is_fixed(f"{end}.ground") and bool(np.any(hop.value(f"{end}.ground") > _SMOOTH_EARTH_LIMIT))


@rays.step("mean_ground", earth.GROUND.called("H_gm", "mean altitude of the ground"), result=False)
def _mean_ground(hop: Sheet) -> Working:
    names = [
        f"{end}.horizon_altitude" if hop.states(f"{end}.horizon_altitude") else f"{end}.ground"
        for end in ENDS
    ]
    method = Text("The mean of the two horizons where they are stated, else of the two sites.")
    return Method(sum(map(hop.value, names)) / 2, "m", TN_101, method=method)


rays.formula(
    "surface_refractivity",
    geometry.refractivity_at_altitude,
    {"ground": "mean_ground"},
    when=states("sea_level_refractivity"),
    result=False,
)
rays.default("surface_refractivity", earth.SURFACE_REFRACTIVITY, 301.0, CONVENTION)


def _smooth_horizon(end: str, hop: Sheet) -> Working:
    reach = [
        earth.smooth_horizon_distance.bare(hop.value("effective_radius"), step.value)
        for each in ENDS
        if hop.states(f"{each}.ground")
        and _is_smooth(each, hop)
        and (step := hop.if_known(f"{each}.altitude"))
    ]
    if _is_high(end, hop) and np.any(sum(reach) >= hop.value("distance")):
        raise InputError(
            Text(
                'over a smooth sea, sites this high see each other: add surface = "land" for level '
                "ground, or state the horizons or a profile"
            )
        )
    return hop.apply(earth.smooth_horizon_distance, height=f"{end}.altitude")


def _scatter_height(end: str, hop: Sheet) -> Working:
    if _is_smooth(end, hop):
        return Method(
            hop.value(f"{end}.altitude"), "m", TN_101, method=Text("Its height above the smooth earth.")
        )
    if foreground := hop.if_known(f"{end}.foreground_altitude"):
        return hop.apply(
            geometry.height_over_foreground,
            altitude=f"{end}.altitude",
            foreground=foreground,
            height=f"{end}.height",
        )
    method = Text("Its height above the ground, since the foreground is not known.")
    return Method(hop.value(f"{end}.height"), "m", TN_101, method=method)


def _horizon_angle(end: str, hop: Sheet) -> Working:
    if has_terrain(hop) and is_scatter(hop) and not hop.if_relevant(f"{end}.horizon_distance"):
        raise InputError(geometry.NOT_BEYOND)
    if _is_smooth(end, hop) and not hop.is_fixed(f"{end}.altitude", f"{end}.height"):
        raise Missing([f"{end}.height"])
    names = ("horizon_altitude", "altitude", "horizon_distance")
    working = hop.apply(geometry.horizon_elevation, **{name: f"{end}.{name}" for name in names})
    assumed = not knows_ground(hop) and not hop.states(f"{end}.horizon_distance", f"{end}.horizon_altitude")
    return working.warn(
        Text("the site is high, yet the earth is taken as a smooth sea: state its horizon or a profile"),
        assumed and _is_high(end, hop),
    )


for end, far, height, ray in (
    ("tx", "rx", geometry.TX_SCATTER_HEIGHT, geometry.RAY_ANGLE),
    ("rx", "tx", geometry.RX_SCATTER_HEIGHT, geometry.FAR_RAY_ANGLE),
):
    smooth = partial(_is_smooth, end)
    for name in (f"{end}.ground", f"{end}.horizon_altitude"):
        assumptions.default(name, AT_END[name], 0.0, CONVENTION, when=smooth)
    name = f"{end}.horizon_distance"
    assumptions.default(name, AT_END[name], partial(_smooth_horizon, end), when=smooth)
    rays.step(f"{end}.scatter_height", height, result=False)(partial(_scatter_height, end))
    angle = geometry.scatter_angle.arguments[f"{end}_horizon_angle"]
    rays.step(f"{end}.horizon_angle", angle, result=False)(partial(_horizon_angle, end))
    rays.formula(
        f"{end}.ray_angle",
        geometry.horizon_ray_angle,
        {
            "horizon_angle": f"{end}.horizon_angle",
            "altitude": f"{end}.altitude",
            "far_altitude": f"{far}.altitude",
        },
        var=ray,
        result=False,
    )

for formula in (geometry.scatter_angle, geometry.crossing_height, geometry.horizon_gap):
    rays.formula(formula.name, formula, result=False)
rays.formula("asymmetry", geometry.path_asymmetry, result=False)

SECTIONS = (assumptions, rays)
