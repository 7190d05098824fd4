"""A warning that the earth itself may block a hop whose ground is not described."""

from __future__ import annotations

import numpy as np

from formulas.core.text import Text
from formulas.propagation.geometry import smooth_horizon_distance
from formulas.symbols import DISTANCE
from relay.rules.models import ENDS, is_line_of_sight
from relay.rules.path import sites
from relay.rules.path.ground import knows_ground
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working


def _is_taken_as_open(hop: Sheet) -> bool:
    placed = all(hop.is_fixed(f"{end}.height", f"{end}.altitude") for end in ENDS)
    return placed and is_line_of_sight(hop) and not knows_ground(hop)


section: Section[Sheet] = Section(sites.section.title, when=_is_taken_as_open)


@section.step("level_range", DISTANCE.called("d_los", "range over level ground"))
def _level_range(hop: Sheet) -> Working | None:
    tx, rx = (hop.value_or(f"{end}.ground", 0.0) for end in ENDS)
    heights = [np.maximum(hop.value(f"{end}.altitude") - np.minimum(tx, rx), 0) for end in ENDS]
    reach = sum(smooth_horizon_distance.bare(hop.value("effective_radius"), height) for height in heights)
    if np.all(hop.value("distance") <= reach):
        return None
    method = Text("The two horizons, added, over ground level with the lower site or else with the sea.")
    return Method(reach, "km", method=method).warn(
        Text(
            "the hop is longer, so the earth's bulge blocks it unless the ground between is lower, "
            "and that loss is not counted: give a profile, or state the surface"
        ),
        not hop.is_fixed("diffraction_loss", "basic_loss", "path_loss", "received_level"),
    )
