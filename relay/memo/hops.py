"""The hops' working in a memo: which are shown in full, and what is shown of the others."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from formulas.core.text import Text
from relay.budgeting.assessment import Assessment
from relay.budgeting.sheets import DesignSheets
from relay.document.model import Block, Heading, Paragraph, Strong
from relay.memo import illustrations
from relay.memo.network import both_ways, exposures, legs
from relay.memo.network.directions import worse_first
from relay.memo.working import blocks_of, by_section, is_worked, likeness
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step


def worked_hops(result: Assessment, *, full: bool) -> Iterator[Block]:
    """The first hop of each kind in full. Of the others, only the steps that are not like one shown."""
    shown: set[Hashable] = set()
    others: list[Block] = []
    worksheet, limiting = result.worksheet, result.verdict.limiting
    for direction in worse_first(result):
        hop = direction.hop
        steps = {likeness(step): step for step in worksheet.steps(hop) if is_worked(step)}
        new = [step for key, step in steps.items() if key not in shown and step.origin != "given"]
        is_first_passive = any(step.name == "passive_gain" for step in new)
        if full or not shown or len(new) > len(steps) / 3 or is_first_passive:
            yield Heading(direction.title)
            yield from both_ways.why_worked(direction)
            for title, leg in legs.titled_legs(worksheet, hop):
                yield Heading(title, 2)
                yield from _in_full(worksheet, leg, _unshown(worksheet, leg, shown, every=True), 3)
            yield from _in_full(worksheet, hop, list(steps.values()))
            yield from both_ways.side_by_side(worksheet, direction)
        elif blocks := [
            *(_other_legs(worksheet, hop, shown) if direction.is_drawn else ()),
            *(b for step in new for b in blocks_of(step)),
            *(illustrations.of_other_hop(worksheet, hop) if direction.is_drawn else ()),
            *(exposures.at_receiver(hop) if limiting and limiting.hop == hop.name else ()),
        ]:
            others += [Heading(direction.title, 2), *blocks]
        shown |= steps.keys()
    if others:
        yield Heading(Text("What differs on the other hops"))
        yield from others


def _unshown(worksheet: DesignSheets, leg: Sheet, shown: set[Hashable], *, every: bool = False) -> list[Step]:
    """A leg's steps, which from now on count as shown, though not for a hop."""
    steps = {("leg", likeness(step)): step for step in worksheet.steps(leg) if is_worked(step)}
    new = [step for key, step in steps.items() if every or key not in shown]
    shown.update(steps)
    return new


def _other_legs(worksheet: DesignSheets, hop: Sheet, shown: set[Hashable]) -> Iterator[Block]:
    for title, leg in legs.titled_legs(worksheet, hop):
        worked = [block for step in _unshown(worksheet, leg, shown) for block in blocks_of(step)]
        if blocks := [*worked, *illustrations.of_other_hop(worksheet, leg)]:
            yield from (Paragraph(Strong(title)), *blocks)


def _in_full(worksheet: DesignSheets, hop: Sheet, steps: list[Step], level: int = 2) -> Iterator[Block]:
    for title, group in by_section(hop, steps).items():
        yield Heading(title, level)
        for step in group:
            yield from blocks_of(step)
        yield from illustrations.of_section(worksheet, hop, title)
