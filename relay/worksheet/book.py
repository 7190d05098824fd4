"""All the rules for one kind of sheet, with every name checked."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations
from typing import Generic

from formulas.core.text import suggestion
from formulas.core.variable import Var
from relay.worksheet.section import Binding, Part, Rivals, Role, Rule, S, Section
from relay.worksheet.step import numbered

_NUMBER = re.compile(r"(?<=\.)[1-9][0-9]*(?=\.|$)")
_END_PREFIX = re.compile("^(tx|rx)_")


class WiringError(Exception):
    """A fault in the rules themselves, such as a misspelt name. No design can cause it."""


@cache
def generic(name: str) -> str:
    """With # for an item's number."""
    return _NUMBER.sub("#", name)


def first_item(name: str) -> str:
    return _NUMBER.sub("1", name)


def figure_named(name: str, figures: Mapping[str, Var]) -> Var:
    """From a book's figures, whatever the item's number."""
    var, number = figures[first_item(name)], _NUMBER.search(name)
    return replace(var, symbol=var.symbol.removesuffix("1") + number[0]) if number else var


@cache
def step_for(argument: str) -> str:
    """The argument tx_gain takes the step tx.gain."""
    return _END_PREFIX.sub(r"\1.", argument)


def with_tables(names: Iterable[str]) -> set[str]:
    """The dotted names, and the tables that they lie in."""
    return {name.rsplit(".", cut)[0] for name in names for cut in range(name.count(".") + 1)}


class Book(Generic[S]):
    """`sections` are in the memo's order, which never decides between two rules.

    `keys` are what a design can state. Other names are looked for in `parents`.
    """

    def __init__(
        self, sections: Iterable[Section[S]], keys: Collection[str] = (), parents: Sequence[Book[S]] = ()
    ) -> None:
        self.sections = tuple(sections)
        every = [rule for section in self.sections for rule in section.rules]
        self.titles = tuple(dict.fromkeys(section.title for section in self.sections))
        self.rules = _by_name(every, "definition", "default")
        self.ways, self.gauges = _by_name(every, "way"), _by_name(every, "gauge")
        self.results = tuple(
            dict.fromkeys(
                r.name for r in every if r.role == "definition" and _is_result(r) and not r.section.each
            )
        )
        self.item_results = tuple(r.name for r in every if r.section.each and r.traits.get("result"))
        self.listed = {name: section.title for section in self.sections for name in section.listed}
        self.headings = {name: rules[-1].section.title for name, rules in self.rules.items()} | self.listed
        self.facts: dict[str, Rivals] = {n: f for s in self.sections for f in s.facts for n in f.names}
        self.parts: dict[str, list[Part]] = {}
        for part in dict.fromkeys(part for section in self.sections for part in section.parts):
            self.parts.setdefault(part.whole, []).append(part)
        for parts in self.parts.values():
            parts.sort(key=lambda part: (-part.sign, not part.essential))
        self.names = frozenset(self.rules) | with_tables(keys)
        self.vocabulary: frozenset[str] = self.names.union(*(parent.vocabulary for parent in parents))
        # The numbers that a design may give or claim, by their first item. Words have no symbol.
        self.figures = {
            name.replace("#", "1"): numbered(rules[-1].var, 1) if "#" in name else rules[-1].var
            for name, rules in self.rules.items()
            if rules[-1].var.symbol and not rules[-1].traits.get("hidden")
        }
        if faults := [*self._misspelt(every), *self._ambiguous()]:
            raise WiringError("\n".join(faults))

    def check(self, name: str) -> None:
        if generic(name) not in self.vocabulary:
            raise WiringError(f"nothing is named {name!r}: {str(suggestion(name, self.vocabulary))[:80]}")

    def premises(self, name: str) -> set[str]:
        """What a stated figure sums up: its declared premises and its parts, theirs, and their rivals."""
        fact = self.facts.get(name, Rivals((name,), ()))
        own = [*fact.premises, *(part.name for part in self.parts.get(fact.names[0], ()))]
        rivals = (rival for each in own if each in self.facts for rival in self.facts[each].names)
        return {*own, *rivals}.union(*map(self.premises, own))

    def _misspelt(self, rules: Sequence[Rule[S]]) -> Iterator[str]:
        for rule in rules:
            each = rule.section.each
            if rule.name not in self.rules:
                yield f"{rule.name} has a {rule.role} but no definition"
            if rule.formula and (unknown := rule.bindings.keys() - rule.formula.arguments.keys()):
                yield f"{rule.name}: {rule.formula.name} has no argument {unknown}"
            for name in (*rule.via, *_bound_names(rule)):
                if name not in self.vocabulary and f"{each}.#.{name}" not in self.names:
                    yield f"{rule.name}: nothing is named {name!r}"
        declared = [
            *self.listed,
            *self.parts,
            *(part.name for parts in self.parts.values() for part in parts),
            *(name for fact in self.facts.values() for name in (*fact.names, *fact.premises)),
        ]
        yield from (f"nothing is named {name!r}" for name in declared if name not in self.names)

    def _ambiguous(self) -> Iterator[str]:
        for name, rules in self.rules.items():
            for one, other in combinations(rules, 2):
                if one.role == other.role and not any(
                    a.excludes(b) for a in one.options for b in other.options
                ):
                    yield f"{name} has two {one.role}s: put them under different options of one model"


def _is_result(rule: Rule[S]) -> bool:
    return rule.traits.get("result", True) and not rule.traits.get("hidden")


def _by_name(rules: Sequence[Rule[S]], *roles: Role) -> dict[str, list[Rule[S]]]:
    found: dict[str, list[Rule[S]]] = {}
    for rule in (rule for role in roles for rule in rules if rule.role == role):
        found.setdefault(rule.name, []).append(rule)
    return found


def _bound_names(rule: Rule[S]) -> Iterator[str]:
    for argument in rule.formula.arguments if rule.formula else ():
        bound: Binding = rule.bindings.get(argument, step_for(argument))
        yield from [bound] if isinstance(bound, str) else bound if isinstance(bound, tuple) else ()
