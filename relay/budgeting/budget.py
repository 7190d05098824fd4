"""A worked design, as Python sees it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from formulas.core.decibels import attach
from formulas.core.text import Text, suggestion
from relay.budgeting.json_view import budget_data, sentence
from relay.budgeting.notices import warnings_of
from relay.budgeting.verdict import Verdict, verdict_of
from relay.budgeting.worksheet import Worksheet
from relay.design.model import DesignLike, as_design
from relay.wording import Wording
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step


@dataclass(frozen=True)
class Worked:
    """What every view of a budget starts from."""

    worksheet: Worksheet
    verdict: Verdict
    warnings: list[Text]


def work(design: DesignLike) -> Worked:
    worksheet = Worksheet(as_design(design)).fill()
    verdict = verdict_of(worksheet)
    return Worked(worksheet, verdict, warnings_of(worksheet, verdict))


class Results(Mapping[str, Any]):
    """The figures of one hop, route or clause as quantities: `hop["tx.gain"]` or `hop.fade_margin`."""

    def __init__(self, worksheet: Worksheet, sheet: Sheet) -> None:
        self.name = sheet.name
        self._sheet = sheet
        self._steps = {step.name: step for step in worksheet.steps(sheet)}

    def _step(self, name: str) -> Step:
        if name in self._steps:
            return self._steps[name]
        lacks = self._sheet.lacks(name)
        if lacks and lacks != (name,):
            raise KeyError(f"{name} is left out: it needs {', '.join(lacks)}")
        raise KeyError(f"no result is named {name}: {suggestion(name, self._steps)}")

    def __getitem__(self, name: str) -> Any:
        step = self._step(name)
        if step.is_number:
            return attach(step.value, step.var.unit)
        return str(step.value) if isinstance(step.value, Text) else step.value

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except KeyError as error:
            raise AttributeError(error.args[0]) from None

    def __iter__(self) -> Iterator[str]:
        return iter(self._steps)

    def __len__(self) -> int:
        return len(self._steps)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(name for name in self._steps if name.isidentifier())]

    def __repr__(self) -> str:
        return f"<Results {self.name!r}: {', '.join(self._steps)}>"


class RouteResults(Results):
    """A route's figures, with its clauses under `objectives`."""

    objectives: dict[str, Results]


class Budget:
    """The worked design: `verdict`, `summary`, `warnings`, `baseband`, `hops`, `route`, `objectives`.

    `verdict` is "pass", "fail", "incomplete" (an objective lacks an input) or "none" (none is set).
    `route` and `objectives` are those of the only route; `routes` has them all.
    """

    def __init__(self, design: DesignLike) -> None:
        self._worked = worked = work(design)
        worksheet = worked.worksheet
        self.design = worksheet.design
        self.verdict = worked.verdict.outcome
        self.summary = sentence(worked.verdict.summary, Wording())
        self.warnings = [sentence(warning, Wording()) for warning in worked.warnings]
        self.baseband = Results(worksheet, worksheet.baseband) if worksheet.baseband else None
        self.hops = [Results(worksheet, hop) for hop in worksheet.hops]
        self.routes = [RouteResults(worksheet, route.sheet) for route in worksheet.routes]
        for results, route in zip(self.routes, worksheet.routes, strict=True):
            results.objectives = {name: Results(worksheet, sheet) for name, sheet in route.clauses.items()}
        self.route = self.routes[0] if len(self.routes) == 1 else None
        self.objectives = self.route.objectives if self.route is not None else {}

    def to_dict(self, *, language: str = "en") -> dict[str, Any]:
        """What `relay budget --json` prints."""
        worked = self._worked
        return budget_data(worked.worksheet, worked.verdict, worked.warnings, Wording(language))

    def __repr__(self) -> str:
        return f"<Budget {self.design.title!r}: {self.verdict}. {self.summary}>"


def budget(design: DesignLike) -> Budget:
    """Work out a design, or the design file at a path."""
    return Budget(design)


def worked_of(source: Budget | DesignLike) -> Worked:
    """The inside of a budget, which is not part of the public surface."""
    return source._worked if isinstance(source, Budget) else work(source)
