"""A solved input, as Python, JSON and the terminal see it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from formulas.core.amount import Amount
from formulas.core.decibels import attach
from formulas.core.text import Text
from formulas.core.variable import Var
from relay.budgeting.json_view import figure, sentence
from relay.design.lookup import Key
from relay.design.schema import FORMAT
from relay.memo.budget import Budget, assessment_of
from relay.studies.searching.held import held_figures
from relay.wording import Wording


@dataclass(frozen=True)
class Found:
    """`outcome` is "solved", "always" (met over the whole range) or "impossible"."""

    key: Key
    var: Var
    outcome: str
    values: list[Amount]  # the nearest to the present value first
    summary: Text
    budget: Budget  # at the solution, or where it comes closest
    blocking: str | None = None
    doubts: tuple[Text, ...] = ()  # of the answer itself


class Solution:
    """`value` just meets the target, and `budget` and `design` have it put in.

    `outcome` is "solved", "always" (the target is met over the whole range tried) or "impossible".
    Unless solved, `value` is None, and `budget` is the nearest miss. `values` has every crossing.
    """

    def __init__(self, found: Found) -> None:
        self._found = found
        self.outcome = found.outcome
        self.values = [attach(amount.value, amount.unit) for amount in found.values]
        self.value = self.values[0] if self.values else None
        self.summary = sentence(found.summary, Wording())
        self.budget = found.budget
        self.design = found.budget.design
        assessment = assessment_of(found.budget)
        self._warnings = [
            *found.doubts,
            *held_figures(assessment.worksheet, [found.key]),
            *assessment.warnings,
        ]
        self.warnings = [sentence(warning, Wording()) for warning in self._warnings]

    def to_dict(self, *, language: str = "en") -> dict[str, Any]:
        """What `relay solve --json` prints."""
        found = self._found
        values = [figure(amount.value, amount.unit) for amount in found.values]
        return {
            "format": FORMAT,
            "title": self.design.title,
            "key": found.key.path,
            "outcome": found.outcome,
            "value": values[0] if values else None,
            "values": values,
            "blocking": found.blocking,
            "summary": sentence(found.summary, Wording(language)),
            "budget": self.budget.to_dict(language=language),
            "warnings": [sentence(warning, Wording(language)) for warning in self._warnings],
        }

    def __repr__(self) -> str:
        return f"<Solution {self.outcome}. {self.summary}>"


def report_of(solution: Solution) -> tuple[Text, list[Text]]:
    """The summary and the warnings, for any language and units. Not part of the public surface."""
    return solution._found.summary, solution._warnings
