"""A hop's exposures, fed into its interference noise and its threshold."""

from __future__ import annotations

from functools import partial

import numpy as np

from formulas import InputError
from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.distortion import interference
from formulas.noise.distortion.combination import noise_from_npr
from formulas.sources import DERIVED
from formulas.symbols import NOISE
from relay.rules import interference as carriers
from relay.rules.models import is_multichannel
from relay.rules.network.coupling import Exposures, exposures_of
from relay.rules.network.layout import layout_of
from relay.rules.network.passive import legs_of
from relay.rules.noise import SHARED_EXPOSURES
from relay.wording import some
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet, blamed_on
from relay.worksheet.step import Method, Working

TITLE = Text("Interference from the layout")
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


def _rows(hop: Sheet, which: Array, *, in_if: bool = False) -> Real:
    """The wanted carrier over these exposures together, all of one kind."""
    found = found_on(hop)
    shared = found.is_shared[which].all()
    powers = -found.ratio[which] if shared else found.level[which]
    with np.errstate(divide="ignore"):
        level = interference.power_sum_along(np.where(found.in_if[which] | (not in_if), powers, -np.inf))
    return -level if shared else hop.value("received_level") - level


def _shares(hop: Sheet) -> tuple[Real, Real]:
    """The power in the IF over the wanted carrier's: of the exposures, and of the stated carriers."""
    found, items = found_on(hop), hop.items(carriers.KEY)
    exposed = (_rows(hop, which, in_if=True) for which in (found.is_shared, ~found.is_shared) if which.any())
    stated = (hop.value("received_level") - level for level in carriers.levels_of(items))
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
            raise InputError("the plan has no exposure here to account for it: state it as interference")
    with np.errstate(divide="ignore"):
        shift = 10 * np.log10(np.divide(np.maximum(whole - stated, 1e-9 * whole), exposed))
    return Working(np.where(np.isfinite(shift), shift, 0.0), "dB")


def _ratio(hop: Sheet, which: Array, *, in_if: bool = False) -> Real:
    return _rows(hop, which, in_if=in_if) - hop["exposure_shift"].to("dB")


@section.step(
    "exposure_level",
    interference.INTERFERENCE_LEVEL.called("P_x", "level of the exposures over other paths"),
    result=False,
)
def _level(hop: Sheet) -> Working | None:
    found = found_on(hop)
    if not found.in_if[apart := ~found.is_shared].any():
        return None
    method = Text("Those within the IF, added in power. They do not fade with the wanted carrier.")
    return Method(hop.value("received_level") - _ratio(hop, apart, in_if=True), "dBm", DERIVED, method=method)


@section.step("shared_ratio", interference.SHARED_RATIO, result=False)
def _shared_ratio(hop: Sheet) -> Working | None:
    found = found_on(hop)
    if not found.in_if[found.is_shared].any():
        return None
    method = Text("Those within the IF, added in power. They fade with the wanted carrier.")
    return Method(_ratio(hop, found.is_shared, in_if=True), "dB", DERIVED, method=method)


def _aims_blindly(hop: Sheet) -> bool:
    assert hop.context.network
    layout = hop.context.network.cached(layout_of)
    placed = not layout.is_assumed and len(layout.sites) > 2
    return placed and any(leg.lacks("azimuth") for leg in legs_of(hop))


@section.step("plan_met", Var("", "", "the receiver is clear of its own network's carriers"))
def _plan_met(hop: Sheet) -> Working:
    found, shared = found_on(hop), hop.if_relevant("shared_ratio")
    hop.if_relevant("exposure_shift")  # refuses a given ratio that nothing accounts for
    held = shared.value - hop.value("threshold_cnr") if shared else np.inf
    method = Text("No transmitter at its own site is within its IF, and none over its own path captures it.")
    working = Method(is_met(held) & (not found.beside), method=method)
    warning = Text(
        "{hops} sends from the same site on the same channel", hops=some([each.name for each in found.beside])
    )
    aim = Text("its antennas are taken to point at each other: name the passive repeater's site in via")
    return working.warn(warning, bool(found.beside)).warn(aim, hop.context.warn and _aims_blindly(hop))


def noise_at(hop: Sheet, offset: float, ratio: Real) -> Real:
    """Of carriers that are loaded like the wanted one."""
    factor = carriers.spectral_factor(hop, carriers.modulation_of(hop), offset)
    npr = interference.interference_npr.compute({"ratio": ratio, "factor": factor})
    return noise_from_npr.compute({"npr": npr, "channel_load": hop.value("channel_load")})


def _noise(shared: bool, hop: Sheet) -> Working | None:
    found = found_on(hop)
    kind, apart = found.is_shared == shared, abs(found.offset)
    if not kind.any():
        return None
    noise = sum(
        noise_at(hop, offset, _ratio(hop, kind & (apart == offset))) for offset in np.unique(apart[kind])
    )
    method = Text("Each exposure by the spectra of two like carriers at its offset, added in power.")
    return Method(noise, "pW0p", DERIVED, method=method)


for name, var, shared in (
    ("exposure_noise", NOISE.called("N_x", "noise of the exposures over other paths"), False),
    ("shared_exposure_noise", SHARED_EXPOSURES, True),
):
    in_channel.step(name, var, part_of="interference_noise")(partial(_noise, shared))
