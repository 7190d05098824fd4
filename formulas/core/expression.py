"""The tree that a formula's body builds when it is run on symbols.

It keeps terms in the order the author wrote them, which sympy does not, and costs no import time.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from formulas.core.units import Real

# True while a body runs on symbols, so that √2 and 4π stay as written instead of becoming floats.
TRACING = ContextVar("tracing", default=False)


def _binary(op: str) -> tuple[Callable[[Expr, Any], Expr], Callable[[Expr, Any], Expr]]:
    return (lambda a, b: combine(op, a, lift(b))), (lambda a, b: combine(op, lift(b), a))


@dataclass(frozen=True)
class Expr:
    """An operation on `args`, or a leaf: op "symbol", "constant" or "number".

    A symbol is spelt as it reads, with one underscore before its subscript: "Δf", "P_r", "S/N_th".
    """

    op: str
    args: tuple[Expr, ...] = ()
    text: str = ""  # a leaf's symbol or digits; a named function's name
    name: str = ""  # the argument that a symbol stands for
    value: float = 0.0  # of a number or a constant

    __array_ufunc__ = None
    __add__, __radd__ = _binary("add")
    __sub__, __rsub__ = _binary("sub")
    __mul__, __rmul__ = _binary("mul")
    __truediv__, __rtruediv__ = _binary("div")
    __pow__, __rpow__ = _binary("pow")
    __and__, __rand__ = _binary("and")
    __lt__ = _binary("lt")[0]
    __le__ = _binary("le")[0]
    __gt__ = _binary("gt")[0]
    __ge__ = _binary("ge")[0]

    def __neg__(self) -> Expr:
        return lift(-self.value) if _is(self, math.inf) else Expr("neg", (self,))

    def __abs__(self) -> Expr:
        return Expr("abs", (self,))

    def __bool__(self) -> bool:
        raise TypeError("a formula's body cannot branch on a value: use where()")

    def walk(self) -> Iterator[Expr]:
        yield self
        for arg in self.args:
            yield from arg.walk()

    def with_args(self, *args: Expr) -> Expr:
        return Expr(self.op, args, self.text, self.name, self.value)

    def substitute(self, leaves: Mapping[str, Expr]) -> Expr:
        """This expression with the named symbols replaced."""
        if self.op == "symbol":
            return leaves.get(self.name, self)
        return self.with_args(*(arg.substitute(leaves) for arg in self.args))


# What a derivation is written in: a tree, or a number that `lift` makes into one.
Term: TypeAlias = Expr | Real


def symbol(text: str, name: str = "") -> Expr:
    return Expr("symbol", text=text, name=name or text)


def numeral(digits: str) -> Expr:
    """A number that prints as `digits`, trailing zeros and all, and is worth just that."""
    return Expr("number", text=digits, value=float(digits.replace("∞", "inf").replace("?", "nan")))


def lift(value: Any) -> Expr:
    if isinstance(value, Expr):
        return value
    if isinstance(value, Constant):
        return Expr("constant", text=value.symbol, value=float(value))
    digits = f"{float(value):.15g}"
    if "e" not in digits and len(digits) > 6 and len(digits.strip("-0")) == 1:
        digits = f"{float(value):.0e}"
    return Expr("number", text=digits.replace("inf", "∞"), value=float(value))


def sum_of(terms: Sequence[Expr]) -> Expr:
    """The terms added in order, as a balanced tree: a chain of 2000 would exhaust the stack."""
    half = len(terms) // 2
    return Expr("add", (sum_of(terms[:half]), sum_of(terms[half:]))) if half else terms[0]


def _is(expr: Expr, value: float) -> bool:
    return expr.op == "number" and expr.value == value


def combine(op: str, left: Expr, right: Expr) -> Expr:
    # An optional argument that is left out is 0, 1 or ∞, and should leave no trace in the equation.
    if _is(left, -math.inf) and op == "div" and right.op == "number" and right.value > 0:
        return left
    if _is(right, -math.inf) and op == "pow" and _is(left, 10):
        return lift(0)
    if (op in ("add", "sub") and _is(right, 0)) or (op in ("mul", "div") and _is(right, 1)):
        return left
    if _is(left, 0) and (op in ("mul", "div") or (op == "pow" and _is(right, 2))):
        return left
    if op == "pow" and _is(right, 0):
        return lift(1)
    if (op == "add" and _is(left, 0)) or (op == "mul" and _is(left, 1)):
        return right
    return Expr(op, (left, right))


def _kept(method: str) -> Callable[[Constant, Any], Any]:
    def operation(self: Constant, other: Any) -> Any:
        return getattr(lift(self) if TRACING.get() else float(self), method)(other)

    return operation


class Constant(float):
    """A named constant: a plain float in arithmetic, and its symbol while a body is traced."""

    symbol: str

    def __new__(cls, symbol: str, value: float) -> Constant:
        self = super().__new__(cls, value)
        self.symbol = symbol
        return self

    if not TYPE_CHECKING:  # a body is checked as it runs on numbers, where these are float's own
        __add__, __radd__, __sub__, __rsub__ = (_kept(f"__{op}__") for op in ("add", "radd", "sub", "rsub"))
        __mul__, __rmul__, __truediv__ = (_kept(f"__{op}__") for op in ("mul", "rmul", "truediv"))
        __rtruediv__, __pow__ = (_kept(f"__{op}__") for op in ("rtruediv", "pow"))
