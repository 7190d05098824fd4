"""Expressions in LaTeX, from which MathML and Word's equations are made too."""

from __future__ import annotations

import unicodedata
from typing import ClassVar

from formulas.notation.walk import Notation

_SIGNS = {"′": "'", "″": "''", "∞": r"\infty ", "%": r"\%", "°": r"{}^{\circ}", "²": "^{2}", "³": "^{3}"}
_SIGNS |= {"µ": r"\mu ", "λ": r"\lambda ", "Λ": r"\Lambda ", "φ": r"\varphi ", "ε": r"\varepsilon "}


def _letters(text: str) -> str:
    """Text in ASCII, which every TeX engine reads."""

    def spelt(letter: str) -> str:
        name = unicodedata.name(letter)
        if letter in _SIGNS or not name.startswith("GREEK"):
            return _SIGNS.get(letter, letter)
        word = name.split()[-1]
        return f"\\{word.capitalize() if 'CAPITAL' in name else word.lower()} "

    return "".join(map(spelt, text))


def _word(text: str) -> str:
    """One Latin letter is a variable, in italics; several are an abbreviation, upright."""
    latin = sum(letter.isascii() and letter.isalpha() for letter in text)
    return rf"\mathrm{{{_letters(text)}}}" if latin > 1 and text.isascii() else _letters(text)


class Latex(Notation):
    forms: ClassVar[dict[str, str]] = {
        "add": "{} + {}",
        "sub": "{} - {}",
        "neg": "-{}",
        "times": r"{} \times {}",
        "beside": r"{}\,{}",
        "div": r"\frac{{{}}}{{{}}}",
        "slash": "{}/{}",
        "pow": "{{{}}}^{{{}}}",
        "sqrt": r"\sqrt{{{}}}",
        "abs": r"\left|{}\right|",
        "eq": "{} = {}",
        "approx": r"{} \approx {}",
        "lt": "{} < {}",
        "le": r"{} \le {}",
        "gt": "{} > {}",
        "ge": r"{} \ge {}",
        "and": r"{} \wedge {}",
        "total": r"\sum {}",
        "sum": r"\sum_{{{1} = {2}}}^{{{3}}} {0}",
        "integral": r"\int_{{{2}}}^{{{3}}} {0}\,\mathrm{{d}}{1}",
        "derivative": r"\frac{{\mathrm{{d}}}}{{\mathrm{{d}}{1}}} {0}",
        "limit": r"\lim_{{{1} \to {2}}} {0}",
        "factorial": "{}!",
        "mean": r"\left\langle {}\right\rangle ",
        "brackets": r"\left({}\right)",
        "name": r"\operatorname{{{}}}",
        "comma": ", ",
        "semicolon": "; ",
    }

    def symbol(self, base: str, subscript: str) -> str:
        written = f"({_letters(base)})" if "/" in base else _word(base)
        return f"{written}_{{{_word(subscript)}}}" if subscript else written

    def digits(self, digits: str) -> str:
        return _letters(digits).replace(".", "{,}" if self.decimal == "," else ".")

    def unit(self, symbol: str) -> str:
        return rf"\ \mathrm{{{_letters(symbol)}}}" if symbol else ""

    def cases(self, rows: list[tuple[str, str]]) -> str:
        return r"\begin{cases}" + r" \\ ".join(f"{value} & {when}" for value, when in rows) + r"\end{cases}"
