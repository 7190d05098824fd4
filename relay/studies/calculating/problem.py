"""What a problem states, laid out as one hop of a design."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from formulas import Formula, InputError
from formulas.core.text import Text, at, joined, suggestion
from relay.design import books
from relay.design.fields import measure
from relay.design.keys.hop import End
from relay.design.links import Link
from relay.design.nearest import Settings, Statements, nearest
from relay.rules.models import ENDS
from relay.studies.calculating import names
from relay.worksheet.book import step_for
from relay.worksheet.entries import Entries
from relay.worksheet.sheet import Context, Sheet
from relay.worksheet.step import Setting


@dataclass(frozen=True)
class Statement:
    """One typed value: as a formula's argument, and under its names on the worksheet."""

    argument: Setting | None
    settings: Settings


def pairs_in(words: Sequence[str]) -> dict[str, str]:
    """key=value pairs. A word with no = is the unit of the one before, typed without quotes."""
    pairs: dict[str, str] = {}
    for word in words:
        key, equals, value = word.partition("=")
        if equals and key in pairs:
            raise InputError(Text("{key}: is stated twice: keep one", key=key))
        if equals:
            pairs[key] = value
        elif pairs:
            pairs[next(reversed(pairs))] += f" {word}"
        else:
            raise InputError(Text("{word!r}: write each value as key=value, like distance=40km", word=word))
    return pairs


def known_key(formula: Formula, key: str) -> str:
    """As `keys_for` spells it."""
    keys = names.keys_for(formula)
    if key not in keys and step_for(key) not in keys:
        near = suggestion(key, formula.arguments)
        wider = suggestion(key, keys)
        cure = wider if "mean" in wider.message and "mean" not in near.message else near
        raise InputError(Text("unknown key: {cure}", cure=cure))
    return key if key in keys else step_for(key)


def statement(formula: Formula, key: str, value: object) -> Statement:
    key = known_key(formula, key)
    if not (var := names.arguments_behind(formula).get(key)):
        return Statement(None, _as_in_a_design(key, value))
    name = names.on_sheet(key, var)
    reader = names.reader_of(name) if name else None
    # The design's own reader knows the other ways to write it, as a peak factor in decibels.
    read = reader.read(value) if reader and reader.var == var else None
    argument = read if isinstance(read, Setting) else measure(var, value)
    if name:
        return Statement(argument, {name: replace(argument, var=names.vocabulary()[name])})
    if key not in formula.arguments and key in names.vocabulary():
        with suppress(InputError):
            return Statement(argument, _as_in_a_design(key, value))
    return Statement(argument, {})


def _as_in_a_design(key: str, value: object) -> Settings:
    reader = names.reader_of(key)
    read = reader.read(value) if reader else measure(names.vocabulary()[key], value)
    end = key[:3] if key[:2] in ENDS and key[2:3] == "." else ""
    settings = {end + n: s for n, s in read.items()} if isinstance(read, Mapping) else {key: read}
    return {
        whole: setting
        for name, setting in settings.items()
        for whole in ([f"{each}.{name}" for each in ENDS] if name in End.model_fields else [name])
        if setting
    }


def statements(formula: Formula, pairs: Mapping[str, str]) -> dict[str, Statement]:
    stated, faults = {}, []
    for key, text in pairs.items():
        try:
            stated[key] = statement(formula, key, text)
        except InputError as error:
            faults.append(at(key, error.text))
    if faults := faults or list(_said_twice(stated)):
        raise InputError(joined("\n", faults))
    return stated


def _said_twice(stated: Mapping[str, Statement]) -> Iterator[Text]:
    first: dict[tuple[str, ...], str] = {}
    for key, each in stated.items():
        if each.settings and (other := first.setdefault(tuple(each.settings), key)) != key:
            yield Text("{key}: says the same as {other}: keep one of the two", key=key, other=other)


def hop_of(stated: Mapping[str, Statement]) -> Sheet:
    """A key of one end wins over that of both."""
    tables = {book: Statements() for book in names.BOOKS}
    for key, each in sorted(stated.items(), key=lambda pair: -len(pair[1].settings)):
        for name, setting in each.settings.items():
            book = names.book_of(name)
            is_given = name in book.figures and not names.reader_of(name)
            (tables[book].given if is_given else tables[book].inputs)[name] = replace(
                setting, written=("", key)
            )
    context = Context()
    parents = [
        Sheet(book, Entries(settings=tables[book].inputs, given=tables[book].given), context)
        for book in (books.OBJECTIVE, books.BASEBAND)
    ]
    entries = Link.between("A", "B", nearest([tables[books.HOP]])).hop("", "", {})
    return Sheet(books.HOP, entries, context, parents)
