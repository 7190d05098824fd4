"""Intermodulation as the white-noise test measures it."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from formulas.core.declaration import Condition, formula
from formulas.core.operations import log10
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.power import PSOPHOMETRIC_WEIGHTING
from formulas.sources import DERIVED
from formulas.symbols import BAND_BOTTOM, BAND_TOP, CHANNEL_BANDWIDTH, LOAD, NPR, SNR, WEIGHTING

BANDWIDTH_RATIO = Var("BWR", "dB", "bandwidth ratio")
INTERMODULATION_SNR = SNR.called("S/N_im", "signal to intermodulation noise")
_TEST = {"bandwidth_ratio": BANDWIDTH_RATIO, "load": LOAD, "weighting": WEIGHTING}


@formula(
    BANDWIDTH_RATIO,
    DERIVED,
    Condition(
        lambda band_bottom, band_top: band_top > band_bottom,
        Text("the top of the baseband must lie above its bottom"),
        fatal=True,
    ),
    band_bottom=BAND_BOTTOM,
    band_top=BAND_TOP,
    channel_bandwidth=CHANNEL_BANDWIDTH,
)
def bandwidth_ratio(band_bottom: Real, band_top: Real, channel_bandwidth: Real) -> Real:
    """How much wider the loaded band is than one channel.

    >>> bandwidth_ratio("60 kHz", "4028 kHz", "3.1 kHz")
    <Gain 31.07 dB>
    """
    return 10 * log10((band_top - band_bottom) / channel_bandwidth)


@formula(INTERMODULATION_SNR, DERIVED, npr=NPR, **_TEST)
def snr_from_npr(
    npr: Real, bandwidth_ratio: Real, load: Real, weighting: Real = PSOPHOMETRIC_WEIGHTING
) -> Real:
    """Test tone to weighted noise, from the noise power ratio.

    >>> snr_from_npr("56 dB", "31.07 dB", "14.82 dBm0")
    <Gain 74.75 dB>
    """
    return npr + bandwidth_ratio - load + weighting


@formula(NPR, DERIVED, snr=SNR, **_TEST)
def npr_from_snr(
    snr: Real, bandwidth_ratio: Real, load: Real, weighting: Real = PSOPHOMETRIC_WEIGHTING
) -> Real:
    """The noise power ratio that a white-noise test set would read.

    >>> npr_from_snr("74.75 dB", "31.07 dB", "14.82 dBm0")
    <Gain 56.00 dB>
    """
    return snr - snr_from_npr.bare(0, bandwidth_ratio, load, weighting)


def between_slots(frequency: Real, slots: Sequence[tuple[Real, Real]]) -> Real:
    """An NPR from those of the test slots, in order of frequency: straight between them, and level beyond.

    >>> [float(between_slots(f, [(100, 50), (300, 54)])) for f in (0, 200, 900)]
    [50.0, 52.0, 54.0]
    """
    npr = slots[0][1] + 0.0 * frequency
    for (low, below), (high, above) in pairwise(slots):
        npr = npr + (above - below) * np.clip((frequency - low) / (high - low), 0, 1)
    return npr
