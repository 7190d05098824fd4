"""[search.cost]: the present cost of each value of each key, on top of what [cost] prices."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from formulas import InputError
from formulas.core.text import Plural, Text, suggestion
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.economics.cost import CAPITAL, RATE, YEARLY, YEARS, overhead, present_cost
from relay.budgeting.costs import costing
from relay.design.keys.cost import Cost, number
from relay.design.lookup import find_key
from relay.design.model import Design, contents
from relay.errors import blaming
from relay.studies.searching.space import Axis, Space

_GENERAL = {"capital": CAPITAL, "yearly": YEARLY, "rate": RATE, "years": YEARS}
_PRICES = ("capital", "yearly", "capital_per_unit", "yearly_per_unit")


@dataclass(frozen=True)
class Costs:
    fixed: float
    by_axis: dict[Axis, Real]  # an array for each, with an element for each value


def read_costs(design: Design, space: Space) -> Costs | None:
    if space.prices is None:
        return None
    with blaming(design.path, "cost", "[search]"):
        if not isinstance(space.prices, Mapping):
            raise InputError(Text("must be a table: see [search.cost] in the manual"))
    general = {}
    for name, var in _GENERAL.items():
        with blaming(design.path, name, "[search.cost]"):
            if name in space.prices:
                general[name] = float(_number(var, space.prices[name], ()))
    own = contents(design).file.cost or Cost()
    for name, stated in (("rate", own.rate), ("years", own.years)):
        with blaming(design.path, name, "[search.cost]"):
            if stated and general.setdefault(name, number(stated)) != number(stated):
                raise InputError(Text("differs from that in [cost]: keep one of the two"))
    overheads = sum(map(number, own.overheads.values()))

    def present(capital: Real, yearly: Real) -> Real:
        if np.any(yearly) and not general.keys() >= {"rate", "years"}:
            raise InputError(Text('a yearly cost needs rate and years in [search.cost], like rate = "12 %"'))
        terms = {"rate": general.get("rate", 0.0), "years": general.get("years", 0.0)}
        capital = capital + overhead.bare(capital, overheads)
        return present_cost.compute({"capital": capital, "yearly": yearly, **terms})

    by_axis = {}
    for name, table in _priced({key: value for key, value in space.prices.items() if key not in _GENERAL}):
        with blaming(design.path, name, "[search.cost]"):
            for axis in _axes(name, table, space):
                # A price is for one hop.
                times = len(contents(design).file.hop) if axis.key.of_hops and axis.key.hop is None else 1
                by_axis[axis] = times * present(_price(axis, table, "capital"), _price(axis, table, "yearly"))
    with blaming(design.path, "yearly", "[search.cost]"):
        fixed = float(present(general.get("capital", 0.0), general.get("yearly", 0.0)))
    return Costs(fixed + costing(own, own).present_cost, by_axis)


def _priced(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, Mapping) and not value.keys() & _PRICES:
            yield from _priced(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _axes(name: str, table: Any, space: Space) -> list[Axis]:
    if not isinstance(table, Mapping):
        raise InputError(
            Text("unknown key: {cure}", cure=suggestion(name.rpartition(".")[2], [*_GENERAL, *_PRICES]))
        )
    if unknown := table.keys() - _PRICES:
        raise InputError(
            Text(
                "unknown key {unknown}: {cure}", unknown=min(unknown), cure=suggestion(min(unknown), _PRICES)
            )
        )
    axes = [axis for axis in space.axes if axis.key.name == find_key(name).name]
    if not axes:
        raise InputError(Text("the search does not vary this key: add its price to capital or yearly"))
    return axes


def _price(axis: Axis, table: Mapping[str, Any], kind: str) -> Real:
    price = _number(_GENERAL[kind], table[kind], (len(axis),)) if kind in table else np.zeros(len(axis))
    if f"{kind}_per_unit" in table:
        if not axis.numbers:
            raise InputError(Text("a choice has no unit: list a {kind} for each", kind=kind))
        price = price + _number(_GENERAL[kind], table[f"{kind}_per_unit"], ()) * axis.linear
    return price


def _number(var: Var, value: Any, shape: tuple[int, ...]) -> Real:
    number = var.read(value).to(var.unit)
    var.check(number)
    if np.shape(number) != shape:
        raise InputError(
            Plural(
                "list {count} price, for the one value",
                "list {count} prices, one for each value",
                count=shape[0],
            )
            if shape
            else Text("write one number")
        )
    return number
