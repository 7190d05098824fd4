"""Which hops are in tandem: the routes that the user names, and the chains that those leave out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from formulas import InputError
from formulas.core.text import Text, suggestion
from relay.design.chains import Cut, chains
from relay.design.hops import Network
from relay.design.links import Link, site_key
from relay.design.schema import DesignFile, Route, named_sites
from relay.design.validation import table_place
from relay.errors import Problem, within
from relay.worksheet.entries import Entries

_THE_ROUTE = Text("route").english


@dataclass
class Routing:
    routes: list[tuple[Entries, list[int]]] = field(default_factory=list)  # with the indices of their hops
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)


MOST_IN_ROUTES = 6000  # hops, counted once on each route: every route is convolved by itself


def routing(file: DesignFile, network: Network) -> Routing:
    links, names = network.links, [hop.name for hop in network.hops]
    found = Routing(warnings=list(_idle_sites(file)))
    ends = [(link.stations[0].site, link.stations[1].site) for link in links]
    every = chains(ends, MOST_IN_ROUTES)
    # The way back along a duplex chain is a second route, which the design need not name.
    ahead = [chain for chain in every if not network.forward.keys() >= set(chain)]
    only = ahead[0] if len(ahead) == 1 and len(ahead[0]) == len(file.hop) else []
    returns = {there: back for back, there in network.forward.items()} | network.forward
    ways_back = []
    for number, route in enumerate(file.route, 1):
        place = table_place("route", number) if len(file.route) > 1 else _THE_ROUTE
        try:
            indices = _through(route, links, only)
        except InputError as error:
            found.problems.append(Problem(place, "sites", error.text))
            continue
        name = route.name or (
            f"{route.sites[0]} – {route.sites[-1]}" if route.sites else _name(links, indices)
        )
        found.routes.append((Entries(name, place, claimed=route.claimed.by_name), indices))
        # The way back along a named route is a route too.
        if set(indices) <= returns.keys():
            back = [returns[index] for index in reversed(indices)]
            ways_back.append(
                (
                    Entries(
                        f"{route.name}, " * bool(route.name) + _name(links, back),
                        within(place, Text("return")),
                    ),
                    back,
                )
            )
        against = (i for i, site in zip(indices, route.sites, strict=False) if ends[i][0] != site_key(site))
        if backwards := tuple(names[index] for index in against):
            found.warnings.append(
                Text(
                    "Route {name} runs against the direction of {hops}, and is judged with the figures "
                    "of the "
                    "direction described. To judge the way back, describe its hops too.",
                    name=name,
                    hops=backwards[:6],
                )
            )
    named = [indices for _, indices in found.routes]
    found.routes += [route for route in ways_back if route[1] not in named]
    judged = any(
        getattr(file.objective, key, None) for key in ("standard", "clauses", "percentages", "video_snr")
    )
    if judged and sum(len(indices) for _, indices in found.routes) > MOST_IN_ROUTES:
        message = Text(
            "the routes pass more than the limit of {limit} hops in all: name fewer", limit=MOST_IN_ROUTES
        )
        found.problems.append(Problem("", "route", message))
    if judged or (only and not file.route):
        _add_chains(found, file, network, every)
    return found


def _name(links: list[Link], chain: list[int]) -> str:
    return f"{links[chain[0]].stations[0].name} – {links[chain[-1]].stations[1].name}"


def _add_chains(found: Routing, file: DesignFile, network: Network, every: list[list[int]]) -> None:
    """An objective is met by a route, so a chain is judged whole unless named routes cover all of it."""
    links = network.links
    covered = {index for _, indices in found.routes for index in indices}
    for chain in (chain for chain in every if not covered.issuperset(chain)):
        alone = len(chain) == 1 and len(every) > 1
        name = network.hops[chain[0]].name if alone else _name(links, chain)
        if alone:
            own = table_place("hop", network.forward.get(chain[0], chain[0]) + 1)
            place = within(own, Text("return")) if chain[0] in network.forward else own
        else:
            place = _THE_ROUTE if len(every) == 1 and not covered else Text("route {name}", name=name).english
        found.routes.append((Entries(name, place), chain))
    if isinstance(every, Cut) and len(covered) < len(links):
        found.warnings.append(
            Text(
                "The network has too many chains to judge each whole, so they are cut at its junctions, "
                "which is lenient: name the routes that carry traffic in [[route]]."
            )
        )
    paths = {
        frozenset(frozenset(s.site for s in links[index].stations) for index in chain) for chain in every
    }
    if len(paths) > 1 and not file.route:
        found.warnings.append(
            Text(
                "The hops do not form one chain, so each chain among them is judged by itself. If they "
                "are in "
                "tandem, check the spelling and the order of from and to, or name the route in [[route]]."
            )
        )


def _idle_sites(file: DesignFile) -> Iterator[Text]:
    """A misspelt name leaves a hop without its site's coordinates and ground."""
    touched = set(map(site_key, named_sites(file)))
    if idle := tuple(site.name for site in file.site if site_key(site.name) not in touched):
        yield Text("No hop starts or ends at {sites}: check the spelling of from and to.", sites=idle)


def _through(route: Route, links: list[Link], chain: list[int]) -> list[int]:
    if not route.sites and chain:
        return chain
    if len(route.sites) < 2:
        raise InputError(Text('name the sites in order, like sites = ["A", "B", "C"]'))
    ends = [(link.stations[0].site, link.stations[1].site) for link in links]
    joining = {(end, start): index for index, (start, end) in enumerate(ends)}
    joining |= {pair: index for index, pair in enumerate(ends)}
    names = {station.site: station.name for link in links for station in link.stations}
    for site in route.sites:
        if site_key(site) not in names:
            raise InputError(
                Text("no hop touches {site!r}: {cure}", site=site, cure=suggestion(site, names.values()))
            )
    if len(set(map(site_key, route.sites))) < len(route.sites):
        raise InputError(Text("a site is named twice: list each once, in order"))
    indices = []
    for a, b in pairwise(route.sites):
        if (site_key(a), site_key(b)) not in joining:
            raise InputError(Text("no hop joins {a!r} to {b!r}: list every site on the way", a=a, b=b))
        indices.append(joining[site_key(a), site_key(b)])
    return indices
