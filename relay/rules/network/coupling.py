"""The level that every other transmitter on or near its channel lays on a hop's receiver."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from formulas.ccir.arrangements import ARRANGEMENTS
from formulas.core.amount import Amount
from formulas.core.arrays import Array
from formulas.core.units import Real
from formulas.noise.distortion.interference import power_sum, power_sum_along
from formulas.propagation import link, patterns
from formulas.propagation.reflection import SURFACE_ALTITUDE
from relay.rules.link import ACTUAL_LOSS, BANDWIDTH, LEVELS
from relay.rules.network.layout import Layout, discrimination, layout_of, off_axis, padded, stacked
from relay.rules.network.passive import paths_of
from relay.rules.path.ground import has_profile
from relay.worksheet.entries import Entries
from relay.worksheet.sheet import Context, Missing, Sheet
from relay.worksheet.step import Setting

_NEAR = 3  # bandwidths from the channel, within which a carrier is looked at
_MAY_OVERLAP = 0.005  # of the frequency: nearer carriers cannot be told apart without a bandwidth
_SAME_BAND = 0.1  # of the frequency, within which one hop's loss holds for another carrier
_SAME_PLACE = 0.001  # km
_STANDARD_K = 4 / 3
_WORTH_TERRAIN = 0.01  # of the interference so far
_INAUDIBLE = 110  # dB below the wanted carrier
_MOST_CUTS = 30  # for one receiver
# Trees and a low k are assumed against the wanted path, and would shield it from an interferer.
_GROUND = ("terrain", "srtm", "surface", "surface_altitude", "climate", "permittivity", "conductivity")
_AIR = ("surface_refractivity", "sea_level_refractivity", "polarization")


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

    hops: Sequence[Sheet]  # the network's own list: a list for each hop would pickle too deeply
    heard: Array  # the senders' places in it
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
    deafening: Array  # the same of those at the receiver's own site and in its IF, where no path is
    leaking: Array  # of those at its own site, near its channel but outside its IF
    on_second: Array  # of those that may share the second channel of its frequency diversity

    @cached_property
    def totals(self) -> dict[bool, dict[float | None, Real]]:
        """By whether they share the path: those at each offset together, and under None those in the IF.

        In dBm, or for those that share the path in dB over the wanted carrier.
        """
        found: dict[bool, dict[float | None, Real]] = {False: {}, True: {}}
        for shared, levels in ((False, self.level), (True, -self.ratio)):
            kind = self.is_shared == shared
            for offset in np.unique(abs(self.offset[kind])).tolist():
                found[shared][offset] = power_sum_along(levels[kind & (abs(self.offset) == offset)])
            if self.in_if[kind].any():
                with np.errstate(divide="ignore"):
                    found[shared][None] = power_sum_along(np.where(self.in_if[kind], levels[kind], -np.inf))
        return found

    def sender(self, row: int) -> Sheet:
        return self.hops[int(self.heard[row])]

    def among(self, places: Array) -> list[Sheet]:
        return [self.hops[index] for index in places.tolist()]

    @property
    def senders(self) -> list[Sheet]:
        return self.among(self.heard)

    @property
    def beside(self) -> list[Sheet]:
        return self.among(self.deafening)


def _receiving_loss(hop: Sheet) -> Real:
    return sum(
        step.to("dB") for step in map(hop.if_relevant, ("rx.feeder_loss", "rx.branching_loss")) if step
    )


def _bandwidth(hop: Sheet, names: tuple[str, ...]) -> Real:
    """A radio that states none just fits the arrangement's channel. Nothing, if there is none either."""
    if step := next(filter(None, map(hop.if_known, names)), None):
        return step.to("MHz")
    plan = _network(hop)
    return 0.99 * ARRANGEMENTS[plan.value("arrangement")].spacing if plan.states("arrangement") else 0.0


def _anywhere(table: Array) -> Array:
    """For each row, in any design of an array."""
    return np.asarray(table.reshape(len(table), -1).any(axis=1))


def _network(hop: Sheet) -> Sheet:
    assert hop.context.network
    return hop.context.network


