"""The multichannel signal as the spectra see it, and the factors that all smooth causes share."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise.distortion import combination, polynomial
from formulas.noise.distortion.spectrum import Signal, for_each, spectral_factor
from formulas.sources import DERIVED
from relay.rules.distortion.causes import TITLE
from relay.rules.models import is_multichannel
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working

_NOTABLE_SHIFT = 0.5  # dB
_FLAT = {2: polynomial.flat_second_order_factor, 3: polynomial.flat_third_order_factor}
_METHODS = {
    2: Text(
        "(S∗S)/(σ²S) at the channel: the spectrum S of the real band and emphasis, convolved numerically."
    ),
    3: Text("(S∗S∗S)/(σ⁴S) at the channel: the spectrum S of the real band and emphasis, convolved twice."),
}

section: Section[Sheet] = Section(TITLE, is_multichannel)
section.formula("channel_load", combination.channel_load, result=False)


def emphasis_of(hop: Sheet) -> tuple[Real, Real]:
    """Whether the spectrum has the CCIR curve's shape, and the dB by which it lies above that curve."""
    return hop.value("emphasised"), hop.value("emphasis_shift")


def whole_deviation(hop: Sheet) -> Real:
    """The rms deviation in MHz, moved with the emphasis curve."""
    return hop["rms_deviation"].to("MHz") * 10 ** (emphasis_of(hop)[1] / 20)


def doubting_emphasis(hop: Sheet, working: Working) -> Working:
    return working.warn(
        Text(
            "the stated emphasis gain is not the CCIR curve's in this channel, so that curve is moved "
            "to meet it, and the whole signal's deviation with it"
        ),
        np.abs(emphasis_of(hop)[1]) > _NOTABLE_SHIFT,
    )


def in_channel(hop: Sheet, work: Callable[..., Array], *parameters: Real) -> Real:
    """`work(frequencies, signal, *scalars)` in the channel under study, whatever is an array."""
    bottom, top = (hop.value(name, "MHz") for name in ("band_bottom", "band_top"))
    return for_each(
        lambda frequencies, *values: work(frequencies, Signal(*values[:4]), *values[4:]),
        hop.value("channel_frequency", "MHz"),
        *(bottom, top, whole_deviation(hop), emphasis_of(hop)[0]),
        *parameters,
    )


def _factor(order: int, hop: Sheet) -> Working:
    emphasised, shift = emphasis_of(hop)
    channel, bottom, top = (
        hop.value(name, "MHz") for name in ("channel_frequency", "band_bottom", "band_top")
    )
    if not np.any(emphasised | (bottom > 0) | (channel > top)):
        return hop.apply(_FLAT[order])
    factor = spectral_factor(order, channel, bottom, top, emphasised) * 10 ** ((order - 1) * shift / 10)
    return Method(factor, source=DERIVED, method=_METHODS[order])


section.step("second_order_factor", polynomial.SECOND_ORDER_FACTOR, result=False)(partial(_factor, 2))
section.step("third_order_factor", polynomial.THIRD_ORDER_FACTOR, result=False)(partial(_factor, 3))
