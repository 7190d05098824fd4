"""Warning where a hop is beyond the reach of the closed forms."""

from __future__ import annotations

import numpy as np

from formulas.core.arrays import Truth
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise.distortion import validity
from formulas.noise.distortion.spectrum import spectral_factor
from formulas.noise.thermal import FM_THRESHOLD
from relay.rules.distortion import echoes, smooth
from relay.rules.distortion.causes import Smooth, smooth_causes
from relay.rules.distortion.signal import emphasis_of, whole_deviation
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Working


def _departure(hop: Sheet, causes: Smooth) -> Real:
    sigma = whole_deviation(hop)
    edge = hop.value("band_top", "MHz") + 2 * sigma
    slope, parabola = np.abs(causes.delay_slope), np.abs(causes.delay_parabola)
    phase = np.pi * slope * edge**2 + 2 * np.pi / 3 * parabola * edge**3
    gain = np.abs(causes.gain_slope) * edge + np.abs(causes.gain_parabola) * edge**2
    sizes = {item: 10 ** (item.value("level") / 20) for item in hop.items(echoes.KEY)}
    # Over all phases, an echo's first neglected order averages to nothing.
    echo = sum(size if item.states("phase") else 4 * size**2 for item, size in sizes.items())
    return validity.departure(np.abs(causes.third_order) * sigma**2, phase, gain, echo, causes.am_pm)


def _gross(hop: Sheet, causes: Smooth) -> Real:
    """Every cause's products over the load, with those in the envelope, and an echo's at any phase."""
    parts = filter(None, map(hop.if_relevant, (*smooth.NOISES, "echo_noise")))
    frequency, bottom, top = (
        hop.value(name, "MHz") for name in ("channel_frequency", "band_bottom", "band_top")
    )
    square = 2 * whole_deviation(hop) ** 2 * spectral_factor(2, frequency, bottom, top, emphasis_of(hop)[0])
    envelope = frequency**2 * (causes.gain_parabola**2 + (np.pi * causes.delay_parabola * frequency) ** 2)
    echo = sum(
        10 ** (item.value("level") / 10) * (item.value("even_factor") + item.value("odd_factor"))
        for item in hop.items(echoes.KEY)
    )
    gross: Real = sum(part.value for part in parts) / hop.value("channel_load") + square * envelope + echo
    return gross


def _beyond_first_order(hop: Sheet, noise: Real) -> Truth:
    causes = smooth_causes(hop)
    return validity.outweighs(_departure(hop, causes), _gross(hop, causes), noise / hop.value("channel_load"))


def is_too_large(hop: Sheet) -> Truth:
    """Whether the hop's distortion noise may be more than 0.5 dB out."""
    noise = hop.if_relevant("distortion_noise")
    return _beyond_first_order(hop, noise.value) if noise else False


def doubting_size(hop: Sheet, noise: Working) -> Working:
    return noise.warn(
        Text(
            "the causes are too large, or cancel too nearly, for first-order theory to be sure within "
            "0.5 dB: check with relay simulate"
        ),
        _beyond_first_order(hop, noise.value),
    )


def doubting_clicks(hop: Sheet, thermal: Working, fade_margin: Real) -> Working:
    """Below threshold there is a graver warning. A stated threshold is taken to lie at the usual knee."""
    knee = FM_THRESHOLD if hop.is_fixed("threshold", "fade_margin") else hop.value("threshold_cnr")
    excess = validity.click_excess(
        fade_margin + knee,
        (hop.if_relevant("if_bandwidth") or hop["bandwidth"]).to("MHz"),
        hop.value("rms_deviation", "MHz"),
        hop.value("channel_frequency", "MHz"),
    )
    return thermal.warn(
        Text(
            "this near threshold, clicks add noise that is not counted: check with relay simulate --thermal"
        ),
        (fade_margin >= 0) & (excess > validity.MOST_CLICKS),
    )
