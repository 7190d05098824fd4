"""The walk that every notation shares. It decides the brackets; a notation supplies the forms."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import ClassVar

from formulas.core.expression import Expr

_RELATION, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_BINDING = {
    **dict.fromkeys(("eq", "approx", "lt", "le", "gt", "ge", "and", "where"), _RELATION),
    **dict.fromkeys(("add", "sub", "neg", "total", "sum", "integral", "limit"), _SUM),
    **dict.fromkeys(("mul", "div", "derivative"), _PRODUCT),
    **dict.fromkeys(("pow", "factorial"), _POWER),
}
_PREFIXES = ("total", "sum", "integral", "limit", "derivative")


def _signed(expr: Expr) -> bool:
    """Whether it starts with a minus sign, which needs no brackets at the head of a product."""
    if expr.op == "mul":
        return _signed(expr.args[0])
    return expr.op == "neg" or (expr.op == "number" and expr.text.startswith("-"))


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

    def write(self, expr: Expr) -> str:
        if expr.op == "number":
            return self._number(expr.text)
        if not expr.args:
            return self._symbol(expr.text)
        if expr.op == "where":
            return self._cases(expr)
        if expr.op == "mul":
            return self._product(*expr.args)
        if expr.op == "pow" and self.stacked and expr.args[1].op == "div":
            # A stacked fraction is unreadably small in an exponent.
            top, bottom = expr.args[1].args
            lead = self.write(top) if _signed(top) else self.bracketed(top)
            exponent = self.forms["slash"].format(lead, self.bracketed(bottom, _POWER))
            return self.forms["pow"].format(self.bracketed(expr.args[0], _ATOM), exponent)
        if expr.op in ("add", "sub"):
            (_, first), *rest = terms_of(expr)
            written = self.bracketed(first, _SUM)
            for sign, term in rest:
                written = self.forms[sign].format(written, self.bracketed(term))
            return written
        parts = [self.bracketed(arg, self._least(expr.op, i)) for i, arg in enumerate(expr.args)]
        if expr.op in self.forms:
            return self.forms[expr.op].format(*parts)
        name = self._symbol(expr.text) if expr.op == "apply" else self.forms["name"].format(expr.op)
        separator = self.forms["semicolon" if self.decimal == "," else "comma"]
        return name + self.forms["brackets"].format(separator.join(parts))

    def bracketed(self, expr: Expr, least: int = _PRODUCT) -> str:
        """`expr`, in brackets if it binds more loosely than `least`."""
        text = self.write(expr)
        return self.forms["brackets"].format(text) if self._binding(expr) < least else text

    def _binding(self, expr: Expr) -> int:
        if _signed(expr):
            return _SUM
        if expr.op == "number":
            return _PRODUCT if "e" in expr.text else _ATOM
        return _BINDING.get(expr.op, _ATOM)

    def _least(self, op: str, index: int) -> int:
        if op == "neg" or (op in _PREFIXES and index == 0):
            return _PRODUCT
        if op in ("pow", "factorial"):
            return _RELATION if index and self.stacked else _ATOM
        if op == "div" and not self.stacked:
            return _POWER if index else _PRODUCT
        return _RELATION

    def _product(self, left: Expr, right: Expr) -> str:
        first = right
        while first.op in ("mul", "pow", "factorial") or (first.op == "div" and not self.stacked):
            first = first.args[0]
        # Side by side, a number would run into what precedes it, and a fraction would read as mixed.
        spaced = self.stacked and first.op not in ("number", "div") and left.op != "div"
        inline_fraction = left.op == "div" and not self.stacked
        least = _SUM if _signed(left) else _POWER if inline_fraction else _PRODUCT
        lead = self.bracketed(left, least)
        return self.forms["beside" if spaced else "times"].format(lead, self.bracketed(right))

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
            rows.append((self.write(value), self.write(condition)))
        return self.cases([*rows, (self.write(expr), "")])
