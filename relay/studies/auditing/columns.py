"""A calculation sheet as it is laid out: a row for each figure, and a column for each hop."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text
from relay.errors import DesignError, Problem, blaming
from relay.reading.spreadsheet import Cell, Grid, Row, number_in, plain_words, read_grids
from relay.studies.auditing.labels import Meaning, by_unit, read_label, unit_in
from relay.wording import some

_LABEL_COLUMNS = 4
_NUMBER_AND_UNIT = re.compile(r"([-+.,' 0-9]{1,40}(?:[eE][-+]?[0-9]+)?)(.*)")
_PLAIN_NUMBER = re.compile(r"[-+]?[\d.,]+")
_SPOILT = re.compile(r"#[A-Z]|[≈~<>≤≥] ?-?\d")  # a figure that will be refused, not a column to skip
_NO_FIGURE = ("", "-", "--", "—", "n/a", "na", "n.a.", "s/d")
_ASIDES = {"note", "notes", "nota", "notas", "remarks", "comments", "observaciones", "comentarios"}
_ASIDES |= {"symbol", "simbolo", "ref", "source", "fuente", "formula", "equation", "ecuacion"}
_TOTALS = {"total", "totals", "route", "ruta", "totales"}


@dataclass(frozen=True)
class Entry:
    meaning: Meaning
    text: str  # as a design file would state it
    place: str


@dataclass
class Column:
    heading: str
    entries: dict[str, Entry] = field(default_factory=dict)

    @property
    def is_total(self) -> bool:
        return bool(words := set(plain_words(self.heading))) and words <= _TOTALS


@dataclass(frozen=True)
class _Line:
    row: Row
    label: str
    meaning: Meaning
    unit: str


def read_columns(path: Path) -> tuple[list[Column], list[Text]]:
    """The hops' columns, and a warning of the rows that were not understood."""
    with blaming(path):
        layouts = [
            (grid, place, list(_lines(grid, place)))
            for grid in read_grids(path)
            for place in range(_LABEL_COLUMNS)
        ]
        grid, labels, lines = max(layouts, key=lambda layout: len(layout[2]))
        figures = [line for line in lines if line.meaning.var]
        places = list(_hop_columns(grid, labels, figures))
        if not places:
            raise InputError(
                "has no row of figures that can be named: start each row with a label, like Path loss (dB), "
                "and give each hop a column"
            )
    columns = _filled(path, grid, lines, places, labels)
    read = {line.row.number for line in lines}
    unread = [
        f"{row.number} ({row.cell(labels)})"
        for row in grid.rows
        if (row.number > figures[0].row.number or _holds_figures(row))
        and row.number not in read
        and any(_is_figure(row.cell(place)) for place in places)
    ]
    warning = Text(
        "{file}: these rows are not understood, and are not checked: {rows}.",
        file=path.name,
        rows=some(unread),
    )
    return columns, [warning] * bool(unread)


def _lines(grid: Grid, place: int) -> Iterator[_Line]:
    for row in grid.rows:
        if found := read_label(row.cell(place)):
            yield _Line(row, str(row.cell(place)), *found)


def _is_figure(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(re.match(r"'?[-+]? ?[.,]?\d", cell))


def _holds_figures(row: Row) -> bool:
    """Of a row above the first one understood. A heading has names, or numbers the hops from 1."""
    texts = [_as_text(cell) for cell in row.cells if cell != ""]
    numbers = list(takewhile(_PLAIN_NUMBER.fullmatch, reversed(texts)))
    numbering = {str(number) for number in range(1, len(numbers) + 1)}
    return len(numbers) < len(texts) and set(numbers) != numbering


def _heading(grid: Grid, place: int, first: _Line) -> str:
    rows = (row for row in grid.rows if row.number < first.row.number and not _holds_figures(row))
    above = [row.cell(place) for row in rows if row.cell(place) != ""]
    return _as_text(above[-1]) if above else ""


def _as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.12g}"


def _hop_columns(grid: Grid, labels: int, figures: list[_Line]) -> Iterator[int]:
    for place in range(labels + 1, max((len(line.row.cells) for line in figures), default=0)):
        cells = [line.row.cell(place) for line in figures]
        aside = set(plain_words(_heading(grid, place, figures[0]))[:1]) & _ASIDES
        if not aside and any((_is_figure(c) or _SPOILT.match(str(c))) and not unit_in(c) for c in cells):
            yield place


def _filled(path: Path, grid: Grid, lines: list[_Line], places: list[int], labels: int) -> list[Column]:
    figures = [line for line in lines if line.meaning.var]
    mark = grid.decimal_mark(_parted(line.row.cell(place))[0] for line in figures for place in places)
    others = [place for place in range(labels + 1, places[-1] + 2) if place not in places]
    # A column of symbols holds an F or a K too, so the units are in the column that has most.
    units = max(others, key=lambda place: sum(bool(unit_in(line.row.cell(place))) for line in figures))
    columns = [Column(_heading(grid, place, figures[0])) for place in places]
    problems = []
    for line in lines:
        unit = line.unit or unit_in(line.row.cell(units)) or ""
        for column, place in zip(columns, places, strict=True):
            cell, key = line.row.cell(place), line.meaning.key
            where = f"row {line.row.number} ({line.label}), column {column.heading or place + 1}"
            if str(cell).casefold() in _NO_FIGURE:
                continue
            try:
                text = _quantity(cell, unit, mark) if _is_number(line, cell) else _as_text(cell)
                key = (meaning := by_unit(line.meaning, text)).key
                if key in column.entries and column.entries[key].text != text:
                    raise InputError(f"differs from {column.entries[key].place}: keep one of the two rows")
                column.entries[key] = Entry(meaning, text, where)
            except InputError as error:
                problems.append(Problem(where, key, str(error)))
    if problems:
        raise DesignError(path, problems)
    return columns


def _is_number(line: _Line, cell: Cell) -> bool:
    """Names and choices have no symbol. A few keys take a word or a number."""
    return bool(line.meaning.var and line.meaning.var.symbol and _is_figure(cell))


def _quantity(cell: Cell, unit: str, mark: str) -> str:
    """With the digits that were written, since they set the tolerance."""
    number, own_unit = _parted(cell)
    if not (found := number_in(number, mark)) or found[1]:
        raise InputError(f"{cell!r} is not a number: write it like -60.1, or leave the cell empty")
    value, form = found[0], ".12g"
    if isinstance(number, str) and "e" not in number.lower():
        digits = re.sub(r"\D", "", number)
        form = f".{round(math.log10(int(digits) / abs(value))) if value else len(digits) - 1}f"
    return f"{value:{form}} {own_unit or unit}".strip()


def _parted(cell: Cell) -> tuple[Cell, str]:
    """A number and the unit after it, which may hold digits of its own."""
    match = _NUMBER_AND_UNIT.fullmatch(cell) if isinstance(cell, str) else None
    return (match[1].strip(), match[2]) if match else (cell, "")
