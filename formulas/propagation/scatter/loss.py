"""The median basic loss of a scatter path, term by term."""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import (
    PI,
    at_least,
    at_most,
    exceeds,
    exp,
    log10,
    maximum,
    minimum,
    sqrt,
    under,
    where,
)
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.geometry import HORIZON_ALTITUDE, SURFACE_REFRACTIVITY
from formulas.propagation.scatter.geometry import (
    ASYMMETRY,
    CROSSING_HEIGHT,
    HORIZON_GAP,
    SCATTER_ANGLE,
    SCATTER_HEIGHT,
    crossing_height,
)
from formulas.sources import TN_101
from formulas.symbols import DISTANCE, FREQUENCY, WAVELENGTH

ITM = Source("NTIA ITM", Text("NTIA, source code of the Irregular Terrain Model, github.com/NTIA/itm"))

ANGULAR_DISTANCE = Var("x_θ", "km", "scatter angle times distance", above=0)
ATTENUATION = Var("F_θd", "dB", "attenuation function", less_is_better=True)
EFFICIENCY = Var("η_s", "", "scattering efficiency", above=0)
HEIGHT_RATIO = Var("r", "", "antenna height parameter", above=0)
TX_RATIO = HEIGHT_RATIO.called("r_1", "height parameter of the transmitting antenna")
RX_RATIO = HEIGHT_RATIO.called("r_2", "height parameter of the receiving antenna")
END_GAIN = Var("H_0r", "dB", "frequency gain of one end")
TX_END_GAIN = END_GAIN.called("H_01", "frequency gain of the transmitting end")
RX_END_GAIN = END_GAIN.called("H_02", "frequency gain of the receiving end")
ASYMMETRY_TERM = Var("ΔH_0", "dB", "asymmetry term")
PAIR_GAIN = Var("H_0m", "dB", "frequency gain of both ends")
LOW_VOLUME_GAIN = Var("H_00", "dB", "frequency gain for a scattering efficiency of 0")
FREQUENCY_GAIN = Var("H_0", "dB", "frequency gain function", less_is_better=True)
EFFICIENCY_CORRECTION = Var("F_0", "dB", "scattering efficiency correction")
ABSORPTION = Var("A_a", "dB", "atmospheric absorption", least=0, less_is_better=True)
CLIMATE_ADJUSTMENT = Var("V_de", "dB", "climate adjustment")
SCATTER_LOSS = Var("L_bs", "dB", "scatter loss", less_is_better=True)

_H0_CURVES = ((25, 24), (80, 45), (177, 68), (395, 80), (705, 105))  # for efficiencies 1 to 5
_REFRACTIVITY = SURFACE_REFRACTIVITY.within(250, 400)


@formula(ANGULAR_DISTANCE, TN_101, scatter_angle=SCATTER_ANGLE, distance=DISTANCE)
def angular_distance(scatter_angle: Real, distance: Real) -> Real:
    """The argument of the attenuation function.

    >>> angular_distance("20 mrad", "200 km").magnitude
    4.0
    """
    return scatter_angle * distance / 1000


@formula(
    ATTENUATION, ITM, angular_distance=ANGULAR_DISTANCE.within(0.01, 300), surface_refractivity=_REFRACTIVITY
)
def attenuation_function(angular_distance: Real, surface_refractivity: Real) -> Real:
    """F(θd). The three published fits meet within 0.01 dB at 10 km, and 0.31 dB at 70 km.

    >>> attenuation_function("10 km", 301)
    <Gain 169.12 dB>
    """
    x = angular_distance
    far = where(at_most(x, 70), 129.5 + 0.212 * x + 37.5 * log10(x), 119.2 + 0.157 * x + 45 * log10(x))
    standard = where(at_most(x, 10), 135.82 + 0.33 * x + 30 * log10(x), far)
    return standard - 0.1 * (surface_refractivity - 301) * exp(-x / 40)


