"""What a handout says, as blocks."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from formulas.core.text import Text
from formulas.derivations.lines import Derivation
from relay.document.model import Block, Bullets, Document, Equation, Heading, Inline, Paragraph, Strong, Table
from relay.teaching.example import Example, example_blocks, worked_formulas
from relay.teaching.figures import FIGURES
from relay.teaching.steps import equations
from relay.teaching.usual import usual_blocks

_KEY = Text(
    "Premises and definitions are taken as given. Every other step is checked by computer algebra against "
    "those before it (relay derive --verify), and an approximation replaces the exact expression from then "
    "on. Each result is the very expression that the program evaluates. log is to base 10."
)


def listing(derivations: Sequence[Derivation]) -> list[Block]:
    rows: list[list[Inline]] = [[each.name, each.title] for each in derivations]
    return [Table("", [Text("Name"), Text("Derivation")], rows, "ll")]


def handout(derivations: Sequence[Derivation], examples: Mapping[str, Example], design: str = "") -> Document:
    """A lone derivation gives the document its title. Several are its chapters."""
    alone = len(derivations) == 1
    blocks: list[Block] = [] if alone else [Paragraph(_KEY)]
    for derivation in derivations:
        first = 1 + sum(isinstance(block, Equation) for block in blocks)
        blocks += [] if alone else [Heading(derivation.title)]
        blocks += _lesson(derivation, examples.get(derivation.name), first, level=1 if alone else 2)
    fields = [(Text("Design"), design)] if design else []
    if alone:
        return Document(
            Text("Derivation"), derivations[0].title, [*blocks, Paragraph(_KEY, small=True)], fields
        )
    return Document(Text("Derivations"), Text("The formulas of a radio-relay noise budget"), blocks, fields)


def _lesson(derivation: Derivation, example: Example | None, first: int, level: int) -> Iterator[Block]:
    # The first figure opens the lesson. Each of the others follows one part.
    figures = iter(FIGURES.get(derivation.name, ()))
    numbers = {formula: first + index for formula, index in worked_formulas(derivation).items()}
    yield Paragraph(Strong(derivation.question))
    yield from filter(None, [next(figures, None)])
    yield Paragraph(derivation.plan)
    if level > 1:
        yield Paragraph(f"relay derive {derivation.name}", small=True)
    yield Heading(Text("Assumptions"), level)
    yield Bullets(derivation.assumptions)
    for index, equation in enumerate(equations(derivation, first)):
        if index in derivation.parts:
            yield from filter(None, [next(figures, None)] if index else [])
            yield Heading(derivation.parts[index], level)
            yield Paragraph(derivation.leads[index])
        yield equation
    yield from filter(None, figures)
    yield Heading(Text("What to remember"), level)
    yield Paragraph(derivation.remember)
    yield from usual_blocks(derivation, numbers)
    if example:
        yield Heading(Text("With the numbers of the hop {hop}", hop=example.hop.name), level)
        yield from example_blocks(example, numbers)
