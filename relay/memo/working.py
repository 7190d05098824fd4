"""Steps as equations: the formula, the values put in, and the result."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator

import numpy as np

from formulas.core.expression import symbol
from formulas.core.text import Text
from relay.document.model import Banner, Block, Capital, Digits, Equation, Heading, Inline, Paragraph, Strong
from relay.memo.cases import conditions
from relay.worksheet.equation import lines_of
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Step

GIVEN_MARK = "†"
NOT_NEEDED = Text("none")


def mention(step: Step) -> Inline:
    return step.source.mention if step.source else ""


def sign(step: Step) -> Inline:
    return symbol(step.var.symbol) if step.var.symbol else ""


def is_not_needed(step: Step) -> bool:
    """A fading law gives a negative margin where it has no fades to speak of. Its size means nothing."""
    return step.name == "required_fade_margin" and step.origin == "computed" and bool(np.all(step.value < 0))


def value_of(step: Step) -> Inline:
    """The value for a table that gives the unit apart."""
    if is_not_needed(step):
        return NOT_NEEDED
    if step.is_number:
        return [Digits(step.amount), GIVEN_MARK] if step.origin == "given" else Digits(step.amount)
    if isinstance(step.value, bool):
        return Text("yes") if step.value else Strong(Text("no"))
    return step.value if isinstance(step.value, Text) else str(step.value)


def is_stated(step: Step) -> bool:
    return step.origin != "computed"


def is_worked(step: Step) -> bool:
    """Inputs and defaults are listed, not worked, and verdicts have a table of their own."""
    return step.origin in ("computed", "given") and step.name != "met"


def likeness(step: Step) -> Hashable:
    """Equal for steps that differ only in their numbers."""
    lines = lines_of(step)
    method = step.working.method.message if isinstance(step.working, Method) else None
    return step.name, step.origin, is_not_needed(step), lines.symbolic if lines else method


def blocks_of(step: Step) -> Iterator[Block]:
    label, left = Capital(step.label), symbol(step.var.symbol)
    method = step.working.method if isinstance(step.working, Method) else ""
    if is_not_needed(step):
        reason = Text("By its fading law, the hop is reliable enough at its threshold.")
        yield Paragraph([label, ": ", Strong(NOT_NEEDED), ". ", reason])
    elif lines := lines_of(step):
        sides = [side for side in (lines.symbolic, lines.substituted) if side.args or side.op == "symbol"]
        # The sum over a route of one hop would read N = N.
        sides = [side for side in sides if side.args or side.text != left.text]
        note: list[Inline] = []
        for name, unit in lines.converted:
            note += ["; " if note else "", symbol(name), " ", Text("in {unit}", unit=unit)]
        for index, condition in enumerate(conditions(step.working)):
            note += ["; " if note else "", "" if index else [Text("since"), " "], condition]
        yield Equation(label, left, sides, lines.result, mention(step), note)
    elif step.origin == "given":
        yield Equation(
            label, left, (), step.amount, Text("given"), Text("Given in the design, not computed.")
        )
    elif step.is_number:
        yield Equation(label, left, (), step.amount, mention(step), method)
    else:
        yield Paragraph([label, ": ", Strong(value_of(step)), ". ", method])
    for warning in step.warnings:
        yield Banner("note", Text("Warning"), [Capital(warning), "."])


def by_section(sheet: Sheet, steps: Iterable[Step]) -> dict[Text, list[Step]]:
    """Steps under their headings, in the order of the book."""
    groups: dict[Text, list[Step]] = {title: [] for title in sheet.book.titles}
    for step in steps:
        if step.section:
            groups[step.section].append(step)
    return {title: group for title, group in groups.items() if group}


def worked_sections(sheet: Sheet, steps: Iterable[Step], level: int = 2) -> Iterator[Block]:
    for title, group in by_section(sheet, filter(is_worked, steps)).items():
        yield Heading(title, level)
        for step in group:
            yield from blocks_of(step)
