"""A route's noise when its fades are read from charts instead of being combined statistically."""

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from formulas.core.arrays import Array
from formulas.core.declaration import formula
from formulas.core.roots import bisect
from formulas.core.units import Real
from formulas.noise.basic import STEADY_NOISE, THERMAL_NOISE
from formulas.noise.power import faded_noise
from formulas.sources import MONTEVERDE
from formulas.symbols import FADE_DEPTH, NOISE

OTHERS_FADE = 2.0  # dB, for 20 % of the month
WORST_NOISE = NOISE.called("N_w", "thermal noise of the worst hop")


@formula(
    NOISE.called("N_p", "mean noise in the worst hour"),
    MONTEVERDE.at("§2.11.1"),
    thermal_noise=THERMAL_NOISE,
    depth=FADE_DEPTH,
    steady_noise=STEADY_NOISE,
)
def hourly_noise(thermal_noise: Real, depth: Real, steady_noise: Real) -> Real:
    """Noise with every hop faded alike.

    >>> round(hourly_noise("65 pW0p", "6 dB", "136 pW0p").magnitude)
    395
    """
    return faded_noise.bare(thermal_noise, depth) + steady_noise


@formula(
    NOISE.called("N_p", "noise with the worst hop faded"),
    MONTEVERDE.at("§2.11.2"),
    thermal_noise=THERMAL_NOISE,
    worst_noise=WORST_NOISE,
    worst_fade=FADE_DEPTH.called("A_w", "fade of the worst hop"),
    steady_noise=STEADY_NOISE,
    others_fade=FADE_DEPTH.called("A_o", "fade of the other hops"),
)
def worst_hop_noise(
    thermal_noise: Real, worst_noise: Real, worst_fade: Real, steady_noise: Real, others_fade: Real = 0
) -> Real:
    """Noise with the worst hop faded by one depth and the rest by another.

    >>> round(worst_hop_noise("65 pW0p", "9 pW0p", "6 dB", "136 pW0p", "2 dB").magnitude)
    261
    """
    others = faded_noise.bare(thermal_noise - worst_noise, others_fade)
    return faded_noise.bare(worst_noise, worst_fade) + others + steady_noise


def ranks(occurrences: Sequence[Real], noises: Sequence[Real]) -> Array:
    """A score for each hop, highest for the one that fades most often and, of equals, for the noisiest.

    >>> int(ranks([5.0, 5.0, 2.0], [1.0, 3.0, 9.0]).argmax())
    1
    """
    occurrence, noise = np.split(np.array(np.broadcast_arrays(*occurrences, *noises)), 2)
    return np.where(occurrence >= occurrence.max(axis=0) * (1 - 1e-9), noise, -1.0)


def of_first(scores: Sequence[Real], figures: Sequence[Real]) -> Real:
    """The figure of the hop with the highest score."""
    score, figure = np.split(np.array(np.broadcast_arrays(*scores, *figures)), 2)
    return np.asarray(np.take_along_axis(figure, np.argmax(score, axis=0, keepdims=True), axis=0)[0])[()]


def readings_for(reading: Real, occurrences: Sequence[Real]) -> list[Real]:
    """The worst hop's chart reading carried to each hop: a tenth of the fading is 10 dB less deep.

    >>> [float(fade) for fade in readings_for(36.0, [2.0, 0.2])]
    [36.0, 26.0]
    """
    worst = reduce(np.maximum, occurrences)
    return [reading - 10 * np.log10(worst / occurrence) for occurrence in occurrences]


def depth_for(curve: Callable[[Real], Real], per_cent: Real) -> Real:
    """The depth that a curve of gridded depths passes for this share of the time."""
    share = np.asarray(per_cent)[..., None]
    return np.asarray(bisect(lambda depth: share - curve(depth), np.zeros(1), np.full(1, 150.0), 36))[..., 0][
        ()
    ]
