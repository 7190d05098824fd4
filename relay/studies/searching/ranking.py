"""Picking the best few designs, and the trade-off front, without sorting them all."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from formulas.core.arrays import Array

_SAMPLE = 2000


def best(keys: Sequence[Array], count: int) -> Array:
    """The places of the `count` least, by each key in turn and then by place."""
    chosen, tied = [], np.arange(len(keys[0]))
    for key in keys:
        if len(tied) <= count or count <= 0:
            break
        values = key[tied] if len(tied) < len(key) else key
        cut = np.partition(values, count - 1)[count - 1]
        chosen.append(tied[values < cut])
        tied, count = tied[values == cut], count - len(chosen[-1])
    places = np.sort(np.concatenate([*chosen, tied[:count]]))
    return places[np.lexsort([key[places] for key in reversed(keys)])]


def front(price: Array, margin: Array) -> Array:
    """The places of the designs that no other beats on both counts, cheapest first."""
    places = np.arange(len(price))
    if len(places) > 2 * _SAMPLE:
        # The front of a sample already beats nearly all the rest.
        sample = places[:: len(places) // _SAMPLE]
        rough = sample[front(price[sample], margin[sample])]
        to_beat = np.append(-np.inf, margin[rough])[np.searchsorted(price[rough], price, side="right")]
        places = np.flatnonzero(margin >= to_beat)
    places = places[np.lexsort((-margin[places], price[places]))]
    record = np.maximum.accumulate(margin[places])
    return places[np.append(True, record[1:] > record[:-1])] if len(places) else places
