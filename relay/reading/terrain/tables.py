"""A profile from a table, as spreadsheets and other programs save it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

import numpy as np

from formulas import InputError
from formulas.core.units import rescale
from formulas.propagation.geometry import GROUND
from relay.reading.files import located
from relay.reading.formats import naming_the_format
from relay.reading.spreadsheet import Cell, Grid, Row, number_in, plain_words, read_grids
from relay.reading.terrain.headings import Column, columns_of, unit_in
from relay.reading.terrain.profile import CHAINAGE, COVER, Profile

_VARS = {"distance": CHAINAGE, "ground": GROUND, "cover": COVER}
_HEADERS = {"distance": "distance (km)", "ground": "height (m)", "cover": "cover (m)"}
_MOST_TITLE_ROWS = 100
_SUMMARIES = {"total", "totals", "sum", "suma", "mean", "average", "promedio", "media"}
_SUMMARIES |= {"max", "min", "maximum", "minimum", "maximo", "minimo", "maxima", "minima"}
_ERROR = re.compile(r"#[¡¿]?[A-Z/0]+[!?]|#N/[AD]|#{3,}")  # of a spreadsheet's formula; not a comment

Table = tuple[Grid, dict[str, Column], Sequence[Row]]


def read_profile(name: str, folder: Path) -> Profile:
    """`name` is a file, or "book.xlsx#sheet"."""
    path, sheet = located(name, folder), ""
    if not path.exists() and "#" in name:
        file, _, sheet = name.rpartition("#")
        path = located(file, folder)
    try:
        status = path.stat() if path.exists() else None
        with naming_the_format(path, "name a CSV or xlsx table; a GeoTIFF or tiles go under terrain"):
            return _read(path.resolve(), sheet, status and (status.st_mtime_ns, status.st_size))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


@lru_cache(maxsize=64)  # solving reads the same file at every trial
def _read(path: Path, sheet: str, _version: object) -> Profile:
    grid, columns, rows = _table(read_grids(path), sheet)
    rows = list(_points(rows, columns))
    mark = grid.decimal_mark(row.cell(column.index) for row in rows for column in columns.values())
    points = [[_value(row, role, columns.get(role), mark) for role in _VARS] for row in rows]
    for (before, first), (row, second) in pairwise(zip(rows, points, strict=True)):
        if second[0] <= first[0] and second != first:
            cure = (
                "for a wall, move it by a metre" if second[0] == first[0] else "correct it, or sort the rows"
            )
            raise InputError(
                f"row {row.number}: distances are out of order: {second[0]:g} km does not lie beyond "
                f"the {first[0]:g} km of row {before.number}: {cure}"
            )
    unique = np.unique(np.reshape(points, (-1, len(_VARS))), axis=0)
    if len(unique) < 2:
        raise InputError("has fewer than two points: give at least the two ends of the hop")
    return Profile(*unique.T)


def _table(grids: list[Grid], sheet: str) -> Table:
    chosen = [grid for grid in grids if not sheet or grid.name.casefold() == sheet.casefold()]
    if not chosen:
        raise InputError(f"has no such sheet: choose from {', '.join(repr(grid.name) for grid in grids)}")
    tables = [table for grid in chosen if (table := _headed(grid))]
    if len(tables) > 1:
        names = [grid.name for grid, _, _ in tables]
        raise InputError(
            f"has a profile on each of {', '.join(map(repr, names))}: add #{names[0]} to its name"
        )
    if not tables:
        raise InputError(
            f"row {chosen[0].rows[0].number}: no header names a distance and a height, so the columns and "
            'their units are ambiguous: head them "distance (km)" and "height (m)"'
        )
    return tables[0]


def _headed(grid: Grid) -> Table | None:
    """The last header before the numbers: a title, too, may speak of distance and height."""
    found = None
    for index, (row, below) in enumerate(pairwise([*grid.rows[:_MOST_TITLE_ROWS], Row(0, ())])):
        if found and _is_numeric(row.cell(found[1]["distance"].index)):
            break
        only_units = all(unit_in(word) for cell in row.cells for word in plain_words(cell)[:1])
        if not (found and only_units) and (columns := columns_of(row, below)):
            found = grid, columns, grid.rows[index:]
    return found


def _is_numeric(cell: object) -> bool:
    return not isinstance(cell, str) or bool(re.match(r"['+-]? ?[.,]?\d", cell))


def _is_remark(row: Row, distance: Cell, ground: Cell) -> bool:
    if _is_numeric(distance) or any(_ERROR.fullmatch(str(cell)) for cell in (distance, ground)):
        return False
    summary = _SUMMARIES & {word for cell in row.cells for word in plain_words(cell)}
    return bool(summary) or str(row.cell(0)).startswith("#") or not _is_numeric(ground)


def _points(rows: Sequence[Row], columns: dict[str, Column]) -> Iterator[Row]:
    """Without the header, notes and totals. A row with half a point stays, to be refused."""
    header, *body = rows
    for row in body:
        label = plain_words(row.cell(0))
        footer = row is body[-1] and len(label) == 1 and label[0] in _SUMMARIES
        if footer or _is_remark(row, *(row.cell(columns[role].index) for role in ("distance", "ground"))):
            continue
        if len(row.cells) > len(header.cells) and all(str(cell).lstrip("-").isdigit() for cell in row.cells):
            raise InputError(
                f"row {row.number}: has more numbers than the header has names: "
                "if they have decimal commas, separate the columns with semicolons"
            )
        yield row


def _value(row: Row, role: str, column: Column | None, mark: str) -> float:
    if not column or (role == "cover" and row.cell(column.index) in ("", "-")):
        return 0.0
    var, cell = _VARS[role], row.cell(column.index)
    try:
        if not (found := number_in(cell, mark)):
            raise InputError(
                f"{cell!r} is not a number: correct it" if cell else "is empty: fill it in, or remove the row"
            )
        number, tail = found
        unit = unit_in(tail) if tail else column.unit
        if tail and not unit:
            raise InputError(f"{cell!r} is not a length: write one number")
        if not unit:
            raise InputError(f'the unit is ambiguous: put it in the header, like "{_HEADERS[role]}"')
        value: float = rescale(number, unit, var.unit)
        var.check(value)
    except InputError as error:
        raise InputError(f"row {row.number}, column {column.heading!r}: {error}") from None
    return value
