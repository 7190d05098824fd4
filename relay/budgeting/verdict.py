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
from relay.budgeting.worksheet import Worksheet
from relay.rules.clause import TITLES
from relay.rules.kinds import is_line_of_sight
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
            return self.sheet.value("spare_margin" if self.name == "reliability" else "fade_margin")
        margin, reserve = self.sheet.value("margin"), self.sheet.get("threshold_reserve")
        return (
            np.where(reserve.value < 0, np.minimum(margin, reserve.value), margin)[()] if reserve else margin
        )

    @property
    def hop(self) -> str:
        return str(self.sheet.value("limiting_hop")) if self.route else self.sheet.name


def tests_of(worksheet: Worksheet) -> list[Test]:
    tests = [
        Test(name, TITLES[name], clause, route.sheet)
        for route in worksheet.routes
        for name, clause in route.clauses.items()
    ]
    if worksheet.objective.stated("reliability"):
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


def verdict_of(worksheet: Worksheet) -> Verdict:
    tests = tests_of(worksheet)
    judged = [test for test in tests if not test.lacks]
    limiting = min(judged, key=lambda test: float(np.min(test.margin)), default=None)
    caveats = list(_caveats(worksheet, tests))
    if limiting and not all(np.all(test.met) for test in judged):
        return Verdict("fail", _limit(limiting), tests, limiting, caveats)
    if len(judged) < len(tests):
        summary = Text("An objective cannot be judged from these inputs.")
        return Verdict("incomplete", summary, tests, limiting, caveats)
    if limiting and worksheet.objective.stated("standard", "reliability"):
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


def _caveats(worksheet: Worksheet, tests: list[Test]) -> Iterator[Text]:
    for title, keys in dict.fromkeys((test.title, test.lacks) for test in tests if test.lacks):
        yield Text("The {clause} is not judged: it needs {keys}.", clause=title, keys=keys)
    judged = dict.fromkeys(test.route for test in tests if test.route and not test.lacks)
    hops = list(dict.fromkeys(hop for route in judged for hop in route.hops))
    if names := [hop.name for hop in hops if not hop.get("fade_margin")]:
        yield Text(
            "The verdict leaves out time below threshold, which is not known for {hops}.", hops=some(names)
        )
    if not worksheet.objective.stated("equipment_share"):
        itemised = [hop for hop in hops if not hop.stated("total_noise", "total_snr")]
        if names := [hop.name for hop in itemised if not hop.get("intermodulation_noise")]:
            yield Text(
                "The verdict leaves out intermodulation, which is not stated for {hops}.", hops=some(names)
            )
        if names := [hop.name for hop in itemised if not hop.get("basic_noise")]:
            yield Text(
                "The verdict leaves out basic noise, which is not stated for {hops}.", hops=some(names)
            )
    reliable = [test.sheet for test in tests if test.name == "reliability" and not test.lacks]
    if names := [hop.name for hop in reliable if (outage := hop.get("outage")) and outage.warnings]:
        yield Text("The reliability of {hops} rests on a law used outside its range.", hops=some(names))
    wet = [hop for hop in dict.fromkeys([*hops, *reliable]) if is_line_of_sight(hop) and hop.get("frequency")]
    if names := [
        hop.name for hop in wet if np.max(hop.value("frequency")) > 1e4 and not hop.get("rain_outage")
    ]:
        yield Text("The verdict leaves out rain, which matters above 10 GHz, on {hops}.", hops=some(names))
