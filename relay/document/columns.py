"""Sharing the page's width among a table's columns, for formats that would let it run off."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

from formulas.core.expression import Expr
from relay.document.lines import width
from relay.document.model import Inline, Table

LONGEST_WORD = 20  # letters; a longer word may break anywhere
LONG_WORD = re.compile(rf"\S{{{LONGEST_WORD + 1},}}")
_PADDING, _INDENT = 1.9, 1.8
_BOLD = 1.18
_NARROWEST_PROSE = 0.24  # of the page
_HEAD_LINES = 3
_SHORT_TABLE = 12  # lines


@dataclass(frozen=True)
class Columns:
    shares: list[float]  # of the page's width
    indented: list[bool]  # set off from a column of numbers before it
    scale: float  # of the type, below 1 if the table would not fit otherwise
    lines: int

    @property
    def whole(self) -> bool:
        """Whether to keep it on one page."""
        return self.lines <= _SHORT_TABLE


def text_width(text: str) -> float:
    """Roughly, in digits."""
    return sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if letter in " \u00a0.,:;'()/iljtfrIí-":
        return 0.62
    if letter in "MWm%@—…" or unicodedata.east_asian_width(letter) == "W":
        return 1.9
    return 1.45 if letter.isupper() or letter in "w−=×&#+<>" else 1.02


def longest_word(text: str) -> float:
    """The width below which a column cannot hold this text."""
    return max(text_width(word) for word in LONG_WORD.sub("0" * 10, text).split(" "))


def _widths(cell: Inline, words: Callable[[Inline], str]) -> tuple[float, float]:
    """The least and the most that a cell can use."""
    if isinstance(cell, Expr):
        return (1.1 * width(cell),) * 2
    text = words(cell)
    return longest_word(text), text_width(text)


def _towards(widths: list[float], wanted: list[float], page: float) -> list[float]:
    """Widen the columns as far as the page allows, the nearest to their wish first."""
    lacks = [max(0, wish - has) for has, wish in zip(widths, wanted, strict=True)]
    widths, spare = list(widths), max(0, page - sum(widths))
    for served, index in enumerate(sorted(range(len(lacks)), key=lacks.__getitem__)):
        granted = min(lacks[index], spare / (len(lacks) - served))
        widths[index] += granted
        spare -= granted
    return widths


def columns_of(table: Table, words: Callable[[Inline], str], page: float) -> Columns:
    """Every column gets its longest word. The rest goes to the body first: a head wraps only once."""
    head = [(_BOLD * low, _BOLD * high) for low, high in (_widths(cell, words) for cell in table.head)]
    body = [[_widths(cell, words) for cell in row] for row in table.rows if len(row) > 1 or len(head) == 1]
    indented = [before + side == "rl" for before, side in zip(f"l{table.align}", table.align, strict=False)]
    least, heads_folded, bodies, heads = [], [], [], []
    for index, (head_word, head_line) in enumerate(head):
        cells = [row[index] for row in body if index < len(row)] or [(0, 0)]
        word, line = (max(widths) for widths in zip(*cells, strict=True))
        gap = _PADDING + _INDENT * indented[index]
        # Prose a word to the line would be worse than smaller type.
        least.append(gap + max(head_word, word, min(line / 2, _NARROWEST_PROSE * page)))
        heads_folded.append(gap + head_line / _HEAD_LINES)
        bodies.append(gap + min(line, page / 2))
        heads.append(gap + head_line)
    widths = least
    for wanted in (heads_folded, bodies, heads):
        widths = _towards(widths, wanted, page)
    lines = len(table.rows) - len(body)
    for row in (head, *body):
        wraps = (high / (room - _PADDING + 0.01) for (_, high), room in zip(row, widths, strict=False))
        lines += max(1, math.ceil(max(wraps)))
    return Columns([part / sum(widths) for part in widths], indented, min(1, page / sum(widths)), lines)
