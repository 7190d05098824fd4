"""Blocks in the terminal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from rich import box
from rich.cells import cell_len
from rich.console import Console, JustifyMethod, RenderableType
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text as Styled

from formulas.notation.plain import Plain
from relay.document.model import Banner, Block, Bullets, Equation, Heading, Inline, Paragraph, Strong, Table
from relay.document.plain_letters import within
from relay.document.writer import Writer
from relay.wording import Wording

_TONES = {"pass": "bold green", "fail": "bold red", "note": "bold yellow"}
_GAP = 2
_LONGEST_WORD = 30
_UNBROKEN = 160  # columns when the output is not a terminal, so that lines can be searched


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """rich would exit with 1, which here means an objective missed."""
        raise BrokenPipeError


class Terminal(Writer):
    def __init__(self, wording: Wording | None = None) -> None:
        wording = wording or Wording()
        super().__init__(wording, Plain(wording.decimal))
        self.console = _Console(highlight=False, markup=False, emoji=False, force_jupyter=False)
        self._unsaid = wording.conventions
        if not self.console.is_terminal:
            self.console.width = _UNBROKEN

    def escape(self, text: str) -> str:
        """Signs that the stream lacks are spelt out now, so that the columns allow for them."""
        return within(self.console.encoding, text.replace("\u00a0", " "))

    def math(self, written: str) -> str:
        return within(self.console.encoding, written)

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
        return (
            [part for grid in self._tables(block) for part in (grid, "")] if isinstance(block, Table) else []
        )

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

    def _tables(self, table: Table) -> Iterator[Grid]:
        """No word or figure is broken. Columns that do not fit go on in a further table."""
        least = [self._least_width(table, column) for column in range(len(table.head))]
        # The labels, and their units if those have a column, are repeated.
        labels = [0, 1] if table.align.startswith("llr") else [0]
        groups = [list(labels)]
        for column in range(len(labels), len(least)):
            needed = sum(least[each] + _GAP for each in (*groups[-1], column)) - _GAP
            if needed > self.console.width and groups[-1] != labels:
                groups.append(list(labels))
            groups[-1].append(column)
        for group in groups:
            yield self._grid(table, {column: least[column] for column in group})

    def _least_width(self, table: Table, column: int) -> int:
        cells = [self.inline(row[column]) for row in table.rows if len(row) > column]
        words = " ".join([self.inline(table.head[column]), *cells]).split()
        whole = cells if table.align[column] == "r" else []
        return min(max(map(cell_len, (*words, *whole)), default=1), _LONGEST_WORD)

    def _grid(self, table: Table, least: dict[int, int]) -> Grid:
        rows = [[self._styled(c, "bold" if len(row) == 1 else "") for c in row] for row in table.rows]
        heads = [self._styled(head) for head in table.head]
        widths = {
            column: max(row[column].cell_len for row in (heads, *rows) if len(row) > column)
            for column in least
        }
        while sum(widths.values()) + _GAP * (len(widths) - 1) > self.console.width:
            loosest = max(widths, key=lambda column: widths[column] - least[column])
            if widths[loosest] <= least[loosest]:
                break
            widths[loosest] -= 1
        grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        for column, width in widths.items():
            side: JustifyMethod = "right" if table.align[column] == "r" else "left"
            grid.add_column(heads[column], justify=side, overflow="fold", width=width)
        for row in rows:
            grid.add_row(*(row[column] for column in widths if len(row) > column))
        return grid
