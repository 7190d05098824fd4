"""Thermal noise: the receiver's floor and threshold, and what reaches a telephone channel."""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import BOLTZMANN, at_least, log10
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.power import PSOPHOMETRIC_WEIGHTING
from formulas.sources import CONVENTION, DEFINITION, MONTEVERDE
from formulas.symbols import (
    CHANNEL_BANDWIDTH,
    CHANNEL_FREQUENCY,
    DEVIATION,
    DIVERSITY_GAIN,
    EMPHASIS_GAIN,
    PATH_LOSS,
    POWER,
    RECEIVED_LEVEL,
    SNR,
    THRESHOLD,
    WEIGHTING,
)

TEMPERATURE = Var("T", "K", "noise temperature", above=0, most=1e7, less_is_better=True)
ANTENNA_TEMPERATURE = TEMPERATURE.called("T_a", "antenna temperature at the receiver's input")
NOISE_FIGURE = Var("F", "dB", "noise figure", least=0, most=60, less_is_better=True)
NOISE_FLOOR = Var("P_n", "dBm", "thermal noise in one channel's bandwidth", less_is_better=True)
IF_NOISE = Var("P_if", "dBm", "thermal noise in the receiver's bandwidth", less_is_better=True)
THRESHOLD_CNR = Var("C/N_thr", "dB", "carrier-to-noise ratio at threshold", least=-10, most=60)
THERMAL_SNR = SNR.called("S/N_th", "signal to thermal noise")
SYSTEM_VALUE = Var("SV", "dB", "system value", above=0)

CHANNEL_WIDTH = 3.1  # kHz
STANDARD_TEMPERATURE = 290.0  # K
ROOM_TEMPERATURES = 260.0, 320.0  # K: the references that designs use
FM_THRESHOLD = 10.0  # dB

_CHANNEL = {
    "noise_floor": NOISE_FLOOR,
    "noise_figure": NOISE_FIGURE,
    "deviation": DEVIATION,
    "channel_frequency": CHANNEL_FREQUENCY,
    "emphasis_gain": EMPHASIS_GAIN,
    "weighting": WEIGHTING,
    "diversity_gain": DIVERSITY_GAIN,
}
# At 6 kHz the parabola's curvature across 3.1 kHz costs 0.1 dB.
_NARROW = Condition(
    lambda channel_frequency: at_least(channel_frequency, 6),
    Text("below 6 kHz a channel is too wide for the noise at its centre to stand for the whole"),
)


@formula(
    Var("P_n", "dBm", "thermal noise power", less_is_better=True),
    DEFINITION,
    noise_temperature=TEMPERATURE,
    bandwidth=Var("B", "Hz", "noise bandwidth", above=0),
)
def noise_floor(noise_temperature: Real, bandwidth: Real) -> Real:
    """Thermal noise available in a bandwidth.

    >>> noise_floor("300 K", "3.1 kHz")
    <Level -138.91 dBm>
    """
    return 10 * log10(BOLTZMANN * noise_temperature * bandwidth) + 30


@formula(
    NOISE_FLOOR,
    MONTEVERDE,
    noise_temperature=TEMPERATURE,
    channel_bandwidth=CHANNEL_BANDWIDTH.measured_in("Hz"),
)
def channel_noise_floor(
    noise_temperature: Real = STANDARD_TEMPERATURE, channel_bandwidth: Real = 1000 * CHANNEL_WIDTH
) -> Real:
    """Thermal noise in the bandwidth of one telephone channel.

    >>> channel_noise_floor()
    <Level -139.06 dBm>
    """
    return noise_floor.bare(noise_temperature, channel_bandwidth)


@formula(TEMPERATURE, DEFINITION, antenna_temperature=ANTENNA_TEMPERATURE, noise_figure=NOISE_FIGURE)
def effective_temperature(antenna_temperature: Real, noise_figure: Real) -> Real:
    """The temperature at which k·T·F is the noise of an antenna and a receiver, k·(Ta + 290(F − 1)).

    A cold antenna lowers only its own part: at 50 K it gains a 7 dB receiver 0.8 dB.

    >>> round(effective_temperature("50 K", "7 dB").magnitude)
    242
    """
    factor = 10 ** (noise_figure / 10)
    return (antenna_temperature + STANDARD_TEMPERATURE * (factor - 1)) / factor


@formula(THRESHOLD, CONVENTION, if_noise=IF_NOISE, noise_figure=NOISE_FIGURE, threshold_cnr=THRESHOLD_CNR)
def receiver_threshold(if_noise: Real, noise_figure: Real, threshold_cnr: Real = FM_THRESHOLD) -> Real:
    """The level below which noise peaks capture the discriminator.

    >>> receiver_threshold(noise_floor("290 K", "20 MHz"), "7 dB")
    <Level -83.96 dBm>
    """
    return if_noise + noise_figure + threshold_cnr


@formula(THERMAL_SNR, MONTEVERDE, _NARROW, received_level=RECEIVED_LEVEL, **_CHANNEL)
def thermal_snr(
    received_level: Real,
    noise_floor: Real,
    noise_figure: Real,
    deviation: Real,
    channel_frequency: Real,
    emphasis_gain: Real = 0,
    weighting: Real = PSOPHOMETRIC_WEIGHTING,
    diversity_gain: Real = 0,
) -> Real:
    """Test tone to weighted thermal noise in one channel, above threshold.

    >>> thermal_snr("-60 dBm", "-138.9 dBm", "3.5 dB", "35 kHz", "98 kHz", "4 dB")
    <Gain 72.96 dB>
    """
    carrier_to_noise = received_level - noise_floor - noise_figure
    flat = carrier_to_noise + 20 * log10(deviation / channel_frequency)
    return flat + emphasis_gain + weighting + diversity_gain


@formula(SYSTEM_VALUE, MONTEVERDE, _NARROW, power=POWER, **_CHANNEL)
def system_value(
    power: Real,
    noise_floor: Real,
    noise_figure: Real,
    deviation: Real,
    channel_frequency: Real,
    emphasis_gain: Real = 0,
    weighting: Real = PSOPHOMETRIC_WEIGHTING,
    diversity_gain: Real = 0,
) -> Real:
    """The equipment's figure of merit: the signal-to-noise ratio it would give with no path loss.

    >>> system_value("10 W", "-138.9 dBm", "3.5 dB", "35 kHz", "98 kHz", "4 dB")
    <Gain 172.96 dB>
    """
    return thermal_snr.bare(
        power,
        noise_floor,
        noise_figure,
        deviation,
        channel_frequency,
        emphasis_gain,
        weighting,
        diversity_gain,
    )


@formula(THERMAL_SNR, MONTEVERDE.at("(2-17)"), system_value=SYSTEM_VALUE, path_loss=PATH_LOSS)
def snr_from_system_value(system_value: Real, path_loss: Real) -> Real:
    """Signal to thermal noise from a manufacturer's system value.

    >>> snr_from_system_value("173 dB", "92.5 dB")
    <Gain 80.50 dB>
    """
    return system_value - path_loss


@formula(SYSTEM_VALUE, MONTEVERDE.at("(2-17)"), thermal_snr=THERMAL_SNR, path_loss=PATH_LOSS)
def system_value_from_snr(thermal_snr: Real, path_loss: Real) -> Real:
    """The system value that a measured signal-to-noise ratio implies.

    >>> system_value_from_snr("80.5 dB", "92.5 dB")
    <Gain 173.00 dB>
    """
    return thermal_snr + path_loss
