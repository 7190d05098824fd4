"""The trees and buildings of a profile, from however many columns, and the columns left unread."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from formulas import InputError
from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.units import rescale
from formulas.propagation.geometry import GROUND
from relay.reading.spreadsheet import Cell, Row, is_formula, number_in, plain_words
from relay.reading.terrain.columns import Column, Table, is_numeric
from relay.reading.terrain.headings import STEPS, Heading, names_cover, unit_in, without_unit
from relay.reading.terrain.lengths import NOTHING, Reader, refusal
from relay.reading.terrain.profile import COVER

_TALL = 150  # m: more than trees and nearly all buildings
_ROUNDED = 0.5  # m by which the altitude of bare ground may differ between two columns
_ALIKE = 0.05  # the share by which one column may differ from itself, rounded in another unit
_BARE = {"none", "no", "open", "rural", "water", "sea", "ninguno", "ninguna", "abierto", "agua", "mar", "n a"}
_BARE_CODES = {"1", "2"}  # water and open land, in ITU-R's coverage code


def cover_of(table: Table, reader: Reader, ground: Array) -> Array:
    """The tallest in each row. But an obstruction stands on what is called clutter, as in LINKPlanner."""
    tallest, clutter, obstruction = (np.zeros(len(ground)) for _ in range(3))
    for column in table.covers:
        if column.named or _has_numbers(column, reader.rows):
            heights = _heights(_with_unit(column, table.ground, reader), reader, ground)
            group = tallest
            if column.says.role == "cover" and "clutter" in plain_words(column.heading):
                group = clutter
            elif column.says.role == "cover" and column.says.obstruction:
                group = obstruction
            np.maximum(group, heights, out=group)
    return np.maximum(tallest, clutter + obstruction)


def _has_numbers(column: Column, rows: Sequence[Row]) -> bool:
    """Else it only names what stands there. Under a unit, words are faults."""
    return bool(column.unit) or any(_is_length(row.cell(column.index)) for row in rows)


def _is_length(cell: Cell) -> bool:
    """Not "2 houses"."""
    if not isinstance(cell, str) or is_formula(cell):
        return True
    return is_numeric(cell) and (not any(map(str.isalpha, cell)) or bool(unit_in(cell)))


def _with_unit(column: Column, ground: Column, reader: Reader) -> Column:
    cells = (row.cell(column.index) for row in reader.rows)
    if column.unit or not ground.unit or all(cell in NOTHING or unit_in(cell) for cell in cells):
        return column
    reader.warnings.append(
        Text(
            "column {column} has no unit, and is taken as heights of cover in {unit}, like the ground",
            column=repr(column.title),
            unit=ground.unit,
        )
    )
    return replace(column, unit=ground.unit)


def _heights(column: Column, reader: Reader, ground: Array) -> Array:
    if column.says.role == "cover":
        heights = reader.lengths(column, COVER, _TALL, optional=True)
        if not column.named and heights.max() > _TALL and np.all((heights == 0) | (heights >= ground)):
            warning = Text(
                "column {column} is taken as heights above the ground; "
                "if it holds altitudes, name it as profile_columns.top",
                column=repr(column.title),
            )
            reader.warnings.append(warning)
        return heights
    tops = reader.lengths(column, GROUND, 9000, optional=True)
    given = tops != 0
    buried = given & (tops < ground - _ROUNDED)
    if not column.named and np.array_equal(buried, given):  # an "elevation" of trees, but above the ground
        reader.check(column, COVER, tops)
        return tops
    if buried.any():
        cure = Text(
            "correct it, or name the column as profile_columns.cover if it holds heights above the ground"
        )
        raise refusal(
            reader.rows[buried.argmax()], column, Text("this altitude is below the ground: {cure}", cure=cure)
        )
    if not column.named and tops.max() <= _TALL:
        warning = Text(
            "column {column} is taken as altitudes above sea level; "
            "if it holds heights above the ground, name it as profile_columns.cover",
            column=repr(column.title),
        )
        reader.warnings.append(warning)
    return np.where(given, np.maximum(tops - ground, 0), 0)


def unread(table: Table, reader: Reader) -> Iterator[Text]:
    """Of columns that may hold lengths, and of kinds of cover that are given no height."""
    rows = reader.rows
    width = max(len(row.cells) for row in rows)
    used = [*table.along, table.ground, *table.covers]
    unheaded = [Column(place, "", "", Heading("")) for place in range(len(table.header.cells), width)]
    lengths = [
        c for c in (*table.others, *unheaded) if _may_be_length(c, rows) and not _repeats(c, used, reader)
    ]
    if lengths:
        yield Text(
            "the ground is read from column {ground}, and these columns are not used: {columns}; "
            "to read one, or to say that there is no other cover, name the columns in profile_columns",
            ground=repr(table.ground.title),
            columns=tuple(repr(column.title) for column in lengths[:12]),
        )
    if table.ground.says.role != "ground":
        yield Text(
            "no column names the ground, so {column} is taken as its altitude above sea level",
            column=repr(table.ground.title),
        )
    heights = [column for column in table.covers if _has_numbers(column, rows)]
    kinds = [c for c in table.others if c.says.role == "kind"] + [c for c in table.covers if c not in heights]
    for column in (*kinds, *(c for c in (*table.others, *unheaded) if c not in kinds)):
        # LINKPlanner's obstructions are over and above its clutter, so they do not give that its height.
        of_clutter = "clutter" in plain_words(column.heading)
        own = [other for other in heights if not (of_clutter and other.says.obstruction)]
        if names := (_without_height if column in kinds else _in_notes)(column, own, rows):
            yield Text(
                "column {column} names cover that is given no height, and is left out: {kinds}; "
                "add a column of its heights, or state cover",
                column=repr(column.title),
                kinds=tuple(names[:6]),
            )


def _without_height(kind: Column, heights: Sequence[Column], rows: Sequence[Row]) -> list[str]:
    if any(row.cell(column.index) not in NOTHING for column in heights for row in rows):
        return []
    bare = _BARE | {"0", ""} | (_BARE_CODES if "coverage" in plain_words(kind.heading) else set())
    cells = dict.fromkeys(row.cell(kind.index) for row in rows)
    names = (cell if isinstance(cell, str) else f"{cell:g}" for cell in cells)
    return [name for name in names if " ".join(plain_words(name)) not in bare]


def _in_notes(notes: Column, heights: Sequence[Column], rows: Sequence[Row]) -> list[str]:
    """Such as "trees 25 m", at a point between the masts that has no other cover."""
    cells = dict.fromkeys(
        cell
        for row in rows[1:-1]
        if isinstance(cell := row.cell(notes.index), str)
        and all(row.cell(column.index) in (*NOTHING, 0, "0") for column in heights)
    )
    return [cell for cell in cells if any(map(str.isdigit, cell)) and names_cover(cell)]


def _may_be_length(column: Column, rows: Sequence[Row]) -> bool:
    if column.says.role in ("kind", "latitude", "longitude", "no length") and not column.unit:
        return False
    cells = [cell for row in rows if (cell := row.cell(column.index)) not in (*NOTHING, 0)]
    numbers = [str(cell).removesuffix(".0") for cell in cells if _is_length(cell) and str(cell).strip("0.,")]
    first = 0 if not numbers or not numbers[0].isdecimal() else int(numbers[0][:9])
    counts_rows = len(cells) == len(rows) and numbers == [str(first + step) for step in range(len(numbers))]
    return bool(numbers) and not (counts_rows and first <= 1 and not column.unit)


def _repeats(column: Column, used: Sequence[Column], reader: Reader) -> bool:
    """The same thing in another unit, or the distance counted in another way."""
    words = without_unit(column.heading)
    steps = STEPS.intersection(words)
    return bool(steps) or any(
        words and words == without_unit(c.heading) and column.unit != c.unit and _agree(column, c, reader)
        for c in used
    )


def _agree(column: Column, other: Column, reader: Reader) -> bool:
    """A like heading may stand over the trees in feet, or over the second half of the path."""
    if not (column.unit and other.unit):
        return False
    scale, apart, whole = float(rescale(1.0, column.unit, other.unit)), 0.0, 0.0
    for row in reader.rows:
        with suppress(InputError):
            here, there = (number_in(row.cell(c.index), reader.mark) for c in (column, other))
            if here and there:
                apart, whole = apart + abs(scale * here[0] - there[0]), whole + abs(there[0])
    return apart <= _ALIKE * whole
