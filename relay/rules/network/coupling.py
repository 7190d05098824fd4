"""The level that every other transmitter on or near its channel lays on a hop's receiver."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from formulas.core.amount import Amount
from formulas.core.arrays import Array
from formulas.core.units import Real
from formulas.noise.distortion.interference import power_sum
from formulas.propagation import link, patterns
from relay.rules.link import BANDWIDTH
from relay.rules.network.layout import Layout, discrimination, layout_of, off_axis, padded, stacked
from relay.rules.network.passive import paths_of
from relay.rules.path.ground import has_profile
from relay.worksheet.entries import Entries
from relay.worksheet.sheet import Context, Sheet
from relay.worksheet.step import Setting

_NEAR = 3  # bandwidths from the channel, within which a carrier is looked at
_NARROWEST = 0.025  # MHz: the bandwidth of a radio that states none
_WORTH_TERRAIN = 0.01  # of the interference so far
_INAUDIBLE = 110  # dB below the wanted carrier
_MOST_CUTS = 30  # for one receiver
_GROUND = (
    "terrain",
    "srtm",
    "surface",
    "surface_altitude",
    "cover",
    "climate",
    "permittivity",
    "conductivity",
)
_AIR = ("k_factor", "refractivity_gradient", "surface_refractivity", "sea_level_refractivity", "polarization")


@dataclass(frozen=True)
class _Transmitters:
    """A row for each hop. The angles and the discriminations have a column for each site."""

    layout: Layout
    site: Array
    frequency: Array
    bandwidth: Array
    polarization: Array
    eirp: Array
    angle: Array
    discrimination: tuple[Array, Array]
    links: dict[str, list[Sheet]]  # the hops that touch each site


@dataclass(frozen=True)
class Exposures:
    """A row for each transmitter that a receiver hears, with its `level` when nothing fades."""

    senders: list[Sheet]
    offset: Array  # MHz
    level: Array  # dBm
    ratio: Array  # dB: the wanted carrier over it, for those that share its path
    in_if: Array
    is_shared: Array  # it comes over the wanted hop's own path, and fades with it
    is_crossed: Array
    by_terrain: Array
    tx_angle: Array
    rx_angle: Array
    distance: Array
    beside: list[Sheet]  # at the receiver's own site and in its IF, where no formula for a path holds


def _lines(hop: Sheet, end: str) -> Real:
    names = (f"{end}.feeder_loss", f"{end}.branching_loss", *["splitter_loss"] * (end == "tx"))
    return sum(step.to("dB") for step in map(hop.if_relevant, names) if step)


def _bandwidth(hop: Sheet, names: tuple[str, ...]) -> Real:
    return next((step.to("MHz") for step in map(hop.if_known, names) if step), _NARROWEST)


def _network(hop: Sheet) -> Sheet:
    assert hop.context.network
    return hop.context.network


def sending(hop: Sheet) -> tuple[Real, Array, tuple[Real, Real]]:
    """The EIRP, and the angle and the discrimination toward each site."""
    with hop.reading():
        layout = _network(hop).cached(layout_of)
    angle = off_axis(layout, hop, "tx")
    return (
        hop.value("power") - _lines(hop, "tx") + hop.value("tx.gain"),
        angle,
        discrimination(hop, "tx", angle),
    )


def _transmitters(network: Sheet) -> _Transmitters:
    hops, layout = network.hops, network.cached(layout_of)
    eirps, angles, patterns_ = zip(*(hop.cached(sending) for hop in hops), strict=True)
    links: dict[str, list[Sheet]] = {}
    for hop in hops:
        for site in hop.entries.sites:
            links.setdefault(site, []).append(hop)
    own, cross = (np.array(np.broadcast_arrays(*side)) for side in zip(*patterns_, strict=True))
    return _Transmitters(
        layout,
        np.array([layout.sites[hop.entries.sites[0]] for hop in hops]),
        np.array([hop.value("frequency") for hop in hops]),
        stacked(network, (_bandwidth(hop, BANDWIDTH[::-1]) for hop in hops)),
        np.array([hop.value("polarization") for hop in hops]),
        stacked(network, eirps),
        np.array(angles),
        (own, cross),
        links,
    )


def exposures_of(hop: Sheet) -> Exposures:
    network = _network(hop)
    with hop.reading():
        every = network.cached(_transmitters)
    eirp, _, _ = hop.cached(sending)
    layout, (far, own) = every.layout, (every.layout.sites[site] for site in hop.entries.sites)
    offsets, width = np.round(every.frequency - hop.value("frequency"), 6), _bandwidth(hop, BANDWIDTH)
    overlaps = padded(hop, abs(offsets)) < (width + every.bandwidth) / 2
    near = abs(offsets) <= _NEAR * max(np.max(width), np.max(every.bandwidth))
    near[network.hops.index(hop)] = False
    beside = np.flatnonzero(near & (every.site == own) & overlaps.reshape(len(near), -1).any(axis=1))
    heard = np.flatnonzero(near & (every.site != own))
    sites, senders = every.site[heard], [network.hops[index] for index in heard]

    rx_angle = off_axis(layout, hop, "rx")[sites]
    sent, received = (
        (every.discrimination[0][heard, own], every.discrimination[1][heard, own]),
        discrimination(hop, "rx", rx_angle),
    )
    is_crossed = every.polarization[heard] != hop.value("polarization")
    rejected = np.where(padded(hop, is_crossed), patterns.crossed(sent, received), sent[0] + received[0])
    arriving = every.eirp[heard] - rejected + hop.value("rx.gain") - _lines(hop, "rx")
    distance, excess, joined = _over_links(hop, every, sites)
    wavelength = link.wavelength.bare(padded(hop, every.frequency[heard]))
    level = (
        arriving
        - link.free_space_loss.compute({"distance": 1000 * distance, "wavelength": wavelength})
        - excess
    )
    found = Exposures(
        senders,
        offsets[heard],
        level,
        eirp - every.eirp[heard] + rejected,
        overlaps[heard],
        sites == far,
        is_crossed,
        np.zeros(len(heard), bool),
        every.angle[heard, own],
        rx_angle,
        distance,
        [network.hops[i] for i in beside],
    )
    return _over_the_ground(hop, found, ~joined)


def _over_links(hop: Sheet, every: _Transmitters, sites: Array) -> tuple[Array, Array, Array]:
    """The distance to each sender; and, where a hop joins the two sites, its loss beyond free space."""
    own = hop.entries.sites[1]
    distance, joined = every.layout.distance[sites, every.layout.sites[own]], np.zeros(len(sites), bool)
    excess = np.zeros(distance.shape)
    with hop.reading():
        for other in every.links[own]:
            there = sites == every.layout.sites[next(site for site in other.entries.sites if site != own)]
            if there.any() and not other.lacks("basic_loss", "distance"):
                joined, at = joined | there, padded(hop, there)
                distance = np.where(at, other.value("distance"), distance)
                excess = np.where(at, other.value("basic_loss") - _in_free_space(other), excess)
    return distance, excess, joined


def _in_free_space(hop: Sheet) -> Real:
    """Of one straight path as long as the hop."""
    return link.free_space_loss.bare(hop.value("distance", "m"), hop.value("wavelength"))


def _over_the_ground(hop: Sheet, found: Exposures, open_: Array) -> Exposures:
    """The loudest exposures get the loss of the ground between, where it is known. The rest keep free space."""
    if not hop.states("terrain", "srtm") and (not hop.states("surface") or has_profile(hop)):
        return found
    levels, by_terrain = list(found.level), found.by_terrain.copy()
    loudest = found.level.reshape(len(levels), -1).max(axis=1, initial=-np.inf) if levels else np.zeros(0)
    settled = [levels[index] for index in np.flatnonzero(~open_)]
    floor = np.min(hop.value("received_level")) - _INAUDIBLE
    for index in [index for index in np.argsort(-loudest) if open_[index]][:_MOST_CUTS]:
        so_far = np.min(power_sum(settled)) + 10 * np.log10(_WORTH_TERRAIN) if settled else floor
        if loudest[index] < max(so_far, floor):
            break
        if (excess := _excess_between(found.senders[index], hop, found.distance[index])) is not None:
            levels[index], by_terrain[index] = levels[index] - excess, True
        settled.append(levels[index])
    return replace(found, level=stacked(hop, levels) if levels else found.level, by_terrain=by_terrain)


def _excess_between(sender: Sheet, hop: Sheet, distance: Real) -> Real | None:
    """Over free space, by the rules of a hop: the lesser of diffraction and scatter, if that is known."""
    own, theirs = hop.entries.settings, sender.entries.settings
    mapped = hop.states("terrain", "srtm")
    if not mapped and (
        has_profile(sender) or "surface" not in theirs or theirs["surface"].value != own["surface"].value
    ):
        return None
    stated = {key: own[key] for key in (*_GROUND, *_AIR) if key in own and (key != "surface" or not mapped)}
    stated |= {"frequency": theirs["frequency"]} if "frequency" in theirs else {}
    stated["distance"] = Setting(hop["distance"].var, Amount(distance[()], "km"))
    for sheet, end in ((paths_of(sender)[0], "tx"), (paths_of(hop)[-1], "rx")):
        for name in (f"{end}.{key}" for key in ("latitude", "longitude", "ground", "altitude")):
            if step := sheet.aside(name):
                stated[name] = Setting(step.var, step.amount)
    context = Context(hop.context.folder, warn=False, ndim=hop.context.ndim)
    path = Sheet(hop.book, Entries("", hop.entries.place, stated), context, hop.parents)
    with np.errstate(all="ignore"):
        losses = [step.value for step in map(path.aside, ("basic_loss", "scatter_basic_loss")) if step]
    if not path.aside("diffraction_loss"):
        return None
    return np.nan_to_num(np.fmin(losses[0], losses[-1]) - path["free_space_loss"].to("dB"))
