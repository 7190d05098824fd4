"""Why a formula that is given in pieces took the piece that the memo shows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from formulas.core.expression import Expr, symbol
from formulas.core.operations import branch_taken, evaluate
from formulas.core.units import Real
from relay.document.lines import PAGE_WIDTH, width
from relay.worksheet.step import Applied, Working

_OPPOSITE = {"lt": "ge", "le": "gt", "gt": "le", "ge": "lt"}


def conditions(working: Working | None) -> list[Expr]:
    """The comparisons that hold, in the memo's symbols. One too long for a line is left out."""
    if not isinstance(working, Applied):
        return []
    formula, operands = working.formula, working.operands
    values = {name: operand.to(formula.arguments[name].unit) for name, operand in operands.items()}
    symbols = {name: symbol(operand.var.symbol, name) for name, operand in operands.items()}
    held = (each.substitute(symbols) for each in _tested(formula.expression(operands), values))
    return [
        each
        for each in dict.fromkeys(held)
        if width(each) < 0.7 * PAGE_WIDTH and any(node.op == "symbol" for node in each.walk())
    ]


def _tested(expr: Expr, values: Mapping[str, Real]) -> Iterator[Expr]:
    parts = expr.args
    if expr.op == "where":
        condition, yes, no = parts
        holds = bool(evaluate(condition, values))
        yield from _as_found(branch_taken(condition, values), values, holds=holds)
        parts = (yes if holds else no,)
    for part in parts:
        yield from _tested(part, values)


def _as_found(condition: Expr, values: Mapping[str, Real], *, holds: bool) -> Iterator[Expr]:
    """Of a pair that fails, only the half that fails."""
    if condition.op == "and":
        for part in condition.args:
            yield from _as_found(part, values, holds=holds)
    elif condition.op in _OPPOSITE and bool(evaluate(condition, values)) == holds:
        yield condition if holds else Expr(_OPPOSITE[condition.op], condition.args)
