"""Expressions in Typst's mathematics, for the PDF."""

from __future__ import annotations

from typing import ClassVar

from formulas.notation.symbols import ACCENTS, runs
from formulas.notation.walk import Notation

_PRIMES = {"′": "'", "'": "'", "″": "''"}


def _word(text: str) -> str:
    """One Latin letter is a variable, in italics; several are an abbreviation, upright."""
    written = ""
    for run, accent in runs(text):
        if run in _PRIMES:
            written += _PRIMES[run]
            continue
        if len(run) > 1:
            spelt = f"upright({' '.join(run)})"
        else:
            spelt = run if run.isalnum() else f'class("normal", \\u{{{ord(run):x}}})'
        written += f" {ACCENTS[accent][1]}({spelt})" if accent else f" {spelt}"
    return written.strip()


class Typst(Notation):
    forms: ClassVar[dict[str, str]] = {
        "add": "{} + {}",
        "sub": "{} - {}",
        "neg": "- {}",
        "times": "{} times {}",
        "beside": "{} thin {}",
        "div": "frac({}, {})",
        "inner": "display(frac({}, {}))",
        "slash": '{} class("normal", slash) {}',
        "pow": "attach({}, tr: {})",
        "sqrt": "sqrt({})",
        "abs": "abs({})",
        "eq": "{} = {}",
        "approx": "{} approx {}",
        "lt": "{} < {}",
        "le": "{} <= {}",
        "gt": "{} > {}",
        "ge": "{} >= {}",
        "and": "{} and {}",
        "total": "sum {}",
        "sum": "attach(sum, b: {1} = {2}, t: {3}) {0}",
        "integral": "attach(integral, b: {2}, t: {3}) {0} dif {1}",
        "derivative": "frac(dif, dif {1}) {0}",
        "limit": "attach(lim, b: {1} -> {2}) {0}",
        "factorial": "{} !",
        "mean": "lr(⟨ {} ⟩)",
        "brackets": " lr(( {} ))",
        "open": " lr(paren.l, size: #160%) ",
        "close": " lr(paren.r, size: #160%) ",
        "indexed": "attach({}, br: {})",
        "name": 'op("{}")',
        "comma": " comma ",
        "semicolon": " semi ",
    }

    def symbol(self, base: str, subscript: str) -> str:
        written = self.enclosed(_word(base)) if "/" in base else _word(base)
        return self.forms["indexed"].format(written, _word(subscript)) if subscript else written

    def digits(self, digits: str) -> str:
        # As punctuation, a decimal comma would be followed by a space.
        return digits.replace(".", ' class("normal", comma) ' if self.decimal == "," else ".")

    def unit(self, symbol: str) -> str:
        return f' thick upright("{symbol}")' if symbol else ""

    def cases(self, rows: list[tuple[str, str]]) -> str:
        lines = (f"display({value}) & quad {when}" if when else f"display({value})" for value, when in rows)
        return f"cases(gap: #0.5em, {', '.join(lines)})"
