"""Which causes a hop states, and their values in the units of the spectra: MHz, µs, Np and rad."""

from __future__ import annotations

import math
from dataclasses import dataclass

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from relay.worksheet.sheet import Sheet

TITLE = Text("Intermodulation from its causes")
LINEARITY_SHAPE = Var("", "", "shape of the linearity curve")
SHAPES = {"slope": "second_order", "parabola": "third_order"}

_NEPERS_IN_A_DB = math.log(10) / 20


SMOOTH_CAUSES = (
    "second_order",
    "third_order",
    "delay_slope",
    "delay_parabola",
    "delay_am_pm",
    "gain_parabola",
)
_FIGURES = {
    *(f"{cause}_{figure}" for cause in SMOOTH_CAUSES for figure in ("npr", "noise")),
    *("gain_slope_noise", "echo_noise", "distortion_power_sum", "distortion_noise"),
}


def is_cause(name: str) -> bool:
    """Whether a key or a given figure is of a cause of intermodulation."""
    return name in _FIGURES or (name.startswith("distortion.") and name != "distortion.systematic")


def has_distortion(hop: Sheet) -> bool:
    return hop.states("distortion") or any(map(is_cause, hop.entries.given))


@dataclass(frozen=True)
class Smooth:
    """The causes that are polynomials in the deviation. One that is not stated is zero."""

    second_order: Real
    third_order: Real
    delay_slope: Real
    delay_parabola: Real
    gain_slope: Real
    gain_parabola: Real
    am_pm: Real


def smooth_causes(hop: Sheet) -> Smooth:
    def cause(name: str, unit: str) -> Real:
        step = hop.if_relevant(f"distortion.{name}")
        return step.to(unit) if step else 0.0

    return Smooth(
        cause("second_order", "1/MHz"),
        cause("third_order", "1/MHz²"),
        cause("delay_slope", "ns/MHz") / 1000,
        cause("delay_parabola", "ns/MHz²") / 1000,
        cause("gain_slope", "dB/MHz") * _NEPERS_IN_A_DB,
        cause("gain_parabola", "dB/MHz²") * _NEPERS_IN_A_DB,
        cause("am_pm", "rad/Np"),
    )
