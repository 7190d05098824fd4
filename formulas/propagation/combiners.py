"""The fast fading of combined Rayleigh branches, alone and on top of slow dB-normal fading.

Powers are relative to the mean of one branch, whose median is ln 2 of that.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from formulas.core.arrays import Array
from formulas.core.operations import special
from formulas.core.units import Real
from formulas.propagation.diversity import maximal_ratio_time, selection_time

BRANCH_MEDIAN = float(np.log(2))

_LOG_POWER = np.linspace(np.log(1e-14), np.log(400), 4000)
# The slow fading is averaged by the trapezoid rule, which converges very fast on a Gaussian.
DEVIATES = np.linspace(-8, 8, 161)
DENSITY = np.exp(-(DEVIATES**2) / 2) / np.exp(-(DEVIATES**2) / 2).sum()


@dataclass(frozen=True)
class FastFading:
    """A combiner's output power, tabulated."""

    log_share: NDArray[np.float64]
    log_mean_inverse: NDArray[np.float64]

    def below(self, power: Real) -> Real:
        """The fraction of time below a power."""
        with np.errstate(divide="ignore"):
            return np.exp(np.interp(np.log(power), _LOG_POWER, self.log_share, left=-np.inf))

    def mean_inverse(self, least: Real) -> Real:
        """The mean of 1 / power, with the power held at `least` or above: how noise averages."""
        with np.errstate(divide="ignore"):
            tabulated = np.exp(np.interp(np.log(least), _LOG_POWER, self.log_mean_inverse))
            return np.asarray(np.minimum(tabulated, 1 / np.asarray(least)))

    @property
    def median(self) -> float:
        return float(np.exp(np.interp(np.log(0.5), self.log_share, _LOG_POWER)))


@cache
def fast_fading(combiner: str, order: int) -> FastFading:
    power = np.exp(_LOG_POWER)
    if combiner == "equal-gain" and order > 1:
        log_share = _log_amplitude_sum(order, np.sqrt(order * power))
    else:
        law = maximal_ratio_time if combiner == "maximal-ratio" or order == 1 else selection_time
        log_share = np.log(np.maximum(law.bare(order, power) / 100, 1e-300))
    # By parts, the mean of 1 / max(x, least) is the integral of F(x) / x² from `least` up.
    integrand = np.exp(log_share) / power
    strips = (integrand[1:] + integrand[:-1]) / 2 * np.diff(_LOG_POWER)
    mean_inverse = np.append(np.cumsum(strips[::-1])[::-1], 0) + 1 / power[-1]
    return FastFading(log_share, np.log(mean_inverse))


def _log_amplitude_sum(order: int, amplitude: NDArray[np.float64]) -> NDArray[np.float64]:
    """Log of the chance that the branches' amplitudes add to less than `amplitude`.

    No closed form exists beyond two, so one branch is convolved in at a time, in logarithms to keep the tail.
    """
    grid = np.geomspace(amplitude[0] * 1e-4, amplitude[-1], 6000)
    nodes, weights = np.polynomial.legendre.leggauss(48)
    reach = np.minimum(grid, 6.0)[:, None]  # a single amplitude is never larger
    own = reach * (nodes + 1) / 2
    log_density = np.log(own * reach * weights) - own**2
    log_rest = np.log(grid[:, None] - own)
    log_share = np.log(-np.expm1(-(grid**2)))
    for _ in range(order - 1):
        rest = np.interp(log_rest, np.log(grid), log_share, left=-1e4)
        log_share = np.minimum(special("logsumexp")(log_density + rest, 1), 0)
    result: NDArray[np.float64] = np.interp(np.log(amplitude), np.log(grid), log_share)
    return np.maximum.accumulate(result)


def over_slow_fading(share: Callable[[Array], Real], size: int) -> Array:
    """The mean of `size` shares, which take the slow fading's deviates along a last axis."""
    # A large array takes the deviates a few at a time, to bound the memory.
    parts = np.array_split(np.arange(len(DEVIATES)), min(1 + size // 2000, len(DEVIATES)))
    return np.asarray(sum(share(DEVIATES[part]) @ DENSITY[part] for part in parts))


def compound_time(fading: FastFading, spread: Real, depth: Real) -> Real:
    """Per cent of the time that the combined signal is `depth` dB below the long-term median of one branch.

    The branches share their slow fading, of standard deviation `spread`, and fade fast independently.
    """
    spreads, depths = (np.asarray(each)[..., None] for each in np.broadcast_arrays(spread, depth))
    share = over_slow_fading(
        lambda z: fading.below(BRANCH_MEDIAN * 10 ** ((z * spreads - depths) / 10)), depths.size
    )
    return 100 * np.minimum(share, 1)[()]
