"""A sheet: the steps of one hop, route or clause, each worked out when first asked for."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from formulas import InputError
from formulas.core.declaration import Formula
from formulas.core.units import Real, rescale
from formulas.core.variable import Var
from relay.errors import Problem
from relay.worksheet.book import Book, WiringError, generic, step_for
from relay.worksheet.entries import Entries
from relay.worksheet.section import Binding, Rule
from relay.worksheet.step import PREDICTED, Applied, Default, Step, Working, numbered, stated_step, total

T = TypeVar("T")


class Missing(Exception):  # noqa: N818 - not an error: a result that lacks an input is just left out
    """A figure needs keys that the design does not state."""

    def __init__(self, keys: Iterable[str]) -> None:
        self.keys = tuple(dict.fromkeys(keys))


class RefusedError(Exception):
    """A figure is impossible. Rules raise InputError; the sheet adds the place and the name."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem


@dataclass
class Context:
    """What the sheets of one calculation share."""

    folder: Path = Path()  # against which the design's paths are resolved
    warn: bool = True  # False skips the range checks, for a search that checks its winners afterwards
    # Lets an audit put another figure in a step's place, for the steps after it to read.
    revise: Callable[[Sheet, str, Step | None], Step | None] | None = None
    ndim: int = 0  # of the design's arrays
    network: Sheet | None = None  # under a frequency plan, the sheet whose hops are all that there are
    reading: list[list[Step]] = field(default_factory=list)


