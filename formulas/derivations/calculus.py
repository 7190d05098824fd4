"""The signs that a derivation needs beyond a formula's operations."""

from __future__ import annotations

import math

from formulas.core.expression import Expr, lift
from formulas.core.units import Real

INFINITY = lift(math.inf)
IMAGINARY = Expr("constant", text="j", value=math.nan)


def _node(op: str, *args: Real) -> Expr:
    return Expr(op, tuple(map(lift, args)))


def integral(term: Real, variable: Expr, low: Real, high: Real) -> Expr:
    return _node("integral", term, variable, low, high)


def summed(term: Real, index: Expr, first: Real, last: Real) -> Expr:
    return _node("sum", term, index, first, last)


def derivative(term: Real, variable: Expr) -> Expr:
    return _node("derivative", term, variable)


def limit(term: Real, variable: Expr, towards: Real) -> Expr:
    """From above, unless towards infinity."""
    return _node("limit", term, variable, towards)


def mean(term: Real) -> Expr:
    """The expectation over every variable that has been given a density."""
    return _node("mean", term)


def factorial(count: Real) -> Expr:
    return _node("factorial", count)


def erfc(argument: Real) -> Expr:
    return _node("erfc", argument)
