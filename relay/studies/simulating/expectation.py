"""What the budget's closed forms predict for the same test, and what the bench leaves out."""

from __future__ import annotations

import math
from collections.abc import Iterator

from formulas.core.text import Text
from relay.worksheet.sheet import Sheet

CAUSES = {
    "distortion": Text("distortion"),
    "interference": Text("interference"),
    "thermal": Text("thermal noise"),
}


def causes_of(hop: Sheet, *, thermal: bool) -> list[str]:
    return [name for name in CAUSES if (thermal if name == "thermal" else hop.states(name))]


def closed_form_noise(hop: Sheet, cause: str) -> float:
    """In pW0p. The bench has one receiver, so any diversity gain is taken off."""
    step = hop.if_relevant(f"{cause}_noise")
    gain = hop.if_relevant("diversity_gain") if cause == "thermal" else None
    return float(step.value * 10 ** (gain.value / 10 if gain else 0)) if step else 0.0


def as_npr(hop: Sheet, noise: float) -> float:
    return 10 * math.log10(hop.value("channel_load") / noise) if noise > 0 else math.inf


def left_out(hop: Sheet, *, thermal: bool) -> Iterator[Text]:
    if hop.is_fixed("npr", "equipment_npr"):
        yield Text("intermodulation that is stated as a figure has no waveform, and is left out")
    if hop.if_known("path_intermodulation_noise"):
        yield Text("the intermodulation of the scatter path is left out")
    if thermal and hop.if_known("diversity_gain"):
        yield Text("one receiver is tested, without the gain of diversity")
    if thermal and hop.is_fixed("thermal_snr"):
        yield Text("the simulated thermal noise comes from the noise figure, and not from the stated figure")
