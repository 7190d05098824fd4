"""The numbers in a profile's columns, and what is doubtful about them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from formulas import InputError
from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.units import rescale
from formulas.core.variable import Var
from relay.reading.spreadsheet import Cell, Row, ambiguous, number_in
from relay.reading.terrain.columns import Column
from relay.reading.terrain.headings import unit_in
from relay.reading.thousands import thousands_doubt

NOTHING = ("", "-", "--", "—")
_NO_DATA = (-9999, -32767, -32768)
_UPLAND = 300  # a ground of 1.1 beside none lower than this has lost its thousands


def refusal(row: Row, column: Column, error: InputError | Text) -> InputError:
    fault = error.text if isinstance(error, InputError) else error
    return InputError(
        Text("row {number}, column {title!r}: {error}", number=row.number, title=column.title, error=fault)
    )


@dataclass
class Reader:
    """Reads the rows that are points, a column at a time."""

    rows: Sequence[Row]
    mark: str
    warnings: list[Text] = field(default_factory=list)

    def lengths(self, column: Column, var: Var, usual: float, *, optional: bool = False) -> Array:
        """In the unit of `var`. `usual` is the most that is likely, and an optional empty cell is 0."""
        if column.multiplied:
            raise InputError(
                Text(
                    "column {title!r} has a multiplier in its heading: write the whole figures, "
                    "under a plain unit",
                    title=column.title,
                )
            )
        cells = [row.cell(column.index) for row in self.rows]
        numbers, units = [], []
        for row, cell in zip(self.rows, cells, strict=True):
            try:
                number, unit = (0.0, "") if optional and cell in NOTHING else self._length(cell, column, var)
            except InputError as error:
                raise refusal(row, column, error) from None
            numbers.append(number)
            units.append(unit)
        scales = {unit: rescale(1.0, unit, var.unit) if unit else 0.0 for unit in set(units)}
        values = np.array(numbers)
        for unit in set(units) - {""}:
            alike = [place for place, own in enumerate(units) if own == unit]
            values[alike] = rescale(values[alike], unit, var.unit)
            self._thousands(column, alike, [numbers[place] for place in alike], usual / float(scales[unit]))
        self.check(column, var, values)
        return values

    def check(self, column: Column, var: Var, values: Array) -> None:
        for place in (int(values.argmin()), int(values.argmax())):
            try:
                var.check(float(values[place]))
            except InputError as error:
                raise refusal(self.rows[place], column, error) from None

    def _length(self, cell: Cell, column: Column, var: Var) -> tuple[float, str]:
        if not (found := number_in(cell, self.mark)):
            raise InputError(
                Text("{cell!r} is not a number: correct it", cell=cell)
                if cell
                else Text("is empty: fill it in, or remove the row")
            )
        number, tail = found
        unit = unit_in(tail) if tail else column.unit
        if tail and not unit:
            raise InputError(Text("{cell!r} is not a length: write one number", cell=cell))
        if not unit:
            raise InputError(
                Text(
                    'the unit is ambiguous: put it in the header, like "{title} ({unit})"',
                    title=column.title,
                    unit=var.unit,
                )
            )
        if number in _NO_DATA:
            raise InputError(
                Text(
                    "{number:g} is impossible, and marks a gap in the data: fill it in, or remove the row",
                    number=number,
                )
            )
        return number, unit

    def _thousands(self, column: Column, places: list[int], numbers: list[float], most: float) -> None:
        rows = [self.rows[place] for place in places]
        doubt = thousands_doubt([row.cell(column.index) for row in rows], numbers, most)
        if doubt and doubt.shown:
            raise refusal(rows[doubt.place], column, ambiguous(rows[doubt.place].cell(column.index)))
        place = doubt.place if doubt else _collapsed(numbers) if column.says.role == "ground" else None
        if place is not None:
            self.warnings.append(
                Text(
                    "row {row}, column {column}: {read:g} is read as a decimal; "
                    "if the mark sets off thousands, write {whole:.0f}",
                    row=rows[place].number,
                    column=repr(column.title),
                    read=numbers[place],
                    whole=1000 * numbers[place],
                )
            )


def _collapsed(numbers: list[float]) -> int | None:
    """A spreadsheet that took 1.100 for a decimal keeps only 1.1, which is then far below all the rest."""
    low = [place for place, number in enumerate(numbers) if 1 <= number < 9]
    rest = [number for number in numbers if not 1 <= number < 9]
    return low[0] if low and rest and all(_UPLAND <= x < 1000 and x % 1 == 0 for x in rest) else None