class Sheet:
    """`sheet[name]` is the stated figure, else what follows from a stated rival, else its definition.

    A name that this sheet's book does not know belongs to a parent. Values may be arrays, so a rule
    never branches on one.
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
        self.lacking: dict[str, tuple[str, ...]] = {}  # empty for a figure that plays no part
        self.kept: dict[object, tuple[Any, list[Step]]] = {}

    def __getstate__(self) -> dict[str, Any]:
        """The cache holds functions, which cannot be pickled. It is made again if a memo needs it."""
        return self.__dict__ | {"kept": {}}

    def __getitem__(self, name: str) -> Step:
        step = self.if_relevant(name)
        if step is None:
            raise Missing([self._home(name)[1]])
        return step

    def if_relevant(self, name: str) -> Step | None:
        """None if the figure plays no part here. Missing if it does, but lacks an input."""
        if not (step := self.found.get(name)):
            home, name = self._home(name)
            step = home.find(name) if home else None
        if step and (reading := self.context.reading):
            reading[-1].append(step)
        return step

    def if_known(self, name: str) -> Step | None:
        """None if the figure cannot be had, for either reason."""
        try:
            return self.if_relevant(name)
        except Missing:
            return None

    def aside(self, name: str) -> Step | None:
        """A figure wanted only for a warning or a comparison. It leaves no trace in the memo."""
        with self.reading():
            try:
                return self.if_known(name)
            except RefusedError:
                return None

    def value(self, name: str, unit: str | None = None) -> Any:
        """A number or an array, in `unit` if one is named; or a word, or a truth value."""
        return self[name].value if unit is None else self[name].to(unit)

    def value_or(self, name: str, otherwise: Real) -> Any:
        return step.value if (step := self.if_known(name)) else otherwise

    def lacks(self, *names: str) -> tuple[str, ...]:
        """The keys without which these figures are left out."""
        keys: list[str] = []
        for name in names:
            try:
                self[name]
            except Missing as missing:
                keys += missing.keys
        return tuple(dict.fromkeys(keys))

    def states(self, *keys: str) -> bool:
        """Whether the design has any of these inputs, tables or lists. A given figure is none of them."""
        for name in keys:
            home, key = self._home(name)
            if home and key in home.entries.keys:
                return True
        return False

    def is_fixed(self, *names: str) -> bool:
        """Whether any of these figures is stated, as an input or a given, or follows from a stated rival."""
        return any(home and home.fixes(name) for home, name in map(self._home, names))

    def fixes(self, name: str) -> bool:
        fact = self.book.facts.get(name)
        return any(map(self.entries.stated, fact.names if fact else (name,)))

    def items(self, key: str) -> list[Sheet]:
        """The child sheets of a list."""
        self.book.check(key)
        return [Item(self, f"{key}.{number}") for number in self.entries.numbers(key)]

    def cached(self, make: Callable[[Sheet], T]) -> T:
        """Something that several rules share and that is no figure, such as a terrain profile."""
        if not (kept := self.kept.get(make)):
            kept = self.kept[make] = self._made(make)
        thing: T = kept[0]
        if self.context.reading:
            self.context.reading[-1] += kept[1]
        return thing

    def _made(self, make: Callable[[Sheet], object]) -> tuple[Any, list[Step]]:
        with self.reading() as reads:
            thing = make(self)
        return thing, list(dict.fromkeys(reads))

    def predicted(self, name: str) -> Step | None:
        """What a fixed figure's own definition gives. None if it is not fixed, or there is no telling."""
        key = PREDICTED + name
        if key not in self.found and key not in self.lacking and self.fixes(name):
            self.lacking[key] = ()
            try:
                if step := self.by_rules(name, self.book.rules):
                    self.found[key] = step.as_prediction()
            except (Missing, RefusedError, InputError):
                pass  # the design may state the figure for the very reason that its definition fails
        return self._read(self.found.get(key))

    def apply(self, formula: Formula, /, **bindings: Binding) -> Working:
        """Work a formula. An optional argument is left out if bound to None or if it plays no part."""
        if unknown := bindings.keys() - formula.arguments.keys():
            raise WiringError(f"{formula.name} has no argument {unknown}")
        operands, lacking = {}, list[str]()
        for argument in formula.arguments:
            bound = bindings.get(argument, step_for(argument))
            try:
                if isinstance(bound, tuple):
                    bound = next(filter(None, map(self.if_known, bound[:-1])), bound[-1])
                if isinstance(bound, str):
                    bound = self.if_relevant(bound) if argument in formula.defaults else self[bound]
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

    def sum_of_parts(self, name: str, *, but: Collection[str] = ()) -> Working | None:
        terms: dict[int, list[Step | None]] = {1: [], -1: []}
        lacking: list[str] = []
        for part in (part for part in self.book.parts[name] if part.name not in but):
            key, mark, _ = part.name.partition(".#")
            for number in self.entries.numbers(key) if mark else [0]:
                try:
                    term = part.name.replace("#", str(number))
                    terms[part.sign].append(self[term] if part.essential else self.if_relevant(term))
                except Missing as missing:
                    lacking += missing.keys
        if lacking:
            raise Missing(lacking)
        return total(terms[1], less=terms[-1])

    def find(self, name: str) -> Step | None:
        """One of this sheet's own figures, by its whole name."""
        if name not in self.found and name not in self.lacking:
            step, lacks = None, tuple[str, ...]()
            try:
                step = self._work(name)
            except Missing as missing:
                lacks = missing.keys
            except InputError as error:
                raise RefusedError(Problem(self.entries.place, name, error.text)) from None
            if self.context.revise:
                step = self.context.revise(self, name, step)
            if step:
                self.found[name] = step
            else:
                self.lacking[name] = lacks
        if name not in self.found and self.lacking[name]:
            raise Missing(self.lacking[name])
        return self.found.get(name)

    def _home(self, name: str) -> tuple[Sheet | None, str]:
        """The sheet that owns a name, and what it calls it. A design may have no baseband to own one."""
        if name in self.book.names or generic(name) in self.book.names:
            return self, name
        for parent in self.parents:
            if generic(name) in parent.book.vocabulary:
                return parent._home(name)
        self.book.check(name)
        return None, name

    def _work(self, name: str) -> Step | None:
        if not (step := self._stated(name) or self._by_way(name)):
            return self.by_rules(name, self.book.rules)
        fact = self.book.facts.get(name)
        if step.origin == "given" or name in self.book.gauges or (fact and fact.names[0] == name):
            step.gauge = partial(self.gauge, name) if self.fixes(name) else None
        return step

    def _stated(self, name: str) -> Step | None:
        if not (setting := self.entries.stated(name)):
            return None
        if name not in self.entries.given:
            return stated_step(name, setting, "input")
        step = stated_step(name, setting, "given")
        step.section = self.rule_for(name).section.title
        return step

    def rule_for(self, name: str) -> Rule[Sheet]:
        """The definition under this sheet's models, or any if it has none."""
        rules = self.book.rules[generic(name)]
        with self.reading():
            return next((rule for rule in rules if all(option(self) for option in rule.options)), rules[-1])

    def _by_way(self, name: str) -> Step | None:
        first: Missing | None = None
        for way in self.book.ways.get(generic(name), ()):
            try:
                if self._leads(way, name) and (step := self.by_rule(name, way)):
                    return step
            except Missing as missing:
                first = first or missing
        try:
            return self.by_rules(name, self.book.rules) if first else None
        except Missing:
            raise first or Missing([name]) from None

    def _leads(self, way: Rule[Sheet], *passed: str) -> bool:
        """Whether a way starts from a stated figure, directly or through the rivals' other ways."""
        sheet, fact = self._sheet_for(passed[0], way), self.book.facts.get(passed[0])
        for name in (name for name in way.via if name not in passed):
            if not fact or name not in fact.names:
                leads = sheet.is_fixed(name)
            else:
                onward = (self._leads(other, *passed, name) for other in self.book.ways.get(name, ()))
                leads = bool(self.entries.stated(name)) or (self.fixes(name) and any(onward))
            if leads:
                return True
        return False

    def by_rules(self, name: str, rules: dict[str, list[Rule[Sheet]]]) -> Step | None:
        for rule in rules.get(generic(name), ()):
            if step := self.by_rule(name, rule):
                return step
        return None

    def by_rule(self, name: str, rule: Rule[Sheet]) -> Step | None:
        # A budget comes here a thousand times, and mostly finds that the section does not apply.
        applies = self.kept.get(rule.section.applies)
        if applies and not applies[0]:
            return None
        sheet = self._sheet_for(name, rule) if rule.section.each else self
        if isinstance(sheet, Item) and sheet.key not in self.entries.keys:
            return None
        with self.reading() as reads:
            if not self.cached(rule.section.applies):
                return None
            for test in rule.tests:
                if not test(sheet):
                    return None
            if not (working := rule.work(sheet)):
                return None
        shown = rule if rule.role in ("definition", "default") else self.rule_for(name)
        var = numbered(shown.var, sheet.number) if isinstance(sheet, Item) else shown.var
        if rule.role == "gauge":
            working = replace(working, unit=var.unit)
        return _worked_step(name, var, shown, working, reads)

    def _sheet_for(self, name: str, rule: Rule[Sheet]) -> Sheet:
        each = rule.section.each
        return Item(self, f"{each}.{name[len(each) + 1 :].partition('.')[0]}") if each else self

    def gauge(self, name: str) -> Step | None:
        """What a fixed figure moves with when the sheet is varied."""
        with self.reading():
            try:
                return self.predicted(name) or self.by_rules(name, self.book.gauges)
            except Missing:
                return None

    def _read(self, step: Step | None) -> Step | None:
        if step and self.context.reading:
            self.context.reading[-1].append(step)
        return step

    def reading(self) -> _Reading:
        """Collect the steps read within, and keep them from the rule that is being worked."""
        return _Reading(self.context.reading)


