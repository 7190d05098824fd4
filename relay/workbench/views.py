"""The tabs of results. Each is a choice among the memo's own blocks."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.budgeting.assessment import Assessment
from relay.budgeting.notices import left_out
from relay.document.model import Block, Bullets, Heading, Inline, Paragraph, Table
from relay.memo import tables, verdict
from relay.memo.costs import comparison_table
from relay.memo.network import exposures, legs, plan, routes
from relay.memo.network.directions import ways_back
from relay.memo.path.chart import profile_chart
from relay.memo.path.network import network_sketch
from relay.memo.path.tables import clearance_table
from relay.memo.percentages import percentage_table
from relay.memo.plots.baseband import noise_across_baseband
from relay.memo.plots.distribution import noise_distribution
from relay.memo.plots.fading import level_distribution
from relay.memo.plots.levels import level_diagram
from relay.memo.plots.route import route_diagram
from relay.memo.plots.scatter import scatter_geometry
from relay.memo.plots.sources import noise_by_source
from relay.memo.stations import station_table
from relay.memo.working import GIVEN_MARK, is_worked
from relay.rules.network.passive import legs_of
from relay.workbench.addresses import WorstNoise
from relay.workbench.margins import TIGHT, hop_colours
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import StepAmount

_MOST_ROWS = 8  # of the diagram


@dataclass(frozen=True)
class View:
    title: Text
    blocks: Callable[[Assessment, int], Iterator[Block]]
    subjects: Callable[[Assessment], list[Sheet]] = lambda _: []  # of which it shows one at a time


def _led_on(row: Sequence[Inline]) -> list[Inline]:
    """In the row of a worst channel, the noise is the one figure that is no step."""
    channel = next(
        (cell for cell in row if isinstance(cell, StepAmount) and cell.name == "worst_channel"), None
    )
    return [
        WorstNoise(cell.value, cell.unit, channel=channel)
        if type(cell) is Amount and cell.unit != "dB"
        else cell
        for cell in row
    ]


def _route(result: Assessment, _: int) -> Iterator[Block]:
    worksheet = result.worksheet
    yield from route_diagram(result, hop_colours(result), _MOST_ROWS)
    yield from network_sketch(worksheet, hop_colours(result, both_ways=True))
    key = Text(
        "Red misses a requirement. Amber has under {tight} in hand, or is on a route that misses. "
        "Green has more, and grey is not judged.",
        tight=TIGHT,
    )
    yield Paragraph(key, small=True)
    for block in verdict.clause_table(result.verdict):
        yield replace(block, rows=list(map(_led_on, block.rows))) if isinstance(block, Table) else block
    yield from verdict.condition_table(result.verdict)
    yield from verdict.margin_table(result.verdict)


def _hop(result: Assessment, index: int) -> Iterator[Block]:
    hop = result.worksheet.hops[index]
    paths = legs_of(hop) or [hop]
    drawn = [block for path in paths for block in (*profile_chart(path), *scatter_geometry(path))]
    yield from drawn
    yield from level_diagram(hop)
    yield from level_distribution(hop)
    yield from (block for path in paths for block in clearance_table(path))
    yield from exposures.at_receiver(hop)
    if not drawn:
        yield Paragraph(Text("To see this hop's profile, drop a table of it on the page."), small=True)


def _noise(result: Assessment, index: int) -> Iterator[Block]:
    worksheet = result.worksheet
    blocks: list[Block] = []
    for route in worksheet.routes[index : index + 1]:
        blocks += [*noise_by_source(route.sheet), *noise_across_baseband(worksheet, index)]
        blocks += [*noise_distribution(route), *percentage_table(route.sheet)]
    yield from blocks
    if not blocks:
        yield Paragraph(Text("There is no noise to plot. It needs a route, and the baseband's channels."))


def _sheet(result: Assessment, _: int) -> Iterator[Block]:
    worksheet = result.worksheet
    hops = tables.sheet_columns(worksheet)
    yield from tables.hop_tables(
        Text("Hop by hop."), hops, symbols=False, grouped=True, backs=ways_back(worksheet)
    )
    if any(hop.entries.given for hop in worksheet.hops):
        yield Paragraph([GIVEN_MARK, " ", Text("Given in the design, not computed.")], small=True)
    yield from legs.leg_tables(worksheet)
    if baseband := worksheet.baseband:
        yield from tables.figure_table(Text("Baseband"), worksheet.steps(baseband))
    yield from plan.plan_table(worksheet)
    yield from exposures.in_report(worksheet)
    if len(worksheet.routes) == 1:
        route = worksheet.routes[0].sheet
        steps = list(filter(is_worked, worksheet.steps(route)))
        yield from tables.figure_table(Text("Route {name}", name=route.name), steps)
    else:
        yield from routes.in_report(worksheet)
    yield from station_table(worksheet)
    yield from comparison_table(worksheet.design)
    if notes := left_out(worksheet):
        yield Heading(Text("Left out"), 2)
        yield Bullets(notes)


VIEWS = {
    "route": View(Text("Route"), _route),
    "hop": View(Text("Hop"), _hop, lambda result: list(result.worksheet.hops)),
    "noise": View(Text("Noise"), _noise, lambda result: [route.sheet for route in result.worksheet.routes]),
    "sheet": View(Text("Figures"), _sheet),
}
