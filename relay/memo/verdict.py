"""The verdict and its margins, as the terminal and the memo's first page both show them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.budgeting.requirements import Test
from relay.budgeting.verdict import Outcome, Verdict
from relay.document.model import Banner, Block, Capital, Inline, Paragraph, Strong, Table
from relay.memo.tables import ABSENT
from relay.memo.working import NOT_NEEDED, is_not_needed
from relay.rules.clause import is_reference
from relay.wording import some
from relay.worksheet.sheet import Sheet

_OUTCOMES = {
    "pass": ("pass", Text("PASS")),
    "fail": ("fail", Text("FAIL")),
    "incomplete": ("note", Text("INCOMPLETE")),
    "none": ("note", Text("NO VERDICT")),
}
_SAME = 0.005  # dB: margins that print alike


def banner(verdict: Verdict) -> Banner:
    return banner_of(verdict.outcome, verdict.summary)


def banner_of(outcome: Outcome, summary: Text) -> Banner:
    return Banner(*_OUTCOMES[outcome], summary)


def _cell(sheet: Sheet, name: str) -> Inline:
    if not (step := sheet.if_known(name)):
        return ABSENT
    return NOT_NEEDED if is_not_needed(step) else step.amount


def _met(test: Test) -> Inline:
    if test.lacks:
        return Text("not judged")
    return Text("yes") if np.all(test.met) else Strong(Text("no"))


def margin_of(test: Test) -> Amount:
    """As the step that gives it, where one does."""
    names = ("worst_margin",) * bool(test.route) + ("least_margin" if test.figure == "met" else test.figure,)
    steps = (step for step in map(test.sheet.aside, names) if step and step.is_number)
    same = (step.amount for step in steps if np.array_equal(step.value, test.margin))
    return next(same, Amount(test.margin, "dB"))


def _judgement(test: Test) -> list[Inline]:
    return [ABSENT if test.lacks else margin_of(test), _met(test)]


def _differ(one: object, other: object) -> bool:
    return not np.allclose(np.asarray(one), np.asarray(other), rtol=0, atol=_SAME)


def _is_worse_elsewhere(test: Test) -> bool:
    """Whether some channel is noisier than the one that the working follows."""
    return not test.lacks and _differ(test.sheet.value("worst_margin"), test.sheet.value("margin"))


def _clause_rows(test: Test, *, timed: bool) -> Iterator[list[Inline]]:
    """The worst channel, which is judged; then the one that the working follows, if that is another."""
    clause = test.sheet
    limit, allowed = _cell(clause, "limit"), _cell(clause, "time_allowed")
    channel, noise = _cell(clause, "channel_frequency"), _cell(clause, "noise")
    exceeded = [_cell(clause, "time_exceeded")] * timed
    ending = [*_judgement(test), ABSENT if test.lacks else test.hop]
    if not _is_worse_elsewhere(test):
        yield [Capital(test.title), channel, limit, noise, allowed, *exceeded, *ending]
        return
    worst = Amount(
        clause.value("limit") / 10 ** (clause.value("worst_margin") / 10), clause["noise"].var.unit
    )
    yield [
        Capital(test.title),
        _cell(clause, "worst_channel"),
        limit,
        worst,
        allowed,
        *[ABSENT] * timed,
        *ending,
    ]
    yield [
        Text("… as studied"),
        channel,
        "",
        noise,
        "",
        *exceeded,
        _cell(clause, "margin"),
        "",
        "",
    ]


def _clause_notes(tests: Sequence[Test]) -> Iterator[Text]:
    judged = [test for test in tests if not test.lacks]
    if any(map(_is_worse_elsewhere, judged)):
        yield Text("The worst channel is judged. The working follows the channel studied.")
    worst = min(judged, key=lambda test: float(np.min(test.margin)), default=None)
    if worst and (address := worst.sheet.if_known("worst_address")):
        yield Text("The worst channel is {address}.", address=address.value)
    if any(_differ(test.margin, test.sheet.value("worst_margin")) for test in judged):
        yield Text("Where time below threshold misses a clause, its margin is the level that is lacking.")
    if copies := {
        int(count)
        for test in judged
        if is_reference(test.sheet)
        for count in np.ravel(test.sheet.value("reference_sections"))
    }:
        yield Text(
            "The reference circuit is copies of the route in tandem ({copies}), convolved exactly.",
            copies=some(sorted(copies)),
        )


def _reserve_note(verdict: Verdict) -> Iterator[Text]:
    reserve = verdict.reserve
    if verdict.outcome in ("pass", "fail") and reserve is not None and np.all(np.isfinite(reserve)):
        yield Text(
            "A margin is in noise. The reserve, {reserve}, is the further loss on every path at which the "
            "verdict changes.",
            reserve=Amount(reserve, "dB"),
        )


def clause_table(verdict: Verdict) -> Iterator[Block]:
    routes: dict[Sheet, list[Test]] = {}
    for test in verdict.tests:
        if test.route:
            routes.setdefault(test.route, []).append(test)
    if not (tests := [test for own in routes.values() for test in own]):
        return
    timed = any(test.sheet.if_known("time_exceeded") for test in tests)
    rows: list[Sequence[Inline]] = []
    for route, own in routes.items():
        rows += [[route.name]] * (len(routes) > 1)
        rows += [row for test in own for row in _clause_rows(test, timed=timed)]
    figures = [Text("Channel"), Text("Limit"), Text("Noise"), Text("Time allowed")]
    figures += [*[Text("Time exceeded")] * timed, Text("Margin")]
    head = [Text("Clause"), *figures, Text("Met"), Text("Limiting hop")]
    caption = Text("Noise against the objective, in the worst channel.")
    yield Table(caption, head, rows, "l" + "r" * len(figures) + "ll")
    if notes := [*_reserve_note(verdict), *_clause_notes(tests)]:
        yield Paragraph([[note, " "] for note in notes], small=True)


def margin_table(verdict: Verdict) -> Iterator[Table]:
    tests = [test for test in verdict.tests if not test.sheet.hops and not test.is_condition]
    titles = {
        "received_level": Text("Received level"),
        "fade_margin": Text("Fade margin"),
        "required_fade_margin": Text("Required"),
        "availability": Text("Availability"),
    }
    names = [name for name in titles if any(test.sheet.if_known(name) for test in tests)]
    # Where no margin is required, what is in hand is the fade margin itself.
    judgement = slice(0 if any(test.name == "reliability" for test in tests) else 1, None)
    rows = [
        [test.sheet.name, *(_cell(test.sheet, name) for name in names), *_judgement(test)[judgement]]
        for test in tests
    ]
    if rows:
        head = [Text("Hop"), *(titles[name] for name in names), *[Text("In hand"), Text("Met")][judgement]]
        yield Table(Text("Fade margins."), head, rows, "l" + "r" * (len(head) - 2) + "l")


def _picture_table(verdict: Verdict) -> Iterator[Table]:
    rows = [
        [
            test.sheet.name,
            *(_cell(test.sheet, name) for name in ("video_snr", "least_video_snr")),
            *_judgement(test),
        ]
        for test in verdict.tests
        if test.sheet.hops and not test.route
    ]
    if rows:
        head = [Text("Route"), Text("Picture S/N"), Text("Required"), Text("In hand"), Text("Met")]
        yield Table(Text("Television, unfaded."), head, rows, "lrrrl")


def hops_of(tests: Sequence[Test]) -> Text:
    """By name, unless they are many and all is well with them."""
    if len(tests) > 2 and all(not test.lacks and np.all(test.met) for test in tests):
        return Text("{count} hops", count=len(tests))
    return Text("{hops}", hops=some([test.sheet.name for test in tests]))


def condition_table(verdict: Verdict) -> Iterator[Table]:
    """What is met or missed outright, with the hops that fare alike on one row."""
    yield from _picture_table(verdict)
    alike: dict[tuple[Text, bool | None], list[Test]] = {}
    for test in (test for test in verdict.tests if test.is_condition):
        alike.setdefault((test.title, None if test.lacks else bool(np.all(test.met))), []).append(test)
    if rows := [[Capital(own[0].title), hops_of(own), _met(own[0])] for own in alike.values()]:
        yield Table(Text("Conditions."), [Text("Condition"), Text("Hops"), Text("Met")], rows, "lll")
