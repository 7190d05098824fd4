"""Which hops are in tandem: the chain they form, the routes the user names, or each alone."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from formulas.core.text import Text, suggestion
from relay.design.hops import hop_name
from relay.design.links import site_key
from relay.design.schema import DesignFile, Hop, Route
from relay.errors import Problem
from relay.worksheet.entries import Entries


@dataclass
class Routing:
    routes: list[tuple[Entries, list[int]]] = field(default_factory=list)  # with the indices of their hops
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)


def routing(file: DesignFile) -> Routing:
    found = Routing(warnings=list(_idle_sites(file)))
    chain = _chain(file.hop)
    for number, route in enumerate(file.route or ([Route()] if chain else []), 1):
        place = f"route {number}" if len(file.route) > 1 else "route"
        try:
            indices, ends = _through(route, file.hop, chain)
        except LookupError as error:
            found.problems.append(Problem(place, "sites", error.args[0]))
        else:
            entries = Entries(route.name or " – ".join(ends), place, claimed=route.claimed.by_name)
            found.routes.append((entries, indices))
    if not (file.objective and file.objective.standard):
        return found
    # An objective is met by a route, so a hop that is on none is judged as a route by itself.
    on_routes = {index for _, indices in found.routes for index in indices}
    alone = [index for index in range(len(file.hop)) if index not in on_routes]
    found.routes += [(Entries(hop_name(file.hop[i]), f"hop {i + 1}"), [i]) for i in alone]
    if alone and not file.route:
        found.warnings.append(
            Text(
                "The hops do not form one chain, so each is judged alone. If they are in tandem, "
                "check the spelling of from and to, or name the route in [[route]]."
            )
        )
    return found


def _idle_sites(file: DesignFile) -> Iterator[Text]:
    """A misspelt name leaves a hop without its site's coordinates and ground."""
    touched = {site_key(name) for hop in file.hop for name in (hop.start, hop.to)}
    if idle := tuple(site.name for site in file.site if site_key(site.name) not in touched):
        yield Text("No hop starts or ends at {sites}: check the spelling of from and to.", sites=idle)


def _chain(hops: list[Hop]) -> list[int]:
    """The hops in order from one end to the other, if each starts where another ends."""
    if all(site_key(a.to) == site_key(b.start) for a, b in pairwise(hops)):
        sites = [site_key(hops[0].start), *(site_key(hop.to) for hop in hops)]
        # A hop and its way back are two directions of one link, not two hops in tandem.
        return list(range(len(hops))) if len(set(sites)) == len(sites) else []
    leaving = {site_key(hop.start): index for index, hop in enumerate(hops)}
    origins = leaving.keys() - {site_key(hop.to) for hop in hops}
    order: list[int] = []
    site = origins.pop() if len(origins) == 1 else None
    while site in leaving:
        order.append(leaving.pop(site))
        site = site_key(hops[order[-1]].to)
    revisits = site in {site_key(hop.start) for hop in hops}
    return order if len(order) == len(hops) and not revisits else []


def _through(route: Route, hops: list[Hop], chain: list[int]) -> tuple[list[int], tuple[str, str]]:
    if not route.sites and chain:
        return chain, (hops[chain[0]].start, hops[chain[-1]].to)
    if len(route.sites) < 2:
        raise LookupError('name the sites in order, like sites = ["A", "B", "C"]')
    links = {(site_key(hop.to), site_key(hop.start)): index for index, hop in enumerate(hops)}
    links |= {(site_key(hop.start), site_key(hop.to)): index for index, hop in enumerate(hops)}
    names = {site_key(name): name for hop in hops for name in (hop.start, hop.to)}
    for site in route.sites:
        if site_key(site) not in names:
            raise LookupError(f"no hop touches {site!r}: {suggestion(site, names.values())}")
    if len(set(map(site_key, route.sites))) < len(route.sites):
        raise LookupError("a site is named twice: list each once, in order")
    indices = []
    for a, b in pairwise(route.sites):
        if (site_key(a), site_key(b)) not in links:
            raise LookupError(f"no hop joins {a!r} to {b!r}: list every site on the way")
        indices.append(links[site_key(a), site_key(b)])
    return indices, (route.sites[0], route.sites[-1])
