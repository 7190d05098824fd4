"""Noise readings as a sum of causes, none negative, fitted on their errors in decibels.

With six causes there are only 63 ways to choose those that are not zero. Trying them all at once gives
the exact fit and the exact ends of every interval, which scipy's nnls would not.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from formulas.core.arrays import Array

READING_ERROR = 0.3  # dB, until the readings show their own scatter
_TRUST = 2  # readings' worth of belief in that figure
_DB = 10 / np.log(10)
_NINETY, _NEEDED = 1.645, 2.576  # normal deviates: of an interval, and of a cause that must be there
_SINGULAR = 1e-10
_ROUNDS = 5


def _student(deviate: float, freedom: int) -> float:
    """Fisher's expansion of Student's t."""
    first, second = (deviate**3 + deviate) / 4, (5 * deviate**5 + 16 * deviate**3 + 3 * deviate) / 96
    return deviate + first / freedom + second / freedom**2


class _Faces:
    """The least squares of `matrix` against `target`, for each choice of the causes that are free."""

    def __init__(self, matrix: Array, target: Array) -> None:
        self.scale = np.maximum(np.linalg.norm(matrix, axis=0), 1e-300)
        matrix, count = matrix / self.scale, matrix.shape[1]
        free = np.array(list(product((False, True), repeat=count)))
        both = free[:, :, None] & free[:, None, :]
        gram = np.where(both, matrix.T @ matrix, np.eye(count))
        sound = np.linalg.eigvalsh(gram)[:, 0] > _SINGULAR
        self.free, self.inverse = free[sound], np.linalg.inv(gram[sound]) * both[sound]
        self.sizes = self.inverse @ (matrix.T @ target)
        self.squares = ((self.sizes @ matrix.T - target) ** 2).sum(axis=1)
        self.allowed = (self.sizes >= 0).all(axis=1)

    def best(self, without: Array | None = None) -> tuple[Array, float]:
        open_ = self.allowed if without is None else self.allowed & ~(self.free & without).any(axis=1)
        # Of fits that are equally good, the one with the fewest causes.
        index = np.argmin(np.where(open_, self.squares + 1e-12 * self.free.sum(axis=1), np.inf))
        return self.sizes[index] / self.scale, float(self.squares[index])

    def ends(self, weights: Array, squares: float) -> tuple[float, float]:
        """Of a weighted sum of the sizes, over all fits within `squares`. Each end lies on some face."""
        weights, room = weights / self.scale, squares - self.squares
        toward = self.inverse @ weights
        reach = np.sqrt(np.maximum(room, 0) / np.maximum(toward @ weights, 1e-300))[:, None]
        points = np.concatenate([self.sizes - reach * toward, self.sizes + reach * toward])
        sums = points[np.tile(room >= 0, 2) & (points >= -1e-12).all(axis=1)] @ weights
        return max(float(sums.min()), 0.0), float(sums.max())


@dataclass(frozen=True)
class Fit:
    """`noise` is `known` plus `shapes @ sizes`, with a row for each reading and a column for each cause."""

    shapes: Array
    known: Array
    noise: Array

    @cached_property
    def _faces(self) -> _Faces:
        """The logarithm is made straight about the last fit, and fitted again."""
        about = self.noise
        for _ in range(_ROUNDS):
            target = 1 + np.log(self.noise / about) - self.known / about
            faces = _Faces(_DB * self.shapes / about[:, None], _DB * target)
            fitted = self.known + self.shapes @ faces.best()[0]
            about = np.clip(fitted, self.noise / 2, self.noise * 2)
        return faces

    @cached_property
    def sizes(self) -> Array:
        return self._faces.best()[0]

    @property
    def errors(self) -> Array:
        """In dB: each reading's noise over the fit's."""
        return np.asarray(_DB * np.log(self.noise / np.maximum(self.known + self.shapes @ self.sizes, 1e-30)))

    @property
    def freedom(self) -> int:
        return max(len(self.noise) - int(np.count_nonzero(self.sizes)), 0)

    @property
    def scatter(self) -> float:
        """In dB: the standard error of one reading."""
        squares = (self.errors**2).sum() + _TRUST * READING_ERROR**2
        return float(np.sqrt(squares / (self.freedom + _TRUST)))

    def _within(self, deviate: float) -> float:
        return self._faces.best()[1] + (self.scatter * _student(deviate, self.freedom + _TRUST)) ** 2

    def interval(self, weights: Array) -> tuple[float, float]:
        """Of a weighted sum of the sizes, at 90 %, by profile likelihood."""
        return self._faces.ends(weights, self._within(_NINETY))

    def without(self, causes: Array) -> Array | None:
        """The sizes of the best fit with these causes left out. None if the readings need any of them."""
        sizes, squares = self._faces.best(causes)
        return sizes if squares <= self._within(_NEEDED) else None

    def keeping(self, readings: Array) -> Fit:
        return Fit(self.shapes[readings], self.known[readings], self.noise[readings])
