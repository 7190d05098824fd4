"""Which hops each reading is of, and the readings of one section on one date."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text, suggestion, unaccented
from relay.budgeting.sheets import DesignSheets
from relay.design.lookup import plain_name
from relay.design.model import contents
from relay.errors import blaming
from relay.reading.record.dates import moments
from relay.reading.record.headings import AHEAD, BACK, direction_in
from relay.reading.record.layout import Caption
from relay.reading.record.readings import Reading, row_named
from relay.reading.spreadsheet import plain_words
from relay.worksheet.sheet import Sheet

Hops = tuple[Sheet, ...]

_NUMBERED = r"(?:hop|link|section|vano|salto|tramo|enlace) ?([0-9]{1,4})"
_WHOLE = ("", "all", "route", "whole", "overall", "total", "ruta", "todo", "toda")


@dataclass(frozen=True)
class Section:
    """Undated readings are the earliest."""

    name: str
    hops: Hops
    route: Sheet | None
    date: str
    when: datetime
    readings: list[Reading]


def route_of(worksheet: DesignSheets, hops: Sequence[Sheet]) -> Sheet | None:
    """The route that is just these hops. It has noise of its own: its modems', and what adds in amplitude."""
    return next((route.sheet for route in worksheet.routes if list(route.sheet.hops) == list(hops)), None)


def _plain(name: str) -> str:
    return plain_name(unaccented(name))


def _words(name: str) -> str:
    return " ".join(plain_words(name))


class _Names:
    def __init__(self, worksheet: DesignSheets) -> None:
        self._worksheet = worksheet
        links = contents(worksheet.design).network.links
        self._sites = {station.site: station.name for link in links for station in link.stations}
        self.known: dict[Hops, str] = {
            tuple(route.sheet.hops): route.sheet.name for route in worksheet.routes
        }
        self.known |= {(hop,): hop.name for hop in worksheet.hops}
        self._names = [*self.known.items(), *((tuple(r.sheet.hops), r.sheet.name) for r in worksheet.routes)]
        forward = contents(worksheet.design).network.forward
        self._ways_back = {worksheet.hops[index] for index in forward}
        self._captioned: dict[Caption, tuple[Hops | None, str]] = {}

    def _between(self, start: str, end: str) -> Hops | None:
        paths, queue = {start: tuple[Sheet, ...]()}, deque([start])
        while queue and end not in paths:
            site = queue.popleft()
            for hop in self._worksheet.hops:
                if hop.entries.sites[0] == site and (onward := hop.entries.sites[1]) not in paths:
                    paths[onward] = (*paths[site], hop)
                    queue.append(onward)
        return paths.get(end) or None

    def _named(self, text: str) -> Hops:
        hops, plain = self._worksheet.hops, _plain(text)
        named = {each for each, name in self._names if plain and _plain(name) == plain}
        if len(named) == 1:
            return named.pop()
        if named:
            raise InputError(Text("several sections are named {name!r}: write the hop's number", name=text))
        if plain in _WHOLE:
            return self._whole()
        number = re.fullmatch("#?([0-9]{1,4})", text) or re.fullmatch(_NUMBERED, _words(text))
        if number and 1 <= int(number[1]) <= len(hops):
            return (hops[int(number[1]) - 1],)
        starts = [site for site in self._sites if plain.startswith(_plain(site))]
        for start, end in ((start, end) for start in starts for end in self._sites):
            words = (_plain(start) + word + _plain(end) for word in ("", "to", "a"))
            if plain in words and (found := self._between(start, end)):
                return found
        raise InputError(
            Text(
                "the design has no section {name!r}: {cure}",
                name=text,
                cure=suggestion(text, self.known.values()),
            )
        )

    def _whole(self) -> Hops:
        ahead = set(self._worksheet.hops) - self._ways_back
        if whole := [hops for hops in self.known if set(hops) == ahead]:
            return whole[0]
        raise InputError(Text("the design is not one route: add a column that names each reading's section"))

    def _within(self, text: str) -> Hops | None:
        """The section that a line of text mentions: by a run of its sites, its own name or its number."""
        words, sites = _words(text), {_words(site): site for site in self._sites}
        site = "|".join(map(re.escape, sorted(filter(None, sites), key=len, reverse=True)))
        own = [name for _, name in self._names if re.search(rf"\b{re.escape(_words(name))}\b", words)]
        run = re.search(rf"\b({site})(?: (?:to |a )?({site}))+\b", words) if site else None
        name = max((name for name in own if len(_words(name)) > 2), key=len, default="")
        if run and len(run[0]) > len(_words(name)):
            return self._named(f"{sites[run[1]]} – {sites[run[2]]}")
        number = re.search(rf"\b{_NUMBERED}\b", words)
        return self._named(name or (number[0] if number else "")) if name or number else None

    def _of_caption(self, caption: Caption) -> tuple[Hops | None, str]:
        if caption not in self._captioned:
            hops, direction = self._within(caption.text), direction_in(caption.text)
            if caption.binding and not hops and not direction:
                hops = self._named(caption.text)
            self._captioned[caption] = hops, direction
        return self._captioned[caption]

    def _reversed(self, hops: Hops) -> Hops | None:
        back = [self._between(*hop.entries.sites[::-1]) or () for hop in reversed(hops)]
        return tuple(each[0] for each in back) if all(len(each) == 1 for each in back) else None

    def hops_of(self, reading: Reading, file: Path) -> Hops:
        """A column says it, or else the nearest line of text above."""
        hops, direction = None, ""
        for caption in (each for each in reading.captions if each.binding or not reading.section):
            with blaming(file, place=row_named(caption.row or reading.row)):
                named, way = self._of_caption(caption)
            hops, direction = named or hops, way or ("" if named else direction)
        with blaming(file, place=row_named(reading.row)):
            hops = self._named(reading.section) if reading.section else hops
            return self._directed(hops, reading.direction or direction)

    def _directed(self, hops: Hops | None, direction: str) -> Hops:
        if _plain(direction) in ("", "out", *AHEAD):
            return hops or self._whole()
        if _plain(direction) in BACK:
            hops = hops or self._whole()
            if back := hops if set(hops) <= self._ways_back else self._reversed(hops):
                return back
            raise InputError(Text("the design has no way back there: write duplex = true in it"))
        along = self._named(direction)
        for each in (hops, self._reversed(hops)) if hops else (along,):
            if each and set(each) <= set(along):
                return each
        raise InputError(Text("the section does not lie along {name!r}: check both", name=direction))

    def name_of(self, hops: Hops) -> str:
        start, end = hops[0].entries.sites[0], hops[-1].entries.sites[1]
        return self.known.get(hops) or f"{self._sites[start]} – {self._sites[end]}"


