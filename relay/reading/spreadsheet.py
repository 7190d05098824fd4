"""A table as people save it (CSV, TSV, columns of text or xlsx), as numbered rows of cells."""

from __future__ import annotations

import csv
import io
import math
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from formulas import InputError
from relay.reading.files import read_bytes, read_text

MOST_BYTES = 20_000_000
MOST_UNPACKED = 100_000_000
MOST_ROWS = 200_000
MOST_COLUMNS = 200

# Text without its outer spaces, "" if empty. Only a workbook knows that a cell is a number.
Cell = str | float

_TIDY = str.maketrans(
    dict.fromkeys("−–‒‐‑﹣－", "-") | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff") | {"’": "'"}
)
_SPACED_NUMBERS = re.compile(r"[-+]?\d+([.,]\d+)?( +[-+]?\d+([.,]\d+)?)+")
_NUMBER = re.compile(r"'?([-+]?) ?([.,]?[0-9](?:[0-9.,']| (?=[0-9]))*)([eE][-+]?[0-9]{1,3})? ?(\D*)")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


@dataclass(frozen=True)
class Row:
    """`number` is the one that a spreadsheet shows. A cell past the row's end is empty."""

    number: int
    cells: tuple[Cell, ...]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty. `name` is a worksheet's, and `separator` a text file's."""

    rows: Sequence[Row]
    name: str = ""
    separator: str = ""

    def decimal_mark(self, cells: Iterable[Cell]) -> str:
        """The mark that these cells show that they use, or "" if they leave it open."""
        parts = [match[2] for cell in cells if isinstance(cell, str) and (match := _NUMBER.fullmatch(cell))]
        marks = set(filter(None, map(_mark_shown, parts)))
        if not marks and self.separator == "," and not any("," in digits for digits in parts):
            return "."
        return marks.pop() if len(marks) == 1 else ""


def read_grids(path: Path) -> list[Grid]:
    """Each visible sheet of a workbook, or the one table of a text file. The content decides which."""
    content = read_bytes(path, MOST_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old or protected Excel file: save it as .xlsx or CSV, without a password")
    grids = _workbook(content) if content.startswith(b"PK\3\4") else [_text(read_text(path, MOST_BYTES))]
    if not (filled := [grid for grid in grids if grid.rows]):
        raise InputError("is empty: check that it is the right file")
    return filled


def number_in(cell: Cell, decimal_mark: str = "") -> tuple[float, str] | None:
    """A cell's number and the text after it, such as a unit. None if the cell is not a number.

    >>> number_in("1.250,5 m"), number_in("1.250", ","), number_in("n/a")
    ((1250.5, 'm'), (1250.0, ''), None)
    """
    if not isinstance(cell, str):
        return (cell, "") if math.isfinite(cell) else None
    if not (match := _NUMBER.fullmatch(cell)):
        return None
    sign, digits, exponent, rest = match.groups("")
    mark = _mark_shown(digits) or decimal_mark
    if not mark and _EITHER_WAY.fullmatch(digits):
        if not exponent:
            whole, part = digits[:-4], digits[-3:]
            raise InputError(f"{cell!r} is ambiguous: write {whole}{part} or {whole}.{part}0")
        mark = digits[-4]
    whole, _, fraction = digits.partition(mark or ".")
    if not re.fullmatch(r"[0-9]*|[1-9][0-9]{0,2}([., '])[0-9]{3}(\1[0-9]{3})*", whole):
        return None
    if not re.fullmatch("[0-9]*", fraction):
        return None
    value = float(f"{sign}0{re.sub('[^0-9]', '', whole)}.{fraction}{exponent}")
    return (value, rest.strip()) if math.isfinite(value) else None


def plain_words(cell: Cell) -> list[str]:
    """A heading's words, without case or accents.

    >>> plain_words("Elevación_m"), plain_words("groundHeight (ft)")
    (['elevacion', 'm'], ['ground', 'height', 'ft'])
    """
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", str(cell))
    bare = "".join(c for c in unicodedata.normalize("NFKD", parted) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", bare.casefold())


def _mark_shown(digits: str) -> str:
    marks = re.findall("[.,]", digits)
    if not marks or _EITHER_WAY.fullmatch(digits):
        return ""
    last: str = marks[-1]
    return last if marks.count(last) == 1 else ".,".replace(last, "")


def _rows(records: Iterable[Iterable[object]]) -> Iterator[Row]:
    for number, record in enumerate(records, 1):
        cells = [_cell(value) for value in islice(record, MOST_COLUMNS)]
        while cells and cells[-1] == "":
            cells.pop()
        if cells and number > MOST_ROWS:
            raise InputError(f"has more than the limit of {MOST_ROWS} rows: thin it out")
        if cells:
            yield Row(number, tuple(cells))


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = "" if value is None else " ".join(str(value).translate(_TIDY).split())
    # ="0.50" is how some programs stop Excel from changing a value.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _text(text: str) -> Grid:
    lines = io.StringIO(text).readlines()
    try:
        if lines and (declared := re.fullmatch(r'"?sep=(.)"?[,;\t]*\n?', lines[0], re.I)):
            separator, lines[0] = declared[1], "\n"
        else:
            separator = _separator(list(islice(filter(str.strip, lines), 500)))
        records = map(_spaced, lines) if separator == " " else _split(lines, separator)
        return Grid(list(_rows(records)), separator=separator)
    except (csv.Error, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"is not a table ({error}): check its quotes, or save it again as CSV") from None


def _split(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _spaced(line: str) -> list[str]:
    """Columns lined up with spaces. A unit in brackets stays with its heading."""
    line = line.strip()
    wide = "  " in line and not _SPACED_NUMBERS.fullmatch(line)
    return re.split(r"\s{2,}" if wide else r"\s+(?![\s(\[])", line)


def _separator(lines: list[str]) -> str:
    """Commas come last, since they split rows of decimal commas as well as the true separator does."""
    counts = {mark: sum(len(row) > 1 for row in _split(lines, mark)) for mark in "\t;|"}
    counts[" "] = sum(bool(_SPACED_NUMBERS.fullmatch(line.strip())) for line in lines)
    counts[","] = sum(len(row) > 1 for row in _split(lines, ","))
    most = max(counts.values())
    return next(mark for mark, count in counts.items() if count > 0.6 * most) if most else " "


def _shown(cell: Any) -> object:
    """A percentage is stored as a fraction, but whoever typed it meant what is shown."""
    if type(cell.value) in (int, float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        digits = f"{100 * cell.value:.12g}"
        # A fourth decimal keeps 99.999 from being read as thousands.
        return f"{digits}{'0' * bool(_EITHER_WAY.fullmatch(digits))} %"
    return cell.value


def _workbook(content: bytes) -> list[Grid]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
                raise InputError(f"unpacks to more than the limit of {MOST_UNPACKED / 1e6:g} MB: trim it")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that are not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            grids = []
            for sheet in book.worksheets:
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()  # some programs record a wrong extent
                    records = (map(_shown, row) for row in islice(sheet.iter_rows(), 2**20))
                    grids.append(Grid(list(_rows(records)), sheet.title))
            return grids
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise InputError("is not a workbook that can be read: save it as .xlsx or CSV") from None
