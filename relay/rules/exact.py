"""The exact tandem method: the hops' noise distributions, convolved."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise.tandem import HopNoise, RouteNoise, convolve, line_of_sight_noise
from formulas.sources import DERIVED
from formulas.symbols import NOISE
from relay.rules import clause as clauses
from relay.rules.fading import fade_curve
from relay.rules.kinds import is_multichannel
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working

MEDIAN_NOISE = NOISE.called("N_50", "median noise")
_METHOD = Text(
    "Numerical convolution of the hops' noise distributions. Hops fade independently, "
    "and time below a threshold exceeds every limit."
)


@dataclass(frozen=True)
class _Law:
    """How to make a hop's distribution from figures that may be arrays."""

    make: Callable[..., HopNoise]
    figures: Sequence[Real]


def _law(hop: Sheet) -> _Law:
    curve = fade_curve(hop)

    def make(thermal: float, occurrence: float, margin: float) -> HopNoise:
        return line_of_sight_noise(thermal, lambda depth: curve(occurrence, depth), margin)

    margin = hop.get("fade_margin")
    return _Law(
        make, (hop.value("thermal_noise"), hop.value("fade_occurrence"), margin.value if margin else np.inf)
    )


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


def tandem(route: Sheet) -> Tandem:
    laws = [_law(hop) for hop in route.hops]
    steady = route.value("steady_noise")
    shape = np.broadcast_shapes(np.shape(steady), *{np.shape(x) for law in laws for x in law.figures})
    routes, hops = np.empty(shape, dtype=object), np.empty(shape, dtype=object)
    index: Any
    for index in np.ndindex(shape):
        hops[index] = [law.make(*(np.broadcast_to(x, shape)[index] for x in law.figures)) for law in laws]
        routes[index] = convolve(hops[index], np.broadcast_to(steady, shape)[index])
    return Tandem(routes, hops)


def _tandem_of(clause: Sheet) -> Tandem:
    return clause.parents[0].cached(tandem)


def exact_noise(clause: Sheet) -> Working:
    level = _tandem_of(clause).level(clause.value("time_allowed"))
    return Method(level, "pW0p", DERIVED, method=_METHOD)


route: Section[Sheet] = Section(
    Text("Noise of the route, faded"),
    when=lambda sheet: is_multichannel(sheet) and clauses.by("exact")(sheet),
)
timed: Section[Sheet] = Section(
    clauses.TITLE, when=lambda clause: clauses.is_timed(clause) and clauses.by("exact")(clause)
)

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
    if clause.name == "long_term":
        noises = [hop.value("total_noise") for hop in clause.hops]
        return clauses.greatest(clause, noises, Text("The hop that adds most noise."))
    limit = clauses.weighted_limit(clause)
    times = [_tandem_of(clause).hop_times_above(limit, index) for index in range(len(clause.hops))]
    return clauses.greatest(clause, times, Text("The hop whose own fades exceed the limit longest."))
