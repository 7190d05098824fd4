"""The short report that `relay budget` prints."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.core.text import Text
from relay.budgeting.assessment import Assessment
from relay.budgeting.notices import left_out
from relay.document.model import Block, Bullets, Heading, Paragraph
from relay.memo import tables, verdict
from relay.memo.percentages import percentage_table
from relay.memo.working import GIVEN_MARK
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step


def _shown(sheet: Sheet, step: Step) -> bool:
    return step.name in (*sheet.book.results, "channels") or step.origin == "given"


def budget_report(assessment: Assessment, across: int = tables.HOPS_ACROSS) -> Iterator[Block]:
    worksheet = assessment.worksheet
    if worksheet.design.title:
        yield Heading(worksheet.design.title)
    if baseband := worksheet.baseband:
        steps = [step for step in worksheet.steps(baseband) if _shown(baseband, step)]
        yield from tables.figure_table(Text("Baseband"), steps)
    hops = tables.sheet_columns(worksheet, results_only=True)
    yield from tables.hop_tables(Text("Hops"), hops, across=across, symbols=False, grouped=True)
    if any(hop.entries.given for hop in worksheet.hops):
        yield Paragraph([GIVEN_MARK, " ", Text("Given in the design, not computed.")], small=True)
    for route in (route.sheet for route in worksheet.routes if len(route.sheet.hops) > 1):
        steps = [step for step in worksheet.steps(route) if _shown(route, step)]
        yield from tables.figure_table(Text("Route {name}", name=route.name), steps)
    for each in worksheet.routes:
        yield from percentage_table(each.sheet)
    yield from verdict.clause_table(assessment.verdict)
    yield from verdict.condition_table(assessment.verdict)
    if notes := left_out(worksheet):
        yield Bullets(notes)
    if assessment.warnings:
        yield Heading(Text("Warnings"), 2)
        yield Bullets(assessment.warnings)
    yield verdict.banner(assessment.verdict)
