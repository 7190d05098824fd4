"""The memo's blocks and the page's templates as HTML, with each figure a way to its working."""

from __future__ import annotations

import html
from collections.abc import Iterable
from functools import cache

import jinja2
from markupsafe import Markup

from formulas.core.amount import Amount
from formulas.core.text import Plural, Text
from relay.document.model import AsWritten, Block, Capital, Digits, Document, Inline, Restated, Strong
from relay.document.style import Style
from relay.document.writers.web import Html
from relay.reading.files import TEMPLATES
from relay.wording import Wording
from relay.workbench.addresses import Addresses

_ALARMING = (Strong(Text("no")), Strong(Text("slip")))  # a total or a best choice is strong too


class Page(Html):
    def __init__(self, wording: Wording, addresses: Addresses | None = None) -> None:
        super().__init__(Style(wording))
        self._addresses = addresses

    def inline(self, content: Inline) -> str:
        written = super().inline(content)
        if isinstance(content, Strong) and content in _ALARMING:
            return f'<span class="missed">{written}</span>'
        amount = content.amount if isinstance(content, Digits | Restated | AsWritten) else content
        if self._addresses and isinstance(amount, Amount) and (address := self._addresses.of_amount(amount)):
            return (
                f'<button type="button" class="figure" data-step="{html.escape(address)}">{written}</button>'
            )
        return written

    def blocks(self, blocks: Iterable[Block]) -> Markup:
        filled = self.fill("blocks.html.j2", Document(Text("Workbench"), "", list(blocks)), numbered=True)
        # The policy forbids style attributes, so the script sets them. Users' quotation marks are escaped.
        return Markup(filled.replace(' style="', ' data-style="'))

    def render_template(self, name: str, /, **values: object) -> Markup:
        shared = {
            "say": self.words,
            "capital": lambda text: self.words(Capital(text)),
            "inline": lambda content: Markup(self.inline(content)),
            "language": self.wording.language,
        }
        return Markup(_environment().get_template(name).render(shared | values))


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES / "workbench"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals |= {"Text": Text, "Plural": Plural}
    return environment