class _Reading:
    """A class, since a generator's context manager took a tenth of a budget's time."""

    __slots__ = ("_stack",)

    def __init__(self, stack: list[list[Step]]) -> None:
        self._stack = stack

    def __enter__(self) -> list[Step]:
        self._stack.append([])
        return self._stack[-1]

    def __exit__(self, *_: object) -> None:
        self._stack.pop()


class Item(Sheet):
    """The child sheet of one item of a list. Its figures are its parent's, under `key`: "radials.2"."""

    def __init__(self, parent: Sheet, key: str) -> None:
        super().__init__(parent.book, parent.entries, parent.context, [parent])
        self.key = self.name = key
        self.number = key.rpartition(".")[2]

    def _home(self, name: str) -> tuple[Sheet | None, str]:
        own = f"{self.key}.{name}"
        return self.parents[0]._home(own if generic(own) in self.book.names else name)


@contextmanager
def blamed_on(sheet: Sheet, key: str) -> Iterator[None]:
    """Name the key at fault once, in place of each figure that needs it."""
    try:
        yield
    except InputError as error:
        raise RefusedError(Problem(sheet.entries.place, key, error.text)) from None


def _worked_step(name: str, var: Var, rule: Rule[Sheet], working: Working, reads: list[Step]) -> Step:
    value = rescale(working.value, working.unit, var.unit)
    if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and not value.ndim):
        value = value.item()
    step = Step(name, var, value, "default" if isinstance(working, Default) else "computed", working)
    step.section, step.reads = rule.section.title, reads
    step.hidden, step.held = rule.traits.get("hidden", False), rule.traits.get("held", False)
    return step
