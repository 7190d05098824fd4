"""Deviation, modulation index and occupied bandwidth."""

from decimal import ROUND_HALF_UP, Context

from formulas.core.declaration import Condition, formula
from formulas.core.errors import InputError
from formulas.core.expression import Constant
from formulas.core.operations import at_most, log10, maximum, sqrt, where
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.sources import CAMPECHE, DERIVED, FCC_2_202
from formulas.symbols import BAND_TOP, CHANNEL_FREQUENCY, DEVIATION, LOAD, RMS_DEVIATION

ITU_SM1138 = Source("ITU-R SM.1138", Text("Recommendation ITU-R SM.1138, emissions"), confirmed=False)

PEAK_FACTOR = Var("g", "", "peak factor", least=1, most=20)
PEAK_DEVIATION = Var("Δf_pk", "kHz", "peak deviation", above=0, less_is_better=True)
BANDWIDTH = Var("B", "MHz", "Carson bandwidth", above=0, less_is_better=True)
MODULATION_INDEX = Var("m", "", "modulation index", above=0)
RATED_DEVIATION = DEVIATION.called("Δf_r", "deviation at which the datasheet's figures hold")
PILOT_FREQUENCY = Var("f_P", "kHz", "frequency of the continuity pilot", above=0, most=100_000)
PILOT_DEVIATION = DEVIATION.called("Δf_P", "rms deviation by the pilot")

USUAL_PEAK_FACTOR = 3.76
FIRST_BESSEL_ZERO = Constant("j_0", 2.404825557695773)


@formula(RMS_DEVIATION, DERIVED, deviation=DEVIATION, load=LOAD)
def rms_deviation(deviation: Real, load: Real) -> Real:
    """Rms deviation by the whole multichannel signal.

    >>> round(rms_deviation("200 kHz", "14.82 dBm0").magnitude)
    1102
    """
    return deviation * 10 ** (load / 20)


@formula(PEAK_DEVIATION, FCC_2_202, rms_deviation=RMS_DEVIATION, peak_factor=PEAK_FACTOR)
def peak_deviation(rms_deviation: Real, peak_factor: Real = USUAL_PEAK_FACTOR) -> Real:
    """Peak deviation: the value that the noise-like baseband seldom exceeds.

    >>> round(peak_deviation("1102 kHz").magnitude)
    4144
    """
    return peak_factor * rms_deviation


@formula(BANDWIDTH, FCC_2_202, peak_deviation=PEAK_DEVIATION, band_top=BAND_TOP)
def carson_bandwidth(peak_deviation: Real, band_top: Real) -> Real:
    """Carson's rule for the radio bandwidth.

    >>> round(carson_bandwidth("281 kHz", "108 kHz").magnitude, 3)
    0.778
    """
    return 2 * (peak_deviation + band_top) / 1000


@formula(
    BANDWIDTH.called("B", "necessary bandwidth, with the pilot"),
    FCC_2_202,
    peak_deviation=PEAK_DEVIATION,
    band_top=BAND_TOP,
    deviation=DEVIATION,
    pilot_frequency=PILOT_FREQUENCY,
    pilot_deviation=PILOT_DEVIATION,
)
def bandwidth_with_pilot(
    peak_deviation: Real, band_top: Real, deviation: Real, pilot_frequency: Real, pilot_deviation: Real
) -> Real:
    """A continuity pilot above the band counts as its top. A weak one needs only its first sidebands.

    Weak is an index of at most 0.25, and at most 70 % of a channel's deviation.

    >>> round(bandwidth_with_pilot("1929 kHz", "2540 kHz", "200 kHz", "8500 kHz", "140 kHz").magnitude, 2)
    17.0
    """
    index = sqrt(2) * pilot_deviation / pilot_frequency
    weak = at_most(maximum(index / 0.25, pilot_deviation / deviation / 0.7), 1)
    beside = carson_bandwidth.bare(where(weak, 0, peak_deviation), pilot_frequency)
    return maximum(carson_bandwidth.bare(peak_deviation, band_top), beside)


@formula(MODULATION_INDEX, CAMPECHE, deviation=DEVIATION, channel_frequency=CHANNEL_FREQUENCY)
def modulation_index(deviation: Real, channel_frequency: Real) -> Real:
    """Peak modulation index of one channel's test tone, without emphasis.

    >>> round(modulation_index("200 kHz", "4028 kHz"), 4)
    0.0702
    """
    return sqrt(2) * deviation / channel_frequency


@formula(Var("f_null", "kHz", "tone for the first carrier null"), DERIVED, deviation=DEVIATION)
def carrier_null_tone(deviation: Real) -> Real:
    """The test tone that makes the carrier vanish when the deviation is set right.

    The carrier's amplitude is the Bessel function J₀ of the index; j₀ = 2.4048 is its first zero.
    Emphasis must be out of circuit.

    >>> round(carrier_null_tone("200 kHz").magnitude, 2)
    117.61
    """
    return sqrt(2) * deviation / FIRST_BESSEL_ZERO


@formula(
    Var("ΔΔf", "dB", "deviation over the rated", less_is_better=True),
    DERIVED,
    Condition(
        lambda result: is_met(-result),
        Text(
            "the deviation is above rated_deviation, at which the stated NPR and threshold hold: "
            "both will be worse, and that is not counted"
        ),
    ),
    deviation=DEVIATION,
    rated_deviation=RATED_DEVIATION,
)
def over_deviation(deviation: Real, rated_deviation: Real) -> Real:
    """How much harder a radio is driven than its datasheet assumes.

    >>> over_deviation("100 kHz", "200 kHz")
    <Gain -6.02 dB>
    """
    return 20 * log10(deviation / rated_deviation)


def emission_designator(bandwidth: object) -> str:
    """The ITU designator of FDM/FM telephony in a necessary bandwidth.

    >>> emission_designator("16.34 MHz"), emission_designator("999.6 kHz")
    ('16M3F8EJF', '1M00F8EJF')
    """
    hertz = BANDWIDTH.read(bandwidth).to("Hz")
    if not 1 <= hertz < 999.5e9:
        raise InputError(Text("bandwidth: a designator covers 1 Hz to 999 GHz"))
    rounded = Context(prec=3, rounding=ROUND_HALF_UP).create_decimal(f"{hertz:.12g}")
    thousands, place = divmod(rounded.adjusted(), 3)
    digits = "".join(map(str, rounded.as_tuple().digits)).ljust(3, "0")
    return f"{digits[: place + 1]}{'HKMG'[thousands]}{digits[place + 1 :]}F8EJF"
