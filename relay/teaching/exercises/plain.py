"""Blocks as lines of plain text, for a program or a web form to show."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import inf

from formulas.notation.plain import Plain
from relay.document.model import Block, Bullets, Equation, Paragraph, Table
from relay.document.writer import Writer
from relay.wording import Wording


class PlainText(Writer):
    def __init__(self, wording: Wording) -> None:
        super().__init__(wording, Plain(wording.decimal))

    def escape(self, text: str) -> str:
        return text.replace("\u00a0", " ")

    def math(self, written: str) -> str:
        return self.escape(written)

    def strong(self, written: str) -> str:
        return written

    def text(self, blocks: Iterable[Block]) -> str:
        return "\n".join(line for block in blocks for line in self.lines(block))

    def lines(self, block: Block) -> Iterator[str]:
        if isinstance(block, Paragraph):
            yield self.inline(block.text)
        elif isinstance(block, Bullets):
            yield from map(self.inline, block.items)
        elif isinstance(block, Table):
            yield from (" | ".join(map(self.inline, row)) for row in (block.head, *block.rows))
        else:
            assert isinstance(block, Equation)
            layout = self.layout(block, inf)
            body = self.math(" ".join([layout.left, *(row.written.strip() for row in layout.rows)]))
            yield f"{self.inline(block.label)}: {body}" + (
                f" ({self.inline(block.note)})" if block.note else ""
            )
