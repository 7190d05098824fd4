"""What each hop ends up with: its own keys over its sites' over the defaults."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from formulas.core.variable import Var
from relay.design.fields import Table
from relay.design.keys import path
from relay.design.schema import Defaults, DesignFile, End, Hop
from relay.design.validation import hop_place
from relay.errors import Problem
from relay.rules import link, noise
from relay.rules.kinds import ENDS
from relay.worksheet.sheet import Entries
from relay.worksheet.step import Setting

Settings = dict[str, Setting]

_AT_END: Mapping[str, Var] = link.AT_END | path.AT_END
_GROUPS = [group for base in Defaults.__mro__ if issubclass(base, Table) for group in base.alternatives]
RIVALS = {key: {other for group in _GROUPS if key in group for other in group} for g in _GROUPS for key in g}
# Beside other causes, a datasheet's figure is one part of the hop's intermodulation, not all of it.
_AS_PART = {
    "npr": ("equipment_npr", noise.EQUIPMENT_NPR),
    "intermodulation_noise": ("equipment_intermodulation_noise", noise.EQUIPMENT_INTERMODULATION),
}


def site_key(name: str) -> str:
    """Names match whatever their case."""
    return name.casefold()


def hop_entries(file: DesignFile) -> list[Entries]:
    defaults = file.defaults or Defaults()
    shared = _layers(defaults)
    sites = {site_key(site.name): dict(site.settings()) for site in file.site}
    entries = []
    for number, hop in enumerate(file.hop, 1):
        at_sites = {
            f"{end}.{key}": setting
            for end, site in zip(ENDS, (hop.start, hop.to), strict=True)
            for key, setting in sites.get(site_key(site), {}).items()
        }
        settings: Settings = {}
        for layer in (*shared, at_sites, *_layers(hop)):
            hidden = set().union(*map(_hides, layer))
            settings = {key: s for key, s in settings.items() if _stem(key) not in hidden} | layer
        name = hop_name(hop)
        given = {**defaults.given.by_name, **hop.given.by_name}
        claimed = {**defaults.claimed.by_name, **hop.claimed.by_name}
        entries.append(
            Entries(name, hop_place(number, name), _named(_standing(settings, given)), given, claimed)
        )
    return entries


def _standing(settings: Settings, given: Mapping[str, Setting]) -> Settings:
    """Without the keys, often from the defaults, that would contradict what else the hop says."""
    overruled = set(_AS_PART) if given.keys() & {*_AS_PART, "intermodulation_snr"} else set()
    if "fading" in settings and settings["fading"].value == "rayleigh":
        overruled.add("climate_factor")  # such a hop fades all year
    return {key: setting for key, setting in settings.items() if key not in overruled}


def hop_name(hop: Hop) -> str:
    return hop.name or f"{hop.start} – {hop.to}"


def _layers(table: Defaults) -> tuple[Settings, Settings]:
    """The table's keys for both ends, then those that it sets under tx. or rx."""
    both: Settings = {}
    one: Settings = {}
    for key, setting in table.settings():
        head = key.partition(".")[0]
        if head in ENDS:
            one[key] = setting
        elif head in End.model_fields:
            both |= {f"{end}.{key}": setting for end in ENDS}
        else:
            both[key] = setting
    return both, one


def _stem(key: str) -> str:
    """The key, or the list that it is an item of: a nearer list replaces a farther one whole."""
    parts = key.split(".")
    return ".".join(parts[: next((i for i, part in enumerate(parts) if part.isdigit()), None)])


def _hides(key: str) -> set[str]:
    stem = _stem(key)
    end = stem[:3] if stem[:2] in ENDS and stem[2:3] == "." else ""
    return {stem} | {end + rival for rival in RIVALS.get(stem.removeprefix(end), ())}


def _named(settings: Settings) -> Settings:
    propagation = settings.get("propagation")
    other_causes = any(key.startswith("distortion.") for key in settings) or (
        propagation is not None and propagation.value == "troposcatter"
    )
    named = {}
    for key, setting in settings.items():
        name, var = (
            _AS_PART[key] if other_causes and key in _AS_PART else (key, _AT_END.get(key, setting.var))
        )
        named[name] = replace(setting, var=var)
    return named


def hop_problems(file: DesignFile) -> Iterator[Problem]:
    tables: list[tuple[str, Defaults]] = [("[defaults]", file.defaults or Defaults())]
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
