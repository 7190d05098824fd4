"""A receiver's noise, stage by stage, and its carrier-to-noise ratio."""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import PI, at_least, exp, log10
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise import thermal
from formulas.noise.power import PSOPHOMETRIC_WEIGHTING
from formulas.noise.thermal import (
    ANTENNA_TEMPERATURE,
    IF_NOISE,
    NOISE_FIGURE,
    STANDARD_TEMPERATURE,
    THRESHOLD_CNR,
)
from formulas.propagation.levels import RAISED
from formulas.sources import DEFINITION, RODDY, TEXTBOOKS
from formulas.symbols import (
    CHANNEL_BANDWIDTH,
    CHANNEL_FREQUENCY,
    DEVIATION,
    DIVERSITY_GAIN,
    EMPHASIS_GAIN,
    FADE_MARGIN,
    RECEIVED_LEVEL,
    SNR,
    WEIGHTING,
)

CNR = Var("C/N", "dB", "carrier-to-noise ratio in the IF")
BANDWIDTH = Var("B", "kHz", "noise bandwidth", above=0)
STAGE_GAIN = Var("G", "dB", "gain of the stage", least=-60, most=150)
STAGE_LOSS = Var("L_st", "dB", "loss of the stage", least=0, most=60, less_is_better=True)
RECEIVER_TEMPERATURE = Var("T_e", "K", "equivalent noise temperature", least=0, most=3e8, less_is_better=True)
GAIN_SO_FAR = Var("G_c", "dB", "gain up to and with the stage")
FIGURE_SO_FAR = NOISE_FIGURE.called("F_c", "noise figure up to and with the stage")
PEAK_INDEX = Var("β", "", "peak deviation over the top frequency", above=0)


@formula(RECEIVER_TEMPERATURE, DEFINITION, noise_figure=NOISE_FIGURE)
def temperature_from_figure(noise_figure: Real) -> Real:
    """A receiver's own noise, as a temperature at its input.

    >>> round(temperature_from_figure("2 dB").magnitude, 1)
    169.6
    """
    return STANDARD_TEMPERATURE * (10 ** (noise_figure / 10) - 1)


@formula(NOISE_FIGURE, DEFINITION, temperature=RECEIVER_TEMPERATURE)
def figure_from_temperature(temperature: Real) -> Real:
    """The noise figure of a receiver with this equivalent temperature.

    >>> figure_from_temperature("169.6 K")
    <Gain 2.00 dB>
    """
    return 10 * log10(1 + temperature / STANDARD_TEMPERATURE)


@formula(
    ANTENNA_TEMPERATURE,
    DEFINITION,
    sky_temperature=thermal.TEMPERATURE.called("T_sky", "noise temperature at the antenna"),
    feeder_loss=STAGE_LOSS.called("L_f", "feeder loss"),
)
def temperature_behind_feeder(sky_temperature: Real, feeder_loss: Real) -> Real:
    """A feeder at 290 K dims the sky's noise, and adds its own.

    >>> round(temperature_behind_feeder("120 K", "2 dB").magnitude, 1)
    182.7
    """
    return STANDARD_TEMPERATURE + (sky_temperature - STANDARD_TEMPERATURE) * 10 ** (-feeder_loss / 10)


@formula(
    FIGURE_SO_FAR,
    DEFINITION,
    first_figure=NOISE_FIGURE.called("F_1", "noise figure of all that comes before"),
    first_gain=GAIN_SO_FAR.called("G_1", "gain of all that comes before"),
    next_figure=NOISE_FIGURE.called("F_2", "noise figure of the next stage"),
)
def cascade_figure(first_figure: Real, first_gain: Real, next_figure: Real) -> Real:
    """Friis's rule: a stage's noise counts for less by the gain in front of it.

    >>> cascade_figure("9 dB", "15 dB", "20 dB")
    <Gain 10.44 dB>
    """
    return 10 * log10(10 ** (first_figure / 10) + (10 ** (next_figure / 10) - 1) / 10 ** (first_gain / 10))


@formula(CNR, DEFINITION, received_level=RECEIVED_LEVEL, if_noise=IF_NOISE, noise_figure=NOISE_FIGURE)
def cnr(received_level: Real, if_noise: Real, noise_figure: Real) -> Real:
    """The carrier over the thermal noise in the IF.

    >>> cnr("-60 dBm", "-101 dBm", "7 dB")
    <Gain 34.00 dB>
    """
    return received_level - if_noise - noise_figure


