"""What the writers of files share."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import ClassVar

from formulas.core.text import Text
from formulas.notation.latex import Latex
from formulas.notation.walk import Notation
from relay.document.columns import Columns, columns_of
from relay.document.house import Templates
from relay.document.lines import Layout
from relay.document.logo import read_logo
from relay.document.model import Document, Inline, Table
from relay.document.pictures import short
from relay.document.style import Style, StyleWarning
from relay.document.writer import Writer
from relay.reading.files import write_atomically
from relay.wording import PAPERS

# With the controls of direction, which would reverse the figures after a name.
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class Templated(Writer):
    template: ClassVar[str]
    notation_kind: ClassVar[type[Notation]] = Latex
    table_width: ClassVar[float] = 112  # of the page, in digits of a table's type

    def __init__(self, style: Style) -> None:
        super().__init__(replace(style.wording, typeset=True), self.notation_kind(style.wording.decimal))
        self.paper = style.paper
        self.page = PAPERS[style.paper]
        self.logo = read_logo(style.logo) if style.logo else None
        self.templates = Templates(style.templates)

    def write(self, document: Document, path: Path, keep: Path | None = None) -> None:
        write_atomically(path, self.render(document), keep=keep)

    def render(self, document: Document) -> str | bytes:
        return self.fill(self.template, document)

    def fill(self, template: str, document: Document, **more: object) -> str:
        filters: dict[str, Callable[..., str]] = {
            "inline": self.inline,
            "words": self.bare,
            "brief": self.brief,
        }
        return self.templates.fill(
            template,
            filters,
            document=document,
            writer=self,
            Text=Text,
            title=document.title or document.genre,
            overline=document.genre if document.title else "",
            parts=list(document.parts(self.wording.conventions)),
            roles=(Text("Calculated by"), Text("Checked by"), Text("Approved by")),
            blanks=(Text("Signature"), Text("Name"), Text("Date")),
            **more,
        )

    def words(self, content: Inline) -> str:
        return _UNPRINTABLE.sub(" ", super().words(content))

    def bare(self, content: Inline) -> str:
        """Escaped, for a place that takes neither mathematics nor bold type."""
        return self.escape(self.words(content))

    def brief(self, content: Inline, most: int) -> str:
        """Cut to fit a running header; not yet escaped."""
        return short(self.words(content), most)

    def columns(self, table: Table) -> Columns:
        return columns_of(table, self.words, self.table_width)

    def lacking(self, letters: Iterable[str], cure: Text) -> None:
        if listed := short(" ".join(sorted(letters)), 60):
            warnings.warn(
                Text("the fonts lack {listed}: {cure}", listed=listed, cure=cure).english,
                StyleWarning,
                stacklevel=2,
            )

    @staticmethod
    def aligned(layout: Layout) -> str:
        """In LaTeX."""
        rows = [("&\\quad " if row.carries_on else "&") + row.written for row in layout.rows]
        return rf"\begin{{aligned}}{layout.left} " + r" \\ ".join(rows) + r"\end{aligned}"
