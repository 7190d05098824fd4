"""An antenna's discrimination against a signal from off its axis."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from formulas.core.arrays import Array
from formulas.core.declaration import formula
from formulas.core.operations import exceeds, log10, maximum, sqrt, under, where
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.symbols import ANTENNA_GAIN

ITU_F699 = Source(
    "ITU-R F.699", Text("Recommendation ITU-R F.699, reference antenna patterns"), confirmed=False
)

OFF_AXIS = Var("φ_a", "deg", "angle off the antenna's axis", least=0, most=180)
DISCRIMINATION = Var("D_a", "dB", "antenna discrimination", least=0, most=200)
FRONT_TO_BACK = DISCRIMINATION.called("F/B", "front-to-back ratio")
CROSS_POLAR = DISCRIMINATION.called("XPD", "cross-polar discrimination")
APERTURE = Var("r_a", "", "dish diameter in wavelengths", above=0)

_SIDE, _BACK = 90, 140  # degrees: a front-to-back ratio is guaranteed within 40° of the back


@formula(APERTURE, ITU_F699, gain=ANTENNA_GAIN)
def aperture_from_gain(gain: Real) -> Real:
    """The size of the dish that a gain implies.

    >>> round(aperture_from_gain("47.7 dBi"))
    100
    """
    return 10 ** ((gain - 7.7) / 20)


@formula(DISCRIMINATION, ITU_F699, gain=ANTENNA_GAIN, aperture=APERTURE, angle=OFF_AXIS)
def reference_discrimination(gain: Real, aperture: Real, angle: Real) -> Real:
    """The envelope of a standard dish: its main beam, its first sidelobe, a slope, and a floor from 48°.

    >>> [round(reference_discrimination("43 dBi", 60, f"{angle} deg").magnitude, 1) for angle in (1, 10, 180)]
    [9.0, 33.8, 50.8]
    """
    first = 2 + 15 * log10(aperture)
    large = exceeds(aperture, 100)
    far = where(large, 32, 52 - 10 * log10(aperture)) - 25 * log10(angle)
    slope = where(under(angle, where(large, 15.85 * aperture**-0.6, 100 / aperture)), first, far)
    lobes = where(under(angle, 48), slope, where(large, -10, 10 - 10 * log10(aperture)))
    beam = under(angle, 20 / aperture * sqrt(maximum(gain - first, 0)))
    return maximum(where(beam, 0.0025 * (aperture * angle) ** 2, gain - lobes), 0)


def with_front_to_back(reference: Real, angle: Real, front_to_back: Real) -> Real:
    """A datasheet's ratio holds behind the antenna, and nowhere is the discrimination more than it.

    >>> [float(with_front_to_back(50.0, angle, 70.0)) for angle in (60, 115, 180)]
    [50.0, 60.0, 70.0]
    """
    ahead = np.minimum(reference, front_to_back)
    behind: Real = np.clip((angle - _SIDE) / (_BACK - _SIDE), 0, 1)
    return ahead + (front_to_back - ahead) * behind


def crossed(sending: tuple[Real, Real], receiving: tuple[Real, Real]) -> Real:
    """Two antennas' discrimination on unlike polarizations, from each one's co-polar and cross-polar.

    >>> float(crossed((0.0, 30.0), (20.0, 35.0)))
    35.0
    """
    return np.minimum(sending[0] + receiving[1], sending[1] + receiving[0])


@dataclass(frozen=True)
class Envelope:
    """Discrimination in dB against rising angles in degrees: straight between points, and level beyond."""

    angles: tuple[float, ...]
    decibels: tuple[float, ...]

    def at(self, angle: Real) -> Array:
        return np.asarray(np.interp(angle, self.angles, self.decibels))


@dataclass(frozen=True)
class Pattern:
    """Of several envelopes, as for two sides or two polarizations, the least discrimination counts."""

    co_polar: tuple[Envelope, ...]
    cross_polar: tuple[Envelope, ...] = ()
    file: str = ""  # the name of the one that it was read from

    def at(self, angle: Real, *, cross: bool = False) -> Array:
        envelopes = self.cross_polar if cross and self.cross_polar else self.co_polar
        return np.asarray(np.min([envelope.at(angle) for envelope in envelopes], axis=0))

    def __str__(self) -> str:
        return self.file or f"0 … {self.at(180.0):g} dB"
