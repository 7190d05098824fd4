"""What a formula's argument is called on a worksheet, and which other formula gives it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache

from formulas import Formula, catalogue
from formulas.core.units import UNITS
from formulas.core.variable import Var
from relay.design import books
from relay.design.fields import Reader, Table, Worded, table_in
from relay.design.keys.hop import End, HopKeys
from relay.design.keys.system import BasebandKeys, Objective, Video
from relay.design.lists import Item
from relay.worksheet.book import Book, step_for
from relay.worksheet.sheet import Sheet

BOOKS = books.HOP, books.BASEBAND, books.OBJECTIVE


def book_of(name: str) -> Book[Sheet]:
    return next((book for book in BOOKS if name in book.names), books.HOP)


def _readers(table: type[Table], prefix: str = "") -> Iterator[tuple[str, Reader]]:
    """Files and lists belong in a design."""
    for name, field in table.model_fields.items():
        marks = (mark for mark in field.metadata if isinstance(mark, Reader) and not isinstance(mark, Worded))
        yield from ((prefix + name, mark) for mark in marks)
        if (inner := table_in(field.annotation)) and not issubclass(inner, Item):
            yield from _readers(inner, f"{prefix}{name}.")


_TABLES = (HopKeys, ""), (BasebandKeys, ""), (Objective, ""), (Video, "video.")
_READERS = {
    name: reader
    for table, prefix in _TABLES
    for name, reader in _readers(table, prefix)
    if name != "video_snr"  # the objective's key, which is a result's name too
}


def reader_of(name: str) -> Reader | None:
    """Of a design's key that holds one value."""
    return _READERS.get(name)


@cache
def vocabulary() -> Mapping[str, Var]:
    """The keys and the figures of one hop, with its baseband and its objective."""
    found: dict[str, Var] = {}
    for name in sorted({*End.model_fields}.union(*(book.names for book in BOOKS))):
        if "#" not in name:
            reader = reader_of(name)
            if var := book_of(name).figures.get(name) or (reader and reader.var):
                found[name] = var
    return found


@cache
def on_sheet(argument: str, var: Var) -> str | None:
    """Meaning decides, since one word may name two things: a deviation is of a carrier, or of a median."""
    own, names = step_for(argument), {n: v for n, v in vocabulary().items() if n not in End.model_fields}
    kindred = [name for name, other in names.items() if UNITS[other.unit].kind == UNITS[var.unit].kind]
    alike = [name for name in kindred if names[name].meaning == var.meaning]
    if own in alike or (own in kindred and not alike):
        return own
    return alike[0] if len(alike) == 1 else None


@cache
def giving(argument: str, var: Var) -> Formula | None:
    """The formula of the argument's own name or else the only one, if its result is that quantity."""
    alike = [formula for formula in catalogue().values() if formula.result.meaning == var.meaning]
    named = [formula for formula in alike if formula.name == argument]
    return (named or alike)[0] if len(named or alike) == 1 else None


@cache
def arguments_behind(formula: Formula) -> Mapping[str, Var]:
    """Its arguments, and those of the formulas that give them. A word has its nearest sense."""
    found, queue = dict(formula.arguments), [formula]
    for later in queue:
        for earlier in (giving(*argument) for argument in later.arguments.items()):
            if earlier and earlier not in queue:
                queue.append(earlier)
                for name, var in earlier.arguments.items():
                    if step_for(name) not in vocabulary() or on_sheet(name, var) in (None, step_for(name)):
                        found.setdefault(name, var)
    return found


@cache
def keys_for(formula: Formula) -> Mapping[str, Var]:
    """All that may be stated."""
    return {**vocabulary(), **arguments_behind(formula)}
