"""Multipath fading on a line-of-sight hop."""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import at_least, exp, ln, log10, maximum, under, where
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.link import REQUIRED_MARGIN, SPARE_MARGIN
from formulas.sources import CAMPECHE, COLTA, DEFINITION, ITU_P530, MONTEVERDE, PIURA
from formulas.symbols import DISTANCE, FADE_DEPTH, FADE_MARGIN, FREQUENCY, TIME_SHARE

BARNETT = Source("Barnett", Text("W. T. Barnett's law of multipath outage"), PIURA)
BARNETT_EARLY = Source("Barnett, Vigants", Text("Barnett and Vigants's earlier law"), MONTEVERDE.at("(2-10)"))
MORITA = Source("Morita", Text("K. Morita's law of Rayleigh fading occurrence"), CAMPECHE.at("(II.135)"))

OCCURRENCE = Var("p_0", "%", "fade occurrence in the worst month", above=0, less_is_better=True)
TERRAIN_FACTOR = Var("a", "", "terrain factor", above=0, most=100)
CLIMATE_FACTOR = Var("b_c", "", "climate factor", above=0, most=1)
MORITA_CONSTANT = Var("Q", "", "Morita's path constant")
MORITA_EXPONENT = Var("n_f", "", "Morita's frequency exponent", above=0, most=5)
TRANSITION = Var("A_t", "dB", "depth from which the deep-fade law holds")
IMPROVEMENT = Var("I", "", "diversity improvement", least=1)
OUTAGE = Var("U", "%", "yearly outage", least=0, less_is_better=True)
MULTIPATH_OUTAGE = OUTAGE.called("U_m", "yearly outage by multipath")
RAIN_OUTAGE = OUTAGE.called("U_R", "yearly outage by rain")
AVAILABILITY = Var("R", "%", "availability over the year", least=0, most=100)
_YEAR = 525_960  # minutes
OUTAGE_TIME = Var("t_U", "min", "outage in a year", least=0, most=_YEAR, less_is_better=True)
RELIABILITY = Var("R_req", "%", "required reliability", least=50, below=100)

MORITA_CONSTANTS = {"sea": -5.73, "plain": -6.29, "mountains": -6.69}

_MICROWAVE_HOP = {"frequency": FREQUENCY.measured_in("GHz").within(2, 13), "distance": DISTANCE}


@formula(OCCURRENCE, BARNETT, terrain_factor=TERRAIN_FACTOR.within(0.25, 4), **_MICROWAVE_HOP)
def barnett_occurrence(terrain_factor: Real, frequency: Real, distance: Real) -> Real:
    """Barnett's fade occurrence: the deep-fade line carried back to 0 dB.

    The terrain factor is 4 for water and flat land, 1 for average terrain and ¼ for dry mountains.

    >>> round(barnett_occurrence(1, "6 GHz", "50 km").magnitude)
    45
    """
    return 6e-5 * terrain_factor * frequency * distance**3


@formula(OCCURRENCE, BARNETT_EARLY, terrain_factor=TERRAIN_FACTOR.within(0.25, 4), **_MICROWAVE_HOP)
def barnett_early_occurrence(terrain_factor: Real, frequency: Real, distance: Real) -> Real:
    """The earlier form of Barnett's fade occurrence, which agrees with the later at 4 GHz.

    >>> round(barnett_early_occurrence(1, "4 GHz", "50 km").magnitude)
    30
    """
    return 3e-5 * terrain_factor * frequency**1.5 * distance**3


@formula(
    OCCURRENCE, MORITA, morita_constant=MORITA_CONSTANT, morita_exponent=MORITA_EXPONENT, **_MICROWAVE_HOP
)
def morita_occurrence(frequency: Real, distance: Real, morita_constant: Real, morita_exponent: Real) -> Real:
    """Morita's fade occurrence.

    Q is −5.73 over the sea, −6.29 over a plain and −6.69 in mountains. The source prints MHz for GHz
    and an exponent of 1.75; the usual 1.2 is unconfirmed.

    >>> round(morita_occurrence("4 GHz", "50 km", -6.29, 1.2).magnitude, 3)
    0.453
    """
    return 10**morita_constant * (frequency / 4) ** morita_exponent * distance**3.5


@formula(TIME_SHARE, BARNETT, occurrence=OCCURRENCE, depth=FADE_DEPTH)
def deep_fade_time(occurrence: Real, depth: Real) -> Real:
    """Time beyond a deep fade: a tenth as long for each 10 dB.

    >>> round(deep_fade_time("10 %", "30 dB").magnitude, 6)
    0.01
    """
    return occurrence * 10 ** (-depth / 10)


@formula(TRANSITION, ITU_P530, occurrence=OCCURRENCE.within(high=2000))
def deep_fade_onset(occurrence: Real) -> Real:
    """The depth at which fading becomes deep.

    >>> deep_fade_onset("10 %")
    <Gain 26.20 dB>
    """
    return 25 + 1.2 * log10(occurrence)


