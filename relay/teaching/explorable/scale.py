"""The values at which a slider stops: round ones, about its starting value, and none impossible."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from formulas import InputError
from formulas.core.units import UNITS
from formulas.core.variable import Var

_DECADE = [n / 100 for n in (*range(100, 200, 5), *range(200, 500, 10), *range(500, 1000, 20))]
_MOST_STEPS = 240
_FEW = 20  # a count up to this is offered one by one


@dataclass(frozen=True)
class Scale:
    # "nines" is the logarithm of what a percentage lacks of 100, as an availability is read.
    kind: Literal["linear", "log", "nines"]
    stops: list[float]

    def trimmed(self, sound: Sequence[bool]) -> Scale:
        """With just enough stops that are not `sound`, at either end, to show where the formula fails."""
        kept = [at for at, holds in enumerate(sound) if holds]
        margin = max(len(kept) // 4, _FEW)
        return Scale(self.kind, self.stops[max(kept[0] - margin, 0) : kept[-1] + margin + 1])


def scale_of(var: Var, start: float, usual: float, *, by_ratio: bool, span: Sequence[float] = ()) -> Scale:
    """`usual` gives the size of a quantity that starts at zero.

    A scale that goes `by_ratio` is logarithmic where it can be, and then takes in all of `span`.

    >>> stops = scale_of(Var("d", "km", "", above=0), 38.8, 50, by_ratio=True).stops
    >>> stops[0], 38.8 in stops, stops[-1]
    (3.9, True, 380.0)
    """
    wanted = _about(var, start, abs(start or usual or 1), by_ratio, span)
    stops = {float(f"{stop:.10g}") + 0.0 for stop in wanted.stops}
    return Scale(wanted.kind, sorted({stop for stop in stops if _is_possible(var, stop)} | {start}))


def _about(var: Var, start: float, size: float, by_ratio: bool, span: Sequence[float]) -> Scale:
    if var.whole and size <= _FEW:
        return Scale("linear", list(range(max(8, 2 * round(size)) + 1)))
    if UNITS[var.unit].decibels:
        reach = 30 if size >= 20 else 10
        return _linear(var, start - reach, start + reach)
    if var.unit == "rad" and 0 <= start <= math.pi:
        return _linear(var, 0, math.pi)
    if var.unit == "%" and 99 <= start < 100:
        lack = 100 - start
        return Scale("nines", [100 - each for each in _decades(lack / 100, min(100 * lack, 10))])
    if start <= 0:
        return _linear(var, -3 * size, 3 * size)
    if min(var.most, var.below) <= 4 * start:
        return _linear(var, 0, 4 * start)
    if not by_ratio and not var.whole:
        return _linear(var, start / 10, 3 * start)
    ends = start / 10, 10 * start, *span
    return Scale("log", _decades(min(ends), max(ends)))


def _linear(var: Var, low: float, high: float) -> Scale:
    low, high = max(low, var.above, var.least), min(high, var.most, var.below)
    least = (high - low) / _MOST_STEPS
    unit = 10.0 ** math.floor(math.log10(least))
    step = next(unit * times for times in (1, 2, 5, 10) if unit * times >= least)
    return Scale("linear", [step * n for n in range(round(low / step), round(high / step) + 1)])


def _decades(low: float, high: float) -> list[float]:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    every = (each * 10.0**power for power in powers for each in _DECADE)
    return [each for each in every if 0.999 * low <= each <= 1.001 * high]


def _is_possible(var: Var, value: float) -> bool:
    try:
        var.check(value)
    except InputError:
        return False
    return True
