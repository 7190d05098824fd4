"""A hop's exposures, fed into its interference noise and its threshold."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np

from formulas import InputError
from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.distortion import interference
from formulas.noise.distortion.combination import noise_from_npr
from formulas.propagation.geodesy import geodesic
from formulas.sources import DERIVED
from formulas.symbols import NOISE
from relay.rules import interference as carriers
from relay.rules.models import ENDS, is_multichannel
from relay.rules.network.coupling import Exposures, exposures_of
from relay.rules.network.layout import layout_of
from relay.rules.network.passive import legs_of
from relay.rules.noise import SHARED_EXPOSURES
from relay.rules.path.ground import place_of
from relay.wording import some
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet, blamed_on
from relay.worksheet.step import Method, Working

TITLE = Text("Interference from the layout")
_ONE_SITE = 0.2  # km within which the antennas of a site may stand
_RATIO = Var("C/I", "dB", "carrier to all the interference in the IF")


def is_planned(hop: Sheet) -> bool:
    return hop.context.network is not None and bool(hop.entries.sites)  # a leg has none


section: Section[Sheet] = Section(TITLE, when=is_planned)
in_channel: Section[Sheet] = Section(carriers.section.title, is_multichannel, when=is_planned)

# The other stations are as designed, whatever is varied on this hop.
section.step("exposures", Var("", "", "exposures"), hidden=True, held=True)(
    lambda hop: Working(exposures_of(hop))
)


def found_on(hop: Sheet) -> Exposures:
    found: Exposures = hop.value("exposures")
    return found


def _predicted(hop: Sheet, *, shared: bool) -> dict[float | None, Real]:
    """The wanted carrier over each of `Exposures.totals` of one kind."""
    totals = found_on(hop).totals[shared]
    wanted = hop.value("received_level") if totals and not shared else 0.0
    return {offset: wanted - level for offset, level in totals.items()}


def _shares(hop: Sheet) -> tuple[Real, Real]:
    """The power in the IF over the wanted carrier's: of the exposures, and of the stated carriers."""
    exposed = (_predicted(hop, shared=shared).get(None, np.inf) for shared in (False, True))
    stated = (hop.value("received_level") - level for level in carriers.levels_of(hop.items(carriers.KEY)))
    return sum(10 ** (-ratio / 10) for ratio in exposed), sum(10 ** (-ratio / 10) for ratio in stated)


@section.step("carrier_to_interference", _RATIO)
def _carrier_to_interference(hop: Sheet) -> Working:
    method = Text("Over every exposure and stated carrier that falls within the IF, added in power.")
    with np.errstate(divide="ignore"):
        return Method(-10 * np.log10(sum(_shares(hop))), "dB", DERIVED, method=method)


@section.step("exposure_shift", Var("ΔI", "dB", "exposures over their prediction"), hidden=True, held=True)
def _shift(hop: Sheet) -> Working:
    """A given ratio moves every exposure alike, to make up what the stated carriers leave of it."""
    if not hop.is_fixed("carrier_to_interference"):
        return Working(0.0, "dB")
    (exposed, stated), whole = _shares(hop), 10 ** (-hop.value("carrier_to_interference") / 10)
    with blamed_on(hop, "given.carrier_to_interference"):
        if np.any((exposed == 0) & (whole > 1.01 * stated)):
            raise InputError(
                Text("the plan has no exposure here to account for it: state it as interference")
            )
    with np.errstate(divide="ignore"):
        shift = 10 * np.log10(np.divide(np.maximum(whole - stated, 1e-9 * whole), exposed))
    return Working(np.where(np.isfinite(shift), shift, 0.0), "dB")


def _ratios(hop: Sheet, *, shared: bool) -> dict[float | None, Real]:
    shift = hop.value("exposure_shift")
    return {offset: ratio - shift for offset, ratio in _predicted(hop, shared=shared).items()}


