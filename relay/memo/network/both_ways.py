"""What stands for the direction that is not worked."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.document.model import Block, Heading, Paragraph
from relay.memo import tables
from relay.memo.network.directions import Direction, ways_back
from relay.worksheet.step import Step


def why_worked(direction: Direction) -> Iterator[Block]:
    if direction.better and direction.reason:
        said = Text(
            "This is the worse direction, since {reason}. {other} is tabulated beside it below.",
            reason=direction.reason,
            other=direction.better.name,
        )
        yield Paragraph(said)
    elif direction.better:
        yield Paragraph(Text("{other} fares alike.", other=direction.better.name))


def _printed(step: Step | None) -> object:
    return step and (step.amount.digits() if step.is_number else step.value)


def side_by_side(worksheet: DesignSheets, direction: Direction) -> Iterator[Block]:
    if not direction.better:
        return
    columns = tables.sheet_columns(worksheet, of=[direction.hop, direction.better])
    worse, better = columns.values()
    differing = {
        hop: {
            name: step
            for name, step in own.items()
            if _printed(worse.get(name)) != _printed(better.get(name))
        }
        for hop, own in columns.items()
    }
    caption = Text("Both directions, where they differ. The one that is worked comes first.")
    if any(differing.values()):
        yield Heading(Text("Both directions"), 2)
        yield from tables.hop_tables(caption, differing, grouped=True)


def hop_inputs(worksheet: DesignSheets, columns: tables.Columns) -> Iterator[Block]:
    """A way back has a column only if the design says something of it."""
    backs = ways_back(worksheet)
    mirrored = {
        back
        for back in backs
        if not any(
            setting.written[1].startswith("return.")
            for setting in (*back.entries.settings.values(), *back.entries.given.values())
        )
    }
    stated = {hop: own for hop, own in columns.items() if hop not in mirrored}
    yield from tables.hop_inputs(Text("Inputs that differ from hop to hop."), stated, backs)
    if mirrored:
        note = Text("A way back that has no inputs of its own takes its hop's, with the ends exchanged.")
        yield Paragraph(note, small=True)
