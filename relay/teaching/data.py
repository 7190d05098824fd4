"""Derivations and their proofs as JSON."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any

from formulas import Formula
from formulas.core.expression import Expr
from formulas.derivations import lines
from formulas.derivations.grounds import grounds
from formulas.derivations.lines import Derivation
from formulas.notation.latex import Latex
from formulas.notation.plain import Plain
from relay.budgeting.json_view import figure, sentence
from relay.teaching.example import Example
from relay.teaching.steps import KINDS
from relay.teaching.usual import usual_step
from relay.wording import Wording


def summary(derivation: Derivation, wording: Wording) -> dict[str, Any]:
    formulas = [formula.name for formula in derivation.formulas]
    return {"name": derivation.name, "title": wording.say(derivation.title), "formulas": formulas}


def whole(derivation: Derivation, example: Example | None, wording: Wording) -> dict[str, Any]:
    data = summary(derivation, wording) | {
        "question": wording.say(derivation.question),
        "plan": wording.say(derivation.plan),
        "assumptions": [wording.say(assumption) for assumption in derivation.assumptions],
        "steps": [_step(derivation, index, wording) for index in range(len(derivation.lines))],
        "remember": wording.say(derivation.remember),
        "usual": [_usual(derivation, formula, wording) for formula in derivation.usual],
    }
    return data | {"example": _example(example, wording)} if example else data


def _step(derivation: Derivation, index: int, wording: Wording) -> dict[str, Any]:
    line, write = derivation.lines[index], Plain().write
    sides = zip(line.relations, line.right, strict=True)
    equation = reduce(lambda left, side: Expr(side[0], (left, side[1])), sides, line.left)
    data = {
        "kind": KINDS[type(line)].message,
        "reason": wording.say(line.why),
        "equation": write(equation),
        "latex": Latex().write(equation),
        "at": {write(name): write(value) for name, value in line.at.items()},
        "from": [earlier + 1 for earlier in grounds(derivation, index)],
    }
    return data | {"error": write(line.error)} if isinstance(line, lines.Approximation) else data


def _usual(derivation: Derivation, formula: Formula, wording: Wording) -> dict[str, Any]:
    values = derivation.usual[formula]
    return {
        "formula": formula.name,
        "occasion": wording.say(derivation.occasions[formula]),
        "inputs": {name: figure(values[name], var.unit) for name, var in formula.arguments.items()},
        "result": figure(usual_step(derivation, formula).value, formula.result.unit),
    }


def _example(example: Example, wording: Wording) -> dict[str, Any]:
    results = [
        {
            "formula": case.formula.name if case.formula else None,
            "symbol": case.step.var.symbol,
            "result": figure(case.step.value, case.step.var.unit),
            "in_budget": case.in_budget,
            "remarks": [sentence(remark, wording) for remark in case.remarks],
            "warnings": [sentence(warning, wording) for warning in case.step.warnings],
        }
        for case in example.cases
    ]
    return {"hop": example.hop.name, "results": results, "needs": list(example.lacking)}


def proofs(derivations: Sequence[Derivation]) -> list[dict[str, Any]]:
    """Checks every step, which alone needs sympy."""
    from formulas.derivations.proof.check import first_flaw

    found = []
    for derivation in derivations:
        flaw = first_flaw(derivation)
        checked = sum(line.is_proved for line in derivation.lines)
        proof = {"name": derivation.name, "verified": flaw is None, "steps_checked": checked}
        found.append(proof | {"flaw": {"step": flaw.line, "reason": flaw.reason}} if flaw else proof)
    return found
