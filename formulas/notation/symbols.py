"""How a symbol is spelt, for the notations that set letters in different types."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

_RUN = re.compile(r"(?P<word>[A-Za-z]{2,}(?![\u0300-\u036f]))|(?P<letter>.)(?P<mark>[\u0300-\u036f]?)")

# A combining mark, by the name that LaTeX and Typst each have for it.
ACCENTS = {
    "\u0301": ("acute", "acute"),
    "\u0302": ("hat", "hat"),
    "\u0303": ("tilde", "tilde"),
    "\u0304": ("bar", "macron"),
    "\u0305": ("bar", "macron"),
    "\u0307": ("dot", "dot"),
    "\u0308": ("ddot", "dot.double"),
}


def runs(text: str) -> Iterator[tuple[str, str]]:
    """Each letter with its accent. Several Latin letters are an abbreviation, and stay together.

    >>> list(runs("Δfpk,i"))
    [('Δ', ''), ('fpk', ''), (',', ''), ('i', '')]
    """
    for run in _RUN.finditer(unicodedata.normalize("NFD", text)):
        yield run["word"] or run["letter"], run["mark"] if run["mark"] in ACCENTS else ""
