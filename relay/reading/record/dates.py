"""Putting a record's dates in order, whichever way round they are written."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache

from formulas import InputError
from formulas.core.text import Text

_YEAR_FIRST = re.compile(r"([0-9]{4})(?:[-/.]([0-9]{1,2})(?:[-/.]([0-9]{1,2}))?)?")
_YEAR_LAST = re.compile(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4}|[0-9]{2})")
_DAY, _MONTH, _YEAR = "(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?", "(?P<month>[a-z]{3,10})", "(?P<year>[0-9]{4})"
_GAP = "(?: del? |[-/., ]+)"
_IN_WORDS = (
    re.compile(f"{_DAY}{_GAP}{_MONTH}{_GAP}(?P<year>[0-9]{{4}}|[0-9]{{2}})"),
    re.compile(f"{_MONTH}{_GAP}(?:{_DAY}{_GAP})?{_YEAR}"),
)
_MONTHS = "jan ene, feb, mar, apr abr, may, jun, jul, aug ago, sep set, oct, nov, dec dic"
_TIME = re.compile(r",?[ t]([0-9]{1,2}):([0-9]{2})(?::[0-9.]+)? ?(?:([ap])\.? ?m\.?)?(?:z|[-+][0-9:]{4,5})?$")


@lru_cache(maxsize=1024)
def meanings(text: str) -> tuple[datetime | None, datetime | None]:
    """With the day first, and with the month first. Both are None if it is no date."""
    time = _TIME.search(day := text.casefold())
    hour, minute = (int(time[1]), int(time[2])) if time else (0, 0)
    if time:
        day, hour = day[: time.start()], hour % 12 + 12 * (time[3] == "p") if time[3] else hour

    def on(year: int, month: int, day: int) -> datetime | None:
        try:
            return datetime(
                year + (0 if year > 99 else 1900 if year > 49 else 2000), month, day, hour, minute
            )
        except ValueError:
            return None

    if match := _YEAR_LAST.fullmatch(day):
        one, other, year = map(int, match.groups())
        return on(year, other, one), on(year, one, other)
    only = None
    if (match := _YEAR_FIRST.fullmatch(day)) and match[1][:2] in ("19", "20"):
        only = on(*map(int, match.groups("1")))
    elif match := next(filter(None, (form.fullmatch(day) for form in _IN_WORDS)), None):
        named = (n for n, names in enumerate(_MONTHS.split(","), 1) if match["month"][:3] in names.split())
        only = on(int(match["year"]), next(named, 0), int(match["day"] or 1))
    return only, only


def moments(texts: Iterable[str]) -> dict[str, datetime]:
    """From the earliest. Whether the day or the month comes first is left open only if it changes no order.

    >>> list(moments(["3/2/1984", "13/1/1984", "20 de enero de 1984"]))
    ['13/1/1984', '20 de enero de 1984', '3/2/1984']
    """
    known = {text: meanings(text) for text in texts}
    ways = [{text: day for text, both in known.items() if (day := both[way])} for way in (0, 1)]
    ordered = [dict(sorted(way.items(), key=lambda item: item[1])) for way in ways if len(way) == len(known)]
    if len(set(map(tuple, ordered))) != 1:
        raise InputError(
            Text("the dates could be in either order, day or month first: write them like 1984-03-27")
        )
    return ordered[0]
