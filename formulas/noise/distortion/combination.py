"""From each cause's noise power ratio to the noise of all of them together."""

from __future__ import annotations

import numpy as np

from formulas.core.arrays import Complex
from formulas.core.declaration import formula
from formulas.core.operations import maximum, sqrt
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.distortion.optimum import DISTORTION_NOISE
from formulas.noise.intermodulation import BANDWIDTH_RATIO, snr_from_npr
from formulas.noise.power import PSOPHOMETRIC_WEIGHTING, noise_from_snr
from formulas.sources import DERIVED
from formulas.symbols import LOAD, NOISE, NPR, WEIGHTING

CHANNEL_LOAD = NOISE.called("N_L", "test load in one channel")
POWER_SUM = NOISE.called("N_sum", "sum of the causes' powers")
CORRELATION = Var("ρ", "", "correlation of the products", least=-1, most=1)
CORRELATION_NOISE = Var("N_cor", "pW0p", "addition for correlated products", less_is_better=True)


@formula(CHANNEL_LOAD, DERIVED, load=LOAD, bandwidth_ratio=BANDWIDTH_RATIO, weighting=WEIGHTING)
def channel_load(load: Real, bandwidth_ratio: Real, weighting: Real = PSOPHOMETRIC_WEIGHTING) -> Real:
    """The weighted power that the white-noise load puts in one channel: the noise at an NPR of 0 dB.

    >>> round(channel_load("12.5 dBm0", "30 dB").magnitude)
    10000000
    """
    return noise_from_snr.bare(snr_from_npr.bare(0, bandwidth_ratio, load, weighting))


@formula(NOISE, DERIVED, channel_load=CHANNEL_LOAD, npr=NPR)
def noise_from_npr(channel_load: Real, npr: Real) -> Real:
    """Weighted noise in a channel, from the noise power ratio.

    >>> round(noise_from_npr("1e7 pW0p", "53 dB").magnitude, 1)
    50.1
    """
    return channel_load / 10 ** (npr / 10)


@formula(
    CORRELATION_NOISE,
    DERIVED,
    correlation=CORRELATION,
    first=NOISE.called("N_1", "noise of one cause"),
    second=NOISE.called("N_2", "noise of the other cause"),
)
def correlated_noise(correlation: Real, first: Real, second: Real) -> Real:
    """What two correlated noises make beyond the sum of their powers. At ρ = ±1 their amplitudes add.

    >>> correlated_noise(-1, "9 pW0p", "4 pW0p").magnitude
    -12.0
    """
    return 2 * correlation * sqrt(first * second)


@formula(DISTORTION_NOISE, DERIVED, power_sum=POWER_SUM, correlation_noise=CORRELATION_NOISE)
def combined_distortion(power_sum: Real, correlation_noise: Real) -> Real:
    """Noise of all the causes on a hop. Products that cancel leave nothing, never less.

    >>> combined_distortion("13 pW0p", "-12 pW0p").magnitude
    1.0
    """
    return maximum(power_sum + correlation_noise, 0)


def square_response(
    frequency: Real,
    second_order: Real,
    delay_slope: Real,
    delay_parabola: Real,
    gain_parabola: Real,
    am_pm: Real,
) -> Complex:
    """The complex gain with which x² reaches a channel; in MHz, µs, Np and rad.

    A curved modulator acts on the frequency itself. Delay and gain act on the phase, which the
    discriminator differentiates, so their products are in quadrature with the modulator's.
    """
    in_phase = second_order + np.pi * am_pm * delay_parabola * frequency**2
    return in_phase + 1j * frequency * (am_pm * gain_parabola - np.pi * delay_slope)


def cube_response(frequency: Real, third_order: Real, delay_parabola: Real) -> Complex:
    """The same for x³."""
    return third_order - 2j * np.pi * frequency * delay_parabola / 3
