"""The distribution of a scatter hop's noise, for the exact tandem method.

Thermal noise and path intermodulation follow one slow dB-normal fade. Thermal noise follows the
fast fading of the combined branches as well.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from formulas.core.arrays import Array
from formulas.core.operations import special
from formulas.core.units import Real
from formulas.noise.power import faded_noise
from formulas.noise.tandem import HopNoise, gridded
from formulas.propagation.combiners import (
    BRANCH_MEDIAN,
    DEVIATES,
    FastFading,
    compound_time,
    fast_fading,
    over_slow_fading,
)


@dataclass(frozen=True)
class ScatterHop:
    """Noises are medians in pW0p, and `thermal` is that of one branch. The spreads and the margin are in dB.

    `unexplained` is a fraction of time that the hop is known to be out, beyond what this model gives.
    """

    combiner: str
    order: Real
    thermal: Real
    thermal_spread: Real
    intermodulation: Real
    intermodulation_spread: Real
    margin: Real
    unexplained: Real = 0.0

    def _slow(self, deviate: Array) -> tuple[Array, Array, Array]:
        """Thermal noise at a branch's mean power, intermodulation, and the threshold over that power."""
        fade = deviate * gridded(self.thermal_spread)
        return (
            np.asarray(faded_noise.bare(BRANCH_MEDIAN * gridded(self.thermal), fade)),
            np.asarray(
                faded_noise.bare(
                    gridded(self.intermodulation), deviate * gridded(self.intermodulation_spread)
                )
            ),
            np.asarray(faded_noise.bare(BRANCH_MEDIAN, fade - gridded(self.margin))),
        )

    def _combined(self, figure: Callable[[FastFading], Real]) -> Array:
        """A gridded figure of the combiner, for whatever order each design has."""
        found = np.zeros(1)
        for order in np.unique(self.order):
            found = np.where(
                gridded(self.order) == order, figure(fast_fading(self.combiner, int(order))), found
            )
        return found

    def one_minute(self) -> HopNoise:
        """The fast fading averaged. A minute with its median below threshold is lost."""
        thermal, intermodulation, threshold = self._slow(DEVIATES)
        # A bound at threshold would reward a worse one, so only one branch has it, whose mean has no other.
        least = threshold * (gridded(self.order) == 1)
        noise = thermal * self._combined(lambda fast: fast.mean_inverse(least)) + intermodulation
        reserve = gridded(self.margin) + self._combined(
            lambda fast: 10 * np.log10(fast.median / BRANCH_MEDIAN)
        )
        spread = np.maximum(gridded(self.thermal_spread), 1e-9)

        def beyond(deviate: Array) -> Array:
            return np.asarray(special("ndtr")(-deviate) + gridded(self.unexplained))

        def exceeded(excess: Array) -> Array:
            deviate = _deviates_at(np.log(excess + noise[..., :1]), np.log(noise))
            return beyond(np.minimum(deviate, reserve / spread))

        return HopNoise(noise[..., 0], exceeded, lambda loss: beyond((reserve - loss) / spread))

    def instantaneous(self) -> HopNoise:
        """Over 5 ms nothing is averaged, and any dip below threshold counts."""

        def above(noise: Array, fast: FastFading, deviates: Array) -> Real:
            thermal, intermodulation, threshold = (each[..., None, :] for each in self._slow(deviates))
            room = noise[..., None] - intermodulation
            return fast.below(np.maximum(np.where(room > 0, thermal / room, np.inf), threshold))

        def exceeded(noise: Array) -> Array:
            size = np.broadcast(*self._slow(DEVIATES[:1]), noise).size
            share = self._combined(lambda fast: over_slow_fading(lambda z: above(noise, fast, z), size))
            return share + gridded(self.unexplained)

        def lost(loss: Array) -> Array:
            spread, depth = gridded(self.thermal_spread), gridded(self.margin) - loss
            return self._combined(lambda fast: compound_time(fast, spread, depth)) / 100 + gridded(
                self.unexplained
            )

        return HopNoise(0.0 * self.thermal, exceeded, lost)


def _deviates_at(wanted: Array, logs: Array) -> Array:
    """Where each row of `logs`, which rises over the deviates, reaches the values of the same row of
    `wanted`.
    """
    logs = np.broadcast_to(logs, (*wanted.shape[:-1], len(DEVIATES)))
    # The rows are laid end to end, far apart, so that one interpolation serves them all.
    rows = np.clip(np.nan_to_num(logs), -400, 400).reshape(-1, len(DEVIATES))
    values = np.nan_to_num(wanted).reshape(len(rows), -1)
    apart = 1000.0 * np.arange(len(rows))[:, None]
    inside = np.clip(values, rows[:, :1], rows[:, -1:]) + apart
    found = np.interp(inside, (rows + apart).ravel(), np.tile(DEVIATES, len(rows)))
    return np.where(values > rows[:, -1:], np.inf, found).reshape(wanted.shape)
