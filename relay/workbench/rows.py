"""Adding and removing the rows of a table, and pasting cells from a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from contextlib import suppress
from dataclasses import dataclass
from itertools import count

from formulas import InputError
from formulas.core.text import Text
from relay.design.keys.hop import End
from relay.design.keys.synonyms import meant_key
from relay.design.schema import MOST_HOPS
from relay.design.validation import key_names
from relay.wording import Wording
from relay.workbench.fields import fields_of
from relay.workbench.form import table_of
from relay.workbench.keys import Data, put, read, row_key, rows_of, value_at

_NUMBER = re.compile(r"[-+−]?[\d.,]+")
_HEADING = re.compile(r"(?P<name>.*?)\s*(?:[(\[,]\s*(?P<unit>[^()\[\]]+?)\s*[)\]]?)?", re.S)


@dataclass(frozen=True)
class Column:
    key: str
    unit: str = ""  # of its bare numbers


def add_row(data: Data, kind: str) -> None:
    """A new hop goes on from the end of the last."""
    table_of(kind)
    rows = rows_of(data, kind)
    taken = {str(row.get(key)) for row in rows for key in ("from", "to", "name")}
    letters = (chr(ord("A") + n % 26) + str(n // 26 or "") for n in count())
    free = (name for name in letters if name not in taken)
    if kind == "hop":
        data[kind] = [*rows, {"from": (rows[-1].get("to") if rows else None) or next(free), "to": next(free)}]
    else:
        data[kind] = [*rows, {"name": next(free)}]


def remove_row(data: Data, kind: str, index: int) -> None:
    table_of(kind)
    data[kind] = [row for place, row in enumerate(rows_of(data, kind)) if place != index]
    if not data[kind]:
        del data[kind]


def paste(data: Data, kind: str, start: int, keys: list[str], text: str, wording: Wording) -> list[Text]:
    """Into the columns `keys`, unless the cells have headings. Returns what had to be assumed."""
    try:
        records = list(csv.reader(io.StringIO(text), delimiter="\t" if "\t" in text else _separator(text)))
    except csv.Error:
        records = []
    rows = [[cell.strip() for cell in row] or [""] for row in records]
    while rows and not any(rows[-1]):
        rows.pop()
    if not rows or start + len(rows) > MOST_HOPS + 1:
        raise InputError(Text("Paste from 1 to {limit} rows of a spreadsheet.", limit=MOST_HOPS))
    first = next(index for index, row in enumerate(rows) if any(row))
    columns = _headed(rows[first], kind)
    if columns:
        del rows[: first + 1]
    columns = columns or [Column(key) for key in keys]
    # Between named rows an empty one is only a gap. Among bare values it keeps the rest on their own rows.
    if any(column.key in ("from", "to", "name") for column in columns[: max(map(len, rows), default=0)]):
        rows = list(filter(any, rows))
    if any(any(row[len(columns) :]) for row in rows):
        raise InputError(Text("There are more cells than columns: paste them with a row of headings."))
    notes: dict[Text, None] = {}
    data[kind] = rows_of(data, kind)
    for index, row in enumerate(rows, min(max(start, 0), len(data[kind]))):
        data[kind] += [{}] * (index == len(data[kind]))
        for column, cell in zip(columns, row, strict=False):
            unit = column.unit
            # No other unit is safe to assume: 5 may be watts or dBm, and 6 may be MHz or GHz.
            if column.key == "distance" and not unit and _NUMBER.fullmatch(cell):
                unit = "mi" if value_at(data, "units") == "imperial" else wording.preferred("km")
                notes[Text("Distances without a unit were taken as {unit}.", unit=unit)] = None
            key = f"{row_key(kind, index)}.{column.key}"
            put(data, key, read(key, f"{cell} {unit}" if _NUMBER.fullmatch(cell) else cell))
    return list(notes)


def _separator(text: str) -> str:
    """A comma parts cells only if it is no decimal mark."""
    return "," if ";" not in text and re.search(r"[^\d\s],", text) else ";"


def _headed(row: list[str], kind: str) -> list[Column] | None:
    columns = [_column(cell, kind) for cell in row]
    found = list(filter(None, columns))
    if any(map(_NUMBER.fullmatch, row)) or 2 * len(found) <= len(row):
        return None
    for cell, column in zip(row, columns, strict=True):
        if not column or [each.key for each in found].count(column.key) > 1:
            raise InputError(
                Text(
                    "The heading {heading!r} names no key of its own: rename or leave out its column.",
                    heading=cell,
                )
            )
    return found


def _column(heading: str, kind: str) -> Column | None:
    table, parts = table_of(kind), _HEADING.fullmatch(heading)
    assert parts
    name, unit = parts["name"], parts["unit"] or ""
    if not unit and (last := re.fullmatch(r"(.+)[ _](\S+)", name)) and (inner := _column(last[1], kind)):
        with suppress(InputError):
            if var := fields_of(table)[inner.key].var:
                var.read(f"1 {last[2]}")
                return Column(inner.key, last[2])
    if name in fields_of(table):
        return Column(name, unit)
    key, end = meant_key(name, key_names(table), likeness=1) or ("", "")
    key = f"{end}.{key}" if end and key in End.model_fields and kind == "hop" else key
    return Column(key, unit) if key in fields_of(table) else None
