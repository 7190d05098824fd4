"""Rain and measured outages, which the classical tandem methods leave out. Alone they may miss a clause."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from formulas.core.units import Real
from formulas.noise.tandem import convolve, line_of_sight_noise, threshold_reserve
from relay.rules.clause import KIND
from relay.rules.distribution import beside_multipath
from relay.rules.noise import fading_part
from relay.rules.path.rain import has_rain
from relay.worksheet.sheet import Sheet


def is_exposed(hop: Sheet) -> bool:
    return has_rain(hop) or hop.is_fixed("outage", "rain_outage")


def outage_reserve(clause: Sheet, hops: Sequence[Sheet]) -> Real:
    """The threshold reserve of these hops against them."""
    laws = [
        line_of_sight_noise(1.0, [(beside_multipath(hop), hop.value_or("fade_margin", np.inf))])
        for hop in hops
        if KIND.chosen(clause) != "hour" and is_exposed(hop)
    ]
    return threshold_reserve(laws, clause.value("time_allowed")) if laws else np.inf


def noise_in_rain(clause: Sheet) -> list[Real]:
    """The route's noise for the time allowed, with no other fade. Empty if it has no rain."""
    laws = [
        line_of_sight_noise(fading_part(hop).value, [(beside_multipath(hop), np.inf)])
        for hop in filter(has_rain, clause.hops)
    ]
    if not laws:
        return []
    rest = clause.value("total_noise") - sum(law.floor for law in laws)
    return [convolve(laws, rest).level(clause.value("time_allowed"))]
