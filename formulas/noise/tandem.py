"""The exact distribution of a route's noise: a numerical convolution of its hops' distributions.

Noise spans twelve decades and the clauses look at one part in 10⁴ of the time, so probability is
carried on a geometric grid. Every sum of two nodes is shared between its two neighbours so as to
keep the mean. All terms are positive, so the tail is not lost in rounding as it would be with an FFT.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from formulas.core.units import Real

Array = NDArray[np.float64]

_RATIO = 10**0.01  # 0.1 dB from node to node
_CEILING = 1e9  # pW0p: noise as loud as the test tone is an outage
_DEPTH = 1e-4  # the lowest node, relative to the noise that a typical hop adds by fading


@dataclass(frozen=True)
class HopNoise:
    """A hop's noise, in pW0p: a `floor`, and an excess over it that varies with time.

    `exceeded` gives the fraction of time for which the excess is above each value, outages included.
    `scale` is a typical excess.
    """

    floor: float
    scale: float
    exceeded: Callable[[Array], Array]


@dataclass(frozen=True)
class RouteNoise:
    """A route's noise: the fraction of time `share` that it lies above `floor` + `excess`."""

    floor: float
    excess: Array
    share: Array

    def time_above(self, noise: Real) -> Real:
        """Per cent of the time."""
        over = np.asarray(noise) - self.floor
        with np.errstate(divide="ignore"):
            logs = np.interp(np.log(np.maximum(over, 0)), np.log(self.excess), self._log_share)
        return np.where(over < 0, 100.0, np.where(logs < -600, 0.0, 100 * np.exp(logs)))[()]

    def level(self, percent: Real) -> Real:
        """The noise exceeded for this per cent of the time; infinite if outages last longer."""
        share = np.asarray(percent) / 100
        logs = np.interp(-np.log(share), -self._log_share, np.log(self.excess), left=-np.inf, right=np.inf)
        return self.floor + np.exp(logs)

    @property
    def _log_share(self) -> Array:
        return np.log(np.maximum(self.share, 1e-300))


@dataclass(frozen=True)
class _Masses:
    idle: float  # no excess at all
    nodes: Array
    outage: float


def convolve(hops: Sequence[HopNoise], steady: float = 0.0) -> RouteNoise:
    """The noise of independently fading hops in tandem, plus `steady` pW0p."""
    scale = float(np.clip(np.mean([hop.scale for hop in hops]), 1e-9, 1e6))
    if np.isnan(scale):  # an impossible design among those of a search
        return RouteNoise(np.nan, np.ones(1), np.ones(1))
    lowest = _DEPTH * scale
    count = int(np.log(_CEILING / lowest) / np.log(_RATIO))
    edges = lowest * _RATIO ** (np.arange(count + 1) - 0.5)
    parts = [_discretise(hop, edges) for hop in hops]
    # Pairing keeps the number of roundings that any hop goes through to log₂ of their number.
    while len(parts) > 1:
        paired = [_add(a, b) for a, b in zip(parts[::2], parts[1::2], strict=False)]
        parts = paired + parts[2 * len(paired) :]
    total = parts[0]
    share = total.outage + np.append(np.cumsum(total.nodes[::-1])[::-1], 0.0)
    return RouteNoise(steady + sum(hop.floor for hop in hops), edges, np.minimum(share, 1.0))


def _discretise(hop: HopNoise, edges: Array) -> _Masses:
    above = np.minimum.accumulate(np.clip(hop.exceeded(edges), 0, 1))
    return _Masses(1 - above[0], -np.diff(above), above[-1])


def _add(a: _Masses, b: _Masses) -> _Masses:
    count = len(a.nodes)
    kernels = _kernels(count)
    nodes = np.zeros(count + len(kernels))
    nodes[:count] = a.idle * b.nodes + b.idle * a.nodes
    for larger, smaller in ((a.nodes, b.nodes), (b.nodes, a.nodes)):
        for shift, (first, weights) in enumerate(kernels):
            partners = np.convolve(smaller, weights)[: count - first]
            nodes[first + shift : count + shift] += larger[first:] * partners
    outage = a.outage + b.outage - a.outage * b.outage + nodes[count:].sum()
    return _Masses(a.idle * b.idle, nodes[:count], outage)


@cache
def _kernels(count: int) -> list[tuple[int, Array]]:
    """For each shift up the grid, the gaps between two nodes whose sum lands there, with weights.

    On a geometric grid the shift depends on the gap alone, which makes each one a convolution.
    """
    gaps = np.arange(count)
    growth = 1 + _RATIO**-gaps
    below = np.floor(np.log(growth) / np.log(_RATIO)).astype(int)
    upper = (growth / _RATIO**below - 1) / (_RATIO - 1)
    weights = np.zeros((below[0] + 2, count))
    weights[below, gaps] = 1 - upper
    weights[below + 1, gaps] = upper
    weights[:, 0] /= 2  # equal nodes are met once in each order
    spans = [np.flatnonzero(row) for row in weights]
    return [(int(span[0]), row[span[0] : span[-1] + 1]) for span, row in zip(spans, weights, strict=True)]


def line_of_sight_noise(fading: float, fade_time: Callable[[Array], Array], margin: float) -> HopNoise:
    """A hop whose `fading` noise follows its fades. `fade_time` is the per cent beyond each depth.

    Time not in a fade counts as unfaded, and a fade deeper than `margin` is an outage.
    """

    def exceeded(excess: Array) -> Array:
        if margin < 0:
            return np.ones_like(excess)
        with np.errstate(divide="ignore"):
            depth = 10 * np.log10(1 + excess / fading)
        return fade_time(np.minimum(depth, min(margin, 300.0))) / 100

    return HopNoise(fading, fading, exceeded)
