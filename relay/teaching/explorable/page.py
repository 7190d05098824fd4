"""The writer of the page. Without its script, and on paper, the page is the plain handout."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from uuid import uuid4

from relay.document.lines import PAGE_WIDTH, Layout
from relay.document.model import Capital, Document, Equation, Paragraph
from relay.document.style import Style
from relay.document.writers.web import Html
from relay.teaching.example import Example
from relay.teaching.explorable.lessons import Glossary, glossary_of, split
from relay.teaching.explorable.marks import Marked
from relay.teaching.explorable.program import program

_PHONE_WIDTH = 42.0  # in digits of the body type
_WORTH_A_ROW = 8  # digits by which a line is squeezed rather than broken again
_LEAST_SCALE = 0.65  # beyond which a line scrolls instead
_STYLED = re.compile(r'(<\w[^<>]*) style="([^"]*)"')


@dataclass(frozen=True)
class _TwoWays(Layout):
    narrow: Layout


class Explorable(Html):
    template = "lesson/page.html.j2"
    notation_kind = Marked
    notation: Marked

    def __init__(self, style: Style, examples: Mapping[str, Example]) -> None:
        super().__init__(style)
        self.examples = examples

    def render(self, document: Document) -> str:
        # A house layout may lack either block. Without "main", the lessons go where it puts a memo's text.
        place = uuid4().hex
        page = self._filled(document, frame=replace(document, blocks=[Paragraph(place)]))
        page = re.sub(rf"(<p\b[^<>]*>\s*)?{place}(\s*</p>)?", lambda _: self._filled(document), page)
        if (sheet := self.templates.text("lesson/page.css")) not in page:
            page = page.replace("</head>", f"<style>\n{sheet}</style>\n</head>", 1)
        return _without_style_attributes(page)

    def _filled(self, document: Document, frame: Document | None = None) -> str:
        """The lessons, alone or within the memo's layout for the `frame`, which then has the notes."""
        front, lessons = split(list(document.parts(self.wording.conventions if frame else ())), self.examples)
        return self.fill(
            self.template,
            frame or document,
            framed=bool(frame),
            front=front,
            lessons=lessons,
            program=program,
            glossary_of=glossary_of,
            Capital=Capital,
        )

    def math(self, written: str, *, display: bool = False) -> str:
        return self.notation.restore(super().math(written, display=display), super().math)

    def layout(self, equation: Equation, page: float = PAGE_WIDTH) -> Layout:
        """A browser breaks no equation, so one that is too wide for a phone is set a second time."""
        wide = super().layout(equation, page)
        if wide.width <= _PHONE_WIDTH or len(wide.parts()) > 1:
            return wide
        tried = [Html.layout(self, equation, _PHONE_WIDTH * times) for times in (1, 1.15, 1.3)]
        narrow = min(tried, key=self._awkwardness)
        return _TwoWays(wide.left, wide.rows, wide.width, wide.margin, narrow)

    def _awkwardness(self, layout: Layout) -> float:
        """A bracket left open across rows is as bad as one more row."""
        opened = sum(row.written.count(self.notation.forms["open"]) for row in layout.rows)
        return _WORTH_A_ROW * (len(layout.rows) + opened) + max(layout.width, _PHONE_WIDTH)

    def display(self, layout: Layout) -> str:
        wide = super().display(layout)
        if not isinstance(layout, _TwoWays):
            return wide
        narrow = self.math(self.aligned(layout.narrow), display=True)
        scale = min(max(_PHONE_WIDTH / layout.narrow.width, _LEAST_SCALE), 1)
        return (
            f'<div class="wide">{wide}</div>'
            f'<div class="narrow" hidden style="font-size: {scale:.0%}">{narrow}</div>'
        )

    def meanings(self, glossary: Glossary) -> str:
        """The value of an attribute, in which the script looks a symbol up."""
        said = {
            name: self.words([meaning, f" ({unit})" if unit else ""])
            for name, (meaning, unit) in glossary.items()
        }
        return self.escape(json.dumps(said, ensure_ascii=False))


def _without_style_attributes(page: str) -> str:
    """A content security policy that trusts the style sheet by its hash still blocks every attribute."""
    head, end, rest = page.partition("</style>")
    styles: dict[str, int] = {}
    rest = _STYLED.sub(lambda tag: f'{tag[1]} data-style="{styles.setdefault(tag[2], len(styles))}"', rest)
    # The doubled selector outranks the sheet's own rules, as the attribute did.
    rules = (f'[data-style][data-style="{index}"] {{ {style} }}\n' for style, index in styles.items())
    return "".join((head, *rules, end, rest))
