"""What the climate does to a scatter path: the shift of its median, and its slow fading."""

from typing import NamedTuple

from formulas.core.declaration import formula
from formulas.core.operations import at_most, ln, number, sqrt, where
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.db_normal import INTERMODULATION_SPREAD, THERMAL_SPREAD
from formulas.propagation.scatter.geometry import RX_SCATTER_HEIGHT, TX_SCATTER_HEIGHT
from formulas.propagation.scatter.loss import ITM
from formulas.sources import CAMPECHE, TN_101
from formulas.symbols import DISTANCE, FREQUENCY

SCATTER_ONSET = Var("d_so", "km", "distance at which scatter equals diffraction", above=0)
EFFECTIVE_DISTANCE = Var("d_e", "km", "effective distance", above=0)
DEVIATION = Var(
    "σ_T", "dB", "standard deviation of the hourly median below its median", least=0, less_is_better=True
)
FREQUENCY_FACTOR = Var("g_f", "", "frequency factor of the variability", above=0)
VARIABILITY = Var("Y_T", "dB", "slow fade for 99.9 % of the hours", least=0, less_is_better=True)


class Curve(NamedTuple):
    """Coefficients of `climate_curve`: two in dB, three in km."""

    c1: float
    c2: float
    x1: float
    x2: float
    x3: float


class Climate(NamedTuple):
    median: Curve
    deviation: Curve  # on the side of weaker signals
    varies_with_frequency: bool = False


_CONTINENTAL = Curve(-0.62, 9.19, 228.9, 205.2, 143.6)

# The Campeche design's own tables have misprinted exponents, so these are ITM's fits to the same curves.
CLIMATES = {
    "equatorial": Climate(Curve(-9.67, 12.7, 144.9, 190.3, 133.8), Curve(2.13, 159.5, 762.2, 123.6, 94.5)),
    "continental-subtropical": Climate(_CONTINENTAL, Curve(2.66, 7.67, 100.4, 172.5, 136.4)),
    "maritime-subtropical": Climate(
        Curve(1.26, 15.5, 262.6, 185.2, 99.8), Curve(6.11, 6.65, 138.2, 242.2, 178.6)
    ),
    "desert": Climate(Curve(-9.21, 9.05, 84.1, 101.1, 98.6), Curve(1.98, 13.11, 139.1, 132.7, 193.5)),
    "continental-temperate": Climate(_CONTINENTAL, Curve(2.68, 7.16, 93.7, 186.8, 133.5), True),
    "maritime-temperate-land": Climate(
        Curve(-0.39, 2.86, 141.7, 315.9, 167.4), Curve(6.86, 10.38, 187.8, 169.6, 108.9)
    ),
    "maritime-temperate-sea": Climate(
        Curve(3.15, 857.9, 2222, 164.8, 116.3), Curve(8.51, 169.8, 609.8, 119.9, 106.6)
    ),
}


@formula(
    SCATTER_ONSET,
    TN_101.at("(V.42)"),
    tx_height=TX_SCATTER_HEIGHT,
    rx_height=RX_SCATTER_HEIGHT,
    frequency=FREQUENCY,
)
def scatter_onset(tx_height: Real, rx_height: Real, frequency: Real) -> Real:
    """Where scatter overtakes diffraction on a smooth earth of 9000 km radius.

    >>> round(scatter_onset("50 m", "50 m", "100 MHz").magnitude)
    125
    """
    return 3 * sqrt(2 * tx_height) + 3 * sqrt(2 * rx_height) + 65 * (100 / frequency) ** (number(1) / 3)


@formula(EFFECTIVE_DISTANCE, TN_101.at("(V.40)"), distance=DISTANCE, scatter_onset=SCATTER_ONSET)
def effective_distance(distance: Real, scatter_onset: Real) -> Real:
    """The distance scaled so that scatter always sets in at 130 km.

    >>> effective_distance("200 km", "70 km").magnitude
    260.0
    """
    return where(
        at_most(distance, scatter_onset), 130 * distance / scatter_onset, 130 + distance - scatter_onset
    )


@formula(
    Var("V_de", "dB", "value of a climate curve"),
    ITM,
    effective_distance=EFFECTIVE_DISTANCE.within(high=1000),
    c1=Var("c_1", "dB", "far level of a climate curve"),
    c2=Var("c_2", "dB", "peak of a climate curve"),
    x1=Var("x_1", "km", "rise of a climate curve", above=0),
    x2=Var("x_2", "km", "place of a climate curve's peak"),
    x3=Var("x_3", "km", "width of a climate curve's peak", above=0),
)
def climate_curve(effective_distance: Real, c1: Real, c2: Real, x1: Real, x2: Real, x3: Real) -> Real:
    """The shape that fits both the climate adjustment and the variability, for every climate.

    >>> climate_curve("100 km", "1 dB", "5 dB", "100 km", "100 km", "50 km")
    <Gain 3.00 dB>
    """
    peak = c2 * x3**2 / (x3**2 + (effective_distance - x2) ** 2)
    return (c1 + peak) * (effective_distance**2 / (effective_distance**2 + x1**2))


@formula(FREQUENCY_FACTOR, ITM, frequency=FREQUENCY)
def variability_frequency_factor(frequency: Real) -> Real:
    """How the variability of a continental temperate climate changes with frequency.

    >>> round(variability_frequency_factor("358.6 MHz"), 2)
    1.17
    """
    return 0.92 + 0.25 / (1 + (1.77 * ln(0.133 * frequency / 47.7)) ** 2)


@formula(VARIABILITY, CAMPECHE.at("(V.82)"), deviation=DEVIATION, frequency_factor=FREQUENCY_FACTOR)
def slow_fade_depth(deviation: Real, frequency_factor: Real = 1) -> Real:
    """The fade of the hourly median for 99.9 % of the hours: 2.41 times that for 90 %, or 3.09 σ.

    >>> slow_fade_depth("6 dB")
    <Gain 18.54 dB>
    """
    return 3.09 * deviation * frequency_factor


@formula(THERMAL_SPREAD, CAMPECHE.at("(V.78)"), slow_fade_depth=VARIABILITY)
def thermal_spread(slow_fade_depth: Real) -> Real:
    """Standard deviation of a scatter hop's thermal noise. The source prints it without its root.

    >>> thermal_spread("26.6 dB")
    <Gain 9.88 dB>
    """
    return sqrt(12.73 + 0.12 * slow_fade_depth**2)


@formula(INTERMODULATION_SPREAD, CAMPECHE.at("(V.83)"), thermal_spread=THERMAL_SPREAD)
def intermodulation_spread(thermal_spread: Real) -> Real:
    """Standard deviation of a scatter hop's path intermodulation.

    >>> intermodulation_spread("10 dB")
    <Gain 7.00 dB>
    """
    return 0.7 * thermal_spread
