"""Passive repeaters: a flat mirror, or two antennas back to back."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from formulas.core.declaration import formula
from formulas.core.operations import PI, cos, log10
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.link import free_space_loss
from formulas.sources import DERIVED
from formulas.symbols import ANTENNA_GAIN, DISTANCE, PASSIVE_GAIN, WAVELENGTH

AREA = Var("A_m", "m²", "area of the mirror", above=0, most=10_000)
INCLUDED_ANGLE = Var("α_m", "deg", "angle between the legs", least=0, most=179)
PROJECTED_AREA = Var("A_e", "m²", "effective area of the passive repeater", above=0)
FIELD_FACTOR = Var("F_m", "", "far-field factor of the passive repeater", above=0)
JOINING_LOSS = Var("L_j", "dB", "loss between the two antennas", least=0, most=60, less_is_better=True)
PASSIVE_ANTENNA = ANTENNA_GAIN.called("G_b", "gain of each antenna of the passive repeater")

FAR_FIELD = 2.5  # the least factor at which the gain holds


@formula(PROJECTED_AREA, DERIVED, area=AREA, included_angle=INCLUDED_ANGLE.measured_in("rad"))
def projected_area(area: Real, included_angle: Real) -> Real:
    """What either leg sees of a flat mirror.

    >>> round(projected_area("48 m²", "120 deg").magnitude, 3)
    24.0
    """
    return area * cos(included_angle / 2)


@formula(PROJECTED_AREA, DERIVED, gain=PASSIVE_ANTENNA, wavelength=WAVELENGTH)
def effective_area(gain: Real, wavelength: Real) -> Real:
    """The aperture that an antenna's gain implies.

    >>> round(effective_area("40 dBi", "5 cm").magnitude, 3)
    1.989
    """
    return 10 ** (gain / 10) * wavelength**2 / (4 * PI)


@formula(PASSIVE_GAIN, DERIVED, projected_area=PROJECTED_AREA, wavelength=WAVELENGTH)
def mirror_gain(projected_area: Real, wavelength: Real) -> Real:
    """A mirror receives with its aperture, and sends with it again.

    >>> mirror_gain("24 m²", "5 cm")
    <Gain 101.63 dB>
    """
    return 20 * log10(4 * PI * projected_area / wavelength**2)


@formula(PASSIVE_GAIN, DERIVED, gain=PASSIVE_ANTENNA, joining_loss=JOINING_LOSS)
def back_to_back_gain(gain: Real, joining_loss: Real = 0) -> Real:
    """Two like antennas, joined by a short feeder.

    >>> back_to_back_gain("40 dBi", "0.5 dB")
    <Gain 79.50 dB>
    """
    return 2 * gain - joining_loss


@formula(
    FIELD_FACTOR,
    DERIVED,
    wavelength=WAVELENGTH,
    shorter_leg=DISTANCE.called("d_s", "length of the shorter leg").measured_in("m"),
    projected_area=PROJECTED_AREA,
)
def field_factor(wavelength: Real, shorter_leg: Real, projected_area: Real) -> Real:
    """Above 2.5 the passive repeater is in the far field, where its gain holds.

    >>> round(field_factor("5 cm", "4 km", "24 m²"), 2)
    6.54
    """
    return PI * wavelength * shorter_leg / (4 * projected_area)


def greatest_gain(
    gains: Sequence[Real], mirrors: Sequence[int], legs: Sequence[Real], wavelength: Real
) -> Real:
    """Of repeaters in a row, together. No flat mirror does better than an endless one, which only folds
    its two legs into one free-space path. `mirrors` are places in `gains`, and `legs` are in metres.

    >>> [round(float(greatest_gain([gain], [0], [300, 30_000], 0.05)), 1) for gain in (90, 110)]
    [90.0, 97.5]
    """
    apart = sum(free_space_loss.bare(leg, wavelength) for leg in legs)
    least: Real = sum(gains)
    for endless in (some for count in range(len(mirrors)) for some in combinations(mirrors, count + 1)):
        paths = [legs[0]]
        for place, leg in enumerate(legs[1:]):
            paths.append(paths.pop() + leg if place in endless else leg)
        folded = apart - sum(free_space_loss.bare(path, wavelength) for path in paths)
        least = np.minimum(least, folded + sum(gain for i, gain in enumerate(gains) if i not in endless))
    return least


def span(first: Real, second: Real, included_angle: Real) -> Real:
    """Between the far ends of two legs that meet at an angle in degrees.

    >>> float(span(3, 4, 90))
    5.0
    """
    angle = np.radians(included_angle)
    return np.hypot(first - second * np.cos(angle), second * np.sin(angle))
