"""Writing sheets so that each starts on a page of its own, and can be handed to one student."""

from __future__ import annotations

import re
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text
from relay.document.formats import format_of
from relay.document.model import Document
from relay.document.style import Style
from relay.document.writers.latex import Tex
from relay.document.writers.pdf import Pdf
from relay.document.writers.templated import Templated
from relay.document.writers.web import Html
from relay.document.writers.word import Word


def _breaking(markup: str, heading: str, broken: str) -> str:
    """The first sheet stays under the title."""
    title, first, rest = markup.partition(heading)
    return title + first + rest.replace(heading, broken)


class _Html(Html):
    def fill(self, template: str, document: Document, **more: object) -> str:
        markup = _breaking(
            super().fill(template, document, **more), "<h2 ", '<h2 style="break-before: page" '
        )
        return re.sub(r'(<h2 [^>]*>)<span class="number">\d+</span> ', r"\1", markup)


class _Pdf(Pdf):
    def fill(self, template: str, document: Document, **more: object) -> str:
        heading = "#heading(level: 1)"
        markup = _breaking(
            super().fill(template, document, **more), heading, f"#pagebreak(weak: true)\n{heading}"
        )
        return markup.replace(heading, "#counter(heading).step()\n#heading(level: 1, numbering: none)")


class _Tex(Tex):
    def fill(self, template: str, document: Document, **more: object) -> str:
        return _breaking(super().fill(template, document, **more), "\n\\section{", "\n\\clearpage\\section{")


class _Word(Word):
    def fill(self, template: str, document: Document, **more: object) -> str:
        heading = '<w:pStyle w:val="Heading1"/>'
        return _breaking(super().fill(template, document, **more), heading, f"{heading}<w:pageBreakBefore/>")


_PAGED: dict[type[Templated], type[Templated]] = {Html: _Html, Pdf: _Pdf, Tex: _Tex, Word: _Word}


def write_sheets(document: Document, path: Path, style: Style, *, several: bool) -> None:
    writer = format_of(path)
    try:
        (_PAGED.get(writer, writer) if several else writer)(style).write(document, path)
    except InputError as error:
        if "cells" not in error.text.fields:  # the PDF's own refusal speaks of hops
            raise
        raise InputError(
            Text(
                "{path}: is too long for one PDF: put {mark} in the name for a file a sheet, or write .html",
                path=path,
                mark="{n}",
            )
        ) from None
