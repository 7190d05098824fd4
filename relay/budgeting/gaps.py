"""What a verdict may leave out: a test of a hop, and what to say of the hops that fail it."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from formulas.core.text import Text
from relay.rules.kinds import is_line_of_sight, is_scatter
from relay.rules.scatter.intermodulation import fading_intermodulation
from relay.worksheet.sheet import Sheet

Gap = tuple[Callable[[Sheet], object], Text]


def _lacks(name: str) -> Callable[[Sheet], bool]:
    return lambda hop: not hop.stated("equipment_share", "total_noise", "total_snr") and not hop.get(name)


def _ignores_rain(hop: Sheet) -> bool:
    frequency = hop.get("frequency")
    return bool(
        frequency and is_line_of_sight(hop) and np.max(frequency.value) > 1e4 and not hop.get("rain_outage")
    )


_RAIN = _ignores_rain, Text("The verdict leaves out rain, which matters above 10 GHz, on {hops}.")

NOISE_GAPS: tuple[Gap, ...] = (
    (
        lambda hop: not hop.get("fade_margin"),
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
        lambda hop: hop.get("rain_outage"),
        Text("The noise clauses leave out rain, which counts only in the availability, on {hops}."),
    ),
)
RELIABILITY_GAPS: tuple[Gap, ...] = (
    (
        lambda hop: (outage := hop.get("outage")) and outage.warnings,
        Text("The reliability of {hops} rests on a law used outside its range."),
    ),
    _RAIN,
)
