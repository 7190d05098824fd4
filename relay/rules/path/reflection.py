"""The ray that a smooth surface reflects. It warns of fades, and does not enter the median loss."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from formulas.core.amount import Amount
from formulas.core.arrays import Complex
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation import clearance, reflection, two_rays
from formulas.propagation.terrain import shields_reflection
from formulas.sources import CAMPECHE
from relay.reading.terrain.points import ground_at
from relay.rules.models import ENDS, is_direct, is_line_of_sight, states
from relay.rules.path.clearance import worst_point
from relay.rules.path.ground import has_profile, has_terrain, points_of, ray_of, states_surface
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working

_OFF_THE_SURFACE = 5  # m
_NEAR_NULL = 3  # dB


def height_step(hop: Sheet, end: str) -> str:
    """Over a profile, the surface that reflects is not the one fitted for diffraction."""
    return f"{end}.reflection_height" if has_profile(hop) else f"{end}.surface_height"


def _is_open(hop: Sheet) -> bool:
    if np.any(worst_point(hop).least <= 0):
        return False
    heights = [hop.value(f"{end}.altitude") - hop.value("surface_altitude") for end in ENDS]
    if any(np.any(height <= 0) for height in heights):
        return False
    ray = ray_of(hop)
    tx, rx = heights
    return bool(np.all(reflection.sphere_clearance(ray.length, tx, rx, ray.radius, ray.wavelength) > 0))


def reflects(hop: Sheet) -> bool:
    described = states_surface(hop) or (has_terrain(hop) and hop.states("roughness"))
    return described and is_line_of_sight(hop) and hop.cached(_is_open)


section: Section[Sheet] = Section(Text("Reflection"), is_direct, when=reflects)


def _doubts(hop: Sheet, point: Real) -> Iterator[tuple[Text, Real]]:
    ray, surface = ray_of(hop), hop.value("surface_altitude")
    if has_profile(hop):
        ground = ground_at(points_of(hop), point / ray.length)
        warning = Text(
            "the ground there is at {ground}, not on the surface taken, {surface}: check surface_altitude",
            ground=Amount(ground, "m"),
            surface=Amount(surface, "m"),
        )
        yield warning, abs(ground - surface) > _OFF_THE_SURFACE
    shielded = shields_reflection(replace(ray, top=ray.top - _OFF_THE_SURFACE), point, surface)
    yield Text("the terrain blocks the reflected ray, so the fades will be shallower than shown"), shielded


@section.step("reflection_point", reflection.POINT)
def _point(hop: Sheet) -> Working:
    heights = {f"{end}_surface_height": height_step(hop, end) for end in ENDS}
    working = hop.apply(reflection.reflection_point, **heights)
    for warning, when in _doubts(hop, working.value):
        working.warn(warning, when)
    return working


section.formula(
    "far_reflection_point",
    clearance.far_distance,
    {"near": "reflection_point"},
    var=reflection.POINT.called("d′_R", "distance from the reflection point to the receiver"),
    result=False,
)


def _tangent_height(end: str, reach: str, hop: Sheet) -> Working:
    return hop.apply(reflection.tangent_height, height=height_step(hop, end), reach=reach)


for end, height, tangent, reach in (
    (
        "tx",
        Var("h_Rt", "m", "transmitting antenna height above the reflecting surface"),
        reflection.TX_TANGENT,
        "reflection_point",
    ),
    (
        "rx",
        Var("h_Rr", "m", "receiving antenna height above the reflecting surface"),
        reflection.RX_TANGENT,
        "far_reflection_point",
    ),
):
    section.formula(
        f"{end}.reflection_height",
        reflection.height_over_surface,
        {"altitude": f"{end}.altitude"},
        var=height,
        result=False,
    )
    section.step(f"{end}.tangent_height", tangent, result=False)(partial(_tangent_height, end, reach))

section.formula("grazing_angle", reflection.grazing_angle, var=reflection.GRAZING_ANGLE.measured_in("mrad"))


def _coefficient(hop: Sheet) -> Complex:
    constants = map(hop.value, ("permittivity", "conductivity", "wavelength"))
    vertical = hop.value("polarization") == "vertical"
    return reflection.plane_reflection(hop.value("grazing_angle", "rad"), *constants, vertical=vertical)


_FRESNEL = Text("Of Fresnel's coefficient for a smooth plane, at this angle and polarization.")
section.step("reflection_coefficient", reflection.COEFFICIENT)(
    lambda hop: Method(np.abs(hop.cached(_coefficient)), "", CAMPECHE, method=_FRESNEL)
)
section.step("reflection_phase", two_rays.PHASE, result=False)(
    lambda hop: Method(np.angle(hop.cached(_coefficient)), "rad", CAMPECHE, method=_FRESNEL)
)
section.formula("divergence", reflection.divergence)
section.formula("roughness_limit", reflection.roughness_limit)
section.formula("roughness_factor", reflection.roughness_factor, when=states("roughness"))
section.formula("effective_reflection", reflection.effective_reflection)
section.formula("path_difference", two_rays.path_difference, result=False)
section.formula("reflection_loss", two_rays.reflection_loss)


@section.step("reflection_fade", two_rays.reflection_fade.result)
def _fade(hop: Sheet) -> Working:
    working = hop.apply(two_rays.reflection_fade)
    margin, loss = hop.aside("fade_margin"), hop.value("reflection_loss")
    if margin:
        working.warn(Text("it exceeds the fade margin"), working.value > margin.value)
    near_null = (loss > _NEAR_NULL) & (hop.value("path_difference") > hop.value("wavelength") / 2)
    warning = Text(
        "at these heights the rays nearly cancel, and lose {loss} that the budget leaves out",
        loss=Amount(loss, "dB"),
    )
    return working.warn(warning, near_null)


section.formula("fade_range", two_rays.fade_range)
for end, far, spacing in (
    ("tx", "rx", two_rays.BEST_SPACING.called("s_t", "best diversity spacing at the transmitter")),
    ("rx", "tx", two_rays.BEST_SPACING.called("s_r", "best diversity spacing at the receiver")),
):
    section.formula(
        f"{end}.best_spacing", two_rays.best_spacing, {"far_height": f"{far}.tangent_height"}, var=spacing
    )
