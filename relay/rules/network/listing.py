"""A hop's exposures one by one, worst first, with what would cure each."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.noise.distortion.interference import power_sum_along
from relay.rules.models import is_multichannel
from relay.rules.network.exposures import found_on, is_planned, noise_at
from relay.rules.network.layout import discrimination
from relay.worksheet.sheet import Sheet

KINDS = {
    "adjacent-channel": Text("adjacent channel"),
    "sending-antenna": Text("back or side of the sending antenna"),
    "receiving-antenna": Text("back or side of the receiving antenna"),
    "over-reach": Text("over-reach"),
    "other-path": Text("another path"),
}
_MOST_LISTED = 10
_NEGLIGIBLE = 1e-3  # of the worst
_FORWARD = 30  # degrees off the axis, within which an antenna looks along a route
_ON_AXIS = 1e-3  # degrees
HARMLESS = 1.0  # pW0p
HARMLESS_RATIO = 60.0  # dB, where there is no telephone channel to judge by


@dataclass(frozen=True)
class Exposure:
    sender: str
    kind: str
    figures: dict[str, Amount]  # tx_angle, rx_angle, distance, offset, level, ratio and, in a channel, noise
    fades_with_hop: bool
    by_terrain: bool
    is_crossed: bool
    cure: Text | None  # None if it needs none


@dataclass(frozen=True)
class Listing:
    """`rest` has the level, and any noise, of the `unlisted` others together."""

    exposures: list[Exposure]
    unlisted: int
    rest: dict[str, Amount]


def listing_of(hop: Sheet) -> Listing | None:
    """None without a plan, for want of inputs, or for an array of designs."""
    if not is_planned(hop) or hop.context.ndim or hop.lacks("exposures", "received_level"):
        return None
    found, wanted = found_on(hop), hop.value("received_level")
    ratio = np.where(found.is_shared, found.ratio, wanted - found.level) - hop.value("exposure_shift")
    figures = {
        "tx_angle": (found.tx_angle, "deg"),
        "rx_angle": (found.rx_angle, "deg"),
        "distance": (found.distance, "km"),
        "offset": (found.offset, "MHz"),
        "level": (wanted - ratio, "dBm"),
        "ratio": (ratio, "dB"),
    }
    harm = np.where(found.in_if, 10 ** ((HARMLESS_RATIO - ratio) / 10), 0.0)
    if is_multichannel(hop):
        noise = np.zeros(len(ratio))
        for offset in np.unique(abs(found.offset)):
            noise[abs(found.offset) == offset] = noise_at(hop, offset, ratio[abs(found.offset) == offset])
        figures["noise"], harm = (noise, "pW0p"), noise / HARMLESS
    order = np.lexsort((ratio, -harm))
    # A carrier beside the channel is worth naming while it is strong, however little noise it makes.
    listed = [i for i in order if harm[i] >= _NEGLIGIBLE * harm.max() or ratio[i] < HARMLESS_RATIO][
        :_MOST_LISTED
    ]
    others = np.setdiff1d(order, listed)
    rest = {"level": Amount(power_sum_along((wanted - ratio)[others]), "dBm")} if len(others) else {}
    if rest and "noise" in figures:
        rest["noise"] = Amount(figures["noise"][0][others].sum(), "pW0p")
    exposures = [
        Exposure(
            found.sender(i).name,
            kind := _kind(hop, i),
            {name: Amount(float(values[i]), unit) for name, (values, unit) in figures.items()},
            bool(found.is_shared[i]),
            bool(found.by_terrain[i]),
            bool(found.is_crossed[i]),
            _cure(hop, i, kind, Amount(10 * np.log10(harm[i]), "dB")) if harm[i] > 1 else None,
        )
        for i in listed
    ]
    return Listing(exposures, len(others), rest)


def _kind(hop: Sheet, index: int) -> str:
    found = found_on(hop)
    if not found.in_if[index]:
        return "adjacent-channel"
    if found.is_shared[index]:
        return "sending-antenna"
    if found.sender(index).entries.sites[1] == hop.entries.sites[1]:
        return "receiving-antenna"
    return "over-reach" if max(found.tx_angle[index], found.rx_angle[index]) < _FORWARD else "other-path"


def _tells_polarizations(hop: Sheet, end: str) -> bool:
    own, cross = discrimination(hop, end, np.full(1, _ON_AXIS))
    return bool(cross > own)


def _cure(hop: Sheet, index: int, kind: str, excess: Amount) -> Text:
    found = found_on(hop)
    sender, ways = found.sender(index), []
    is_credited = _tells_polarizations(sender, "tx") and _tells_polarizations(hop, "rx")
    if not found.is_crossed[index] and kind != "sending-antenna" and kind != "receiving-antenna":
        ways.append(
            Text("the other polarization on {hop}", hop=sender.name)
            if is_credited
            else Text(
                "the other polarization on {hop}, with the antennas' cross_polar stated", hop=sender.name
            )
        )
    elif found.is_crossed[index] and not is_credited:
        ways.append(Text("the antennas' cross_polar stated, since the polarizations already differ"))
    if kind in ("sending-antenna", "receiving-antenna") and sender.entries.sites != hop.entries.sites:
        ways.append(Text("four frequencies, so that these two links do not share a channel"))
    else:
        ways.append(Text("another channel on {hop}", hop=sender.name))
    at_sender = kind == "sending-antenna" or found.tx_angle[index] > found.rx_angle[index]
    if (angle := (found.tx_angle if at_sender else found.rx_angle)[index]) > 1:
        better = (
            Text("a sending antenna on {hop} that is {excess} better at {angle}")
            if at_sender
            else Text("a receiving antenna on {hop} that is {excess} better at {angle}")
        )
        name = (sender if at_sender else hop).name
        ways.append(
            Text(better.message, hop=name, excess=excess, angle=Amount(round(float(angle), 1), "deg"))
        )
    cure = ways[0]
    for way in ways[1:]:
        cure = Text("{one}; or {other}", one=cure, other=way)
    return cure
