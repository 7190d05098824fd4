"""HTML and Markdown: one file that holds its own pictures, and needs no network."""

from __future__ import annotations

import base64
import html
import re

from math_core import LatexToMathML

from formulas.notation.latex import Pointed
from relay.document.lines import PAGE_WIDTH, Layout
from relay.document.model import Figure
from relay.document.pictures import picture
from relay.document.writers.templated import Templated
from relay.reading.files import TEMPLATES


class _Embedding(Templated):
    @staticmethod
    def data(kind: str, content: bytes) -> str:
        return f"data:{kind};base64,{base64.b64encode(content).decode()}"

    def embedded(self, figure: Figure) -> str:
        return self.data("image/svg+xml", picture(figure, self.wording))


class Html(_Embedding):
    template = "memo.html.j2"
    notation_kind = Pointed
    table_width = 98  # leaves room for DejaVu Sans, the widest font that a browser falls back on
    _converter = LatexToMathML()

    def escape(self, text: str) -> str:
        return html.escape(text)

    def math(self, written: str, *, display: bool = False) -> str:
        markup = self._converter.convert_with_local_state(written, displaystyle=display)
        return re.sub(r"(<mn>\d+)\.", rf"\1{self.wording.decimal}", markup)

    def strong(self, written: str) -> str:
        return f"<strong>{written}</strong>"

    def display(self, layout: Layout) -> str:
        markup = self.math(self.aligned(layout), display=True)
        if layout.width <= PAGE_WIDTH:
            return markup
        return markup.replace("<math ", f'<math style="font-size: {PAGE_WIDTH / layout.width:.0%}" ', 1)

    def math_font(self) -> str:
        """Without a mathematical font, which few computers have, a browser cannot stretch a bracket."""
        return self.data("font/woff", (TEMPLATES / "fonts" / "math.woff").read_bytes())

    @staticmethod
    def css_string(text: str) -> str:
        return '"' + re.sub(r"[^\w ,.–·-]", lambda sign: f"\\{ord(sign[0]):06x} ", text) + '"'


class Markdown(_Embedding):
    template = "memo.md.j2"

    def escape(self, text: str) -> str:
        text = re.sub(r"([\\`*_{}\[\]<>#|$&~^@!])", r"\\\1", text)
        return re.sub(r"^(\d+(?=[.)]( |$))|(?=[-+=]))", r"\1\\", text)

    def math(self, written: str) -> str:
        # A bar would end a table's cell.
        return "$" + written.replace("|", r"\vert ").strip() + "$"

    def strong(self, written: str) -> str:
        return f"**{written}**" if written else ""
