"""Diffraction by the earth as a whole: plane, smooth sphere, and delta-Bullington."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from formulas.core.text import Text
from formulas.propagation import reflection
from formulas.propagation.diffraction import ITU_P526, bullington, edge, sphere
from formulas.propagation.terrain import Ray
from relay.rules.path import diffraction
from relay.rules.path.ground import has_terrain, is_continuous, ray_of, surveyed
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working

section: Section[Sheet] = Section(diffraction.section.title, when=has_terrain)


@section.step("sphere_clearance", sphere.SPHERE_CLEARANCE, result=False)
def _sphere_clearance(hop: Sheet) -> Working:
    names = "distance", "tx.surface_height", "rx.surface_height", "effective_radius", "wavelength"
    method = Text("At the point where the smooth surface would reflect the ray.")
    return Method(reflection.sphere_clearance(*map(hop.value, names)), "", ITU_P526, method=method)


@section.step("admittance", sphere.ADMITTANCE, result=False)
def _admittance(hop: Sheet) -> Working:
    vertical = hop.value("polarization") == "vertical"
    return hop.apply(sphere.vertical_admittance if vertical else sphere.horizontal_admittance)


for formula in (
    sphere.sphere_radius,
    sphere.ground_factor,
    sphere.sphere_distance,
    sphere.distance_term,
    sphere.smooth_sphere_loss,
    sphere.plane_earth_loss,
):
    section.formula(formula.name, formula, result=False)

for end, height, gain in (
    (
        "tx",
        sphere.SPHERE_HEIGHT.called("B_st", "normalised transmitting antenna height"),
        sphere.TX_HEIGHT_GAIN,
    ),
    ("rx", sphere.SPHERE_HEIGHT.called("B_sr", "normalised receiving antenna height"), sphere.RX_HEIGHT_GAIN),
):
    name = f"{end}.sphere_height"
    section.formula(name, sphere.sphere_height, {"height": f"{end}.surface_height"}, var=height, result=False)
    section.formula(f"{end}.height_gain", sphere.height_gain, {"sphere_height": name}, var=gain, result=False)


def _over_smooth_surface(hop: Sheet) -> Ray:
    heights = hop.value("tx.surface_height"), hop.value("rx.surface_height")
    return bullington.over_smooth_surface(ray_of(hop), *heights)


def _equivalent_edge(ray: Callable[[Sheet], Ray], hop: Sheet) -> Working:
    method = Text("Of the edge where the two horizon rays cross or, on an open path, of the worst point.")
    return Method(bullington.surveyed_edge(ray(hop), surveyed(hop)), "", ITU_P526, method=method)


for name, ray, parameter, edge_loss, loss in (
    (
        "bullington",
        ray_of,
        edge.PARAMETER.called("ν_ba", "diffraction parameter of the terrain"),
        edge.KNIFE_EDGE_LOSS.called("J_ba", "loss of the terrain's equivalent edge"),
        bullington.BULLINGTON_LOSS,
    ),
    (
        "smooth_bullington",
        _over_smooth_surface,
        edge.PARAMETER.called("ν_bsm", "diffraction parameter of the smooth surface"),
        edge.KNIFE_EDGE_LOSS.called("J_bsm", "loss of the smooth surface's equivalent edge"),
        bullington.SMOOTH_BULLINGTON_LOSS,
    ),
):
    section.step(f"{name}_parameter", parameter, result=False)(partial(_equivalent_edge, ray))
    section.formula(
        f"{name}_edge_loss",
        edge.approximate_edge_loss,
        {"parameter": f"{name}_parameter"},
        var=edge_loss,
        result=False,
    )
    section.formula(
        f"{name}_loss", bullington.bullington_loss, {"edge_loss": f"{name}_edge_loss"}, var=loss, result=False
    )

section.formula("delta_bullington_loss", bullington.delta_bullington_loss, when=is_continuous, result=False)
