"""Roots for whole arrays at once, without the third of a second that importing scipy.optimize costs."""

from collections.abc import Callable

import numpy as np

from formulas.core.units import Real


def bisect(rising: Callable[[Real], Real], low: Real, high: Real, halvings: int = 45) -> Real:
    """Where a rising function crosses zero; the nearer end if it does not."""
    for _ in range(halvings):
        middle = (low + high) / 2
        above = rising(middle) > 0
        low, high = np.where(above, low, middle), np.where(above, middle, high)
    return np.asarray((low + high) / 2)[()]
