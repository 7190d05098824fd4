"""Noise from a weak interfering carrier, by convolving its radio spectrum with the wanted one's."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from formulas.core.arrays import Array
from formulas.core.declaration import formula
from formulas.core.operations import at_most, log10, maximum
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.distortion.spectrum import Grid, Signal
from formulas.noise.thermal import FM_THRESHOLD, THRESHOLD_CNR
from formulas.sources import DEFINITION, DERIVED
from formulas.symbols import NPR, RECEIVED_LEVEL, THRESHOLD

CARRIER_TO_INTERFERENCE = Var("C/I_i", "dB", "carrier-to-interference ratio", above=0)
SHARED_RATIO = Var("C/I_s", "dB", "carrier to the exposures that share its path")
INTERFERER_LEVEL = Var("P_i", "dBm", "level of the interfering carrier", least=-250, most=30)
INTERFERENCE_LEVEL = Var("P_int", "dBm", "level of all the interference", less_is_better=True)
OFFSET = Var("f_i", "MHz", "offset of the interfering carrier", least=-1000, most=1000)
INTERFERER_DEVIATION = Var(
    "σ_i", "kHz", "total rms deviation of the interferer", least=0, most=100_000, less_is_better=True
)
INTERFERENCE_FACTOR = Var("Φ_i", "", "spectral factor of the interference", least=0)


@formula(CARRIER_TO_INTERFERENCE, DEFINITION, received_level=RECEIVED_LEVEL, level=INTERFERER_LEVEL)
def carrier_to_interference(received_level: Real, level: Real) -> Real:
    """How far an interfering carrier lies below the unfaded wanted one.

    >>> carrier_to_interference("-35 dBm", "-100 dBm")
    <Gain 65.00 dB>
    """
    return received_level - level


@formula(
    NPR.called("NPR_i", "NPR of the interference"),
    DERIVED,
    ratio=CARRIER_TO_INTERFERENCE.within(20),
    factor=INTERFERENCE_FACTOR,
)
def interference_npr(ratio: Real, factor: Real) -> Real:
    """Noise power ratio from one interfering carrier that is much weaker than the wanted one.

    The factor is f²[P(f − fᵢ) + P(f + fᵢ)]/4S, where P is the two radio spectra convolved.

    >>> interference_npr("65 dB", 2)
    <Gain 61.99 dB>
    """
    return ratio - 10 * log10(factor)


@formula(
    THRESHOLD.called("P_thi", "threshold with interference"),
    DEFINITION,
    threshold=THRESHOLD,
    interference_level=INTERFERENCE_LEVEL,
    threshold_cnr=THRESHOLD_CNR,
)
def degraded_threshold(threshold: Real, interference_level: Real, threshold_cnr: Real = FM_THRESHOLD) -> Real:
    """The threshold when the carrier must stand clear of interference and noise together.

    >>> degraded_threshold("-80 dBm", "-90 dBm")
    <Level -76.99 dBm>
    """
    return 10 * log10(10 ** (threshold / 10) + 10 ** ((interference_level + threshold_cnr) / 10))


@formula(
    THRESHOLD.called("P_ths", "threshold with the exposures that share the path"),
    DEFINITION,
    threshold=THRESHOLD,
    shared_ratio=SHARED_RATIO,
    threshold_cnr=THRESHOLD_CNR,
)
def shared_threshold(threshold: Real, shared_ratio: Real, threshold_cnr: Real = FM_THRESHOLD) -> Real:
    """Interference that fades with the carrier always takes the same share of what the receiver can bear.

    >>> shared_threshold("-80 dBm", "13 dB")
    <Level -76.98 dBm>
    """
    return threshold - 10 * log10(maximum(1 - 10 ** ((threshold_cnr - shared_ratio) / 10), 1e-12))


@formula(
    INTERFERENCE_LEVEL.called("P_i", "level of the interfering carrier"),
    DEFINITION,
    received_level=RECEIVED_LEVEL,
    ratio=CARRIER_TO_INTERFERENCE,
)
def interferer_level(received_level: Real, ratio: Real) -> Real:
    """The level of a carrier that is known by its ratio to the wanted one.

    >>> interferer_level("-35 dBm", "65 dB")
    <Level -100.00 dBm>
    """
    return received_level - ratio


def power_sum(levels: Iterable[Real]) -> Real:
    """The level of independent carriers together, in the decibels that they are in.

    >>> round(float(power_sum([-90.0, -90.0])), 2)
    -86.99
    """
    return 10 * np.log10(sum(10 ** (level / 10) for level in levels))


def power_sum_along(levels: Array) -> Real:
    """The same, for many carriers along a first axis."""
    return np.asarray(10 * np.log10(np.sum(10 ** (levels / 10), axis=0)))[()]


def threshold_share(level: Real, threshold_cnr: Real, degraded: Real) -> Real:
    """The part of a degraded threshold that is owed to carriers of this level.

    >>> round(float(threshold_share(-90.0, 10.0, -76.99)), 2)
    0.5
    """
    return np.minimum(10 ** ((level + threshold_cnr - degraded) / 10), 1 - 1e-12)


@lru_cache(maxsize=16)
def _convolved(signals: tuple[Signal, ...]) -> tuple[Grid, float, Array]:
    """The share of P in the beat of the two carriers, and its spectrum beyond the first-order sidebands."""
    grid = Grid(min(s.finest for s in signals), sum(4 * s.top + 6 * s.sigma for s in signals))
    density = sum((grid.sampled(signal) for signal in signals), np.zeros(1))
    phase = grid.correlation(np.concatenate([[0], density[1:] / grid.frequencies[1:] ** 2]))
    if density[0]:
        # A band that reaches zero lets the phase wander without bound, and leaves no carrier.
        lag = np.fft.fftfreq(grid.size, grid.step)
        wander = 2 * (np.pi * lag) ** 2 * density[0] * grid.step
        return grid, 0.0, grid.spectrum(np.exp(phase - phase[0] - wander)).real.clip(0)
    beat = float(np.exp(-phase[0]))
    rest = np.exp(phase - phase[0]) - beat * (1 + phase)
    return grid, beat, grid.spectrum(rest).real.clip(0)


def interference_factor(
    frequency: Array, wanted: Signal, other: Signal, offset: float, width: float
) -> Array:
    """Φᵢ in a channel `width` wide; all in MHz. The carriers' beat counts in the channel that it falls in."""
    signals = (wanted, other) if other.sigma else (wanted,)
    grid, beat, rest = _convolved(signals)
    total = beat / width * at_most(abs(frequency - abs(offset)), width / 2)
    for apart in (frequency - offset, frequency + offset):
        # The first-order sidebands end abruptly, so they are taken exactly and not from the grid.
        sidebands = sum(signal.density(apart) for signal in signals) / np.maximum(apart**2, grid.step**2 / 4)
        total = total + grid.at(apart, rest) + beat * sidebands
    return np.asarray(frequency**2 * total / (4 * wanted.level(frequency)))


def beat_share(wanted: Signal, other: Signal) -> float:
    """The part of the interference that is a single tone at the carriers' offset."""
    return _convolved((wanted, other) if other.sigma else (wanted,))[1]
