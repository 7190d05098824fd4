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
_NODES = len(_EDGES) - 1
# The grid looks the same from every node, so it is cut into runs and one small matrix serves them all.
_RUN = 20  # nodes; from 19 apart, a sum lands within one node of the larger
_SHIFTS = 8  # a sum lands 0 to 7 nodes above the larger
_AT_ONCE = 64  # designs: so few stay in the processor's cache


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
    def _share(self) -> Array:
        """The fraction of time above each edge."""
        nodes = self.masses.nodes
        share = np.zeros((*nodes.shape[:-1], len(_EDGES)))
        np.cumsum(nodes[..., ::-1], axis=-1, out=share[..., -2::-1])
        share += self.masses.outage
        return share

    def time_above(self, noise: Real) -> Real:
        """Per cent of the time."""
        over = np.asarray(noise - self.floor)
        with np.errstate(all="ignore"):
            place = np.log(np.maximum(over, _EDGES[0]) / _EDGES[0]) / np.log(_RATIO)
        place = np.minimum(np.nan_to_num(place), len(_EDGES) - 1)
        index = np.minimum(place.astype(int), len(_EDGES) - 2)
        low, high = (_log_at(self._share, index + side) for side in (0, 1))
        logs = low + (high - low) * (place - index)
        return np.where(over < 0, 100.0, np.where(logs < -600, 0.0, 100 * np.exp(logs)))[()]

    def level(self, percent: Real) -> Real:
        """The noise exceeded for this per cent of the time; infinite if outages last longer."""
        return self.floor + np.exp(_crossing(np.log(_EDGES), self._share, percent / 100, np.greater_equal))

    def repeated(self, copies: Real) -> RouteNoise:
        """So many routes like this one in tandem, each fading by itself."""
        count, doubled = np.asarray(np.nan_to_num(copies, nan=1), int)[..., None], self.masses
        total = _Masses(np.ones(1), np.zeros(_NODES), np.zeros(1))
        while np.any(count):
            if np.any(odd := count % 2 == 1):
                more = _add(total, doubled) if np.any(total.idle < 1) else doubled
                kept = (np.where(odd, vars(more)[name], old) for name, old in vars(total).items())
                total = more if np.all(odd) else _Masses(*kept)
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
    """The further loss on every hop, in dB, at which time below threshold alone is all that is allowed."""
    with np.errstate(all="ignore"):
        lost = -np.expm1(gridded(copies) * sum(hop.log_kept for hop in hops))
        return _crossing(_LOSSES, lost, percent / 100, np.less_equal)


def _log_at(shares: Array, index: Array) -> Array:
    shape = np.broadcast_shapes(shares.shape[:-1], np.shape(index))
    spread = np.broadcast_to(shares, (*shape, shares.shape[-1]))
    picked = np.take_along_axis(spread, np.broadcast_to(index, shape)[..., None], -1)[..., 0]
    return np.asarray(np.log(np.clip(picked, 1e-300, 1.0)))


def _crossing(grid: Array, shares: Array, share: Real, before: np.ufunc) -> Real:
    """Where on the grid each row stops being `before` a share of the time. Unbounded beyond either end."""
    passed = np.count_nonzero(before(shares, gridded(share)), axis=-1)
    index = np.clip(passed, 1, len(grid) - 1)
    low, high = _log_at(shares, index - 1), _log_at(shares, index)
    with np.errstate(all="ignore"):
        between = grid[index - 1] + (grid[index] - grid[index - 1]) * (np.log(share) - low) / (high - low)
    found = np.where(passed == 0, -np.inf, np.where(passed == len(grid), np.inf, between))
    return np.where(np.isnan(low), np.nan, found)[()]


