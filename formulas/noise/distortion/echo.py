"""Intermodulation from a weak echo of any delay.

An echo r·e^(jψ), late by T, adds r·sin(ψ + v) to the phase, where v = φ(t − T) − φ(t) is Gaussian.
Its even powers of v go with sin ψ and its odd powers with cos ψ; the first power is no noise.
"""

from dataclasses import replace

from formulas.core.declaration import formula
from formulas.core.operations import LIGHT_SPEED, cos, log10, sin
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.distortion.polynomial import AM_PM
from formulas.propagation.link import FEEDER, FEEDER_ATTENUATION
from formulas.sources import DEFINITION, DERIVED
from formulas.symbols import NPR

ECHO_LEVEL = Var("L_e", "dB", "echo level", below=0, less_is_better=True)
ECHO_DELAY = Var("T_e", "ns", "echo delay", least=0, most=100_000, less_is_better=True)
ECHO_PHASE = Var("ψ_e", "deg", "carrier phase of the echo", least=-720, most=720)
ECHO_FEEDER = replace(FEEDER.called("l_e", "length of the echoing feeder"), most=5000)
ECHO_ATTENUATION = FEEDER_ATTENUATION.called("α_e", "attenuation of the echoing feeder")
VELOCITY_FACTOR = Var("v_e", "", "velocity factor of the feeder", least=0.2, most=1)
NEAR_RETURN_LOSS = Var("RL_a", "dB", "return loss at one end of the feeder", above=0, most=150)
FAR_RETURN_LOSS = NEAR_RETURN_LOSS.called("RL_b", "return loss at the other end of the feeder")
EVEN_FACTOR = Var("Φ_ev", "", "spectral factor of the echo's even orders", least=0)
ODD_FACTOR = Var("Φ_od", "", "spectral factor of the echo's odd orders", least=0)
ECHO_NPR = NPR.called("NPR_e", "NPR of the echo")

_SHAPE = {"even_factor": EVEN_FACTOR, "odd_factor": ODD_FACTOR, "am_pm": AM_PM.measured_in("rad/Np")}


@formula(
    ECHO_LEVEL,
    DEFINITION,
    near_return_loss=NEAR_RETURN_LOSS,
    far_return_loss=FAR_RETURN_LOSS,
    feeder=ECHO_FEEDER,
    feeder_attenuation=ECHO_ATTENUATION,
)
def feeder_echo_level(
    near_return_loss: Real, far_return_loss: Real, feeder: Real, feeder_attenuation: Real = 0
) -> Real:
    """Level of the wave that is reflected at both ends of a feeder, and so runs its length twice more.

    >>> feeder_echo_level("26 dB", "24 dB", "50 m", "4 dB/100m")
    <Gain -54.00 dB>
    """
    return -near_return_loss - far_return_loss - feeder_attenuation * 2 * feeder


@formula(ECHO_DELAY, DEFINITION, feeder=ECHO_FEEDER, velocity_factor=VELOCITY_FACTOR)
def feeder_echo_delay(feeder: Real, velocity_factor: Real) -> Real:
    """Round trip of a feeder, at its group velocity.

    >>> round(feeder_echo_delay("50 m", 0.8).magnitude)
    417
    """
    return 2e9 * feeder / (velocity_factor * LIGHT_SPEED)


def even_weight(phase: Real, am_pm: Real) -> Real:
    """The part of an echo that makes even orders. AM/PM lends it some of the echo's amplitude ripple."""
    return sin(phase) + am_pm * cos(phase)


def odd_weight(phase: Real, am_pm: Real) -> Real:
    return cos(phase) - am_pm * sin(phase)


@formula(ECHO_NPR, DERIVED, level=ECHO_LEVEL.within(high=-30), phase=ECHO_PHASE.measured_in("rad"), **_SHAPE)
def echo_npr(level: Real, phase: Real, even_factor: Real, odd_factor: Real, am_pm: Real = 0) -> Real:
    """Noise power ratio of an echo whose carrier phase is known, to first order in its amplitude.

    >>> echo_npr("-50 dB", "90 deg", 0.1, 0.02)
    <Gain 60.00 dB>
    """
    even, odd = even_weight(phase, am_pm), odd_weight(phase, am_pm)
    return -level - 10 * log10(even_factor * even**2 + odd_factor * odd**2)


@formula(ECHO_NPR, DERIVED, level=ECHO_LEVEL.within(high=-20), **_SHAPE)
def mean_echo_npr(level: Real, even_factor: Real, odd_factor: Real, am_pm: Real = 0) -> Real:
    """Noise power ratio of an echo whose carrier phase drifts, averaged in power over all phases.

    The worst phase is up to 3 dB worse.

    >>> mean_echo_npr("-50 dB", 0.15, 0.05)
    <Gain 60.00 dB>
    """
    return -level - 10 * log10((1 + am_pm**2) * (even_factor + odd_factor) / 2)
