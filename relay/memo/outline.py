"""The design memo, from verdict to references."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from formulas.ccir.objectives import STANDARDS, Standard
from formulas.core.text import Plural, Text
from relay.budgeting.assessment import Assessment
from relay.budgeting.notices import left_out
from relay.budgeting.sheets import DesignSheets, Route
from relay.design.model import Design, contents
from relay.document.model import Block, Bullets, Capital, Document, Heading, Inline, Paragraph
from relay.memo import back_matter, illustrations, tables, verdict
from relay.memo.comparison import classical_against_exact
from relay.memo.percentages import percentage_table
from relay.memo.plots.multiplex import baseband_plan
from relay.memo.plots.route import route_diagram
from relay.memo.scope import scope_table
from relay.memo.working import (
    GIVEN_MARK,
    blocks_of,
    by_section,
    is_stated,
    is_worked,
    likeness,
    worked_sections,
)
from relay.rules.clause import title_of
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step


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
        *_hops(worksheet, full=full),
        *calculation_sheet(worksheet),
        *_routes(worksheet, full=full),
        *_warnings(result),
        *back_matter.symbols(steps),
        *back_matter.references(step.source for step in steps),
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
    hops = tables.input_columns(worksheet)
    first = hops[worksheet.hops[0]]
    common = [
        step for step in first.values() if all(_alike(step, own.get(step.name)) for own in hops.values())
    ]
    sheets = (Text("Baseband"), worksheet.baseband), (Text("Objective"), worksheet.objective)
    groups = [(title, list(filter(is_stated, worksheet.steps(sheet)))) for title, sheet in sheets if sheet]
    groups.append((Text("Every hop") if len(hops) > 1 else Text("Hop"), common))
    shared = {step.name for step in common}
    rest = {
        hop: {name: step for name, step in own.items() if name not in shared} for hop, own in hops.items()
    }
    defaults = {
        (s.name, str(s.value)): s for own in rest.values() for s in own.values() if s.origin == "default"
    }
    groups.append((Text("Where a hop states none"), list(defaults.values())))
    yield from tables.input_table(Text("Inputs and defaults."), groups)
    yield from tables.hop_inputs(Text("Inputs that differ from hop to hop."), rest)
    if any(step.origin == "given" for own in rest.values() for step in own.values()):
        yield Paragraph([GIVEN_MARK, " ", Text("Given in the design, not computed.")], small=True)
    yield from illustrations.of_network(worksheet)


def _alike(step: Step, other: Step | None) -> bool:
    return bool(other and (other.origin, other.value, other.label) == (step.origin, step.value, step.label))


def _baseband(worksheet: DesignSheets) -> Iterator[Block]:
    if worksheet.baseband:
        yield Heading(Text("Baseband"))
        yield from worked_sections(worksheet.baseband, worksheet.steps(worksheet.baseband))
        yield from baseband_plan(worksheet.baseband)


def _hops(worksheet: DesignSheets, *, full: bool) -> Iterator[Block]:
    """The first hop of each kind in full. Of the others, only the steps that are not like one shown."""
    shown: set[Hashable] = set()
    others: list[Block] = []
    for number, hop in enumerate(worksheet.hops, 1):
        steps = {likeness(step): step for step in worksheet.steps(hop) if is_worked(step)}
        new = [step for key, step in steps.items() if key not in shown and step.origin != "given"]
        if full or not shown or len(new) > len(steps) / 3:
            yield Heading(Text("Hop {number}: {name}", number=number, name=hop.name))
            yield from _in_full(worksheet, hop, list(steps.values()))
        elif blocks := [
            *(b for step in new for b in blocks_of(step)),
            *illustrations.of_other_hop(worksheet, hop),
        ]:
            others += [Heading(Text("Hop {number}: {name}", number=number, name=hop.name), 2), *blocks]
        shown |= steps.keys()
    if others:
        yield Heading(Text("What differs on the other hops"))
        yield from others


def _in_full(worksheet: DesignSheets, hop: Sheet, steps: list[Step]) -> Iterator[Block]:
    for title, group in by_section(hop, steps).items():
        yield Heading(title, 2)
        for step in group:
            yield from blocks_of(step)
        yield from illustrations.of_section(worksheet, hop, title)


def calculation_sheet(worksheet: DesignSheets) -> Iterator[Block]:
    yield Heading(Text("Calculation sheet"))
    yield from tables.hop_tables(Text("Hop by hop."), tables.sheet_columns(worksheet), grouped=True)
    if notes := left_out(worksheet):
        yield Bullets(notes)


def _routes(worksheet: DesignSheets, *, full: bool) -> Iterator[Block]:
    for index, route in enumerate(worksheet.routes):
        sheet = route.sheet
        # Hops that stand alone are routes all alike, which the verdict has tabulated.
        if len(sheet.hops) == 1 and (
            (index and not full) or not (sheet.if_known("total_noise") or sheet.if_known("video_spare"))
        ):
            continue
        yield Heading(Text("Route {name}", name=sheet.name))
        yield from worked_sections(sheet, worksheet.steps(sheet))
        yield from percentage_table(sheet)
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
