"""The same sheets with a few figures changed: another channel, a further loss, another deviation."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import filterfalse
from typing import Any

import numpy as np

from formulas.core.arrays import Array
from formulas.core.units import UNITS, Real
from relay.worksheet.book import generic
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step


def varied(sheet: Sheet, changes: Mapping[str, Any]) -> Sheet:
    """The sheet, its parents and its hops with these figures replaced, in their own units.

    Only what rests on them is worked again, without range checks. A stated figure says nothing of the
    new conditions, so it keeps its distance from its prediction.
    """
    return Variation(sheet, changes).of(sheet)


def along_new_axis(sheet: Sheet, values: Real) -> Array:
    """Values laid along a first axis of their own, in front of those of the design's arrays."""
    spare = sheet.context.ndim + 1 - np.ndim(values)
    return np.reshape(values, (np.shape(values)[0], *(1,) * spare, *np.shape(values)[1:]))


class Variation:
    """One set of changes, for any of the sheets that were worked together with `sheet`."""

    def __init__(self, sheet: Sheet, changes: Mapping[str, Any]) -> None:
        for name in changes:
            (sheet.hops[0] if sheet.hops and name not in sheet.book.vocabulary else sheet).book.check(name)
        self.changes = changes
        ndim = max([sheet.context.ndim, *map(np.ndim, changes.values())])
        self.context = replace(sheet.context, warn=False, revise=None, ndim=ndim)
        self._sheets: dict[Sheet, Sheet] = {}
        self._moved: dict[Step, bool] = {}
        self._met_again: set[Step] = set()
        self._still: set[Step] = set()  # known not to move: each receiver of a network reads them all

    def of(self, sheet: Sheet) -> Sheet:
        if sheet not in self._sheets:
            self._sheets[sheet] = _Variant(sheet, self)
        return self._sheets[sheet]

    def moves(self, step: Step) -> bool:
        if step in self._moved:
            self._met_again.add(step)
            return self._moved[step]
        earlier = len(self._moved)
        self._moved[step] = False  # for now: a gauge may lead back to its own figure
        self._met_again.discard(step)
        behind = [*step.reads, *filter(None, [step.gauge and step.gauge()])]
        doubtful = filterfalse(self._still.__contains__, behind)
        moved = step.name in self.changes or (not step.held and any(map(self.moves, doubtful)))
        if moved and step in self._met_again:
            # What was found meanwhile took this step for fixed.
            while len(self._moved) > earlier:
                self._still.discard(self._moved.popitem()[0])
        self._moved[step] = moved
        if not moved:
            self._still.add(step)
        return moved


class _Variant(Sheet):
    def __init__(self, base: Sheet, variation: Variation) -> None:
        parents, hops = ([variation.of(sheet) for sheet in sheets] for sheets in (base.parents, base.hops))
        super().__init__(base.book, base.entries, variation.context, parents, hops)
        self._base, self._variation = base, variation

    def _made(self, make: Callable[[Sheet], object]) -> tuple[Any, list[Step]]:
        kept = self._base.kept.get(make)
        return kept if kept and not any(map(self._variation.moves, kept[1])) else super()._made(make)

    def _sets(self, name: str) -> bool:
        return name in self._variation.changes or (
            isinstance(self._base, _Variant) and self._base._sets(name)
        )

    def _work(self, name: str) -> Step | None:
        base, changes, rules = self._base, self._variation.changes, self.book.rules.get(generic(name), ())
        if name in changes:
            return Step(name, base[name].var, changes[name], "input", hidden=base[name].hidden)
        fact = self.book.facts.get(name)
        apart = fact and self.entries.stated(name) and self.entries.stated(fact.names[0])
        if fact and fact.names[0] != name and self.fixes(name) and not apart:
            return self.by_rules(name, self.book.rules)  # the fact moves under its first name
        if (
            name in base.found
            or self.fixes(name)
            or self._sets(name)
            or any(rule.traits.get("held") for rule in rules)
        ):
            step = base.find(name)
            if not step or not self._variation.moves(step):
                return step
            if step.gauge:
                return self._following(name, step)
        return super()._work(name)

    def _following(self, name: str, step: Step) -> Step:
        before, after = self._base.gauge(name), self.gauge(name)
        if not before or not after:
            return step
        with np.errstate(all="ignore"):
            if UNITS[step.var.unit].decibels:
                value = step.value + np.where(np.isfinite(before.value), after.value - before.value, 0)
            else:
                value = step.value * np.where(before.value != 0, np.divide(after.value, before.value), 1)
        return replace(step, value=value[()], working=None, reads=(), gauge=lambda: after)
