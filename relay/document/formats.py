"""The file formats, each a template and the few things that a template cannot do."""

from __future__ import annotations

import base64
import html
import re
from pathlib import Path
from typing import ClassVar

import jinja2
from math_core import LatexToMathML

from formulas import InputError
from formulas.core.text import Text
from formulas.notation.latex import Latex
from relay.document.model import Document, Equation, Figure
from relay.document.pictures import picture
from relay.document.style import Style
from relay.document.writer import Writer
from relay.files import TEMPLATES, write_atomically
from relay.wording import Wording


class Templated(Writer):
    template: ClassVar[str]

    def __init__(self, wording: Wording) -> None:
        super().__init__(wording, Latex(wording.decimal))

    def render(self, document: Document) -> str:
        environment = jinja2.Environment(
            loader=jinja2.FileSystemLoader(TEMPLATES),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
        )
        environment.filters |= {"inline": self.inline, "words": lambda text: self.escape(self.words(text))}
        return environment.get_template(self.template).render(document=document, writer=self, Text=Text)

    def aligned(self, equation: Equation) -> str:
        layout = self.layout(equation)
        rows = [("&\\quad " if row.carries_on else "&") + row.written for row in layout.rows]
        return rf"\begin{{aligned}}{layout.left} " + r" \\ ".join(rows) + r"\end{aligned}"

    def embedded(self, figure: Figure) -> str:
        return "data:image/svg+xml;base64," + base64.b64encode(picture(figure, self.wording)).decode()


class Html(Templated):
    template = "memo.html.j2"
    _converter = LatexToMathML()

    def escape(self, text: str) -> str:
        return html.escape(text)

    def math(self, written: str, *, display: bool = False) -> str:
        return self._converter.convert_with_local_state(written, displaystyle=display)

    def strong(self, written: str) -> str:
        return f"<strong>{written}</strong>"


class Markdown(Templated):
    template = "memo.md.j2"

    def escape(self, text: str) -> str:
        text = re.sub(r"([\\`*_{}\[\]<>#|$&~^@!])", r"\\\1", text)
        return re.sub(r"^(\d+(?=[.)] )|(?=[-+=]))", r"\1\\", text)

    def math(self, written: str) -> str:
        return f"${written.strip()}$"

    def strong(self, written: str) -> str:
        return f"**{written}**" if written else ""


FORMATS: dict[str, type[Templated]] = {".html": Html, ".htm": Html, ".md": Markdown}


def write_document(document: Document, path: Path, style: Style, *, keep: Path | None = None) -> None:
    """Write in the format that the extension names."""
    if path.suffix.lower() not in FORMATS:
        raise InputError(f"{path}: the extension chooses the format: use {', '.join(FORMATS)}")
    write_atomically(path, FORMATS[path.suffix.lower()](style.wording).render(document), keep=keep)
