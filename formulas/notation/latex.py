"""Expressions in LaTeX, from which MathML and Word's equations are made too."""

from __future__ import annotations

import re
from typing import ClassVar

from formulas.notation.symbols import ACCENTS, runs
from formulas.notation.walk import Notation

_COMMANDS = """
    α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota κ kappa
    λ lambda μ mu µ mu ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi
    ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega ℓ ell ∞ infty
    ∂ partial ≤ le ≥ ge ≈ approx ≠ ne ≪ ll ≫ gg ∝ propto → to ← leftarrow ↔ leftrightarrow √ surd ± pm
    × times · cdot … ldots ⟨ langle ⟩ rangle † dagger ∫ int
    ∗ ast ∑ sum ∼ sim ≡ equiv ⇒ Rightarrow
""".split()  # noqa: SIM905 - a table of pairs

# Signs in ASCII, which every TeX engine reads.
SIGNS = {sign: f"\\{name} " for sign, name in zip(_COMMANDS[::2], _COMMANDS[1::2], strict=True)}
SIGNS |= {"′": "'", "″": "''", "−": "-", "°": r"{}^{\circ}"}
SIGNS |= {sign: f"{{}}^{{{plain}}}" for sign, plain in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", strict=True)}
SIGNS |= {sign: f"{{}}_{{{digit}}}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_SPELT = str.maketrans(SIGNS | {sign: f"\\{sign}" for sign in "%_#&$ "})
_TALL = re.compile(r"\\(d?frac|sum|int|lim|begin)(?![a-z])")


def _word(text: str) -> str:
    """One Latin letter is a variable, in italics; several are an abbreviation, upright."""
    written = ""
    for run, accent in runs(text):
        spelt = rf"\mathrm{{{run}}}" if len(run) > 1 else run.translate(_SPELT)
        written += rf"\{ACCENTS[accent][0]}{{{spelt}}}" if accent else spelt
    return written


class Latex(Notation):
    forms: ClassVar[dict[str, str]] = {
        "add": "{} + {}",
        "sub": "{} - {}",
        "neg": "-{}",
        "times": r"{} \times {}",
        "beside": r"{}\,{}",
        "div": r"\frac{{{}}}{{{}}}",
        "inner": r"\dfrac{{{}}}{{{}}}",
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
        "open": r"\Bigl(",
        "close": r"\Bigr)",
        "indexed": "{}_{{{}}}",
        "name": r"\operatorname{{{}}}",
        "comma": ", ",
        "semicolon": "; ",
    }

    def symbol(self, base: str, subscript: str) -> str:
        written = f"({_word(base)})" if "/" in base else _word(base)
        return f"{written}_{{{_word(subscript)}}}" if subscript else written

    def digits(self, digits: str) -> str:
        return digits.translate(_SPELT).replace(".", "{,}" if self.decimal == "," else ".")

    def unit(self, symbol: str) -> str:
        return rf"\ \mathrm{{{symbol.translate(_SPELT)}}}" if symbol else ""

    def name(self, name: str) -> str:
        return super().name(name.translate(_SPELT))

    def enclosed(self, written: str) -> str:
        # Brackets that can grow are spaced wider, so only what is tall gets them.
        return super().enclosed(written) if _TALL.search(written) else f"({written})"

    def cases(self, rows: list[tuple[str, str]]) -> str:
        lines = r" \\ ".join(f"{value} & {when}" for value, when in rows)
        return r"\begin{cases}" + lines.replace(r"\frac", r"\dfrac") + r"\end{cases}"


class Pointed(Latex):
    """For converters that would split a number at a decimal comma: their output is mended instead."""

    def digits(self, digits: str) -> str:
        return digits.translate(_SPELT)