def sending(hop: Sheet) -> tuple[Real, Array, tuple[Real, Real]]:
    """The EIRP, and the angle and the discrimination toward each site."""
    with hop.reading():
        layout = _network(hop).cached(layout_of)
    angle = off_axis(layout, hop, "tx")
    return (
        hop.value("eirp"),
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
    is_close = (offsets != 0) & (abs(offsets) < _MAY_OVERLAP * hop.value("frequency"))
    if np.any(is_close & _anywhere(width * every.bandwidth == 0)):
        raise Missing(["if_bandwidth"])
    overlaps = padded(hop, abs(offsets)) <= (width + every.bandwidth) / 2
    near = abs(offsets) <= _NEAR * max(np.max(width), np.max(every.bandwidth))
    near[network.hops.index(hop)] = False
    is_here = _anywhere(layout.distance[every.site, own] < _SAME_PLACE)
    heard = np.flatnonzero(near & ~is_here)
    sites = every.site[heard]
    on_second = np.zeros(len(near), bool)
    if hop.states("diversity.frequency_spacing"):
        apart = abs(padded(hop, abs(offsets)) - hop.value("diversity.frequency_spacing", "MHz"))
        on_second = _anywhere(apart <= (width + every.bandwidth) / 2) & (offsets != 0)

    rx_angle = off_axis(layout, hop, "rx")[sites]
    sent, received = (
        (every.discrimination[0][heard, own], every.discrimination[1][heard, own]),
        discrimination(hop, "rx", rx_angle),
    )
    is_crossed = every.polarization[heard] != hop.value("polarization")
    rejected = np.where(padded(hop, is_crossed), patterns.crossed(sent, received), sent[0] + received[0])
    arriving = every.eirp[heard] - rejected + hop.value("rx.gain") - _receiving_loss(hop)
    distance, excess, joined = _over_links(hop, every, heard)
    wavelength = link.wavelength.bare(padded(hop, every.frequency[heard]))
    level = (
        arriving
        - link.free_space_loss.compute({"distance": 1000 * distance, "wavelength": wavelength})
        - excess
    )
    found = Exposures(
        network.hops,
        heard,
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
        np.flatnonzero(near & is_here & _anywhere(overlaps)),
        np.flatnonzero(near & is_here & ~_anywhere(overlaps)),
        np.flatnonzero(on_second),
    )
    return _over_the_ground(hop, found, ~joined)


def _over_links(hop: Sheet, every: _Transmitters, heard: Array) -> tuple[Array, Array, Array]:
    """The distance to each sender; and, where a hop joins the two sites, its loss beyond free space."""
    own, sites, number = hop.entries.sites[1], every.site[heard], every.layout.sites
    distance, joined = every.layout.distance[sites, number[own]], np.zeros(len(sites), bool)
    excess = np.full(distance.shape, np.inf)
    with hop.reading():
        # A hop toward this site describes the path better than one away from it. Of several, the least loss.
        for far in (0, 1):
            open_ = ~joined
            for other in (other for other in every.links[own] if other.entries.sites[1 - far] == own):
                in_band = abs(every.frequency[heard] / other.value("frequency") - 1) < _SAME_BAND
                there = open_ & in_band & (sites == number[other.entries.sites[far]])
                if there.any() and not other.lacks("basic_loss", "distance"):
                    loss = _over_free_space(other)
                    joined, at = joined | there, padded(hop, there) & (loss < excess)
                    distance, excess = (
                        np.where(at, other.value("distance"), distance),
                        np.where(at, loss, excess),
                    )
    return distance, np.where(padded(hop, joined), excess, 0.0), joined


def _over_free_space(hop: Sheet) -> Real:
    """Of one straight path as long as the hop. A path given as better than predicted is so for all."""
    loss: Real = hop.value("basic_loss")
    if hop.is_fixed("path_loss", *LEVELS) and not hop.is_fixed("eirp") and not hop.lacks("path_loss"):
        predicted = hop.predicted("path_loss") or hop["path_loss"]
        actual = next(filter(None, map(hop.if_known, ACTUAL_LOSS)))
        loss = loss - np.maximum(predicted.value - actual.value, 0)
    return loss - link.free_space_loss.bare(hop.value("distance", "m"), hop.value("wavelength"))


def _over_the_ground(hop: Sheet, found: Exposures, open_: Array) -> Exposures:
    """The loudest exposures get the loss of the ground between, if known. The rest keep free space."""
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
        if (excess := _excess_between(found.sender(index), hop, found.distance[index])) is not None:
            levels[index], by_terrain[index] = levels[index] - excess, True
        settled.append(levels[index])
    return replace(found, level=stacked(hop, levels) if levels else found.level, by_terrain=by_terrain)


def _levels(network: Sheet) -> Array:
    """For each site, the lowest level earth under a hop that ends there."""
    found: dict[str, list[Real]] = {site: [] for site in network.cached(layout_of).sites}
    for hop in network.hops:
        steps = [path.aside("surface_altitude") for path in paths_of(hop)]
        for site in hop.entries.sites:
            found[site] += [step.to("m") if step else 0.0 for step in steps]
    return stacked(network, (reduce(np.minimum, levels) for levels in found.values()))


def _level_between(sender: Sheet, hop: Sheet) -> Real:
    """Two summits see each other over the valleys that the hops between them cross."""
    with hop.reading():
        layout, levels = _network(hop).cached(layout_of), _network(hop).cached(_levels)
    start, end = layout.sites[sender.entries.sites[0]], layout.sites[hop.entries.sites[1]]
    between = (
        np.maximum(layout.distance[start], layout.distance[end]) <= layout.distance[start, end] + _SAME_PLACE
    )
    return np.asarray(np.where(between, levels, np.inf).min(axis=0))[()]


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
    stated["distance"] = Setting(hop["distance"].var, Amount(np.asarray(distance)[()], "km"))
    if not mapped:
        stated["surface_altitude"] = Setting(SURFACE_ALTITUDE, Amount(_level_between(sender, hop), "m"))
    if k := hop.aside("k_factor"):
        stated["k_factor"] = Setting(k.var, Amount(np.maximum(k.value, _STANDARD_K), ""))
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
    return np.asarray(np.nan_to_num(np.fmin(losses[0], losses[-1]) - path["free_space_loss"].to("dB")))
