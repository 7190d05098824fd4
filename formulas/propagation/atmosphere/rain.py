"""Attenuation by rain, and the share of the year for which it takes the whole margin."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from formulas.core.declaration import Condition, formula
from formulas.core.operations import (
    at_least,
    at_most,
    cos,
    exceeds,
    exp,
    log10,
    maximum,
    minimum,
    operation,
    sqrt,
    where,
)
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.clearance import ELEVATION
from formulas.propagation.fading import RAIN_OUTAGE
from formulas.sources import ITU_P530, ITU_RPY
from formulas.symbols import DISTANCE, FADE_MARGIN, FREQUENCY

ITU_P838 = Source("ITU-R P.838", Text("Recommendation ITU-R P.838-3, attenuation by rain"), ITU_RPY)

RAIN_RATE = Var("R_p", "mm/h", "rain rate exceeded for 0.01 % of the year", above=0, most=500)
TILT = Var("τ_p", "deg", "tilt of the polarization", least=0, most=180)
COEFFICIENT = Var("k_R", "", "rain coefficient", above=0)
EXPONENT = Var("α_R", "", "rain exponent")
ATTENUATION = Var("γ_R", "dB/km", "attenuation by rain", least=0, less_is_better=True)
PATH_FACTOR = Var("r_R", "", "path factor for rain", above=0)
RAIN_FADE = Var("A_p", "dB", "rain fade exceeded for 0.01 % of the year", above=0, less_is_better=True)
SHAPE = Var("C_0", "", "shape of the rain distribution", least=0)

TILTS = {"horizontal": 0.0, "vertical": 90.0}
LAW_RANGE = 0.001, 1.0  # per cent of the year
OUTSIDE_LAW = Text("the rain law is made for 0.001 % to 1 % of the year, and is extrapolated")
_GHZ = FREQUENCY.measured_in("GHz")
_LOWEST = 1  # GHz. Below it the fits run wild: 8.9 dB at 182 MHz, on a hop that loses 0.01 dB at 1 GHz
_HELD = Condition(
    lambda frequency: at_least(frequency, _LOWEST),
    Text("below 1 GHz rain is taken as at 1 GHz, which overstates a loss that is already slight"),
)


def _fit(slope: float, intercept: float, *bells: tuple[float, float, float]) -> Callable[[Real], Real]:
    def curve(frequency: Real) -> Real:
        x = np.log10(np.maximum(frequency, _LOWEST))
        return slope * x + intercept + sum(a * np.exp(-(((x - b) / c) ** 2)) for a, b, c in bells)

    return curve


_LOG_KH = _fit(
    -0.18961,
    0.71147,
    (-5.33980, -0.10008, 1.13098),
    (-0.35351, 1.26970, 0.45400),
    (-0.23789, 0.86036, 0.15354),
    (-0.94158, 0.64552, 0.16817),
)
_LOG_KV = _fit(
    -0.16398,
    0.63297,
    (-3.80595, 0.56934, 0.81061),
    (-3.44965, -0.22911, 0.51059),
    (-0.39902, 0.73042, 0.11899),
    (0.50167, 1.07319, 0.27195),
)
_ALPHA_H = _fit(
    0.67849,
    -1.95537,
    (-0.14318, 1.82442, -0.55187),
    (0.29591, 0.77564, 0.19822),
    (0.32177, 0.63773, 0.13164),
    (-5.37610, -0.96230, 1.47828),
    (16.1721, -3.29980, 3.43990),
)
_ALPHA_V = _fit(
    -0.053739,
    0.83433,
    (-0.07771, 2.33840, -0.76284),
    (0.56727, 0.95545, 0.54039),
    (-0.20238, 1.14520, 0.26809),
    (-48.2991, 0.791669, 0.116226),
    (48.5833, 0.791459, 0.116479),
)
_kh, _kv = operation("kH", lambda f: 10 ** _LOG_KH(f)), operation("kV", lambda f: 10 ** _LOG_KV(f))
_ah, _av = operation("aH", _ALPHA_H), operation("aV", _ALPHA_V)

_WAVE = {"tilt": TILT.measured_in("rad"), "elevation": ELEVATION.measured_in("rad")}


def _mixed(horizontal: Real, vertical: Real, tilt: Real, elevation: Real) -> Real:
    return (horizontal + vertical + (horizontal - vertical) * cos(elevation) ** 2 * cos(2 * tilt)) / 2


@formula(COEFFICIENT, ITU_P838, _HELD, frequency=_GHZ.within(high=1000), **_WAVE)
def rain_coefficient(frequency: Real, tilt: Real, elevation: Real = 0) -> Real:
    """The factor of the power law. kH and kV are the Recommendation's fits for the two polarizations.

    Below 1 GHz, where the fits end, they keep their values at 1 GHz.

    >>> round(rain_coefficient("14.25 GHz", "0 deg", "31.077 deg"), 5)
    0.03975
    """
    return _mixed(_kh(frequency), _kv(frequency), tilt, elevation)


@formula(EXPONENT, ITU_P838, frequency=_GHZ, rain_coefficient=COEFFICIENT, **_WAVE)
def rain_exponent(frequency: Real, rain_coefficient: Real, tilt: Real, elevation: Real = 0) -> Real:
    """The exponent of the power law, from the fits aH and aV. Below 1 GHz it is that at 1 GHz.

    >>> round(rain_exponent("14.25 GHz", 0.03975488, "0 deg", "31.077 deg"), 4)
    1.1242
    """
    horizontal, vertical = _kh(frequency) * _ah(frequency), _kv(frequency) * _av(frequency)
    return _mixed(horizontal, vertical, tilt, elevation) / rain_coefficient


@formula(ATTENUATION, ITU_P838, rain_coefficient=COEFFICIENT, rain_rate=RAIN_RATE, rain_exponent=EXPONENT)
def rain_attenuation(rain_coefficient: Real, rain_rate: Real, rain_exponent: Real) -> Real:
    """Attenuation in uniform rain.

    >>> round(rain_attenuation(0.03975488, "26.48052 mm/h", 1.12418043).magnitude, 4)
    1.5813
    """
    return rain_coefficient * rain_rate**rain_exponent


@formula(
    PATH_FACTOR,
    ITU_P530,
    distance=DISTANCE.within(high=60),
    rain_rate=RAIN_RATE,
    rain_exponent=EXPONENT,
    frequency=_GHZ.within(high=100),
)
def rain_path_factor(distance: Real, rain_rate: Real, rain_exponent: Real, frequency: Real) -> Real:
    """The share of a hop that heavy rain fills, at most 2.5.

    >>> round(rain_path_factor("10 km", "50 mm/h", 1.1, "15 GHz"), 2)
    0.6
    """
    cell = (
        0.477 * distance**0.633 * rain_rate ** (0.073 * rain_exponent) * maximum(frequency, _LOWEST) ** 0.123
    )
    return 1 / maximum(cell - 10.579 * (1 - exp(-0.024 * distance)), 0.4)


@formula(RAIN_FADE, ITU_P530, rain_attenuation=ATTENUATION, rain_path_factor=PATH_FACTOR, distance=DISTANCE)
def rain_fade(rain_attenuation: Real, rain_path_factor: Real, distance: Real) -> Real:
    """The loss that rain exceeds for 0.01 % of the year.

    >>> rain_fade("3 dB/km", 0.6, "10 km")
    <Gain 18.00 dB>
    """
    return rain_attenuation * rain_path_factor * distance


@formula(SHAPE, ITU_P530, frequency=_GHZ)
def rain_shape(frequency: Real) -> Real:
    """The constant that scales a rain fade to other shares of the year.

    >>> round(rain_shape("100 GHz"), 2)
    0.52
    """
    return where(exceeds(frequency, 10), 0.12 + 0.4 * log10(frequency / 10) ** 0.8, 0.12)


@formula(
    RAIN_OUTAGE,
    ITU_P530,
    Condition(lambda result: at_least(result, LAW_RANGE[0]) & at_most(result, LAW_RANGE[1]), OUTSIDE_LAW),
    fade_margin=FADE_MARGIN,
    rain_fade=RAIN_FADE,
    rain_shape=SHAPE,
)
def rain_outage(fade_margin: Real, rain_fade: Real, rain_shape: Real) -> Real:
    """The share p of the year at which the fade, C₁·p^−(C₂ + C₃ log p) times that at 0.01 %, is the margin.

    A margin above the deepest fade that the law can give has no outage.

    >>> round(rain_outage("18 dB", "18 dB", 0.12).magnitude, 3)
    0.01
    """
    slope, curve = 0.546 + 0.309 * rain_shape, 0.043 + 0.096 * rain_shape
    excess = log10(fade_margin / (0.07**rain_shape * 0.12 ** (1 - rain_shape) * rain_fade))
    square = slope**2 - 4 * curve * excess
    share = minimum(10 ** ((sqrt(square) - slope) / (2 * curve)), 100)
    return where(exceeds(fade_margin, 0), where(exceeds(square, 0), share, 0), 100)
