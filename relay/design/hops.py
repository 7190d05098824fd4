"""What each hop ends up with: its own keys over its sites' over the defaults."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from relay.design.keys.hop import End
from relay.design.links import Link, site_key
from relay.design.nearest import Settings, Statements, nearest
from relay.design.schema import Defaults, DesignFile, Hop
from relay.design.validation import hop_place
from relay.errors import Problem
from relay.rules.models import ENDS
from relay.worksheet.entries import Entries
from relay.worksheet.step import Setting

DEFAULTS = "[defaults]"


@dataclass(frozen=True)
class Network:
    """`written` has every setting of the hops, their sites and the defaults, whether or not it wins."""

    links: list[Link]
    hops: list[Entries]
    written: list[Setting]


def network_of(file: DesignFile) -> Network:
    defaults = file.defaults or Defaults()
    shared = _layers(defaults, DEFAULTS)
    sites = {site_key(site.name): written_in(site.name, site.settings()) for site in file.site}
    network, every = Network([], [], []), list(shared)
    for number, hop in enumerate(file.hop, 1):
        at_sites = {
            f"{end}.{key}": setting
            for end, site in zip(ENDS, (hop.start, hop.to), strict=True)
            for key, setting in sites.get(site_key(site), {}).items()
        }
        name = hop_name(hop)
        own = [Statements(at_sites), *_layers(hop, hop_place(number, name))]
        every += own
        link = Link.between(hop.start, hop.to, nearest([*shared, *own]))
        network.links.append(link)
        network.hops.append(
            link.hop(name, hop_place(number, name), {**defaults.claimed.by_name, **hop.claimed.by_name})
        )
    network.written.extend(s for layer in every for s in (*layer.inputs.values(), *layer.given.values()))
    return network


def hop_name(hop: Hop) -> str:
    return hop.name or f"{hop.start} – {hop.to}"


def written_in(table: str, settings: Iterable[tuple[str, Setting]], prefix: str = "") -> Settings:
    return {key: replace(setting, written=(table, prefix + key)) for key, setting in settings}


def _layers(table: Defaults, place: str) -> tuple[Statements, Statements]:
    """The table's keys for both ends; then those that it sets under tx. or rx., and its given figures."""
    both: Settings = {}
    one: Settings = {}
    for key, setting in written_in(place, table.settings()).items():
        head = key.partition(".")[0]
        if head in ENDS:
            one[key] = setting
        elif head in End.model_fields:
            both |= {f"{end}.{key}": setting for end in ENDS}
        else:
            both[key] = setting
    return Statements(both), Statements(one, written_in(place, table.given.by_name.items(), "given."))


def hop_problems(file: DesignFile) -> Iterator[Problem]:
    tables: list[tuple[str, Defaults]] = [(DEFAULTS, file.defaults or Defaults())]
    for number, hop in enumerate(file.hop, 1):
        place = hop_place(number, hop_name(hop))
        tables.append((place, hop))
        if not hop.start or not hop.to or site_key(hop.start) == site_key(hop.to):
            yield Problem(place, "to", "a hop joins two sites: give from and to different names")
    seen = set()
    for number, site in enumerate(file.site, 1):
        if site_key(site.name) in seen:
            yield Problem(f"site {number} ({site.name})", "name", "is listed twice: keep one, or rename it")
        seen.add(site_key(site.name))
    for place, table in tables:
        if table.npr and table.intermodulation_noise:
            yield Problem(place, "npr", "says the same as intermodulation_noise: keep one of the two")
