"""A derivation's results, worked with the numbers of the user's own design."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from math import isclose

from formulas import Formula, InputError
from formulas.core.text import Text
from formulas.derivations.lines import Arrival, Derivation, Recalled
from formulas.derivations.syllabus import deriving
from formulas.propagation import geometry, link
from relay.budgeting.sheets import DesignSheets
from relay.design.books import BASEBAND
from relay.design.lookup import find_hop
from relay.document.model import Banner, Block, Equation, Inline, Paragraph
from relay.memo.working import blocks_of
from relay.rules.network.passive import legs_of
from relay.teaching.stand_ins import StandIn, stand_ins
from relay.worksheet.book import step_for
from relay.worksheet.section import Binding
from relay.worksheet.sheet import Missing, RefusedError, Sheet
from relay.worksheet.step import Applied, Method, Step

_NUMERICAL = Text("The closed forms do not apply to this hop.")
# A passive repeater bends the path, so these hold for each leg and not for their sum.
_OF_A_STRAIGHT_PATH = (link.free_space_loss, geometry.fresnel_radius, geometry.earth_bulge)


@dataclass(frozen=True)
class Case:
    formula: Formula | None  # None for a numerical method
    step: Step
    in_budget: bool
    remarks: list[Text]


@dataclass
class Example:
    hop: Sheet
    cases: list[Case] = field(default_factory=list)
    lacking: dict[str, None] = field(default_factory=dict)  # keys, in the order missed


def chosen_hops(worksheet: DesignSheets, hop: int | str | None) -> list[Sheet]:
    """The hop of this name, or of this number counted from 1. All of them for None."""
    hops = worksheet.hops
    return hops if hop is None else [hops[find_hop([each.name for each in hops], hop)]]


def worked_formulas(derivation: Derivation) -> dict[Formula, int]:
    """Its results and the formulas that it recalls on the way, each with the index of its line."""
    return {
        line.formula: index
        for index, line in enumerate(derivation.lines)
        if isinstance(line, Arrival) or (isinstance(line, Recalled) and not deriving(line.formula))
    }


def example_of(derivation: Derivation, worksheet: DesignSheets, hops: list[Sheet]) -> Example:
    """From the first of the hops whose budget makes most use of the derivation."""
    examples = (_worked(derivation, worksheet, hop) for hop in hops)
    return max(
        examples, key=lambda each: (len({c.formula for c in each.cases if c.in_budget}), bool(each.cases))
    )


def _worked(derivation: Derivation, worksheet: DesignSheets, hop: Sheet) -> Example:
    routes = [route.sheet for route in worksheet.routes if hop in route.sheet.hops][:1]
    sheets = [*filter(None, [worksheet.baseband]), hop, *routes]
    budget = {step: sheet for sheet in sheets for step in worksheet.steps(sheet)}
    example = Example(hop)

    def work(formula: Formula, sheet: Sheet, steps: Mapping[Step, Sheet], *where: Text) -> None:
        used = [s for s in steps if isinstance(s.working, Applied) and s.working.formula is formula]
        for step in used:
            remarks = [Text("For the whole route.")] if steps[step] in routes else [*where]
            example.cases.append(Case(formula, step, True, remarks))
        if used:
            return
        try:
            for case in _stood_in(formula, sheet, [step for step in steps if steps[step] not in routes]):
                example.cases.append(replace(case, remarks=[*where, *case.remarks]))
        except Missing as missing:
            example.lacking |= dict.fromkeys(missing.keys)
        except (RefusedError, InputError):
            pass  # no part of the budget, so the design is not at fault

    for formula in worked_formulas(derivation):
        legs = legs_of(hop) if formula in _OF_A_STRAIGHT_PATH else []
        for leg in legs:
            where = Text("Taking the leg {leg} as a hop.", leg=leg.name)
            work(formula, leg, dict.fromkeys(worksheet.steps(leg), leg), where)
        if not legs:
            work(formula, hop, budget)
    if not example.cases:
        example.cases += _by_method(derivation, (step for step in budget if budget[step] not in routes))
    if not worksheet.baseband and any(key in BASEBAND.rules for key in example.lacking):
        example.lacking = {"[baseband]": None}
    return example


def _by_method(derivation: Derivation, budget: Iterable[Step]) -> Iterator[Case]:
    """Where no closed form applies, the budget may have found the same result numerically."""
    formula = derivation.formulas[-1]
    for step in budget:
        if step.var == formula.result and isinstance(step.working, Method):
            yield Case(None, step, True, [_NUMERICAL])
            return


def _bindings(formula: Formula, stand_in: StandIn, hop: Sheet) -> dict[str, Binding]:
    """A lesson's formula may have arguments that no budget knows."""
    unknown = [name for name in formula.arguments if step_for(name) not in hop.book.vocabulary]
    if lacking := [
        name for name in unknown if name not in formula.defaults and name not in stand_in.bindings
    ]:
        raise Missing(lacking)
    return dict.fromkeys(unknown) | stand_in.bindings


def _stood_in(formula: Formula, hop: Sheet, budget: list[Step]) -> Iterator[Case]:
    for stand_in in stand_ins(formula, hop):
        working, var = hop.apply(formula, **_bindings(formula, stand_in, hop)), stand_in.var or formula.result
        if stand_in.numerical and working.warnings:
            yield Case(None, stand_in.numerical, True, [_NUMERICAL])
            continue
        working.warnings += filter(None, [stand_in.warning])
        value, remarks = float(working.value), list(stand_in.remarks)
        for own in (own for own in budget if (own.var.symbol, own.var.unit) == (var.symbol, var.unit)):
            if isclose(own.value, value, rel_tol=1e-4):  # the same figure, so it is open to the same doubts
                working.warnings += [doubt for doubt in own.warnings if doubt not in working.warnings]
            else:
                remarks.append(Text("The budget itself has {value}.", value=own.amount))
        yield Case(formula, Step(formula.name, var, value, "computed", working), False, remarks)


def _source(case: Case, numbers: dict[Formula, int]) -> Text:
    if case.formula is None:
        return Text("as in the budget")
    number = f"({numbers[case.formula]})"
    if case.in_budget:
        return Text("by {equation}, as in the budget", equation=number)
    return Text("by {equation}", equation=number)


def example_blocks(example: Example, numbers: dict[Formula, int]) -> Iterator[Block]:
    """`numbers` has the equation at which each formula was reached."""
    for case in example.cases:
        for block in blocks_of(case.step):
            if not isinstance(block, Equation):
                yield block
                continue
            source = _source(case, numbers)
            note: list[Inline] = [piece for remark in case.remarks for piece in (remark, " ")]
            yield replace(block, source=source, note=[*note, block.note] if note else block.note)
    keys = tuple(example.lacking)
    if example.cases and keys:
        yield Paragraph(Text("The other results would need {keys}.", keys=keys), small=True)
    elif keys:
        yield Banner("note", Text("Not worked"), Text("The design does not state {keys}.", keys=keys))
    elif not example.cases:
        yield Banner("note", Text("Not worked"), Text("The design's budget does not use these results."))
