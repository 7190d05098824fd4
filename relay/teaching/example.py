"""A derivation's results, worked with the numbers of the user's own design."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from formulas import Formula, InputError
from formulas.core.text import Text, suggestion
from formulas.derivations.lines import Arrival, Derivation, Recalled
from formulas.derivations.syllabus import deriving
from relay.budgeting.worksheet import Worksheet
from relay.document.model import Banner, Block, Equation, Inline, Paragraph
from relay.memo.working import blocks_of
from relay.rules.books import BASEBAND
from relay.teaching.stand_ins import stand_ins
from relay.worksheet.sheet import Missing, RefusedError, Sheet
from relay.worksheet.step import Applied, Step


@dataclass(frozen=True)
class Case:
    formula: Formula
    step: Step
    in_budget: bool
    remarks: list[Text]


@dataclass
class Example:
    hop: Sheet
    cases: list[Case] = field(default_factory=list)
    lacking: dict[str, None] = field(default_factory=dict)  # keys, in the order missed


def chosen_hops(worksheet: Worksheet, hop: int | str | None) -> list[Sheet]:
    """The hop of this name, or of this number counted from 1. All of them for None."""
    if hop is None:
        return worksheet.hops

    def plain(name: str) -> str:
        return "".join(name.replace("–", "-").casefold().split())

    named = [each for each in worksheet.hops if plain(each.name) == plain(str(hop))]
    numbered = [each for number, each in enumerate(worksheet.hops, 1) if str(number) == str(hop).strip()]
    if not named + numbered:
        near = suggestion(str(hop), [each.name for each in worksheet.hops])
        raise InputError(f"there is no hop {hop!r}: give a number from 1 to {len(worksheet.hops)}, or {near}")
    return (numbered + named)[:1]


def worked_formulas(derivation: Derivation) -> dict[Formula, int]:
    """Its results and the formulas that it recalls on the way, each with the index of its line."""
    return {
        line.formula: index
        for index, line in enumerate(derivation.lines)
        if isinstance(line, Arrival) or (isinstance(line, Recalled) and not deriving(line.formula))
    }


def example_of(derivation: Derivation, worksheet: Worksheet, hops: list[Sheet]) -> Example:
    """From the first of the hops whose budget makes most use of the derivation."""
    examples = [_worked(derivation, worksheet, hop) for hop in hops]
    return max(
        examples, key=lambda each: (len({c.formula for c in each.cases if c.in_budget}), bool(each.cases))
    )


def _worked(derivation: Derivation, worksheet: Worksheet, hop: Sheet) -> Example:
    routes = [route.sheet for route in worksheet.routes if hop in route.sheet.hops][:1]
    sheets = [*filter(None, [worksheet.baseband]), hop, *routes]
    budget = {step: sheet for sheet in sheets for step in worksheet.steps(sheet)}
    example = Example(hop)
    for formula in worked_formulas(derivation):
        used = [s for s in budget if isinstance(s.working, Applied) and s.working.formula is formula]
        for step in used:
            remarks = [Text("For the whole route.")] if budget[step] in routes else []
            example.cases.append(Case(formula, step, True, remarks))
        if used:
            continue
        try:
            for case in _stood_in(formula, hop, [step for step in budget if budget[step] not in routes]):
                example.cases.append(case)
        except Missing as missing:
            example.lacking |= dict.fromkeys(missing.keys)
        except (RefusedError, InputError):
            continue  # no part of the budget, so the design is not at fault
    if not worksheet.baseband and any(key in BASEBAND.rules for key in example.lacking):
        example.lacking = {"[baseband]": None}
    return example


def _stood_in(formula: Formula, hop: Sheet, budget: list[Step]) -> Iterator[Case]:
    for stand_in in stand_ins(formula, hop):
        working, var = hop.apply(formula, **stand_in.bindings), stand_in.var or formula.result
        working.warnings += filter(None, [stand_in.warning])
        step = Step(formula.name, var, float(working.value), "computed", working)
        remarks = [*filter(None, [stand_in.remark])]
        for own in budget:
            same = (own.var.symbol, own.var.unit) == (var.symbol, var.unit)
            if same and own.amount.digits() != step.amount.digits():
                remarks.append(Text("The budget itself has {value}.", value=own.amount))
        yield Case(formula, step, False, remarks)


def example_blocks(example: Example, numbers: dict[Formula, int]) -> Iterator[Block]:
    """`numbers` has the equation at which each formula was reached."""
    for case in example.cases:
        for block in blocks_of(case.step):
            if not isinstance(block, Equation):
                yield block
                continue
            number = f"({numbers[case.formula]})"
            source = (
                Text("by {equation}, as in the budget", equation=number)
                if case.in_budget
                else Text("by {equation}", equation=number)
            )
            note: list[Inline] = [piece for remark in case.remarks for piece in (remark, " ")]
            yield replace(block, source=source, note=[*note, block.note] if note else block.note)
    keys = tuple(example.lacking)
    if example.cases and keys:
        yield Paragraph(Text("The other results would need {keys}.", keys=keys), small=True)
    elif keys:
        yield Banner("note", Text("Not worked"), Text("The design does not state {keys}.", keys=keys))
    elif not example.cases:
        yield Banner("note", Text("Not worked"), Text("The design's budget does not use these results."))
