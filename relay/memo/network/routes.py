"""A route's figures in a table that adds up, beside those of the way back."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from formulas.core.text import Text
from relay.budgeting.assessment import Assessment
from relay.budgeting.sheets import DesignSheets
from relay.document.model import Block, Capital, Heading, Inline, Paragraph, Table, UnitOf
from relay.memo.network.directions import paired_routes
from relay.memo.percentages import percentage_table
from relay.memo.tables import ABSENT, among, row_each
from relay.memo.working import value_of
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step

_MOST_WORKED = 6
_MOST_TABLES = 12
# Where a figure stands, if not in the order worked.
_AFTER = {"systematic_noise": "intermodulation_noise", "modem_sections": "length"}
_WITHIN = {"systematic_noise": Text("… of which the excess of adding in amplitude")}
_SUMMARY = (
    *("length", "availability", "thermal_noise", "intermodulation_noise", "basic_noise"),
    *("interference_noise", "modem_noise", "equipment_noise", "total_noise", "video_snr"),
)


def _figures(worksheet: DesignSheets, route: Sheet) -> dict[str, Step]:
    shown = (*route.book.results, *_AFTER)
    steps = {step.name: step for step in worksheet.steps(route) if step.name in shown}
    places = {name: place for place, name in enumerate(steps)}
    order = sorted(steps, key=lambda name: (places.get(_AFTER.get(name) or name, 0), name in _AFTER))
    return {name: steps[name] for name in order}


def _cell(figures: dict[str, Step], name: str) -> Inline:
    return value_of(figures[name]) if name in figures else ABSENT


def route_table(worksheet: DesignSheets, routes: Sequence[Sheet], caption: Inline = "") -> Iterator[Table]:
    """Of one route, or of its two directions."""
    columns = [_figures(worksheet, route) for route in routes]
    rows = [
        [
            _WITHIN.get(name) or Capital(step.label),
            UnitOf(step.amount),
            *(_cell(own, name) for own in columns),
        ]
        for name, step in {name: step for own in columns for name, step in own.items()}.items()
    ]
    head: list[Inline] = [Text("Route"), "", *(route.name for route in routes)]
    if len(routes) == 1:
        head = [Text("Route {name}", name=routes[0].name), "", ""]
    if rows:
        yield Table(caption, head, rows, "ll" + "r" * len(routes))


def route_rows(worksheet: DesignSheets, routes: Sequence[Sheet]) -> Iterator[Table]:
    """A row for each of many."""
    figures = {route: _figures(worksheet, route) for route in routes}
    yield row_each(Text("Every route, unfaded."), Text("Route"), figures, among(figures, _SUMMARY))


def _says_more_than_its_hop(route: Sheet) -> bool:
    return len(route.hops) > 1 or bool(route.aside("modem_noise"))


def in_report(worksheet: DesignSheets) -> Iterator[Block]:
    pairs = [[worksheet.routes[index].sheet for index in pair] for pair in paired_routes(worksheet)]
    pairs = [pair for pair in pairs if _says_more_than_its_hop(pair[0])]
    if len(pairs) > _MOST_TABLES:
        yield from route_rows(worksheet, [route for pair in pairs for route in pair])
        return
    for pair in pairs:
        yield from route_table(worksheet, pair)


def to_work(result: Assessment, *, full: bool) -> list[list[int]]:
    """Each route that the memo works, with any way back that it only tabulates. Of many, the tightest."""
    routes, margins = result.worksheet.routes, dict[Sheet, float]()
    for test in result.verdict.judged:
        sheet = test.route or test.sheet
        margins[sheet] = min(margins.get(sheet, np.inf), float(test.margin))

    def tightness(index: int) -> tuple[float, float]:
        route = routes[index].sheet
        return margins.get(route, np.inf), -route.value_or("total_noise", 0.0)

    pairs = [sorted(pair, key=tightness) for pair in paired_routes(result.worksheet)]
    if full:
        return [[index] for pair in pairs for index in pair]
    tightest = sorted(
        (pair for pair in pairs if routes[pair[0]].sheet.hops[1:]), key=lambda p: tightness(p[0])
    )
    return [pair for pair in pairs if pair not in tightest[_MOST_WORKED:]]


def overview(worksheet: DesignSheets, worked: list[list[int]]) -> Iterator[Block]:
    if sum(map(len, worked)) < len(worksheet.routes):
        yield Heading(Text("Routes"))
        yield Paragraph(Text("The {count} tightest routes are worked below.", count=_MOST_WORKED))
        yield from route_rows(
            worksheet, [worksheet.routes[i].sheet for pair in paired_routes(worksheet) for i in pair]
        )
        shown = {index for pair in worked for index in pair}
        for index in (index for index in range(len(worksheet.routes)) if index not in shown):
            yield from percentage_table(worksheet.routes[index].sheet)


def beside(worksheet: DesignSheets, pair: list[int]) -> Iterator[Table]:
    """After a route's working: the way back, and the noise that no hop has."""
    routes = [worksheet.routes[index].sheet for index in pair]
    if len(routes) > 1:
        caption = Text("Both directions of the route. The worse comes first, and is the one worked.")
        yield from route_table(worksheet, routes, caption)
    elif routes[0].aside("modem_noise") or routes[0].aside("systematic_noise"):
        yield from route_table(worksheet, routes, Text("The route's figures together."))
    for route in routes:
        yield from percentage_table(route)
