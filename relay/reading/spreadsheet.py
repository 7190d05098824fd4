"""A table as people save it (CSV, TSV, columns of text or xlsx), as numbered rows of cells."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text, unaccented
from relay.reading.files import read_bytes, read_text
from relay.reading.workbook import Uncalculated, Values, check_size, read_workbook

MOST_BYTES = 20_000_000
MOST_ROWS = 200_000

# Text without its outer spaces, "" if empty. Only a workbook knows that a cell is a number.
Cell = str | float

_TIDY = str.maketrans(
    dict.fromkeys("−–‒‐‑﹣－", "-") | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff") | {"’": "'"}
) | {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # and full-width forms
_SPACED_NUMBERS = re.compile(r"[-+]?\d+([.,]\d+)?( +[-+]?\d+([.,]\d+)?)+")
_NUMBER = re.compile(r"'?([-+]?) ?([.,]?[0-9](?:[0-9.,']| (?=[0-9]))*)([eE][-+]?[0-9]{1,3})? ?(\D*)")
_SIMPLE = re.compile(r"-?[0-9]{1,15}(\.[0-9]+)?")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# In a text file, where = may also start an explanation: a cell's address, or plain arithmetic.
_FORMULA = re.compile(r"=(?:\S*?\b[A-Z]{1,2}\$?[0-9]+\b.*|[-+(]*[0-9][-+*/^().,0-9]*)")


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
        texts = {cell for cell in cells if isinstance(cell, str)}
        parts = [match[2] for cell in texts if (match := _NUMBER.fullmatch(cell))]
        marks = set(filter(None, map(_mark_shown, parts)))
        if not marks and self.separator == "," and not any("," in digits for digits in parts):
            return "."
        return marks.pop() if len(marks) == 1 else ""


def read_grids(path: Path) -> list[Grid]:
    """Each visible sheet of a workbook, or the one table of a text file. The content decides which."""
    content = read_bytes(path, MOST_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            Text("is an old or protected Excel file: save it as .xlsx or CSV, without a password")
        )
    grids = _workbook(content) if content.startswith(b"PK\3\4") else [_text(read_text(path, MOST_BYTES))]
    if not (filled := [grid for grid in grids if grid.rows]):
        raise InputError(Text("is empty: check that it is the right file"))
    return filled


def number_in(cell: Cell, decimal_mark: str = "") -> tuple[float, str] | None:
    """A cell's number and the text after it, such as a unit. None if the cell is not a number.

    >>> number_in("1.250,5 m"), number_in("1.250", ","), number_in("n/a")
    ((1250.5, 'm'), (1250.0, ''), None)
    """
    if not isinstance(cell, str):
        return (cell, "") if math.isfinite(cell) else None
    if _SIMPLE.fullmatch(cell) and (decimal_mark == "." or "." not in cell):
        return float(cell), ""
    if not (match := _NUMBER.fullmatch(cell)):
        refuse_formula(cell)
        return None
    sign, digits, exponent, rest = match.groups("")
    mark = _mark_shown(digits) or decimal_mark
    if not mark and _EITHER_WAY.fullmatch(digits):
        if not exponent:
            raise ambiguous(cell)
        mark = digits[-4]
    whole, _, fraction = digits.partition(mark or ".")
    if not re.fullmatch(r"[0-9]*|[1-9][0-9]{0,2}([., '])[0-9]{3}(\1[0-9]{3})*", whole):
        return None
    if not re.fullmatch("[0-9]*", fraction):
        return None
    value = float(f"{sign}0{re.sub('[^0-9]', '', whole)}.{fraction}{exponent}")
    return (value, rest.strip()) if math.isfinite(value) else None


def ambiguous(cell: Cell) -> InputError:
    """Of a cell like 1.100."""
    whole, part = re.findall("[0-9]+", str(cell))[:2]
    return InputError(
        Text(
            "{cell!r} is ambiguous: write {whole}{part} if the mark sets off thousands, or else "
            "{whole}.{part}0",
            cell=cell,
            whole=whole,
            part=part,
        )
    )


def is_formula(cell: Cell) -> bool:
    return isinstance(cell, Uncalculated) or (isinstance(cell, str) and bool(_FORMULA.fullmatch(cell)))


def refuse_formula(cell: Cell) -> None:
    if is_formula(cell):
        raise InputError(
            Text(
                "the formula {cell} has no stored value: open the file in a spreadsheet program, let "
                "it calculate, and save it",
                cell=str(cell)[:40],
            )
        )


def column_letters(column: int) -> str:
    """As a spreadsheet heads a column, which counts from 0 here.

    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def plain_words(cell: Cell) -> list[str]:
    """A heading's words, without case or accents.

    >>> plain_words("Elevación_m"), plain_words("groundHeight (ft)")
    (['elevacion', 'm'], ['ground', 'height', 'ft'])
    """
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", str(cell))
    return re.findall(r"[^\W_]+", unaccented(parted).casefold())


def _mark_shown(digits: str) -> str:
    marks = re.findall("[.,]", digits)
    if not marks or _EITHER_WAY.fullmatch(digits):
        return ""
    last: str = marks[-1]
    return last if marks.count(last) == 1 else ".,".replace(last, "")


def _rows(records: Iterable[tuple[int, Iterable[object]]]) -> Iterator[Row]:
    spanned = 0
    for number, record in records:
        cells = [_cell(value) for value in record]
        check_size(spanned := spanned + len(cells))
        while cells and cells[-1] == "":
            cells.pop()
        if cells and number > MOST_ROWS:
            raise InputError(Text("has more than the limit of {limit} rows: thin it out", limit=MOST_ROWS))
        if cells:
            yield Row(number, tuple(cells))


def _cell(value: object) -> Cell:
    if value is None or value == "":
        return ""
    if isinstance(value, Uncalculated):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = " ".join(str(value).translate(_TIDY).split())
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
        return Grid(list(_rows(enumerate(records, 1))), separator=separator)
    except (csv.Error, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            Text("is not a table ({error}): check its quotes, or save it again as CSV", error=str(error))
        ) from None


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


def _workbook(content: bytes) -> list[Grid]:
    return [Grid(list(_rows(_records(values))), name) for name, values in read_workbook(content).items()]


def _records(values: Values) -> Iterator[tuple[int, Iterable[object]]]:
    for number, row in sorted(values.items()):
        yield number, map(row.get, range(1, max(row) + 1))
