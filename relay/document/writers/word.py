"""Word. The templates give the parts of the file, and pandoc turns LaTeX into Word's own equations."""

from __future__ import annotations

import html
import io
import re
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from formulas import InputError
from formulas.core.expression import Expr
from formulas.notation.latex import Pointed
from relay.document.columns import Columns
from relay.document.lines import Layout
from relay.document.logo import Logo
from relay.document.model import Document, Figure, Inline
from relay.document.pictures import WIDTH, picture
from relay.document.style import Style
from relay.document.writers.templated import Templated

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
_EXTRA = """Word files need the extra "docx": install it with python -m pip install "relay-budget[docx]", \
or write a .pdf"""
_UPRIGHT = '<m:r><m:rPr><m:sty m:val="p" /></m:rPr><m:t>{}</m:t></m:r>'
_TEXT = (
    '<m:r><m:rPr><m:nor/></m:rPr><w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
    "<m:t>{}</m:t></m:r>"
)


def _run(text: str, properties: str = "") -> str:
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{html.escape(text)}</w:t></w:r>'


class Word(Templated):
    notation_kind = Pointed
    table_width = 102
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
        size = f'<w:sz w:val="{int(18 * columns.scale)}"/>' if columns.scale < 1 else ""
        return re.sub("(<w:vertAlign [^>]*>)?</w:rPr>", rf"{size}\g<0>", self.inline(cell))

    def display(self, layout: Layout) -> Iterator[tuple[int, str]]:
        """Each row with its indent. A row is an equation of its own, since LibreOffice cannot align them."""
        for index, row in enumerate(layout.rows):
            hanging = index or not layout.left
            indent = 2 + (layout.margin + 2 * row.carries_on if hanging else 0)
            # LibreOffice marks an error at a sign with nothing before it.
            signed = hanging and re.match(r"\s*([-+=<>/]|\\(approx|le|ge|times|wedge)\b)", row.written)
            yield (
                int(indent * _DIGIT),
                self.math(("{}" if signed else "" if hanging else layout.left) + row.written),
            )

    def attached(self, figure: Figure) -> tuple[int, int, int]:
        return self._attach(picture(figure, self.wording, "png"), 25.4 * WIDTH, 25.4 * figure.height)

    def attached_logo(self, logo: Logo) -> tuple[int, int, int]:
        return self._attach(logo.png, logo.width, logo.height)

    def _attach(self, png: bytes, width: float, height: float) -> tuple[int, int, int]:
        """The picture's number, and its size in Word's unit."""
        self.pictures[f"media/picture{len(self.pictures) + 1}.png"] = png
        return len(self.pictures), int(width * _EMU), int(height * _EMU)

    def render(self, document: Document) -> bytes:
        _native([])  # says what is missing before the figures are drawn
        parts = {part: self.fill(f"word/{name}.xml.j2", document) for part, name in _PARTS.items()}
        equations = [self._tidied(equation) for equation in _native(list(self._equations))]
        files: dict[str, str | bytes] = {
            part: re.sub(r"<\?equation (\d+)\?>", lambda place: equations[int(place[1])], text)
            for part, text in parts.items()
        }
        files |= {f"word/{name}": png for name, png in self.pictures.items()}
        with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
            for name, content in files.items():
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
        return buffer.getvalue()

    def _tidied(self, equation: str) -> str:
        equation = re.sub(r"(<m:t>\d+)\.(?=\d)", rf"\1{self.wording.decimal}", equation)
        # pandoc gives each upright letter a run, and LibreOffice sets every run in italics unless it is text.
        letters = _UPRIGHT.format(r"([^\W\d_]+|%)")
        return re.sub(
            f"(?:{letters})+", lambda runs: _TEXT.format("".join(re.findall(letters, runs[0]))), equation
        )


def _native(equations: Sequence[str]) -> list[str]:
    try:
        import pypandoc

        pypandoc.get_pandoc_path()
    except (ImportError, OSError):
        raise InputError(_EXTRA) from None
    if not equations:
        return []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "equations.docx")
        source = "\n\n".join(f"$${equation.strip()}$$" for equation in equations)
        pypandoc.convert_text(source, "docx", "markdown", outputfile=path, verify_format=False)
        with zipfile.ZipFile(path) as archive:
            found = re.findall("<m:oMath>.*?</m:oMath>", archive.read("word/document.xml").decode(), re.S)
    if len(found) != len(equations):
        raise RuntimeError(f"pandoc converted {len(found)} equations of {len(equations)}")
    return found
