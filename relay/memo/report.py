"""The short report that `relay budget` prints."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.core.text import Text
from relay.budgeting.assessment import Assessment
from relay.budgeting.notices import left_out
from relay.budgeting.sheets import DesignSheets
from relay.document.model import Block, Bullets, Heading, Paragraph
from relay.memo import tables, verdict
from relay.memo.network import equipment, exposures, legs, plan, routes
from relay.memo.network.directions import ways_back
from relay.memo.percentages import percentage_table
from relay.memo.working import GIVEN_MARK
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step

# What is shown of each hop when there are many.
_MAIN = (
    *("distance", "path_loss", "received_level", "fade_margin", "availability"),
    *("carrier_to_interference", "thermal_noise", "interference_noise", "total_noise", "video_snr"),
)


def _shown(sheet: Sheet, step: Step) -> bool:
    return step.name in (*sheet.book.results, "channels") or step.origin == "given"


def _hops(worksheet: DesignSheets, across: int) -> Iterator[Block]:
    hops = tables.sheet_columns(worksheet, results_only=True)
    if len(hops) <= tables.MANY_HOPS or tables.are_alike(hops):
        backs = ways_back(worksheet)
        yield from tables.hop_tables(
            Text("Hops"), hops, across=across, symbols=False, grouped=True, backs=backs
        )
    else:
        yield tables.row_each(Text("Hops"), Text("Hop"), hops, tables.among(hops, _MAIN))
        yield Paragraph(Text("The other figures of each hop are in the memo and the JSON."), small=True)


def budget_report(assessment: Assessment, across: int = tables.HOPS_ACROSS) -> Iterator[Block]:
    worksheet = assessment.worksheet
    if worksheet.design.title:
        yield Heading(worksheet.design.title)
    if baseband := worksheet.baseband:
        steps = [step for step in worksheet.steps(baseband) if _shown(baseband, step)]
        yield from tables.figure_table(Text("Baseband"), steps)
    yield from equipment.equipment_table(worksheet)
    yield from plan.plan_table(worksheet)
    yield from _hops(worksheet, across)
    yield from legs.leg_tables(worksheet, brief=True)
    if any(hop.entries.given for hop in worksheet.hops):
        yield Paragraph([GIVEN_MARK, " ", Text("Given in the design, not computed.")], small=True)
    yield from exposures.in_report(worksheet)
    yield from routes.in_report(worksheet)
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
