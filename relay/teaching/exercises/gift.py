"""Numerical questions in GIFT, which Moodle imports."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from formulas.core.text import Text
from relay.document.model import Block, Bullets, Inline, Paragraph, Table
from relay.teaching.exercises import blocks
from relay.teaching.exercises.plain import PlainText
from relay.teaching.exercises.problem import Part
from relay.teaching.exercises.setting import Posed
from relay.wording import Wording

_STYLES = {"l": "text-align: left; padding-right: 1em", "r": "text-align: right; padding-left: 1em"}


def escaped(text: str) -> str:
    r"""
    >>> print(escaped("a: {b = ~c} # d\\e"))
    a\: \{b \= \~c\} \# d\\e
    """
    return re.sub(r"[\\~=#{}:]", r"\\\g<0>", text).replace("\n", r"\n")


def _as_html(text: str) -> str:
    return html.escape(text, quote=False)


def _number(value: float, figures: int) -> str:
    """With a point and no exponent, in any language."""
    return np.format_float_positional(value, figures, fractional=False, trim="-")


def _html(parts: Iterable[Block], plain: PlainText) -> Iterator[str]:
    def row(tag: str, cells: Sequence[Inline], align: str) -> str:
        written = (
            f'<{tag} style="{_STYLES[side]}">{_as_html(plain.inline(cell))}</{tag}>'
            for cell, side in zip(cells, align, strict=True)
        )
        return f"<tr>{''.join(written)}</tr>"

    for block in parts:
        if isinstance(block, Table):
            rows = [
                row("th", block.head, block.align),
                *(row("td", each, block.align) for each in block.rows),
            ]
            yield f"<table>{''.join(rows)}</table><br>"
        elif isinstance(block, Bullets):
            yield f"<ul>{''.join(f'<li>{_as_html(line)}</li>' for line in plain.lines(block))}</ul>"
        else:
            yield from (f"<p>{_as_html(line)}</p>" for line in plain.lines(block))


def _instruction(part: Part) -> Text:
    """GIFT has no field for a unit, so the question names it."""
    if not part.leeway:
        return Text("Type the number alone.")
    return Text("Type the number alone, to within {within}.", within=part.within)


def _question(posed: Posed, part: Part, letter: str, plain: PlainText, *, solved: bool) -> str:
    problem = posed.problem
    name = plain.inline([f"{posed.sheet}.{posed.number} {letter}", posed.topic.title])
    text = [*blocks.statement(problem), Paragraph([blocks.asked(part), " ", _instruction(part)])]
    answer = f"#{_number(float(part.answer.value), 6)}:{_number(part.leeway, 3)}"
    if solved:
        # No further than this part, since the next may be in the same quiz.
        feedback = list(blocks.working(problem, part))
        feedback += [Paragraph(problem.moral)] if problem.moral and part is problem.parts[-1] else []
        answer += f" ####{escaped(''.join(_html(feedback, plain)))}"
    return f"::{escaped(name)}::[html]{escaped(''.join(_html(text, plain)))}{{{answer}}}"


def gift(sheets: Sequence[Sequence[Posed]], wording: Wording, *, solved: bool) -> str:
    """A category for each question holds every sheet's variant, so that a quiz can draw one at random."""
    plain, categories = PlainText(wording), dict[str, list[str]]()
    for posed in (posed for sheet in sheets for posed in sheet):
        for letter, part in zip(blocks.letters(posed.problem), posed.problem.parts, strict=True):
            category = f"relay-budget/{posed.topic.name} {letter}".strip()
            categories.setdefault(category, []).append(_question(posed, part, letter, plain, solved=solved))
    entries = (entry for name, own in categories.items() for entry in (f"$CATEGORY: {name}", *own))
    return "\n\n".join(entries) + "\n"
