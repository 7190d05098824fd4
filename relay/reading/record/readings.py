"""A record's readings: from a row for each, or from a column for each slot or each loading."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.parsing import parse_amount
from formulas.core.text import Text
from formulas.core.units import UNITS
from relay.errors import DesignError, Problem
from relay.reading.record.dates import meanings
from relay.reading.record.headings import KINDS, Heading, heading_of, is_off, kind_of_unit, role_of, unit_in
from relay.reading.spreadsheet import Cell, Grid, Row, column_letters, number_in, read_grids

MOST_READINGS = 20_000
_SEARCHED = 100  # rows, for the headings
_READ = (*KINDS, "reading")
_CARRIED = ("slot", "section", "direction", "date", "from", "to")  # an empty cell repeats the one above
_NOTHING = ("", "-", "--", "—", "n/a", "N/A", "s/d")
_DITTO = ('"', "''", "”", "〃", "id.", "idem", "ídem")


@dataclass(frozen=True)
class Reading:
    """`loading` is in dB or dBm0, and None with the loading off. `slot` is in kHz."""

    row: int
    slot: float
    loading: Amount | None
    kind: str  # "npr", "snr" or "noise"
    value: Amount
    section: str = ""
    direction: str = ""
    date: str = ""
    level: float | None = None  # dBm
    attenuation: float = 0.0


def row_named(number: int) -> Text:
    return Text("row {number:d}", number=number)


def read_record(path: Path) -> tuple[list[Reading], list[Text]]:
    """With the warnings."""
    tables = [table for grid in read_grids(path) if (table := _table(grid))]
    if not tables:
        raise InputError(
            Text(
                "has no headings that name the readings: write a row like Slot (kHz), Loading (dB), NPR (dB)"
            )
        )
    if tables[1:]:
        raise InputError(
            Text("has readings on several worksheets: put them on one, with a column for the section")
        )
    readings, problems = tables[0].read()
    if problems:
        raise DesignError(path, problems)
    if not readings:
        raise InputError(Text("has no readings: fill them in under the headings"))
    if len(readings) > MOST_READINGS:
        raise InputError(Text("has more than the limit of {limit:d} readings: split it", limit=MOST_READINGS))
    return readings, list(tables[0].doubts())


def _is_units(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell != ""]
    return all(
        isinstance(cell, str) and unit_in(cell) and cell.lstrip("([").startswith(unit_in(cell))
        for cell in filled
    )


def _table(grid: Grid) -> _Table | None:
    for index, row in enumerate(grid.rows[:_SEARCHED]):
        body = grid.rows[index + 1 :]
        units = body[0] if body and _is_units(body[0]) else Row(0, ())
        headings = [heading_of(cell, units.cell(column)) for column, cell in enumerate(row.cells)]
        read = [heading for heading in headings if heading.role in _READ]
        if read and (all(heading.slot for heading in read) or any(each.role == "slot" for each in headings)):
            others = any(heading.role not in ("", *_READ) for heading in headings)
            if others or len(read) == len(headings) > 1:  # and not a title that mentions a frequency
                return _Table(grid, grid.rows[:index], row, headings, body[bool(units.cells) :])
    return None


@dataclass
class _Table:
    grid: Grid
    titles: Sequence[Row]
    top: Row
    headings: list[Heading]
    body: Sequence[Row]

    def __post_init__(self) -> None:
        numeric = (column for column, each in enumerate(self.headings) if each.role in (*_READ, "loading"))
        self._mark = self.grid.decimal_mark(row.cell(column) for column in numeric for row in self.body)
        self._columns = {heading.role: column for column, heading in enumerate(self.headings)}
        self._titled = [str(cell) for row in self.titles for cell in row.cells]

    def doubts(self) -> Iterator[Text]:
        width = max((len(row.cells) for row in self.body), default=0)
        for column in range(width):
            unknown = column >= len(self.headings) or not self.headings[column].role
            if unknown and any(row.cell(column) != "" for row in self.body):
                yield Text(
                    "Column {letter} of the record, {heading!r}, is not understood, and is left out.",
                    letter=column_letters(column),
                    heading=str(self.top.cell(column))[:40],
                )

    def read(self) -> tuple[list[Reading], list[Problem]]:
        readings: list[Reading] = []
        roles = [heading.role for heading in self.headings if heading.role not in ("", "remark", *_READ)]
        problems = [
            Problem(
                row_named(self.top.number), "", Text("two columns hold the {role}: rename one", role=role)
            )
            for role in dict.fromkeys(roles)
            if roles.count(role) > 1
        ]
        above: dict[str, Cell] = {}
        for row in (row for row in self.body if row.cells != self.top.cells):
            cells = {role: row.cell(column) for role, column in self._columns.items()}
            for role, cell in cells.items():
                if cell in _DITTO or (cell == "" and role in _CARRIED):
                    cells[role] = above.get(role, "")
            above = cells
            try:
                readings += self._of_row(row, cells)
            except InputError as error:
                problems.append(Problem(row_named(row.number), "", error.text))
        # A BINR that is copied beside each loading is still one reading.
        once = {
            (r.slot, r.value.value, r.section, r.direction, r.date, r.attenuation): r
            for r in readings[::-1]
            if not r.loading
        }
        return [
            r for r in readings if r.loading or "binr" not in self._columns or r in once.values()
        ], problems

    def _amount(self, cell: Cell, unit: str, like: str) -> Amount:
        if isinstance(cell, str) and re.search("dBr\\b", cell, re.I):
            return parse_amount(cell)
        if not (number := number_in(cell, self._mark)):
            raise InputError(
                Text("{cell!r} cannot be read: write it like {like}", cell=str(cell)[:40], like=like)
            )
        if not (unit := number[1] or unit):
            raise InputError(
                Text(
                    "{cell!r} has no unit: write it in the cell or its heading, like {like}",
                    cell=_typed(cell),
                    like=like,
                )
            )
        return parse_amount(f"{number[0]:.9e} {unit}")

    def _of_column(self, cells: dict[str, Cell], role: str, like: str) -> Amount | None:
        if cells.get(role, "") in _NOTHING:
            return None
        return self._amount(cells[role], self.headings[self._columns[role]].unit, like)

    def _loading(self, heading: Heading, cells: dict[str, Cell]) -> Amount | None:
        if not heading.loading and "loading" not in cells:
            return Amount(0.0, "dB")
        cell = heading.loading or cells["loading"]
        if is_off(cell):
            return None
        unit = "" if heading.loading else self.headings[self._columns["loading"]].unit
        loading = self._amount(cell, unit, "-3 dB, 12 dBm0, off")
        return loading if loading.unit == "dB" else Amount(loading.to("dBm0"), "dBm0")

    def _kind_and_unit(self, heading: Heading, cell: Cell, cells: dict[str, Cell]) -> tuple[str, str]:
        """A bare column of slots holds NPR, unless a title or a unit says otherwise."""
        own = unit_in(cell.lstrip("+-0123456789., ")) if isinstance(cell, str) else ""
        titled = next(filter(_is_of_noise, map(unit_in, self._titled)), "")
        unit = own or str(cells.get("unit", "")) or heading.unit
        kinds = [heading.role, role_of(cells.get("kind", ""))]
        if cells.get("kind") and kinds[1] not in KINDS:
            raise InputError(
                Text(
                    "{cell!r} is no kind of reading: write NPR, BINR, S/N or noise",
                    cell=_typed(cells["kind"]),
                )
            )
        kinds += ["noise"] * _is_of_noise(unit or titled)
        kinds += [kind for kind in map(role_of, self._titled) if kind in ("npr", "snr")]
        kind = next(
            (kind for kind in kinds if kind in KINDS), "npr" if heading.slot or heading.loading else ""
        )
        if not kind:
            raise InputError(Text("it does not say what is read: head the column NPR, BINR, S/N or noise"))
        return kind, unit or (titled if kind == "noise" else "dB")

    def _of_row(self, row: Row, cells: dict[str, Cell]) -> Iterator[Reading]:
        for column, heading in enumerate(self.headings):
            if heading.role not in _READ or (cell := row.cell(column)) in _NOTHING:
                continue
            kind, unit = self._kind_and_unit(heading, cell, cells)
            value = self._amount(cell, unit, "45 pW0p" if kind == "noise" else "52.5 dB")
            slot = (
                self._amount(heading.slot, "", "70 kHz")
                if heading.slot
                else self._of_column(cells, "slot", "70 kHz")
            )
            if not slot:
                raise InputError(Text("the slot is missing: write its frequency"))
            level, attenuation = (
                self._of_column(cells, *each) for each in (("level", "-40 dBm"), ("attenuation", "10 dB"))
            )
            if date := _typed(cells.get("date", "")).removesuffix(" 00:00:00"):
                meanings(date)
            ends = " – ".join(_typed(cells[end]) for end in ("from", "to") if cells.get(end))
            yield Reading(
                row.number,
                float(slot.to("kHz")),
                None if kind == "binr" else self._loading(heading, cells),
                "npr" if kind == "binr" else kind,
                value,
                ends or _typed(cells.get("section", "")),
                _typed(cells.get("direction", "")),
                date,
                float(level.to("dBm")) if level else None,
                abs(float(attenuation.to("dB"))) if attenuation else 0.0,
            )


def _typed(cell: Cell) -> str:
    return f"{cell:g}" if isinstance(cell, float) else cell[:200]


def _is_of_noise(unit: str) -> bool:
    return kind_of_unit(unit_in(unit)) in (UNITS["pW0p"].kind, UNITS["pW0"].kind, UNITS["dBrnC"].kind)
