"""The present result beside one that was pinned."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import UNITS
from relay.budgeting.assessment import Assessment
from relay.document.model import Block, Capital, Inline, Paragraph, Table
from relay.memo.tables import ABSENT
from relay.memo.verdict import banner, margin_of
from relay.memo.working import is_not_needed
from relay.workbench.keys import Data, leaves, row_key, rows_of, value_at, written
from relay.workbench.outcome import Outcome

Figures = dict[tuple[str, Text | str], Amount]  # by place and meaning
_MOST_ROWS = 300


def comparison(pinned: Outcome, now: Outcome) -> Iterator[Block]:
    assert pinned.assessment
    assert now.assessment
    before, after = pinned.assessment, now.assessment
    head: list[Inline] = [Text("Pinned"), Text("Now")]
    old, new = _stated(pinned.data or {}), _stated(now.data or {})
    inputs: list[list[Inline]] = [
        [key, old.get(key, ABSENT), new.get(key, ABSENT)] for key in old | new if old.get(key) != new.get(key)
    ]
    if inputs:
        yield Table(Text("Inputs that differ."), [Text("Key"), *head], inputs[:_MOST_ROWS], "lrr")
    else:
        yield Paragraph(Text("Pinned. Now change the design, and the two are compared here."))
    verdicts: list[Inline] = [Text("Verdict"), banner(before.verdict).word, banner(after.verdict).word, ""]
    head = [Text("Quantity"), *head, Text("Change")]
    yield Table(Text("Margins."), head, [verdicts, *_rows(_margins(before), _margins(after))], "lrrr")
    if rows := list(_rows(_results(before), _results(after), changed_only=True)):
        yield Table(Text("Figures that differ."), head, rows[:_MOST_ROWS], "lrrr")
    if (more := max(len(rows), len(inputs)) - _MOST_ROWS) > 0:
        yield Paragraph(Text("… and {count} more", count=more), small=True)


def _stated(data: Data) -> dict[str, str]:
    keys = [key for key in leaves(data, "") if key.partition(".")[0] not in ("hop", "site", "route")]
    for kind in ("hop", "site", "route"):
        keys += [key for n, row in enumerate(rows_of(data, kind)) for key in leaves(row, row_key(kind, n))]
    return {key: written(value_at(data, key)) for key in keys}


def _margins(result: Assessment) -> Figures:
    reserve = result.verdict.reserve if result.verdict.outcome in ("pass", "fail") else None
    figures: Figures = {} if reserve is None else {("", Text("reserve")): Amount(reserve, "dB")}
    tests = (test for test in result.verdict.judged if not test.is_condition)
    return figures | {((test.route or test.sheet).name, test.title): margin_of(test) for test in tests}


def _results(result: Assessment) -> Figures:
    worksheet = result.worksheet
    return {
        (sheet.name, step.label): step.amount
        for sheet in (*(route.sheet for route in worksheet.routes), *worksheet.hops)
        for step in worksheet.steps(sheet)
        if step.name in sheet.book.results and step.is_number and not is_not_needed(step)
    }


def _rows(old: Figures, new: Figures, *, changed_only: bool = False) -> Iterator[list[Inline]]:
    places: dict[str, list[list[Inline]]] = {}
    for key in new | old:
        before, after = old.get(key), new.get(key)
        if not changed_only or str(before) != str(after):
            row: list[Inline] = [Capital(key[1]), before or ABSENT, after or ABSENT, _change(before, after)]
            places.setdefault(key[0], []).append(row)
    for place, rows in places.items():
        if place:
            yield [place]
        yield from rows


def _change(before: Amount | None, after: Amount | None) -> Inline:
    if not (before and after) or str(before) == str(after):
        return ""
    change = Amount(after.value - before.value, "dB" if UNITS[after.unit].decibels else after.unit)
    return ["+" * bool(change.value > 0), change]
