"""Wording that is translated when it is shown, not when it is made."""

from __future__ import annotations

import pickle
import unicodedata
from collections.abc import Callable, Iterable
from difflib import SequenceMatcher, get_close_matches
from functools import reduce
from numbers import Number
from string import Formatter
from typing import Any

_LONGEST_CHOICE = 200  # letters


class Text:
    """An English message with named fields. The message is also its key in the translation catalogue.

    A field holds a number, an amount, another Text, a tuple of these (shown as a list), or a
    plain string. A plain string is the user's own text and is never translated; `!r` quotes it.

    >>> str(Text("{hop!r} is {excess:.1f} dB short", hop="A – B", excess=1.26))
    "'A – B' is 1.3 dB short"
    """

    __slots__: tuple[str, ...] = ("fields", "message")

    def __init__(self, message: str, /, **fields: object) -> None:
        self.message = message
        self.fields = fields

    def fill(self, template: str, show: Callable[[object, str], str]) -> str:
        """Fill `template`, this message in some language, writing each field with `show`."""
        return "".join(
            literal + (_quoted if quoted else show)(self.fields[name], spec or "") if name else literal
            for literal, name, spec, quoted in Formatter().parse(template)
        )

    @property
    def english(self) -> English:
        """For what must be a string to a program, and yet be translated for a person."""
        said = English(self)
        said.text = self
        return said

    def __str__(self) -> str:
        return self.fill(self.message, _english)

    def __repr__(self) -> str:
        return f"Text({str(self)!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        """An error may quote anything that a caller passed, and must still pickle."""
        slots = {name: getattr(self, name) for name in (*Text.__slots__, *self.__slots__)}
        return None, slots | {"fields": {name: _portable(field) for name, field in self.fields.items()}}


class Plural(Text):
    """A message whose form follows its field `count`, by each language's own rule.

    >>> [str(Plural("{count} hop", "{count} hops", count=count)) for count in (1, 3)]
    ['1 hop', '3 hops']
    """

    __slots__ = ("count", "singular")

    def __init__(self, singular: str, plural: str, /, *, count: int, **fields: object) -> None:
        super().__init__(singular if count == 1 else plural, count=count, **fields)
        self.singular, self.count = singular, count


class English(str):
    """A Text's English, which remembers the Text. Anything cut or joined from it is a plain string."""

    text: Text


class _Written(str):
    """What is left of a field that may not pickle: how it is printed, and how it is quoted."""

    quoted: str

    def __repr__(self) -> str:
        return self.quoted


def _portable(field: object) -> object:
    if type(field) is tuple:
        return tuple(map(_portable, field))
    try:
        if not isinstance(field, Text | str | Number):
            pickle.dumps(field)
    except (pickle.PicklingError, TypeError, AttributeError):
        written = _Written(field)
        written.quoted = repr(field)
        return written
    return field


def _quoted(field: object, spec: str) -> str:
    return format(repr(field), spec)


def _english(field: object, spec: str) -> str:
    if isinstance(field, tuple):
        return ", ".join(_english(item, spec) for item in field)
    return format(field, spec) if isinstance(field, Number) else str(field)


def at(*parts: object) -> Text:
    """Places, from the widest in, and then what is said of them. Empty parts are left out.

    >>> str(at("link.toml", "", "power", Text("is missing")))
    'link.toml: power: is missing'
    """
    return joined(": ", (part for part in parts if part is not None and part != ""))


def joined(separator: str, parts: Iterable[object]) -> Text:
    """`str.join` for wording. The separator is punctuation, the same in every language."""
    fields = {f"_{index}": part for index, part in enumerate(parts)}
    return Text(separator.join(f"{{{name}}}" for name in fields), **fields)


def all_of(items: Iterable[object]) -> Text:
    """
    >>> str(all_of(["A", "B"]))
    'A and B'
    """
    first, *rest = items
    return reduce(lambda one, other: Text("{one} and {other}", one=one, other=other), rest, at(first))


def either(choices: Iterable[object]) -> Text:
    """
    >>> str(either(["km", "mi"]))
    'km or mi'
    """
    first, *rest = choices
    return reduce(lambda one, other: Text("{one} or {other}", one=one, other=other), rest, at(first))


def suggestion(word: str, known: Iterable[str]) -> Text:
    """The cure for a misspelt name: the nearest known one, or those equally near, else the choice."""
    names = {name.casefold(): name for name in known}
    if near := get_close_matches(word.casefold(), names, n=1, cutoff=0.6):
        likeness = SequenceMatcher(None, near[0], word.casefold()).ratio()
        ties = sorted(get_close_matches(word.casefold(), names, cutoff=likeness))
        return Text("did you mean {name}?", name=either(repr(names[name]) for name in ties))
    if len(choice := ", ".join(sorted(names.values()))) <= _LONGEST_CHOICE:
        return Text("choose from {choice}", choice=choice)
    nearest = tuple(names[name] for name in get_close_matches(word.casefold(), names, cutoff=0))
    return Text("of the {count} known, the nearest are {nearest}", count=len(names), nearest=nearest)


def unaccented(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
