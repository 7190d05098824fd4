"""Delta-Bullington: one equivalent edge for the terrain, corrected by what it misses on a smooth earth."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from formulas.core.arrays import Array
from formulas.core.declaration import formula
from formulas.core.operations import exp, maximum, where
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation.diffraction import ITU_P526
from formulas.propagation.diffraction.edge import (
    KNIFE_EDGE_LOSS,
    approximate_edge_loss,
    diffraction_parameter,
)
from formulas.propagation.diffraction.sphere import SPHERE_LOSS
from formulas.propagation.terrain import Ray
from formulas.symbols import DISTANCE

BULLINGTON_LOSS = Var("L_ba", "dB", "Bullington loss of the terrain", least=0, less_is_better=True)
SMOOTH_BULLINGTON_LOSS = BULLINGTON_LOSS.called("L_bsm", "Bullington loss of the smooth surface")

_NEGLIGIBLE = 0.5  # dB


def equivalent_edge(ray: Ray) -> Real:
    """The parameter of the edge where the two horizon rays cross, or of the worst point on an open path."""

    def work(ray: Ray) -> Sequence[Array]:
        tx_slope, rx_slope = (-(ray.clearance / span).min(axis=1) for span in (ray.near, ray.far))
        crossing = np.sqrt(0.002 * np.ravel(ray.length / ray.wavelength) * tx_slope * rx_slope)
        if (tx_slope > 0).all():
            return [crossing]
        return [np.where(tx_slope > 0, crossing, diffraction_parameter.bare(ray.ratio.min(axis=1)))]

    return ray.map(work)[0]


def surveyed_edge(ray: Ray, surveyed: Array) -> Real:
    """The equivalent edge of the surveyed points alone, which are all that the Recommendation takes.

    Where they are so sparse that they miss the ground between them, it is that of all the points.
    """
    whole = equivalent_edge(ray)
    if np.all(surveyed) or not np.any(surveyed):
        return whole
    sparse = equivalent_edge(replace(ray, top=np.where(surveyed, ray.top, -np.inf)))
    full, part = (bullington_loss.bare(approximate_edge_loss.bare(x), ray.length) for x in (whole, sparse))
    return where((part > 0) & (full - part < _NEGLIGIBLE), sparse, whole)


def over_smooth_surface(ray: Ray, tx_height: Real, rx_height: Real) -> Ray:
    return replace(ray, top=np.zeros(np.shape(ray.top)[-1]), tx=tx_height, rx=rx_height)


@formula(BULLINGTON_LOSS, ITU_P526, edge_loss=KNIFE_EDGE_LOSS, distance=DISTANCE)
def bullington_loss(edge_loss: Real, distance: Real) -> Real:
    """The loss of the equivalent edge, with the empirical allowance for real ground.

    >>> bullington_loss("6 dB", "50 km")
    <Gain 12.95 dB>
    """
    return edge_loss + (1 - exp(-edge_loss / 6)) * (10 + 0.02 * distance)


@formula(
    Var("L_δB", "dB", "delta-Bullington loss", least=0, less_is_better=True),
    ITU_P526,
    bullington_loss=BULLINGTON_LOSS,
    smooth_sphere_loss=SPHERE_LOSS,
    smooth_bullington_loss=SMOOTH_BULLINGTON_LOSS,
)
def delta_bullington_loss(
    bullington_loss: Real, smooth_sphere_loss: Real, smooth_bullington_loss: Real
) -> Real:
    """Diffraction loss over any profile.

    >>> delta_bullington_loss("32.843 dB", "15.349 dB", "13.748 dB")
    <Gain 34.44 dB>
    """
    return bullington_loss + maximum(smooth_sphere_loss - smooth_bullington_loss, 0)
