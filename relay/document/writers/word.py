"""Word. The templates give the parts of the file, and pandoc turns LaTeX into Word's own equations."""

from __future__ import annotations

import html
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from xml.etree import ElementTree

from formulas import InputError
from formulas.core.expression import Expr
from formulas.core.text import Text, at
from relay.document.columns import Columns
from relay.document.lines import Layout
from relay.document.logo import Logo
from relay.document.model import Document, Figure, Inline
from relay.document.pictures import WIDTH, picture
from relay.document.style import Style
from relay.document.writers.templated import Templated
from relay.document.writers.word_math import NOTHING, WordLatex, native, require_pandoc
from relay.reading.reasons import reason

_LINKED = ("styles", "numbering", "settings", "header", "footer")
_PARTS = {
    "[Content_Types].xml": "types",
    "_rels/.rels": "package",
    "docProps/core.xml": "properties",
    "word/document.xml": "document",
    "word/_rels/document.xml.rels": "links",  # after the document, which attaches the pictures
    **{f"word/{name}.xml": name for name in _LINKED},
}
_TWIPS, _EMU = 1440 / 25.4, 36000  # to the millimetre
_DIGIT = 112  # twips
_MARGIN = 20  # mm


def _run(text: str, properties: str = "") -> str:
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{html.escape(text)}</w:t></w:r>'


class Word(Templated):
    notation_kind = WordLatex
    table_width = 90  # leaves room for a wider font than the one asked for
    line_width = 70  # LibreOffice sets equations at 12 points, whatever the text
    linked = _LINKED

    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self.pictures: dict[str, bytes] = {}
        self.margin = round(_MARGIN * _TWIPS)
        self.sheet = [round(side * _TWIPS) for side in self.page]
        self.text_width = self.sheet[0] - 2 * self.margin
        self._equations: dict[str, int] = {}

    def escape(self, text: str) -> str:
        return _run(text) if text else ""

    def bare(self, content: Inline) -> str:
        return html.escape(self.words(content))

    def strong(self, written: str) -> str:
        return re.sub("<w:rPr>(<w:b/>)?", "<w:rPr><w:b/>", written)

    def math(self, written: str) -> str:
        """A place for the equation: pandoc is slow to start, so it converts them all at once."""
        return f"<?equation {self._equations.setdefault(written, len(self._equations))}?>"

    def inline(self, content: Inline) -> str:
        """A lone symbol is text, so that it takes the size of the table that it is in."""
        if not (isinstance(content, Expr) and content.op == "symbol"):
            return super().inline(content)
        base, _, subscript = content.text.partition("_")
        written = _run(
            f"({base})" if "/" in base else base, "" if re.search("[A-Za-z]{2}", base) else "<w:i/>"
        )
        return written + (_run(subscript, '<w:vertAlign w:val="subscript"/>') if subscript else "")

    def widths(self, shares: Sequence[float]) -> list[int]:
        return [int(share * self.text_width) for share in shares]

    def scaled(self, cell: Inline, columns: Columns) -> str:
        size = f'<w:sz w:val="{int(17 * columns.scale)}"/>' if columns.scale < 1 else ""
        return re.sub("(<w:vertAlign [^>]*>)?</w:rPr>", rf"{size}\g<0>", self.inline(cell))

    def display(self, layout: Layout) -> Iterator[tuple[int, str]]:
        """Each row with its indent. A row is an equation of its own, since LibreOffice cannot align them."""
        for index, row in enumerate(layout.rows):
            hanging = index or not layout.left
            indent = 2 + (layout.margin + 2 * row.carries_on if hanging else 0)
            yield int(indent * _DIGIT), self.math((NOTHING if hanging else layout.left) + row.written)

    def attached(self, figure: Figure) -> tuple[int, int, int]:
        return self._attach(picture(figure, self.wording, "png"), 25.4 * WIDTH, 25.4 * figure.height)

    def attached_logo(self, logo: Logo) -> tuple[int, int, int]:
        return self._attach(logo.png, logo.width, logo.height)

    def _attach(self, png: bytes, width: float, height: float) -> tuple[int, int, int]:
        """The picture's number, and its size in Word's unit."""
        self.pictures[f"media/picture{len(self.pictures) + 1}.png"] = png
        return len(self.pictures), int(width * _EMU), int(height * _EMU)

    def _part(self, template: str, document: Document) -> str:
        """Word would only call the whole file corrupt, so a fault in the user's template is named here."""
        markup = self.fill(template, document)
        if self.templates.folder:
            try:
                ElementTree.fromstring(markup)
            except ElementTree.ParseError as error:
                fault = Text(
                    "does not give well-formed XML ({reason}): correct the template", reason=reason(error)
                )
                raise InputError(at(self.templates.path(template), fault)) from None
        return markup

    def render(self, document: Document) -> bytes:
        require_pandoc()
        parts = {part: self._part(f"word/{name}.xml.j2", document) for part, name in _PARTS.items()}
        equations = native(list(self._equations), self.wording.decimal)
        files: dict[str, str | bytes] = {
            part: re.sub(r"<\?equation (\d+)\?>", lambda place: equations[int(place[1])], text)
            for part, text in parts.items()
        }
        files |= {f"word/{name}": png for name, png in self.pictures.items()}
        with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
            for name, content in files.items():
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
        return buffer.getvalue()
