"""What the schema says of each key: its meaning, unit, choices, default and usual range."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, get_args, get_origin

from formulas.core.amount import Amount
from formulas.core.text import Text, joined
from formulas.core.variable import Var
from relay.design import books
from relay.design.fields import Choice, Flag, Measured, Reader, Table, table_in
from relay.design.keys.figures import Named
from relay.design.keys.memo import CHOICES
from relay.design.keys.usual import Usual, usual_range
from relay.design.schema import Direction
from relay.design.validation import keys_of
from relay.worksheet.book import Book
from relay.worksheet.section import Constant

# The schema has a meaning only for what a sheet can show.
_MEANINGS = {
    "title": Text("title"),
    "project": Text("Project"),
    "author": Text("Author"),
    "date": Text("Date"),
    "revision": Text("Revision"),
    "language": Text("language of the memo"),
    "units": Text("system of units"),
    "noise_unit": Text("unit of noise"),
    "paper": Text("size of the paper"),
    "logo": Text("logo, as a file"),
    "include": Text("files of equipment"),
    "sheet": Text("old sheet to check"),
    "from": Text("from the site"),
    "to": Text("to the site"),
    "name": Text("name"),
    "sites": Text("sites, in order"),
    "channel": Text("channel of the arrangement"),
    "band": Text("ends of the baseband"),
    "receiver": Text("stages of the receiver"),
    "obstacles": Text("obstacles"),
    "criteria": Text("criteria of clearance"),
    "radials": Text("radials"),
    "passive": Text("passive repeaters"),
    "legs": Text("legs between passive repeaters"),
    "interference": Text("interfering signals"),
    "echoes": Text("echoes"),
    "clauses": Text("clauses of your own"),
    "emphasis": Text("emphasis: a curve, or its gain"),
}
_ENDS = {"tx": Text("{meaning}, transmitting end"), "rx": Text("{meaning}, receiving end")}


@dataclass(frozen=True)
class Field:
    key: str  # within its table
    meaning: Text | str
    var: Var | None = None  # of a number
    choices: tuple[str, ...] = ()
    item_keys: tuple[str, ...] = ()  # of a list of tables
    default: Any = None
    usual: Usual | None = None
    example: str = ""


def _is_list(annotation: Any) -> bool:
    return get_origin(annotation) is list or any(map(_is_list, get_args(annotation)))


def _constant(name: str) -> Amount | str | None:
    """A default that holds under every model."""
    for book in (books.HOP, books.BASEBAND, books.OBJECTIVE):
        for rule in book.rules.get(name) or book.rules.get(f"tx.{name}") or ():
            if isinstance(work := rule.work, Constant) and not (rule.options or rule.tests):
                return (
                    work.value if isinstance(work.value, str) else Amount(work.value, work.unit, exact=True)
                )
    return None


@cache
def fields_of(table: type[Table], home: str = "") -> dict[str, Field]:
    """Those of its inner tables too. `home` is for a table whose keys go by its name, as video.lines."""
    return {field.key: field for field in _fields(table, "", home)}


@cache
def offered_keys() -> dict[str, dict[str, Text | str]]:
    """Those with no standing input, and their meanings: of a hop, and of the baseband."""

    def given(book: Book[Any]) -> dict[str, Text | str]:
        return {f"given.{name}": var.label for name, var in book.figures.items()}

    back = {f"return.{key}": field.meaning for key, field in fields_of(Direction).items()}
    return {"hop": given(books.HOP) | back, "baseband": given(books.BASEBAND)}


def _fields(table: type[Table], prefix: str, home: str) -> Iterator[Field]:
    for name, info in keys_of(table).items():
        marker = next((each for each in info.metadata if isinstance(each, Reader | Named)), None)
        key, inner = prefix + name, table_in(info.annotation)
        if isinstance(marker, Named) or name == "return":
            continue  # they appear once the design states them
        if inner and not _is_list(info.annotation):
            yield from _fields(inner, f"{key}.", home)
            continue
        meaning = (
            marker.var.label if marker and name not in ("band", "emphasis") else _MEANINGS.get(name, name)
        )
        if end := _ENDS.get(key.partition(".")[0]):
            meaning = Text(end.message, meaning=meaning)
        elif prefix and not marker:
            meaning = joined(": ", (prefix[:-1], meaning))
        choices = marker.options if isinstance(marker, Choice) else CHOICES.get(key, ())
        yield Field(
            key,
            meaning,
            marker.var if isinstance(marker, Measured) else None,
            ("true", "false") if isinstance(marker, Flag) else tuple(choices),
            tuple(keys_of(inner)) if inner else (),
            info.default if key in CHOICES else _constant(home + key),
            usual_range(home + key) if marker else None,
        )
