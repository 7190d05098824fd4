"""The causes that are polynomials in the deviation: for each, its noise power ratio and its noise."""

from __future__ import annotations

from functools import partial

from formulas import InputError
from formulas.core.declaration import Formula
from formulas.core.text import Text
from formulas.noise.distortion import polynomial
from formulas.noise.distortion.combination import noise_from_npr
from formulas.sources import CONVENTION, DERIVED
from formulas.symbols import NOISE
from relay.rules.distortion.causes import LINEARITY_SHAPE, SHAPES, TITLE, has_distortion
from relay.rules.models import is_multichannel
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working

_SHARED = ("channel_frequency", "rms_deviation", "second_order_factor", "third_order_factor")
_CAUSES = {
    "second_order": (polynomial.second_order_npr, NOISE.called("N_a2", "noise of second-order curvature")),
    "third_order": (polynomial.third_order_npr, NOISE.called("N_a3", "noise of third-order curvature")),
    "delay_slope": (polynomial.delay_slope_npr, NOISE.called("N_τ1", "noise of the delay slope")),
    "delay_parabola": (polynomial.delay_parabola_npr, NOISE.called("N_τ2", "noise of the delay parabola")),
    "delay_am_pm": (
        polynomial.delay_am_pm_npr,
        NOISE.called("N_τk", "noise of the delay parabola with AM/PM"),
    ),
    "gain_parabola": (polynomial.gain_parabola_npr, NOISE.called("N_g2", "noise of the gain parabola")),
}
SECOND_ORDER = ("second_order_noise", "delay_slope_noise", "delay_am_pm_noise", "gain_parabola_noise")
THIRD_ORDER = ("third_order_noise", "delay_parabola_noise")
NOISES = (*(f"{cause}_noise" for cause in _CAUSES), "gain_slope_noise")

section: Section[Sheet] = Section(TITLE, is_multichannel, when=has_distortion)
section.default("distortion.linearity_shape", LINEARITY_SHAPE, "slope", CONVENTION)


def _linearity_gives(hop: Sheet) -> str | None:
    return SHAPES[hop.value("distortion.linearity_shape")] if hop.states("distortion.linearity") else None


def _from_linearity(name: str, formula: Formula, hop: Sheet) -> Working | None:
    if _linearity_gives(hop) != name:
        return None
    return hop.apply(formula, linearity="distortion.linearity", linearity_sweep="distortion.linearity_sweep")


for name, conversion in (
    ("second_order", polynomial.second_order_from_linearity),
    ("third_order", polynomial.third_order_from_linearity),
):
    section.step(f"distortion.{name}", conversion.result, result=False)(
        partial(_from_linearity, name, conversion)
    )


def check_linearity(hop: Sheet) -> None:
    """Its keys may come from different tables, so they can only be checked together here."""
    if name := _linearity_gives(hop):
        if not hop.states("distortion.linearity_sweep"):
            raise InputError(
                Text('distortion.linearity needs its range: add distortion.linearity_sweep = "±10 MHz"')
            )
        if hop.states(f"distortion.{name}"):
            raise InputError(
                Text(
                    "distortion.linearity says the same as distortion.{name}: keep one of the two", name=name
                )
            )


def _npr(formula: Formula, hop: Sheet) -> Working | None:
    own = {name: f"distortion.{name}" for name in formula.arguments if name not in _SHARED}
    # The cause comes first, so that AM/PM with nothing to act on stays unread and is reported.
    return hop.apply(formula, **own) if all(map(hop.if_relevant, own.values())) else None


def _noise(cause: str, hop: Sheet) -> Working | None:
    if npr := hop.if_relevant(f"{cause}_npr"):
        return hop.apply(noise_from_npr, npr=npr)
    if cause == "gain_parabola" and hop.if_relevant("distortion.gain_parabola"):
        method = Text("An ideal limiter removes the amplitude modulation that the gain shape makes.")
        return Method(0.0, "pW0p", DERIVED, method=method).warn(
            Text("a gain shape makes intermodulation through AM/PM conversion: state distortion.am_pm")
        )
    return None


for cause, (formula, noise) in _CAUSES.items():
    section.step(f"{cause}_npr", formula.result, result=False)(partial(_npr, formula))
    section.step(f"{cause}_noise", noise, part_of="distortion_power_sum")(partial(_noise, cause))


@section.step(
    "gain_slope_noise", NOISE.called("N_g1", "noise of the gain slope"), part_of="distortion_power_sum"
)
def _gain_slope_noise(hop: Sheet) -> Working | None:
    if not hop.if_relevant("distortion.gain_slope"):
        return None
    hop.if_relevant("distortion.am_pm")
    method = Text(
        "A gain that is straight in decibels makes amplitude modulation in proportion to the signal. "
        "Even after AM/PM conversion that is no intermodulation."
    )
    return Method(0.0, "pW0p", DERIVED, method=method)
