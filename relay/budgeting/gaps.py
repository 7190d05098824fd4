"""What a verdict may leave out: a test of a hop, and what to say of the hops that fail it."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from formulas.core.text import Text
from relay.rules.models import is_line_of_sight, is_scatter
from relay.rules.scatter.intermodulation import fading_intermodulation
from relay.worksheet.sheet import Sheet

Gap = tuple[Callable[[Sheet], object], Text]


def _lacks(name: str) -> Callable[[Sheet], bool]:
    return lambda hop: not hop.is_fixed("equipment_share", "total_noise") and not hop.if_known(name)


def _ignores_rain(hop: Sheet) -> bool:
    frequency = hop.if_known("frequency")
    return bool(
        frequency
        and is_line_of_sight(hop)
        and np.max(frequency.value) > 1e4
        and not hop.if_known("rain_outage")
    )


_RAIN = _ignores_rain, Text("The verdict leaves out rain, which matters above 10 GHz, on {hops}.")

NOISE_GAPS: tuple[Gap, ...] = (
    (
        lambda hop: not hop.if_known("fade_margin"),
        Text("The verdict leaves out time below threshold, which is not known for {hops}."),
    ),
    (
        _lacks("intermodulation_noise"),
        Text("The verdict leaves out intermodulation, which is not stated for {hops}."),
    ),
    (
        lambda hop: is_scatter(hop) and not fading_intermodulation(hop),
        Text("The verdict leaves out path intermodulation, which needs the geometry of {hops}."),
    ),
    (_lacks("basic_noise"), Text("The verdict leaves out basic noise, which is not stated for {hops}.")),
    _RAIN,
    (
        lambda hop: hop.if_known("rain_outage"),
        Text("The noise clauses leave out rain, which counts only in the availability, on {hops}."),
    ),
)
RELIABILITY_GAPS: tuple[Gap, ...] = (
    (
        lambda hop: (outage := hop.if_known("outage")) and outage.warnings,
        Text("The reliability of {hops} rests on a law used outside its range."),
    ),
    _RAIN,
)
