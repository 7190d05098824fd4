"""The lists that close a memo: its symbols and its references."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from formulas.core.expression import symbol
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.sources import CONVENTION, DEFINITION, DERIVED
from relay.document.model import Block, Bullets, Capital, Heading, Inline, Paragraph, Table
from relay.worksheet.step import Applied, Step

CONSTANTS = {
    "c": (Text("speed of light"), "m/s"),
    "k_B": (Text("Boltzmann's constant"), "J/K"),
    "j_0": (Text("first zero of the Bessel function J₀"), ""),
}
_RAIN = Text("kH, kV, aH and aV are the fits of ITU-R P.838 for horizontal and vertical polarization.")
_GASES = Text("Nox and Nwv are the sums of ITU-R P.676 over the lines of oxygen and of water vapour.")
_FRESNEL = Text("C(v) and S(v) are the integrals of cos(πt²/2) and sin(πt²/2) from 0 to v.")
# The functions that a calculator has no key for.
FUNCTIONS = {
    "Qinv": Text("Qinv(p) is the standard normal deviate that is exceeded with probability p."),
    "P": Text("P(n, x) is the regularised lower incomplete gamma function."),
    "H": Text("H(n) is the sum 1 + 1/2 + … + 1/n."),
    "floor": Text("floor(x) is the whole part of x."),
    "ceil": Text("ceil(x) is x rounded up to a whole number."),
    "besselj": Text("J is the Bessel function of the first kind."),
    **dict.fromkeys(("C", "S"), _FRESNEL),
    **dict.fromkeys(("kH", "kV", "aH", "aV"), _RAIN),
    **dict.fromkeys(("Nox", "Nwv"), _GASES),
}


def symbols(steps: Iterable[Step]) -> Iterator[Block]:
    entries: dict[tuple[str, str], tuple[Inline, str]] = {}
    legend = [
        Text("log and antilog are to base 10, and ln to base e. Trigonometric functions work in radians.")
    ]
    formulas = set()
    for step in steps:
        for each in (step, *step.operands):
            if each.var.symbol:
                entries[each.var.symbol, str(each.label)] = Capital(each.label), each.var.unit
        if isinstance(step.working, Applied) and step.working.formula not in formulas:
            formulas.add(step.working.formula)
            for node in step.working.formula.expression().walk():
                if node.op == "constant" and node.text in CONSTANTS:
                    meaning, unit = CONSTANTS[node.text]
                    value = Text("{value:.9g}", value=node.value)
                    entries[node.text, ""] = [Capital(meaning), ": ", value], unit
                elif node.op in FUNCTIONS:
                    legend.append(FUNCTIONS[node.op])
    cells: list[list[Inline]] = [
        [symbol(name), *entries[name, meaning]] for name, meaning in sorted(entries, key=_alphabetical)
    ]
    # Two to a row, read across, so that the order holds wherever a page ends.
    blank: list[Inline] = [""] * 3
    rows = [left + right for left, right in zip_longest(cells[::2], cells[1::2], fillvalue=blank)]
    yield Heading(Text("Symbols"))
    yield Paragraph([[sentence, " "] for sentence in dict.fromkeys(legend)])
    yield Table("", [Text("Symbol"), Text("Meaning"), Text("Unit")] * 2, rows, "llr" * 2)


def _alphabetical(key: tuple[str, str]) -> tuple[str, str]:
    return key[0].casefold(), key[0]


def references(sources: Iterable[Source | None]) -> Iterator[Block]:
    works: dict[Text | str, Source] = {}
    for source in sources:
        while source:
            works.setdefault(source.label, source)
            source = source.quoted_in
    marks = [works.pop(mark.label) for mark in (DEFINITION, DERIVED, CONVENTION) if mark.label in works]
    if works or marks:
        yield Heading(Text("References"))
    if marks:
        yield Paragraph(
            Text(
                "Where no work is cited, “definition” follows from what the quantities are, “derived” from "
                "first principles (see relay derive), and “convention” is a customary value that the design "
                "can replace."
            ),
            small=True,
        )
    if works:
        yield Bullets(
            [_entry(work) for work in sorted(works.values(), key=lambda work: str(work.label).casefold())]
        )


def _entry(work: Source) -> Inline:
    """The name that it is cited by goes in front only where the entry does not show it."""
    first, *rest = re.findall(r"\w+", str(work.label).casefold())
    words = re.findall(r"\w+", str(work.work).casefold())
    shown = all(word in words for word in (first, *filter(str.isdecimal, rest)))
    return work.reference if shown else [Capital(work.label), ": ", work.reference]