def _add(a: _Masses, b: _Masses) -> _Masses:
    nodes = np.multiply(a.idle, b.nodes, order="C")
    nodes += b.idle * a.nodes
    beyond = np.empty((*nodes.shape[:-1], 1))
    rows, lost = nodes.reshape(-1, _NODES), beyond.reshape(-1)
    first, second = _Operand(a.nodes, nodes.shape), _Operand(b.nodes, nodes.shape)
    for start in range(0, len(rows), _AT_ONCE):
        part = slice(start, start + _AT_ONCE)
        pairs = first.over(second, part)
        pairs += pairs if a is b else second.over(first, part)
        landed = (pairs.reshape(-1, len(_LANDING)) @ _LANDING).reshape(len(pairs), -1, _RUN + _SHIFTS)
        landed[:, 1:, :_SHIFTS] += landed[:, :-1, _RUN:]
        rows[part] += landed[..., :_RUN].reshape(-1, _NODES)
        lost[part] = landed[:, -1, _RUN:].sum(axis=-1)
    return _Masses(a.idle * b.idle, nodes, a.outage + b.outage - a.outage * b.outage + beyond)


class _Operand:
    """One side of a sum, as if broadcast to `shape`. Rows that many designs share are prepared once."""

    def __init__(self, nodes: Array, shape: tuple[int, ...]) -> None:
        self.rows = nodes.reshape(-1, _NODES)
        self.places = np.broadcast_to(np.arange(len(self.rows)).reshape(nodes.shape[:-1]), shape[:-1]).ravel()
        self.shared = _partners(self.rows) if len(self.rows) <= len(self.places) / 3 else None

    def over(self, other: _Operand, part: slice) -> Array:
        """By design, run, shift and node: the chance that a smaller of `other` moves that node so far."""
        places = other.places[part]
        pairs = _partners(other.rows[places]) if other.shared is None else other.shared[places]
        pairs *= self.rows[self.places[part]].reshape(len(pairs), -1, 1, _RUN)
        return pairs


def _partners(smaller: Array) -> Array:
    """By design, run, shift and node: the mass up to that node whose sum with it lands so far above it."""
    runs = smaller.reshape(len(smaller), -1, _RUN)
    near = np.zeros((*runs.shape[:-1], len(_WEIGHTS)))
    near[:, 1:, :_RUN], near[..., _RUN:-2] = runs[:, :-1], runs
    near[..., -2:] = (smaller @ _FAR).reshape(len(smaller), -1, 2)
    return np.reshape(near.reshape(-1, len(_WEIGHTS)) @ _WEIGHTS, (len(smaller), -1, _SHIFTS, _RUN))


def _weights() -> Array:
    """From the run below, the run itself and the two far sums, to each shift of each node of the run."""
    weights = np.zeros((2 * _RUN + 2, _SHIFTS, _RUN))
    other, node = np.nonzero(np.arange(2 * _RUN)[:, None] <= _RUN + np.arange(_RUN))
    gap = _RUN + node - other
    growth = 1 + _RATIO**-gap
    below = np.floor(np.log(growth) / np.log(_RATIO)).astype(int)
    upper = (growth / _RATIO**below - 1) / (_RATIO - 1)
    met = np.where(gap == 0, 0.5, 1)  # equal nodes are met once in each order
    weights[other, below, node], weights[other, below + 1, node] = met * (1 - upper), met * upper
    # Farther down, the share that moves up one node is in proportion to the smaller noise.
    moved = _RATIO ** -np.arange(_RUN) / (_RATIO - 1)
    weights[-2, 0], weights[-1, 0], weights[-1, 1] = 1, -moved, moved
    return weights.reshape(len(weights), -1)


def _far() -> Array:
    """For each run, the mass two runs or more below it: plain, and weighted by its noise over the run's."""
    gap = np.arange(0, _NODES, _RUN) - np.arange(_NODES)[:, None]
    return np.stack([gap > _RUN, (gap > _RUN) * _RATIO**-gap], axis=-1).reshape(_NODES, -1)


_WEIGHTS, _FAR = _weights(), _far()
_LANDING = np.concatenate([np.eye(_RUN, _RUN + _SHIFTS, shift) for shift in range(_SHIFTS)])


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
