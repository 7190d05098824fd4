"""Interfering carriers, on the hop's own frequency or beside it."""

from __future__ import annotations

import numpy as np

from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise.basic import INTERFERENCE_NOISE
from formulas.noise.distortion import interference
from formulas.noise.distortion.combination import noise_from_npr
from formulas.noise.distortion.spectrum import Signal
from formulas.propagation.link import power_for_margin
from formulas.sources import CONVENTION, DERIVED
from formulas.symbols import BAND_BOTTOM, BAND_TOP, NOISE
from relay.rules import link
from relay.rules.distortion.signal import doubting_emphasis, in_channel, whole_deviation
from relay.rules.models import is_multichannel
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working

KEY = "interference"
BAND = {
    "band_bottom": BAND_BOTTOM.called("f_min,i", "bottom of the interferer's baseband"),
    "band_top": BAND_TOP.called("f_max,i", "top of the interferer's baseband"),
}
_AUDIBLE_BEAT = 1e-3  # of the interference: about one channel's share of the rest

carrier: Section[Sheet] = Section(link.levels.title, each=KEY)
together: Section[Sheet] = Section(link.levels.title)
each: Section[Sheet] = Section(Text("Interference"), is_multichannel, each=KEY)
section: Section[Sheet] = Section(each.title, is_multichannel)

carrier.formula(
    "carrier_level", interference.interferer_level, when=lambda item: item.is_fixed("ratio"), result=False
)


def levels_of(items: list[Sheet]) -> list[Real]:
    return [(item.if_relevant("carrier_level") or item["level"]).value for item in items]


@together.step("interference_level", interference.INTERFERENCE_LEVEL, result=False)
def _interference_level(hop: Sheet) -> Working | None:
    levels = levels_of(hop.items(KEY))
    if exposures := hop.if_known("exposure_level"):
        levels.append(exposures.value)
    method = Text("The interfering carriers' powers, added.")
    return Method(interference.power_sum(levels), "dBm", method=method) if levels else None


together.formula("degraded_threshold", interference.degraded_threshold, result=False)
together.formula(
    "shared_threshold",
    interference.shared_threshold,
    {"threshold": ("degraded_threshold", "threshold")},
    when=lambda hop: hop.if_known("shared_ratio"),
    result=False,
)


@together.step("rising_share", power_for_margin.arguments["rising_share"], result=False)
def _rising_share(hop: Sheet) -> Working | None:
    if not (rising := [item for item in hop.items(KEY) if item.states("ratio")]):
        return None
    share = interference.threshold_share(
        interference.power_sum(levels_of(rising)), *map(hop.value, ("threshold_cnr", "degraded_threshold"))
    )
    return Method(
        share, method=Text("That of the carriers which are stated by their ratio to the wanted one.")
    )


def modulation_of(hop: Sheet) -> list[Real]:
    return [*(hop.value(name, "MHz") for name in BAND), whole_deviation(hop)]


def spectral_factor(hop: Sheet, modulation: list[Real], offset: Real) -> Real:
    return in_channel(hop, _spectral, *modulation, offset, hop.value("channel_bandwidth", "MHz"))


def _modulation(item: Sheet) -> list[Real]:
    """The interferer's band and deviation, which are the wanted signal's unless it states its own."""
    hop = item.parents[0]
    bottom, top = ((item.if_relevant(name) or hop[name]).to("MHz") for name in BAND)
    own = item.if_relevant("rms_deviation")
    return [bottom, top, own.to("MHz") if own else whole_deviation(hop)]


def _spectral(
    frequency: Array, wanted: Signal, bottom: float, top: float, sigma: float, offset: float, width: float
) -> Array:
    other = Signal(bottom, top, sigma, wanted.emphasised)
    return interference.interference_factor(frequency, wanted, other, offset, width)


def _beat(frequency: Array, wanted: Signal, bottom: float, top: float, sigma: float) -> Array:
    return np.full(
        frequency.shape, interference.beat_share(wanted, Signal(bottom, top, sigma, wanted.emphasised))
    )


each.default("offset", interference.OFFSET, 0.0, CONVENTION)
each.formula("ratio", interference.carrier_to_interference)


@each.step("factor", interference.INTERFERENCE_FACTOR)
def _factor(item: Sheet) -> Working:
    hop, modulation, offset = item.parents[0], _modulation(item), item.value("offset", "MHz")
    working = Method(
        spectral_factor(hop, modulation, offset),
        source=DERIVED,
        method=Text(
            "f²/4S times the two carriers' radio spectra, convolved numerically and read at the channel "
            "on both sides of the offset."
        ),
    )
    inside = (abs(offset) >= hop.value("band_bottom", "MHz")) & (abs(offset) <= hop.value("band_top", "MHz"))
    return working.warn(
        Text("the two carriers beat inside the baseband: the channel at their offset also carries a tone"),
        hop.context.warn and inside & (in_channel(hop, _beat, *modulation) > _AUDIBLE_BEAT),
    )


each.formula("npr", interference.interference_npr)
each.formula(
    "noise",
    noise_from_npr,
    var=NOISE.called("N_i", "noise of the interfering carrier"),
    part_of="interference_noise",
)


@section.step("interference_noise", INTERFERENCE_NOISE, part_of="total_noise")
def _interference_noise(hop: Sheet) -> Working | None:
    working = hop.sum_of_parts("interference_noise")
    return working and doubting_emphasis(hop, working)


AT_THRESHOLD = (carrier, together)
IN_CHANNEL = (each, section)
