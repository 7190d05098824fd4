"""The tables of a budget: inputs, and the hop-by-hop calculation sheet."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.document.model import Capital, Inline, Restated, Table, UnitOf
from relay.memo.network.directions import paired
from relay.memo.working import GIVEN_MARK, by_section, is_stated, is_worked, mention, sign, value_of
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step

HOPS_ACROSS = 6
MANY_HOPS = 24
ABSENT = "–"
# No results of the budget, but what a scatter hop is known by, and what an interfered margin is counted from.
_REPORTED = ("scatter_angle", "degraded_threshold")
_NO_BACKS: Mapping[Sheet, Sheet] = {}

Columns = dict[Sheet, dict[str, Step]]
Cell = Callable[[Step], Inline]


def _unit(step: Step) -> Inline:
    return UnitOf(step.amount) if step.is_number else ""


def origin_of(step: Step) -> Text:
    if step.origin == "default":
        return Text("default: {source}", source=mention(step)) if step.source else Text("default")
    return Text("given") if step.origin == "given" else Text("input")


def _written(step: Step) -> Inline:
    """The value in the unit of the calculation, after the value as written where that differs."""
    return Restated(step.amount, step.stated) if step.is_number else value_of(step)


def input_table(caption: Text, groups: Sequence[tuple[Text, Sequence[Step]]]) -> Iterator[Table]:
    rows: list[Sequence[Inline]] = []
    for title, steps in groups:
        rows += [[title]] * bool(steps)
        rows += [[Capital(step.label), sign(step), _written(step), origin_of(step)] for step in steps]
    if rows:
        yield Table(caption, [Text("Quantity"), Text("Symbol"), Text("Value"), Text("Origin")], rows, "llrl")


def input_columns(worksheet: DesignSheets, *, but: Sequence[str] = ()) -> Columns:
    """Each hop's inputs and defaults: the hop's own, then the transmitter's, then the receiver's."""

    def end(step: Step) -> tuple[bool, bool]:
        return step.name.startswith("rx."), step.name.startswith("tx.")

    return {
        hop: {
            step.name: step
            for step in sorted(filter(is_stated, worksheet.steps(hop)), key=end)
            if step.name not in but
        }
        for hop in paired(worksheet)
    }


def sheet_columns(
    worksheet: DesignSheets, *, results_only: bool = False, of: Sequence[Sheet] = ()
) -> Columns:
    """Each hop's figures in the order worked, with the inputs that the classic sheet lists among them."""
    hops = {}
    for hop in of or paired(worksheet):
        visible, steps = set(worksheet.steps(hop)), {}
        for name, step in hop.found.items():
            section = step.section or hop.book.headings.get(name)
            main = name in (*hop.book.results, *hop.book.listed, *_REPORTED) or step.origin == "given"
            if step in visible and name != "met" and (main or (is_worked(step) and not results_only)):
                steps[name] = replace(step, section=section)
        hops[hop] = steps
    return hops


def _row_key(step: Step) -> tuple[str, str]:
    return step.name, step.user_label


def _row_steps(hops: Columns) -> list[Step]:
    """One step for each row, merged so that every hop's own order is kept."""
    rows: list[Step] = []
    orders = {tuple(map(_row_key, steps.values())): steps for steps in hops.values()}
    for steps in orders.values():
        position = 0
        for step in steps.values():
            keys = list(map(_row_key, rows))
            if _row_key(step) in keys:
                position = max(position, keys.index(_row_key(step)) + 1)
            else:
                rows.insert(position, step)
                position += 1
    return rows


def are_alike(hops: Columns) -> bool:
    first, *others = hops.values()
    return all(
        own.keys() == first.keys() and all(is_alike(step, own[name]) for name, step in first.items())
        for own in others
    )


def is_alike(step: Step, other: Step | None) -> bool:
    return bool(other and (other.origin, other.value, other.label) == (step.origin, step.value, step.label))


