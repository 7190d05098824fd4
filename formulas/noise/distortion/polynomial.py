"""Intermodulation from smooth causes: a curved modulator, and delay or gain that varies across the channel.

Each acts on the square or the cube of the instantaneous deviation x. With S the two-sided spectrum
of x, the products have the spectra 2·S∗S and 6·S∗S∗S, which enter as the factors Φ₂ and Φ₃.
"""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import PI, at_most, log10
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.sources import DEFINITION, DERIVED
from formulas.symbols import BAND_TOP, CHANNEL_FREQUENCY, NPR, RMS_DEVIATION

SECOND_ORDER = Var("a_2", "1/MHz", "second-order coefficient", least=-100, most=100)
THIRD_ORDER = Var("a_3", "1/MHz²", "third-order coefficient", least=-1e4, most=1e4)
DELAY_SLOPE = Var("τ_1", "ns/MHz", "group-delay slope", least=-1e6, most=1e6, less_is_better=True)
DELAY_PARABOLA = Var("τ_2", "ns/MHz²", "group-delay parabola", least=-1e7, most=1e7, less_is_better=True)
GAIN_SLOPE = Var("g_1", "dB/MHz", "gain slope", least=-1e3, most=1e3)
GAIN_PARABOLA = Var("g_2", "dB/MHz²", "gain parabola", least=-1e4, most=1e4)
AM_PM = Var("k_p", "deg/dB", "AM/PM conversion", least=-30, most=30)
LINEARITY = Var("δ_L", "%", "linearity", least=-50, most=50)
LINEARITY_SWEEP = Var("Δf_L", "MHz", "sweep of the linearity test, either side of the carrier", least=1e-3)

SECOND_ORDER_FACTOR = Var("Φ_2", "", "second-order spectral factor", least=0)
THIRD_ORDER_FACTOR = Var("Φ_3", "", "third-order spectral factor", least=0)

_SIGMA = RMS_DEVIATION.measured_in("MHz")
_SECOND = {"rms_deviation": _SIGMA, "second_order_factor": SECOND_ORDER_FACTOR}
_THIRD = {"rms_deviation": _SIGMA, "third_order_factor": THIRD_ORDER_FACTOR}
_CHANNEL = CHANNEL_FREQUENCY.measured_in("MHz")
_IN_BAND = Condition(
    lambda channel_frequency, band_top: at_most(channel_frequency, band_top),
    Text("this holds only up to the top of the band"),
)


@formula(SECOND_ORDER_FACTOR, DERIVED, _IN_BAND, channel_frequency=CHANNEL_FREQUENCY, band_top=BAND_TOP)
def flat_second_order_factor(channel_frequency: Real, band_top: Real) -> Real:
    """Φ₂ = (S∗S)/(σ²S) within a flat band that starts at zero.

    >>> flat_second_order_factor("4000 kHz", "4000 kHz")
    0.5
    """
    return (2 - channel_frequency / band_top) / 2


@formula(THIRD_ORDER_FACTOR, DERIVED, _IN_BAND, channel_frequency=CHANNEL_FREQUENCY, band_top=BAND_TOP)
def flat_third_order_factor(channel_frequency: Real, band_top: Real) -> Real:
    """Φ₃ = (S∗S∗S)/(σ⁴S) within a flat band that starts at zero.

    >>> flat_third_order_factor("2000 kHz", "4000 kHz")
    0.6875
    """
    return (3 - (channel_frequency / band_top) ** 2) / 4


@formula(SECOND_ORDER, DEFINITION, linearity=LINEARITY, linearity_sweep=LINEARITY_SWEEP)
def second_order_from_linearity(linearity: Real, linearity_sweep: Real) -> Real:
    """The coefficient a₂ of a modulator whose slope tilts by `linearity` from end to end of the sweep.

    >>> round(second_order_from_linearity("1 %", "5 MHz").magnitude, 6)
    0.0005
    """
    return linearity / (400 * linearity_sweep)


@formula(THIRD_ORDER, DEFINITION, linearity=LINEARITY, linearity_sweep=LINEARITY_SWEEP)
def third_order_from_linearity(linearity: Real, linearity_sweep: Real) -> Real:
    """The coefficient a₃ of a modulator whose slope bows by `linearity` from the centre to either end.

    >>> round(third_order_from_linearity("3 %", "5 MHz").magnitude, 6)
    0.0004
    """
    return linearity / (300 * linearity_sweep**2)


