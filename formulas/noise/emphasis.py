"""Pre-emphasis, which trades the low channels' spare signal-to-noise ratio to the high ones."""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import at_most, log10, minimum
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.sources import CCIR_275
from formulas.symbols import BAND_TOP, CHANNEL_FREQUENCY, EMPHASIS_GAIN

RESONANCE = Var("f_r", "kHz", "resonant frequency of the emphasis network", above=0)
_TOP_TO_RESONANCE = 1.25


@formula(RESONANCE, CCIR_275, band_top=BAND_TOP)
def emphasis_resonance(band_top: Real) -> Real:
    """Resonant frequency of the pre-emphasis network.

    >>> emphasis_resonance("4028 kHz").magnitude
    5035.0
    """
    return _TOP_TO_RESONANCE * band_top


@formula(
    EMPHASIS_GAIN,
    CCIR_275,
    Condition(
        lambda channel_frequency, resonance: at_most(channel_frequency * _TOP_TO_RESONANCE, resonance),
        Text("the emphasis curve is specified only up to the top of the baseband"),
    ),
    channel_frequency=CHANNEL_FREQUENCY,
    resonance=RESONANCE,
)
def emphasis_gain(channel_frequency: Real, resonance: Real) -> Real:
    """Deviation of a channel relative to the test-tone deviation, under CCIR pre-emphasis.

    It rises from −4 dB at the bottom of the band to +4 dB at the top, crossing zero at 0.613 of it.

    >>> emphasis_gain("4028 kHz", emphasis_resonance("4028 kHz"))
    <Gain 4.01 dB>
    """
    detuning = resonance / channel_frequency - channel_frequency / resonance
    return 5 - 10 * log10(1 + 6.9 / (1 + 5.25 / detuning**2))


def shift_to_meet(stated_gain: Real, channel_frequency: Real, band_top: Real) -> Real:
    """The decibels by which the CCIR curve must move to pass through one channel's stated gain.

    >>> round(float(shift_to_meet(4.0, 98.0, 108.0)), 1)
    0.8
    """
    channel = minimum(channel_frequency, band_top)
    return stated_gain - emphasis_gain.bare(channel, emphasis_resonance.bare(band_top))
