"""Breaking an equation into lines that fit the page. No typesetter that we use does it for us."""

from __future__ import annotations

from formulas.core.amount import Amount
from formulas.core.expression import Expr
from formulas.notation.walk import terms_of
from relay.document.model import Equation

# A piece follows its sign: "eq", "approx", "add" or "sub".
Piece = tuple[str, Expr | Amount]

PAGE_WIDTH = 74.0  # in digits of the body type


def width(expr: Expr) -> float:
    """Roughly how many digits wide it is when typeset."""
    if not expr.args:
        base, _, subscript = expr.text.partition("_")
        return len(base) * (1 if expr.op == "number" else 1.5) + 0.75 * len(subscript) + 4 * ("e" in base[1:])
    widths = [width(arg) for arg in expr.args]
    if expr.op == "div":
        return max(widths) + 1
    if expr.op == "pow":
        exponent = sum(map(width, expr.args[1].args)) + 2 if expr.args[1].op == "div" else widths[1]
        return widths[0] + 0.7 * exponent + 2 * bool(expr.args[0].args)
    return sum(widths) + {"neg": 1.5, "add": 2.5, "sub": 2.5, "mul": 2.5}.get(expr.op, 5)


def lines(equation: Equation, page: float = PAGE_WIDTH) -> list[list[Piece]]:
    """What stands to the right of the left-hand side: on one line if it fits, else a side to a line."""
    room = page - width(equation.left)
    sides = [side if isinstance(side, tuple) else ("eq", side) for side in equation.sides]
    result: list[Piece] = [("eq", equation.result)] if equation.result else []
    result_width = len(str(equation.result)) + 4 if result else 0
    if sum(width(side) + 3 for _, side in sides) + result_width <= room:
        return [[*sides, *result]]
    rows: list[list[Piece]] = []
    used = 0.0
    for relation, side in sides:
        (_, first), *rest = terms_of(side)
        rows.append([(relation, first)])
        used = width(first) + 3
        for sign, term in rest:
            if used + width(term) + 2.5 > room:
                rows.append([])
                used = 3
            rows[-1].append((sign, term))
            used += width(term) + 2.5
    if used + result_width > room and result:
        rows.append([])
    rows[-1] += result
    return rows
