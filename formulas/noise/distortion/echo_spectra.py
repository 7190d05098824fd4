"""The spectra of an echo's products, from the autocorrelation of the Gaussian phase difference.

Each function gives a spectrum of frequency deviation over the signal's own, S, for echoes of unit
amplitude. Frequencies are in MHz and delays in µs.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from formulas.core.arrays import Array
from formulas.core.source import Source
from formulas.noise.distortion.spectrum import Grid, Signal

BENNETT = Source(
    "Bennett, Curtis, Rice 1955",
    "W. R. Bennett, H. E. Curtis, S. O. Rice, Interchannel interference in FM and PM systems under "
    "noise loading conditions, Bell System Technical Journal, 1955",
    confirmed=False,
)


def _grid(signal: Signal, longest: float) -> Grid:
    # The correlation has peaks at ±T, which the period 1/step must keep well apart.
    step = min((signal.top - signal.bottom) / 256, 1 / (32 * longest + 1e-9))
    return Grid(step, 3.5 * signal.top + 8 * signal.sigma)


def _difference(grid: Grid, delay: float) -> Array:
    """The filter that turns frequency deviation into φ(t − T) − φ(t)."""
    cycles = grid.frequencies * delay
    return np.asarray(-2 * np.pi * delay * np.sinc(cycles) * np.exp(-1j * np.pi * cycles))


def _variance(grid: Grid, spectrum: Array) -> float:
    return float(grid.step * (2 * spectrum.sum() - spectrum[0]))


def _kept(grid: Grid, signal: Signal, spectrum: Array) -> Array:
    """The part that a channel can lie in, so that a cached spectrum is small."""
    return spectrum[: int(3.5 * signal.top / grid.step)].copy()


@lru_cache(maxsize=128)
def _between(signal: Signal, first: float, second: float) -> tuple[float, Array, Array]:
    grid = _grid(signal, max(first, second))
    density, one, other = grid.sampled(signal), _difference(grid, first), _difference(grid, second)
    mean = _variance(grid, density * (abs(one) ** 2 + abs(other) ** 2)) / 2
    shared = grid.correlation(density * one * other.conj())
    size = abs(shared)
    # e^(−mean) times cosh − 1 and sinh − itself, written so as neither to overflow nor to cancel.
    scale = np.exp(size - mean) / 2
    even = scale * np.expm1(-size) ** 2
    series = np.exp(-mean) * size**3 / 6 * (1 + size**2 / 20)
    odd = np.where(size < 0.02, series, -scale * np.expm1(-2 * size) - size * np.exp(-mean))
    spectra = (_kept(grid, signal, grid.spectrum(part).real) for part in (even, np.sign(shared) * odd))
    return grid.step, next(spectra), next(spectra)


def _at(frequency: Array, step: float, spectrum: Array) -> Array:
    return np.asarray(np.interp(frequency / step, np.arange(len(spectrum)), spectrum, right=0))


def between_echoes(order: int, frequency: Array, signal: Signal, first: float, second: float) -> Array:
    """What two echoes' products have in common: the even orders (2) or the odd (3).

    With one delay twice, it is that echo's own spectral factor.
    """
    step, even, odd = _between(signal, first, second)
    products = _at(frequency, step, even if order == 2 else odd)
    return np.asarray(frequency**2 * products / signal.level(frequency))


@lru_cache(maxsize=128)
def _with_power(order: int, signal: Signal, delay: float) -> tuple[float, Array]:
    grid = _grid(signal, delay)
    density, difference = grid.sampled(signal), _difference(grid, delay)
    scale = -np.exp(-_variance(grid, density * abs(difference) ** 2) / 2)
    spectrum = scale * grid.spectrum(grid.correlation(density * difference) ** order)
    return grid.step, _kept(grid, signal, spectrum)


def echo_with_power(order: int, frequency: Array, signal: Signal, delay: float) -> Array:
    """The complex cross-spectrum of an echo's products with those of x² or x³."""
    return np.asarray(
        1j * frequency * _at(frequency, *_with_power(order, signal, delay)) / signal.level(frequency)
    )