@formula(EFFICIENCY, TN_101.at("(V.28)"), crossing_height=CROSSING_HEIGHT, surface_refractivity=_REFRACTIVITY)
def scattering_efficiency(crossing_height: Real, surface_refractivity: Real) -> Real:
    """How fast scattering weakens with height across the common volume.

    >>> round(scattering_efficiency("1 km", 301), 3)
    0.482
    """
    air = 0.031 - 0.00232 * surface_refractivity + 5.67e-6 * surface_refractivity**2
    return 0.5695 * crossing_height * (1 + air * exp(-3.8e-6 * crossing_height**6))


@formula(
    HEIGHT_RATIO,
    TN_101.at("(V.30)"),
    Condition(
        lambda result: at_least(result, 0.2),
        Text("the antenna is too low, in wavelengths, for the scatter law"),
    ),
    scatter_angle=SCATTER_ANGLE,
    height=SCATTER_HEIGHT.within(high=1000),
    wavelength=WAVELENGTH,
)
def height_parameter(scatter_angle: Real, height: Real, wavelength: Real) -> Real:
    """When small, the wave reflected by the ground in front of the antenna cancels the direct one.

    >>> round(height_parameter("20 mrad", "30 m", "0.15 m"), 1)
    50.3
    """
    return 4 * PI * scatter_angle * height / (1000 * wavelength)


@formula(END_GAIN, ITM, height_parameter=HEIGHT_RATIO, scattering_efficiency=EFFICIENCY)
def end_frequency_gain(height_parameter: Real, scattering_efficiency: Real) -> Real:
    """H₀(r), interpolated between the curves for efficiencies of 1 to 5. Despite its name it is a loss.

    >>> end_frequency_gain(1, 1)
    <Gain 16.99 dB>
    """
    r, eta = height_parameter, scattering_efficiency
    curves = [10 * log10(1 + a / r**4 + b / r**2) for a, b in _H0_CURVES]
    gain = curves[-1]
    for j in (4, 3, 2, 1):
        gain = where(under(eta, j + 1), (j + 1 - eta) * curves[j - 1] + (eta - j) * curves[j], gain)
    return where(at_most(eta, 1), curves[0], gain)


def _within_a_decade(ratio: Real) -> Real:
    return where(under(ratio, 0.1), 0.1, where(exceeds(ratio, 10), 10, ratio))


@formula(
    ASYMMETRY_TERM,
    TN_101.at("(V.32)"),
    scattering_efficiency=EFFICIENCY,
    asymmetry=ASYMMETRY,
    tx_height_parameter=TX_RATIO,
    rx_height_parameter=RX_RATIO,
)
def asymmetry_term(
    scattering_efficiency: Real, asymmetry: Real, tx_height_parameter: Real, rx_height_parameter: Real
) -> Real:
    """The change in H₀ on a lopsided path. Both ratios are held between 0.1 and 10.

    >>> asymmetry_term(1, 0.1, 5, 5)
    <Gain -3.60 dB>
    """
    weight = where(exceeds(scattering_efficiency, 1), 6 * (0.6 - log10(scattering_efficiency)), 3.6)
    heights = rx_height_parameter / (asymmetry * tx_height_parameter)
    return weight * log10(_within_a_decade(asymmetry)) * log10(_within_a_decade(heights))


@formula(
    PAIR_GAIN, TN_101.at("(V.34)"), tx_gain=TX_END_GAIN, rx_gain=RX_END_GAIN, asymmetry_term=ASYMMETRY_TERM
)
def pair_frequency_gain(tx_gain: Real, rx_gain: Real, asymmetry_term: Real) -> Real:
    """H₀ for an efficiency of 1 or more: the mean of the ends, corrected, and kept between 0 and their sum.

    >>> pair_frequency_gain("2 dB", "4 dB", "-1 dB")
    <Gain 2.00 dB>
    """
    return maximum(minimum((tx_gain + rx_gain) / 2 + asymmetry_term, tx_gain + rx_gain), 0)


