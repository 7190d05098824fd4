"""All of a hop's causes together. Products of one order come from one signal, so they are correlated."""

from __future__ import annotations

from functools import partial
from itertools import combinations

import numpy as np

from formulas.core.arrays import Complex
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise.distortion import combination
from formulas.noise.distortion.combination import CORRELATION, CORRELATION_NOISE
from formulas.noise.distortion.echo import even_weight, odd_weight
from formulas.noise.distortion.echo_spectra import between_echoes, echo_with_power
from formulas.noise.distortion.optimum import DISTORTION_NOISE
from formulas.sources import DERIVED
from relay.rules.distortion import echoes, smooth
from relay.rules.distortion.causes import TITLE, has_distortion, smooth_causes
from relay.rules.distortion.signal import doubting_emphasis, in_channel
from relay.rules.distortion.validity import doubting_size
from relay.rules.models import is_multichannel
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working, total

section: Section[Sheet] = Section(TITLE, is_multichannel, when=has_distortion)


@section.step(
    "slope_correlation",
    CORRELATION.called("ρ_τg", "correlation of delay slope and gain parabola"),
    result=False,
)
def _slope_correlation(hop: Sheet) -> Working | None:
    if not (hop.if_relevant("delay_slope_npr") and hop.if_relevant("gain_parabola_npr")):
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
    if not (hop.if_relevant("second_order_npr") and hop.if_relevant("delay_am_pm_npr")):
        return None
    causes = smooth_causes(hop)
    sign = np.sign(causes.second_order * causes.delay_parabola * causes.am_pm) + 0.0
    method = Text(
        "Both put x² on the frequency. They add if the curvature, the parabola and AM/PM have a "
        "positive product."
    )
    return Method(sign, source=DERIVED, method=method)


def _pair(name: str, first: str, second: str, hop: Sheet) -> Working | None:
    if not (sign := hop.if_relevant(name)):
        return None
    return hop.apply(combination.correlated_noise, correlation=sign, first=first, second=second)


section.step(
    "slope_correlation_noise",
    CORRELATION_NOISE.called("N_τg", "cross term of delay slope and gain parabola"),
    result=False,
    part_of="correlation_noise",
)(partial(_pair, "slope_correlation", "delay_slope_noise", "gain_parabola_noise"))
section.step(
    "curvature_correlation_noise",
    CORRELATION_NOISE.called("N_aτ", "cross term of curvature and delay parabola"),
    result=False,
    part_of="correlation_noise",
)(partial(_pair, "curvature_correlation", "second_order_noise", "delay_am_pm_noise"))


def _responses(hop: Sheet) -> dict[int, Complex]:
    """The smooth causes' complex gain for each order that any of them makes."""
    c, frequency = smooth_causes(hop), hop.value("channel_frequency", "MHz")
    responses = {}
    if any(map(hop.if_relevant, smooth.SECOND_ORDER)):
        responses[2] = combination.square_response(
            frequency, c.second_order, c.delay_slope, c.delay_parabola, c.gain_parabola, c.am_pm
        )
    if any(map(hop.if_relevant, smooth.THIRD_ORDER)):
        responses[3] = combination.cube_response(frequency, c.third_order, c.delay_parabola)
    return responses


def _steady_echo(item: Sheet) -> tuple[Real, dict[int, Real]]:
    """An echo's delay, and its signed amplitude in the even and the odd orders."""
    size, phase = 10 ** (item.value("level") / 20), item.value("phase", "rad")
    am_pm = smooth_causes(item).am_pm
    return item.value("delay", "µs"), {
        2: size * even_weight(phase, am_pm),
        3: size * odd_weight(phase, am_pm),
    }


@section.step(
    "echo_correlation_noise",
    CORRELATION_NOISE.called("N_ex", "cross terms of the echoes"),
    result=False,
    part_of="correlation_noise",
)
def _echo_correlation_noise(hop: Sheet) -> Working | None:
    steady = [_steady_echo(item) for item in hop.items(echoes.KEY) if item.states("phase")]
    terms: list[Real] = [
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


section.sum("distortion_power_sum", combination.POWER_SUM, result=False)
section.sum("correlation_noise", CORRELATION_NOISE)


@section.step("distortion_noise", DISTORTION_NOISE, part_of="intermodulation_noise")
def _distortion_noise(hop: Sheet) -> Working | None:
    smooth.check_linearity(hop)
    if hop.if_relevant("correlation_noise"):
        working: Working | None = hop.apply(combination.combined_distortion, power_sum="distortion_power_sum")
    elif hop.is_fixed("distortion_power_sum"):
        working = total([hop["distortion_power_sum"]])
    else:
        working = hop.sum_of_parts("distortion_power_sum")
    if working and hop.context.warn:
        doubting_emphasis(hop, doubting_size(hop, working))
    return working
