"""A route's noise when its fades are read from charts instead of being combined statistically."""

from formulas.core.declaration import formula
from formulas.core.units import Real
from formulas.noise.basic import STEADY_NOISE, THERMAL_NOISE
from formulas.noise.power import faded_noise
from formulas.sources import MONTEVERDE
from formulas.symbols import FADE_DEPTH, NOISE

WORST_NOISE = NOISE.called("N_w", "thermal noise of the worst hop")


@formula(
    NOISE.called("N_p", "mean noise in the worst hour"),
    MONTEVERDE.at("§2.11.1"),
    thermal_noise=THERMAL_NOISE,
    depth=FADE_DEPTH,
    steady_noise=STEADY_NOISE,
)
def hourly_noise(thermal_noise: Real, depth: Real, steady_noise: Real) -> Real:
    """Noise with every hop faded alike.

    >>> round(hourly_noise("65 pW0p", "6 dB", "136 pW0p").magnitude)
    395
    """
    return faded_noise.bare(thermal_noise, depth) + steady_noise


@formula(
    NOISE.called("N_p", "noise with the worst hop faded"),
    MONTEVERDE.at("§2.11.2"),
    thermal_noise=THERMAL_NOISE,
    worst_noise=WORST_NOISE,
    worst_fade=FADE_DEPTH.called("A_w", "fade of the worst hop"),
    steady_noise=STEADY_NOISE,
    others_fade=FADE_DEPTH.called("A_o", "fade of the other hops"),
)
def worst_hop_noise(
    thermal_noise: Real, worst_noise: Real, worst_fade: Real, steady_noise: Real, others_fade: Real = 0
) -> Real:
    """Noise with the worst hop faded by one depth and the rest by another.

    >>> round(worst_hop_noise("65 pW0p", "9 pW0p", "6 dB", "136 pW0p", "2 dB").magnitude)
    261
    """
    others = faded_noise.bare(thermal_noise - worst_noise, others_fade)
    return faded_noise.bare(worst_noise, worst_fade) + others + steady_noise
