"""What every grid of altitudes has in common."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from formulas.core.text import Text
from formulas.core.variable import Var

Floats = NDArray[np.float64]

DEGREE = 111.2  # km of latitude


class Sample(NamedTuple):
    """What one file says of some places."""

    covered: NDArray[np.bool_]
    ground: Floats  # m; NaN where not covered, and in a void
    spacing: float  # km between posts


class Elevations(Protocol):
    @property
    def path(self) -> Path: ...

    def sample(self, latitude: Floats, longitude: Floats) -> Sample: ...


def interpolated(posts: NDArray[Any], down: Floats, across: Floats, possible: Var) -> Floats:
    """Between the four nearest posts, counted from the first. NaN if one that matters is not possible.

    >>> posts, possible = np.array([[0, 10], [20, -32768]]), Var("", "m", "", least=-500, most=9000)
    >>> interpolated(posts, np.array([0, 0.5]), np.array([0.5, 0.5]), possible).tolist()
    [5.0, nan]
    """
    row, column = down.astype(int), across.astype(int)
    ground = np.zeros(len(row))
    for i, j in ((0, 0), (0, 1), (1, 0), (1, 1)):
        weight = (1 - abs(down - row - i)) * (1 - abs(across - column - j))
        post = posts[np.minimum(row + i, posts.shape[0] - 1), np.minimum(column + j, posts.shape[1] - 1)]
        real = (post >= possible.least) & (post <= possible.most)
        ground += weight * np.where(real, post, np.where(weight > 1e-5, np.nan, 0))
    return ground


def written(latitude: float, longitude: float) -> Text:
    return Text("latitude {latitude:.5f}, longitude {longitude:.5f}", latitude=latitude, longitude=longitude)
