"""Taking the sites that the hops end at from the file that `sites` names."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text, at, suggestion
from relay.design.keys.network import Site
from relay.design.links import site_key
from relay.design.schema import Defaults, DesignFile, named_sites
from relay.reading.files import located
from relay.reading.sites.landmark import Keys, Landmark, name_key
from relay.rules.models import ENDS
from relay.worksheet.step import Setting

_MOST_LISTED = 10
_SAME_PLACE = 1e-5  # degrees, about a metre
_SAME_HEIGHT = 0.1  # m


def with_listed_sites(file: DesignFile, folder: Path) -> tuple[DesignFile, list[Text]]:
    """The design as if it had a [[site]] for each, with the warnings. Its own [[site]] keys win."""
    if not isinstance(file.sites, Setting):
        return file, []
    # Imported here, since most designs have no such file.
    from relay.reading.sites.files import read_sites

    source = file.sites.value
    path = located(source, folder)
    try:
        listed = read_sites(path)
        named: dict[str, list[Landmark]] = {}
        for landmark in listed.found:
            named.setdefault(name_key(landmark.name), []).append(landmark)
        ends = {site_key(name): name for name in named_sites(file)}
        taken = {
            key: _site(name, found) for key, name in ends.items() if (found := named.get(name_key(name)))
        }
        sites = [_over(site, taken.pop(site_key(site.name), None)) for site in file.site]
        file = file.model_copy(update={"site": [*sites, *taken.values()]})
        doubts = [*listed.warnings, *_absent(file, named)]
    except InputError as error:
        raise InputError(at(source, error.text)) from None
    return file, [Text("{file}: {warning}.", file=source, warning=doubt) for doubt in doubts]


def _site(name: str, landmarks: Iterable[Landmark]) -> Site:
    """A site may be listed again, as in each of two routes, if it says the same."""
    keys: Keys = {}
    places: list[str] = []
    for landmark in landmarks:
        try:
            more = landmark.read()
        except InputError as error:
            raise InputError(
                Text("{place} ({name}): {error}", place=landmark.place, name=name, error=error.text)
            ) from None
        places.append(landmark.place)
        if unlike := [key for key in more if not _is_same(more[key], keys.get(key, more[key]))]:
            raise InputError(
                Text(
                    "{first} and {last} are both called {name!r}, but differ in {unlike}: rename or "
                    "remove one",
                    first=places[0],
                    last=places[-1],
                    name=name,
                    unlike=unlike[0],
                )
            )
        keys = more | keys
    return Site.model_validate({"name": name, **keys})


def _is_same(one: float | Amount, other: float | Amount) -> bool:
    here, there = (float(each.to("m")) if isinstance(each, Amount) else each for each in (one, other))
    return abs(here - there) < (_SAME_HEIGHT if isinstance(one, Amount) else _SAME_PLACE)


def _over(own: Site, listed: Site | None) -> Site:
    return listed.model_copy(update={key: value for key, value in own if value}) if listed else own


def _absent(file: DesignFile, named: Mapping[str, list[Landmark]]) -> Iterator[Text]:
    """An end without coordinates: an error if its hop has no other way to its length."""
    placed = {site_key(site.name) for site in file.site if site.latitude}
    absent: dict[str, None] = {}
    for hop in file.hop:
        tables: list[Defaults] = [hop, file.defaults] if file.defaults else [hop]
        for end, name in zip(ENDS, (hop.start, hop.to), strict=True):
            holders = (*tables, *(getattr(table, end) for table in tables))
            if site_key(name) in placed or any(holder and holder.latitude for holder in holders):
                continue
            if not any(table.distance or table.profile or table.given.by_name for table in tables):
                raise InputError(
                    Text("has no site called {name!r}: {nearest}", name=name, nearest=_nearest(name, named))
                )
            absent[name] = None
    if absent:
        yield Text("it has no site called {names}: check the spelling", names=tuple(absent))


def _nearest(name: str, named: Mapping[str, list[Landmark]]) -> Text:
    names = [repr(landmarks[0].name[:80])[1:-1] for key, landmarks in named.items() if key]
    cure = suggestion(name, names)
    return (
        cure
        if cure.message.endswith("?") or len(names) <= _MOST_LISTED
        else Text("add it, or check the spelling")
    )
