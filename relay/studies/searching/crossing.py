"""Where a function of one input changes sign. It may be undefined in places, flat, or have a hump."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from formulas.core.tolerance import is_met

Surplus = Callable[[float], float]  # NaN where the design is impossible


@dataclass(frozen=True)
class Crossing:
    at: float  # on the side where the target is met
    met_above: bool


def sample(surplus: Surplus, grid: Sequence[float], *, whole: bool) -> dict[float, float]:
    """The function on a grid, and at the peaks and edges between its points where a crossing could hide."""
    found = {x: surplus(x) for x in grid}
    if whole:
        return found
    for a, b in pairwise(grid):
        if math.isnan(found[a]) != math.isnan(found[b]):
            inside, outside = (b, a) if math.isnan(found[a]) else (a, b)
            edge = _narrow(lambda x: not math.isnan(surplus(x)), inside, outside, 16)
            found[edge] = surplus(edge)
    defined = sorted(x for x, value in found.items() if not math.isnan(value))
    sides = {is_met(found[x]) for x in defined}
    if len(sides) == 1:
        from scipy.optimize import minimize_scalar

        sign = 1 if sides.pop() else -1
        nearest = min(range(len(defined)), key=lambda i: sign * found[defined[i]])
        if 0 < nearest < len(defined) - 1 and math.isfinite(found[defined[nearest]]):
            bounds = defined[nearest - 1], defined[nearest + 1]
            peak = float(minimize_scalar(lambda x: min(1e30, sign * surplus(x)), bounds=bounds).x)
            found[peak] = surplus(peak)
    return dict(sorted(found.items()))


def crossings(surplus: Surplus, samples: dict[float, float], *, whole: bool) -> list[Crossing]:
    found = []
    for (a, first), (b, second) in pairwise((x, y) for x, y in samples.items() if not math.isnan(y)):
        if (first >= 0) != (second >= 0):
            good, bad = (a, b) if first >= 0 else (b, a)
            found.append(
                Crossing(good if whole else _narrow(lambda x: surplus(x) >= 0, good, bad, 30), good > bad)
            )
    return found


def _narrow(holds: Callable[[float], bool], good: float, bad: float, halvings: int) -> float:
    """Bisection, since a margin may be infinite and the answer must stay on the good side."""
    for _ in range(halvings):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if holds(middle) else (good, middle)
    return good
