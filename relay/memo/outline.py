"""The design memo, from verdict to references."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.ccir.objectives import STANDARDS, Standard
from formulas.core.text import Plural, Text
from relay.budgeting.assessment import Assessment
from relay.budgeting.notices import left_out
from relay.budgeting.sheets import DesignSheets, Route
from relay.design.model import Design, contents
from relay.document.model import Block, Bullets, Capital, Document, Heading, Inline, Paragraph
from relay.memo import back_matter, illustrations, tables, verdict
from relay.memo.comparison import classical_against_exact
from relay.memo.costs import cost_section
from relay.memo.hops import worked_hops
from relay.memo.network import both_ways, exposures, legs, plan, routes
from relay.memo.network.directions import ways_back
from relay.memo.network.equipment import NAMED
from relay.memo.path.points import profile_annex
from relay.memo.plots.multiplex import baseband_plan
from relay.memo.plots.route import route_diagram
from relay.memo.scope import scope_table
from relay.memo.stations import station_table
from relay.memo.working import GIVEN_MARK, blocks_of, is_stated, worked_sections
from relay.rules.clause import title_of


def title_block(design: Design) -> list[tuple[Text, Inline]]:
    file = contents(design).file
    fields = (
        (Text("Project"), file.project),
        (Text("Author"), file.author),
        (Text("Date"), file.date),
        (Text("Revision"), file.revision),
    )
    return [(name, value) for name, value in fields if value]


def design_memo(result: Assessment, *, full: bool = False) -> Document:
    worksheet = result.worksheet
    steps = [step for sheet in worksheet.sheets for step in worksheet.steps(sheet)]
    blocks = [
        *_verdict(result),
        *inputs(worksheet),
        *_baseband(worksheet),
        *worked_hops(result, full=full),
        *calculation_sheet(worksheet),
        *station_table(worksheet),
        *exposures.in_memo(worksheet, full=full),
        *_routes(result, full=full),
        *cost_section(worksheet.design),
        *_warnings(result),
        *profile_annex(worksheet, full=full),
        *back_matter.symbols(steps),
        *back_matter.references([*(step.source for step in steps), *plan.sources(worksheet)]),
    ]
    design = worksheet.design
    return Document(Text("Calculation memo"), design.title, blocks, title_block(design), signed=True)


def _verdict(result: Assessment) -> Iterator[Block]:
    yield Heading(Text("Verdict and margins"))
    yield verdict.banner(result.verdict)
    if result.verdict.caveats:
        yield Bullets(result.verdict.caveats)
    if count := len(result.warnings):
        yield Paragraph(
            Plural(
                "This memo lists a warning. Read it before signing.",
                "This memo lists {count} warnings. Read them before signing.",
                count=count,
            )
        )
    yield from route_diagram(result)
    yield from scope_table(result)
    yield from verdict.clause_table(result.verdict)
    yield from verdict.condition_table(result.verdict)
    for route in result.worksheet.routes:
        yield from classical_against_exact(route)
    yield from verdict.margin_table(result.verdict)


def inputs(worksheet: DesignSheets) -> Iterator[Block]:
    yield Heading(Text("Inputs"))
    hops = tables.input_columns(worksheet, but=NAMED)
    first = hops[worksheet.hops[0]]
    common = [
        step
        for step in first.values()
        if all(tables.is_alike(step, own.get(step.name)) for own in hops.values())
    ]
    sheets = (Text("Baseband"), worksheet.baseband), (Text("Objective"), worksheet.objective)
    groups = [(title, list(filter(is_stated, worksheet.steps(sheet)))) for title, sheet in sheets if sheet]
    groups.append((Text("Every hop") if len(hops) > 1 else Text("Hop"), common))
    shared = {step.name for step in common}
    rest = {
        hop: {name: step for name, step in own.items() if name not in shared} for hop, own in hops.items()
    }
    elsewhere = [step for own in rest.values() for step in own.values()]
    elsewhere += [step for leg in worksheet.legs for step in worksheet.steps(leg) if step.name not in shared]
    defaults = {(s.name, str(s.value)): s for s in elsewhere if s.origin == "default"}
    groups.append((Text("Where a hop states none"), list(defaults.values())))
    yield from tables.input_table(Text("Inputs and defaults."), groups)
    yield from both_ways.hop_inputs(worksheet, rest)
    if any(step.origin == "given" for own in rest.values() for step in own.values()):
        yield Paragraph([GIVEN_MARK, " ", Text("Given in the design, not computed.")], small=True)
    yield from illustrations.of_network(worksheet)


def _baseband(worksheet: DesignSheets) -> Iterator[Block]:
    if worksheet.baseband:
        yield Heading(Text("Baseband"))
        yield from worked_sections(worksheet.baseband, worksheet.steps(worksheet.baseband))
        yield from baseband_plan(worksheet.baseband)


def calculation_sheet(worksheet: DesignSheets) -> Iterator[Block]:
    yield Heading(Text("Calculation sheet"))
    hops = tables.sheet_columns(worksheet)
    yield from tables.hop_tables(Text("Hop by hop."), hops, grouped=True, backs=ways_back(worksheet))
    yield from legs.leg_tables(worksheet)
    if notes := left_out(worksheet):
        yield Bullets(notes)


def _routes(result: Assessment, *, full: bool) -> Iterator[Block]:
    worksheet, pairs = result.worksheet, routes.to_work(result, full=full)
    yield from routes.overview(worksheet, pairs)
    for pair in pairs:
        index, route = pair[0], worksheet.routes[pair[0]]
        sheet = route.sheet
        # Hops that stand alone are routes all alike, which the verdict has tabulated.
        if len(sheet.hops) == 1 and (
            (0 not in pair and not full)
            or not (sheet.if_known("total_noise") or sheet.if_known("video_spare"))
        ):
            continue
        yield Heading(Text("Route {name}", name=sheet.name))
        yield from worked_sections(sheet, worksheet.steps(sheet))
        yield from routes.beside(worksheet, pair)
        if charts := list(illustrations.of_route(worksheet, index)):
            yield Heading(Text("The noise, plotted"), 2)
            yield from charts
        yield from _objectives(worksheet, route)


def _objectives(worksheet: DesignSheets, route: Route) -> Iterator[Block]:
    if not route.clauses:
        return
    standard = STANDARDS[route.sheet.value("standard")] if route.sheet.states("standard") else None
    title = (
        Text("Objectives of {standard}", standard=standard.source.label) if standard else Text("Objectives")
    )
    yield Heading([title, ": ", route.sheet.name] if len(worksheet.routes) > 1 else title)
    if standard:
        yield from _terms_of(standard)
    for clause in route.clauses.values():
        yield Heading(Capital(title_of(clause)), 2)
        for step in worksheet.steps(clause):
            if step.name != "met":
                yield from blocks_of(step)
        if lacks := clause.lacks("met"):
            yield Paragraph(
                Text("The {clause} is not judged: it needs {keys}.", clause=title_of(clause), keys=lacks)
            )


def _terms_of(standard: Standard) -> Iterator[Block]:
    yield Paragraph(
        Text(
            "The limits apply in the worst month, to the radio alone: multiplex noise, 2500 pW0p in 2500 km, "
            "is outside them. The long-term and short-term clauses limit the mean over one minute."
        )
    )
    if standard.scaled_by_convention:
        yield Paragraph(Text("The Recommendation is for 2500 km. Scaling it by length is a convention."))


def _warnings(result: Assessment) -> Iterator[Block]:
    yield Heading(Text("Warnings"))
    yield Bullets(result.warnings) if result.warnings else Paragraph(Text("None."))
