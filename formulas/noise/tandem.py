"""The exact distribution of a route's noise: a numerical convolution of its hops' distributions.

Noise spans twelve decades and the clauses look at one part in 10⁴ of the time, so probability is
carried on a geometric grid. Every sum of two nodes is shared between its two neighbours so as to
keep the mean. All terms are positive, so the tail is not lost in rounding as it would be with an FFT.

The grid is the last axis, and the same for every design. So an array of designs is convolved at once,
and a hop that several of them share is worked only once.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from formulas.core.arrays import Array
from formulas.core.units import Real

_RATIO = 10**0.05  # 0.5 dB from node to node
_EDGES = 1e-4 * _RATIO ** np.arange(261)  # pW0p, up to the test tone: noise as loud is an outage
_LOSSES = np.arange(-80.0, 121.0, 2.0)  # dB, at which the time below threshold is tabulated
_NEAR = 19  # nodes apart, from which a sum lands within one node of the larger


def gridded(figure: Real) -> Array:
    """A hop's figure, with room for the grid."""
    return np.asarray(figure, float)[..., None]


@dataclass(frozen=True)
class HopNoise:
    """A hop's noise, in pW0p: a `floor`, and an excess over it that varies with time.

    `exceeded` gives the fraction of time for which the excess is above each value, outages included.
    `lost` gives the fraction below threshold with each further loss in dB.
    """

    floor: Real
    exceeded: Callable[[Array], Array]
    lost: Callable[[Array], Array] = np.zeros_like

    @cached_property
    def masses(self) -> _Masses:
        with np.errstate(all="ignore"):
            above = np.minimum.accumulate(np.clip(self.exceeded(_EDGES), 0, 1), axis=-1)
        return _Masses(1 - above[..., :1], -np.diff(above), above[..., -1:])

    @cached_property
    def log_kept(self) -> Array:
        """Of the fraction of time above threshold, at each of the tabulated losses."""
        with np.errstate(all="ignore"):
            return np.asarray(np.log1p(-np.clip(self.lost(_LOSSES), 0, 1 - 1e-16)))


@dataclass(frozen=True)
class _Masses:
    idle: Array  # no excess at all
    nodes: Array
    outage: Array


