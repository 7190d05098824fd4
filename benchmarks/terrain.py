"""Delta-Bullington through the worksheet, against one bare numpy pass over the same profiles."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

import relay
from benchmarks.measure import Row, ratio
from formulas import quantity
from relay.budgeting.sheets import DesignSheets

LENGTH, MAST, WAVELENGTH, RADIUS = 60.0, 80.0, 0.15, 8495.0  # km, m, m, km


def _hills(count: int, points: int) -> tuple[np.ndarray, np.ndarray]:
    """Random walks, of which some leave the path clear and some block it."""
    steps = np.random.default_rng(5).normal(0, 120 / np.sqrt(points), (count, points))
    return np.linspace(0, LENGTH, points), 600 + steps.cumsum(axis=1)


def _ours(distance: np.ndarray, ground: np.ndarray) -> Callable[[], object]:
    profile = {"distance": quantity(distance, "km"), "ground": quantity(ground, "m")}
    hop = {"from": "A", "to": "B", "frequency": "2 GHz", "height": f"{MAST} m", "profile": profile}
    design = relay.Design(hop=[hop])
    return lambda: DesignSheets(design).hops[0].value("diffraction_loss")


def _least_clearance(distance: np.ndarray, ground: np.ndarray) -> np.ndarray:
    near = distance[1:-1]
    far = LENGTH - near
    tx, rx = ground[:, :1] + MAST, ground[:, -1:] + MAST
    clearance = tx + (rx - tx) * (near / LENGTH) - ground[:, 1:-1] - 500 * near * far / RADIUS
    return (clearance / np.sqrt(1000 * WAVELENGTH * near * far / LENGTH)).min(axis=1)


def rows() -> Iterator[Row]:
    short, long = _hills(1000, 501), _hills(1000, 5001)
    yield Row(
        "Delta-Bullington over 1,000 profiles of 501 points, against a numpy pass for their clearance",
        ratio(_ours(*short), lambda: _least_clearance(*short), repeats=15),
        "×",
        at_most=10,
    )
    yield Row("Profiles ten times longer", ratio(_ours(*long), _ours(*short)), "×", at_most=12)
