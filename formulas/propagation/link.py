"""The link equation: antennas, feeders, free space and the level received."""

from math import inf

from formulas.core.declaration import Condition, formula
from formulas.core.operations import LIGHT_SPEED, PI, at_least, exceeds, log10, where
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.sources import DEFINITION, DERIVED, MONTEVERDE
from formulas.symbols import (
    ANTENNA_GAIN,
    BASIC_LOSS,
    COUPLING_LOSS,
    DIAMETER,
    DIFFRACTION_LOSS,
    DISTANCE,
    FADE_MARGIN,
    FREQUENCY,
    GAS_LOSS,
    PASSIVE_GAIN,
    PATH_LOSS,
    POWER,
    RECEIVED_LEVEL,
    RX_GAIN,
    THRESHOLD,
    TX_GAIN,
    WAVELENGTH,
)

FREE_SPACE_LOSS = Var("L_fs", "dB", "free-space loss", less_is_better=True)
EFFICIENCY = Var("η", "%", "aperture efficiency", least=1, most=100)
FEEDER = Var("l", "m", "feeder length", least=0, most=10_000)
FEEDER_ATTENUATION = Var("α", "dB/m", "feeder attenuation", least=0, most=10, less_is_better=True)
FEEDER_LOSS = Var("L_f", "dB", "feeder loss", least=0, less_is_better=True)
BRANCHING_LOSS = Var("L_br", "dB", "branching loss", least=0, less_is_better=True)
EXTRA_LOSS = Var("L_x", "dB", "extra loss", least=0, less_is_better=True)
REQUIRED_MARGIN = Var("M_req", "dB", "required fade margin", less_is_better=True)
SPARE_MARGIN = Var("ΔM", "dB", "margin in hand")
MEASURED_LOSS = PATH_LOSS.called("L_pm", "path loss by the given level")


@formula(WAVELENGTH, DEFINITION, frequency=FREQUENCY)
def wavelength(frequency: Real) -> Real:
    """Wavelength in free space.

    >>> round(wavelength("450 MHz").magnitude, 4)
    0.6662
    """
    return LIGHT_SPEED / (frequency * 1e6)


@formula(
    FREE_SPACE_LOSS,
    DERIVED,
    # 42 dB is ten wavelengths.
    Condition(
        lambda result: exceeds(result, 42),
        Text("free-space loss holds only many wavelengths from the antenna"),
    ),
    distance=DISTANCE.measured_in("m"),
    wavelength=WAVELENGTH,
)
def free_space_loss(distance: Real, wavelength: Real) -> Real:
    """Loss between isotropic antennas in free space.

    >>> free_space_loss("38.8 km", wavelength("450 MHz"))
    <Gain 117.29 dB>
    """
    return 20 * log10(4 * PI * distance / wavelength)


@formula(
    ANTENNA_GAIN,
    DERIVED,
    Condition(
        lambda diameter, wavelength: at_least(diameter, 2 * wavelength),
        Text("a dish less than two wavelengths across does not follow the aperture formula"),
    ),
    diameter=DIAMETER,
    wavelength=WAVELENGTH,
    efficiency=EFFICIENCY.within(30, 85),
)
def dish_gain(diameter: Real, wavelength: Real, efficiency: Real) -> Real:
    """Gain of a circular aperture.

    >>> dish_gain("3 m", wavelength("6175 MHz"), "55 %")
    <Gain 43.17 dBi>
    """
    return 10 * log10(efficiency / 100 * (PI * diameter / wavelength) ** 2)


@formula(FEEDER_LOSS, DEFINITION, feeder=FEEDER, feeder_attenuation=FEEDER_ATTENUATION)
def feeder_loss(feeder: Real, feeder_attenuation: Real) -> Real:
    """Loss of a cable or waveguide run.

    >>> feeder_loss("120 m", "3 dB/100m")
    <Gain 3.60 dB>
    """
    return feeder * feeder_attenuation


@formula(
    BASIC_LOSS,
    DEFINITION,
    free_space_loss=FREE_SPACE_LOSS,
    diffraction_loss=DIFFRACTION_LOSS,
    gas_loss=GAS_LOSS,
    passive_gain=PASSIVE_GAIN,
)
def basic_loss(
    free_space_loss: Real, diffraction_loss: Real = 0, gas_loss: Real = 0, passive_gain: Real = 0
) -> Real:
    """Median loss between isotropic antennas on a line-of-sight or diffraction path.

    >>> basic_loss("117.29 dB", "10 dB")
    <Gain 127.29 dB>
    """
    return free_space_loss + diffraction_loss + gas_loss - passive_gain


