"""All of a hop's causes together. Products of one order come from one signal, so they are correlated."""

from __future__ import annotations

from functools import partial
from itertools import combinations

import numpy as np

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise.distortion import combination
from formulas.noise.distortion.combination import CORRELATION, CORRELATION_NOISE
from formulas.noise.distortion.echo import even_weight, odd_weight
from formulas.noise.distortion.echo_spectra import between_echoes, echo_with_power
from formulas.noise.distortion.optimum import DISTORTION_NOISE
from formulas.sources import DERIVED
from relay.rules.distortion import echoes, smooth
from relay.rules.distortion.causes import TITLE, smooth_causes
from relay.rules.distortion.signal import doubting_emphasis, in_channel
from relay.rules.distortion.validity import doubting_size
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet, total
from relay.worksheet.step import Method, Working

_PARTS = (*smooth.NOISES, "echo_noise")
_CORRELATIONS = ("slope_correlation_noise", "curvature_correlation_noise", "echo_correlation_noise")

section: Section[Sheet] = Section(TITLE, when=smooth.section.when)


@section.step(
    "slope_correlation",
    CORRELATION.called("ρ_τg", "correlation of delay slope and gain parabola"),
    result=False,
)
def _slope_correlation(hop: Sheet) -> Working | None:
    if not (hop.optional("delay_slope_npr") and hop.optional("gain_parabola_npr")):
        return None
    causes = smooth_causes(hop)
    sign = -np.sign(causes.delay_slope * causes.gain_parabola * causes.am_pm) + 0.0
    method = Text(
        "Both put x² on the phase. They oppose if the slope, the parabola and AM/PM have a positive product."
    )
    return Method(sign, source=DERIVED, method=method)


@section.step(
    "curvature_correlation",
    CORRELATION.called("ρ_aτ", "correlation of curvature and delay parabola"),
    result=False,
)
def _curvature_correlation(hop: Sheet) -> Working | None:
    if not (hop.optional("second_order_npr") and hop.optional("delay_am_pm_npr")):
        return None
    causes = smooth_causes(hop)
    sign = np.sign(causes.second_order * causes.delay_parabola * causes.am_pm) + 0.0
    method = Text(
        "Both put x² on the frequency. They add if the curvature, the parabola and AM/PM have a "
        "positive product."
    )
    return Method(sign, source=DERIVED, method=method)


def _pair(name: str, first: str, second: str, hop: Sheet) -> Working | None:
    if not (sign := hop.optional(name)):
        return None
    return hop.apply(combination.correlated_noise, correlation=sign, first=first, second=second)


section.step(
    "slope_correlation_noise",
    CORRELATION_NOISE.called("N_τg", "cross term of delay slope and gain parabola"),
    result=False,
)(partial(_pair, "slope_correlation", "delay_slope_noise", "gain_parabola_noise"))
section.step(
    "curvature_correlation_noise",
    CORRELATION_NOISE.called("N_aτ", "cross term of curvature and delay parabola"),
    result=False,
)(partial(_pair, "curvature_correlation", "second_order_noise", "delay_am_pm_noise"))


def _responses(hop: Sheet) -> dict[int, Real]:
    """The smooth causes' complex gain for each order that any of them makes."""
    c, frequency = smooth_causes(hop), hop.value("channel_frequency", "MHz")
    responses = {}
    if any(map(hop.optional, smooth.SECOND_ORDER)):
        responses[2] = combination.square_response(
            frequency, c.second_order, c.delay_slope, c.delay_parabola, c.gain_parabola, c.am_pm
        )
    if any(map(hop.optional, smooth.THIRD_ORDER)):
        responses[3] = combination.cube_response(frequency, c.third_order, c.delay_parabola)
    return responses


def _steady_echo(hop: Sheet, key: str) -> tuple[Real, dict[int, Real]]:
    """An echo's delay, and its signed amplitude in the even and the odd orders."""
    size, phase = 10 ** (hop.value(f"{key}.level") / 20), hop.value(f"{key}.phase", "rad")
    am_pm = smooth_causes(hop).am_pm
    return hop.value(f"{key}.delay", "µs"), {
        2: size * even_weight(phase, am_pm),
        3: size * odd_weight(phase, am_pm),
    }


@section.step(
    "echo_correlation_noise", CORRELATION_NOISE.called("N_ex", "cross terms of the echoes"), result=False
)
def _echo_correlation_noise(hop: Sheet) -> Working | None:
    steady = [_steady_echo(hop, key) for key in hop.under(echoes.KEY) if hop.stated(f"{key}.phase")]
    terms = [
        one[order] * other[order] * in_channel(hop, partial(between_echoes, order), first, second)
        for (first, one), (second, other) in combinations(steady, 2)
        for order in (2, 3)
    ]
    terms += [
        size[order] * np.real(np.conj(response) * in_channel(hop, partial(echo_with_power, order), delay))
        for delay, size in steady
        for order, response in _responses(hop).items()
    ]
    if not terms:
        return None
    method = Text(
        "Twice the cross-spectrum of each echo of stated phase with every other cause, order by order. "
        "An echo whose phase drifts is correlated with nothing."
    )
    return Method(2 * sum(terms) * hop.value("channel_load"), "pW0p", DERIVED, method=method)


@section.step("distortion_power_sum", combination.POWER_SUM, result=False)
def _power_sum(hop: Sheet) -> Working | None:
    return total(map(hop.optional, _PARTS))


@section.step("correlation_noise", CORRELATION_NOISE)
def _correlation_noise(hop: Sheet) -> Working | None:
    return total(map(hop.optional, _CORRELATIONS))


@section.step("distortion_noise", DISTORTION_NOISE)
def _distortion_noise(hop: Sheet) -> Working | None:
    smooth.check_linearity(hop)
    if hop.optional("correlation_noise"):
        working: Working | None = hop.apply(combination.combined_distortion, power_sum="distortion_power_sum")
    else:
        working = _power_sum(hop)
    if working and hop.context.warn:
        doubting_emphasis(hop, doubting_size(hop, working))
    return working
