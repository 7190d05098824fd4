"""PDF, through Typst: no TeX and no network."""

from __future__ import annotations

import re

from formulas import InputError
from formulas.core.text import Text, at
from formulas.notation.typst import Typst
from relay.document.columns import LONG_WORD
from relay.document.lines import PAGE_WIDTH, Layout
from relay.document.model import Document, Equation, Figure, Inline, Table
from relay.document.pictures import picture
from relay.document.style import Style
from relay.document.typesetting import fonts_for, typeset
from relay.document.writers.templated import Templated

# Typst holds every page in memory, and aborts the process when there is none left.
MOST_CELLS = 65_000
_MOST_TAGGED = 20_000  # tags for screen readers take yet more
_AS_CELLS = {Equation: 8, Figure: 60}


def _cells(document: Document) -> int:
    """Its size, in table cells or what takes the same memory."""
    return sum(
        len(block.head) + sum(map(len, block.rows))
        if isinstance(block, Table)
        else _AS_CELLS.get(type(block), 2)
        for block in document.blocks
    )


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


class Pdf(Templated):
    template = "memo.typ.j2"
    notation_kind = Typst

    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self._files = {"logo.svg": self.logo.svg} if self.logo else {}
        self._letters: set[str] = set()

    def escape(self, text: str) -> str:
        """Within a string, nothing is markup."""
        self._letters.update(text)
        return f"#{'wrapped' if LONG_WORD.search(text) else ''}({_string(text)})" if text else ""

    def bare(self, content: Inline) -> str:
        return _string(self.words(content))

    def cell(self, content: Inline) -> str:
        """As a string where that will do, since markup takes a fifth more memory."""
        written = self.inline(content)
        return written[2:-1] if written == f"#({self.bare(content)})" else f"[{written}]"

    def math(self, written: str) -> str:
        return f"${written.strip()}$"

    def strong(self, written: str) -> str:
        return f"#strong[{written}]"

    def display(self, layout: Layout) -> str:
        # With nothing before it, a row's first sign would be set as a number's own.
        rows = [('& quad "" ' if row.carries_on else "& ") + row.written for row in layout.rows]
        body = f"$ {layout.left} " + " \\ ".join(rows) + " $"
        # Measuring is slow, and the estimate of the width is never this far out.
        return f"fitted({body})" if layout.width > 0.8 * PAGE_WIDTH else body

    def attached(self, figure: Figure, number: str) -> str:
        self._files[name := f"figure-{number}.svg"] = picture(figure, self.wording)
        return name

    def render(self, document: Document) -> bytes:
        import typst

        if (cells := _cells(document)) > MOST_CELLS:
            raise InputError(
                Text(
                    "this PDF would be {cells:.0%} of the limit, which is about 1,000 hops, or 150 worked"
                    " in full: write .html or .tex instead, or split the design",
                    cells=cells / MOST_CELLS,
                )
            )
        source = self.fill(self.template, document)
        style = {"style.typ": self.templates.text("style.typ").encode()}
        fonts, lacked = fonts_for(self._letters, self.templates.folder)
        self.lacking(lacked, Text("install a font that has them, or write HTML or Word"))
        try:
            return typeset(source, self._files | style, fonts, pdf_tags=cells <= _MOST_TAGGED)
        except typst.TypstError as error:
            if not self.templates.folder:
                raise
            place = re.search(r"(\w+\.typ):(\d+)", error.diagnostic)
            line = (
                Text("{path}: line {line}", path=place[1], line=place[2])
                if place and place[1] == "style.typ"
                else ""
            )
            raise InputError(
                Text(
                    "{place}: {error}: correct the template",
                    place=at(self.templates.folder, line),
                    error=error.message,
                )
            ) from None
