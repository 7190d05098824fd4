"""What the size of the common volume costs: lost antenna gain, and echoes that intermodulate."""

from formulas.core.declaration import formula
from formulas.core.operations import LIGHT_SPEED, PI, exp, log10, sqrt
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.modulation import MODULATION_INDEX, modulation_index
from formulas.noise.power import PSOPHOMETRIC_WEIGHTING
from formulas.propagation.link import EFFICIENCY
from formulas.propagation.scatter.geometry import FAR_RAY_ANGLE, RAY_ANGLE, SCATTER_ANGLE
from formulas.sources import CAMPECHE, DERIVED
from formulas.symbols import (
    ANTENNA_GAIN,
    BAND_TOP,
    CHANNELS,
    COUPLING_LOSS,
    DEVIATION,
    DIAMETER,
    DISTANCE,
    DIVERSITY_GAIN,
    EMPHASIS_GAIN,
    LOAD,
    RX_GAIN,
    SNR,
    TX_GAIN,
    WAVELENGTH,
    WEIGHTING,
)

TROPOLINK = Source("TropoLink", "TropoLink, github.com/LukiBox/TropoLink")
ITU_P617 = Source("ITU-R P.617", Text("Recommendation ITU-R P.617, trans-horizon design"), TROPOLINK)
HIRAI = Source("Hirai", Text("M. Hirai's antenna-to-medium coupling loss"), CAMPECHE.at("(V.49)"))
OKUMURA = Source("Okumura", Text("Y. Okumura's path intermodulation"), CAMPECHE.at("(V.70)"))

BEAMWIDTH = Var("Ω", "mrad", "half-power beamwidth", above=0, most=3200)
TX_BEAMWIDTH = BEAMWIDTH.called("Ω_t", "beamwidth of the transmitting antenna")
RX_BEAMWIDTH = BEAMWIDTH.called("Ω_r", "beamwidth of the receiving antenna")
BEAM_LIFT = Var(
    "u", "", "elevation of the beam above the horizon, in units of 0.6 beamwidth", least=0, most=2
)
TX_LIFT = BEAM_LIFT.called("u_t", "lift of the transmitting beam")
RX_LIFT = BEAM_LIFT.called("u_r", "lift of the receiving beam")
BEAM_ELEVATION = Var("θ_m", "mrad", "elevation of the beams above the horizon", least=0)
DELAY = Var("τ", "µs", "multipath delay", above=0, less_is_better=True)
TOP_INDEX = MODULATION_INDEX.called("m_E", "modulation index of the top channel, with emphasis")
LOADED_INDEX = MODULATION_INDEX.called("M_L", "modulation index under load")
PATH_SNR = SNR.called("S/N_imp", "signal to path intermodulation noise")

HIRAI_WIDTH = 0.6  # Hirai's beamwidth over the half-power one


@formula(BEAMWIDTH, CAMPECHE.at("(V.58)"), wavelength=WAVELENGTH, diameter=DIAMETER)
def dish_beamwidth(wavelength: Real, diameter: Real) -> Real:
    """Half-power beamwidth of a dish: 70° for each wavelength of its diameter.

    >>> round(dish_beamwidth("0.15 m", "6 m").m_as("deg"), 2)
    1.75
    """
    return 1222 * wavelength / diameter


@formula(BEAMWIDTH, DERIVED, gain=ANTENNA_GAIN.within(20), efficiency=EFFICIENCY)
def beamwidth_from_gain(gain: Real, efficiency: Real) -> Real:
    """Half-power beamwidth of the dish that has a given gain.

    >>> round(beamwidth_from_gain("39.39 dBi", "55 %").m_as("deg"), 2)
    1.75
    """
    return dish_beamwidth.bare(PI, 10 ** (gain / 20)) * sqrt(efficiency / 100)


@formula(COUPLING_LOSS, ITU_P617, tx_gain=TX_GAIN.within(high=55), rx_gain=RX_GAIN.within(high=55))
def coupling_loss(tx_gain: Real, rx_gain: Real) -> Real:
    """The gain that narrow beams lose by lighting less of the scattering air.

    >>> coupling_loss("40 dBi", "40 dBi")
    <Gain 5.70 dB>
    """
    return 0.07 * exp(0.055 * (tx_gain + rx_gain))


