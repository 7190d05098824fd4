"""The distribution of a scatter hop's noise, for the exact tandem method.

Thermal noise and path intermodulation follow one slow dB-normal fade. Thermal noise follows the
fast fading of the combined branches as well.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from formulas.core.operations import special
from formulas.core.units import Real
from formulas.noise.power import faded_noise
from formulas.noise.tandem import Array, HopNoise
from formulas.propagation.combiners import BRANCH_MEDIAN, DENSITY, DEVIATES, FastFading

_FINE_DEVIATES = np.linspace(-8, 8, 801)


@dataclass(frozen=True)
class ScatterHop:
    """Noises are medians in pW0p, and `thermal` is that of one branch. The rest are in dB."""

    fading: FastFading
    thermal: float
    thermal_spread: float
    intermodulation: float
    intermodulation_spread: float
    margin: float

    def _slow(self, deviate: Array) -> tuple[Real, Real, Real]:
        """Thermal noise at a branch's mean power, intermodulation, and the threshold over that power."""
        fade = deviate * self.thermal_spread
        return (
            faded_noise.bare(BRANCH_MEDIAN * self.thermal, fade),
            faded_noise.bare(self.intermodulation, deviate * self.intermodulation_spread),
            faded_noise.bare(BRANCH_MEDIAN, fade - self.margin),
        )

    def one_minute(self) -> HopNoise:
        """The fast fading averaged, and bounded at threshold. A minute with its median below that is lost."""
        thermal, intermodulation, threshold = self._slow(_FINE_DEVIATES)
        noise = thermal * self.fading.mean_inverse(threshold) + intermodulation
        reserve = self.margin + 10 * np.log10(self.fading.median / BRANCH_MEDIAN)
        lost_from = reserve / max(self.thermal_spread, 1e-9)

        def exceeded(excess: Array) -> Array:
            with np.errstate(divide="ignore"):
                deviate = np.interp(np.log(excess + noise[0]), np.log(noise), _FINE_DEVIATES, right=np.inf)
            share: Array = special("ndtr")(-np.minimum(deviate, lost_from))
            return share

        return HopNoise(noise[0], noise[len(noise) // 2], exceeded)

    def instantaneous(self) -> HopNoise:
        """Over 5 ms nothing is averaged, and any dip below threshold counts."""
        thermal, intermodulation, threshold = self._slow(DEVIATES)

        def exceeded(noise: Array) -> Array:
            with np.errstate(divide="ignore", invalid="ignore"):
                room = noise[:, None] - intermodulation
                needed = np.where(room > 0, thermal / room, np.inf)
            share: Array = self.fading.below(np.maximum(needed, threshold)) @ DENSITY
            return share

        return HopNoise(0.0, self.thermal + self.intermodulation, exceeded)
