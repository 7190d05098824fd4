"""A worked design, as Python sees it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from importlib import import_module
from types import ModuleType
from typing import Any

from formulas.core.decibels import Gain, attach
from formulas.core.text import Text, suggestion
from relay.budgeting.assessment import Assessment, assess
from relay.budgeting.json_view import budget_data, sentence
from relay.budgeting.sheets import DesignSheets
from relay.design.model import Design, DesignLike
from relay.memo.network import results
from relay.memo.style import style_of
from relay.rules.network.exposures import is_planned
from relay.rules.network.listing import listing_of
from relay.rules.network.passive import legs_of
from relay.wording import Wording
from relay.worksheet.book import generic
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step

_LISTS = {"exposures": results.exposures, "other_exposures": results.other_exposures}


def _display() -> ModuleType:
    """Imported when a notebook asks: a budget need not pay for the templates."""
    return import_module("relay.memo.display")


class Explanation:
    """How one figure was found: its equation, the values put in, and the result.

    `origin` is "computed", "default", "input" or "given". Jupyter shows it as mathematics.
    """

    def __init__(self, step: Step, wording: Wording) -> None:
        self._step, self._wording = step, wording
        self.name, self.origin, self.value = step.name, step.origin, _value(step)
        self.warnings = [sentence(warning, Wording()) for warning in step.warnings]

    def _repr_markdown_(self) -> Any:
        return _display().step_markdown(self._step, self._wording)

    def _repr_latex_(self) -> Any:
        return _display().step_latex(self._step, self._wording)

    def __repr__(self) -> str:
        return str(_display().step_text(self._step, self._wording))


def _wording(design: Design) -> Wording:
    return style_of(design, {}).wording


def _value(step: Step) -> Any:
    if step.is_number:
        return attach(step.value, step.var.unit)
    return str(step.value) if isinstance(step.value, Text) else step.value


class Results(Mapping[str, Any]):
    """The figures of one hop, route or clause as quantities: `hop["tx.gain"]` or `hop.fade_margin`."""

    def __init__(self, worksheet: DesignSheets, sheet: Sheet) -> None:
        self.name = sheet.name
        self._sheet, self._design = sheet, worksheet.design
        self._steps = {step.name: step for step in worksheet.steps(sheet)}

    def _step(self, name: str) -> Step:
        if name in self._steps:
            return self._steps[name]
        lacks = self._sheet.lacks(name) if generic(name) in self._sheet.book.vocabulary else ()
        if lacks and lacks != (name,):
            raise KeyError(f"{name} is left out: it needs {', '.join(lacks)}")
        raise KeyError(f"no result is named {name}: {suggestion(name, self._steps)}")

    def __getitem__(self, name: str) -> Any:
        return _value(self._step(name))

    def step(self, name: str) -> Explanation:
        """The working of one figure."""
        return Explanation(self._step(name), _wording(self._design))

    def _repr_html_(self) -> Any:
        return _display().figures_html(self.name, self._steps.values(), _wording(self._design))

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


class HopResults(Results):
    """A hop's figures, and those of any `legs`.

    Under a `[plan]`, `exposures` lists the worst, and `other_exposures` sums the rest.
    """

    exposures: list[results.Exposure]
    other_exposures: results.OtherExposures

    def __init__(self, worksheet: DesignSheets, sheet: Sheet) -> None:
        super().__init__(worksheet, sheet)
        self.legs = [Results(worksheet, leg) for leg in legs_of(sheet)]

    def __getitem__(self, name: str) -> Any:
        if name not in _LISTS:
            return super().__getitem__(name)
        if listing := self._sheet.cached(listing_of):
            return _LISTS[name](listing)
        lacks = self._sheet.lacks("exposures", "received_level") if is_planned(self._sheet) else ("[plan]",)
        raise KeyError(f"{name} is left out: it needs {', '.join(lacks) or 'one design, not an array'}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(name for name in _LISTS if name in self)]


class RouteResults(Results):
    """A route's figures, with its clauses under `objectives`."""

    objectives: dict[str, Results]


class Budget:
    """The worked design: `verdict`, `summary`, `warnings`, `baseband`, `hops`, `route`, `objectives`.

    `verdict` is "pass", "fail", "incomplete" (an objective lacks an input) or "none" (none is set).
    `route` and `objectives` are those of the only route; `routes` has them all.
    """

    def __init__(self, design: DesignLike) -> None:
        self._assessment = assessment = assess(design)
        worksheet = assessment.worksheet
        self.design = worksheet.design
        self.verdict = assessment.verdict.outcome
        self.summary = sentence(assessment.verdict.summary, Wording())
        self.warnings = [sentence(warning, Wording()) for warning in assessment.warnings]
        self.baseband = Results(worksheet, worksheet.baseband) if worksheet.baseband else None
        self.hops = [HopResults(worksheet, hop) for hop in worksheet.hops]
        self.routes = [RouteResults(worksheet, route.sheet) for route in worksheet.routes]
        for own, route in zip(self.routes, worksheet.routes, strict=True):
            own.objectives = {name: Results(worksheet, sheet) for name, sheet in route.clauses.items()}
        self.route = self.routes[0] if len(self.routes) == 1 else None
        self.objectives = self.route.objectives if self.route is not None else {}

    @property
    def reserve(self) -> Gain | None:
        """The loss on every path at which the verdict changes; negative is the gain needed."""
        reserve = self._assessment.verdict.reserve
        return None if reserve is None else Gain(reserve)

    def to_dict(self, *, language: str = "en") -> dict[str, Any]:
        """What `relay budget --json` prints."""
        assessment = self._assessment
        return budget_data(assessment.worksheet, assessment.verdict, assessment.warnings, Wording(language))

    def _repr_html_(self) -> Any:
        return _display().budget_html(self._assessment, _wording(self.design))

    def __repr__(self) -> str:
        return f"<Budget {self.design.title!r}: {self.verdict}. {self.summary}>"


def budget(design: DesignLike) -> Budget:
    """Work out a design, or the design file at a path."""
    return Budget(design)


def assessment_of(source: Budget | DesignLike) -> Assessment:
    """The inside of a budget, which is not part of the public surface."""
    return source._assessment if isinstance(source, Budget) else assess(source)
