"""Rules say how each named figure of a sheet is worked out from others."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from formulas.core.declaration import Formula
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.variable import Var
from relay.worksheet.step import Default, Step, Working

Binding = str | Step | None


class _Applies(Protocol):
    def apply(self, formula: Formula, /, **bindings: Binding) -> Working: ...


S = TypeVar("S", bound=_Applies)


@dataclass(frozen=True)
class Rule(Generic[S]):
    """`work` returns None where the rule does not apply. A step that is no `result` waits until needed."""

    name: str
    var: Var
    section: Text
    work: Callable[[S], Working | None]
    when: Callable[[S], object] | None
    result: bool


class Section(Generic[S]):
    """The rules that share a heading in the memo. With `when`, they apply only to sheets that pass it."""

    def __init__(self, title: Text, when: Callable[[S], object] | None = None) -> None:
        self.title = title
        self.when = when
        self.rules: list[Rule[S]] = []

    def step(
        self, name: str, var: Var, *, when: Callable[[S], object] | None = None, result: bool = True
    ) -> Callable[[Callable[[S], Working | None]], Callable[[S], Working | None]]:
        """Decorate a function of the sheet as the rule for `name`."""
        tests = [test for test in (self.when, when) if test]
        applies = (lambda sheet: all(test(sheet) for test in tests)) if tests else None

        def add(work: Callable[[S], Working | None]) -> Callable[[S], Working | None]:
            self.rules.append(Rule(name, var, self.title, work, applies, result))
            return work

        return add

    def formula(
        self,
        name: str,
        formula: Formula,
        /,
        *,
        var: Var | None = None,
        when: Callable[[S], object] | None = None,
        result: bool = True,
        **bindings: Binding,
    ) -> None:
        """`name` is `formula`. An argument takes the step of its own name unless `bindings` names another."""
        add = self.step(name, var or formula.result, when=when, result=result)
        add(lambda sheet: sheet.apply(formula, **bindings))

    def default(self, name: str, var: Var, value: float | str, source: Source) -> None:
        """What the key `name` is when the design does not state it."""
        self.step(name, var, result=False)(lambda _: Default(value, var.unit, source))


class Book(Generic[S]):
    """All the rules for one kind of sheet.

    Rules for one name are tried in turn, those with a `when` first. So a subject takes over a
    figure for its own hops without the general rule knowing of it.
    """

    def __init__(self, sections: Iterable[Section[S]]) -> None:
        self.sections = tuple(sections)
        rules = [rule for section in self.sections for rule in section.rules]
        self.titles = tuple(dict.fromkeys(section.title for section in self.sections))
        self.results = tuple(dict.fromkeys(rule.name for rule in rules if rule.result))
        self.rules: dict[str, list[Rule[S]]] = {}
        for rule in sorted(rules, key=lambda rule: rule.when is None):
            self.rules.setdefault(rule.name, []).append(rule)

    @property
    def figures(self) -> dict[str, Var]:
        """The numbers that a design may give or claim. Words and verdicts have no symbol."""
        return {name: rules[-1].var for name, rules in self.rules.items() if rules[-1].var.symbol}
