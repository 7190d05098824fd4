"""Cells of a workbook that hold no plain value."""

import zipfile

import openpyxl
import pytest

from formulas import InputError
from relay.reading.spreadsheet import read_grids
from relay.reading.terrain.tables import read_profile

HEADER = ["distance (km)", "height (m)", "cover (m)"]


def saved(folder, rows, merged=(), edits=()):
    """`edits` replace bytes of the sheet, as another program would have written it."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(folder / "draft.xlsx")
    with zipfile.ZipFile(folder / "draft.xlsx") as draft, zipfile.ZipFile(folder / "p.xlsx", "w") as final:
        for name in draft.namelist():
            part = draft.read(name).replace(b"<v></v>", b"<v />").replace(b"<v/>", b"<v />")
            for old, new in edits if "sheet1" in name else ():
                assert old in part
                part = part.replace(old, new)
            final.writestr(name, part)
    return "p.xlsx", folder


@pytest.mark.parametrize("row", [[1, 280, "=10+5"], ["=A2+1", "=Summit"]])
@pytest.mark.parametrize("stored", [b"<v />", b"<v>0</v>"])
def test_a_formula_that_was_never_calculated_is_refused(tmp_path, row, stored):
    with pytest.raises(InputError, match=r"row 3.*formula =.* has no stored value"):
        read_profile(*saved(tmp_path, [HEADER, [0, 300], row, [2, 250]], edits=[(b"<v />", stored)]))


def test_a_formula_left_in_a_text_file_is_refused(tmp_path):
    (tmp_path / "p.csv").write_text("d (km),h (m)\n=====,=====\n0,300\n=A3+1,=B3+40\n2,250\n")
    with pytest.raises(InputError, match=r"row 4.*formula"):
        read_profile("p.csv", tmp_path)


def test_a_stored_result_is_read_even_if_empty(tmp_path):
    rows = [HEADER, [0, 300, "=T(1)"], [1, 280, "=10+5"], [2, 250, 0, "=unused"]]
    edits = [
        (b"><f>T(1)</f>", b' t="str"><f>T(1)</f>'),
        (b"<f>10+5</f><v />", b"<f>10+5</f><v>15</v>"),
    ]
    assert read_profile(*saved(tmp_path, rows, edits=edits)).cover.tolist() == [0, 15, 0]


def test_merged_cells_all_hold_their_value(tmp_path):
    rows = [["Distance and height of the hop"], HEADER, [0, 300], [1, 280, 18], [2], [3, 270], [4, 250]]
    profile = read_profile(*saved(tmp_path, rows, ["A1:C1", "C4:C6", "B4:B5"]))
    assert (profile.ground.tolist(), profile.cover.tolist()) == (
        [300, 280, 280, 270, 250],
        [0, 18, 18, 18, 0],
    )


def test_a_header_merged_over_two_rows(tmp_path):
    rows = [["Distance (km)", "Height (m)"], [None, "Terrain", "Trees"], [0, 300, 0], [1, 280, 18]]
    profile = read_profile(*saved(tmp_path, rows, ["A1:A2", "B1:C1"]))
    assert (profile.ground.tolist(), profile.cover.tolist(), profile.warnings) == ([300, 280], [0, 18], ())


def test_merging_that_only_widens_a_column_adds_none(tmp_path):
    rows = [["d (km)", "h (m)"], [0, 300], [1, 280]]
    assert read_profile(*saved(tmp_path, rows, ["B1:C1", "B2:C2", "B3:C3"])).ground.tolist() == [300, 280]


def test_formatted_empty_cells_move_nothing(tmp_path):
    empty = b"".join(b'<row r="%d" ht="9"><c r="A%d" s="0"/></row>' % (n, n) for n in range(2, 900))
    last = b'<row r="900"><c r="A900" s="0"/><c r="B900"><v>7</v></c></row>'
    unplaced = b'<row><c s="0"/><c><v>7</v></c></row>'
    for rows, number in ((empty + last, 900), (empty + unplaced, 900)):
        saved(tmp_path, [["a"]], edits=[(b"</sheetData>", rows + b"</sheetData>")])
        (grid,) = read_grids(tmp_path / "p.xlsx")
        assert [(row.number, row.cells) for row in grid.rows] == [(1, ("a",)), (number, ("", 7))]
