"""What the path adds to a memo."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.design.model import contents
from relay.document.model import Block
from relay.memo.path.chart import profile_chart
from relay.memo.path.network import network_sketch
from relay.memo.path.pattern import height_pattern
from relay.memo.path.tables import clearance_table, method_table, radial_table
from relay.rules.path import clearance, coverage, diffraction, reflection
from relay.worksheet.sheet import Sheet

_MOST_DRAWN = 24  # hops: in a larger design, only those worked in full get a chart

_AFTER = {
    clearance.section.title: (profile_chart, clearance_table),
    diffraction.section.title: (method_table,),
    reflection.section.title: (height_pattern,),
    coverage.radials.title: (radial_table,),
}


def of_section(worksheet: DesignSheets, hop: Sheet, title: Text) -> Iterator[Block]:
    for blocks in _AFTER.get(title, ()):
        yield from blocks(hop)


def of_network(worksheet: DesignSheets) -> Iterator[Block]:
    yield from network_sketch(worksheet)


def of_other_hop(worksheet: DesignSheets, hop: Sheet) -> Iterator[Block]:
    if len(contents(worksheet.design).file.hop) <= _MOST_DRAWN:
        sections = {step.section for step in worksheet.steps(hop)}
        for title in (title for title in _AFTER if title in sections):
            yield from of_section(worksheet, hop, title)
