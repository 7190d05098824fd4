"""A calculation sheet as it is laid out: a row for each figure and a column for each hop, or the reverse."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text
from formulas.core.units import UNITS
from relay.errors import DesignError, Problem, blaming
from relay.reading.spreadsheet import (
    Cell,
    Row,
    ambiguous,
    is_formula,
    number_in,
    plain_words,
    read_grids,
    refuse_formula,
)
from relay.reading.thousands import thousands_doubt
from relay.studies.auditing.labels import Meaning, by_unit, unit_in
from relay.studies.auditing.layout import Layout, Line, layout_of
from relay.wording import some

_NUMBER_AND_UNIT = re.compile(r"([-+.,' 0-9]{1,40}(?:[eE][-+]?[0-9]+)?)(.*)")
_PLAIN_NUMBER = re.compile(r"[-+]?[\d.,]+")
_SPOILT = re.compile(r"#[A-Z]|[≈~<>≤≥] ?-?\d")  # a figure that will be refused, not a column to skip
_NO_FIGURE = ("", "-", "--", "—", "n/a", "na", "n.a.", "s/d")
_ASIDES = {"note", "notes", "nota", "notas", "remarks", "comments", "observaciones", "comentarios"}
_ASIDES |= {"symbol", "simbolo", "ref", "source", "fuente", "formula", "equation", "ecuacion"}
_TWO_SITES = re.compile(r"\w\.? ?(?:->|[-—→]) ?\w")
_TOTALS = {"total", "totals", "route", "ruta", "totales"}


@dataclass(frozen=True)
class Entry:
    meaning: Meaning
    text: str  # as a design file would state it
    place: str


@dataclass
class Column:
    """One hop's figures, or the totals, whichever way the sheet runs."""

    heading: str
    entries: dict[str, Entry] = field(default_factory=dict)

    @property
    def is_total(self) -> bool:
        return bool(words := set(plain_words(self.heading))) and words <= _TOTALS


def read_columns(path: Path) -> tuple[list[Column], list[Text]]:
    """The hops' columns, and warnings of what was not understood."""
    with blaming(path):
        layouts = [layout_of(grid) for grid in read_grids(path)]
        found = [(layout, places) for layout in layouts if (places := list(_hop_columns(layout)))]
        if not found:
            raise InputError(
                Text(
                    "has no row of figures that can be named: start each row with a label, like Path loss"
                    " (dB), and give each hop a column; or head each column so, and give each hop a row"
                )
            )
    layout, places = max(found, key=lambda each: each[0].understood)
    warnings = list(_unread(path.name, layout, places))
    if others := [other.grid.name for other, _ in found if other is not layout]:
        warnings.append(
            Text(
                "{file}: only the sheet {sheet} is checked, and not {others}.",
                file=path.name,
                sheet=layout.grid.name,
                others=some(others),
            )
        )
    return _filled(path, layout, places), warnings


def _unread(file: str, layout: Layout, places: list[int]) -> Iterator[Text]:
    read, first = {line.row.number for line in layout.lines}, layout.figures[0].row.number
    unread = some(
        [
            layout.name_of(row)
            for row in layout.grid.rows
            if (row.number > first or _holds_figures(row))
            and row.number not in read
            and any(_is_figure(row.cell(place)) or is_formula(row.cell(place)) for place in places)
        ]
    )
    if unread and layout.hop_rows:
        yield Text(
            "{file}: these columns are not understood, and are not checked: {columns}.",
            file=file,
            columns=unread,
        )
    elif unread:
        yield Text(
            "{file}: these rows are not understood, and are not checked: {rows}.", file=file, rows=unread
        )


def _is_figure(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(re.match(r"'?[-+]? ?[.,]?\d", cell))


def _holds_figures(row: Row) -> bool:
    """Of a row above the first one understood. A heading has names, or numbers the hops from 1."""
    texts = [_as_text(cell) for cell in row.cells if cell != ""]
    numbers = list(takewhile(_PLAIN_NUMBER.fullmatch, reversed(texts)))
    numbering = {str(number) for number in range(1, len(numbers) + 1)}
    return len(numbers) < len(texts) and set(numbers) != numbering


def _headings(layout: Layout) -> dict[int, str]:
    """The last thing written above each column's figures, other than a row of units."""
    above = takewhile(lambda row: row is not layout.figures[0].row, layout.grid.rows)
    rows = [row for row in above if not _holds_figures(row)]
    # A lone row stays, since a hop may be called A or K.
    rows = [row for row in rows if not all(map(_is_unit, row.cells[layout.labels + 1 :]))] or rows
    return {place: _as_text(cell) for row in rows for place, cell in enumerate(row.cells) if cell != ""}


def _is_unit(cell: Cell) -> bool:
    return cell in _NO_FIGURE or bool(unit_in(cell))


def _as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.12g}"


