"""Whether a design meets its objectives, what limits it, and what the answer rests on."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Literal

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import Real
from relay.budgeting.gaps import gaps_in
from relay.budgeting.requirements import Test, tests_of
from relay.budgeting.reserve import reserve_of
from relay.budgeting.sheets import DesignSheets
from relay.budgeting.statements import contradictions
from relay.rules.clause import METHOD
from relay.rules.models import has_objective
from relay.wording import some
from relay.worksheet.variation import Variation
from relay.worksheet.worksheet import behind

Outcome = Literal["pass", "fail", "incomplete", "none"]

# They enter no margin, but put the verdict in doubt when they warn.
_WITNESSES = ("over_deviation", "measured_excess", "reflection_fade")


class Verdict:
    """`judged` are the tests that the inputs allow, and `limiting` the tightest of them."""

    def __init__(self, worksheet: DesignSheets) -> None:
        self._worksheet = worksheet
        self.tests = tests_of(worksheet)
        self.judged = [test for test in self.tests if not test.lacks]
        self._gaps = list(gaps_in(self.judged))
        self.outcome = self._outcome()
        tightest = min(self.judged, key=lambda test: float(np.min(test.margin)), default=None)
        self.limiting = None if self.outcome == "none" else tightest

    def _outcome(self) -> Outcome:
        if not all(np.all(test.met) for test in self.judged):
            return "fail"
        if self._needs:
            return "incomplete"
        return "pass" if has_objective(self._worksheet.objective) else "none"

    @property
    def _needs(self) -> tuple[str, ...]:
        lacking = (key for test in self.tests for key in test.lacks)
        return tuple(dict.fromkeys([*lacking, *(gap.key for gap, _ in self._gaps if gap.key)]))

    @cached_property
    def reserve(self) -> Real | None:
        """In dB. None if nothing is judged that a loss could change."""
        if all(test.is_condition for test in self.judged):
            return None
        return reserve_of(self.judged, self._worksheet.hops[0])

    @cached_property
    def _denied(self) -> list[Test]:
        """The clauses that another tandem method grants and the exact one would not."""
        granted = [t for t in self.judged if t.route and METHOD.chosen(t.sheet) in ("db-normal", "worst-hop")]
        if not granted or self._worksheet.context.ndim:
            return []
        variation = Variation(granted[0].sheet, {"tandem": "exact"})
        exact = (test.under(variation) for test in granted if test.met)
        return [test for test in exact if not test.lacks and not test.met]

    @cached_property
    def _weaker(self) -> list[str]:
        """The hops whose measured level is below the predicted by more than a passing design can spare."""
        measured = {hop.name: step for hop in self._worksheet.hops if (step := hop.aside("measured_excess"))}
        if not measured or self.outcome != "pass" or self.reserve is None:
            return []
        return [name for name, excess in measured.items() if np.any(-excess.value > self.reserve)]

    @cached_property
    def caveats(self) -> list[Text]:
        """What was not judged, or not as it might have been."""
        lacking = dict.fromkeys((test.title, test.lacks) for test in self.tests if test.lacks)
        return [
            *(
                Text("The {clause} is not judged: it needs {keys}.", clause=title, keys=keys)
                for title, keys in lacking
            ),
            *(
                Text(
                    "The {clause} is met by the chosen tandem method, but not by the exact one.", clause=title
                )
                for title in dict.fromkeys(test.title for test in self._denied)
            ),
            *(Text(gap.wording.message, hops=some([hop.name for hop in hops])) for gap, hops in self._gaps),
            *(
                Text(
                    "{hop}: measured is below the received_level by more than the reserve. To judge the "
                    "hop as measured, state it as given.received_level.",
                    hop=name,
                )
                for name in self._weaker
            ),
        ]

    @cached_property
    def qualified(self) -> Text | None:
        """A pass with what it rests on, if that is in doubt."""
        provisos = tuple(self._provisos()) if self.outcome == "pass" else ()
        return Text("Every objective is met, but {provisos}.", provisos=provisos) if provisos else None

    @cached_property
    def summary(self) -> Text:
        if self.outcome == "incomplete":
            return Text("An objective cannot be judged from these inputs: state {keys}.", keys=self._needs)
        if not self.limiting:
            return Text("No objective is set.")
        met = self.qualified or Text("Every objective is met.")
        if self._worksheet.context.ndim:
            least = Amount(float(np.min(self.limiting.margin)), "dB")
            cases = Text("Over all the cases, the least margin is {margin}.", margin=least)
            return Text("{first} {second}", first=met, second=cases) if self.qualified else cases
        summary = _missed(self.limiting)
        if self.outcome == "pass":
            summary = Text("{first} {second}", first=met, second=_tightest(self.limiting))
        return (
            Text("{first} {second}", first=summary, second=reserve)
            if (reserve := _reserve(self))
            else summary
        )

    def _provisos(self) -> Iterator[Text]:
        if self._denied:
            yield Text("not by the exact tandem method")
        roots = [test.sheet[test.figure] for test in self.judged]
        roots += [step for hop in self._worksheet.hops for name in _WITNESSES if (step := hop.aside(name))]
        doubtful = behind(roots)
        sheets = self._worksheet.sheets
        steps = (
            step for sheet in sheets for step in sheet.found.values() if step.warnings and step in doubtful
        )
        if labels := list(dict.fromkeys(step.label for step in steps)):
            yield Text("on a law used outside its range ({figures})", figures=some(labels, 3))
        if self._weaker or any(contradictions(self._worksheet)):
            yield Text("on stated figures that contradict each other")
        if self._gaps:
            yield Text("with a part of the noise left out")


def _tightest(test: Test) -> Text:
    return Text(
        "The tightest is the {clause}, with {margin} in hand, set by {hop}.",
        clause=test.title,
        margin=Amount(np.abs(test.margin), "dB"),
        hop=test.hop,
    )


def _missed(test: Test) -> Text:
    fields = {"clause": test.title, "hop": test.hop}
    if test.is_condition:
        return Text("The {clause} is missed on {hop}.", **fields)
    if np.isinf(test.margin):
        return Text(
            "The {clause} is missed: the route is below threshold for too long, chiefly on {hop}.", **fields
        )
    margin = Amount(np.abs(test.margin), "dB")
    if test.route and test.sheet.value("worst_channel") != test.sheet.value("channel_frequency"):
        channel = test.sheet["worst_channel"].amount
        return Text(
            "The {clause} is missed by {margin} in the channel at {channel}.",
            **fields,
            margin=margin,
            channel=channel,
        )
    return Text("The {clause} is missed by {margin}, set by {hop}.", **fields, margin=margin)


def _reserve(verdict: Verdict) -> Text | None:
    reserve = verdict.reserve
    if reserve is None or np.isnan(reserve) or reserve == np.inf:
        return None
    if reserve == -np.inf:
        return Text("No gain on the paths would cure it.")
    if verdict.outcome == "pass":
        return Text("The reserve is {reserve} of further loss on every path.", reserve=Amount(reserve, "dB"))
    return Text(
        "The reserve is {reserve}: every path needs that much less loss.", reserve=Amount(reserve, "dB")
    )
