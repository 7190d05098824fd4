"""A tree as a sympy expression, in the light of the lines so far.

Numbers become exact rationals. No text is ever parsed as an expression.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

import sympy

from formulas.core.expression import Expr
from formulas.core.variable import Var
from formulas.derivations.lines import Span
from formulas.derivations.proof import analysis
from formulas.derivations.proof.algebra import ProofError, Value, sign

_CONSTANTS = {"π": sympy.pi, "j": sympy.I}
_SAME_NAME = ("exp", "sqrt", "sin", "cos", "tan", "factorial", "erf", "erfc", "besselj")
_OPERATIONS: dict[str, Callable[..., Value]] = {
    **{name: getattr(operator, name) for name in ("add", "sub", "mul", "pow", "neg", "lt", "le", "gt", "ge")},
    **{name: getattr(sympy, name) for name in _SAME_NAME},
    "div": operator.truediv,
    "and": sympy.And,
    "ln": sympy.log,
    "log": lambda x: sympy.log(x) / sympy.log(10),
    "arctan": sympy.atan,
    "H": sympy.harmonic,
    "P": lambda order, x: sympy.lowergamma(order, x) / sympy.gamma(order),
    "abs": lambda x: analysis.decided(abs(x)),
    "max": analysis.larger,
    "where": lambda condition, yes, no: sympy.Piecewise((yes, analysis.decided(condition)), (no, True)),
}


def is_positive(var: Var) -> bool:
    """Zero, where the bounds allow it, follows by continuity."""
    return max(var.above, var.least) >= 0


def exact(number: float) -> Value:
    """The decimal that was written, not its nearest binary fraction."""
    if math.isinf(number):
        return sympy.oo if number > 0 else -sympy.oo
    return sympy.Rational(*Fraction(repr(number)).as_integer_ratio())


@dataclass(frozen=True)
class Fact:
    """What a line says that a symbol or function is, `over` some values or all."""

    read: Callable[[Reader], Value]
    mentions: frozenset[str]
    parameters: tuple[str, ...] = ()
    over: Span | None = None


@dataclass(frozen=True)
class Reader:
    """Reads each symbol as the latest line about it has it, so that a step is checked against the last."""

    symbols: Mapping[str, Var]
    facts: dict[str, list[Fact]] = field(default_factory=dict)
    densities: dict[Value, Value] = field(default_factory=dict)
    # (symbol, variable): the symbol was taken not to change with the variable.
    held: set[tuple[str, str]] = field(default_factory=set)
    values: Mapping[str, Value] = field(default_factory=dict)  # these override the facts
    depth: int = 0
    integrates: bool = True  # False leaves integrals standing, for quadrature or differentiation

    def free(self, name: str, mark: str = "") -> Value:
        if name not in self.symbols:
            raise ProofError(f"{name} is not among the symbols")
        var = self.symbols[name]
        kind = {"positive": True} if is_positive(var) else {"real": True}
        return sympy.Symbol(name + mark, **kind, **({"integer": True} if var.whole else {}))

    def given(self, values: Mapping[str, Value]) -> Reader:
        return replace(self, values={**self.values, **values}, depth=self.depth + 1)

    def at(self, values: Mapping[Expr, Expr]) -> Reader:
        return self.given({name.text: self.read(value) for name, value in values.items()})

    def varying(self, term: Expr, variable: Expr) -> tuple[Value, Value]:
        """The term as a function of a fresh variable, and that variable."""
        fresh = self.free(variable.text, f"#{self.depth}")
        value = self.given({variable.text: fresh}).read(term)
        self.held.update((other.name, variable.text) for other in value.free_symbols)
        return value, fresh

    def anywhere(self, name: str, low: Expr, high: Expr) -> Value:
        """Any value between two others, in a form whose place between them sympy can see."""
        bottom, top, share = self.read(low), self.read(high), sympy.Symbol(f"{name}~", positive=True)
        if bottom.is_infinite or top.is_infinite:
            return top - share if bottom.is_infinite else bottom + share
        return (bottom + top * share) / (1 + share)

    def read(self, expr: Expr) -> Value:
        if expr.op in ("symbol", "apply"):
            return self._named(expr.text, [self.read(arg) for arg in expr.args])
        if not expr.args:
            return _CONSTANTS[expr.text] if expr.text in _CONSTANTS else exact(expr.value)
        if expr.op == "mean":
            term = self.read(expr.args[0])
            self.held.update(
                (other.name, random.name) for other in term.free_symbols for random in self.densities
            )
            return analysis.expectation(term, self.densities)
        if expr.op in ("integral", "sum", "derivative", "limit"):
            return self._calculus(expr)
        if expr.op not in _OPERATIONS:
            raise ProofError(f"the operation {expr.op} has no meaning in sympy yet")
        return _OPERATIONS[expr.op](*map(self.read, expr.args))

    def _named(self, name: str, arguments: list[Value]) -> Value:
        if name in self.values and not arguments:
            return self.values[name]
        for fact in reversed(self.facts.get(name, [])):
            inner = self.given(dict(zip(fact.parameters, arguments, strict=True))) if arguments else self
            if inner._within(fact.over):
                return fact.read(inner)
        return sympy.Function(name, real=True)(*arguments) if arguments else self.free(name)

    def _within(self, over: Span | None) -> bool:
        if not over:
            return True
        value, low, high = map(self.read, (over.symbol, over.points[0], over.points[-1]))
        return all(gap == sympy.oo or sign(gap) in (0, 1) for gap in (value - low, high - value))

    def _calculus(self, expr: Expr) -> Value:
        term, variable = self.varying(*expr.args[:2])
        bounds = [self.read(bound) for bound in expr.args[2:]]
        if variable.is_positive and any(sign(bound) == -1 for bound in bounds):
            raise ProofError(f"{expr.args[1].text} is declared positive, but runs below zero")
        if expr.op == "derivative":
            return sympy.diff(term, variable).subs(variable, self.read(expr.args[1]))
        if expr.op == "limit":
            return analysis.limit(term, variable, *bounds)
        if expr.op == "sum":
            return sympy.summation(term, (variable, *bounds))
        if self.integrates:
            return analysis.integrate(term, variable, *bounds)
        return sympy.Integral(term, (variable, *bounds))
