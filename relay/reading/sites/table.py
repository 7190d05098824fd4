"""Sites from a table, with a row for each."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.propagation.geometry import GROUND, HEIGHT
from relay.errors import within
from relay.reading.sites.headings import COORDINATES, candidates, columns_of, is_negative
from relay.reading.sites.landmark import Keys, Landmark, Landmarks
from relay.reading.spreadsheet import Cell, Grid, Row, number_in, plain_words
from relay.reading.terrain.columns import is_numeric
from relay.reading.terrain.coordinates import read_coordinate
from relay.reading.terrain.headings import unit_in

_MOST_TITLE_ROWS = 100
_LENGTHS = {"ground": GROUND, "height": HEIGHT}
_HEIGHTS = {"height", "altura", "altitude", "altitud", "elevation", "elevacion", "cota", "tower", "torre"}
_OTHER_ANGLE = re.compile(r"(?i)\b(rad|radian\w*|gons?|grads|gradians?|centesimal\w*|[dg]+[.,]mm\w*)\b")
_OTHER_DATUM = re.compile(r"(?i)\b(psad ?-?56|sad ?-?69|nad ?-?27|ed ?-?50|osgb ?-?36|agd ?-?(66|84))\b")


def _written(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.12f}".rstrip("0").rstrip(".")


@dataclass(frozen=True)
class _Table:
    grid: Grid
    header: Row
    body: Sequence[Row]

    @cached_property
    def columns(self) -> dict[str, list[int]]:
        return columns_of(self.header, self.body)

    def heading(self, column: int) -> str:
        """With the row below, if that holds its unit."""
        below = self.body[:1] if self.body and not re.search(r"\d", str(self.body[0].cells)) else []
        return " ".join(str(row.cell(column)) for row in (self.header, *below)).strip()

    def landmarks(self) -> Iterator[Landmark]:
        sheet = [Text("sheet {name!r}", name=self.grid.name)] if self.grid.name else []
        for row in self.body:
            name = _written(row.cell(self.columns["name"][0]))
            place = within(*sheet, Text("row {number}", number=row.number))
            yield Landmark(name, place, partial(self.keys, row))

    def keys(self, row: Row) -> Keys:
        used = max(len(self.header.cells), *(max(parts) + 1 for parts in self.columns.values()))
        if self.grid.separator in (",", " ") and any(str(cell)[:1].isdigit() for cell in row.cells[used:]):
            raise InputError(
                Text(
                    "has more cells than the header has names: if its numbers hold commas or spaces, "
                    "separate the columns with semicolons"
                )
            )
        keys: Keys = {}
        for role, columns in self.columns.items():
            try:
                if role in COORDINATES:
                    keys[role] = self.coordinate(row, role)
                elif role in _LENGTHS and row.cell(columns[0]) not in ("", "-"):
                    keys[role] = self.length(row, role)
            except InputError as error:
                raise InputError(
                    Text("column {cell!r}: {error}", cell=self.header.cell(columns[0]), error=error.text)
                ) from None
        return keys

    def coordinate(self, row: Row, role: str) -> float:
        columns = self.columns[role]
        cells = [_written(row.cell(column)).removeprefix("'") for column in columns]
        if not cells[0] or "" in cells[: len(cells) - (len(cells) > 1 and "." in cells[0])]:
            raise InputError(Text("is empty, or lacks a part: fill it in"))
        text = " ".join(cells).strip()
        if _OTHER_ANGLE.search(self.heading(columns[0])) and re.fullmatch(r"\D*\d+([.,]\d+)?\D*", text):
            raise InputError(Text('is not in plain degrees: write it like -1.8642 or "1 51 51 S"'))
        is_exponential = re.fullmatch(r"[-+]?\d([.,]\d+)?[eE][-+]\d{1,3}", text)
        degrees = read_coordinate(float(text.replace(",", ".")) if is_exponential else text, role)
        if not is_negative(self.heading(columns[0]), role) or re.search(r"(?i)^[a-z]|[a-z]\.?$", text):
            return degrees
        if len(self.signs[role]) > 1:
            raise InputError(Text("names a hemisphere, but has numbers of both signs: give each its letter"))
        return -abs(degrees)

    @cached_property
    def signs(self) -> dict[str, set[bool]]:
        cells = {role: [str(row.cell(self.columns[role][0])) for row in self.body] for role in COORDINATES}
        return {
            role: {cell.startswith("-") for cell in column if re.match(r"[-+]? ?\d", cell)}
            for role, column in cells.items()
        }

    @cached_property
    def decimal_mark(self) -> str:
        """As the lengths alone show it, since coordinates are often pasted from elsewhere."""
        columns = [self.columns[role][0] for role in _LENGTHS if role in self.columns]
        return self.grid.decimal_mark(row.cell(column) for row in self.body for column in columns)

    def length(self, row: Row, role: str) -> Amount:
        column, var = self.columns[role][0], _LENGTHS[role]
        cell = row.cell(column)
        if not (found := number_in(cell, self.decimal_mark)) or (found[1] and not unit_in(found[1])):
            raise InputError(Text("{cell!r} is not a length: write one number, or leave it empty", cell=cell))
        if not (unit := unit_in(found[1] or self.heading(column))):
            raise InputError(
                Text('the unit is ambiguous: put it in the header, like "{role} (m)"', role=role)
            )
        # Few sites are surveyed to the millimetre, but many stand above 1000 m.
        if unit != "km" and found[0] < 10 and re.match(r"'?[1-9][.,]\d{3}(?!\d)", _written(cell)):
            raise InputError(
                Text("{cell!r} is ambiguous: write it without a thousands mark, or round it", cell=cell)
            )
        amount = Amount(found[0], unit, exact=True)
        var.check(amount.to(var.unit))
        return amount

    def warnings(self) -> Iterator[Text]:
        used = {column for parts in self.columns.values() for column in parts}
        unused = tuple(
            str(cell)
            for column, cell in enumerate(self.header.cells)
            if column not in used
            and (unit_in(self.heading(column)) in ("m", "ft") or _HEIGHTS & {*plain_words(cell)})
        )
        if unused:
            yield Text(
                "these columns name neither the ground nor the antenna height, and are not used: {columns}",
                columns=unused,
            )
        if datum := _OTHER_DATUM.search(" ".join(str(cell) for row in self.grid.rows for cell in row.cells)):
            yield Text(
                "it mentions {datum}, but its coordinates are taken as WGS 84, "
                "which may lie hundreds of metres away",
                datum=datum[0],
            )


def table_of_sites(grids: Sequence[Grid]) -> Landmarks:
    """From each sheet that has the columns."""
    tables: list[_Table] = []
    for grid in grids:
        rows = grid.rows
        first = next((i for i, row in enumerate(rows[:_MOST_TITLE_ROWS]) if candidates(row)), len(rows))
        # A list pasted below has its own header, and maybe another order or unit.
        later = (i for i in range(first + 2, len(rows)) if not any(map(is_numeric, rows[i].cells)))
        headers = [first, *(i for i in later if candidates(rows[i])), len(rows)]
        tables += (_Table(grid, rows[i], rows[i + 1 : end]) for i, end in pairwise(headers) if i < end)
    if not tables:
        raise InputError(
            Text(
                'row {number}: no header has the columns "name", "latitude" and "longitude": head '
                "them so, and convert any eastings and northings to degrees",
                number=grids[0].rows[0].number,
            )
        )
    if not (found := [landmark for table in tables for landmark in table.landmarks() if landmark.name]):
        raise InputError(
            Text(
                "no row below row {number} has a name: add a row for each site",
                number=tables[0].header.number,
            )
        )
    return Landmarks(found, tuple(dict.fromkeys(each for table in tables for each in table.warnings())))
