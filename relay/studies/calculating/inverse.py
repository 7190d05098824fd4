"""The value of one argument that gives a stated result. Every possible value is looked at."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import UNITS
from formulas.core.variable import Var
from relay.studies.searching.crossing import crossings, sample

_SIZES = np.logspace(-16, 12, 337)
_DECIBELS = np.linspace(-400, 400, 401)
_MOST_NAMED = 6


def _grid(var: Var, between: Sequence[object] | None) -> list[float]:
    low, high = max(var.above, var.least), min(var.most, var.below)
    if between:
        low, high = sorted(float(var.read(end).to(var.unit)) for end in between)
    points = [_DECIBELS] if UNITS[var.unit].decibels else [_SIZES, -_SIZES, np.zeros(1)]
    if math.isfinite(high - low):
        points += [np.linspace(low, high, 201), high - (high - low) * np.logspace(-12, -2, 41)]
    every = np.concatenate([*points, [end for end in (low, high) if math.isfinite(end)]])
    every = every[(every >= low) & (every <= high)]
    return [float(x) for x in np.unique(np.round(every) if var.whole else every)]


def root_of(
    result: Callable[[float], float], goal: Amount, key: str, var: Var, between: Sequence[object] | None
) -> float:
    """Of whole numbers, the nearest. `result` is in the goal's unit, and refuses an impossible value."""
    refusals: list[InputError] = []
    close = 1e-7 * (1 if UNITS[goal.unit].decibels else abs(float(goal.value)) or 1)

    @cache
    def miss(value: float) -> float:
        try:
            return result(round(value) if var.whole else value) - float(goal.value)
        except InputError as error:
            refusals.append(error)
            return math.nan

    with np.errstate(all="ignore"):
        samples = sample(miss, _grid(var, between), whole=var.whole)
        defined = {x: y for x, y in samples.items() if not math.isnan(y)}
        if not defined:
            raise refusals[len(refusals) // 2]
        if len(set(defined.values())) == 1 < len(defined):
            raise InputError(Text("the result does not depend on {key}: solve for another key", key=key))
        found = [crossing.at for crossing in crossings(miss, samples, whole=False)]
        found += [x for x, y in defined.items() if abs(y) <= close * 1e-6]
        if var.whole:
            found = [min(math.floor(x), math.ceil(x), key=lambda n: abs(miss(n))) for x in found]
        # A formula that jumps over the goal changes sign there too.
        roots = _distinct([x for x in found if var.whole or abs(miss(x)) <= 100 * close])
    if len(roots) == 1:
        return roots[0]
    if roots:
        raise InputError(_several(roots, goal, key, var))
    nearest = min([*defined, *found], key=lambda x: abs(miss(x)))
    raise InputError(
        Text(
            "no {key} gives {goal}: the nearest is {reached}, at {value}",
            key=key,
            goal=goal,
            reached=Amount(miss(nearest) + goal.value, goal.unit),
            value=Amount(nearest, var.unit),
        )
    )


def _distinct(values: list[float]) -> list[float]:
    kept: list[float] = []
    for value in sorted(values):
        if not kept or not math.isclose(value, kept[-1], rel_tol=1e-8, abs_tol=1e-8 * (0 in values)):
            kept.append(value)
    return kept


def _several(roots: list[float], goal: Amount, key: str, var: Var) -> Text:
    amounts = tuple(Amount(root, var.unit) for root in roots)
    values: object = amounts
    if len(roots) > _MOST_NAMED:
        values = Text("many from {low} to {high}", low=amounts[0], high=amounts[-1])
    return Text(
        "more than one {key} gives {goal} ({values}): choose with --between LOW HIGH",
        key=key,
        goal=goal,
        values=values,
    )
