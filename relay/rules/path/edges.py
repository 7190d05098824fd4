"""Diffraction by obstacles taken one by one: a knife edge, a rounded crest, or several edges."""

from __future__ import annotations

from functools import partial

import numpy as np

from formulas.core.amount import Amount
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.propagation.diffraction import edge, ridges
from relay.rules.path import diffraction
from relay.rules.path.clearance import AT_OBSTACLE
from relay.rules.path.ground import has_terrain, is_continuous, ray_of
from relay.worksheet.section import Section
from relay.worksheet.sheet import Missing, Sheet
from relay.worksheet.step import Method, Working, total

section: Section[Sheet] = Section(diffraction.section.title, when=has_terrain)

section.formula("diffraction_parameter", edge.diffraction_parameter, result=False)
section.formula("knife_edge_loss", edge.edge_loss, {"parameter": "diffraction_parameter"}, result=False)


@section.step("crest_radius", edge.CREST_RADIUS, result=False)
def _crest_radius(hop: Sheet) -> Working:
    radius = ridges.crest_radius(ray_of(hop)) if is_continuous(hop) else np.nan
    method = Text("Of the parabola that is as wide as the obstacle, one Fresnel radius below its top.")
    for item in hop.items("obstacles"):
        controls = np.isclose(
            item.value("share") * hop.value("distance"), hop.value("obstacle_distance"), rtol=1e-9
        )
        if np.any(controls) and (item.states("radius") or not is_continuous(hop)):
            radius = np.where(controls, item.value("radius"), radius)
            method = Text("As stated for the controlling obstacle.")
    if np.any(np.isnan(radius)):
        raise Missing(["given.crest_radius"])
    return Method(radius, "m", method=method)


section.step("crest_width", edge.CREST_WIDTH, result=False)(
    lambda hop: hop.apply(edge.crest_width, **AT_OBSTACLE)
)
section.formula("crest_height", edge.crest_height, result=False)
section.formula(
    "curvature_loss", edge.curvature_loss, {"width": "crest_width", "height": "crest_height"}, result=False
)
section.step("rounded_edge_loss", Var("L_re", "dB", "rounded-edge loss", less_is_better=True), result=False)(
    lambda hop: total([hop["knife_edge_loss"], hop["curvature_loss"]])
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
