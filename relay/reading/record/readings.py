"""A record's readings: from a row for each, or from a column for each slot or each loading."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.parsing import parse_amount
from formulas.core.text import Text
from formulas.core.units import UNITS
from relay.errors import DesignError, Problem
from relay.reading.record.dates import meanings
from relay.reading.record.headings import (
    KINDS,
    READ,
    Heading,
    is_flat,
    is_nominal,
    is_off,
    kind_of_unit,
    role_of,
    roles_of,
    unit_in,
)
from relay.reading.record.layout import Caption, Header, first_header, header_at, is_figure, notes_in, typed
from relay.reading.spreadsheet import Cell, Grid, Row, column_letters, number_in, read_grids

MOST_READINGS = 20_000
_MOST_CAPTIONS = 100
_CARRIED = ("slot", "section", "direction", "date", "from", "to")  # an empty cell repeats the one above
_NOTHING = ("", "-", "--", "—", "n/a", "N/A", "NA", "s/d")
_DITTO = ('"', "''", "”", "〃", "id.", "idem", "ídem")
_UNSAID = Text("it does not say what is read: head the column NPR, BINR, S/N or noise")


@dataclass(frozen=True)
class Reading:
    """`loading` is in dB or dBm0, and None with the loading off. `slot` is in kHz."""

    row: int
    slot: float
    loading: Amount | None
    kind: str  # "npr", "snr", "flat_snr" or "noise"
    value: Amount
    section: str = ""
    direction: str = ""
    date: str = ""
    level: float | None = None  # dBm
    attenuation: float = 0.0
    captions: tuple[Caption, ...] = ()  # those above it, the nearest last


def row_named(number: int) -> Text:
    return Text("row {number:d}", number=number)


def read_record(path: Path) -> tuple[list[Reading], list[Text]]:
    """With a warning of each column that is left out."""
    tables = [_Table(grid, top) for grid in read_grids(path) if (top := first_header(grid.rows))]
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
    readings = list(tables[0].read())
    if tables[0].problems:
        raise DesignError(path, tables[0].problems)
    if not readings:
        raise InputError(Text("has no readings: fill them in under the headings"))
    if len(readings) > MOST_READINGS:
        raise InputError(Text("has more than the limit of {limit:d} readings: split it", limit=MOST_READINGS))
    return readings, list(tables[0].doubts.values())


class _Table:
    """Read from the top. A line of text holds for the readings under it, and the headings may come again."""

    def __init__(self, grid: Grid, header: Header) -> None:
        self.grid, self.header = grid, header
        self.problems: list[Problem] = []
        self.doubts: dict[int, Text] = {}
        self._notes: dict[str, Cell] = {}
        self._above: dict[str, Cell] = {}
        self._copies: set[object] = set()
        self._captions: tuple[Caption, ...] = (Caption(0, grid.name, False),)
        self._titled: list[str] = []
        for row in grid.rows[: header.index]:
            self._caption(row, among=False)
        self._head(header)
        numeric = [column for column, each in enumerate(header.headings) if each.role in (*READ, "loading")]
        body = grid.rows[header.index + header.height :]
        self._mark = grid.decimal_mark(row.cell(column) for column in numeric for row in body)

    def _head(self, header: Header) -> None:
        self.header, self.headings = header, header.headings
        self._columns = {heading.role: column for column, heading in enumerate(self.headings)}
        first: dict[object, str] = {}
        for text, heading in zip(header.texts, self.headings, strict=True):
            fault = None
            if heading.role == "number":
                fault = _no_unit(text, "70 kHz, -3 dB")
            elif heading.role not in ("", "remark"):
                if (same := heading if heading.role in READ else heading.role) in first:
                    fault = Text(
                        "the columns {one!r} and {other!r} hold the same thing: head one Notes, or put its "
                        "readings in rows of their own",
                        one=first[same],
                        other=text,
                    )
                first[same] = text
            if fault:
                self.problems.append(Problem(row_named(header.number), "", fault))

    def _caption(self, row: Row, *, among: bool) -> None:
        texts, notes = [typed(cell) for cell in row.cells if cell != ""], dict(notes_in(row))
        line = " ".join(texts)
        if not among:
            self._titled += texts
        if section := notes.pop("section", ""):
            caption = Caption(row.number, section, among or "section" not in self.header.conditions)
        else:
            is_new = among and not notes and not set(texts) <= set(self._titled)
            caption = Caption(row.number, "" if notes and among else line, is_new)
        self._captions = (*self._captions[-_MOST_CAPTIONS:], caption)
        self._notes |= notes
        self._above = {role: cell for role, cell in self._above.items() if role not in notes}

    def _is_text(self, row: Row) -> bool:
        """As against a row of readings, filled in or not."""
        filled = [column for column, cell in enumerate(row.cells) if cell != ""]
        first, role = row.cells[filled[0]], self._role(filled[0])
        if is_figure(first):
            return not filled[1:] and role in ("slot", "loading") and len(str(first)) > 5 and _is_date(first)
        if first in (*_DITTO, *_NOTHING) or (role == "loading" and (is_off(first) or is_nominal(first))):
            return False
        if not filled[1:] and role in ("slot", "loading"):
            return True
        return (":" in str(first) or role in ("slot", "loading")) and not filled[2:] and any(notes_in(row))

    def _role(self, column: int) -> str:
        return self.headings[column].role if column < len(self.headings) else ""

    def _header_again(self, index: int) -> Header | None:
        cells = self.grid.rows[index].cells
        if self.grid.rows[self.header.index].cells != cells and (
            any(isinstance(cell, float) for cell in cells)
            or not any(role_of(cell) in ("slot", "loading") for cell in cells if not is_figure(cell))
        ):
            return None
        return header_at(self.grid.rows, index)

    def read(self) -> Iterator[Reading]:
        for index, row in enumerate(self.grid.rows):
            if index < self.header.index + self.header.height or str(row.cell(0)).startswith("# "):
                continue
            if (header := self._header_again(index)) and header.conditions == self.header.conditions:
                self._head(header)
            elif self._is_text(row):
                self._caption(row, among=True)
            else:
                try:
                    yield from self._of_row(row, self._cells(row))
                except InputError as error:
                    self.problems.append(Problem(row_named(row.number), "", error.text))

    def _cells(self, row: Row) -> dict[str, Cell]:
        cells = dict(self._notes)
        for role, column in self._columns.items():
            cells[role] = cell = row.cell(column)
            if cell in _DITTO or (cell == "" and role in _CARRIED):
                cells[role] = self._above.get(role, self._notes.get(role, ""))
        self._above = cells
        for column in (
            column for column, cell in enumerate(row.cells) if cell != "" and not self._role(column)
        ):
            heading = self.header.texts[column] if column < len(self.headings) else ""
            if column >= len(self.headings) and is_figure(row.cells[column]):
                raise InputError(
                    Text(
                        "{cell!r} lies past the last heading: head its column, or look for a decimal comma "
                        "that split a number",
                        cell=typed(row.cells[column]),
                    )
                )
            if column or heading or not is_figure(row.cells[0]):  # rows may be numbered at the left
                self.doubts[column] = Text(
                    "Column {letter} of the record, {heading!r}, is not understood, and is left out. If it "
                    "does not matter, head it Notes.",
                    letter=column_letters(column),
                    heading=heading[:40],
                )
        return cells

    def _amount(self, cell: Cell, unit: str, like: str) -> Amount:
        if isinstance(cell, str) and re.search("dBr\\b", cell, re.I):
            return parse_amount(cell)
        if not (number := number_in(cell, self._mark)):
            raise InputError(
                Text("{cell!r} cannot be read: write it like {like}", cell=str(cell)[:40], like=like)
            )
        if not (unit := number[1] or unit):
            raise InputError(_no_unit(typed(cell), like))
        return parse_amount(f"{number[0]:.9e} {unit}")

    def _unit(self, role: str) -> str:
        return self.headings[self._columns[role]].unit if role in self._columns else ""

    def _of_column(self, cells: dict[str, Cell], role: str, like: str) -> Amount | None:
        return None if cells.get(role, "") in _NOTHING else self._amount(cells[role], self._unit(role), like)

    def _loading(self, heading: Heading, cells: dict[str, Cell]) -> Amount | None:
        cell = heading.loading or cells.get("loading", "nominal")
        if is_off(cell) or is_nominal(cell):
            return None if is_off(cell) else Amount(0.0, "dB")
        loading = self._amount(cell, self._unit("loading"), "-3 dB, 12 dBm0, off")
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
                    cell=typed(cells["kind"]),
                )
            )
        kinds += ["noise"] * _is_of_noise(unit or titled)
        named = {kind for title in self._titled for kind in roles_of(title) if kind in ("npr", "binr", "snr")}
        if named >= {"npr", "snr"} and not set(kinds) & set(KINDS):
            raise InputError(_UNSAID)
        kinds += [kind for kind in ("snr", "npr", "binr") if kind in named]
        bare = heading.slot or heading.loading or heading.attenuation
        if not (kind := next((kind for kind in kinds if kind in KINDS), "npr" if bare else "")):
            raise InputError(_UNSAID)
        said = [cells.get("kind", ""), *(title for title in self._titled if "snr" in roles_of(title))]
        if kind == "snr" and (heading.flat or any(map(is_flat, said))):
            kind = "flat_snr"
        return kind, unit or (titled if kind == "noise" else "dB")

    def _of_row(self, row: Row, cells: dict[str, Cell]) -> Iterator[Reading]:
        for column, heading in enumerate(self.headings):
            if heading.role not in READ or (cell := row.cell(column)) in _NOTHING:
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
            level = self._of_column(cells, "level", "-40 dBm")
            own = cells | {"attenuation": heading.attenuation} if heading.attenuation else cells
            attenuation = self._of_column(own, "attenuation", "10 dB")
            if (date := typed(cells.get("date", "")).removesuffix(" 00:00:00")) and not _is_date(date):
                raise InputError(Text("{cell!r} is not a date: write it like 1984-03-27", cell=date[:40]))
            ends = " – ".join(typed(cells[end]) for end in ("from", "to") if cells.get(end))
            reading = Reading(
                row.number,
                float(slot.to("kHz")),
                None if kind == "binr" else self._loading(heading, cells),
                "npr" if kind == "binr" else kind,
                value,
                ends or typed(cells.get("section", "")),
                heading.direction or typed(cells.get("direction", "")),
                date,
                float(level.to("dBm")) if level else None,
                abs(float(attenuation.to("dB"))) if attenuation else 0.0,
                self._captions,
            )
            # A BINR that is copied beside each loading is still one reading.
            if "loading" in self._columns and (heading.role == "binr" or heading.loading == "off"):
                copy = repr(replace(reading, row=0, captions=())), value.value, self._captions[-1]
                if copy in self._copies:
                    continue
                self._copies.add(copy)
            yield reading


def _no_unit(cell: str, like: str) -> Text:
    return Text(
        "{cell!r} has no unit: write it in the cell or its heading, like {like}", cell=cell, like=like
    )


def _is_date(cell: Cell) -> bool:
    return any(meanings(typed(cell)))


def _is_of_noise(unit: str) -> bool:
    return kind_of_unit(unit_in(unit)) in (UNITS["pW0p"].kind, UNITS["pW0"].kind, UNITS["dBrnC"].kind)
