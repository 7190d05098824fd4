"""A step as the lines that a checker reads: the equation, the values put in, the result."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import dropwhile

import numpy as np

from formulas.core.amount import Amount
from formulas.core.expression import Expr, numeral, sum_of, symbol
from formulas.core.operations import branch_taken, evaluate
from relay.worksheet.step import Applied, Step, Summed

_MOST_EXTRA_DIGITS = 9


@dataclass(frozen=True)
class Lines:
    symbolic: Expr
    expression: Expr  # in the names of `operands`
    operands: dict[str, Amount]
    result: Amount  # in the formula's own unit
    converted: tuple[tuple[str, str], ...] = ()  # symbol and unit of operands that enter in another unit

    @cached_property
    def substituted(self) -> Expr:
        """Slow, and wanted only for the steps that are shown."""
        return _substituted(self.expression, self.operands, self.result)


def lines_of(step: Step) -> Lines | None:
    """None for a step that has no equation, or whose value is an array."""
    working = step.working
    if not isinstance(working, Applied | Summed) or np.ndim(working.value):
        return None
    result = Amount(working.value, working.unit)
    if isinstance(working, Summed):
        operands = {str(i): _operand(term, working.unit) for i, term in enumerate(working.terms)}
        leaves = [symbol(term.var.symbol, str(i)) for i, term in enumerate(working.terms)]
        expression = sum_of(leaves or [numeral("0")])  # a loss may be nothing but an antenna's gain
        for term in working.less:
            operands[term.name] = term.amount
            leaves.append(symbol(term.var.symbol, term.name))
            expression -= leaves[-1]
        return Lines(expression if working.less else _sum_in_symbols(leaves), expression, operands, result)
    arguments = working.formula.arguments
    operands = {name: _operand(operand, arguments[name].unit) for name, operand in working.operands.items()}
    values = {name: operand.value for name, operand in operands.items()}
    expression = branch_taken(working.formula.expression(operands), values)
    symbols = {name: symbol(operand.var.symbol, name) for name, operand in working.operands.items()}
    converted = [
        (operand.var.symbol, arguments[name].unit)
        for name, operand in working.operands.items()
        if operand.var.unit != arguments[name].unit
    ]
    return Lines(expression.substitute(symbols), expression, operands, result, tuple(converted))


def _operand(step: Step, unit: str) -> Amount:
    return Amount(step.to(unit), unit, exact=step.amount.exact)


def _sum_in_symbols(leaves: list[Expr]) -> Expr:
    """The like terms of a route's hops go under one sign, before any term of the route's own."""
    first = leaves[0].text
    rest = list(dropwhile(lambda leaf: leaf.text == first, leaves))
    if len(leaves) - len(rest) == 1:
        return sum_of(leaves)
    return sum_of([Expr("total", (symbol(f"{first},i" if "_" in first else f"{first}_i"),)), *rest])


def _substituted(expression: Expr, operands: dict[str, Amount], result: Amount) -> Expr:
    """The values, with just enough digits for a calculator to give the printed result."""
    for extra in range(_MOST_EXTRA_DIGITS + 1):
        numbers = {name: numeral(amount.digits(extra)) for name, amount in operands.items()}
        line = _constants_as_numbers(expression.substitute(numbers))
        redone = Amount(float(evaluate(line)), result.unit)
        if numeral(redone.digits()).value == numeral(result.digits()).value:
            break
    return line


def _constants_as_numbers(expr: Expr) -> Expr:
    if expr.op == "constant" and expr.text != "π":
        return numeral(f"{expr.value:.9g}")
    return expr.with_args(*map(_constants_as_numbers, expr.args))
