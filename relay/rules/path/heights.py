"""The criteria of clearance, and the lowest antennas that meet them all."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial, reduce

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation import geometry
from formulas.propagation.clearance import CLEARANCE_RATIO
from formulas.propagation.terrain import CLEAR, Clearance, Ray, least_clearance, rise_needed
from relay.rules.models import ENDS, is_direct
from relay.rules.path import clearance
from relay.rules.path.ground import has_terrain, ray_of, surveyed
from relay.worksheet.section import Section
from relay.worksheet.sheet import Missing, Sheet
from relay.worksheet.step import Method, Working

FRACTION = Var("c_req", "", "Fresnel radii of clearance required", least=0, most=5)
CRITERION_K = geometry.K_FACTOR.called("k_c", "factor k of the criterion")
CRITERIA_MET = Var("", "", "the criteria of clearance are met")

_RATIO = CLEARANCE_RATIO.called("c_F", "Fresnel radii of clearance under the criterion")
_REQUIRED = {
    "tx.required_height": Var("h_t,min", "m", "least transmitting antenna height", less_is_better=True),
    "rx.required_height": Var("h_r,min", "m", "least receiving antenna height", less_is_better=True),
    "tx.required_altitude": Var("H_t,min", "m", "least transmitting antenna altitude", less_is_better=True),
    "rx.required_altitude": Var("H_r,min", "m", "least receiving antenna altitude", less_is_better=True),
}

section: Section[Sheet] = Section(clearance.section.title, when=has_terrain)
requirement: Section[Sheet] = Section(section.title, is_direct, when=lambda hop: hop.items("criteria"))
criterion: Section[Sheet] = Section(section.title, when=has_terrain, each="criteria")


@dataclass(frozen=True)
class Criterion:
    radius: Real  # km, of the effective earth
    fraction: Real  # of the first Fresnel radius


def _criterion(item: Sheet) -> Criterion:
    k = item.if_relevant("k_factor")
    radius = geometry.effective_radius.bare(k.value) if k else item.value("effective_radius")
    return Criterion(radius, item.value("fresnel"))


def criteria_of(hop: Sheet) -> list[Criterion]:
    return list(map(_criterion, hop.items("criteria"))) or [Criterion(hop.value("effective_radius"), CLEAR)]


def clearance_at(hop: Sheet, radius: Real) -> Clearance:
    return least_clearance(replace(ray_of(hop), radius=radius), surveyed(hop))


def _given_shortfall(hop: Sheet) -> Real:
    """In Fresnel radii, by which a given geometry is worse than the terrain's. A better earns no credit."""
    if not hop.is_fixed("clearance", "obstacle_clearance", "ray_altitude", *clearance.AT_THE_OBSTACLE):
        return 0.0
    worst = clearance.worst_point(hop)
    lower = (worst.least - hop.value("clearance")) / hop.value("fresnel_radius")
    shortfall: Real = np.maximum(np.maximum(worst.ratio - hop.value("clearance_ratio"), lower), 0)
    return shortfall


@criterion.step("clearance_ratio", _RATIO)
def _ratio(item: Sheet) -> Working:
    criterion = _criterion(item)
    ratio = clearance_at(item.parents[0], criterion.radius).ratio - _given_shortfall(item.parents[0])
    warning = Text(
        "it is {ratio} at k = {k}, short of the {fraction} required",
        ratio=Amount(ratio),
        k=Amount(geometry.k_from_radius.bare(criterion.radius)),
        fraction=Amount(criterion.fraction),
    )
    working = Method(ratio, method=Text("At the worst point for the criterion's k."))
    return working.warn(warning, np.logical_not(is_met(ratio - criterion.fraction)))


@requirement.step("criteria_met", CRITERIA_MET)
def _criteria_met(hop: Sheet) -> Working:
    if not has_terrain(hop):
        raise Missing(["profile"])
    spares = (item.value("clearance_ratio") - item.value("fresnel") for item in hop.items("criteria"))
    return Method(is_met(reduce(np.minimum, spares)), method=Text("Each at its own k."))


def _rise(hop: Sheet, ray: Ray, who: str) -> Real:
    rises = (rise_needed(replace(ray, radius=each.radius), each.fraction) for each in criteria_of(hop))
    for item in hop.items("criteria"):
        item.if_known("clearance_ratio")
    most: Real = reduce(np.maximum, (getattr(rise, who) for rise in rises))
    return most


def _as_mast(hop: Sheet, height: Real, method: Text) -> Working:
    """Unbounded where no mast would do: an obstacle at the far end's foot is beyond this end's help."""
    height = np.where(height > geometry.HEIGHT.most, np.inf, np.maximum(height, 0))
    return Method(height, "m", method=Text("{aim} {method}", aim=_aim(hop), method=method))


def _aim(hop: Sheet) -> Text:
    if hop.items("criteria"):
        return Text("The least that meets every criterion of clearance.")
    return Text("The least that clears 0.6 of the first Fresnel radius everywhere.")


def _least_altitude(end: str, hop: Sheet) -> Real:
    return hop[f"{end}.altitude"].to("m") + _rise(hop, ray_of(hop), end)


def _required_height(end: str, hop: Sheet) -> Working:
    ground = hop.value(f"{end}.ground")
    return _as_mast(hop, _least_altitude(end, hop) - ground, Text("The other antenna stays where it is."))


def _required_altitude(end: str, hop: Sheet) -> Working | None:
    if hop.if_known(f"{end}.ground"):
        return None
    method = Text("{aim} {method}", aim=_aim(hop), method=Text("The other antenna stays where it is."))
    return Method(_least_altitude(end, hop), "m", method=method)


for end in ENDS:
    for name, rule in (
        (f"{end}.required_height", _required_height),
        (f"{end}.required_altitude", _required_altitude),
    ):
        section.step(name, _REQUIRED[name])(partial(rule, end))


@section.step("required_height", Var("h_min", "m", "least height of two equal masts", less_is_better=True))
def _equal_masts(hop: Sheet) -> Working:
    at_ground = replace(ray_of(hop), tx=hop.value("tx.ground"), rx=hop.value("rx.ground"))
    return _as_mast(hop, _rise(hop, at_ground, "both"), Text("Both antennas are moved."))
