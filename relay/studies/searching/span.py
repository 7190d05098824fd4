"""The range over which to look for a solution."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from formulas.ccir.tables import CAPACITIES
from formulas.core.amount import Amount
from formulas.core.units import UNITS
from formulas.core.variable import Var
from relay.budgeting.sheets import DesignSheets
from relay.design.lookup import Key
from relay.worksheet.book import generic

_POINTS = 41
_DECADES = 4  # beyond the present value
_DECIBELS = 120  # either side of it


def present_value(worksheet: DesignSheets, key: Key, var: Var) -> Amount | None:
    """The value that the design has now, as it was written."""
    hops = worksheet.hops
    sheet = hops[min(key.hop or 0, len(hops) - 1)]
    name = key.name.removeprefix("baseband.").removeprefix("objective.").removeprefix("given.")
    known = (each for each in (name, f"tx.{name}") if generic(each) in sheet.book.vocabulary)
    step = next(filter(None, map(sheet.aside, known)), None)
    if not step or not step.is_number or np.ndim(step.value):
        return None
    written = step.stated or step.amount
    return written if UNITS[written.unit].kind == UNITS[var.unit].kind else None


def values_to_try(
    var: Var, present: Amount | None, between: Sequence[object] | None, key: str
) -> list[float]:
    low, high = max(var.above, var.least), min(var.most, var.below)
    centre = float(present.to(var.unit)) if present else None
    logarithmic = bool(UNITS[var.unit].decibels)
    if between:
        low, high = sorted(float(var.read(end).to(var.unit)) for end in between)
        var.check(np.array([low, high]))
    elif logarithmic:
        low, high = max(low, (centre or 0) - _DECIBELS), min(high, (centre or 0) + _DECIBELS)
    elif low >= 0 and not var.whole:
        scale = centre or min(high / 100, 10.0)
        high = min(high, scale * 10**_DECADES)
    else:
        reach = max(abs(centre or 0), 1) * 10**_DECADES
        low, high = max(low, -reach), min(high, reach)
    if var.whole:
        counts = CAPACITIES if key.endswith("channels") else range(math.ceil(low), min(int(high), 200) + 1)
        return [float(count) for count in counts if low <= count <= high]
    return sorted({*_spread(low, high, centre, logarithmic=logarithmic), *_inside([centre], low, high)})


def _inside(values: Sequence[float | None], low: float, high: float) -> list[float]:
    return [value for value in values if value is not None and low <= value <= high]


def _spread(low: float, high: float, centre: float | None, *, logarithmic: bool) -> list[float]:
    if logarithmic or high < 3 * low:
        return [*np.linspace(low, high, _POINTS)]
    # Even steps in asinh are proportional far from zero, and still cross it.
    small = low if low > 0 else max(abs(centre or 0), high / 10**_DECADES) / 100
    return [
        low,
        *small * np.sinh(np.linspace(np.arcsinh(low / small), np.arcsinh(high / small), _POINTS))[1:-1],
        high,
    ]
