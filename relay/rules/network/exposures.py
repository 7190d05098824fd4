"""A hop's exposures, fed into its interference noise and its threshold."""

from __future__ import annotations

from functools import partial

import numpy as np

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
from relay.rules.noise import SHARED_EXPOSURES
from relay.wording import some
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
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


@section.step("carrier_to_interference", _RATIO)
def _carrier_to_interference(hop: Sheet) -> Working:
    found = found_on(hop)
    ratios = [_rows(hop, which, in_if=True) for which in (found.is_shared, ~found.is_shared) if which.any()]
    ratios += [item.value("ratio") for item in hop.items(carriers.KEY)]
    method = Text("Over every exposure and stated carrier that falls within the IF, added in power.")
    with np.errstate(divide="ignore"):
        return Method(
            -interference.power_sum([-np.inf, *(-ratio for ratio in ratios)]), "dB", DERIVED, method=method
        )


@section.step("exposure_shift", Var("ΔI", "dB", "exposures over their prediction"), hidden=True, held=True)
def _shift(hop: Sheet) -> Working:
    """A given ratio moves every exposure alike."""
    predicted = hop.predicted("carrier_to_interference")
    with np.errstate(invalid="ignore"):
        shift = predicted.value - hop.value("carrier_to_interference") if predicted else 0.0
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


@section.step("plan_met", Var("", "", "the receiver is clear of its own network's carriers"))
def _plan_met(hop: Sheet) -> Working:
    found = found_on(hop)
    held = (
        _ratio(hop, found.is_shared, in_if=True) - hop.value("threshold_cnr")
        if found.is_shared.any()
        else np.inf
    )
    method = Text("No transmitter at its own site is within its IF, and none over its own path captures it.")
    working = Method(is_met(held) & (not found.beside), method=method)
    warning = Text(
        "{hops} sends from the same site on the same channel", hops=some([each.name for each in found.beside])
    )
    return working.warn(warning, bool(found.beside))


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
