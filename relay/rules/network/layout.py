"""Where the sites lie from one another, and how each antenna discriminates against them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

import numpy as np

from formulas.core.arrays import Array
from formulas.core.units import Real
from formulas.propagation import geodesy, patterns
from relay.rules.models import ENDS
from relay.rules.network.passive import legs_of
from relay.rules.path.ground import place_of
from relay.worksheet.sheet import Missing, Sheet


@dataclass(frozen=True)
class Layout:
    """From the site of each row to that of each column. Any arrays of the design follow those two axes."""

    sites: dict[str, int]
    distance: Array  # km
    azimuth: Array  # degrees
    is_assumed: bool  # a straight route, for want of coordinates
    places: dict[str, geodesy.Place] = field(default_factory=dict)


def stacked(sheet: Sheet, figures: Iterable[Real]) -> Array:
    """One figure of each hop or site, along a first axis."""
    return np.array(np.broadcast_arrays(np.zeros((1,) * sheet.context.ndim), *figures)[1:])


def padded(sheet: Sheet, table: Array) -> Array:
    return table.reshape(table.shape + (1,) * sheet.context.ndim)


def layout_of(network: Sheet) -> Layout:
    ends = [
        (site, hop, end) for hop in network.hops for site, end in zip(hop.entries.sites, ENDS, strict=True)
    ]
    places = {site: place_of(hop, end) for site, hop, end in ends if hop.states(f"{end}.latitude")}
    if any(site not in places for site, *_ in ends):
        if len(places) > 2:  # they show a bend, which a straight route would deny
            raise Missing(["latitude", "longitude"])
        return _straight(network)
    distance, azimuth = geodesy.between_all(*np.transpose(list(places.values())))
    sites = {site: index for index, site in enumerate(places)}
    for hop in network.hops:
        # Between a hop's own ends the signal goes by the passive repeater, at which their antennas point.
        if legs := legs_of(hop):
            start, end = (sites[site] for site in hop.entries.sites)
            azimuth[start, end] = legs[0].value_or("azimuth", azimuth[start, end])
            azimuth[end, start] = legs[-1].value_or("back_azimuth", azimuth[end, start])
    return Layout(sites, padded(network, distance), padded(network, azimuth), False, places)


def _straight(network: Sheet) -> Layout:
    """Only one unbranched route can be laid along a line."""
    links: dict[str, dict[str, Sheet]] = {}
    for hop in network.hops:
        for site, other in (hop.entries.sites, hop.entries.sites[::-1]):
            links.setdefault(site, {}).setdefault(other, hop)
    order = [site for site in links if len(links[site]) == 1][:1]
    while order and len(onward := links[order[-1]].keys() - order[-2:]) == 1:
        order += onward
    if len(order) != len(links):
        raise Missing(["latitude", "longitude"])
    lengths = (links[site][other].value("distance") for site, other in pairwise(order))
    along = stacked(network, accumulate(lengths, initial=0.0))
    ahead = np.arange(len(order))[None] > np.arange(len(order))[:, None]
    sites = {site: index for index, site in enumerate(order)}
    return Layout(
        sites, abs(along[None] - along[:, None]), padded(network, np.where(ahead, 90.0, 270.0)), True
    )


def off_axis(layout: Layout, hop: Sheet, end: str) -> Array:
    """The angle from an end's antenna to every site."""
    own, far = (
        layout.sites[site] for site in (hop.entries.sites if end == "tx" else hop.entries.sites[::-1])
    )
    return geodesy.angle_between(layout.azimuth[own], layout.azimuth[own, far])


def discrimination(hop: Sheet, end: str, angle: Array) -> tuple[Real, Real]:
    """On the antenna's own polarization and on the other, which earns nothing unless the design says so."""
    measured = None
    if hop.states(f"{end}.pattern"):
        pattern: patterns.Pattern = hop.value(f"{end}.pattern")
        own, measured = pattern.at(angle), pattern.at(angle, cross=True) if pattern.cross_polar else None
    else:
        gain = hop.value(f"{end}.gain")
        aperture = patterns.aperture_from_gain.bare(gain)
        if hop.states(f"{end}.diameter"):
            aperture = hop.value(f"{end}.diameter") / hop.value("wavelength")
        own = np.asarray(
            patterns.reference_discrimination.compute({"gain": gain, "aperture": aperture, "angle": angle})
        )
        if back := hop.if_relevant(f"{end}.front_to_back"):
            own = np.asarray(patterns.with_front_to_back(own, angle, back.value))
    if not (stated := hop.if_relevant(f"{end}.cross_polar")):
        return own, own if measured is None else measured
    cross = np.maximum(own, stated.value)
    return own, cross if measured is None else np.minimum(cross, measured)
