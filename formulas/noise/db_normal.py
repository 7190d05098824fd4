"""The classical tandem method: add the hops' means and variances, and fit one dB-normal law to the sums."""

import numpy as np

from formulas.core.declaration import formula
from formulas.core.operations import exp, ln, operation, special, sqrt
from formulas.core.roots import bisect
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.basic import STEADY_NOISE
from formulas.noise.power import faded_noise
from formulas.sources import CAMPECHE, DEFINITION
from formulas.symbols import NOISE

MEDIAN = NOISE.called("N_m", "median noise")
MEAN = NOISE.called("μ", "mean noise")
VARIANCE = Var("V", "pW0p²", "variance of the noise", least=0, less_is_better=True)
SPREAD = Var("σ_s", "dB", "standard deviation of the slow fading", least=0, most=30, less_is_better=True)
DEVIATE = Var("z", "", "normal deviate")
THERMAL_MEDIAN = MEDIAN.called("N_mth", "median thermal noise")
INTERMODULATION_MEDIAN = MEDIAN.called("N_mim", "median intermodulation noise")
THERMAL_SPREAD = SPREAD.called("σ_th", "spread of thermal noise")
INTERMODULATION_SPREAD = SPREAD.called("σ_im", "spread of intermodulation noise")

inverse_normal_tail = operation("Qinv", lambda share: -special("ndtri")(share))


def _nepers(spread: Real) -> Real:
    """The standard deviation of the noise's natural logarithm: the spread over 4.343."""
    return spread * ln(10) / 10


@formula(MEAN, CAMPECHE.at("(V.85)"), median=MEDIAN, spread=SPREAD)
def db_normal_mean(median: Real, spread: Real) -> Real:
    """Mean of a noise whose level in decibels is normal.

    >>> round(db_normal_mean("19.17 pW0p", "9.9 dB").magnitude)
    258
    """
    return median * exp(_nepers(spread) ** 2 / 2)


@formula(VARIANCE, CAMPECHE.at("(V.86)"), mean=MEAN, spread=SPREAD)
def db_normal_variance(mean: Real, spread: Real) -> Real:
    """Variance of a noise whose level in decibels is normal.

    >>> round(db_normal_variance("1 pW0p", "4.343 dB").magnitude, 3)
    1.718
    """
    return mean**2 * (exp(_nepers(spread) ** 2) - 1)


@formula(MEDIAN, CAMPECHE.at("(V.89)"), mean=MEAN, variance=VARIANCE)
def fitted_median(mean: Real, variance: Real) -> Real:
    """Median of the dB-normal law that has this mean and variance.

    >>> fitted_median("100 pW0p", "30000 pW0p²").magnitude
    50.0
    """
    return mean / sqrt(1 + variance / mean**2)


@formula(SPREAD, CAMPECHE.at("(V.90)"), mean=MEAN, variance=VARIANCE)
def fitted_spread(mean: Real, variance: Real) -> Real:
    """Spread of the dB-normal law that has this mean and variance.

    >>> fitted_spread("1 pW0p", "1.718 pW0p²")
    <Gain 4.34 dB>
    """
    return 10 / ln(10) * sqrt(ln(1 + variance / mean**2))


@formula(
    DEVIATE,
    DEFINITION,
    time=Var("p", "%", "share of the worst month", above=0, below=100, less_is_better=True),
)
def normal_deviate(time: Real) -> Real:
    """The number of standard deviations exceeded for a share of the time.

    Qinv is the inverse of the normal tail. The Campeche design prints 1.84 for 20 %, in error.

    >>> round(normal_deviate("20 %"), 2)
    0.84
    """
    return inverse_normal_tail(time / 100)


@formula(
    NOISE.called("N_p", "noise by the classical method"),
    CAMPECHE.at("(V.92)"),
    deviate=DEVIATE,
    steady_noise=STEADY_NOISE,
    thermal_median=THERMAL_MEDIAN,
    thermal_spread=THERMAL_SPREAD,
    intermodulation_median=INTERMODULATION_MEDIAN,
    intermodulation_spread=INTERMODULATION_SPREAD,
)
def db_normal_noise(
    deviate: Real,
    steady_noise: Real,
    thermal_median: Real,
    thermal_spread: Real,
    intermodulation_median: Real = 0,
    intermodulation_spread: Real = 0,
) -> Real:
    """A route's noise at a percentage of the time: the two quantiles and the steady noise, added.

    >>> round(db_normal_noise(0.8416, "900 pW0p", "52.1 pW0p", "9.113 dB").magnitude)
    1205
    """
    thermal = faded_noise.bare(thermal_median, deviate * thermal_spread)
    return thermal + faded_noise.bare(intermodulation_median, deviate * intermodulation_spread) + steady_noise


def time_above(limit: Real, **law: Real) -> Real:
    """Per cent of the time for which `db_normal_noise`, with these other arguments, exceeds a limit."""
    deviate = bisect(lambda z: db_normal_noise.bare(z, **law) - limit, -12.0, 12.0)
    return np.asarray(100 * special("ndtr")(-deviate))[()]
