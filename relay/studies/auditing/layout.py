"""Where a calculation sheet has its labels: down a column, or along a row."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from formulas.core.text import Text
from relay.reading.spreadsheet import Grid, Row, column_letters
from relay.reading.workbook import check_size
from relay.studies.auditing.labels import Meaning, read_label

_LABEL_COLUMNS = 4
_LABEL_ROWS = 30


@dataclass(frozen=True)
class Line:
    """One quantity, for every hop."""

    row: Row
    label: str
    meaning: Meaning
    unit: str


@dataclass(frozen=True)
class Layout:
    """`grid` has a row for each quantity. If the sheet had to be turned so, `hop_rows` are its own rows."""

    grid: Grid
    labels: int  # the column that holds them
    hop_rows: Sequence[int] = ()

    @cached_property
    def lines(self) -> list[Line]:
        labels = ((row, row.cell(self.labels)) for row in self.grid.rows)
        return [Line(row, str(label), *found) for row, label in labels if (found := read_label(label))]

    @cached_property
    def figures(self) -> list[Line]:
        return [line for line in self.lines if line.meaning.var]

    @property
    def understood(self) -> tuple[int, int]:
        return len(self.figures), len(self.lines)

    def name_of(self, row: Row) -> str:
        return f"{column_letters(row.number - 1) if self.hop_rows else row.number} ({row.cell(self.labels)})"

    def address(self, line: Line, place: int, heading: str) -> str:
        """A cell, as its user sees it."""
        if self.hop_rows:
            row, column = f"{self.hop_rows[place]}{f' ({heading})' * bool(heading)}", line.label
        else:
            row, column = self.name_of(line.row), heading or str(place + 1)
        return Text("row {row}, column {column}", row=row, column=column).english


def layout_of(grid: Grid) -> Layout:
    """The one in which most labels are understood."""
    upright = max((Layout(grid, place) for place in range(_LABEL_COLUMNS)), key=lambda each: each.understood)
    counts = [_understood(row) for row in grid.rows[:_LABEL_ROWS]]
    if max(counts) <= upright.understood:
        return upright
    return _turned(grid, counts.index(max(counts)))


def _understood(row: Row) -> tuple[int, int]:
    meanings = [found[0] for cell in dict.fromkeys(row.cells) if (found := read_label(cell))]
    return sum(bool(meaning.var) for meaning in meanings), len(meanings)


def _turned(grid: Grid, header: int) -> Layout:
    rows = grid.rows[header:]
    width = max(len(row.cells) for row in rows)
    check_size(width * len(rows))
    turned = [Row(place + 1, tuple(row.cell(place) for row in rows)) for place in range(width)]
    return Layout(replace(grid, rows=turned), 0, [row.number for row in rows])
