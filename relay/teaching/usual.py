"""The numbers that close a lesson: its results, worked for inputs of the usual size."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from formulas import Formula
from formulas.core.text import Text
from formulas.derivations.lines import Arrival, Derivation
from relay.document.model import Block, Equation
from relay.memo.working import blocks_of
from relay.worksheet.step import Applied, Step


def usual_step(derivation: Derivation, formula: Formula) -> Step:
    values = derivation.usual[formula]
    result, doubts = formula.work(values)
    # The result has the lesson's own symbol, and lacks any optional argument that the lesson left out.
    taught = next(line for line in derivation.lines if isinstance(line, Arrival) and line.formula is formula)
    operands = {
        # A value that was typed is shown as typed, and one from another formula is rounded as in a memo.
        name: Step(name, formula.arguments[name], value, "default" if _is_round(value) else "computed")
        for name, value in values.items()
        if name in taught.arguments
    }
    working = Applied(result, formula.result.unit, formula.source, doubts, formula=formula, operands=operands)
    return Step(formula.name, derivation.symbols[taught.left.text], float(result), "computed", working)


def _is_round(value: float) -> bool:
    return f"{value:.5g}" == f"{value:.12g}"


def usual_blocks(derivation: Derivation, numbers: Mapping[Formula, int]) -> Iterator[Block]:
    """`numbers` has the equation at which each formula was reached."""
    for formula, occasion in derivation.occasions.items():
        source = Text("by {equation}", equation=f"({numbers[formula]})")
        for block in blocks_of(usual_step(derivation, formula)):
            yield replace(block, label=occasion, source=source) if isinstance(block, Equation) else block
