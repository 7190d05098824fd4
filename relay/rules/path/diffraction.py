"""Which method gives a hop its diffraction loss."""

from __future__ import annotations

import numpy as np

from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.sources import CONVENTION
from formulas.symbols import DIFFRACTION_LOSS
from relay.rules.models import is_direct, is_line_of_sight
from relay.rules.path.clearance import AT_THE_OBSTACLE
from relay.rules.path.ground import has_terrain, is_continuous, is_one_edge
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Step, Summed, Working

METHOD = Var("", "", "method of diffraction")
# The design's word for each method, and the step that holds its loss.
METHODS = {
    word: f"{word.replace('-', '_')}_loss"
    for word in (
        "delta-bullington",
        "knife-edge",
        "rounded-edge",
        "deygout",
        "epstein-peterson",
        "smooth-sphere",
        "plane-earth",
    )
}

_DOUBTFUL = 3  # dB
_SLIGHT = 0.5  # dB

section: Section[Sheet] = Section(Text("Diffraction"), is_direct, when=has_terrain)


@section.step("diffraction", METHOD, result=False)
def _method(hop: Sheet) -> Working:
    for_edges = "knife-edge" if is_one_edge(hop) else "deygout"
    return Default("delta-bullington" if is_continuous(hop) else for_edges, "", CONVENTION)


def chosen_loss(hop: Sheet) -> Step:
    return hop[METHODS[hop.value("diffraction")]]


def _overlooked(hop: Sheet) -> list[Step]:
    """The losses of what the chosen method cannot see: other edges, or the earth's own bulge."""
    method = hop.value("diffraction")
    if method == "delta-bullington" or not hop.context.warn:
        return []
    sees_all = is_one_edge(hop) or method in ("deygout", "epstein-peterson")
    names = ["smooth_sphere_loss", *["deygout_loss"] * (not sees_all)]
    return [step for name in names if (step := hop.aside(name))]


def _warn_of_further_edges(hop: Sheet, working: Working) -> None:
    omitted = hop.aside("deygout_omission")
    if omitted and np.any(omitted.value > _SLIGHT) and (other := hop.aside("epstein_peterson_loss")):
        warning = Text(
            "Deygout's construction counts one edge to each side of the main one, and leaves out others "
            'that obstruct: diffraction = "epstein-peterson" gives {loss}',
            loss=other.amount,
        )
        working.warn(warning, omitted.value > _SLIGHT)


@section.step("diffraction_loss", DIFFRACTION_LOSS, under=is_line_of_sight)
def _diffraction_loss(hop: Sheet) -> Working:
    loss = chosen_loss(hop)
    working = Summed(loss.value, "dB", terms=[loss])
    for other in _overlooked(hop):
        warning = Text(
            "the chosen method misses part of the obstruction: the {other} is {loss}",
            other=other.label,
            loss=other.amount,
        )
        working.warn(warning, other.value > loss.value + _DOUBTFUL)
    if hop.context.warn and hop.value("diffraction") == "deygout":
        _warn_of_further_edges(hop, working)
    at_one_point = hop.value("diffraction") in ("knife-edge", "rounded-edge")
    return working.warn(
        Text("the loss is worked from the terrain itself, and does not follow the given geometry"),
        (hop.is_fixed("clearance") and not (at_one_point and is_one_edge(hop)))
        or (hop.is_fixed(*AT_THE_OBSTACLE) and not at_one_point),
    )
