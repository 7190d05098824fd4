"""Work along a list of points for whole arrays of cases, a few cases at a time."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from formulas.core.arrays import Array
from formulas.core.units import Real

_BLOCK = 16_000  # values at once: they stay in the cache, and a large search stays in memory


def by_rows(
    work: Callable[..., Sequence[Array]], points: Sequence[Array], values: Sequence[Real]
) -> list[Real]:
    """Each result of `work`, in the shape that the cases broadcast to.

    The last axis of `points` runs along the list. `work` is given them as tables with a row for each
    case, or one row for all, then `values` as columns, and returns arrays with an item for each row.
    """
    shape = np.broadcast_shapes(*(np.shape(p)[:-1] for p in points), *map(np.shape, values))
    width = np.shape(points[0])[-1]
    tables = [np.reshape(p, (-1, width)) for p in points]
    indices = [
        np.broadcast_to(np.arange(len(table)).reshape(np.shape(p)[:-1]), shape).ravel()
        for table, p in zip(tables, points, strict=True)
    ]
    columns = [np.broadcast_to(np.asarray(value, float), shape).reshape(-1, 1) for value in values]
    step = max(_BLOCK // width, 1)
    parts = []
    with np.errstate(all="ignore"):
        for rows in (slice(start, start + step) for start in range(0, math.prod(shape), step)):
            block = [t if len(t) == 1 else t[index[rows]] for t, index in zip(tables, indices, strict=True)]
            parts.append(work(*block, *(column[rows] for column in columns)))
    return [np.concatenate(pieces).reshape(shape)[()] for pieces in zip(*parts, strict=True)]


def picked(table: Array, index: Array) -> Array:
    """One item from each row."""
    return np.asarray(table[np.arange(len(index)) if len(table) > 1 else 0, index])
