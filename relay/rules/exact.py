"""The exact tandem method: the hops' noise distributions, convolved."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise.scatter_hop import ScatterHop
from formulas.noise.tandem import HopNoise, RouteNoise, convolve, line_of_sight_noise
from formulas.propagation import outage
from formulas.propagation.combiners import fast_fading
from formulas.sources import DERIVED
from formulas.symbols import NOISE
from relay.rules import clause as clauses
from relay.rules.diversity import combining
from relay.rules.fading import is_rayleigh
from relay.rules.models import TANDEM, is_multichannel, is_scatter
from relay.rules.noise import counted_thermal, fading_part
from relay.rules.route import FADED
from relay.rules.scatter.intermodulation import fading_intermodulation
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working

MEDIAN_NOISE = NOISE.called("N_50", "median noise")
_METHOD = Text(
    "Numerical convolution of the hops' noise distributions. Hops fade independently, "
    "and time below a threshold exceeds every limit."
)


@dataclass(frozen=True)
class _Law:
    """How to make a hop's distribution from figures that may be arrays. `varying` is the noise it covers."""

    make: Callable[..., HopNoise]
    figures: Sequence[Real]
    varying: Real


def _combining_gain(hop: Sheet) -> Real:
    thermal, fading = counted_thermal(hop).value, fading_part(hop).value
    return outage.gain_on_fading_noise(hop.value_or("diversity_gain", 0.0), thermal, fading)


def _line_of_sight_law(hop: Sheet) -> _Law:
    curve = outage.rayleigh_curve if is_rayleigh(hop) else outage.multipath_curve

    def make(noise: float, occurrence: float, margin: float, factor: float, gain: float) -> HopNoise:
        time = outage.combined_curve(curve(occurrence), factor, gain)
        return line_of_sight_noise(noise, time, margin + gain * (factor > 0))

    noise = fading_part(hop).value
    rest = hop.value_or("fade_margin", np.inf), hop.value_or("diversity_factor", 0), _combining_gain(hop)
    return _Law(make, (noise, hop.value("fade_occurrence"), *rest), noise)


def _scatter_law(hop: Sheet, *, averaged: bool) -> _Law:
    combiner, order = combining(hop)

    def make(branches: float, *figures: float) -> HopNoise:
        law = ScatterHop(fast_fading(combiner, int(branches)), *figures)
        return law.one_minute() if averaged else law.instantaneous()

    thermal = fading_part(hop).value
    intermodulation = step.value if (step := fading_intermodulation(hop)) else 0.0
    one_branch = thermal * 10 ** (_combining_gain(hop) / 10)
    # With one branch the mean noise has no bound but the threshold.
    margin = hop.value("fade_margin") if np.any(order == 1) else hop.value_or("fade_margin", np.inf)
    figures = (
        one_branch,
        hop.value("thermal_spread"),
        intermodulation,
        hop.value("intermodulation_spread"),
        margin,
    )
    return _Law(make, (order, *figures), thermal + intermodulation)


@dataclass(frozen=True)
class Tandem:
    """The distributions of a route and its hops, one for each element of the design's arrays."""

    routes: NDArray[np.object_]
    hops: NDArray[np.object_]

    def level(self, percent: Real) -> Real:
        return np.vectorize(RouteNoise.level, otypes=[float])(self.routes, percent)

    def time_above(self, noise: Real) -> Real:
        return np.vectorize(RouteNoise.time_above, otypes=[float])(self.routes, noise)

    def hop_times_above(self, noise: Real, index: int) -> Real:
        """The share of time for which one hop alone would take the route above `noise`."""

        def time(route: RouteNoise, hops: list[HopNoise], level: float) -> float:
            return float(hops[index].exceeded(np.array([max(level - route.floor, 1e-9)]))[0])

        return np.vectorize(time, otypes=[float])(self.routes, self.hops, noise)


def _convolved(route: Sheet, *, averaged: bool) -> Tandem:
    laws = [
        _scatter_law(h, averaged=averaged) if is_scatter(h) else _line_of_sight_law(h) for h in route.hops
    ]
    steady = np.maximum(route.value("total_noise") - sum(law.varying for law in laws), 0)
    shape = np.broadcast_shapes(np.shape(steady), *{np.shape(x) for law in laws for x in law.figures})
    routes, hops = np.empty(shape, dtype=object), np.empty(shape, dtype=object)
    index: Any
    for index in np.ndindex(shape):
        hops[index] = [law.make(*(np.broadcast_to(x, shape)[index] for x in law.figures)) for law in laws]
        routes[index] = convolve(hops[index], np.broadcast_to(steady, shape)[index])
    return Tandem(routes, hops)


def tandem(route: Sheet) -> Tandem:
    """For the one-minute clauses. Line-of-sight fades are taken as instantaneous, which is conservative."""
    return _convolved(route, averaged=True)


def instant_tandem(route: Sheet) -> Tandem:
    """For the 5 ms clause."""
    return _convolved(route, averaged=False) if any(map(is_scatter, route.hops)) else route.cached(tandem)


def _tandem_of(clause: Sheet) -> Tandem:
    return clause.parents[0].cached(instant_tandem if clauses.is_unweighted(clause) else tandem)


def exact_noise(clause: Sheet) -> Working:
    level = _tandem_of(clause).level(clause.value("time_allowed"))
    return Method(level, "pW0p", DERIVED, method=_METHOD)


route: Section[Sheet] = Section(FADED, is_multichannel, TANDEM.option("exact"))
timed: Section[Sheet] = Section(clauses.TITLE, clauses.is_timed, TANDEM.option("exact"))

route.step("median_noise", MEDIAN_NOISE)(
    lambda sheet: Method(sheet.cached(tandem).level(50), "pW0p", DERIVED, method=_METHOD)
)
clauses.noise_rule(timed, exact_noise)


@timed.step("time_exceeded", clauses.TIME_EXCEEDED)
def _time_exceeded(clause: Sheet) -> Working:
    time = _tandem_of(clause).time_above(clauses.weighted_limit(clause))
    return Method(time, "%", DERIVED, method=Text("Read from the same distribution, at the limit."))


@timed.step("limiting_hop", clauses.LIMITING_HOP)
def _limiting_hop(clause: Sheet) -> Working:
    if clause.name == "long_term" and not any(map(is_scatter, clause.hops)):
        noises = [hop.value("total_noise") for hop in clause.hops]
        return clauses.greatest(clause, noises, Text("The hop that adds most noise."))
    limit = clauses.weighted_limit(clause)
    times = [_tandem_of(clause).hop_times_above(limit, index) for index in range(len(clause.hops))]
    return clauses.greatest(clause, times, Text("The hop whose own fades exceed the limit longest."))