def hop_tables(
    caption: Text,
    hops: Columns,
    *,
    across: int = HOPS_ACROSS,
    symbols: bool = True,
    grouped: bool = False,
    backs: Mapping[Sheet, Sheet] = _NO_BACKS,
    cell: Cell = value_of,
) -> Iterator[Table]:
    """A row for each figure and a column for each hop, in as many tables as the page needs.

    Each of the ways `backs` stays beside its hop, and shares its number.
    """
    sheets = list(hops)
    links = [list(link) for _, link in groupby(sheets, lambda hop: backs.get(hop, hop))]
    order = _row_steps(hops)
    names: dict[Sheet, Inline] = {hop: hop.name for hop in sheets}
    if len(sheets) > MANY_HOPS and are_alike(hops):
        sheets, links, names = (
            sheets[:1],
            [sheets[:1]],
            {sheets[0]: Text("Each of {count} hops", count=len(hops))},
        )
    count = math.ceil(len(links) / max(across // max(map(len, links)), 1))
    # Even tables, with no straggler.
    for start, end in pairwise(math.ceil(len(links) * i / count) for i in range(count + 1)):
        part = {hop: hops[hop] for link in links[start:end] for hop in link}
        used = {_row_key(step) for own in part.values() for step in own.values()}
        steps = [step for step in order if _row_key(step) in used]
        rows: list[Sequence[Inline]] = []
        for title, group in (by_section(sheets[0], steps) if grouped else {None: steps}).items():
            rows += [[title]] if title else []
            rows += [_row(step, part, cell, symbols=symbols) for step in group]
        head: list[Inline] = [Text("Quantity"), *[Text("Symbol")] * symbols, Text("Unit")]
        span = Text("Hops {first} to {last}.", first=start + 1, last=end)
        if rows:
            title_line: Inline = [caption, " ", span] if len(part) < len(sheets) else caption
            yield Table(
                title_line, head + [names[hop] for hop in part], rows, "l" * len(head) + "r" * len(part)
            )


def _as_typed(step: Step) -> Inline:
    """For a table that gives the unit apart: 16 dBd is not lost in 18.15 dBi."""
    if not step.stated or step.stated.unit == step.var.unit:
        return value_of(step)
    return [_written(step), GIVEN_MARK * (step.origin == "given")]


def _value_on(hop: dict[str, Step], step: Step, cell: Cell) -> Inline:
    own = hop.get(step.name)
    return cell(own) if own and _row_key(own) == _row_key(step) else ABSENT


def _row(step: Step, hops: Columns, cell: Cell, *, symbols: bool) -> list[Inline]:
    cells = [_value_on(hop, step, cell) for hop in hops.values()]
    return [Capital(step.label), *[sign(step)] * symbols, _unit(step), *cells]


def hop_inputs(caption: Text, hops: Columns, backs: Mapping[Sheet, Sheet]) -> Iterator[Table]:
    """On a long route where few inputs vary, one table with a row for each hop."""
    steps = _row_steps(hops)
    if len(hops) <= HOPS_ACROSS or not 0 < len(steps) <= HOPS_ACROSS:
        yield from hop_tables(caption, hops, backs=backs, cell=_as_typed)
    else:
        yield row_each(caption, Text("Hop"), hops, steps, _as_typed)


def row_each(
    caption: Text, kind: Text, sheets: Columns, steps: Sequence[Step], cell: Cell = value_of
) -> Table:
    """A row for each hop or route, and a column for each of a few figures."""
    head: list[Inline] = [kind]
    for step in steps:
        head.append([Capital(step.label), ", ", _unit(step)] if step.var.unit else Capital(step.label))
    rows = [[sheet.name, *(_value_on(own, step, cell) for step in steps)] for sheet, own in sheets.items()]
    return Table(caption, head, rows, "l" + "r" * len(steps))


def among(sheets: Columns, names: Sequence[str]) -> list[Step]:
    """A step for each of these figures that any sheet has."""
    return list({name: own[name] for name in names for own in sheets.values() if name in own}.values())


def figure_table(title: Inline, steps: Sequence[Step]) -> Iterator[Table]:
    """The figures of one sheet, for the terminal."""
    if steps:
        rows = [[Capital(step.label), _unit(step), value_of(step)] for step in steps]
        yield Table("", [title, "", ""], rows, "llr")


def named_table(title: Inline, steps: Iterable[Step]) -> Iterator[Table]:
    """The figures of one sheet, with the names that Python knows them by."""
    rows = [[Capital(step.label), step.name, value_of(step), _unit(step)] for step in steps]
    yield Table("", [title or Text("Quantity"), Text("Name"), Text("Value"), Text("Unit")], rows, "llrl")
