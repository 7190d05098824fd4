"""Putting each name beside its point, on the side where it covers least."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from formulas.core.arrays import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SIZE = 7.5  # points
_GAP = 6.0
_SIDES = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)])


def place_labels(axes: Axes, labels: Sequence[tuple[str, Array]], lines: Sequence[Array]) -> None:
    canvas = axes.get_figure(root=True)
    assert canvas
    canvas.draw_without_rendering()  # settles the layout and the aspect

    def on_page(points: Array) -> Array:
        return np.asarray(axes.transData.transform(points) * 72 / canvas.dpi)

    # What is already there, as dots about a point apart.
    ink = [np.linspace(start, end, int(np.hypot(*(end - start))) + 2) for start, end in map(on_page, lines)]
    ink += [np.tile(on_page(point), (30, 1)) for _, point in labels]
    frame = axes.bbox.get_points() * 72 / canvas.dpi
    for name, point in labels:
        text = axes.annotate(
            name, tuple(point), (0, 0), textcoords="offset points", ha="center", va="center", size=_SIZE
        )
        text.set_in_layout(False)
        half = np.array(text.get_window_extent().size) * 36 / canvas.dpi
        offsets = _SIDES * (half + _GAP / np.hypot(*_SIDES.T)[:, None])
        centres, dots = on_page(point) + offsets, np.concatenate(ink)
        covered = (abs(dots - centres[:, None]) < half + 1).all(axis=2).sum(axis=1)
        outside = ((centres - half < frame[0]) | (centres + half > frame[1])).any(axis=1)
        best = int(np.argmin(covered + 100 * outside))
        text.xyann = tuple(offsets[best])
        grid = np.meshgrid(*(np.arange(-extent, extent, 1.5) for extent in half))
        ink.append(centres[best] + np.reshape(grid, (2, -1)).T)
