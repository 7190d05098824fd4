"""Expressions as one line of text, to read in a terminal and key into a calculator."""

from __future__ import annotations

from typing import ClassVar

from formulas.notation.walk import Notation


class Plain(Notation):
    stacked = False
    forms: ClassVar[dict[str, str]] = {
        "add": "{} + {}",
        "sub": "{} − {}",
        "neg": "−{}",
        "times": "{} × {}",
        "div": "{} / {}",
        "slash": "{} / {}",
        "pow": "{}^{}",
        "sqrt": "√({})",
        "abs": "|{}|",
        "eq": "{} = {}",
        "approx": "{} ≈ {}",
        "lt": "{} < {}",
        "le": "{} ≤ {}",
        "gt": "{} > {}",
        "ge": "{} ≥ {}",
        "and": "{} ∧ {}",
        "total": "Σ {}",
        "sum": "Σ[{1} = {2} … {3}] {0}",
        "integral": "∫[{2} … {3}] {0} d{1}",
        "derivative": "d/d{1} {0}",
        "limit": "lim[{1} → {2}] {0}",
        "factorial": "{}!",
        "mean": "⟨{}⟩",
        "brackets": "({})",
        "open": "(",
        "close": ")",
        "indexed": "{}_{}",
        "name": "{}",
        "comma": ", ",
        "semicolon": "; ",
    }

    def symbol(self, base: str, subscript: str) -> str:
        base = f"({base})" if "/" in base else base
        return f"{base}_{subscript}" if subscript else base

    def digits(self, digits: str) -> str:
        return digits.replace(".", self.decimal)

    def unit(self, symbol: str) -> str:
        return f" {symbol}" if symbol else ""

    def cases(self, rows: list[tuple[str, str]]) -> str:
        return "{" + "; ".join(f"{value} [{when}]" if when else value for value, when in rows) + "}"
