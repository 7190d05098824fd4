"""Expressions as JavaScript, for a page that works a formula while its reader moves a slider."""

from __future__ import annotations

from formulas.core.expression import Expr

# Each operation is bracketed whole, so the browser works in the body's own order and rounds as numpy does.
_FORMS = {
    "add": "({} + {})",
    "sub": "({} - {})",
    "mul": "({} * {})",
    "div": "({} / {})",
    "neg": "(-{})",
    "and": "({} && {})",
    "where": "({} ? {} : {})",
}
_BUILT_IN = {name: name for name in ("abs", "sqrt", "exp", "pow", "sin", "cos", "tan", "floor", "max", "min")}
_BUILT_IN |= {"log": "log10", "ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan"}
# Those that the page must supply, as members of `operations`.
SUPPLIED = frozenset({"lt", "le", "gt", "ge", "ceil", "besselj", "erfc", "P", "H"})


def javascript(expr: Expr) -> str:
    """A function of one object, which holds each symbol's value under its name.

    >>> from formulas.core.expression import symbol
    >>> javascript(-symbol("d", "distance") ** 2 / 8)
    '(v) => ((-Math.pow(v.distance, 2.0)) / 8.0)'
    """
    return f"(v) => {_write(expr)}"


def _write(expr: Expr) -> str:
    if expr.op == "symbol":
        if not expr.name.isidentifier():
            raise ValueError(f"{expr.name!r} is not the name of an argument")
        return f"v.{expr.name}"
    if not expr.args:
        digits = repr(expr.value).replace("inf", "Infinity").replace("nan", "NaN")
        return f"({digits})" if digits.startswith("-") else digits
    parts = [_write(arg) for arg in expr.args]
    if expr.op in _FORMS:
        return _FORMS[expr.op].format(*parts)
    if expr.op in _BUILT_IN:
        return f"Math.{_BUILT_IN[expr.op]}({', '.join(parts)})"
    if expr.op in SUPPLIED:
        return f"operations.{expr.op}({', '.join(parts)})"
    raise NotImplementedError(f"a browser has no {expr.op}: add it to the page's operations")