@formula(NPR.called("NPR_a2", "NPR of second-order curvature"), DERIVED, second_order=SECOND_ORDER, **_SECOND)
def second_order_npr(second_order: Real, rms_deviation: Real, second_order_factor: Real) -> Real:
    """Noise power ratio of a modulator or discriminator with y = x + a₂x².

    >>> second_order_npr("0.1 %/MHz", "1 MHz", 0.5)
    <Gain 60.00 dB>
    """
    return -10 * log10(2 * (second_order * rms_deviation) ** 2 * second_order_factor)


@formula(NPR.called("NPR_a3", "NPR of third-order curvature"), DERIVED, third_order=THIRD_ORDER, **_THIRD)
def third_order_npr(third_order: Real, rms_deviation: Real, third_order_factor: Real) -> Real:
    """Noise power ratio of a modulator or discriminator with y = x + a₃x³.

    >>> third_order_npr("0.1 %/MHz²", "1 MHz", 0.5)
    <Gain 55.23 dB>
    """
    return -10 * log10(6 * (third_order * rms_deviation**2) ** 2 * third_order_factor)


@formula(
    NPR.called("NPR_τ1", "NPR of the delay slope"),
    DERIVED,
    delay_slope=DELAY_SLOPE,
    channel_frequency=_CHANNEL,
    **_SECOND,
)
def delay_slope_npr(
    delay_slope: Real, channel_frequency: Real, rms_deviation: Real, second_order_factor: Real
) -> Real:
    """Noise power ratio of a group delay τ₁x, to first order in τ₁. The 1000 turns ns into µs.

    >>> delay_slope_npr("0.3 ns/MHz", "4 MHz", "1 MHz", 0.5)
    <Gain 48.47 dB>
    """
    size = PI * channel_frequency * delay_slope * rms_deviation / 1000
    return -10 * log10(2 * size**2 * second_order_factor)


@formula(
    NPR.called("NPR_τ2", "NPR of the delay parabola"),
    DERIVED,
    delay_parabola=DELAY_PARABOLA,
    channel_frequency=_CHANNEL,
    **_THIRD,
)
def delay_parabola_npr(
    delay_parabola: Real, channel_frequency: Real, rms_deviation: Real, third_order_factor: Real
) -> Real:
    """Noise power ratio of a group delay τ₂x², to first order in τ₂. The 3000 is 3 times ns in a µs.

    >>> delay_parabola_npr("0.1 ns/MHz²", "4 MHz", "1 MHz", 0.5)
    <Gain 56.77 dB>
    """
    size = 2 * PI * channel_frequency * delay_parabola * rms_deviation**2 / 3000
    return -10 * log10(6 * size**2 * third_order_factor)


@formula(
    NPR.called("NPR_g2", "NPR of the gain parabola with AM/PM"),
    DERIVED,
    gain_parabola=GAIN_PARABOLA,
    am_pm=AM_PM,
    channel_frequency=_CHANNEL,
    **_SECOND,
)
def gain_parabola_npr(
    gain_parabola: Real, am_pm: Real, channel_frequency: Real, rms_deviation: Real, second_order_factor: Real
) -> Real:
    """Noise power ratio of a gain g₂x² whose amplitude modulation a later stage turns into phase.

    >>> gain_parabola_npr("0.01 dB/MHz²", "2 deg/dB", "4 MHz", "1 MHz", 0.5)
    <Gain 57.10 dB>
    """
    size = PI * channel_frequency * am_pm * gain_parabola * rms_deviation / 180
    return -10 * log10(2 * size**2 * second_order_factor)


@formula(
    NPR.called("NPR_τk", "NPR of the delay parabola with AM/PM"),
    DERIVED,
    delay_parabola=DELAY_PARABOLA,
    am_pm=AM_PM.measured_in("rad/Np"),
    channel_frequency=_CHANNEL,
    **_SECOND,
)
def delay_am_pm_npr(
    delay_parabola: Real, am_pm: Real, channel_frequency: Real, rms_deviation: Real, second_order_factor: Real
) -> Real:
    """Noise power ratio of the amplitude modulation that a delay parabola makes, turned into phase.

    The envelope varies as −τ₂·x·dx/dt, so these products are of second order.

    >>> delay_am_pm_npr("0.1 ns/MHz²", "0.3 rad/Np", "4 MHz", "1 MHz", 0.5)
    <Gain 56.43 dB>
    """
    size = PI * channel_frequency**2 * am_pm * delay_parabola * rms_deviation / 1000
    return -10 * log10(2 * size**2 * second_order_factor)
