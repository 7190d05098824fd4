"""Television over an FM radio: luminance signal to weighted thermal noise."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from formulas.core.declaration import formula
from formulas.core.operations import log10
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise.modulation import carson_bandwidth
from formulas.sources import RODDY
from formulas.symbols import SNR

CCIR_405 = Source(
    "CCIR Rec. 405, 567",
    Text("CCIR Recommendations 405 and 567, emphasis and weighting for television"),
    confirmed=False,
)

LINES = Var("n_l", "", "lines of the picture", whole=True)
TOP = Var("f_v", "MHz", "top of the video band", least=0.1, most=50)
SWING = Var("Δf_pp", "MHz", "peak-to-peak deviation by the picture", above=0, most=100)
IMPROVEMENT = Var("W_v", "dB", "gain by de-emphasis and weighting", least=0, most=30)
VIDEO_CNR = Var("C/N_v", "dB", "carrier to the noise in the video band")
VIDEO_SNR = SNR.called("S/N_v", "picture signal to weighted noise")

USUAL_SWING = 8.0  # MHz
_LOWEST = 0.01  # MHz, from which noise is measured
_WEIGHTING_TIME, _WEIGHTING_RATIO = 0.245, 4.5  # µs


@dataclass(frozen=True)
class System:
    """The emphasis is 10 log((1 + c·f²)/(1 + b·f²)) − a, with f in MHz."""

    top: float
    a: float
    b: float
    c: float


SYSTEMS = {525: System(4.2, 10, 1.306, 28.58), 625: System(5.0, 11, 0.4083, 10.21)}


def improvement(lines: int, top: Real) -> Real:
    """What de-emphasis and the unified weighting together take off triangular noise, in dB.

    >>> [round(float(improvement(lines, system.top)), 1) for lines, system in SYSTEMS.items()]
    [13.8, 13.2]
    """
    system, frequency = SYSTEMS[lines], np.linspace(_LOWEST, top, 1001)
    emphasis = (1 + system.c * frequency**2) / (1 + system.b * frequency**2) / 10 ** (system.a / 10)
    turn = 2 * np.pi * frequency * _WEIGHTING_TIME
    weighting = (1 + (turn / _WEIGHTING_RATIO) ** 2) / (1 + ((1 + 1 / _WEIGHTING_RATIO) * turn) ** 2)
    flat, shaped = (np.trapezoid(frequency**2 * gain, axis=0) for gain in (1, weighting / emphasis))
    return np.asarray(10 * np.log10(flat / shaped))[()]


@formula(
    Var("B_v", "MHz", "Carson bandwidth of the picture", less_is_better=True), RODDY, swing=SWING, top=TOP
)
def video_bandwidth(swing: Real, top: Real) -> Real:
    """Carson's rule for television.

    >>> round(video_bandwidth("18 MHz", "4.2 MHz").magnitude, 1)
    26.4
    """
    return carson_bandwidth.bare(500 * swing, 1000 * top)


@formula(VIDEO_SNR, RODDY, video_cnr=VIDEO_CNR, swing=SWING, top=TOP, improvement=IMPROVEMENT)
def video_snr(video_cnr: Real, swing: Real, top: Real, improvement: Real) -> Real:
    """Black to white, which is 0.7 of the swing, over weighted rms noise, above threshold.

    >>> video_snr("35.78 dB", "18 MHz", "4.2 MHz", "11.8 dB")
    <Gain 61.89 dB>
    """
    return video_cnr + 10 * log10(3 * (0.7 * swing / top) ** 2) + improvement
