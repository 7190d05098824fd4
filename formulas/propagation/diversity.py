"""Diversity: independent Rayleigh branches combined, and the improvement on a line-of-sight hop."""

from formulas.core.declaration import Condition, formula
from formulas.core.operations import PI, at_least, at_most, exp, log10, maximum, operation, special
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.fading import IMPROVEMENT, required_fade_margin
from formulas.propagation.link import REQUIRED_MARGIN
from formulas.sources import CAMPECHE, DERIVED
from formulas.symbols import DISTANCE, DIVERSITY_GAIN, FADE_DEPTH, FREQUENCY, TIME_SHARE

VIGANTS = Source("Vigants", Text("A. Vigants's diversity improvement factors"), confirmed=False)
PATHLOSS = Source("Pathloss", Text("The manual of the Pathloss program"))
VIGANTS_SPACE = Source(
    Text("Vigants, space diversity"), Text("A. Vigants's space diversity factor"), PATHLOSS
)

ORDER = Var("n", "", "order of diversity", least=1, most=32, whole=True)
RELATIVE_POWER = Var("x", "", "signal-to-noise ratio over one branch's mean", least=0)
SPACING = Var("s_v", "m", "vertical spacing of the receiving antennas", above=0, most=500)
FREQUENCY_SPACING = Var("δf", "MHz", "spacing of the diversity frequencies", above=0)
DIVERSITY_FACTOR = Var("q_d", "", "diversity factor", least=0)

regularised_gamma = operation("P", special("gammainc"))
harmonic = operation("H", lambda n: special("digamma")(n + 1) - special("digamma")(1))


@formula(TIME_SHARE, DERIVED, order=ORDER, relative_power=RELATIVE_POWER)
def selection_time(order: Real, relative_power: Real) -> Real:
    """Time for which the best of n independent Rayleigh branches is below a level.

    >>> round(selection_time(2, 0.01).magnitude, 4)
    0.0099
    """
    return 100 * (1 - exp(-relative_power)) ** order


@formula(TIME_SHARE, DERIVED, order=ORDER, relative_power=RELATIVE_POWER)
def maximal_ratio_time(order: Real, relative_power: Real) -> Real:
    """Time for which the sum of n independent Rayleigh powers is below a level.

    P is the regularised lower incomplete gamma function.

    >>> round(maximal_ratio_time(4, 3.672).magnitude, 1)
    50.0
    """
    return 100 * regularised_gamma(order, relative_power)


@formula(DIVERSITY_GAIN, CAMPECHE.at("§V.2.2.1"), order=ORDER)
def maximal_ratio_gain(order: Real) -> Real:
    """Gain in mean signal-to-noise ratio from a maximal-ratio combiner.

    The classical method takes it for the median gain too, which is in truth 7.24 dB for four branches.

    >>> maximal_ratio_gain(4)
    <Gain 6.02 dB>
    """
    return 10 * log10(order)


@formula(DIVERSITY_GAIN, DERIVED, order=ORDER)
def equal_gain_combiner_gain(order: Real) -> Real:
    """Gain in mean signal-to-noise ratio from an equal-gain combiner of Rayleigh branches.

    >>> equal_gain_combiner_gain(4)
    <Gain 5.26 dB>
    """
    return 10 * log10(1 + (order - 1) * PI / 4)


@formula(DIVERSITY_GAIN, DERIVED, order=ORDER)
def selection_gain(order: Real) -> Real:
    """Gain in mean signal-to-noise ratio from choosing the best Rayleigh branch.

    H(n) is 1 + 1/2 + … + 1/n.

    >>> selection_gain(4)
    <Gain 3.19 dB>
    """
    return 10 * log10(maximum(harmonic(order), 1))


COMBINER_GAINS = {
    "selection": selection_gain,
    "equal-gain": equal_gain_combiner_gain,
    "maximal-ratio": maximal_ratio_gain,
}

_MICROWAVE = FREQUENCY.measured_in("GHz").within(2, 11)


@formula(
    DIVERSITY_FACTOR,
    VIGANTS_SPACE,
    frequency=_MICROWAVE,
    spacing=SPACING.within(3, 23),
    distance=DISTANCE.within(20, 75),
)
def space_diversity_factor(frequency: Real, spacing: Real, distance: Real) -> Real:
    """How unlike the fades at two equal antennas are, one above the other.

    >>> round(space_diversity_factor("6 GHz", "10 m", "48 km"), 4)
    0.015
    """
    return 1.2e-3 * frequency * spacing**2 / distance


@formula(
    DIVERSITY_FACTOR,
    VIGANTS,
    Condition(
        lambda frequency, frequency_spacing: at_most(frequency_spacing, 0.05 * frequency),
        Text("the law holds for a spacing of up to 5 % of the frequency"),
    ),
    frequency=_MICROWAVE,
    frequency_spacing=FREQUENCY_SPACING.measured_in("GHz"),
    distance=DISTANCE.within(30, 70),
)
def frequency_diversity_factor(frequency: Real, frequency_spacing: Real, distance: Real) -> Real:
    """How unlike the fades at two frequencies are.

    >>> round(frequency_diversity_factor("4 GHz", "80 MHz", "40 km"), 4)
    0.01
    """
    return 80 * frequency_spacing / (frequency**2 * distance)


@formula(
    IMPROVEMENT,
    VIGANTS,
    Condition(
        lambda result, diversity_factor: at_least(result, 5) | (diversity_factor == 0),
        Text("an improvement below 5 is beyond the range of the law"),
    ),
    diversity_factor=DIVERSITY_FACTOR,
    depth=FADE_DEPTH,
)
def diversity_improvement(diversity_factor: Real, depth: Real) -> Real:
    """The factor by which diversity shortens the time beyond a fade depth.

    >>> round(diversity_improvement(0.015, "40 dB"))
    150
    """
    return maximum(diversity_factor * 10 ** (depth / 10), 1)


@formula(
    REQUIRED_MARGIN,
    VIGANTS,
    *required_fade_margin.conditions,
    diversity_factor=DIVERSITY_FACTOR,
    **required_fade_margin.arguments,
)
def required_margin_with_diversity(
    climate_factor: Real, occurrence: Real, reliability: Real, diversity_factor: Real
) -> Real:
    """The margin for a yearly reliability, when outage falls a hundredfold for each 10 dB.

    >>> required_margin_with_diversity(0.25, "40 %", "99.999 %", 0.01)
    <Gain 30.00 dB>
    """
    alone = required_fade_margin.bare(climate_factor, occurrence, reliability)
    return alone - maximum(alone + 10 * log10(diversity_factor), 0) / 2


@formula(DIVERSITY_FACTOR, VIGANTS, improvement=IMPROVEMENT, depth=FADE_DEPTH)
def diversity_factor_from_improvement(improvement: Real, depth: Real) -> Real:
    """The diversity factor that an improvement at one fade depth implies.

    >>> round(diversity_factor_from_improvement(150, "40 dB"), 4)
    0.015
    """
    return improvement * 10 ** (-depth / 10)