@formula(
    TIME_SHARE,
    ITU_P530,
    occurrence=OCCURRENCE.within(high=2000),
    depth=Var("A", "dB", "fade depth", least=0, less_is_better=True),
)
def fade_time(occurrence: Real, depth: Real) -> Real:
    """Time beyond a fade of any depth.

    Below the onset of deep fading, a curve that meets the deep-fade line there and gives 63.2 % at 0 dB.

    >>> [round(fade_time("10 %", f"{depth} dB").magnitude, 3) for depth in (0, 5, 10, 20, 30)]
    [63.212, 3.193, 0.705, 0.086, 0.01]
    """

    def g(a: Real) -> Real:
        return (1 + 0.3 * 10 ** (-a / 20)) * 10 ** (-0.016 * a)

    def h(a: Real) -> Real:
        return 4.3 * (10 ** (-a / 20) + a / 800)

    onset = deep_fade_onset.bare(occurrence)
    slope_at_onset = -20 * log10(-ln(1 - deep_fade_time.bare(occurrence, onset) / 100)) / onset
    slope = 2 + g(depth) * ((slope_at_onset - 2) / g(onset) - h(onset) + h(depth))
    shallow = 100 * (1 - exp(-(10 ** (-slope * depth / 20))))
    return where(at_least(depth, onset), deep_fade_time.bare(occurrence, depth), shallow)


@formula(TIME_SHARE, COLTA, depth=FADE_DEPTH)
def rayleigh_time(depth: Real) -> Real:
    """Time for which a Rayleigh-fading signal is more than a depth below its mean power.

    >>> round(rayleigh_time("20 dB").magnitude, 3)
    0.995
    """
    return 100 * (1 - exp(-(10 ** (-depth / 10))))


@formula(
    MULTIPATH_OUTAGE,
    BARNETT,
    climate_factor=CLIMATE_FACTOR,
    occurrence=OCCURRENCE,
    fade_margin=FADE_MARGIN,
    improvement=IMPROVEMENT,
)
def multipath_outage(
    climate_factor: Real, occurrence: Real, fade_margin: Real, improvement: Real = 1
) -> Real:
    """The share of the year spent below threshold, by the deep-fade law.

    The climate factor turns the worst month into a year: ½ hot and humid, ¼ temperate, ⅛ cold or dry.

    >>> round(multipath_outage(0.25, "40 %", "40 dB").magnitude, 6)
    0.001
    """
    outage = climate_factor * deep_fade_time.bare(occurrence, fade_margin) / improvement
    return where(at_least(fade_margin, 0), outage, 100)


@formula(AVAILABILITY, DEFINITION, outage=MULTIPATH_OUTAGE, rain_outage=RAIN_OUTAGE)
def availability(outage: Real, rain_outage: Real = 0) -> Real:
    """The share of the year above threshold. Multipath and heavy rain seldom coincide, so they add.

    >>> availability("0.01 %").magnitude
    99.99
    """
    return where(under(outage + rain_outage, 100), 100 - outage - rain_outage, 0)


@formula(OUTAGE_TIME, DEFINITION, availability=AVAILABILITY)
def outage_time(availability: Real) -> Real:
    """The outage in minutes, over a year of 365¼ days.

    >>> round(outage_time("99.99 %").magnitude, 1)
    52.6
    """
    return (100 - availability) / 100 * _YEAR


@formula(AVAILABILITY, DEFINITION, outage_time=OUTAGE_TIME)
def availability_from_time(outage_time: Real) -> Real:
    """The availability that a log of outages implies.

    >>> round(availability_from_time("52.6 min").magnitude, 4)
    99.99
    """
    return 100 - 100 * outage_time / _YEAR


@formula(
    REQUIRED_MARGIN,
    MONTEVERDE.at("(2-11)"),
    Condition(
        lambda result, occurrence: at_least(result, deep_fade_onset.bare(occurrence)),
        Text("the required margin is a shallow fade, for which the deep-fade law is only a rough guide"),
    ),
    climate_factor=CLIMATE_FACTOR,
    occurrence=OCCURRENCE,
    reliability=RELIABILITY,
)
def required_fade_margin(climate_factor: Real, occurrence: Real, reliability: Real) -> Real:
    """The margin that gives a yearly reliability, by the deep-fade law.

    >>> required_fade_margin(0.25, "40 %", "99.999 %")
    <Gain 40.00 dB>
    """
    return 10 * log10(climate_factor * occurrence / (100 - reliability))


@formula(MULTIPATH_OUTAGE, DEFINITION, availability=AVAILABILITY, rain_outage=RAIN_OUTAGE)
def outage_from_availability(availability: Real, rain_outage: Real = 0) -> Real:
    """The outage that a measured availability leaves to multipath.

    >>> outage_from_availability("99.5 %").magnitude
    0.5
    """
    return maximum(100 - availability - rain_outage, 0)


@formula(SPARE_MARGIN, BARNETT, availability=AVAILABILITY, reliability=RELIABILITY)
def spare_margin_from_availability(availability: Real, reliability: Real) -> Real:
    """The margin in hand that a measured availability implies, at 10 dB for each tenfold outage.

    >>> spare_margin_from_availability("99.9 %", "99.99 %")
    <Gain -10.00 dB>
    """
    return 10 * log10((100 - reliability) / (100 - availability))
