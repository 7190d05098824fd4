"""Which row of a table is its header, and which columns hold the distance, the ground and its cover."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from formulas import InputError
from formulas.core.text import Text, all_of
from relay.reading.spreadsheet import Cell, Row, column_letters, is_formula, plain_words
from relay.reading.terrain.headings import Heading, Role, has_multiplier, read_heading, unit_in, without_unit
from relay.reading.terrain.profile import Naming

_MOST_TITLE_ROWS = 100
_BY_PLACE = re.compile(r"([A-Z]{1,2}|[1-9][0-9]{0,3}) ?(?:[(\[](.*)[)\]])?")
_NO_ROW = Row(0, ())


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    unit: str  # "" if the heading leaves it to the cells
    says: Heading
    named: bool = False  # by the user, or by the format
    multiplied: bool = False  # its unit is hundreds of feet, say

    @property
    def title(self) -> str:
        return self.heading or column_letters(self.index)


@dataclass(frozen=True)
class Table:
    header: Row
    body: Sequence[Row]
    along: Sequence[Column]  # the distance, or else the latitude and longitude
    ground: Column
    covers: Sequence[Column]
    others: Sequence[Column]  # not read


def is_numeric(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(re.match(r"['+-]? ?[.,]?\d", cell)) or is_formula(cell)


def find_table(rows: Sequence[Row], naming: Naming) -> Table | None:
    """Coordinates stand in for a distance only as a last resort, since a title may list the sites."""
    return _headed(rows, naming, located=False) or _headed(rows, naming, located=True)


def _headed(rows: Sequence[Row], naming: Naming, *, located: bool) -> Table | None:
    """Under the last header before the numbers: a title, too, may speak of distance and height."""
    found: Table | None = None
    top = [_NO_ROW, *rows[:_MOST_TITLE_ROWS], _NO_ROW]
    for index, (above, row, below) in enumerate(zip(top, top[1:], top[2:], strict=False)):
        if found and is_numeric(row.cell(found.along[0].index)):
            break
        if (found and _only_units(row, found)) or _is_halved(row, below):
            continue
        columns = list(_columns(row, above if _is_halved(above, row) else _NO_ROW, below))
        if not (table := _assigned(row, rows[index + 1 :], columns, naming, located)):
            continue
        first = table.along[0]
        if first.named and is_numeric(row.cell(first.index)) and not first.says.rank:
            # Columns named by their letters need no header.
            bare = [Column(place, "", "", Heading("")) for place in range(len(row.cells))]
            return _assigned(Row(0, ("",) * len(bare)), rows[index:], bare, naming, located)
        found = table
    return found


def _only_units(row: Row, table: Table) -> bool:
    cells = (row.cell(column.index) for column in (*table.along, table.ground))
    return all(unit_in(word) for cell in cells for word in plain_words(cell)[:1])


def _is_halved(upper: Row, lower: Row) -> bool:
    """Of a header in two rows: the distance is merged down, and the height across its parts."""
    merged = (cell for cell, under in zip(upper.cells, lower.cells, strict=False) if cell == under)
    across = any(cell == beside != "" for cell, beside in pairwise(upper.cells))
    return across and any(read_heading(cell).role == "distance" for cell in merged)


def _columns(row: Row, above: Row, below: Row) -> Iterator[Column]:
    """Units may stand in the row below, or in a heading merged across the row above."""
    has_numbers = any(is_numeric(cell) for cell in below.cells)
    for index, cell in enumerate(row.cells):
        parts = cell, "" if has_numbers else below.cell(index), above.cell(index)
        unit = next(filter(None, map(unit_in, parts)), "")
        yield Column(index, str(cell), unit, read_heading(cell), multiplied=any(map(has_multiplier, parts)))


def _assigned(
    header: Row, body: Sequence[Row], columns: list[Column], naming: Naming, located: bool
) -> Table | None:
    named: dict[Role, list[Column]] = {}
    for role, name in naming.columns:
        if not (column := _called(name, columns, header)):
            return None
        named.setdefault(role, []).append(replace(column, says=replace(column.says, role=role), named=True))
    taken = [column.index for group in named.values() for column in group]
    if len(set(taken)) < len(taken):
        raise InputError(Text("one column is named twice in profile_columns: name another"))
    free = [column for column in columns if column.index not in taken]

    def rivals(*roles: Role) -> list[Column]:
        return [column for column in free if column.says.role in roles]

    # With no other height, a list of obstacles is the profile.
    tops = rivals("top") or [c for c in rivals("cover") if c.says.obstruction and c.says.of_height]
    grounds = named.get("ground") or rivals("ground") or tops
    distances = named.get("distance") or rivals("distance")
    if not grounds or not (distances or (located and rivals("latitude") and rivals("longitude"))):
        return None
    along = (
        [_best(distances, "distance", header)]
        if distances
        else [rivals("latitude")[0], rivals("longitude")[0]]
    )
    ground = _best(grounds, "ground", header)
    covers = [*named.get("cover", ()), *named.get("top", ())]
    if not naming.of_cover:
        covers = [column for column in rivals("cover", "top") if column is not ground]
    used = {column.index for column in (*along, ground, *covers)}
    return Table(header, body, along, ground, covers, [c for c in columns if c.index not in used])


def _called(name: str, columns: list[Column], header: Row) -> Column | None:
    """By its heading, with or without the unit, or by its letter or number. The name may add the unit."""
    for words in () if is_numeric(name) and _BY_PLACE.fullmatch(name) else (plain_words, without_unit):
        alike = [column for column in columns if words(name) and words(column.heading) == words(name)]
        if len(alike) > 1:
            raise InputError(
                Text(
                    "row {number}: two columns are headed {name!r}: name one by its letter",
                    number=header.number,
                    name=name,
                )
            )
        if alike:
            return _in_unit(alike[0], unit_in(name))
    if match := _BY_PLACE.fullmatch(name):
        for column in columns:
            if match[1] in (column_letters(column.index), str(column.index + 1)):
                return _in_unit(column, unit_in(match[2] or ""))
    return None


def _in_unit(column: Column, unit: str) -> Column:
    if unit and column.unit and unit != column.unit:
        raise InputError(
            Text(
                "column {title!r} is in {unit}, but profile_columns says {named}: correct one",
                title=column.title,
                unit=column.unit,
                named=unit,
            )
        )
    return replace(column, unit=unit or column.unit)


def _best(rivals: Sequence[Column], role: Role, header: Row) -> Column:
    """The same thing in two units is no conflict."""
    rank = max(column.says.rank for column in rivals)
    rivals = [column for column in rivals if column.says.rank == rank]
    rivals = [column for column in rivals if column.unit] or rivals
    if len({column.unit for column in rivals}) < len(rivals):
        raise InputError(
            Text(
                "row {number}: {names} could each be the {role}: choose one, as in "
                'profile_columns.{role} = "{heading}"',
                number=header.number,
                names=all_of(repr(column.heading) for column in rivals),
                role=role,
                heading=rivals[0].heading,
            )
        )
    return rivals[0]
