"""Putting a record's dates in order, whichever way round they are written."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import date

from formulas import InputError
from formulas.core.text import Text

_YEAR_FIRST = re.compile(r"([0-9]{4})(?:[-/.]([0-9]{1,2})(?:[-/.]([0-9]{1,2}))?)?(?:[ T].*)?")
_YEAR_LAST = re.compile(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4}|[0-9]{2})(?: .*)?")


def meanings(text: str) -> tuple[date | None, date | None]:
    """With the day first, and with the month first."""

    def on(year: int, month: int, day: int) -> date | None:
        try:
            return date(year + (0 if year > 99 else 1900 if year > 49 else 2000), month, day)
        except ValueError:
            return None

    found: tuple[date | None, date | None] = None, None
    if match := _YEAR_FIRST.fullmatch(text):
        found = (only := on(*map(int, match.groups("1")))), only
    elif match := _YEAR_LAST.fullmatch(text):
        one, other, year = map(int, match.groups())
        found = on(year, other, one), on(year, one, other)
    if not any(found):
        raise InputError(Text("{cell!r} is not a date: write it like 1984-03-27", cell=text[:40]))
    return found


def in_order(texts: Iterable[str]) -> list[str]:
    """
    >>> in_order(["3/2/1984", "13/1/1984"])
    ['13/1/1984', '3/2/1984']
    """
    known = {text: meanings(text) for text in texts}
    ways = [{text: day for text, both in known.items() if (day := both[way])} for way in (0, 1)]
    orders = {tuple(sorted(days, key=days.__getitem__)) for days in ways if len(days) == len(known)}
    if len(orders) != 1:
        raise InputError(
            Text("the dates could be in either order, day or month first: write them like 1984-03-27")
        )
    return list(orders.pop())
