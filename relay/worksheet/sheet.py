"""A sheet: the steps of one hop, route or clause, each worked out when first asked for."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import reduce
from operator import add
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.declaration import Formula
from formulas.core.units import Real, rescale
from relay.errors import Problem
from relay.worksheet.rules import Binding, Book, Rule
from relay.worksheet.step import Applied, Default, Origin, Setting, Step, Summed, Working

T = TypeVar("T")

_END_PREFIX = re.compile("^(tx|rx)_")  # the argument tx_gain takes the step tx.gain


class Missing(Exception):  # noqa: N818 - not an error: a result that lacks an input is just left out
    """A figure needs keys that the design does not state."""

    def __init__(self, keys: Iterable[str]) -> None:
        self.keys = tuple(dict.fromkeys(keys))


class RefusedError(Exception):
    """A figure is impossible. Rules raise InputError; the sheet adds the place and the name."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem


@dataclass(frozen=True)
class Entries:
    """What the design says about one sheet, by dotted key."""

    name: str = ""
    place: str = ""
    settings: Mapping[str, Setting] = field(default_factory=dict)
    given: Mapping[str, Setting] = field(default_factory=dict)
    claimed: Mapping[str, Setting] = field(default_factory=dict)


@dataclass
class Context:
    """What the sheets of one calculation share."""

    folder: Path = Path()  # against which the design's paths are resolved
    warn: bool = True  # False skips the range checks, for a search that checks its winners afterwards
    # Lets an audit put another figure in a step's place, for the steps after it to read.
    revise: Callable[[Sheet, str, Step | None], Step | None] | None = None
    reading: list[list[Step]] = field(default_factory=list)


