"""The things that a design must meet: each clause on each route, and what is asked of each hop."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from formulas.core.arrays import Truth
from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.units import Real
from relay.budgeting.sheets import DesignSheets
from relay.rules.clause import title_of
from relay.worksheet.sheet import Sheet
from relay.worksheet.variation import Variation

# Met or missed outright, whatever the level: the hop's result that says which, its key, and its title.
_CONDITIONS = {
    "clearance": ("criteria_met", "criteria.1", Text("clearance requirement")),
    "if_bandwidth": ("if_met", "if_bandwidth", Text("requirement that the IF pass the top channel")),
    "overload": ("overload_met", "overload", Text("limit on overload")),
    "plan": ("plan_met", "frequency", Text("requirement of a clear channel in the plan")),
}
_MARGINS = {"threshold": "threshold_margin", "video": "video_spare"}


@dataclass(frozen=True)
class Test:
    """A clause on a route, or its picture; or a hop's fade margin, or a condition on it."""

    name: str
    title: Text
    sheet: Sheet
    route: Sheet | None = None

    @property
    def is_condition(self) -> bool:
        return not self.route and self.name in _CONDITIONS

    @property
    def figure(self) -> str:
        """The result that says whether it is met."""
        if self.is_condition:
            return _CONDITIONS[self.name][0]
        return "met" if self.route else _MARGINS.get(self.name, "met")

    @property
    def lacks(self) -> tuple[str, ...]:
        return self.sheet.lacks(self.figure)

    @property
    def met(self) -> Truth:
        met: Truth = (
            is_met(self.least_margin) if self.figure in _MARGINS.values() else self.sheet.value(self.figure)
        )
        return met

    @property
    def least_margin(self) -> Real:
        """In dB, in the worst channel and seeing the threshold. A condition that is met sets no bound."""
        if self.is_condition:
            # By how much a receiver is overloaded leads a solver into a narrow window of powers.
            missed = self.sheet.value("overload_margin") if self.name == "overload" else -np.inf
            return np.where(self.met, np.inf, missed)[()]
        return self.sheet["least_margin" if self.figure == "met" else self.figure].to("dB")

    @property
    def margin(self) -> Real:
        """In dB, as reported: a clause's is that of its noise, unless its threshold is what misses it."""
        if not self.route:
            return self.least_margin
        noise = self.sheet.value("worst_margin")
        return np.where(self.met | np.isinf(noise), noise, self.least_margin)[()]

    @property
    def hop(self) -> str:
        return str(self.sheet.value("limiting_hop")) if self.route else self.sheet.name

    def under(self, variation: Variation) -> Test:
        return replace(self, sheet=variation.of(self.sheet))


def tests_of(worksheet: DesignSheets) -> list[Test]:
    tests = [
        Test(name, title_of(clause), clause, route.sheet)
        for route in worksheet.routes
        for name, clause in route.clauses.items()
    ]
    if required := worksheet.objective.states("reliability"):
        tests += [Test("reliability", Text("reliability"), hop) for hop in worksheet.hops]
    if worksheet.objective.states("least_video_snr"):
        tests += [Test("video", Text("picture's objective"), route.sheet) for route in worksheet.routes]
    # A reliability includes the threshold, unless it cannot be judged.
    tests += [
        Test("threshold", Text("threshold"), hop)
        for hop in worksheet.hops
        if (not required or hop.lacks("met")) and not hop.lacks("threshold_margin")
    ]
    return tests + [
        Test(name, title, hop)
        for name, (figure, key, title) in _CONDITIONS.items()
        for hop in worksheet.hops
        if (name == "plan" or hop.states(key)) and hop.lacks(figure) != (figure,)
    ]


def least_margin(tests: list[Test]) -> Real:
    return reduce(np.minimum, (test.least_margin for test in tests))
