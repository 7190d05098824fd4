"""A calculation as its reader sees it, and as plain data."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from formulas.core.text import Text
from relay.budgeting.json_view import figure, sentence
from relay.document.model import AsWritten, Banner, Block, Capital, Inline, Paragraph, Strong, Table
from relay.memo.working import blocks_of, mention, value_of
from relay.studies.calculating.calculation import Calculation
from relay.wording import Wording
from relay.worksheet.step import Step


def _doubts_of_assumptions(found: Calculation) -> list[Text]:
    return [Text("{places}: {note}.", places=s.name, note=note) for s in found.assumed for note in s.warnings]


def report(found: Calculation) -> Iterator[Block]:
    if found.assumed:
        rows: list[list[Inline]] = [
            [step.name, Capital(step.label), step.amount if step.is_number else value_of(step), mention(step)]
            for step in found.assumed
        ]
        head = [Text("Key"), Text("Meaning"), Text("Default"), Text("Source")]
        yield Paragraph(Text("Assumed, since they are not stated:"))
        yield Table("", head, rows, "llrl")
    yield from (Banner("note", Text("Warning"), doubt) for doubt in _doubts_of_assumptions(found))
    for step in found.steps:
        yield from blocks_of(step)
    result = found.steps[-1]
    if found.unknown or found.answer.unit != result.var.unit:
        yield Paragraph(Strong([found.unknown or result.name, " = ", AsWritten(found.answer)]))
    yield from (Banner("note", Text("Warning"), [Capital(note), "."]) for note in found.notes)


def _entry(step: Step) -> dict[str, Any]:
    return {"name": step.name, **figure(step.value, step.var.unit)}


def as_data(found: Calculation, wording: Wording) -> dict[str, Any]:
    result, answer = found.steps[-1], figure(found.answer.value, found.answer.unit)
    warnings = [
        *_doubts_of_assumptions(found),
        *(w for step in found.steps for w in step.warnings),
        *found.notes,
    ]
    return {
        "formula": result.name,
        "result": figure(result.value, result.var.unit) if found.unknown else answer,
        **({"key": found.unknown, "value": answer} if found.unknown else {}),
        "assumed": list(map(_entry, found.assumed)),
        "steps": list(map(_entry, found.steps)),
        "warnings": [sentence(warning, wording) for warning in warnings],
    }