@section.step(
    "exposure_level",
    interference.INTERFERENCE_LEVEL.called("P_x", "level of the exposures over other paths"),
    result=False,
)
def _level(hop: Sheet) -> Working | None:
    if (ratio := _ratios(hop, shared=False).get(None)) is None:
        return None
    method = Text("Those within the IF, added in power. They do not fade with the wanted carrier.")
    return Method(hop.value("received_level") - ratio, "dBm", DERIVED, method=method)


@section.step("shared_ratio", interference.SHARED_RATIO, result=False)
def _shared_ratio(hop: Sheet) -> Working | None:
    if (ratio := _ratios(hop, shared=True).get(None)) is None:
        return None
    method = Text("Those within the IF, added in power. They fade with the wanted carrier.")
    return Method(ratio, "dB", DERIVED, method=method)


def _aims_blindly(hop: Sheet) -> bool:
    assert hop.context.network
    layout = hop.context.network.cached(layout_of)
    placed = not layout.is_assumed and len(layout.sites) > 2
    return placed and any(leg.lacks("azimuth") for leg in legs_of(hop))


def _stands_elsewhere(hop: Sheet) -> bool:
    """The layout has one place for each site, and a hop may state another."""
    assert hop.context.network
    places = hop.context.network.cached(layout_of).places
    for site, end in zip(hop.entries.sites, ENDS, strict=True):
        own = place_of(hop, end) if site in places and hop.states(f"{end}.latitude") else None
        if own and own != places[site] and geodesic(own, places[site]).distance > _ONE_SITE:
            return True
    return False


def _doubts(hop: Sheet, found: Exposures) -> Iterator[Text]:
    def names(places: Array) -> tuple[object, ...]:
        return some([each.name for each in found.among(places)])

    if found.beside:
        yield Text("{hops} sends from the same site on the same channel", hops=names(found.deafening))
    if len(found.leaking):
        yield Text(
            "{hops} sends from the same site on a nearby channel, and that leakage is not counted",
            hops=names(found.leaking),
        )
    if len(found.on_second):
        yield Text(
            "its second carrier may share the channel of {hops}, and those exposures are not counted",
            hops=names(found.on_second),
        )
    if _aims_blindly(hop):
        yield Text("its antennas are taken to point at each other: name the passive repeater's site in via")
    if _stands_elsewhere(hop):
        yield Text("another hop puts one of its sites elsewhere: give the coordinates once, in a [[site]]")


@section.step("plan_met", Var("", "", "clear channel in the plan"))
def _plan_met(hop: Sheet) -> Working:
    found, shared = found_on(hop), hop.if_relevant("shared_ratio")
    held = shared.value - hop.value("threshold_cnr") if shared else np.inf
    method = Text("No transmitter at its own site is within its IF, and none over its own path captures it.")
    doubts = list(_doubts(hop, found)) if hop.context.warn else []
    return Method(is_met(held) & (not found.beside), warnings=doubts, method=method)


def _factors(baseband: Sheet) -> Callable[[float], Real]:
    """By offset. They are the same on every hop."""
    at = cache(partial(carriers.spectral_factor, baseband, carriers.modulation_of(baseband)))
    at(0.0)  # so that all it rests on is read now
    return at


def noise_at(hop: Sheet, offset: float, ratio: Real) -> Real:
    """Of carriers that are loaded like the wanted one."""
    factor = hop.parents[-1].cached(_factors)(offset)
    npr = interference.interference_npr.compute({"ratio": ratio, "factor": factor})
    return noise_from_npr.compute({"npr": npr, "channel_load": hop.value("channel_load")})


def _noise(shared: bool, hop: Sheet) -> Working | None:
    if not (ratios := _ratios(hop, shared=shared)):
        return None
    noise = sum(noise_at(hop, offset, ratio) for offset, ratio in ratios.items() if offset is not None)
    method = Text("Each exposure by the spectra of two like carriers at its offset, added in power.")
    return Method(noise, "pW0p", DERIVED, method=method)


for name, var, shared in (
    ("exposure_noise", NOISE.called("N_x", "noise of the exposures over other paths"), False),
    ("shared_exposure_noise", SHARED_EXPOSURES, True),
):
    in_channel.step(name, var, part_of="interference_noise")(partial(_noise, shared))