@formula(
    PATH_LOSS,
    MONTEVERDE.at("(2-15)"),
    Condition(
        lambda basic_loss, tx_gain, rx_gain: at_least(basic_loss - tx_gain - rx_gain, 6),
        Text("the antennas are in each other's near field, where their gains do not hold"),
    ),
    basic_loss=BASIC_LOSS,
    tx_gain=TX_GAIN,
    rx_gain=RX_GAIN,
    coupling_loss=COUPLING_LOSS,
    tx_feeder_loss=FEEDER_LOSS.called("L_ft", "transmitting feeder loss"),
    rx_feeder_loss=FEEDER_LOSS.called("L_fr", "receiving feeder loss"),
    tx_branching_loss=BRANCHING_LOSS.called("L_brt", "transmitting branching loss"),
    rx_branching_loss=BRANCHING_LOSS.called("L_brr", "receiving branching loss"),
    extra_loss=EXTRA_LOSS,
    foliage_loss=Var("L_v", "dB", "foliage loss", least=0, less_is_better=True),
    splitter_loss=Var("L_sp", "dB", "splitter loss", least=0, less_is_better=True),
)
def path_loss(
    basic_loss: Real,
    tx_gain: Real,
    rx_gain: Real,
    coupling_loss: Real = 0,
    tx_feeder_loss: Real = 0,
    rx_feeder_loss: Real = 0,
    tx_branching_loss: Real = 0,
    rx_branching_loss: Real = 0,
    extra_loss: Real = 0,
    foliage_loss: Real = 0,
    splitter_loss: Real = 0,
) -> Real:
    """Loss from the transmitter's output to the receiver's input.

    >>> path_loss("121.84 dB", "16 dBd", "16 dBd", extra_loss="7 dB")
    <Gain 92.54 dB>
    """
    on_path = basic_loss + coupling_loss + foliage_loss
    with_lines = on_path + tx_feeder_loss + rx_feeder_loss + tx_branching_loss + rx_branching_loss
    return with_lines + splitter_loss + extra_loss - tx_gain - rx_gain


@formula(RECEIVED_LEVEL, MONTEVERDE.at("(2-16)"), power=POWER, path_loss=PATH_LOSS)
def received_level(power: Real, path_loss: Real) -> Real:
    """Level at the receiver's input, unfaded.

    >>> received_level("10 W", "92.5 dB")
    <Level -52.50 dBm>
    """
    return power - path_loss


@formula(FADE_MARGIN, DEFINITION, received_level=RECEIVED_LEVEL, threshold=THRESHOLD)
def fade_margin(received_level: Real, threshold: Real) -> Real:
    """How far the signal may fade before it reaches the threshold.

    >>> fade_margin("-52.5 dBm", "-90 dBm")
    <Gain 37.50 dB>
    """
    return received_level - threshold


@formula(
    Var("P_req", "dBm", "required transmitter power", less_is_better=True),
    DEFINITION,
    threshold=THRESHOLD,
    path_loss=PATH_LOSS,
    required_fade_margin=REQUIRED_MARGIN,
)
def required_power(threshold: Real, path_loss: Real, required_fade_margin: Real = 0) -> Real:
    """The power that reaches the threshold with the required margin. A negative margin counts as none.

    >>> required_power("-95 dBm", "109.5 dB", "31.5 dB")
    <Level 46.00 dBm>
    """
    return threshold + path_loss + where(exceeds(required_fade_margin, 0), required_fade_margin, 0)


@formula(
    SPARE_MARGIN,
    DEFINITION,
    fade_margin=FADE_MARGIN,
    required_fade_margin=REQUIRED_MARGIN,
)
def spare_margin(fade_margin: Real, required_fade_margin: Real) -> Real:
    """The fade margin beyond what the reliability needs.

    >>> spare_margin("37.5 dB", "21 dB")
    <Gain 16.50 dB>
    """
    return fade_margin - required_power.bare(0, 0, required_fade_margin)


@formula(
    required_power.result,
    DERIVED,
    power=POWER,
    margin=SPARE_MARGIN,
    rising_share=Var(
        "s_i", "", "share of the threshold that rises with the power", least=0, most=1, less_is_better=True
    ),
)
def power_for_margin(power: Real, margin: Real, rising_share: Real = 0) -> Real:
    """The power that uses up the margin in hand, or makes up its lack. Unbounded if none suffices.

    An interferer at a fixed ratio rises with the wanted carrier, and so does its share of the threshold.

    >>> power_for_margin("37 dBm", "-3 dB"), power_for_margin("37 dBm", "-3 dB", 0.25)
    (<Level 40.00 dBm>, <Level 41.75 dBm>)
    """
    room = 10 ** (margin / 10) - rising_share
    return where(room > 0, power - 10 * log10(room / (1 - rising_share)), inf)


@formula(MEASURED_LOSS, DEFINITION, power=POWER, received_level=RECEIVED_LEVEL)
def measured_path_loss(power: Real, received_level: Real) -> Real:
    """The path loss that a measured level implies.

    >>> measured_path_loss("10 W", "-60 dBm")
    <Gain 100.00 dB>
    """
    return power - received_level
