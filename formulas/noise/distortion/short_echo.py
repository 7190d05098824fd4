"""An echo's spectral factors in closed form, where it is short and the band is flat from zero."""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import PI, at_most, number
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise.distortion.echo import ECHO_DELAY, EVEN_FACTOR, ODD_FACTOR
from formulas.noise.distortion.polynomial import flat_second_order_factor, flat_third_order_factor
from formulas.sources import DERIVED
from formulas.symbols import BAND_TOP, CHANNEL_FREQUENCY, RMS_DEVIATION

_ARGUMENTS = {
    "delay": ECHO_DELAY,
    "channel_frequency": CHANNEL_FREQUENCY.measured_in("MHz"),
    "rms_deviation": RMS_DEVIATION.measured_in("MHz"),
    "band_top": BAND_TOP.measured_in("MHz"),
}
_LIMITS = (
    Condition(
        lambda channel_frequency, band_top: at_most(channel_frequency, band_top),
        Text("the channel must lie within the baseband"),
        fatal=True,
    ),
    # The left side is about the share by which the factors are too high. At the bound that is 0.5 dB.
    Condition(
        lambda delay, rms_deviation, band_top: at_most(
            (delay / 1000) ** 2 * ((2 * PI * rms_deviation) ** 2 + 3 * band_top**2), 0.11
        ),
        Text("the echo is too long to count as short, and this overstates its noise"),
    ),
)


@formula(EVEN_FACTOR, DERIVED, *_LIMITS, **_ARGUMENTS)
def short_echo_even_factor(delay: Real, channel_frequency: Real, rms_deviation: Real, band_top: Real) -> Real:
    """A short echo in quadrature acts as a slope of group delay. The 1000 turns ns into µs.

    >>> round(short_echo_even_factor("20 ns", "4 MHz", "1 MHz", "4 MHz"), 6)
    0.000997
    """
    shape = flat_second_order_factor.bare(channel_frequency, band_top)
    return 8 * (channel_frequency * rms_deviation) ** 2 * (PI * delay / 1000) ** 4 * shape


@formula(ODD_FACTOR, DERIVED, *_LIMITS, **_ARGUMENTS)
def short_echo_odd_factor(delay: Real, channel_frequency: Real, rms_deviation: Real, band_top: Real) -> Real:
    """A short echo in phase acts as a parabola of group delay. The 1000 turns ns into µs.

    >>> round(1e6 * short_echo_odd_factor("20 ns", "4 MHz", "1 MHz", "4 MHz"), 2)
    5.25
    """
    shape = flat_third_order_factor.bare(channel_frequency, band_top)
    return number(32) / 3 * (channel_frequency * rms_deviation**2) ** 2 * (PI * delay / 1000) ** 6 * shape
