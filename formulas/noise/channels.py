"""Finding the worst channel of a band without working every one through its fades.

Channels lie along the first axis of each array, and any designs along the rest.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

import numpy as np

from formulas.core.arrays import Array
from formulas.core.units import Real

_ALIKE = 10**0.0002  # channels within 0.002 dB are equally noisy


def could_be_worst(
    noise: Real, steady: Array, varying: Sequence[Array], harmless: Real = 0.0
) -> tuple[int, ...]:
    """The channels that may be the noisiest for a share of the time, given the first channel's `noise`.

    Faded noise rises with each of its unfaded `varying` parts, and in proportion if all rise alike. So the
    least and the greatest of their ratios to the first channel's bound it. A channel that cannot pass the
    `harmless` noise is of no interest.

    >>> could_be_worst(110.0, np.array([10.0, 20, 80, 30]), [np.array([1.0, 0.5, 0.1, 0.9])])
    (3,)
    """
    with np.errstate(all="ignore"):
        ratios = [np.where(part[:1] > 0, part / part[:1], 1.0) for part in varying]
        faded = np.where(np.isfinite(noise), noise - steady[:1], 1e12)
        low, high = (steady + faded * reduce(bound, ratios) for bound in (np.minimum, np.maximum))
        low, high = np.nan_to_num(low), np.nan_to_num(high)
    best = low.max(axis=0)
    leader = np.where(high.max(axis=0) < harmless, 0, np.argmax(low * _ALIKE >= best, axis=0))
    # No channel is worse than one whose noise is already unbounded.
    rivals = (
        ((high > np.maximum(best * _ALIKE, harmless)) & np.isfinite(noise)).reshape(len(high), -1).any(axis=1)
    )
    return tuple(map(int, np.union1d(leader, np.flatnonzero(rivals))))


def worst_of(noises: Real, frequencies: Real) -> tuple[Real, Real]:
    """The greatest noise, and the highest channel that has it."""
    noise, frequency = np.broadcast_arrays(noises, frequencies)
    worst = noise.max(axis=0)
    return worst, np.where(noise * _ALIKE >= worst, frequency, 0).max(axis=0)
