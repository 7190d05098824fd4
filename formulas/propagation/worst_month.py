"""From the statistics of a year to those of its worst month, by ITU-R P.841."""

from formulas.core.declaration import formula
from formulas.core.operations import exp, maximum, minimum
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.db_normal import THERMAL_SPREAD, normal_deviate
from formulas.propagation.geometry import SURFACE_REFRACTIVITY
from formulas.symbols import TIME_SHARE

ITU_P841 = Source("ITU-R P.841", Text("Recommendation ITU-R P.841, worst-month statistics"), confirmed=False)

MONTH_FACTOR = Var("Q_1", "", "worst-month factor at 1 % of the year", above=0)
YEAR_SHARE = TIME_SHARE.called("p_y", "share of the year")
MONTH_SPREAD = THERMAL_SPREAD.called("σ_w", "spread of the slow fading in the worst month")
MONTH_SHIFT = Var("ΔA_w", "dB", "fall of the median level in the worst month", less_is_better=True)
RAIN_FACTOR = 2.85

_BETA = 0.13
_MOST = 12


@formula(
    MONTH_FACTOR,
    ITU_P841,
    surface_refractivity=SURFACE_REFRACTIVITY.within(high=375),
)
def scatter_month_factor(surface_refractivity: Real) -> Real:
    """How much longer a fade lasts in the worst month than over the year, beyond the horizon.

    Above a refractivity of 375 the law makes the worst month no worse than the year.

    >>> round(scatter_month_factor(301), 2)
    4.14
    """
    return maximum(5.8 - 0.03 * exp(surface_refractivity / 75), 1)


@formula(TIME_SHARE, ITU_P841, year_share=YEAR_SHARE, month_factor=MONTH_FACTOR)
def worst_month_share(year_share: Real, month_factor: Real = RAIN_FACTOR) -> Real:
    """The share of the worst month for a share of the year. The default factor is that of rain.

    >>> round(worst_month_share("0.01 %").magnitude, 4)
    0.0519
    """
    ratio = minimum(maximum(month_factor * minimum(year_share, 3) ** -_BETA, 1), _MOST)
    return minimum(ratio * year_share, 100)


@formula(YEAR_SHARE, ITU_P841, month_share=TIME_SHARE.within(high=30), month_factor=MONTH_FACTOR)
def year_share(month_share: Real, month_factor: Real = RAIN_FACTOR) -> Real:
    """The share of the year for a share of the worst month.

    >>> round(year_share("0.0519 %").magnitude, 4)
    0.01
    """
    steep = (month_share / month_factor) ** (1 / (1 - _BETA))
    least = maximum(minimum(steep, month_share * 3**_BETA / month_factor), month_share / _MOST)
    return minimum(least, month_share)


_LONG, _SHORT = 20, 0.1  # per cent of the month
_DEVIATES = {
    "long_deviate": Var("z_20", "", "the year's deviate for 20 % of the worst month"),
    "short_deviate": Var("z_0.1", "", "the year's deviate for 0.1 % of the worst month"),
}
FITTED_AT = {"long_deviate": _LONG, "short_deviate": _SHORT}


@formula(MONTH_SPREAD, ITU_P841, thermal_spread=THERMAL_SPREAD, **_DEVIATES)
def month_spread(thermal_spread: Real, long_deviate: Real, short_deviate: Real) -> Real:
    """The spread of a dB-normal law through the worst month's 20 % and 0.1 % points.

    >>> month_spread("10.22 dB", 1.592, 3.636)
    <Gain 9.29 dB>
    """
    apart = normal_deviate.bare(_SHORT) - normal_deviate.bare(_LONG)
    return thermal_spread * (short_deviate - long_deviate) / apart


@formula(
    MONTH_SHIFT,
    ITU_P841,
    thermal_spread=THERMAL_SPREAD,
    long_deviate=_DEVIATES["long_deviate"],
    month_spread=MONTH_SPREAD,
)
def month_shift(thermal_spread: Real, long_deviate: Real, month_spread: Real) -> Real:
    """How far the median of that law lies below the year's.

    >>> month_shift("10.22 dB", 1.592, "9.29 dB")
    <Gain 8.45 dB>
    """
    return thermal_spread * long_deviate - month_spread * normal_deviate.bare(_LONG)