@formula(
    COUPLING_LOSS,
    HIRAI,
    tx_ray_angle=RAY_ANGLE,
    rx_ray_angle=FAR_RAY_ANGLE,
    tx_beamwidth=TX_BEAMWIDTH,
    rx_beamwidth=RX_BEAMWIDTH,
    tx_beam_lift=TX_LIFT,
    rx_beam_lift=RX_LIFT,
)
def hirai_coupling_loss(
    tx_ray_angle: Real,
    rx_ray_angle: Real,
    tx_beamwidth: Real,
    rx_beamwidth: Real,
    tx_beam_lift: Real,
    rx_beam_lift: Real,
) -> Real:
    """Coupling loss from the horizontal and the vertical pattern. Each lift is from Hirai's chart.

    It is far smaller than the ITU's: 0.23 dB against 5.4 dB on the first Campeche hop.

    >>> hirai_coupling_loss("5 mrad", "5 mrad", "29.7 mrad", "29.7 mrad", 0.105, 0.105)
    <Gain 0.23 dB>
    """
    tx, rx = tx_ray_angle / (HIRAI_WIDTH * tx_beamwidth), rx_ray_angle / (HIRAI_WIDTH * rx_beamwidth)
    return 5 * log10(1 + 0.4 * (tx**2 + rx**2)) + 4.343 * (tx_beam_lift**2 + rx_beam_lift**2)


@formula(
    BEAMWIDTH.called("Ω", "mean beamwidth"), OKUMURA, tx_beamwidth=TX_BEAMWIDTH, rx_beamwidth=RX_BEAMWIDTH
)
def mean_beamwidth(tx_beamwidth: Real, rx_beamwidth: Real) -> Real:
    """The geometric mean of the two beamwidths.

    >>> mean_beamwidth("20 mrad", "45 mrad").magnitude
    30.0
    """
    return sqrt(tx_beamwidth * rx_beamwidth)


@formula(BEAM_ELEVATION, OKUMURA, beamwidth=BEAMWIDTH, tx_beam_lift=TX_LIFT, rx_beam_lift=RX_LIFT)
def beam_elevation(beamwidth: Real, tx_beam_lift: Real, rx_beam_lift: Real) -> Real:
    """How far above the horizon the beams are aimed.

    >>> round(beam_elevation("29.7 mrad", 0.105, 0.105).magnitude, 2)
    1.87
    """
    return HIRAI_WIDTH * beamwidth * (tx_beam_lift + rx_beam_lift) / 2


@formula(
    DELAY,
    OKUMURA,
    distance=DISTANCE,
    beamwidth=BEAMWIDTH,
    beam_elevation=BEAM_ELEVATION,
    scatter_angle=SCATTER_ANGLE,
)
def multipath_delay(distance: Real, beamwidth: Real, beam_elevation: Real, scatter_angle: Real) -> Real:
    """The effective delay of the upper edge of the beams behind the horizon rays.

    >>> round(multipath_delay("108.222 km", "29.7 mrad", "1.87 mrad", "10 mrad").magnitude, 4)
    0.0269
    """
    edge = beamwidth / 2 + beam_elevation
    return 1000 * distance / (6 * LIGHT_SPEED) * edge * (edge + scatter_angle)


@formula(
    TOP_INDEX, CAMPECHE.at("(V.69)"), deviation=DEVIATION, band_top=BAND_TOP, emphasis_gain=EMPHASIS_GAIN
)
def top_channel_index(deviation: Real, band_top: Real, emphasis_gain: Real) -> Real:
    """Modulation index of the top channel's test tone, with emphasis.

    >>> round(top_channel_index("174 kHz", "1300 kHz", "4 dB"), 3)
    0.3
    """
    return modulation_index.bare(deviation, band_top) * 10 ** (emphasis_gain / 20)


@formula(LOADED_INDEX, OKUMURA, top_index=TOP_INDEX, load=LOAD)
def loaded_index(top_index: Real, load: Real) -> Real:
    """Okumura's phase deviation under the multichannel load, in radians.

    >>> round(loaded_index(0.3, "8.52 dBm0"), 3)
    0.328
    """
    return 0.41 * top_index * 10 ** (load / 20)


@formula(
    PATH_SNR,
    OKUMURA,
    band_top=BAND_TOP,
    multipath_delay=DELAY,
    loaded_index=LOADED_INDEX,
    channels=CHANNELS.within(12, 300),
    load=LOAD,
    weighting=WEIGHTING,
    diversity_gain=DIVERSITY_GAIN,
)
def path_intermodulation_snr(
    band_top: Real,
    multipath_delay: Real,
    loaded_index: Real,
    channels: Real,
    load: Real,
    weighting: Real = PSOPHOMETRIC_WEIGHTING,
    diversity_gain: Real = 0,
) -> Real:
    """Median signal to intermodulation noise from multipath, in the top channel, which is the worst.

    >>> path_intermodulation_snr("1300 kHz", "0.0269 µs", 0.328, 240, "8.52 dBm0", diversity_gain="6 dB")
    <Gain 79.52 dB>
    """
    echo = 107.8 - 40 * log10(band_top * multipath_delay) - 20 * log10(loaded_index)
    return echo + 10 * log10(channels) - load + weighting + diversity_gain
