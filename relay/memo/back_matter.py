"""The lists that close a memo: its symbols and its references."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from formulas.core.expression import symbol
from formulas.core.source import Source
from formulas.core.text import Text
from relay.document.model import Block, Bullets, Capital, Heading, Inline, Strong, Table
from relay.memo.working import constants_in
from relay.worksheet.step import Applied, Step

_CONSTANTS = {
    "c": (Text("speed of light"), "m/s"),
    "k_B": (Text("Boltzmann's constant"), "J/K"),
    "j_0": (Text("first zero of the Bessel function J₀"), ""),
}


def symbols(steps: Iterable[Step]) -> Iterator[Block]:
    entries: dict[tuple[str, str], tuple[Inline, str]] = {}
    formulas = set()
    for step in steps:
        operands = step.working.operands.values() if isinstance(step.working, Applied) else ()
        for var in (step.var, *(operand.var for operand in operands)):
            if var.symbol:
                entries[var.symbol, var.meaning] = Capital(var.label), var.unit
        if isinstance(step.working, Applied) and step.working.formula not in formulas:
            formulas.add(step.working.formula)
            for name, value in constants_in(step).items():
                if name in _CONSTANTS:
                    meaning, unit = _CONSTANTS[name]
                    entries[name, ""] = [Capital(meaning), ": ", Text("{value:.9g}", value=value)], unit
    cells: list[list[Inline]] = [
        [symbol(name), *entries[name, meaning]] for name, meaning in sorted(entries, key=_alphabetical)
    ]
    half = -(-len(cells) // 2)
    blank: list[Inline] = [""] * 3
    rows = [left + right for left, right in zip(cells[:half], [*cells[half:], blank], strict=False)]
    yield Heading(Text("Symbols"))
    yield Table("", [Text("Symbol"), Text("Meaning"), Text("Unit")] * 2, rows, "llllll")


def _alphabetical(key: tuple[str, str]) -> tuple[str, str]:
    return key[0].casefold(), key[0]


def references(sources: Iterable[Source | None]) -> Iterator[Block]:
    works: dict[Text | str, Source] = {}
    for source in sources:
        while source:
            works.setdefault(source.label, source)
            source = source.quoted_in
    if works:
        yield Heading(Text("References"))
        ordered = sorted(works.values(), key=lambda work: (isinstance(work.label, Text), str(work.label)))
        yield Bullets([[Strong(Capital(work.label)), ". ", work.reference] for work in ordered])
