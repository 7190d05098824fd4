"""The walk that every notation shares. It decides the brackets; a notation supplies the forms."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import ClassVar

from formulas.core.expression import Expr

RELATION, SUM, PRODUCT, POWER, ATOM = range(5)
_PREFIXES = ("total", "sum", "integral", "limit", "derivative")
_BINDING = {
    **dict.fromkeys(("eq", "approx", "lt", "le", "gt", "ge", "and", "where"), RELATION),
    **dict.fromkeys(("add", "sub", "neg"), SUM),
    **dict.fromkeys(("mul", "div", "inner", "slash", *_PREFIXES), PRODUCT),
    **dict.fromkeys(("pow", "factorial"), POWER),
    # Raised to a power these take brackets, or log(x)² could be read as the logarithm of x².
    **dict.fromkeys(("log", "ln", "exp", "sin", "cos", "tan", "arcsin", "arccos", "arctan"), POWER),
}
_BESSEL = {"besselj": "J", "besseli": "I", "besselk": "K"}


def _signed(expr: Expr) -> bool:
    """Whether it starts with a minus sign, which needs no brackets at the head of a product."""
    if expr.op in ("mul", "slash"):
        return _signed(expr.args[0])
    return expr.op == "neg" or (expr.op == "number" and expr.text.startswith("-"))


def _open_ended(expr: Expr) -> bool:
    """Whether a factor written after it would be read as part of it."""
    return _open_ended(expr.args[1]) if expr.op == "mul" else expr.op in (*_PREFIXES, "slash")


def binding(expr: Expr) -> int:
    if _signed(expr):
        return SUM
    if expr.op == "number":
        return PRODUCT if "e" in expr.text else ATOM
    return _BINDING.get(expr.op, ATOM)


def least_as_first_factor(expr: Expr) -> int:
    """How tightly it must bind to head a product without brackets."""
    return POWER if _open_ended(expr) else SUM if _signed(expr) else PRODUCT


def legible(expr: Expr, depth: int = 0) -> Expr:
    """No fraction in small type: one within another is "inner", and a deeper or raised one a "slash"."""
    if not expr.args:
        return expr
    if expr.op == "div":
        parts = tuple(legible(arg, depth + 1) for arg in expr.args)
        return Expr(("div", "inner", "slash")[min(depth, 2)], parts)
    small = expr.op == "pow" or expr.op in _PREFIXES
    return expr.with_args(*(legible(arg, 2 if i and small else depth) for i, arg in enumerate(expr.args)))


def terms_of(expr: Expr) -> list[tuple[str, Expr]]:
    """The terms of a sum, each after "add" or "sub"."""
    if expr.op == "add":
        return terms_of(expr.args[0]) + terms_of(expr.args[1])
    if expr.op == "sub":
        return [*terms_of(expr.args[0]), ("sub", expr.args[1])]
    return [("add", expr)]


class Notation(ABC):
    """Writes expressions in one format.

    `forms` holds a format string for each operation; any other prints as a function. Beyond a
    formula's operations there are eq, approx, total(term), sum(term, index, from, to),
    integral(term, variable, from, to), derivative(term, variable), limit(term, variable, to),
    factorial, mean, and apply, which is the function named by the node's `text`.
    """

    forms: ClassVar[dict[str, str]]
    stacked: ClassVar[bool] = True  # fractions and exponents are set apart, and need no brackets

    def __init__(self, decimal: str = ".") -> None:
        self.decimal = decimal

    @abstractmethod
    def symbol(self, base: str, subscript: str) -> str: ...

    @abstractmethod
    def digits(self, digits: str) -> str:
        """An unsigned decimal number, or ∞."""

    @abstractmethod
    def unit(self, symbol: str) -> str: ...

    @abstractmethod
    def cases(self, rows: list[tuple[str, str]]) -> str:
        """Values with their conditions; the last condition is empty."""

    def name(self, name: str) -> str:
        return self.forms["name"].format(name)

    def enclosed(self, written: str) -> str:
        return self.forms["brackets"].format(written)

    @property
    def separator(self) -> str:
        """Between a function's arguments."""
        return self.forms["semicolon" if self.decimal == "," else "comma"]

    def function(self, expr: Expr) -> str:
        """What stands before the arguments of an operation that has no form."""
        return self._symbol(expr.text) if expr.op == "apply" else self.name(expr.op)

    def write(self, expr: Expr) -> str:
        return self.bracketed(expr, RELATION)

    def bracketed(self, expr: Expr, least: int = PRODUCT) -> str:
        """`expr`, in brackets if it binds more loosely than `least`."""
        return self._part(legible(expr, 0 if self.stacked else 2), least)

    def _part(self, expr: Expr, least: int = RELATION) -> str:
        written = self._write(expr)
        return self.enclosed(written) if binding(expr) < least else written

    def _write(self, expr: Expr) -> str:
        if expr.op == "number":
            return self._number(expr.text)
        if not expr.args:
            return self._symbol(expr.text)
        if expr.op == "where":
            return self._cases(expr)
        if expr.op == "mul":
            return self._product(*expr.args)
        if expr.op in ("add", "sub"):
            (_, first), *rest = terms_of(expr)
            written = self._part(first, SUM)
            for sign, term in rest:
                written = self.forms[sign].format(written, self._part(term, PRODUCT))
            return written
        parts = [self._part(arg, self._least(expr, i)) for i, arg in enumerate(expr.args)]
        if expr.op in self.forms:
            return self.forms[expr.op].format(*parts)
        if expr.op in _BESSEL and len(parts) == 2:
            order = self._part(expr.args[0], RELATION if self.stacked else ATOM)
            return self.forms["indexed"].format(_BESSEL[expr.op], order) + self.enclosed(parts[1])
        return self.function(expr) + self.enclosed(self.separator.join(parts))

    def _least(self, expr: Expr, index: int) -> int:
        if expr.op == "derivative" and index == 0:
            return PRODUCT if expr.args[0].op in ("div", "inner") else POWER
        if expr.op == "neg" or (expr.op in _PREFIXES and index == 0):
            return PRODUCT
        if expr.op in ("pow", "factorial"):
            return RELATION if index and self.stacked else ATOM
        if expr.op == "slash":
            return POWER if index else least_as_first_factor(expr.args[0])
        return RELATION

    def _product(self, left: Expr, right: Expr) -> str:
        first = right
        while first.op in ("mul", "pow", "factorial", "slash"):
            first = first.args[0]
        # Side by side, a number would run into what precedes it, and a fraction would read as mixed.
        crossed = first.op in ("number", "div", "inner") or left.op in ("div", "inner")
        spaced = self.stacked and (first.op in _PREFIXES or not crossed)
        lead = self._part(left, least_as_first_factor(left))
        return self.forms["beside" if spaced else "times"].format(lead, self._part(right, PRODUCT))

    def _number(self, text: str) -> str:
        if text.startswith("-"):
            return self.forms["neg"].format(self._number(text[1:]))
        mantissa, _, exponent = text.partition("e")
        if not exponent:
            return self.digits(mantissa)
        power = self.forms["pow"].format("10", self._number(str(int(exponent))))
        return power if mantissa == "1" else self.forms["times"].format(self.digits(mantissa), power)

    def _symbol(self, text: str) -> str:
        base, _, subscript = text.partition("_")
        return self.symbol(base, subscript)

    def _cases(self, expr: Expr) -> str:
        rows = []
        while expr.op == "where":
            condition, value, expr = expr.args
            rows.append((self._write(value), self._write(condition)))
        return self.cases([*rows, (self._write(expr), "")])
