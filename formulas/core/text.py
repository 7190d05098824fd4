"""Wording that is translated when it is shown, not when it is made."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterable
from difflib import SequenceMatcher, get_close_matches
from string import Formatter

_LONGEST_CHOICE = 200  # letters


class Text:
    """An English message with named fields. The message is also its key in the translation catalogue.

    A field holds a number, an amount, another Text, a tuple of these (shown as a list), or a
    plain string. A plain string is the user's own text and is never translated.

    >>> str(Text("{hop} is {excess:.1f} dB short", hop="A – B", excess=1.26))
    'A – B is 1.3 dB short'
    """

    __slots__ = ("fields", "message")

    def __init__(self, message: str, /, **fields: object) -> None:
        self.message = message
        self.fields = fields

    def fill(self, template: str, show: Callable[[object, str], str]) -> str:
        """Fill `template`, this message in some language, writing each field with `show`."""
        return "".join(
            literal + (show(self.fields[name], spec or "") if name else "")
            for literal, name, spec, _ in Formatter().parse(template)
        )

    def __str__(self) -> str:
        return self.fill(self.message, _english)

    def __repr__(self) -> str:
        return f"Text({str(self)!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))


def _english(field: object, spec: str) -> str:
    if isinstance(field, tuple):
        return ", ".join(_english(item, spec) for item in field)
    return format(field, spec) if isinstance(field, int | float) else str(field)


def suggestion(word: str, known: Iterable[str]) -> str:
    """The cure for a misspelt name: the nearest known one, or those equally near, else the choice."""
    names = {name.casefold(): name for name in known}
    if near := get_close_matches(word.casefold(), names, n=1, cutoff=0.6):
        likeness = SequenceMatcher(None, near[0], word.casefold()).ratio()
        ties = sorted(get_close_matches(word.casefold(), names, cutoff=likeness))
        return f"did you mean {' or '.join(repr(names[name]) for name in ties)}?"
    if len(choice := ", ".join(sorted(names.values()))) <= _LONGEST_CHOICE:
        return f"choose from {choice}"
    nearest = get_close_matches(word.casefold(), names, cutoff=0)
    return f"of the {len(names)} known, the nearest are {', '.join(names[name] for name in nearest)}"


def unaccented(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
