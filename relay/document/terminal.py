"""Blocks in the terminal."""

from __future__ import annotations

from collections.abc import Iterable

from rich import box
from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text as Styled

from formulas.notation.plain import Plain
from relay.document.model import Banner, Block, Bullets, Equation, Heading, Inline, Paragraph, Strong, Table
from relay.document.writer import Writer
from relay.wording import Wording

_TONES = {"pass": "bold green", "fail": "bold red", "note": "bold yellow"}
_UNBROKEN = 160  # columns when the output is not a terminal, so that lines can be searched


class Terminal(Writer):
    def __init__(self, wording: Wording | None = None) -> None:
        wording = wording or Wording()
        super().__init__(wording, Plain(wording.decimal))
        self.console = Console(highlight=False, markup=False, emoji=False, force_jupyter=False)
        self._unsaid = wording.conventions
        if not self.console.is_terminal:
            self.console.width = _UNBROKEN

    def escape(self, text: str) -> str:
        return text.replace("\u00a0", " ")

    def math(self, written: str) -> str:
        return written

    def strong(self, written: str) -> str:
        return written

    def show(self, blocks: Iterable[Block]) -> None:
        notes, self._unsaid = [Paragraph(note, small=True) for note in self._unsaid], []
        for block in (*notes, *blocks):
            for part in self._parts(block):
                # Prose sent to a file stays on one line.
                self.console.print(part, soft_wrap=isinstance(part, Styled) and not self.console.is_terminal)

    def _styled(self, content: Inline, style: str = "") -> Styled:
        return Styled(self.inline(content), style="bold" if isinstance(content, Strong) else style)

    def _parts(self, block: Block) -> list[RenderableType]:
        """A figure has none."""
        if isinstance(block, Heading):
            return [self._styled(block.text, "bold underline" if block.level == 1 else "bold"), ""]
        if isinstance(block, Paragraph):
            return [self._styled(block.text, "dim" if block.small else ""), ""]
        if isinstance(block, Bullets):
            return [*(self._styled(["• ", item]) for item in block.items), ""]
        if isinstance(block, Banner):
            word = self._styled(block.word, _TONES[block.tone])
            return [Styled.assemble(word, "  ", self.inline(block.text)), ""]
        if isinstance(block, Equation):
            return self._equation(block)
        return [self._table(block), ""] if isinstance(block, Table) else []

    def _equation(self, equation: Equation) -> list[RenderableType]:
        layout = self.layout(equation, 0.6 * min(self.console.width, 100))
        indent = " " * min(len(layout.left), 12)
        body = [
            f"{indent if i else layout.left}{'  ' * row.carries_on}{row.written}"
            for i, row in enumerate(layout.rows)
        ]
        title = self._styled(equation.label, "bold")
        if equation.source:
            title.append(f"  [{self.inline(equation.source)}]", "dim not bold")
        note = [Padding.indent(self._styled(equation.note, "dim"), 2)] if equation.note else []
        return [title, *(Styled(f"  {line}") for line in body), *note, ""]

    def _table(self, table: Table) -> Grid:
        grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        for head, side in zip(table.head, table.align, strict=True):
            grid.add_column(self._styled(head), justify="right" if side == "r" else "left", overflow="fold")
        for row in table.rows:
            grid.add_row(*(self._styled(cell, "bold" if len(row) == 1 else "") for cell in row))
        return grid
