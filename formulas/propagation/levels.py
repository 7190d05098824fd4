"""The levels that link engineers quote beside the received level."""

from formulas.core.declaration import formula
from formulas.core.operations import PI, log10
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.sources import DEFINITION
from formulas.symbols import (
    BASIC_LOSS,
    FADE_MARGIN,
    PATH_LOSS,
    POWER,
    RECEIVED_LEVEL,
    THRESHOLD,
    TX_GAIN,
    WAVELENGTH,
)

EIRP = Var("EIRP", "dBm", "equivalent isotropic radiated power")
FIELD_STRENGTH = Var("E", "dBµV/m", "field strength at the receiver")
SYSTEM_GAIN = Var("G_s", "dB", "system gain")
OVERLOAD = Var("P_max", "dBm", "overload level", least=-120, most=40)
OVERLOAD_MARGIN = Var("M_o", "dB", "margin to overload")
SENDING_LOSS = Var("L_t", "dB", "loss between the transmitter and its antenna", less_is_better=True)
ONWARD_LOSS = Var("L_on", "dB", "loss from the radiated power to the receiver", less_is_better=True)
RECEIVING_LOSS = Var("L_r", "dB", "loss from an isotropic antenna to the receiver", less_is_better=True)
_FOLIAGE = Var("L_v", "dB", "foliage loss", least=0, less_is_better=True)
RAISED = Var("ΔP_thr", "dB", "rise of the threshold by interference", less_is_better=True)


@formula(EIRP, DEFINITION, power=POWER, tx_gain=TX_GAIN, sending_loss=SENDING_LOSS)
def eirp(power: Real, tx_gain: Real, sending_loss: Real = 0) -> Real:
    """The power that an isotropic antenna would need to give the same field.

    >>> eirp("500 mW", "42 dBi", "5.525 dB")
    <Level 63.46 dBm>
    """
    return power + tx_gain - sending_loss


@formula(FIELD_STRENGTH, DEFINITION, level=RECEIVED_LEVEL, wavelength=WAVELENGTH)
def isotropic_field(level: Real, wavelength: Real) -> Real:
    """The field in which an isotropic antenna gives a level: E = 2π·√(120 P)/λ.

    >>> isotropic_field("-60 dBm", "3 m")
    <Level 57.21 dBµV/m>
    """
    return level + 90 + 10 * log10(480 * PI**2 / wavelength**2)


@formula(
    FIELD_STRENGTH, DEFINITION, eirp=EIRP, basic_loss=BASIC_LOSS, wavelength=WAVELENGTH, foliage_loss=_FOLIAGE
)
def field_strength(eirp: Real, basic_loss: Real, wavelength: Real, foliage_loss: Real = 0) -> Real:
    """√(30·EIRP)/d, less any loss beyond that of free space.

    >>> from formulas import free_space_loss
    >>> field_strength("450 W", free_space_loss("4.4 km", "2 m"), "2 m")
    <Level 88.43 dBµV/m>
    """
    return isotropic_field.bare(eirp - basic_loss - foliage_loss, wavelength)


@formula(
    RECEIVED_LEVEL,
    DEFINITION,
    field_strength=FIELD_STRENGTH,
    wavelength=WAVELENGTH,
    receiving_loss=RECEIVING_LOSS,
)
def level_from_field(field_strength: Real, wavelength: Real, receiving_loss: Real = 0) -> Real:
    """The level that a measured field gives. The antenna's gain counts as a negative loss.

    >>> level_from_field("57.21 dBµV/m", "3 m", "-10 dB")
    <Level -50.00 dBm>
    """
    return field_strength - isotropic_field.bare(0, wavelength) - receiving_loss


@formula(RECEIVED_LEVEL, DEFINITION, eirp=EIRP, onward_loss=ONWARD_LOSS)
def level_from_eirp(eirp: Real, onward_loss: Real) -> Real:
    """The received level from a licence's radiated power.

    >>> level_from_eirp("60 dBm", "100 dB")
    <Level -40.00 dBm>
    """
    return eirp - onward_loss


@formula(SYSTEM_GAIN, DEFINITION, power=POWER, threshold=THRESHOLD)
def system_gain(power: Real, threshold: Real) -> Real:
    """The most path loss that the radios can bear.

    >>> system_gain("500 mW", "-72 dBm")
    <Gain 98.99 dB>
    """
    return power - threshold


@formula(FADE_MARGIN, DEFINITION, system_gain=SYSTEM_GAIN, path_loss=PATH_LOSS, raised=RAISED)
def margin_from_system_gain(system_gain: Real, path_loss: Real, raised: Real = 0) -> Real:
    """The fade margin from a datasheet's system gain.

    >>> margin_from_system_gain("99 dB", "65 dB")
    <Gain 34.00 dB>
    """
    return system_gain - path_loss - raised


@formula(OVERLOAD_MARGIN, DEFINITION, overload=OVERLOAD, received_level=RECEIVED_LEVEL)
def overload_margin(overload: Real, received_level: Real) -> Real:
    """How far the unfaded level is below the most that the receiver takes.

    >>> overload_margin("-10 dBm", "-32 dBm")
    <Gain 22.00 dB>
    """
    return overload - received_level
