"""What a design says about one sheet."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from relay.worksheet.book import with_tables
from relay.worksheet.step import Setting


@dataclass(frozen=True)
class Entries:
    """By dotted key. An `overruled` input still says what the equipment is, but its value is not used."""

    name: str = ""
    place: str = ""
    settings: Mapping[str, Setting] = field(default_factory=dict)
    given: Mapping[str, Setting] = field(default_factory=dict)
    claimed: Mapping[str, Setting] = field(default_factory=dict)
    overruled: frozenset[str] = frozenset()
    sites: tuple[str, ...] = ()  # of a hop: the sender's and the receiver's
    outdated: Mapping[str, Setting] = field(default_factory=dict)  # farther figures that nearer keys undo

    @cached_property
    def keys(self) -> set[str]:
        """The inputs, and the tables and lists that they lie in."""
        return with_tables(self.settings)

    def numbers(self, key: str) -> range:
        """Of the items of a list."""
        count = 0
        while f"{key}.{count + 1}" in self.keys:
            count += 1
        return range(1, count + 1)

    def stated(self, name: str) -> Setting | None:
        """The value in force, whether given or an input."""
        return self.given.get(name) or (None if name in self.overruled else self.settings.get(name))

    def arrays(self) -> Iterator[tuple[str, int]]:
        """Each key that holds many values, with their number of dimensions."""
        for table in (self.settings, self.given, self.claimed):
            yield from ((name, setting.ndim) for name, setting in table.items() if setting.ndim)