def _hop_columns(layout: Layout) -> Iterator[int]:
    if not (figures := layout.figures):
        return
    headings = _headings(layout)
    for place in range(layout.labels + 1, max(len(line.row.cells) for line in figures)):
        cells, heading = [line.row.cell(place) for line in figures], headings.get(place, "")
        aside = set(plain_words(heading)[:1]) & _ASIDES and not _TWO_SITES.search(heading)
        if not aside and any(
            (_is_figure(cell) or is_formula(cell) or _SPOILT.match(str(cell))) and not unit_in(cell)
            for cell in cells
        ):
            yield place


def _filled(path: Path, layout: Layout, places: list[int]) -> list[Column]:
    figures, headings = layout.figures, _headings(layout)
    mark = layout.grid.decimal_mark(_parted(line.row.cell(place))[0] for line in figures for place in places)
    others = sorted(set(range(layout.labels + 1, places[-1] + 2)) - set(places))
    # A column of symbols holds an F or a K too, so the units are in the column that has most.
    units = max(others, key=lambda place: sum(bool(unit_in(line.row.cell(place))) for line in figures))
    columns = [Column(headings.get(place, "")) for place in places]
    problems = []
    for line in layout.lines:
        unit = line.unit or unit_in(line.row.cell(units)) or ""
        doubtful = _thousands(line, places, unit, mark)
        for column, place in zip(columns, places, strict=True):
            cell, key = line.row.cell(place), line.meaning.key
            where = layout.address(line, place, column.heading)
            if str(cell).casefold() in _NO_FIGURE:
                continue
            try:
                refuse_formula(cell)
                if place == doubtful:
                    raise ambiguous(cell)
                text = _quantity(cell, unit, mark) if _is_number(line, cell) else _as_text(cell)
                key = (meaning := by_unit(line.meaning, text)).key
                if key in column.entries and column.entries[key].text != text:
                    raise InputError(
                        Text("differs from {place}: keep one of the two", place=column.entries[key].place)
                    )
                column.entries[key] = Entry(meaning, text, where)
            except InputError as error:
                problems.append(Problem(where, key, error.text))
    if problems:
        raise DesignError(path, problems)
    return columns


def _thousands(line: Line, places: list[int], unit: str, mark: str) -> int | None:
    """The place of a figure like 1.100 that the others in the same unit show to be ambiguous."""
    by_own_unit: dict[str, dict[int, float]] = {}
    for place in places:
        number, own = _parted(line.row.cell(place))
        with suppress(InputError):  # reported when the cell is read
            if found := number_in(number, mark):
                by_own_unit.setdefault(unit_in(own) or unit, {})[place] = found[0]
    for name, numbers in by_own_unit.items():
        if name in UNITS and not UNITS[name].decibels:
            doubt = thousands_doubt([*map(line.row.cell, numbers)], [*numbers.values()], math.inf)
            if doubt and doubt.shown:
                return [*numbers][doubt.place]
    return None


def _is_number(line: Line, cell: Cell) -> bool:
    """Names and choices have no symbol. A few keys take a word or a number."""
    return bool(line.meaning.var and line.meaning.var.symbol and _is_figure(cell))


def _quantity(cell: Cell, unit: str, mark: str) -> str:
    """With the digits that were written, since they set the tolerance."""
    number, own_unit = _parted(cell)
    if not (found := number_in(number, mark)) or found[1]:
        raise InputError(
            Text("{cell!r} is not a number: write it like -60.1, or leave the cell empty", cell=cell)
        )
    value, form = found[0], ".12g"
    if isinstance(number, str) and "e" not in number.lower():
        digits = re.sub(r"\D", "", number)
        form = f".{round(math.log10(int(digits) / abs(value))) if value else len(digits) - 1}f"
    return f"{value:{form}} {own_unit or unit}".strip()


def _parted(cell: Cell) -> tuple[Cell, str]:
    """A number and the unit after it, which may hold digits of its own."""
    match = _NUMBER_AND_UNIT.fullmatch(cell) if isinstance(cell, str) else None
    return (match[1].strip(), match[2]) if match else (cell, "")
