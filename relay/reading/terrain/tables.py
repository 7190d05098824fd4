"""A profile from a table, as spreadsheets and other programs save it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.arrays import Array
from formulas.core.text import Text, all_of, at
from formulas.propagation.geodesy import LATITUDE, LONGITUDE, geodesic
from relay.reading.files import located, version_of
from relay.reading.formats import naming_the_format
from relay.reading.spreadsheet import Cell, Grid, Row, plain_words, read_grids, refuse_formula
from relay.reading.terrain.columns import Column, Table, is_numeric
from relay.reading.terrain.coordinates import parse_coordinate
from relay.reading.terrain.cover import cover_of, unread
from relay.reading.terrain.exports import Export, export_in
from relay.reading.terrain.headings import counts_from_receiver, unit_in
from relay.reading.terrain.lengths import Reader, refusal
from relay.reading.terrain.profile import BY_HEADINGS, CHAINAGE, GROUND_OR_BED, Naming, Profile

_LONGEST, _HIGHEST = 900, 9000  # km and m that a misread thousands point could stand for
_WINDING = 1.02
_SURVEYED = 0.05  # km: coordinates are read to a second
_SUMMARIES = {"total", "totals", "sum", "suma", "mean", "average", "promedio", "media"}
_SUMMARIES |= {"max", "min", "maximum", "minimum", "maximo", "minimo", "maxima", "minima"}
_FIGURE = re.compile(r"\b\d")
_ERROR = re.compile(r"#[¡¿]?[A-Z/0]+[!?]|#N/[AD]|#{3,}")  # of a spreadsheet's formula; not a comment


def read_profile(name: str, folder: Path, naming: Naming = BY_HEADINGS) -> Profile:
    """`name` is a file, or "book.xlsx#sheet"."""
    path, sheet = located(name, folder), ""
    if not path.exists() and "#" in name:
        file, _, sheet = name.rpartition("#")
        path = located(file, folder)
    try:
        with naming_the_format(path, Text("name a CSV or xlsx table; a GeoTIFF or tiles go under terrain")):
            return _read(path.resolve(), sheet, naming, version_of(path))
    except InputError as error:
        raise InputError(at(name, error.text)) from None


@lru_cache(maxsize=64)  # solving reads the same file at every trial
def _read(path: Path, sheet: str, naming: Naming, _version: object) -> Profile:
    grid, export = _chosen(read_grids(path), sheet, naming)
    table = export.table
    rows = list(_points(table))
    if len(rows) < 2:
        raise InputError(Text("has fewer than two points: give at least the two ends of the hop"))
    columns = [*table.along, table.ground, *table.covers]
    reader = Reader(rows, grid.decimal_mark(row.cell(column.index) for row in rows for column in columns))
    distance = _distances(table, reader)
    ground = reader.lengths(table.ground, GROUND_OR_BED, _HIGHEST)
    points = _in_order(np.array([distance, ground, cover_of(table, reader, ground)]), rows)
    if export.from_receiver:
        points = points[:, ::-1].copy()
        points[0] = points[0, 0] - points[0]
    doubts = [*reader.warnings, *(() if naming.of_cover else unread(table, reader))]
    doubts += [*_passed_over(table, rows), *_of_the_course(table, reader, distance)]
    warnings = tuple(Text("{file}: {doubt}", file=path.name, doubt=doubt) for doubt in doubts)
    return Profile(points[0], points[1], points[2], warnings=warnings)


def _chosen(grids: list[Grid], sheet: str, naming: Naming) -> tuple[Grid, Export]:
    chosen = [grid for grid in grids if not sheet or grid.name.casefold() == sheet.casefold()]
    if not chosen:
        raise InputError(
            Text("has no such sheet: choose from {names}", names=", ".join(repr(grid.name) for grid in grids))
        )
    found = [(grid, export) for grid in chosen if (export := export_in(grid, naming))]
    # A list of sites has coordinates and heights too.
    found = [(grid, export) for grid, export in found if len(export.table.along) == 1] or found
    if len(found) > 1:
        names = [grid.name for grid, _ in found]
        raise InputError(
            Text(
                "has a profile on each of {names}: add #{first} to its name",
                names=", ".join(map(repr, names)),
                first=names[0],
            )
        )
    if found:
        return found[0]
    if naming.columns:
        raise InputError(
            Text(
                "no header has {names}, with a distance and a height: in profile_columns, give each "
                'its heading, or its letter and unit, like "B (m)"',
                names=all_of((repr(name) for _, name in naming.columns)),
            )
        )
    raise InputError(
        Text(
            "row {number}: no header names a distance and a height, so the columns and their "
            'units are ambiguous: head them "distance (km)" and "height (m)", or name them in '
            "profile_columns",
            number=chosen[0].rows[0].number,
        )
    )


def _is_remark(row: Row, distance: Cell, ground: Cell) -> bool:
    if is_numeric(distance) or any(_ERROR.fullmatch(str(cell)) for cell in (distance, ground)):
        return False
    summary = _SUMMARIES & {word for cell in row.cells for word in plain_words(cell)}
    return bool(summary) or str(row.cell(0)).startswith("#") or not is_numeric(ground)


def _points(table: Table) -> Iterator[Row]:
    """Without the notes and totals. A row with half a point stays, to be refused."""
    for row in table.body:
        footer = row is table.body[-1] and " ".join(plain_words(row.cell(0))) in _SUMMARIES
        if footer or _is_remark(row, row.cell(table.along[0].index), row.cell(table.ground.index)):
            continue
        wider = len(row.cells) > len(table.header.cells)
        if wider and all(str(cell).lstrip("-").isdigit() for cell in row.cells):
            raise InputError(
                Text(
                    "row {number}: has more numbers than the header has names: if they have decimal "
                    "commas, separate the columns with semicolons",
                    number=row.number,
                )
            )
        yield row


def _passed_over(table: Table, points: list[Row]) -> Iterator[Text]:
    """Of the rows taken for remarks: a header that changes the units, or a point written with words."""
    taken, doubtful = {row.number for row in points}, []
    columns = table.along[0], table.ground
    for row in (row for row in table.body if row.number not in taken):
        distance, ground = cells = [str(row.cell(column.index)) for column in columns]
        is_inside = points[0].number < row.number < points[-1].number
        if is_inside and all(map(unit_in, cells)) and not _FIGURE.search(distance + " " + ground):
            if any(
                c.unit and unit_in(row.cell(c.index)) not in ("", c.unit) for c in (*columns, *table.covers)
            ):
                raise InputError(
                    Text(
                        "row {number}: a second header changes the units: keep to those of the first",
                        number=row.number,
                    )
                )
        elif _FIGURE.search(ground) and not str(row.cell(0)).startswith("#"):
            is_summary = _SUMMARIES & {word for cell in row.cells for word in plain_words(cell)}
            doubtful += [str(row.number)] * bool(is_inside or (_FIGURE.search(distance) and not is_summary))
    if doubtful:
        yield Text(
            "these rows hold figures, but are taken for remarks and left out: {rows}; "
            "for a point, write its distance and its height as plain numbers",
            rows=tuple(doubtful[:12]),
        )


def _of_the_course(table: Table, reader: Reader, distance: Array) -> list[Text]:
    """Beside a column of distances, coordinates show whether those follow a road."""
    doubts = []
    if counts_from_receiver(table.along[0].heading):
        doubts.append(
            Text(
                "column {column} counts from the receiver, so the profile is turned round",
                column=repr(table.along[0].title),
            )
        )
    columns = {column.says.role: column for column in table.others}
    if len(table.along) == 1 and columns.keys() >= {"latitude", "longitude"}:
        ends = Reader([reader.rows[0], reader.rows[-1]], reader.mark)
        with suppress(InputError):  # the profile does not need them
            latitude, longitude = (_degrees(columns[role], ends) for role in ("latitude", "longitude"))
            doubts += _winding(float(np.ptp(distance)), latitude, longitude, spare=_SURVEYED)
    return doubts


def _winding(length: float, latitude: Array, longitude: Array, spare: float = 0) -> list[Text]:
    direct = geodesic((latitude[0], longitude[0]), (latitude[-1], longitude[-1])).distance
    doubt = Text(
        "its points run for {distance}, but its ends are {direct} apart: give the ground "
        "along the straight line between the sites",
        distance=Amount(length, "km"),
        direct=Amount(direct, "km"),
    )
    return [doubt] if length > _WINDING * direct + spare else []


def _distances(table: Table, reader: Reader) -> Array:
    if len(table.along) == 1:
        return reader.lengths(table.along[0], CHAINAGE, _LONGEST)
    latitude, longitude = (_degrees(column, reader) for column in table.along)
    steps = geodesic((latitude[:-1], longitude[:-1]), (latitude[1:], longitude[1:])).distance
    distance: Array = np.r_[0, np.cumsum(steps)]
    if doubts := _winding(float(distance[-1]), latitude, longitude):
        raise InputError(doubts[0])
    return distance


def _degrees(column: Column, reader: Reader) -> Array:
    degrees = []
    for row in reader.rows:
        try:
            refuse_formula(cell := row.cell(column.index))
            degrees.append(parse_coordinate(cell, column.says.role) if isinstance(cell, str) else cell)
        except InputError as error:
            raise refusal(row, column, error) from None
    reader.check(column, LATITUDE if column.says.role == "latitude" else LONGITUDE, np.array(degrees))
    return np.array(degrees)


def _in_order(points: Array, rows: list[Row]) -> Array:
    """Without the rows that repeat the one before. `points` are the distance, ground and cover."""
    new = np.diff(points).any(axis=0)
    if (backwards := new & (np.diff(points[0]) <= 0)).any():
        place = backwards.argmax()
        first, second = points[0, place : place + 2]
        cure = (
            Text("for a wall, move it by a metre")
            if second == first
            else Text("correct it, or sort the rows")
        )
        raise InputError(
            Text(
                "row {number}: distances are out of order: {second:g} km does not lie beyond the "
                "{first:g} km of row {before}: {cure}",
                number=rows[place + 1].number,
                second=second,
                first=first,
                before=rows[place].number,
                cure=cure,
            )
        )
    if not new.any():
        raise InputError(Text("has fewer than two points: give at least the two ends of the hop"))
    return points[:, np.r_[True, new]]
