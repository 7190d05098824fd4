"""The exact tandem method: the hops' noise distributions, convolved."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from formulas.ccir.objectives import reference_sections
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise.tandem import HopNoise, RouteNoise, convolve, gridded, threshold_reserve
from formulas.sources import DERIVED
from formulas.symbols import NOISE
from relay.rules import clause as clauses
from relay.rules.distribution import as_reported, over_5_ms, over_a_minute, varying_noise
from relay.rules.models import TANDEM, is_multichannel, is_scatter
from relay.rules.route import FADED
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working

MEDIAN_NOISE = NOISE.called("N_50", "median noise")
_METHOD = Text(
    "Numerical convolution of the hops' noise distributions. Hops fade independently, "
    "and time below a threshold exceeds every limit."
)


def steady_part(route: Sheet) -> Real:
    varying = sum(sum(varying_noise(hop)) for hop in route.hops)
    steady: Real = np.maximum(route.value("total_noise") - varying, 0)
    return steady


def _convolved(route: Sheet, law: Callable[[Sheet], HopNoise]) -> RouteNoise:
    if law is not over_a_minute and not any(map(is_scatter, route.hops)):
        return route.cached(tandem)
    return convolve([hop.cached(law) for hop in route.hops], steady_part(route))


def tandem(route: Sheet) -> RouteNoise:
    return _convolved(route, over_a_minute)


def _instant(route: Sheet) -> RouteNoise:
    return _convolved(route, over_5_ms)


def _reference(route: Sheet) -> RouteNoise:
    return route.cached(tandem).repeated(route.value("reference_sections"))


def _instant_reference(route: Sheet) -> RouteNoise:
    return route.cached(_instant).repeated(route.value("reference_sections"))


def _tandem_of(clause: Sheet) -> RouteNoise:
    minute, instant = (_reference, _instant_reference) if clauses.is_reference(clause) else (tandem, _instant)
    return clause.parents[0].cached(instant if clauses.is_unweighted(clause) else minute)


def _hops_of(clause: Sheet) -> list[HopNoise]:
    return [hop.cached(over_5_ms if clauses.is_unweighted(clause) else over_a_minute) for hop in clause.hops]


def convolved_level(route: Sheet, time: Real) -> Working:
    return Method(route.cached(tandem).level(time), "pW0p", DERIVED, method=_METHOD)


def exact_noise(clause: Sheet) -> Working:
    return Method(_tandem_of(clause).level(clause.value("time_allowed")), "pW0p", DERIVED, method=_METHOD)


route: Section[Sheet] = Section(FADED, is_multichannel)
timed: Section[Sheet] = Section(clauses.TITLE, clauses.METHOD.option("exact"))

route.formula("reference_sections", reference_sections, result=False)
route.step("median_noise", MEDIAN_NOISE, under=TANDEM.option("exact"))(
    lambda sheet: Method(_convolved(sheet, as_reported).level(50), "pW0p", DERIVED, method=_METHOD)
)
clauses.noise_rule(timed, exact_noise)


@timed.step("time_exceeded", clauses.TIME_EXCEEDED)
def _time_exceeded(clause: Sheet) -> Working:
    time = _tandem_of(clause).time_above(clauses.weighted_limit(clause))
    return Method(time, "%", DERIVED, method=Text("Read from the same distribution, at the limit."))


@timed.step("threshold_reserve", clauses.THRESHOLD_RESERVE)
def _threshold_reserve(clause: Sheet) -> Working | None:
    if not any(hop.if_known("fade_margin") for hop in clause.hops):
        return None
    reserve = threshold_reserve(_hops_of(clause), clause.value("time_allowed"), clauses.copies(clause))
    method = Text(
        "The further loss on every hop at which the time below threshold alone is all that is allowed."
    )
    return Method(reserve, "dB", DERIVED, method=method)


@timed.step("limiting_hop", clauses.LIMITING_HOP)
def _limiting_hop(clause: Sheet) -> Working:
    laws, lost = _hops_of(clause), np.isinf(clause.value("noise"))
    if clause.name.endswith("long_term") and not any(map(is_scatter, clause.hops)) and not np.any(lost):
        noises = [hop.value("total_noise") for hop in clause.hops]
        return clauses.greatest(clause, noises, Text("The hop that adds most noise."))
    room = gridded(np.maximum(clauses.weighted_limit(clause) - _tandem_of(clause).floor, 1e-9))
    with np.errstate(all="ignore"):
        times = [law.exceeded(room)[..., 0] for law in laws]
    return clauses.greatest(clause, times, Text("The hop whose own fades exceed the limit longest."))
