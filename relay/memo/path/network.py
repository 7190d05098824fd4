"""A sketch of the network: a map if the sites have coordinates, else a tree."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import count, pairwise
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.text import Text
from formulas.propagation.geodesy import Place, geodesic
from relay.budgeting.sheets import DesignSheets
from relay.design.links import site_key
from relay.design.model import Contents, contents
from relay.document.model import Figure
from relay.document.pictures import BLUE, short
from relay.memo.path.axes import shown
from relay.memo.path.labels import place_labels
from relay.rules.models import ENDS, choice
from relay.rules.network.legs import passives_of
from relay.rules.network.passive import legs_of
from relay.rules.path.ground import place_of
from relay.rules.path.sites import has_coordinates
from relay.wording import Wording
from relay.worksheet.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_MOST_SITES = 60

Link = tuple[str, str]
Layout = dict[str, tuple[float, float]]


def site_names(design: Contents) -> dict[str, str]:
    """Each as it is first written."""
    return {site_key(name): name for hop in reversed(design.file.hop) for name in (hop.start, hop.to)}


def passive_places(hop: Sheet) -> dict[str, Place]:
    """Those of its passive repeaters that have coordinates, by name, as the signal meets them."""
    return {
        choice(item, "via") or f"{hop.name} ({item.name})": place_of(leg, "rx")
        for item, leg in zip(passives_of(hop), legs_of(hop), strict=False)
        if leg.states("rx.latitude") and leg.states("rx.longitude")
    }


def mapped(worksheet: DesignSheets, others: dict[str, Place] | None = None) -> Layout:
    """Kilometres east and north of the first site."""
    places = {
        site: place_of(hop, end)
        for hop in worksheet.hops
        for site, end in zip(hop.entries.sites, ENDS, strict=True)
    } | (others or {})
    origin = next(iter(places.values()))
    lines = {site: geodesic(origin, place) for site, place in places.items()}
    return {
        site: (
            float(line.distance * np.sin(np.radians(line.azimuth))),
            float(line.distance * np.cos(np.radians(line.azimuth))),
        )
        for site, line in lines.items()
    }


def branched(links: list[Link], root: str = "") -> Layout:
    """A column for each step from `root` or else the busiest site, and a row for each leaf."""
    neighbours: dict[str, list[str]] = {}
    for start, end in links:
        neighbours.setdefault(start, []).append(end)
        neighbours.setdefault(end, []).append(start)
    layout: Layout = {}
    seen, rows = set[str](), count(0, -1)

    def place(site: str, depth: int) -> float:
        children = [other for other in dict.fromkeys(neighbours[site]) if other not in seen]
        seen.update([site, *children])
        below = [place(child, depth + 1) for child in children]
        layout[site] = depth, sum(below) / len(below) if below else next(rows)
        return layout[site][1]

    for site in sorted(neighbours, key=lambda site: (site != root, -len(neighbours[site]))):
        if site not in seen:
            place(site, 0)
    return layout


def network_sketch(worksheet: DesignSheets, colours: Mapping[Sheet, str] | None = None) -> Iterator[Figure]:
    stated = contents(worksheet.design)
    names = site_names(stated)
    links = [(site_key(hop.start), site_key(hop.to)) for hop in stated.file.hop]
    is_map = all(map(has_coordinates, worksheet.hops))
    # A plain chain, or hops that share no site, have no shape worth drawing.
    is_chain = any(len(route.sheet.hops) == len(links) for route in worksheet.routes)
    branches = not is_chain and 2 * len(set(map(frozenset, links))) > len(names)
    passives: dict[str, Place] = {}
    drawn = worksheet.hops[: len(links)]  # the hop of each line
    if is_map:
        links, drawn = [], []
        for hop in worksheet.hops[: len(stated.file.hop)]:
            own = passive_places(hop)
            links += pairwise([hop.entries.sites[0], *map(site_key, own), hop.entries.sites[1]])
            drawn += [hop] * (len(own) + 1)
            passives |= {site_key(name): place for name, place in own.items()}
            names = {site_key(name): name for name in own} | names
    if not (2 < len(names) <= _MOST_SITES and (is_map or branches)):
        return
    if not is_map and stated.file.plan:
        return  # the plan is drawn on the same tree
    layout = mapped(worksheet, passives) if is_map else branched(links)

    def draw(canvas: Canvas, wording: Wording) -> None:
        axes = canvas.subplots()
        at = {site: shown(wording, np.array(xy), "km") for site, xy in layout.items()}
        lines = [np.array([at[start], at[end]]) for start, end in links]
        for line, hop in zip(lines, drawn, strict=True):
            axes.plot(*line.T, color=colours[hop] if colours else BLUE, linewidth=2 if colours else 1)
        axes.plot(*np.transpose(list(at.values())), "o", color="black", markersize=4)
        if passives:
            label = wording.say(Text("passive repeater"))
            axes.plot(
                *np.transpose([at[site] for site in passives]), "s", mfc="white", mec="black", label=label
            )
            canvas.legend(loc="outside upper right")
        axes.margins(0.3 if not is_map else 0.08, 0.1)
        if is_map:
            axes.set_aspect("equal", adjustable="datalim")
            axes.set_xlabel(wording.say(Text("East, {unit}", unit=wording.preferred("km"))))
            axes.set_ylabel(wording.say(Text("North, {unit}", unit=wording.preferred("km"))))
        else:
            axes.set_axis_off()
        place_labels(axes, [(short(names[site]), point) for site, point in at.items()], lines)

    xs, ys = np.transpose(list(layout.values()))
    tall = 6 * np.ptp(ys) / max(np.ptp(xs), 1e-9) if is_map else 0.3 * np.ptp(ys) + 1
    height = float(np.clip(tall, 2.2 if is_map else 1.4, min(2.5 + 0.3 * len(names), 7.5)))
    yield Figure(Text("The network.") if is_map else Text("The network, not to scale."), draw, height)
