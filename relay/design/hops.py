"""What each hop ends up with: its own keys over its sites' over the defaults."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field, replace

from formulas import InputError
from formulas.core.text import Text, suggestion
from relay.design.equipment import Catalogue, with_pattern
from relay.design.keys.hop import End
from relay.design.keys.path import PathEnd
from relay.design.links import DEFAULTS, Link, site_key
from relay.design.nearest import Settings, Statements, nearest
from relay.design.plan import Planning
from relay.design.schema import Defaults, DesignFile, Direction, Hop
from relay.design.validation import hop_place, table_place
from relay.errors import Problem, within
from relay.rules.models import ENDS
from relay.rules.path.ends import AT_PASSIVE
from relay.worksheet.entries import Entries
from relay.worksheet.step import Setting, numbered

NAMING = ("radio", "tx.antenna", "rx.antenna")
# Under a plan each receiver hears its own exposures, so what is given of one says nothing of the other.
_HEARD = {
    *("carrier_to_interference", "exposure_level", "shared_ratio", "interference_level"),
    *("degraded_threshold", "shared_threshold", "fade_margin"),
    *("exposure_noise", "shared_exposure_noise", "interference_noise", "total_noise", "total_snr"),
}


@dataclass
class Network:
    """One of `links` and of `hops` for each direction: the file's hops, then the ways back, last first.

    `written` has every setting of the hops, their sites and the defaults, whether or not it wins.
    """

    links: list[Link] = field(default_factory=list)
    hops: list[Entries] = field(default_factory=list)
    forward: dict[int, int] = field(default_factory=dict)  # of each way back: the hop that it returns over
    plan: Planning | None = None
    written: list[Setting] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)


def network_of(file: DesignFile, catalogue: Catalogue) -> Network:
    defaults = file.defaults or Defaults.model_construct()
    shared, shared_back = _layers(defaults, DEFAULTS), _layers(defaults.back, DEFAULTS, "return.")
    sites = {site_key(site.name): written_in(site.name, site.settings()) for site in file.site}
    network, every = Network(), [*shared, *shared_back, *map(Statements, catalogue.own)]
    site_names = [site.name for site in file.site]
    ahead, behind = [], []
    for number, hop in enumerate(file.hop, 1):
        name = hop_name(hop)
        place = hop_place(number, name)
        at_sites = {
            f"{end}.{key}": setting
            for end, site in zip(ENDS, (hop.start, hop.to), strict=True)
            for key, setting in sites.get(site_key(site), {}).items()
        }
        own, back = [Statements(at_sites), *_layers(hop, place)], _layers(hop.back, place, "return.")
        every += [*own, *back]
        stated = nearest(_equipped([*shared, *own], catalogue))
        ahead.append(
            (
                Link.between(hop.start, hop.to, stated),
                name,
                place,
                {**defaults.claimed.by_name, **hop.claimed.by_name},
            )
        )
        if (duplex := stated.inputs.get("duplex")) and duplex.value:
            # What is said of the way back, even in the defaults, is nearer than what it inherits.
            layers = [*_turned(shared), *_turned(own, _HEARD if file.plan else ()), *shared_back, *back]
            stated = nearest(_equipped(layers, catalogue))
            claimed = {
                key: claim
                for table in (defaults.back, hop.back)
                if table
                for key, claim in table.claimed.by_name.items()
            }
            name = f"{hop.name}, {hop.to} – {hop.start}" if hop.name else f"{hop.to} – {hop.start}"
            behind.append(
                (
                    number - 1,
                    (Link.between(hop.to, hop.start, stated), name, within(place, Text("return")), claimed),
                )
            )
    described = {(site_key(hop.start), site_key(hop.to)) for hop in file.hop}
    for index, (link, *_) in behind:
        if tuple(station.site for station in link.stations) in described:
            cure = Text("the way back is also a [[hop]] of its own: remove that, or write duplex = false")
            network.problems.append(Problem(ahead[index][2], "duplex", cure))
    network.forward = {len(ahead) + later: index for later, (index, _) in enumerate(reversed(behind))}
    directions = [*ahead, *(direction for _, direction in reversed(behind))]
    network.links = [link for link, *_ in directions]
    network.problems += _unknown_equipment(every, catalogue)
    for link in network.links:
        network.problems += _read_patterns(link, catalogue)
        network.problems += _place_passives(link, sites, site_names)
    if file.plan:
        planned = Planning(file.plan, network.links, [name for _, name, *_ in directions], network.forward)
        network.plan = planned
        network.warnings, network.problems = planned.warnings, [*network.problems, *planned.problems]
    network.hops = [link.hop(name, place, claimed) for link, name, place, claimed in directions]
    network.written = [s for layer in every for s in (*layer.inputs.values(), *layer.given.values())]
    return network


def _place_passives(link: Link, sites: dict[str, Settings], names: list[str]) -> Iterator[Problem]:
    """A passive repeater stands as its site does, unless it says otherwise."""
    inputs = link.shared.inputs
    for key, via in [(key, via) for key, via in inputs.items() if re.fullmatch(r"passive\.\d\.via", key)]:
        item, site = key.removesuffix("via"), site_key(via.value)
        if site in (station.site for station in link.stations):
            yield Problem(*via.written, Text("is an end of the hop: name the site of the passive repeater"))
        elif site not in sites:
            cure = suggestion(via.value, names) if names else Text("add a [[site]] for it")
            yield Problem(*via.written, Text("no site is named {name!r}: {cure}", name=via.value, cure=cure))
        else:
            for name in (name for name in sites[site] if name in PathEnd.model_fields):
                if not (name == "height" and f"{item}altitude" in inputs):
                    inputs.setdefault(item + name, replace(sites[site][name], backwards=via.backwards))
    for key, setting in inputs.items():
        if (found := re.fullmatch(r"passive\.(\d)\.(\w+)", key)) and found[2] in AT_PASSIVE:
            inputs[key] = replace(setting, var=numbered(AT_PASSIVE[found[2]], found[1]))


def _read_patterns(link: Link, catalogue: Catalogue) -> Iterator[Problem]:
    for inputs in (station.stated.inputs for station in link.stations):
        if "pattern" in inputs:
            try:
                inputs["pattern"] = with_pattern(inputs["pattern"], catalogue.folder)
            except InputError as error:
                yield Problem(*inputs["pattern"].written, error.text)


def _turned(layers: Iterable[Statements], without: Container[str] = ()) -> Iterator[Statements]:
    for layer in layers:
        kept = Statements(layer.inputs, {key: s for key, s in layer.given.items() if key not in without})
        yield Link.between("", "", kept).reversed().statements()


def _unknown_equipment(layers: list[Statements], catalogue: Catalogue) -> Iterator[Problem]:
    for key, naming in (
        (key, layer.inputs[key]) for layer in layers for key in NAMING if key in layer.inputs
    ):
        kind = key.rpartition(".")[2]
        if naming.value not in (known := catalogue.bundles[kind]):
            cure = (
                suggestion(naming.value, known)
                if known
                else Text("add [{kind}.NAME], or include its file", kind=kind)
            )
            what = Text("radio") if kind == "radio" else Text("antenna")
            fault = Text("no {kind} is named {name!r}: {cure}", kind=what, name=naming.value, cure=cure)
            yield Problem(*naming.written, fault)


def _equipped(layers: list[Statements], catalogue: Catalogue) -> Iterator[Statements]:
    """A bundle lies just beneath the table that names it. Only the nearest name counts, so two never mix."""
    last = {key: index for index, layer in enumerate(layers) for key in NAMING if key in layer.inputs}
    for index, layer in enumerate(layers):
        for key in (key for key in NAMING if last.get(key) == index):
            naming, (end, _, kind) = layer.inputs[key], key.rpartition(".")
            bundle = catalogue.take(kind, naming.value)
            if end:
                yield Statements({f"{end}.{name}": setting for name, setting in bundle.items()})
            else:
                own = map(Statements, _by_ends(bundle))
                yield from _turned(own) if naming.backwards else own
        yield layer


def hop_name(hop: Hop) -> str:
    return hop.name or f"{hop.start} – {hop.to}"


def written_in(table: str, settings: Iterable[tuple[str, Setting]], prefix: str = "") -> Settings:
    return {key: replace(setting, written=(table, prefix + key)) for key, setting in settings}


def _by_ends(settings: Settings) -> tuple[Settings, Settings]:
    """The keys for both ends, then those that are set under tx. or rx."""
    both: Settings = {}
    one: Settings = {}
    for key, setting in settings.items():
        head = key.partition(".")[0]
        if head in ENDS:
            one[key] = setting
        elif head in End.model_fields:
            both |= {f"{end}.{key}": setting for end in ENDS}
        else:
            both[key] = setting
    return both, one


def _layers(table: Direction | None, place: str, prefix: str = "") -> list[Statements]:
    if not table:
        return []
    own = ((key, setting) for key, setting in table.settings() if not key.startswith("back."))
    both, one = _by_ends(written_in(place, own, prefix))
    return [
        Statements(both),
        Statements(one, written_in(place, table.given.by_name.items(), f"{prefix}given.")),
    ]


def hop_problems(file: DesignFile) -> Iterator[Problem]:
    tables: list[tuple[str, Defaults]] = [(DEFAULTS, file.defaults or Defaults.model_construct())]
    for number, hop in enumerate(file.hop, 1):
        place = hop_place(number, hop_name(hop))
        tables.append((place, hop))
        if not hop.start or not hop.to or site_key(hop.start) == site_key(hop.to):
            yield Problem(place, "to", Text("a hop joins two sites: give from and to different names"))
    seen = set()
    for number, site in enumerate(file.site, 1):
        if site_key(site.name) in seen:
            yield Problem(
                table_place("site", number, site.name),
                "name",
                Text("is listed twice: keep one, or rename it"),
            )
        seen.add(site_key(site.name))
    for place, table in tables:
        if table.back and table.back.duplex:
            yield Problem(place, "return.duplex", Text("is said of the hop itself: write duplex = true"))
        if table.npr and table.intermodulation_noise:
            yield Problem(place, "npr", Text("says the same as intermodulation_noise: keep one of the two"))
