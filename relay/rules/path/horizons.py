"""The horizons of a hop that the terrain blocks."""

from __future__ import annotations

from functools import partial

import numpy as np

from formulas.core.text import Text
from formulas.propagation.geometry import GROUND
from formulas.propagation.terrain import Horizon, horizon, reverse
from formulas.sources import TN_101
from relay.rules.models import ENDS
from relay.rules.path import sites
from relay.rules.path.clearance import worst_point
from relay.rules.path.ends import AT_END
from relay.rules.path.ground import has_terrain, knows_ground, ray_of
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working

section: Section[Sheet] = Section(sites.section.title, when=has_terrain)

_FOREGROUNDS = {
    "tx": GROUND.called("H_ft", "altitude of the transmitter's foreground"),
    "rx": GROUND.called("H_fr", "altitude of the receiver's foreground"),
}


def _horizons(hop: Sheet) -> dict[str, Horizon]:
    """Of the ends that do not state their own."""
    if np.all(worst_point(hop).least >= 0):
        return {}
    rays = zip(ENDS, (ray_of(hop), reverse(ray_of(hop))), strict=True)
    return {
        end: horizon(ray)
        for end, ray in rays
        if not hop.states(f"{end}.horizon_distance", f"{end}.horizon_altitude")
    }


def _of_horizon(end: str, part: str, unit: str, hop: Sheet) -> Working | None:
    found = hop.cached(_horizons).get(end)
    method = Text("Of the point of the terrain that the antenna sees highest.")
    return Method(getattr(found, part), unit, method=method) if found else None


def _foreground(end: str, hop: Sheet) -> Working | None:
    found = hop.cached(_horizons).get(end)
    method = Text("The mean of the middle 80 % of the terrain up to the horizon.")
    return Method(found.foreground, "m", TN_101, method=method) if found else None


for end in ENDS:
    for part in ("distance", "altitude"):
        name = f"{end}.horizon_{part}"
        section.step(name, AT_END[name], result=False)(partial(_of_horizon, end, part, AT_END[name].unit))
    section.step(f"{end}.foreground_altitude", _FOREGROUNDS[end], when=knows_ground, result=False)(
        partial(_foreground, end)
    )
