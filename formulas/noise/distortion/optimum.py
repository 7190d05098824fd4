"""The deviation at which thermal noise and intermodulation together are least."""

from formulas.core.declaration import formula
from formulas.core.operations import number
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.basic import THERMAL_NOISE
from formulas.sources import DERIVED
from formulas.symbols import DEVIATION, NOISE

BEST_DEVIATION = Var("Δf_opt", "kHz", "best test-tone deviation", above=0)
DISTORTION_NOISE = NOISE.called("N_d", "distortion noise")
_AT_PRESENT = {"deviation": DEVIATION, "thermal_noise": THERMAL_NOISE, "distortion_noise": DISTORTION_NOISE}


@formula(BEST_DEVIATION, DERIVED, **_AT_PRESENT)
def best_deviation_second_order(deviation: Real, thermal_noise: Real, distortion_noise: Real) -> Real:
    """The best deviation when all products are of second order, from the noises at the present one.

    Thermal noise goes as 1/Δf² and these products as Δf², so at the best deviation they are equal.

    >>> best_deviation_second_order("200 kHz", "160 pW0p", "10 pW0p").magnitude
    400.0
    """
    return deviation * (thermal_noise / distortion_noise) ** (number(1) / 4)


@formula(BEST_DEVIATION, DERIVED, **_AT_PRESENT)
def best_deviation_third_order(deviation: Real, thermal_noise: Real, distortion_noise: Real) -> Real:
    """The best deviation when all products are of third order, from the noises at the present one.

    These products go as Δf⁴, so at the best deviation they are half the thermal noise.

    >>> round(best_deviation_third_order("200 kHz", "128 pW0p", "1 pW0p").magnitude)
    400
    """
    return deviation * (thermal_noise / (2 * distortion_noise)) ** (number(1) / 6)
