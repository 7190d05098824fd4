"""The [search] table, read: which keys vary over which values, and how designs are ranked."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.quantities import amount_of
from formulas.core.text import Text, suggestion
from formulas.core.units import UNITS
from relay.design.fields import Measured
from relay.design.lookup import Key, find_hop, find_key
from relay.design.model import Design, contents
from relay.errors import DesignError, Problem
from relay.worksheet.step import Setting

MOST_VALUES = 1_000_000
_RANGE_KEYS = ("from", "to", "step", "count")


@dataclass(frozen=True, eq=False)
class Axis:
    """One key and its values: numbers, which are worked as an array, or else choices, taken in turn."""

    key: Key
    numbers: Amount | None
    choices: list[Any]

    def __len__(self) -> int:
        return int(np.size(self.numbers.value)) if self.numbers else len(self.choices)

    def value(self, index: int) -> Any:
        """As the user wrote it."""
        if self.choices:
            return self.choices[index]
        assert self.numbers
        return Amount(float(np.asarray(self.numbers.value)[index]), self.numbers.unit, exact=True)

    @property
    def linear(self) -> Any:
        """The numbers in a form that can be added over hops: powers in watts."""
        assert self.numbers
        assert self.key.reader
        unit = self.key.reader.var.unit
        return self.numbers.to("W" if UNITS[unit].kind == "power" else unit)


@dataclass(frozen=True)
class Criterion:
    name: str  # "cost", "margin" or a key
    sign: int  # 1 to minimise


@dataclass(frozen=True)
class Space:
    axes: list[Axis]
    criteria: list[Criterion]
    prices: Mapping[str, Any] | None

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.axes))

    @property
    def size(self) -> int:
        return math.prod(self.shape)


def read_space(design: Design) -> Space:
    table = dict(contents(design).file.search or {})
    names = [hop.name for hop in contents(design).hops]
    ranking: dict[str, Any] = {
        word: table.pop(word) for word in ("minimize", "minimise", "maximize", "maximise") if word in table
    }
    prices = table.pop("cost", None)
    axes: list[Axis] = []
    problems = []
    for name, values in _varied(table):
        try:
            axes += [_axis(key, values, design) for key in _keys(name, names, len(contents(design).file.hop))]
        except InputError as error:
            message = error.problems[0].message if isinstance(error, DesignError) else error.text
            problems.append(Problem("[search]", name, message))
    if not axes and not problems:
        problems.append(
            Problem("", "search", Text('nothing varies: add [search] with, say, power = ["2 W", "4 W"]'))
        )
    paths = [axis.key.path for axis in axes]
    problems += [
        Problem("[search]", path, Text("is varied twice: keep one"))
        for path in paths
        if paths.count(path) > 1
    ]
    try:
        criteria = [] if problems else _criteria(ranking, axes, priced=prices is not None)
    except InputError as error:
        problems.append(Problem("[search]", next(iter(ranking)), error.text))
    if problems:
        raise DesignError(design.path, problems)
    # A hop's own value goes on last, over one that is set on all.
    return Space(sorted(axes, key=lambda axis: axis.key.hop is not None), criteria, prices)


def _varied(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, Mapping) and not value.keys() & _RANGE_KEYS:
            yield from _varied(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _keys(name: str, hops: list[str], described: int) -> list[Key]:
    head, _, rest = name.partition(".")
    if head == "each_hop":
        return [find_key(f"hops.{index}.{rest}") for index in range(described)]
    if head == "hop":
        number, _, rest = rest.partition(".")
        return [find_key(f"hops.{find_hop(hops, number)}.{rest}")]
    return [find_key(name)]


def _axis(key: Key, values: Any, design: Design) -> Axis:
    if isinstance(values, Mapping):
        values = _range(values)
    if contents(design).file.plan and key.name.rpartition(".")[2] in ("frequency", "centre"):
        # Each frequency makes another plan, so they cannot be worked as one array.
        if isinstance(values, Amount):
            values = [Amount(float(each), values.unit, exact=True) for each in np.ravel(values.value)]
        key = replace(key, reader=None)
    if not isinstance(values, list):
        if not np.ndim(getattr(values, "magnitude", getattr(values, "value", values))):
            raise InputError(
                Text('list the values, like ["2 W", "4 W"], or give {{ from = …, to = …, step = … }}')
            )
        if not isinstance(key.reader, Measured) or not isinstance(
            setting := key.reader.read(values), Setting
        ):
            raise InputError(Text("takes no range: list its values"))
        return Axis(key, setting.value, [])
    if not values:
        raise InputError(Text("the list is empty: give at least one value"))
    if isinstance(key.reader, Measured):
        read = [key.reader.read(value) for value in values]
        amounts = [
            item.value for item in read if isinstance(item, Setting) and isinstance(item.value, Amount)
        ]
        if len(amounts) == len(values):
            return Axis(key, amount_of(amounts), amounts)
    for value in values:
        design.with_values({key.path: value})
    return Axis(key, None, values)


def _range(table: Mapping[str, Any]) -> Amount:
    if table.keys() not in ({"from", "to", "step"}, {"from", "to", "count"}):
        raise InputError(Text("a range has from, to, and either step or count"))
    first = amount_of(table["from"])
    span = float(amount_of(table["to"]).to(first.unit) - first.value)
    if "count" in table:
        count = table["count"]
        step = span / (count - 1) if type(count) is int and count > 1 else 0.0
    else:
        # Levels go up by decibels.
        step = float(amount_of(table["step"]).to("dB" if UNITS[first.unit].decibels else first.unit))
        count = math.floor(min(span / step, 1e18) + 1e-9) + 1 if step and math.isfinite(span + step) else 0
    if not (step and span / step >= 0):
        raise InputError(
            Text("the range holds no values: step from `from` towards `to`, or give a count of 2 or more")
        )
    if count > MOST_VALUES:
        raise InputError(
            Text(
                "the range has more than the limit of {limit:,} values: take larger steps", limit=MOST_VALUES
            )
        )
    return Amount(np.round(first.value + step * np.arange(count), 12), first.unit)


def _criteria(ranking: Mapping[str, Any], axes: list[Axis], *, priced: bool) -> list[Criterion]:
    numeric = {axis.key.name for axis in axes if axis.numbers}
    known = {name.removeprefix("baseband.").removeprefix("objective."): name for name in numeric}
    known |= {name: name for name in (*numeric, "margin", *["cost"] * priced)}
    criteria = []
    for word, names in ranking.items():
        for name in names if isinstance(names, list) else [names]:
            if name == "cost" and not priced:
                raise InputError(Text("ranking by cost needs prices: add [search.cost]"))
            if str(name) not in known:
                raise InputError(
                    Text(
                        "{name!r} is not a number that the search varies: {cure}",
                        name=name,
                        cure=suggestion(str(name), known),
                    )
                )
            criteria.append(Criterion(known[name], 1 if word.startswith("min") else -1))
    # Of designs that are otherwise equal, the one with most margin comes first.
    return [*(criteria or [Criterion("cost", 1)] * priced), Criterion("margin", -1)]
