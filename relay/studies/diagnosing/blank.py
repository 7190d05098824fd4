"""Writing a record: one to fill in, or one of simulated readings."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path

import numpy as np

from formulas import InputError
from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.design.model import files_of
from relay.reading.files import check_output, write_atomically
from relay.reading.spreadsheet import read_grids
from relay.studies.diagnosing.finding import slots_in
from relay.studies.diagnosing.sections import route_of
from relay.studies.diagnosing.shapes import OFF, Slots
from relay.wording import Wording

LOADINGS = (OFF, -9.0, -6.0, -3.0, 0.0, 3.0, 6.0)
SIMULATED = Text("simulated")
Row = Sequence[str | float | Text]


def check_record(worksheet: DesignSheets, path: Path) -> None:
    check_output(path, ".xlsx" if path.suffix.lower() == ".xlsx" else ".csv", keep=files_of(worksheet.design))
    if path.is_file() and path.stat().st_size and not _is_simulated(path):
        raise InputError(Text("{file}: exists, and may hold readings: choose another name", file=str(path)))


def _is_simulated(path: Path) -> bool:
    marks = {Wording(language).say(SIMULATED) for language in ("en", "es")}
    try:
        return all(row.cells[-1] in marks for grid in read_grids(path) for row in grid.rows[1:])
    except InputError:
        return False


def write_record(
    worksheet: DesignSheets, path: Path, wording: Wording, more: Sequence[Text], rows: Sequence[Row]
) -> None:
    """A row has its section, slot, loading and NPR, a cell for each of `more`, and its notes."""
    check_record(worksheet, path)
    headings = [
        Text("Section"),
        Text("Slot (kHz)"),
        Text("Loading (dB)"),
        Text("NPR (dB)"),
        *more,
        Text("Notes"),
    ]
    table = [list(map(wording.say, headings))]
    worded = ([Text("off") if cell == OFF else cell for cell in row] for row in rows)
    cells = [[wording.say(cell) if isinstance(cell, Text) else cell for cell in row] for row in worded]
    write_atomically(
        path, (_workbook if path.suffix.lower() == ".xlsx" else _text)([*table, *cells], wording)
    )


def _text(rows: Sequence[Sequence[str | float]], wording: Wording) -> bytes:
    def typed(cell: str | float) -> str:
        if not isinstance(cell, str):
            return f"{cell:g}".replace(".", wording.decimal)
        return "'" * cell.startswith(("=", "+", "-", "@")) + cell  # or a spreadsheet would run a name

    text = io.StringIO()
    csv.writer(text, delimiter=";" if wording.decimal == "," else ",").writerows(
        map(typed, row) for row in rows
    )
    return text.getvalue().encode("utf-8-sig")


def _workbook(rows: Sequence[Sequence[str | float]], _: Wording) -> bytes:
    import openpyxl

    book, content = openpyxl.Workbook(), io.BytesIO()
    sheet = book.worksheets[0]
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(number, column, None if value == "" else value)
            cell.data_type = "s" if cell.data_type == "f" else cell.data_type
            sheet.column_dimensions[cell.column_letter].width = 20
    sheet.freeze_panes = "A2"
    book.save(content)
    return content.getvalue()


def write_blank(worksheet: DesignSheets, path: Path, wording: Wording) -> None:
    write_record(
        worksheet, path, wording, [Text("Expected NPR (dB)"), Text("Date")], list(_expected(worksheet))
    )


def _expected(worksheet: DesignSheets) -> Iterator[Row]:
    """Each hop, then each route of several. Rows that are left empty are not read."""
    names = [hop.name for hop in worksheet.hops]
    sections = [
        (hop.name if names.count(hop.name) == 1 else str(number), [hop])
        for number, hop in enumerate(worksheet.hops, 1)
    ]
    sections += [
        (route.sheet.name, list(route.sheet.hops)) for route in worksheet.routes if route.sheet.hops[1:]
    ]
    for name, hops in sections:
        frequencies = slots_in(hops[0])
        slots = Slots(hops, frequencies, route_of(worksheet, hops))
        slot, loading = np.array(list(product(frequencies, LOADINGS))).T
        for row in zip(
            slot, loading, slots.npr(slots.designed(slot, loading), loading).round(1), strict=True
        ):
            yield [name, float(row[0]), float(row[1]), "", float(row[2]), "", ""]