@dataclass(frozen=True)
class RouteNoise:
    """The noise of independently fading hops in tandem, over a `floor` that never varies."""

    floor: Real
    masses: _Masses

    @cached_property
    def _log_share(self) -> Array:
        """Of the fraction of time above each edge."""
        above = np.cumsum(self.masses.nodes[..., ::-1], axis=-1)[..., ::-1]
        share = self.masses.outage + np.concatenate([above, 0 * above[..., :1]], axis=-1)
        return np.asarray(np.log(np.clip(share, 1e-300, 1.0)))

    def time_above(self, noise: Real) -> Real:
        """Per cent of the time."""
        over = np.asarray(noise - self.floor)
        with np.errstate(all="ignore"):
            place = np.log(np.maximum(over, _EDGES[0]) / _EDGES[0]) / np.log(_RATIO)
        place = np.minimum(np.nan_to_num(place), len(_EDGES) - 1)
        index = np.minimum(place.astype(int), len(_EDGES) - 2)
        low, high = (_at(self._log_share, index + side) for side in (0, 1))
        logs = low + (high - low) * (place - index)
        return np.where(over < 0, 100.0, np.where(logs < -600, 0.0, 100 * np.exp(logs)))[()]

    def level(self, percent: Real) -> Real:
        """The noise exceeded for this per cent of the time; infinite if outages last longer."""
        return self.floor + np.exp(_crossing(np.log(_EDGES), -self._log_share, -np.log(percent / 100)))

    def repeated(self, copies: Real) -> RouteNoise:
        """So many routes like this one in tandem, each fading by itself."""
        count, doubled = np.asarray(np.nan_to_num(copies, nan=1), int)[..., None], self.masses
        total = _Masses(np.ones(1), np.zeros(len(_EDGES) - 1), np.zeros(1))
        while np.any(count):
            if np.any(odd := count % 2 == 1):
                more = _add(total, doubled) if np.any(total.idle < 1) else doubled
                total = _Masses(*(np.where(odd, vars(more)[name], old) for name, old in vars(total).items()))
            if np.any(count := count // 2):
                doubled = _add(doubled, doubled)
        return RouteNoise(copies * self.floor, total)


def convolve(hops: Sequence[HopNoise], steady: Real = 0.0) -> RouteNoise:
    """The noise of the hops in tandem, plus `steady` pW0p."""
    parts = [hop.masses for hop in hops]
    # Pairing keeps the number of roundings that any hop goes through to log₂ of their number.
    while len(parts) > 1:
        paired = [_add(a, b) for a, b in zip(parts[::2], parts[1::2], strict=False)]
        parts = paired + parts[2 * len(paired) :]
    return RouteNoise(steady + sum(hop.floor for hop in hops), parts[0])


def threshold_reserve(hops: Sequence[HopNoise], percent: Real, copies: Real = 1) -> Real:
    """The further loss on every hop, in dB, at which the time below threshold alone is all that is allowed."""
    with np.errstate(all="ignore"):
        lost = -np.expm1(gridded(copies) * sum(hop.log_kept for hop in hops))
        return _crossing(_LOSSES, np.log(np.maximum(lost, 1e-300)), np.log(percent / 100))


def _at(rows: Array, index: Array) -> Array:
    shape = np.broadcast_shapes(rows.shape[:-1], np.shape(index))
    spread = np.broadcast_to(rows, (*shape, rows.shape[-1]))
    return np.take_along_axis(spread, np.broadcast_to(index, shape)[..., None], -1)[..., 0]


def _crossing(grid: Array, rising: Array, level: Real) -> Real:
    """Where on the grid each row passes a level. Unbounded if it does so beyond either end."""
    passed = np.sum(rising <= gridded(level), axis=-1)
    index = np.clip(passed, 1, len(grid) - 1)
    low, high = _at(rising, index - 1), _at(rising, index)
    with np.errstate(all="ignore"):
        between = grid[index - 1] + (grid[index] - grid[index - 1]) * (level - low) / (high - low)
    found = np.where(passed == 0, -np.inf, np.where(passed == len(grid), np.inf, between))
    return np.where(np.isnan(low), np.nan, found)[()]


def _add(a: _Masses, b: _Masses) -> _Masses:
    count = a.nodes.shape[-1]
    single = a.idle * b.nodes + b.idle * a.nodes
    nodes = np.zeros((*single.shape[:-1], count + len(_WEIGHTS)))
    nodes[..., :count] = single
    for larger, smaller in ((2 * a.nodes, a.nodes),) if a is b else ((a.nodes, b.nodes), (b.nodes, a.nodes)):
        for shift, partners in enumerate(_partners(smaller)):
            nodes[..., shift : count + shift] += larger * partners
    outage = a.outage + b.outage - a.outage * b.outage + nodes[..., count:].sum(axis=-1, keepdims=True)
    return _Masses(a.idle * b.idle, nodes[..., :count], outage)


def _weights() -> Array:
    """For each shift up the grid and each gap between two nodes, the share of their sum that lands there."""
    gaps = np.arange(_NEAR)
    growth = 1 + _RATIO**-gaps
    below = np.floor(np.log(growth) / np.log(_RATIO)).astype(int)
    upper = (growth / _RATIO**below - 1) / (_RATIO - 1)
    weights = np.zeros((below[0] + 2, _NEAR))
    weights[below, gaps], weights[below + 1, gaps] = 1 - upper, upper
    weights[:, 0] /= 2  # equal nodes are met once in each order
    return weights


_WEIGHTS = _weights()


def _partners(smaller: Array) -> Array:
    """For each shift and each node, the mass at or below that node whose sum with it lands so far above it."""
    count = smaller.shape[-1]
    partners = np.zeros((len(_WEIGHTS), *smaller.shape))
    for shift, gap in zip(*np.nonzero(_WEIGHTS), strict=True):
        partners[shift, ..., gap:] += _WEIGHTS[shift, gap] * smaller[..., : count - gap]
    # Farther down, the share that moves up one node is in proportion to the smaller noise.
    far, sizes = smaller[..., :-_NEAR], _EDGES[:count]
    moved = np.cumsum(far * sizes[:-_NEAR], axis=-1) / (sizes[_NEAR:] * (_RATIO - 1))
    partners[0, ..., _NEAR:] += np.cumsum(far, axis=-1) - moved
    partners[1, ..., _NEAR:] += moved
    return partners


def line_of_sight_noise(fading: Real, causes: Sequence[tuple[Callable[[Real], Real], Real]]) -> HopNoise:
    """A hop whose `fading` noise follows its fades. Time not in a fade counts as unfaded.

    Each cause of fades has the per cent beyond a depth, for gridded depths, and the margin that it meets.
    """

    def beyond(depth: Real, loss: Real) -> Array:
        margins = [gridded(margin) - loss for _, margin in causes]
        times = (
            time(np.clip(np.minimum(depth, m), 0, 300)) for (time, _), m in zip(causes, margins, strict=True)
        )
        return np.where(margins[0] < 0, 1.0, sum(times) / 100)

    return HopNoise(
        fading,
        lambda excess: beyond(10 * np.log10(1 + excess / gridded(fading)), 0.0),
        lambda loss: beyond(np.inf, loss),
    )