@formula(LOW_VOLUME_GAIN, ITM, tx_height_parameter=TX_RATIO, rx_height_parameter=RX_RATIO)
def low_volume_frequency_gain(tx_height_parameter: Real, rx_height_parameter: Real) -> Real:
    """H₀ for an efficiency of 0.

    >>> low_volume_frequency_gain(1.41421, 1.41421)
    <Gain 9.03 dB>
    """
    r1, r2 = tx_height_parameter, rx_height_parameter
    ends = 20 * log10(1 + sqrt(2) / r1) + 20 * log10(1 + sqrt(2) / r2)
    return ends + 10 * log10((r1 + r2) / (r1 + r2 + 2 * sqrt(2)))


@formula(
    FREQUENCY_GAIN,
    TN_101.at("(V.36)"),
    scattering_efficiency=EFFICIENCY,
    pair=PAIR_GAIN,
    low_volume=LOW_VOLUME_GAIN,
)
def frequency_gain(scattering_efficiency: Real, pair: Real, low_volume: Real) -> Real:
    """H₀: the loss from having antennas only so many wavelengths above the ground.

    >>> frequency_gain(0.5, "1 dB", "3 dB")
    <Gain 2.00 dB>
    """
    return where(
        under(scattering_efficiency, 1), low_volume + scattering_efficiency * (pair - low_volume), pair
    )


@formula(
    EFFICIENCY_CORRECTION,
    TN_101.at("(V.37)"),
    scattering_efficiency=EFFICIENCY,
    height=CROSSING_HEIGHT,
    height_over_horizons=Var("h_1", "km", "height of the rays' crossing above the horizons"),
    tx_horizon_altitude=HORIZON_ALTITUDE.measured_in("km").called(
        "H_Lt", "altitude of the transmitter's horizon"
    ),
    rx_horizon_altitude=HORIZON_ALTITUDE.measured_in("km").called(
        "H_Lr", "altitude of the receiver's horizon"
    ),
)
def efficiency_correction(
    scattering_efficiency: Real,
    height: Real,
    height_over_horizons: Real,
    tx_horizon_altitude: Real,
    rx_horizon_altitude: Real,
) -> Real:
    """F₀, which allows for the weaker scattering high in the atmosphere.

    >>> efficiency_correction(0.482, "1 km", "0.775 km", "0 m", "0 m")
    <Gain 0.12 dB>
    """
    excess = height - height_over_horizons - tx_horizon_altitude - rx_horizon_altitude
    return 1.086 * scattering_efficiency / height * excess


@formula(
    efficiency_correction.arguments["height_over_horizons"],
    TN_101.at("(V.38)"),
    asymmetry=ASYMMETRY,
    horizon_gap=HORIZON_GAP,
    scatter_angle=SCATTER_ANGLE,
)
def crossing_over_horizons(asymmetry: Real, horizon_gap: Real, scatter_angle: Real) -> Real:
    """Height of the rays' crossing above the line that joins the horizons.

    >>> crossing_over_horizons(1, "155 km", "20 mrad").magnitude
    0.775
    """
    return crossing_height.bare(asymmetry, horizon_gap, scatter_angle)


@formula(
    SCATTER_LOSS,
    TN_101.at("(V.3)"),
    frequency=FREQUENCY.within(100, 10_000),
    distance=DISTANCE.within(high=1000),
    attenuation_function=ATTENUATION,
    efficiency_correction=EFFICIENCY_CORRECTION,
    frequency_gain=FREQUENCY_GAIN,
    absorption=ABSORPTION,
    climate_adjustment=CLIMATE_ADJUSTMENT,
)
def scatter_loss(
    frequency: Real,
    distance: Real,
    attenuation_function: Real,
    efficiency_correction: Real,
    frequency_gain: Real,
    absorption: Real,
    climate_adjustment: Real,
) -> Real:
    """Median basic loss by forward scatter.

    >>> scatter_loss("1000 MHz", "100 km", "136 dB", "0.5 dB", "1 dB", "0.5 dB", "2 dB")
    <Gain 185.00 dB>
    """
    reference = 30 * log10(frequency) - 20 * log10(distance) + attenuation_function
    return reference - efficiency_correction + frequency_gain + absorption - climate_adjustment