@formula(RECEIVED_LEVEL, DEFINITION, cnr=CNR, if_noise=IF_NOISE, noise_figure=NOISE_FIGURE)
def level_from_cnr(cnr: Real, if_noise: Real, noise_figure: Real) -> Real:
    """The level that gives a carrier-to-noise ratio.

    >>> level_from_cnr("34 dB", "-101 dBm", "7 dB")
    <Level -60.00 dBm>
    """
    return cnr + if_noise + noise_figure


@formula(FADE_MARGIN, DEFINITION, cnr=CNR, threshold_cnr=THRESHOLD_CNR, raised=RAISED)
def margin_from_cnr(cnr: Real, threshold_cnr: Real = thermal.FM_THRESHOLD, raised: Real = 0) -> Real:
    """The fade that brings the carrier down to the threshold.

    >>> margin_from_cnr("25 dB")
    <Gain 15.00 dB>
    """
    return cnr - threshold_cnr - raised


@formula(
    CNR.called("C/N_b", "carrier-to-noise ratio in another bandwidth"),
    DEFINITION,
    cnr=CNR,
    bandwidth=BANDWIDTH,
    other=BANDWIDTH.called("B_2", "the other bandwidth"),
)
def cnr_in_band(cnr: Real, bandwidth: Real, other: Real) -> Real:
    """White noise grows with the band in which it is measured.

    >>> cnr_in_band("25 dB", "20 MHz", "2 MHz")
    <Gain 35.00 dB>
    """
    return cnr + 10 * log10(bandwidth / other)


@formula(
    thermal.THERMAL_SNR,
    RODDY,
    *thermal.thermal_snr.conditions,
    cnr=CNR,
    bandwidth=BANDWIDTH,
    deviation=DEVIATION,
    channel_frequency=CHANNEL_FREQUENCY,
    channel_bandwidth=CHANNEL_BANDWIDTH,
    emphasis_gain=EMPHASIS_GAIN,
    weighting=WEIGHTING,
    diversity_gain=DIVERSITY_GAIN,
)
def snr_from_cnr(
    cnr: Real,
    bandwidth: Real,
    deviation: Real,
    channel_frequency: Real,
    channel_bandwidth: Real = thermal.CHANNEL_WIDTH,
    emphasis_gain: Real = 0,
    weighting: Real = PSOPHOMETRIC_WEIGHTING,
    diversity_gain: Real = 0,
) -> Real:
    """Test tone to weighted thermal noise in one channel, from the carrier-to-noise ratio.

    >>> snr_from_cnr("25 dB", "778 kHz", "35 kHz", "108 kHz", emphasis_gain="4 dB")
    <Gain 45.71 dB>
    """
    in_channel = cnr_in_band.bare(cnr, bandwidth, channel_bandwidth)
    return thermal.thermal_snr.bare(
        in_channel, 0, 0, deviation, channel_frequency, emphasis_gain, weighting, diversity_gain
    )


@formula(
    SNR,
    RODDY,
    Condition(
        lambda cnr: at_least(cnr, thermal.FM_THRESHOLD),
        Text("below threshold the real noise is far higher than this"),
    ),
    cnr=CNR,
    index=PEAK_INDEX,
)
def tone_snr(cnr: Real, index: Real) -> Real:
    """One tone at full deviation, with the carrier-to-noise ratio in Carson's bandwidth.

    >>> tone_snr("20 dB", 5)
    <Gain 46.53 dB>
    """
    return cnr + 10 * log10(3 * index**2 * (index + 1))


@formula(
    SNR.called("S/N", "unweighted signal-to-noise ratio of the whole baseband"),
    TEXTBOOKS,
    Condition(
        lambda baseband_cnr, index: at_least(baseband_cnr, 10 * log10(4 * index + 4)),
        Text("with under 3 dB of C/N in the IF, the real S/N is far lower than this"),
    ),
    baseband_cnr=CNR.called("γ", "carrier to the noise in a band as wide as the baseband"),
    index=PEAK_INDEX.within(1),
)
def snr_through_threshold(baseband_cnr: Real, index: Real) -> Real:
    """One tone at full deviation, with the clicks that make the threshold's knee.

    >>> snr_through_threshold("30 dB", 10)
    <Gain 51.76 dB>
    """
    ratio = 10 ** (baseband_cnr / 10)
    clicks = 12 * index / PI * ratio * exp(-ratio / (2 * index + 2))
    return 10 * log10(1.5 * index**2 * ratio / (1 + clicks))
