"""The values that an xlsx workbook shows, where openpyxl alone would read an empty cell."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import Any

from formulas import InputError
from formulas.core.text import Text

MOST_UNPACKED = 100_000_000
MOST_CELLS = 20_000_000  # counting the empty ones to the left of a value

Values = dict[int, dict[int, object]]  # by row and then column, both from 1

_LAST_ROW = 2**20
_EMPTY_CELL = re.compile(rb"<c [^<>]*+(?:(?<=/)>|></c>)")
_EMPTY_ROW = re.compile(rb"<row [^<>]*+(?:(?<=/)>|>\s*</row>)")
_UNPLACED = re.compile(rb"<(?:c|row)(?:/?>| (?!r=)(?![^<>]* r=))")
_FORMULA = re.compile(rb"[<:]f[ >/]")
_MERGED = re.compile(rb"""mergeCell [^<>]*?ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_TO_CALCULATE = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


class Uncalculated(str):
    """The text of a formula whose value was never stored."""


def read_workbook(content: bytes) -> dict[str, Values]:
    """Each visible sheet, by its name."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that are not read
            return dict(_sheets(_unpacked(content)))
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise InputError(Text("is not a workbook that can be read: save it as .xlsx or CSV")) from None


def check_size(cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError(
            Text("spans more than the limit of {limit} cells: remove what is not the table", limit=MOST_CELLS)
        )


def _unpacked(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
            raise InputError(
                Text(
                    "unpacks to more than the limit of {limit:g} MB: delete the unused rows, or save the "
                    "sheet as CSV",
                    limit=MOST_UNPACKED / 1000000.0,
                )
            )
        return {name: _slimmed(archive.read(name)) for name in archive.namelist()}


def _slimmed(part: bytes) -> bytes:
    """Without the cells that hold only a format, over each of which openpyxl is as slow as over a value."""
    if b"<sheetData" not in part or _UNPLACED.search(part):  # a cell with no address follows the one before
        return part
    return _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", part))


def _sheets(parts: dict[str, bytes]) -> Iterator[tuple[str, Values]]:
    import openpyxl

    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    stale = bool(_TO_CALCULATE.search(parts.get("xl/workbook.xml", b"")))
    written = None
    for sheet in openpyxl.load_workbook(packed, read_only=True, data_only=True).worksheets:
        if sheet.sheet_state != "visible":
            continue
        part, values = parts[sheet._worksheet_path], _stored(sheet)
        if _FORMULA.search(part):
            written = written or openpyxl.load_workbook(packed, read_only=True)
            _add_uncalculated(values, written[sheet.title], stale)
        _spread(values, _MERGED.findall(part))
        yield sheet.title, values


def _cells(sheet: Any) -> Iterator[Any]:
    """Those that hold something. A formula whose result is "" has no value, but has the type str."""
    sheet.reset_dimensions()  # some programs record a wrong extent
    spanned = 0
    for _, row in zip(range(_LAST_ROW), sheet.iter_rows(), strict=False):
        if row:
            check_size(spanned := spanned + len(row))
            yield from (cell for cell in row if cell.value is not None or cell.data_type == "str")


def _stored(sheet: Any) -> Values:
    values: Values = {}
    for cell in _cells(sheet):
        values.setdefault(cell.row, {})[cell.column] = _shown(cell)
    return values


def _shown(cell: Any) -> object:
    """A percentage is stored as a fraction, but whoever typed it meant what is shown."""
    if type(cell.value) in (int, float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        digits = f"{100 * cell.value:.12g}"
        # A fourth decimal keeps 99.999 from being read as thousands.
        return f"{digits}{'0' * bool(re.fullmatch(r'-?[1-9][0-9]{0,2}[.][0-9]{3}', digits))} %"
    return "" if cell.value is None else cell.value


def _add_uncalculated(values: Values, written: Any, stale: bool) -> None:
    """Some writers store 0 for every formula, and mark the workbook to be calculated when it is opened."""
    formulas = [cell for cell in _cells(written) if cell.data_type == "f"]
    stored = [values.get(cell.row, {}).get(cell.column) for cell in formulas]
    only_zeros = stale and all(value in (None, 0, "0 %") for value in stored)
    for cell, value in zip(formulas, stored, strict=True):
        if value is None or only_zeros:
            text = cell.value if isinstance(cell.value, str) else getattr(cell.value, "text", None)
            values.setdefault(cell.row, {})[cell.column] = Uncalculated(text or "=")


def _spread(values: Values, ranges: list[bytes]) -> None:
    """Give each merged cell its range's value, except where the merging only makes room for it."""
    from openpyxl.utils import range_boundaries

    rows, columns = sorted(values), sorted({column for row in values.values() for column in row})
    titles = {number for number, row in values.items() if len(row) == 1}
    filled = 0
    for left, top, right, bottom in (range_boundaries(text.decode()) for text in ranges):
        if (value := values.get(top, {}).get(left)) is None:
            continue
        across = [left] if top in titles and type(value) is str else _between(columns, left, right)
        for row in _between(rows, top, bottom):
            check_size(filled := filled + len(across))
            values[row] |= dict.fromkeys(across, value)


def _between(numbers: list[int], first: int, last: int) -> list[int]:
    return numbers[bisect_left(numbers, first) : bisect_right(numbers, last)]
