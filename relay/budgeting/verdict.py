"""Whether a design meets its objectives, what limits it, and what the answer rests on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Literal

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import Real
from relay.budgeting.gaps import NOISE_GAPS, RELIABILITY_GAPS
from relay.budgeting.sheets import DesignSheets
from relay.rules.clause import TITLES, weighted_limit
from relay.worksheet.sheet import Sheet

Outcome = Literal["pass", "fail", "incomplete", "none"]


@dataclass(frozen=True)
class Test:
    """One thing that the design must meet: a clause on a route, or a hop's fade margin."""

    name: str
    title: Text
    sheet: Sheet
    route: Sheet | None = None

    @property
    def lacks(self) -> tuple[str, ...]:
        return self.sheet.lacks("met")

    @property
    def met(self) -> Real:
        return self.sheet.value("met")

    @property
    def margin(self) -> Real:
        """In dB; negative when missed."""
        if not self.route:
            return self.sheet.value("least_margin")
        margin, reserve = self.sheet.value("margin"), self.sheet.if_known("threshold_reserve")
        return (
            np.where(reserve.value < 0, np.minimum(margin, reserve.value), margin)[()] if reserve else margin
        )

    @property
    def hop(self) -> str:
        return str(self.sheet.value("limiting_hop")) if self.route else self.sheet.name


def tests_of(worksheet: DesignSheets) -> list[Test]:
    tests = [
        Test(name, TITLES[name], clause, route.sheet)
        for route in worksheet.routes
        for name, clause in route.clauses.items()
    ]
    if worksheet.objective.states("reliability"):
        return tests + [Test("reliability", Text("reliability"), hop) for hop in worksheet.hops]
    return tests + [
        Test("threshold", Text("threshold"), hop) for hop in worksheet.hops if not hop.lacks("met")
    ]


def least_margin(tests: list[Test]) -> Real:
    return reduce(np.minimum, (test.margin for test in tests))


@dataclass(frozen=True)
class Verdict:
    outcome: Outcome
    summary: Text
    tests: list[Test]
    limiting: Test | None
    caveats: list[Text]


def verdict_of(worksheet: DesignSheets) -> Verdict:
    tests = tests_of(worksheet)
    judged = [test for test in tests if not test.lacks]
    limiting = min(judged, key=lambda test: float(np.min(test.margin)), default=None)
    caveats = list(dict.fromkeys(_caveats(tests)))
    if limiting and not all(np.all(test.met) for test in judged):
        return Verdict("fail", _limit(limiting), tests, limiting, caveats)
    if len(judged) < len(tests):
        summary = Text("An objective cannot be judged from these inputs.")
        return Verdict("incomplete", summary, tests, limiting, caveats)
    if limiting and worksheet.objective.states("standard", "reliability"):
        return Verdict("pass", _limit(limiting), tests, limiting, caveats)
    return Verdict("none", Text("No objective is set."), tests, None, caveats)


def _limit(test: Test) -> Text:
    margin = float(np.min(test.margin))
    amount = Amount(abs(margin), "dB")
    if np.ndim(test.margin):
        return Text("Over all the cases, the least margin is {margin}.", margin=Amount(margin, "dB"))
    if np.all(test.met):
        return Text(
            "Every objective is met. The tightest is the {clause}, with {margin} in hand, set by {hop}.",
            clause=test.title,
            margin=amount,
            hop=test.hop,
        )
    if np.isinf(margin):
        return Text(
            "The {clause} is missed: the route is below threshold for too long, chiefly on {hop}.",
            clause=test.title,
            hop=test.hop,
        )
    return Text(
        "The {clause} is missed by {margin}, set by {hop}.", clause=test.title, margin=amount, hop=test.hop
    )


def some(names: Sequence[object], most: int = 6) -> tuple[object, ...]:
    """A list of names cut to a readable length."""
    rest = [Text("and {count} more", count=len(names) - most)] if len(names) > most else []
    return (*names[:most], *rest)


def _caveats(tests: list[Test]) -> Iterator[Text]:
    for title, keys in dict.fromkeys((test.title, test.lacks) for test in tests if test.lacks):
        yield Text("The {clause} is not judged: it needs {keys}.", clause=title, keys=keys)
    judged = [test for test in tests if not test.lacks]
    for test in judged:
        exact = test.sheet.if_known("exact_noise") if test.route else None
        if exact and np.any(test.met & (exact.value > weighted_limit(test.sheet))):
            yield Text(
                "The {clause} is met by the classical method, but not by the exact one.", clause=test.title
            )
    routes = dict.fromkeys(test.route for test in judged if test.route)
    on_routes = list(dict.fromkeys(hop for route in routes for hop in route.hops))
    reliable = [test.sheet for test in judged if test.name == "reliability"]
    for hops, gaps in ((on_routes, NOISE_GAPS), (reliable, RELIABILITY_GAPS)):
        for has_gap, wording in gaps:
            if names := [hop.name for hop in hops if has_gap(hop)]:
                yield Text(wording.message, hops=some(names))
