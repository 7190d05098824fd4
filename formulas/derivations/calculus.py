"""The signs that a derivation needs beyond a formula's operations."""

from __future__ import annotations

import math

from formulas.core.expression import Expr, Term, lift

INFINITY = lift(math.inf)
IMAGINARY = Expr("constant", text="j", value=math.nan)


def _node(op: str, *args: Term) -> Expr:
    return Expr(op, tuple(map(lift, args)))


def integral(term: Term, variable: Expr, low: Term, high: Term) -> Expr:
    return _node("integral", term, variable, low, high)


def summed(term: Term, index: Expr, first: Term, last: Term) -> Expr:
    return _node("sum", term, index, first, last)


def derivative(term: Term, variable: Expr) -> Expr:
    return _node("derivative", term, variable)


def limit(term: Term, variable: Expr, towards: Term) -> Expr:
    """From above, unless towards infinity."""
    return _node("limit", term, variable, towards)


def mean(term: Term) -> Expr:
    """The expectation over every variable that has been given a density."""
    return _node("mean", term)


def factorial(count: Term) -> Expr:
    return _node("factorial", count)


def erfc(argument: Term) -> Expr:
    return _node("erfc", argument)
