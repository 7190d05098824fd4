"""How much the closed forms leave out. In MHz, µs, Np and rad.

These are estimates, which only decide when to warn. Their weights and limits were fitted to the
simulated white-noise test; `python -m tests.distortion.survey` tries them on fresh designs.
"""

from __future__ import annotations

import numpy as np

from formulas.core.arrays import Truth
from formulas.core.operations import log10
from formulas.core.units import Real

MOST_CLICKS = 0.25  # dB
_MOST_NEGLECTED = 0.05  # of the noise's amplitude, which is 0.4 dB
_NEGLIGIBLE = 1e-5  # of the load's amplitude: an NPR of 100 dB


def departure(curvature: Real, phase: Real, gain: Real, echoes: Real, am_pm: Real) -> Real:
    """The size of each order of products against the one before it.

    `curvature` is |a₃|σ², `phase` and `gain` the network's error at the edge of the radio spectrum,
    and `echoes` the sum of their amplitudes. Second-order curvature is exact at any size.
    """
    return 5 * curvature + np.hypot(1, am_pm) * (phase / 10 + gain / 4 + echoes)


def outweighs(departure: Real, gross: Real, net: Real) -> Truth:
    """Whether the next order may matter. Both noises are over the load.

    It springs from the `gross` products, even those that cancel or that the limiter removes,
    and so tells most where little `net` noise is left.
    """
    neglected, found = departure * np.sqrt(gross), np.sqrt(net)
    return (neglected > _MOST_NEGLECTED * found) & (neglected + found > _NEGLIGIBLE)


def click_excess(carrier_to_noise: Real, bandwidth: Real, sigma: Real, frequency: Real) -> Real:
    """The dB that a discriminator's clicks add to a channel's thermal noise, by Rice's count of them.

    Their spectrum is flat, where the rest is a parabola, so low channels suffer first.

    >>> round(float(click_excess(10, 16.3, 1.1, 0.07)), 1)
    6.7
    """
    ratio = 10 ** (np.clip(carrier_to_noise, 0, 25) / 10)
    rate = np.exp(-ratio) * np.sqrt((bandwidth**2 / 12 + 2 * ratio * sigma**2) / (np.pi * ratio))
    return 10 * log10(1 + 2 * ratio * bandwidth * rate / frequency**2)
