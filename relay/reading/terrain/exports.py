"""What other programs' profiles mean beyond their headings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from formulas import InputError
from formulas.core.text import Text
from relay.reading.spreadsheet import Grid, Row, number_in, plain_words
from relay.reading.terrain.columns import Table, find_table, is_numeric
from relay.reading.terrain.headings import Heading, counts_from_receiver, without_unit
from relay.reading.terrain.profile import Naming

_DATABANK_HEADER = Row(0, ("distance (km)", "ground (m)", "coverage code", "cover (m)", "radio met code"))
_TITLE_ROWS = 100


@dataclass(frozen=True)
class Export:
    table: Table
    from_receiver: bool = False


def export_in(grid: Grid, naming: Naming) -> Export | None:
    labels = [" ".join(plain_words(row.cell(0))) for row in grid.rows[:_TITLE_ROWS]]
    if "begin of profile" in labels:
        return _databank(grid.rows, labels, naming)
    table = find_table(_track(grid.rows) if "type" in labels else grid.rows, naming)
    if not table:
        return None
    return Export(_radio_mobile(table, naming), counts_from_receiver(table.along[0].heading))


def _databank(rows: Sequence[Row], labels: list[str], naming: Naming) -> Export | None:
    """ITU-R Study Group 3's: marks fence the points off from the measurements."""
    begin = labels.index("begin of profile")
    ends = (i for i in range(begin, len(rows)) if plain_words(rows[i].cell(0)) == ["end", "of", "profile"])
    if (end := next(ends, None)) is None:
        raise InputError(
            Text("has {{Begin of Profile}} but no {{End of Profile}}, so it is cut short: fetch it again")
        )
    points = [row for row in rows[begin + 1 : end] if plain_words(row.cell(0)) != ["number", "of", "points"]]
    stated = dict(zip(labels, rows, strict=False))
    if (count := stated.get("number of points")) and (expected := number_in(count.cell(1))):
        found = sum(is_numeric(row.cell(0)) for row in points)
        if found != expected[0]:
            raise InputError(
                Text(
                    "row {number}: announces {expected:g} points, but {found} follow: correct it",
                    number=count.number,
                    expected=expected[0],
                    found=found,
                )
            )
    above = rows[max(begin - 2, 0) : begin]
    table = find_table([*above, *points], naming) or find_table([_DATABANK_HEADER, *points], naming)
    first = stated.get("first point tx or rx")
    return Export(table, bool(first and str(first.cell(1)).upper().startswith("R"))) if table else None


def _track(rows: Sequence[Row]) -> Sequence[Row]:
    """GPS Visualizer lists waypoints (W) before tracks (T) and routes (R), each under a header of its own."""
    kinds = [str(row.cell(0)).upper() for row in rows]
    if not (points := [place for place, kind in enumerate(kinds) if kind in ("T", "R")]):
        return rows
    headers = [place for place, kind in enumerate(kinds) if kind == "TYPE" and place < points[-1]]
    if (
        not headers
        or headers[0] > points[0]
        or "latitude" not in map(str.lower, map(str, rows[headers[0]].cells))
    ):
        return rows
    if headers[-1] > points[0]:
        raise InputError(
            Text(
                "row {number}: a second track starts: keep only the hop's own",
                number=rows[headers[-1]].number,
            )
        )
    return [rows[headers[-1]], *(rows[place] for place in points)]


def _radio_mobile(table: Table, naming: Naming) -> Table:
    """Its Color is the class of land cover, and the Height after it that cover's. It adds its own beam."""
    for colour, height in zip(table.others, table.others[1:], strict=False):
        words = [without_unit(column.heading) for column in (colour, height)]
        if (
            words[0] in (["color"], ["colour"])
            and words[1] in (["height"], ["altura"])
            and not naming.of_cover
        ):
            cover = replace(height, says=Heading("cover"), named=True)
            working = {"beam", "fresnel"}
            others = [c for c in table.others if c is not height and not working & {*plain_words(c.heading)}]
            return replace(table, covers=[*table.covers, cover], others=others)
    return table
