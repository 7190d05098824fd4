"""Blocks as Jupyter shows them. Mathematics goes as Markdown, which every front end can typeset."""

from __future__ import annotations

from collections.abc import Iterable

from formulas.core.text import Text
from relay.document.model import Block, Document
from relay.document.style import Style
from relay.document.writers.web import Html, Markdown
from relay.wording import Wording


def as_markdown(blocks: Iterable[Block], wording: Wording | None = None, *, numbered: bool = True) -> str:
    """For `_repr_markdown_`. If `numbered`, equations carry the numbers that they have in a file."""
    document = Document(Text("Calculation memo"), "", list(blocks))
    return Markdown(Style(wording or Wording())).fill("blocks.md.j2", document, numbered=numbered).strip()


def as_html(blocks: Iterable[Block], wording: Wording | None = None) -> str:
    """For `_repr_html_`: the better for tables."""
    document = Document(Text("Calculation memo"), "", list(blocks))
    return Html(Style(wording or Wording())).fill("notebook.html.j2", document, numbered=False)
