"""How much each requirement, and each hop, has in hand."""

from __future__ import annotations

from dataclasses import dataclass

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.budgeting.assessment import Assessment
from relay.budgeting.requirements import Test
from relay.document.pictures import GREEN, GREY, ORANGE, RED
from relay.memo.network.directions import links_of
from relay.memo.verdict import margin_of
from relay.worksheet.sheet import Sheet

TIGHT = Amount(3.0, "dB", exact=True)
COLOURS = {"missed": RED, "tight": ORANGE, "unjudged": GREY, "ample": GREEN}  # the worst first

_CONDITIONS = {  # as short as a tile is
    "clearance": Text("Clearance"),
    "if_bandwidth": Text("IF bandwidth"),
    "overload": Text("Overload"),
    "plan": Text("Frequency plan"),
}


@dataclass(frozen=True)
class Margin:
    title: Text
    place: str
    amount: Amount | None
    state: str


def _state(test: Test) -> str:
    if test.lacks:
        return "unjudged"
    return "missed" if not test.met else "tight" if test.margin < TIGHT.value else "ample"


def _order(test: Test) -> tuple[int, float]:
    return list(COLOURS).index(_state(test)), 0 if test.lacks else float(test.margin)


def margins(assessment: Assessment) -> list[Margin]:
    """The tightest of each kind, the worst first."""
    tightest: dict[str, Test] = {}
    for test in sorted(assessment.verdict.tests, key=_order):
        tightest.setdefault(test.name, test)
    return [
        Margin(
            _CONDITIONS.get(test.name, test.title) if test.is_condition else test.title,
            "" if test.lacks else test.hop,
            None if test.lacks or test.is_condition else margin_of(test),
            _state(test),
        )
        for test in tightest.values()
    ]


def hop_colours(assessment: Assessment, *, both_ways: bool = False) -> dict[Sheet, str]:
    """By a hop's own margins and those that it limits. No hop of a route that misses is shown as ample."""
    states: dict[Sheet, set[str]] = {hop: set() for hop in assessment.worksheet.hops}
    for test in assessment.verdict.tests:
        state = _state(test)
        for hop in test.sheet.hops or [test.sheet]:
            shares = test.route and not test.lacks and hop.name != test.hop
            states[hop].add(("tight" if state == "missed" else "ample") if shares else state)
    for link in links_of(assessment.worksheet) if both_ways else ():
        states[link[0]] |= states[link[-1]]
    if assessment.verdict.outcome in ("none", "incomplete"):
        states = {hop: own | {"unjudged"} for hop, own in states.items()}
    return {hop: next((COLOURS[s] for s in COLOURS if s in own), GREY) for hop, own in states.items()}
