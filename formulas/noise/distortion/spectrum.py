"""The spectrum of the multichannel signal, and its convolutions. Frequencies in MHz, times in µs."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from formulas.core.arrays import Array
from formulas.core.units import Real
from formulas.noise.emphasis import emphasis_gain, emphasis_resonance

_CELLS = 1024  # across the band, at least
_MOST_POINTS = 2**19
_ROUNDING = 1e-14  # of a transform's largest value: anything less is not a product


@dataclass(frozen=True)
class Signal:
    """Gaussian deviation, flat from `bottom` to `top` with rms `sigma`, then given CCIR emphasis or not."""

    bottom: float
    top: float
    sigma: float
    emphasised: float

    def level(self, frequency: Real) -> Real:
        """The two-sided density S that a loaded channel has, or would have, at this frequency."""
        flat = self.sigma**2 / (2 * (self.top - self.bottom))
        if not self.emphasised:
            return np.full(np.shape(frequency), flat)
        with np.errstate(divide="ignore"):
            gain = emphasis_gain.bare(np.abs(frequency), emphasis_resonance.bare(self.top))
        return flat * 10 ** (gain / 10)

    def density(self, frequency: Array) -> Array:
        """S itself. Both ends belong to the band."""
        inside = (abs(frequency) >= self.bottom * (1 - 1e-9)) & (abs(frequency) <= self.top * (1 + 1e-9))
        return np.where(inside, self.level(frequency), 0.0)

    @property
    def finest(self) -> float:
        """A step that resolves the band, and the phase, whose spectrum is steep at the bottom."""
        return min((self.top - self.bottom) / _CELLS, max(self.bottom / 16, self.top / (16 * _CELLS)))


class Grid:
    """Frequencies from 0 to at least `reach`, with the transforms between spectra and correlations."""

    def __init__(self, step: float, reach: float) -> None:
        points = min(2 ** math.ceil(math.log2(reach / step)), _MOST_POINTS)
        self.step = max(step, reach / points)
        self.frequencies = self.step * np.arange(points + 1)
        self.size = 2 * points

    def sampled(self, signal: Signal) -> Array:
        """S averaged over each cell, so that an edge of the band need not fall on the grid."""
        centres = self.frequencies[: int(signal.top / self.step) + 2]
        low, high = (np.clip(centres + side * self.step / 2, signal.bottom, signal.top) for side in (-1, 1))
        cells = np.zeros_like(self.frequencies)
        cells[: len(centres)] = signal.level(centres) * (high - low) / self.step
        cells[0] *= 2  # its other half lies below zero
        return cells

    def correlation(self, spectrum: Array) -> Array:
        return np.fft.irfft(spectrum) * (self.size * self.step)

    def spectrum(self, correlation: Array) -> Array:
        spectrum = np.fft.rfft(correlation) / (self.size * self.step)
        return np.where(abs(spectrum) > _ROUNDING * abs(spectrum).max(), spectrum, 0)

    def at(self, frequency: Array, spectrum: Array) -> Array:
        return np.asarray(np.interp(abs(frequency), self.frequencies[: len(spectrum)], spectrum, right=0))


def for_each(work: Callable[..., Array], frequency: Real, *parameters: Real) -> Real:
    """`work(frequencies, *scalars)` for arguments that may all be arrays, once for each distinct case."""
    if not any(np.ndim(parameter) for parameter in parameters):
        return np.asarray(work(np.asarray(frequency, float), *map(float, parameters)))[()]
    frequencies, *columns = np.broadcast_arrays(frequency, *parameters)
    rows = np.stack([column.ravel() for column in columns], axis=1).astype(float)
    cases, which, counts = np.unique(rows, axis=0, return_inverse=True, return_counts=True)
    order = np.argsort(which.ravel(), kind="stable")
    groups = np.split(frequencies.ravel()[order], np.cumsum(counts)[:-1])
    found = np.concatenate([work(group, *case) for group, case in zip(groups, cases.tolist(), strict=True)])
    return found[np.argsort(order)].reshape(frequencies.shape)


@lru_cache(maxsize=32)
def _convolved(order: int, signal: Signal) -> tuple[Grid, Array]:
    grid = Grid((signal.top - signal.bottom) / (2 * _CELLS), (order + 0.1) * signal.top)
    return grid, grid.spectrum(grid.correlation(grid.sampled(signal)) ** order).real.clip(0)


def spectral_factor(order: int, frequency: Real, bottom: Real, top: Real, emphasised: Real) -> Real:
    """Φ₂ or Φ₃: the spectrum convolved with itself to this order, over the spectrum, for σ = 1.

    >>> round(float(spectral_factor(2, 1.0, 0.0, 4.0, False)), 3)  # (2 − 1/4)/2
    0.875
    """

    def work(frequencies: Array, bottom: float, top: float, emphasised: float) -> Array:
        signal = Signal(bottom, top, 1.0, emphasised)
        grid, products = _convolved(order, signal)
        return np.asarray(grid.at(frequencies, products) / signal.level(frequencies))

    return for_each(work, frequency, bottom, top, emphasised)
