"""Which hops each reading is of, and the readings of one section on one date."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text, suggestion, unaccented
from relay.budgeting.sheets import DesignSheets
from relay.design.lookup import plain_name
from relay.design.model import contents
from relay.errors import blaming
from relay.reading.record.dates import in_order
from relay.reading.record.readings import Reading, row_named
from relay.worksheet.sheet import Sheet

Hops = tuple[Sheet, ...]

_AHEAD = ("", "forward", "go", "out", "outbound", "ida", "directo")
_BACK = ("return", "back", "reverse", "inbound", "vuelta", "regreso", "retorno", "inverso")
_WHOLE = ("", "all", "route", "whole", "overall", "total", "ruta", "todo", "toda")


@dataclass(frozen=True)
class Section:
    name: str
    hops: Hops
    date: str
    readings: list[Reading]


def _plain(name: str) -> str:
    return plain_name(unaccented(name))


class _Names:
    def __init__(self, worksheet: DesignSheets) -> None:
        self._worksheet = worksheet
        links = contents(worksheet.design).network.links
        self._sites = {station.site: station.name for link in links for station in link.stations}
        self.known: dict[Hops, str] = {
            tuple(route.sheet.hops): route.sheet.name for route in worksheet.routes
        }
        self.known |= {(hop,): hop.name for hop in worksheet.hops}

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
        if plain in _WHOLE:
            return self._whole()
        if text.isdecimal() and 1 <= int(text[:9]) <= len(hops):
            return (hops[int(text) - 1],)
        named = [each for each, name in self.known.items() if _plain(name) == plain]
        named += [tuple(r.sheet.hops) for r in self._worksheet.routes if _plain(r.sheet.name) == plain]
        if len(set(named)) == 1:
            return named[0]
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
        back = contents(self._worksheet.design).network.forward
        ahead = {hop for index, hop in enumerate(self._worksheet.hops) if index not in back}
        if whole := [hops for hops in self.known if set(hops) == ahead]:
            return whole[0]
        raise InputError(Text("the design is not one route: add a column that names each reading's section"))

    def hops_of(self, section: str, direction: str) -> Hops:
        if _plain(direction) in _AHEAD:
            return self._named(section)
        if _plain(direction) in _BACK:
            ahead = self._named(section)
            if back := self._between(ahead[-1].entries.sites[1], ahead[0].entries.sites[0]):
                return back
            raise InputError(Text("the design has no way back there: write duplex = true in it"))
        return self._named(direction)

    def name_of(self, hops: Hops) -> str:
        start, end = hops[0].entries.sites[0], hops[-1].entries.sites[1]
        return self.known.get(hops) or f"{self._sites[start]} – {self._sites[end]}"


def sections_of(worksheet: DesignSheets, readings: list[Reading], file: Path) -> list[Section]:
    """In the record's order, and each section's dates from the earliest."""
    names, found = _Names(worksheet), dict[tuple[str, str], Hops]()
    groups: dict[Hops, dict[str, list[Reading]]] = {}
    for reading in readings:
        if (said := (reading.section, reading.direction)) not in found:
            with blaming(file, place=row_named(reading.row)):
                found[said] = names.hops_of(*said)
        groups.setdefault(found[said], {}).setdefault(reading.date, []).append(reading)
    with blaming(file):
        dates = ["", *in_order({reading.date for reading in readings} - {""})]
    return [
        Section(names.name_of(hops), hops, date, dated[date])
        for hops, dated in groups.items()
        for date in dates
        if date in dated
    ]