class Sheet:
    """`sheet[name]` is the given figure, else the input, else what the first applicable rule makes.

    A name that this sheet does not know is looked for in its parents. Values may be arrays, so a
    rule never branches on one.
    """

    def __init__(
        self,
        book: Book[Sheet],
        entries: Entries,
        context: Context,
        parents: Sequence[Sheet] = (),
        hops: Sequence[Sheet] = (),
    ) -> None:
        self.book, self.entries, self.context, self.parents, self.hops = book, entries, context, parents, hops
        self.name = entries.name
        self.found: dict[str, Step] = {}  # in the order worked, so each follows its operands
        self._lacking: dict[str, Missing | None] = {}
        self._cache: dict[object, tuple[Any, list[Step]]] = {}

    def __getitem__(self, name: str) -> Step:
        step = self.optional(name)
        if step is None:
            raise Missing([name])
        return step

    def optional(self, name: str) -> Step | None:
        """None if the figure plays no part here. Missing if it does, but lacks an input."""
        owner = self._owner(name)
        step = owner._find(name) if owner else None
        if step and self.context.reading:
            self.context.reading[-1].append(step)
        return step

    def get(self, name: str) -> Step | None:
        """None if the figure cannot be had, for either reason."""
        try:
            return self.optional(name)
        except Missing:
            return None

    def value(self, name: str, unit: str | None = None) -> Real:
        return self[name].value if unit is None else self[name].to(unit)

    def stated(self, *names: str) -> bool:
        """Whether the design itself states any of these, as an input or a given figure."""
        here = any(name in self.entries.given or name in self.entries.settings for name in names)
        return here or any(parent.stated(*names) for parent in self.parents)

    def under(self, table: str) -> list[str]:
        """The stated keys one level below `table`; for a list, "table.1", "table.2" and so on."""
        below = (key[len(table) + 1 :] for key in self.entries.settings if key.startswith(f"{table}."))
        return list(dict.fromkeys(f"{table}.{key.partition('.')[0]}" for key in below))

    def peek(self, key: str) -> Step:
        """An input, without marking it as used."""
        return self.found.get(key) or stated_step(key, self.entries.settings[key], "input")

    def lacks(self, name: str) -> tuple[str, ...]:
        """The keys without which a figure is left out."""
        try:
            self[name]
        except Missing as missing:
            return missing.keys
        return ()

    def displaced(self, name: str) -> list[Step] | None:
        """What a stated figure's own rule would have read. None if no rule would have given it."""
        with self._reading() as reads:
            try:
                rules = (rule for rule in self.book.rules.get(name, []) if not rule.when or rule.when(self))
                return reads if any(rule.work(self) for rule in rules) else None
            except (Missing, RefusedError, InputError):
                return reads

    def cached(self, make: Callable[[Sheet], T]) -> T:
        """Something that several rules share and that is no figure, such as a terrain profile."""
        if make not in self._cache:
            with self._reading() as reads:
                self._cache[make] = make(self), reads
        thing: T = self._cache[make][0]
        if self.context.reading:
            self.context.reading[-1] += self._cache[make][1]
        return thing

    def apply(self, formula: Formula, /, **bindings: Binding) -> Working:
        """Work a formula. An optional argument is left out if bound to None or if it plays no part."""
        if unknown := bindings.keys() - formula.arguments.keys():
            raise TypeError(f"{formula.name} has no argument {unknown}")
        operands, lacking = {}, list[str]()
        for argument in formula.arguments:
            bound = bindings.get(argument, _END_PREFIX.sub(r"\1.", argument))
            try:
                if isinstance(bound, str):
                    bound = self.optional(bound) if argument in formula.defaults else self[bound]
            except Missing as missing:
                lacking += missing.keys
            if isinstance(bound, Step):
                operands[argument] = bound
        if lacking:
            raise Missing(lacking)
        values = {name: step.to(formula.arguments[name].unit) for name, step in operands.items()}
        value, doubts = (
            formula.work(values, finite=False) if self.context.warn else (formula.screen(values), [])
        )
        return Applied(value, formula.result.unit, formula.source, doubts, formula=formula, operands=operands)

    def _owner(self, name: str) -> Sheet | None:
        if name in self.book.rules or name in self.entries.settings:
            return self
        return next((owner for parent in self.parents if (owner := parent._owner(name))), None)

    def _find(self, name: str) -> Step | None:
        if name not in self.found and name not in self._lacking:
            step, missing = None, None
            try:
                step = self._work(name)
            except Missing as lacking:
                missing = lacking
            except InputError as error:
                raise RefusedError(Problem(self.entries.place, name, str(error))) from None
            if self.context.revise:
                step = self.context.revise(self, name, step)
            if step:
                self.found[name] = step
            else:
                self._lacking[name] = missing
        if missing := self._lacking.get(name):
            raise Missing(missing.keys)
        return self.found.get(name)

    def _work(self, name: str) -> Step | None:
        rules = self.book.rules.get(name, [])
        if name in self.entries.given:
            rule = next((rule for rule in rules if not rule.when or rule.when(self)), rules[-1])
            step = stated_step(name, self.entries.given[name], "given")
            step.section = rule.section
            return step
        if name in self.entries.settings:
            return stated_step(name, self.entries.settings[name], "input")
        with self._reading() as reads:
            for rule in rules:
                if (not rule.when or rule.when(self)) and (working := rule.work(self)):
                    return _worked_step(rule, working, reads)
        return None

    @contextmanager
    def _reading(self) -> Iterator[list[Step]]:
        self.context.reading.append([])
        try:
            yield self.context.reading[-1]
        finally:
            self.context.reading.pop()


@contextmanager
def blamed_on(sheet: Sheet, key: str) -> Iterator[None]:
    """Name the key at fault once, in place of each figure that needs it."""
    try:
        yield
    except InputError as error:
        raise RefusedError(Problem(sheet.entries.place, key, str(error))) from None


def stated_step(name: str, setting: Setting, origin: Origin) -> Step:
    if not isinstance(setting.value, Amount):
        return Step(name, setting.var, setting.value, origin)
    value = setting.value.to(setting.var.unit)
    return Step(name, setting.var, value, origin, stated=setting.value, user_label=setting.label)


def _worked_step(rule: Rule[Sheet], working: Working, reads: list[Step]) -> Step:
    value = rescale(working.value, working.unit, rule.var.unit)
    if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and not value.ndim):
        value = value.item()
    origin: Origin = "default" if isinstance(working, Default) else "computed"
    return Step(rule.name, rule.var, value, origin, working, rule.section, reads=reads)


def total(terms: Iterable[Step | None]) -> Working | None:
    """The sum of the steps that are present, if any is."""
    present = [term for term in terms if term]
    if not present:
        return None
    unit = present[0].var.unit
    return Summed(reduce(add, (term.to(unit) for term in present)), unit, terms=present)
