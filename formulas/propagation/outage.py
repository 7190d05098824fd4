"""Time below threshold as a function of the margin, for any law of fading."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from formulas.core.roots import bisect
from formulas.core.units import Real
from formulas.propagation.diversity import diversity_improvement
from formulas.propagation.fading import deep_fade_time, fade_time, rayleigh_time

Curve = Callable[[Real], Real]  # per cent of the time beyond a depth in dB


def multipath_curve(occurrence: Real) -> Curve:
    """For one branch in the worst month, at any depth."""

    def time(depth: Real) -> Real:
        found = fade_time.compute({"occurrence": occurrence, "depth": np.maximum(depth, 0)})
        return np.where(found < 100, found, 100.0)[()]

    return time


def rayleigh_curve(occurrence: Real) -> Curve:
    """For a hop that fades as a Rayleigh signal for this per cent of the time."""
    return lambda depth: np.minimum(occurrence / 100 * rayleigh_time.compute({"depth": depth}), 100.0)


def combined_curve(branch: Curve, diversity_factor: Real, gain: Real) -> Curve:
    """After a combiner. Depths count from its level, which is `gain` dB above one branch's.

    >>> round(float(combined_curve(multipath_curve(10.0), 0.01, 0.0)(40.0)), 8)
    1e-05
    """

    if not np.any(diversity_factor):
        return branch

    def time(depth: Real) -> Real:
        own = np.maximum(depth - gain, 0)
        return np.minimum(branch(depth), branch(own) / diversity_improvement.bare(diversity_factor, own))

    return time


def gain_on_fading_noise(diversity_gain: Real, thermal: Real, fading: Real) -> Real:
    """In dB. A combiner lowers the thermal part of the noise that fades, and not the interference.

    >>> round(float(gain_on_fading_noise(3.0103, 1.0, 4.0)), 2)
    0.97
    """
    return 10 * np.log10(1 + thermal * (10 ** (diversity_gain / 10) - 1) / fading)


def yearly_curve(climate_factor: Real, occurrence: Real, diversity_factor: Real) -> Curve:
    """Multipath over the year, by the deep-fade law."""
    return lambda depth: (
        climate_factor
        * deep_fade_time.bare(occurrence, depth)
        / diversity_improvement.bare(diversity_factor, depth)
    )


def through(law: Curve | None, margin: Real, outage: Real) -> Curve:
    """A law scaled to give a measured outage at the margin that the hop has.

    Where there is no law, or it gives no outage, the time falls tenfold for each 10 dB.

    >>> round(float(through(None, 30.0, 0.1)(40.0)), 6)
    0.01
    """
    known = law or np.zeros_like
    expected = known(margin)
    scale = np.where((expected > 0) & (margin >= 0), outage / np.maximum(expected, 1e-300), 1.0)
    unexplained = np.where(expected > 0, 0.0, outage)
    return lambda depth: scale * known(depth) + deep_fade_time.bare(unexplained, depth - margin)


def margin_for(curves: Sequence[Curve], allowed: Real) -> Real:
    """The depth at which the times add up to the per cent allowed."""
    with np.errstate(all="ignore"):
        return bisect(lambda depth: allowed - sum(curve(depth) for curve in curves), -100.0, 2000.0, 52)
