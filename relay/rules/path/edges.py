"""Diffraction by obstacles taken one by one: a knife edge, a rounded crest, or several edges."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from formulas.core.amount import Amount
from formulas.core.arrays import Truth
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.propagation.diffraction import crest, edge, ridges
from relay.rules.path import diffraction
from relay.rules.path.clearance import AT_OBSTACLE
from relay.rules.path.ground import has_terrain, is_continuous, ray_of
from relay.worksheet.section import Section
from relay.worksheet.sheet import Missing, Sheet
from relay.worksheet.step import Method, Working, total

section: Section[Sheet] = Section(diffraction.section.title, when=has_terrain)

section.formula("diffraction_parameter", edge.diffraction_parameter, result=False)
section.formula("knife_edge_loss", edge.edge_loss, {"parameter": "diffraction_parameter"}, result=False)


def _stated_crests(hop: Sheet) -> Iterator[tuple[Sheet, Truth]]:
    """Each obstacle that gives the crest, and the cases in which it does."""
    for item in hop.items("obstacles"):
        at = item.value("share") * hop.value("distance")
        controls = np.isclose(at, hop.value("obstacle_distance"), rtol=1e-9)
        if np.any(controls) and (item.states("radius") or not is_continuous(hop)):
            yield item, controls


@section.step("crest_radius", crest.CREST_RADIUS, result=False)
def _crest_radius(hop: Sheet) -> Working:
    radius = ridges.crest_radius(ray_of(hop)) if is_continuous(hop) else np.nan
    method = Text("Of the parabola that is as wide as the obstacle, one Fresnel radius below its top.")
    for item, controls in _stated_crests(hop):
        radius = np.where(controls, item.value("radius"), radius)
        method = Text("As stated for the controlling obstacle.")
    if np.any(np.isnan(radius)):
        raise Missing(["given.crest_radius"])
    return Method(radius, "m", method=method)


@section.step("ray_slope", crest.RAY_SLOPE, result=False)
def _ray_slope(hop: Sheet) -> Working | None:
    """A stated summit is level. The crest of a profile is found against the ray, and so lies along it."""
    level: Truth = False
    for _, controls in _stated_crests(hop):
        level = level | controls
    if not np.any(level):
        return None
    working = hop.apply(crest.ray_slope, **AT_OBSTACLE)
    return working if np.all(level) else Working(np.where(level, working.value, 0))


_AT_VERTEX = {"near": "vertex_near", "far": "vertex_far"}

section.formula("crest_clearance", crest.crest_clearance, result=False)
section.formula("near_tangent", crest.near_tangent, {"near": "obstacle_distance"}, result=False)
section.formula("far_tangent", crest.far_tangent, {"far": "far_distance"}, result=False)
section.formula("vertex_near", crest.vertex_near, {"near": "obstacle_distance"}, result=False)
section.formula("vertex_far", crest.vertex_far, AT_OBSTACLE, result=False)
section.formula("vertex_clearance", crest.vertex_clearance, result=False)
section.formula("vertex_parameter", crest.vertex_parameter, AT_OBSTACLE, result=False)
section.step(
    "vertex_loss", edge.KNIFE_EDGE_LOSS.called("L_kv", "loss of a knife edge at the vertex"), result=False
)(lambda hop: hop.apply(edge.edge_loss, parameter="vertex_parameter"))
section.formula("crest_width", crest.crest_width, _AT_VERTEX, result=False)
section.formula("crest_height", crest.crest_height, {"obstacle_clearance": "vertex_clearance"}, result=False)
section.formula(
    "curvature_loss", crest.curvature_loss, {"width": "crest_width", "height": "crest_height"}, result=False
)
section.step("rounded_edge_loss", Var("L_re", "dB", "rounded-edge loss", less_is_better=True), result=False)(
    lambda hop: total([hop["vertex_loss"], hop["curvature_loss"]])
)


def _several_edges(construction: ridges.Construction, source: Source, hop: Sheet) -> Working:
    ray, continuous = ray_of(hop), is_continuous(hop)
    loss = ridges.ridge_loss(ray, construction, continuous=continuous)
    if np.ndim(loss):
        return Method(loss, "dB", source, method=Text("The sum of the edges' losses."))
    edges = tuple(
        Text(
            "{loss} at {distance} (ν = {parameter})",
            loss=Amount(each.loss, "dB"),
            distance=Amount(each.distance, "km"),
            parameter=Amount(each.parameter),
        )
        for each in construction(ridges.Ridges(ray, continuous=continuous))
    )
    method = (
        Text("The sum of the edges' losses: {edges}.", edges=edges) if edges else Text("No edge obstructs.")
    )
    return Method(loss, "dB", source, method=method)


section.step("deygout_loss", Var("L_Dey", "dB", "Deygout loss", less_is_better=True), result=False)(
    partial(_several_edges, ridges.deygout, ridges.DEYGOUT)
)
section.step(
    "epstein_peterson_loss", Var("L_EP", "dB", "Epstein–Peterson loss", less_is_better=True), result=False
)(partial(_several_edges, ridges.epstein_peterson, ridges.EPSTEIN_PETERSON))
section.step("deygout_omission", Var("", "dB", "loss of the edges that Deygout leaves out"), hidden=True)(
    lambda hop: Working(
        ridges.ridge_loss(ray_of(hop), ridges.left_out_by_deygout, continuous=is_continuous(hop)), "dB"
    )
)
