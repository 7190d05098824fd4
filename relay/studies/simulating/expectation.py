"""What the budget's closed forms predict for the same test, and what the bench leaves out."""

from __future__ import annotations

import math
from collections.abc import Iterator

from formulas.core.text import Text
from relay.rules.distortion.causes import is_cause
from relay.rules.network.exposures import found_on, is_planned
from relay.rules.noise import counted
from relay.worksheet.sheet import Sheet

CAUSES = {
    "distortion": Text("distortion"),
    "interference": Text("interference"),
    "thermal": Text("thermal noise"),
}


def hops_of(sheet: Sheet) -> list[Sheet]:
    """A route's, or the hop itself."""
    return list(sheet.hops) or [sheet]


def causes_of(sheet: Sheet, *, thermal: bool) -> list[str]:
    hops = hops_of(sheet)
    present = {
        "distortion": any(is_cause(key) for hop in hops for key in hop.entries.keys),
        "interference": any(
            hop.states("interference") or (is_planned(hop) and found_on(hop).senders) for hop in hops
        ),
        "thermal": thermal,
    }
    return [name for name in CAUSES if present[name]]


def closed_form_noise(sheet: Sheet, cause: str) -> float:
    """Of a hop or a route, in pW0p. The bench has one receiver a hop, so any diversity gain is taken off."""
    name = f"{cause}_noise"
    # A route of one hop has no distortion figure of its own.
    step = sheet.if_relevant(name) or (counted(sheet.hops[0], name) if sheet.hops else None)
    noise = float(step.value) if step else 0.0
    for hop in hops_of(sheet) if cause == "thermal" else ():
        own = counted(hop, name) if sheet.hops else step
        if own and (gain := hop.if_relevant("diversity_gain")):
            noise += float(own.value * (10 ** (gain.value / 10) - 1))
    return noise


def _channel_load(sheet: Sheet) -> float:
    return float(hops_of(sheet)[0].value("channel_load"))


def as_noise(sheet: Sheet, npr: float) -> float:
    return float(_channel_load(sheet) * 10 ** (-npr / 10))


def as_npr(sheet: Sheet, noise: float) -> float:
    return 10 * math.log10(_channel_load(sheet) / noise) if noise > 0 else math.inf


def left_out(hop: Sheet, *, thermal: bool) -> Iterator[Text]:
    if hop.is_fixed("npr", "equipment_npr") or hop.states("npr_slots"):
        yield Text("intermodulation that is stated as a figure has no waveform, and is left out")
    if hop.if_known("path_intermodulation_noise"):
        yield Text("the intermodulation of the scatter path is left out")
    if is_planned(hop) and found_on(hop).beside:
        yield Text("a transmitter on the same channel at the receiver's own site is left out")
    if thermal:
        yield from thermal_left_out(hop)


def thermal_left_out(hop: Sheet) -> Iterator[Text]:
    if hop.if_known("diversity_gain"):
        yield Text("one receiver is tested, without the gain of diversity")
    if hop.is_fixed("thermal_snr"):
        yield Text("the simulated thermal noise comes from the noise figure, and not from the stated figure")
