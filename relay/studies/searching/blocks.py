"""Walking a search's designs a block at a time, so that memory does not grow with their number.

Within a block each key has an array dimension of its own. A hop's figures then depend on that
hop's keys alone, and only the route's are worked out for every design.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

import numpy as np

from formulas.core.amount import Amount
from formulas.core.arrays import Array
from formulas.core.units import Real
from relay.design.model import Design, contents
from relay.design.nearest import is_summary
from relay.errors import DesignError
from relay.studies.searching.space import Axis, Space
from relay.studies.searching.trial import IncompleteError, judged_margin, trial
from relay.worksheet.sheet import RefusedError

Block = tuple[range, ...]  # of each axis

_MOST_HALVINGS = 2000


def _restating(design: Design, axis: Axis) -> set[int]:
    """The places of the values that only repeat a farther one. Unlike the rest they outdate no figure."""
    stated = contents(design)
    places = {hop.place for hop in stated.hops}
    farther = [setting for setting in stated.network.written if setting.written[0] not in places]
    if not axis.numbers or not any(is_summary(setting.written[1]) for setting in farther):
        return set()
    name = axis.key.name.rpartition(".")[2]
    return {
        int(index)
        for setting in farther
        if setting.written[1].rpartition(".")[2] == name and isinstance(setting.value, Amount)
        for index in np.flatnonzero(np.isclose(axis.numbers.value, setting.value.to(axis.numbers.unit)))
    }


def blocks(design: Design, space: Space, most: int) -> Iterator[Block]:
    steps = []
    for axis in reversed(space.axes):
        steps.append(max(min(len(axis), most), 1) if axis.numbers else 1)
        most //= steps[-1]
    pieces = []
    for axis, step in zip(space.axes, reversed(steps), strict=True):
        apart = _restating(design, axis)
        cuts = {*range(0, len(axis), step), *apart, *(index + 1 for index in apart), len(axis)}
        pieces.append([range(*ends) for ends in pairwise(sorted(cuts))])
    return product(*pieces)


def shape_of(block: Block) -> tuple[int, ...]:
    """Axes with one value get no dimension: numpy has only so many."""
    return tuple(len(part) for part in block if len(part) > 1)


def along(block: Block, position: int, values: Real) -> Real:
    """One axis's values for this block, shaped to broadcast against the others'."""
    part, numbers = block[position], np.asarray(values)
    if len(part) == 1:
        return float(numbers[part.start])
    return numbers[part.start : part.stop].reshape((-1,) + (1,) * len(shape_of(block[position + 1 :])))


def numbers_of(block: Block, space: Space, within: Array) -> Array:
    """The places in the whole search of the designs at these flat places in the block."""
    index, stride = np.zeros_like(within), 1
    for part, size in zip(reversed(block), reversed(space.shape), strict=True):
        within, offset = np.divmod(within, len(part))
        index, stride = index + (part.start + offset) * stride, stride * size
    return index


class Margins:
    """Works out the least margin of each design in a block: NaN where the design is impossible."""

    def __init__(self, design: Design, space: Space) -> None:
        self.design, self.space = design, space
        self.refusal: DesignError | None = None
        self._halvings = 0

    def changes(self, block: Block) -> dict[str, Any]:
        return {
            axis.key.path: Amount(along(block, position, axis.numbers.value), axis.numbers.unit)
            if axis.numbers
            else axis.choices[block[position].start]
            for position, axis in enumerate(self.space.axes)
        }

    def of(self, block: Block) -> Array:
        try:
            with np.errstate(all="ignore"):
                margin = judged_margin(trial(self.design, self.changes(block), warn=False))
        except RefusedError as refusal:
            self.refusal = DesignError(self.design.path, [refusal.problem])
            return self._by_halves(block)
        except IncompleteError as incomplete:
            self.refusal = incomplete
            return np.full(shape_of(block), np.nan)
        return np.broadcast_to(margin, shape_of(block))

    def _by_halves(self, block: Block) -> Array:
        """One impossible design refuses its whole array, so close in on it."""
        assert self.refusal
        if math.prod(shape_of(block)) == 1:
            return np.array(np.nan)
        self._halvings += 1
        if self._halvings > _MOST_HALVINGS:
            raise self.refusal
        position = next(i for i, part in enumerate(block) if len(part) > 1)
        part = block[position]
        halves = [
            (*block[:position], half, *block[position + 1 :])
            for half in (part[: len(part) // 2], part[len(part) // 2 :])
        ]
        return np.concatenate([np.ravel(self.of(half)) for half in halves]).reshape(shape_of(block))
