"""The operations a formula's body may use. Each works on numbers, arrays and symbols alike."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any, cast

import numpy as np

from formulas.core.arrays import Truth
from formulas.core.expression import TRACING, Constant, Expr, combine, lift
from formulas.core.units import Real

PI = Constant("π", math.pi)
LIGHT_SPEED = Constant("c", 299_792_458.0)
BOLTZMANN = Constant("k_B", 1.380649e-23)

# Two numbers this close are one: far more than a long sum gathers, far less than anyone states.
ROUNDING = 1e-11

_NUMERIC: dict[str, Callable[..., Real]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": np.divide,
    "pow": np.float_power,
    "neg": operator.neg,
    "abs": np.abs,
    "and": np.logical_and,
}


def _traced(tree: Expr) -> Real:
    """A body is written for numbers. While it is traced, trees stand in for them."""
    return cast("Real", tree)


def operation(name: str, numeric: Callable[..., Any]) -> Callable[..., Real]:
    """Declare an operation. Unless a notation has a form for it, it prints as name(arguments)."""
    _NUMERIC[name] = numeric

    def apply(*args: Real) -> Real:
        return _traced(Expr(name, tuple(map(lift, args)))) if TRACING.get() else numeric(*args)

    return apply


def special(name: str) -> Callable[..., Any]:
    """A function of scipy.special, imported when first called: most budgets need none."""
    return lambda *args: getattr(import_module("scipy.special"), name)(*args)


log10 = operation("log", np.log10)
ln = operation("ln", np.log)
exp = operation("exp", np.exp)
sqrt = operation("sqrt", np.sqrt)
sin = operation("sin", np.sin)
cos = operation("cos", np.cos)
tan = operation("tan", np.tan)
arcsin = operation("arcsin", np.arcsin)
arccos = operation("arccos", np.arccos)
arctan = operation("arctan", np.arctan)
magnitude = operation("abs", np.abs)
floor = operation("floor", np.floor)
maximum = operation("max", np.maximum)
minimum = operation("min", np.minimum)
where = operation("where", lambda condition, yes, no: np.asarray(np.where(condition, yes, no))[()])


def _comparison(name: str, holds: Callable[[Real, Real], Truth], side: int) -> Callable[[Real, Real], Truth]:
    """One that rounding cannot tip: hops that add up to 840.0000000000002 km are at most 840 km long."""

    def numeric(value: Real, bound: Real) -> Truth:
        # Held finite, so that an infinite bound stays one.
        return holds(value, bound + side * ROUNDING * np.minimum(1 + np.abs(bound), 1e300))

    return cast("Callable[[Real, Real], Truth]", operation(name, numeric))


under = _comparison("lt", operator.lt, -1)
at_most = _comparison("le", operator.le, +1)
exceeds = _comparison("gt", operator.gt, +1)
at_least = _comparison("ge", operator.ge, -1)


def number(value: float) -> Real:
    """A literal that must stay as written: number(2) / 3 prints as a fraction, 2 / 3 as 0.666…"""
    return _traced(lift(value)) if TRACING.get() else value


def evaluate(expr: Expr, values: Mapping[str, Real] | None = None) -> Real:
    """The value of a tree, given the values of its symbols."""
    if expr.op == "symbol":
        return (values or {})[expr.name]
    if not expr.args:
        return np.float64(expr.value)
    with np.errstate(all="ignore"):
        return _NUMERIC[expr.op](*(evaluate(arg, values) for arg in expr.args))


def branch_taken(expr: Expr, values: Mapping[str, Real]) -> Expr:
    """The expression with each where() reduced to the case that holds for these scalar values."""
    if expr.op == "where":
        condition, yes, no = expr.args
        return branch_taken(yes if evaluate(condition, values) else no, values)
    args = [branch_taken(arg, values) for arg in expr.args]
    return combine(expr.op, *args) if expr.op in ("add", "sub") else expr.with_args(*args)
