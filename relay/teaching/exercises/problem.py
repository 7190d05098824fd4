"""One problem. Its working can only start from figures that it prints, so it states all that it needs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from random import Random
from typing import TypeVar

from formulas import Formula
from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import UNITS
from formulas.core.variable import Var
from relay.document.model import Inline, Table
from relay.worksheet.step import Applied, Method, Step, Summed, Working

T = TypeVar("T")

# Each allows for a slide rule's roundings, and not for a term forgotten.
DECIBELS = Amount(0.2, "dB", exact=True)
MANY_DECIBELS = Amount(0.4, "dB", exact=True)  # a handbook's constants, and each term rounded to a tenth
SHARE = Amount(2.0, "%", exact=True)
SHARE_FROM_DECIBELS = Amount(5.0, "%", exact=True)  # as much as 0.2 dB
EXACTLY = Amount(0.0, "", exact=True)


class UnsuitableError(Exception):
    """The numbers drawn make no good problem, and others are to be drawn."""


@dataclass(frozen=True)
class Part:
    """A question with one number for its answer. A `tolerance` in % is a share of that number."""

    question: Text
    answer: Amount
    tolerance: Amount
    steps: int  # how many of the problem's lead up to it

    @property
    def leeway(self) -> float:
        """The tolerance in the answer's own unit."""
        scale = abs(float(self.answer.value)) / 100 if self.tolerance.unit == "%" else 1
        return float(self.tolerance.value * scale)

    @property
    def within(self) -> Text:
        """In words that hold for an answer that is itself a percentage."""
        share = self.tolerance.unit == "%"
        return (
            Text("±{share} of the value", share=self.tolerance)
            if share
            else Text("±{size}", size=self.tolerance)
        )


@dataclass
class Problem:
    setting: Text | str = ""
    data: list[Step] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    conventions: list[Text] = field(default_factory=list)
    laws: list[Step] = field(default_factory=list)  # steps whose equations the question quotes
    parts: list[Part] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    moral: Text | str = ""  # what the answer means

    def state(self, var: Var, value: float, unit: str | None = None) -> Step:
        self.data.append(step := _stated(var, value, unit))
        return step

    def tabulate(
        self, label: Text, rows: Sequence[Inline], columns: Sequence[tuple[Var, Sequence[float]]]
    ) -> list[list[Step]]:
        """States a table of figures, and returns each of its columns."""
        found = [[_stated(var, value) for value in values] for var, values in columns]
        cells: list[list[Inline]] = [
            [row, *(step.amount for step in steps)] for row, *steps in zip(rows, *found, strict=True)
        ]
        self.table([label, *(var.label for var, _ in columns)], cells, "l" + "r" * len(columns))
        return found

    def table(self, head: Sequence[Text], rows: Sequence[Sequence[Inline]], align: str) -> None:
        self.tables.append(Table("", head, rows, align))

    def assume(self, *conventions: Text) -> None:
        self.conventions += [each for each in conventions if each not in self.conventions]

    def quote(self, step: Step) -> Step:
        """An empirical law or an objective is given, since books differ and nobody derives it."""
        self.laws.append(step)
        return step

    def work(self, formula: Formula, *first: Step, called: Var | None = None, **named: Step) -> Step:
        operands = dict(zip(formula.arguments, first, strict=False)) | named
        value, doubts = formula.work({n: step.to(formula.arguments[n].unit) for n, step in operands.items()})
        require(not doubts)
        working = Applied(
            float(value), formula.result.unit, formula.source, formula=formula, operands=operands
        )
        return self._worked(called or formula.result, working)

    def add(self, var: Var, terms: Sequence[Step], less: Sequence[Step] = ()) -> Step:
        """The terms are in the result's unit, or all in decibels of some kind."""
        value = sum(term.value for term in terms) - sum(term.value for term in less)
        plain = [replace(term, var=replace(term.var, unit=var.unit)) for term in terms]
        return self._worked(var, Summed(value, var.unit, terms=plain, less=less))

    def reason(self, var: Var, value: float, method: Text, after: Step | None = None) -> Step:
        """A whole number that is read off, and not computed. It may be put `after` an earlier step."""
        step = self._worked(var, Method(float(value), var.unit, method=method))
        step.stated = Amount(step.value, var.unit, exact=True)
        if after:
            self.steps.insert(self._count_to(after), self.steps.pop())
        return step

    def _count_to(self, step: Step) -> int:
        return next(count for count, each in enumerate(self.steps, 1) if each is step)

    def _worked(self, var: Var, working: Working) -> Step:
        self.steps.append(step := Step(f"step_{len(self.steps)}", var, working.value, "computed", working))
        return step

    def ask(self, question: Text, step: Step, tolerance: Amount | None = None) -> None:
        usual = DECIBELS if UNITS[step.var.unit].decibels else SHARE
        self.parts.append(Part(question, step.amount, tolerance or usual, self._count_to(step)))


def _stated(var: Var, value: float, unit: str | None = None) -> Step:
    amount = Amount(float(value), var.unit if unit is None else unit, exact=True)
    assert float(amount.digits()) == amount.value, "a figure is rounded before it is stated"
    return Step(var.symbol, replace(var, unit=amount.unit), amount.value, "input", stated=amount)


def require(holds: bool) -> None:
    if not holds:
        raise UnsuitableError


class Dice:
    """Of all that `Random` has, only `random()` is promised to be the same in every release of Python."""

    def __init__(self, seed: str) -> None:
        self._random = Random(seed).random

    def one_of(self, choices: Sequence[T]) -> T:
        return choices[int(self._random() * len(choices))]

    def between(self, low: float, high: float, step: float = 1) -> float:
        """A whole number of steps."""
        return round(step * self.one_of(range(round(low / step), round(high / step) + 1)), 9)
