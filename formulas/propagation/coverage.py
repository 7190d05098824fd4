"""Serving an area from one site, through trees and splitters, and what is then measured."""

from formulas.core.declaration import formula
from formulas.core.operations import log10
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.geometry import GROUND, TX_ALTITUDE
from formulas.propagation.link import path_loss
from formulas.sources import COLTA, DEFINITION, HUALLAGA
from formulas.symbols import DIFFRACTION_LOSS, FREQUENCY, RECEIVED_LEVEL

FOLIAGE = Var("d_v", "m", "depth of foliage", least=0, most=100_000)
WAYS = Var("n_sp", "", "outputs of the splitter", least=1, most=1000, whole=True)
INSERTION_LOSS = Var("L_i", "dB", "insertion loss of the splitter", least=0, most=50, less_is_better=True)
RADIAL_GROUND = GROUND.called("H_az", "mean ground along the radial")
EFFECTIVE_HEIGHT = Var("h_az", "m", "effective height along the radial")
MEASURED = Var("P_m", "dBm", "measured level", least=-200, most=60)
MEASURED_EXCESS = Var("ΔP_m", "dB", "measured level less predicted")


@formula(
    path_loss.arguments["foliage_loss"],
    COLTA.at("(2-9)"),
    frequency=FREQUENCY.within(200, 95_000),
    foliage=FOLIAGE.within(high=400),
)
def foliage_loss(frequency: Real, foliage: Real) -> Real:
    """Loss through a grove of trees. The source prints GHz for the frequency, where MHz is meant.

    >>> foliage_loss("1000 MHz", "10 m")
    <Gain 6.32 dB>
    """
    return 0.2 * frequency**0.3 * foliage**0.6


@formula(path_loss.arguments["splitter_loss"], DEFINITION, ways=WAYS, insertion_loss=INSERTION_LOSS)
def splitter_loss(ways: Real, insertion_loss: Real = 0) -> Real:
    """Loss to each output of a splitter that shares the power equally.

    >>> splitter_loss(4, "0.5 dB")
    <Gain 6.52 dB>
    """
    return 10 * log10(ways) + insertion_loss


@formula(EFFECTIVE_HEIGHT, HUALLAGA.at("(4.10)"), tx_altitude=TX_ALTITUDE, ground=RADIAL_GROUND)
def effective_height(tx_altitude: Real, ground: Real) -> Real:
    """An antenna's altitude less the mean of the ground along a radial.

    >>> round(effective_height("310 m", "298.1 m").magnitude, 1)
    11.9
    """
    return tx_altitude - ground


@formula(MEASURED_EXCESS, DEFINITION, measured=MEASURED, received_level=RECEIVED_LEVEL)
def measured_excess(measured: Real, received_level: Real) -> Real:
    """How much stronger the signal is than predicted.

    >>> measured_excess("-70 dBm", "-62.3 dBm")
    <Gain -7.70 dB>
    """
    return measured - received_level


@formula(
    Var("L_dm", "dB", "diffraction loss that the measurement implies", less_is_better=True),
    DEFINITION,
    diffraction_loss=DIFFRACTION_LOSS,
    measured_excess=MEASURED_EXCESS,
)
def measured_diffraction_loss(diffraction_loss: Real, measured_excess: Real) -> Real:
    """The diffraction loss, if all the other terms of the budget are right.

    >>> measured_diffraction_loss("16.3 dB", "-7.7 dB")
    <Gain 24.00 dB>
    """
    return diffraction_loss - measured_excess
