"""A workbook with a million formatted empty rows, against one bare pass of an XML parser over them."""

from __future__ import annotations

import io
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.parsers import expat

import openpyxl

from benchmarks.measure import Row, ratio
from relay.reading.spreadsheet import read_grids


def _write(path: Path) -> bytes:
    """Returns the sheet's XML."""
    book, draft = openpyxl.Workbook(), io.BytesIO()
    for row in (["distance (km)", "height (m)"], [0, 300], [4, 250]):
        book.active.append(row)
    book.save(draft)
    row = b'<row r="%d"><c r="A%d" s="0"/><c r="B%d" s="0"/></row>'
    empty = b"".join(row % (number, number, number) for number in range(4, 1_000_004))
    with zipfile.ZipFile(draft) as source, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"</sheetData>", empty + b"</sheetData>"))
        return target.read("xl/worksheets/sheet1.xml")


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "profile.xlsx"
        xml = _write(path)
        measured = ratio(lambda: read_grids(path), lambda: expat.ParserCreate().Parse(xml, True), repeats=2)
    yield Row("A million formatted empty rows, against a bare pass over their XML", measured, "×", at_most=5)
