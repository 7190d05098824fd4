"""Interfering carriers, on the hop's own frequency or beside it."""

from __future__ import annotations

from functools import partial

import numpy as np

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise.basic import INTERFERENCE_NOISE
from formulas.noise.distortion import interference
from formulas.noise.distortion.spectrum import Array, Signal
from formulas.sources import CONVENTION, DERIVED
from formulas.symbols import BAND_BOTTOM, BAND_TOP, NOISE
from relay.rules.distortion.causes import MOST_ITEMS
from relay.rules.distortion.echoes import is_listed, item_noise
from relay.rules.distortion.signal import doubting_emphasis, in_channel, whole_deviation
from relay.rules.items import items, numbered
from relay.rules.kinds import is_multichannel
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet, total
from relay.worksheet.step import Default, Method, Working

KEY = "interference"
BAND = {
    "band_bottom": BAND_BOTTOM.called("f_min,i", "bottom of the interferer's baseband"),
    "band_top": BAND_TOP.called("f_max,i", "top of the interferer's baseband"),
}
_AUDIBLE_BEAT = 1e-3  # of the interference: about one channel's share of the rest

section: Section[Sheet] = Section(Text("Interference"), when=is_multichannel)


def _modulation(key: str, hop: Sheet) -> list[Real]:
    """The interferer's band and deviation, which are the wanted signal's unless it states its own."""
    bottom, top = ((hop.optional(f"{key}.{name}") or hop[name]).to("MHz") for name in BAND)
    if own := hop.optional(f"{key}.rms_deviation"):
        return [bottom, top, own.to("MHz")]
    return [bottom, top, whole_deviation(hop)]


def _spectral(
    frequency: Array, wanted: Signal, bottom: float, top: float, sigma: float, offset: float, width: float
) -> Array:
    other = Signal(bottom, top, sigma, wanted.emphasised)
    return interference.interference_factor(frequency, wanted, other, offset, width)


def _beat(frequency: Array, wanted: Signal, bottom: float, top: float, sigma: float) -> Array:
    return np.full(
        frequency.shape, interference.beat_share(wanted, Signal(bottom, top, sigma, wanted.emphasised))
    )


def _factor(key: str, hop: Sheet) -> Working:
    modulation, offset = _modulation(key, hop), hop.value(f"{key}.offset", "MHz")
    working = Method(
        in_channel(hop, _spectral, *modulation, offset, hop.value("channel_bandwidth", "MHz")),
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


def _ratio(key: str, hop: Sheet) -> Working:
    return hop.apply(interference.carrier_to_interference, level=f"{key}.level")


def _npr(key: str, hop: Sheet) -> Working:
    return hop.apply(interference.interference_npr, ratio=f"{key}.ratio", factor=f"{key}.factor")


_STEPS = (
    ("offset", interference.OFFSET, lambda key, hop: Default(0.0, "MHz", CONVENTION)),
    ("ratio", interference.CARRIER_TO_INTERFERENCE, _ratio),
    ("factor", interference.INTERFERENCE_FACTOR, _factor),
    ("npr", interference.interference_npr.result, _npr),
    ("noise", NOISE.called("N_i", "noise of the interfering carrier"), item_noise),
)
for number in range(1, MOST_ITEMS + 1):
    key = f"{KEY}.{number}"
    for name, var, work in _STEPS:
        add = section.step(f"{key}.{name}", numbered(var, number), when=is_listed(key), result=False)
        add(partial(work, key))


@section.step("interference_noise", INTERFERENCE_NOISE)
def _interference_noise(hop: Sheet) -> Working | None:
    working = total(hop[f"{key}.noise"] for key in items(hop, KEY))
    return working and doubting_emphasis(hop, working)
