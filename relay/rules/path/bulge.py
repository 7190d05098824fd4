"""A warning that the earth itself may block a hop whose ground is not described."""

from __future__ import annotations

import numpy as np

from formulas.core.arrays import Truth
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.propagation.geometry import smooth_horizon_distance
from formulas.symbols import DISTANCE
from relay.rules.models import ENDS, is_direct, is_line_of_sight
from relay.rules.path import sites
from relay.rules.path.ground import knows_ground
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working


def _is_taken_as_open(hop: Sheet) -> bool:
    placed = all(hop.is_fixed(f"{end}.height", f"{end}.altitude") for end in ENDS)
    return placed and is_line_of_sight(hop) and not knows_ground(hop)


section: Section[Sheet] = Section(sites.section.title, is_direct, when=_is_taken_as_open)


def _height(end: str, hop: Sheet) -> Real:
    """Over the lower site or, if neither site's ground is known, over the sea or its own foot."""
    if not (altitude := hop.if_known(f"{end}.altitude")):
        return hop[f"{end}.height"].to("m")
    lower: Real = np.minimum(*(hop.value_or(f"{each}.ground", 0.0) for each in ENDS))
    return np.maximum(altitude.to("m") - lower, 0)


def is_past_horizon(hop: Sheet) -> Truth:
    """Whether a loss that the design says nothing of may lie in the hop's way."""
    reach = hop.if_known("level_range")
    return bool(reach) and not _is_settled(hop) and hop.value("distance") > hop.value("level_range")


def _is_settled(hop: Sheet) -> bool:
    return hop.is_fixed(
        "diffraction_loss", "basic_loss", "path_loss", "received_level", "cnr", "field_strength"
    )


@section.step("level_range", DISTANCE.called("d_los", "range over level ground"))
def _level_range(hop: Sheet) -> Working:
    reach = sum(
        smooth_horizon_distance.bare(hop.value("effective_radius"), _height(end, hop)) for end in ENDS
    )
    method = Text("The two horizons, added, over ground level with the lower site or else with the sea.")
    return Method(reach, "km", method=method).warn(
        Text(
            "the hop is past its horizon, so the earth's bulge blocks it unless the ground between is lower, "
            "and that loss is not counted: give a profile, or state the surface"
        ),
        not _is_settled(hop) and hop.value("distance") > reach,
    )