def _sittings(readings: list[Reading], when: dict[str, datetime]) -> Iterator[list[Reading]]:
    """A day's readings are one test, until a later time of day takes one of them again."""
    in_order = sorted(readings, key=lambda reading: when[reading.date])
    for _, of_day in groupby(in_order, lambda reading: when[reading.date].date()):
        sitting, taken = list[Reading](), set[object]()
        for _, group in groupby(of_day, lambda reading: when[reading.date]):
            batch = list(group)
            conditions = {(r.slot, r.loading and r.loading.value, r.attenuation, r.kind) for r in batch}
            if taken & conditions:
                yield sitting
                sitting, taken = [], set()
            sitting += batch
            taken |= conditions
        yield sitting


def sections_of(worksheet: DesignSheets, readings: list[Reading], file: Path) -> list[Section]:
    """In the record's order, and each section's dates from the earliest."""
    names, found = _Names(worksheet), dict[object, Hops]()
    groups: dict[Hops, list[Reading]] = {}
    for reading in readings:
        if (said := (reading.section, reading.direction, reading.captions[-1])) not in found:
            found[said] = names.hops_of(reading, file)
        groups.setdefault(found[said], []).append(reading)
    with blaming(file):
        when = {"": datetime.min} | moments(dict.fromkeys(each.date for each in readings if each.date))
    return [
        Section(
            names.name_of(hops),
            hops,
            route_of(worksheet, hops),
            sitting[0].date,
            when[sitting[0].date],
            sitting,
        )
        for hops, own in groups.items()
        for sitting in _sittings(own, when)
    ]
