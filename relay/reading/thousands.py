"""Whether 1.100 is a decimal or eleven hundred, by the figures beside it."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Sequence
from typing import NamedTuple

from relay.reading.spreadsheet import Cell

_GROUPED = re.compile(r"'?[-+]? ?[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.,]|[eE][-+0-9])")
_FAR_LARGER = 100


class Doubt(NamedTuple):
    place: int
    shown: bool  # by the other figures; else nothing speaks for either reading


def thousands_doubt(cells: Sequence[Cell], numbers: Sequence[float], most: float) -> Doubt | None:
    """The first of like figures, read as `numbers`, that may be a thousand times more, within `most`.

    Among whole numbers, one far larger figure shows it. Among decimals, both its neighbours must.

    >>> thousands_doubt(["980", "1.100", "650"], [980, 1.1, 650], 9000)
    Doubt(place=1, shown=True)
    >>> thousands_doubt(["0.5", "1.100", "650"], [0.5, 1.1, 650], 9000)
    """
    sizes = [abs(number) for number in numbers]
    doubtful = [
        place
        for place, (cell, size) in enumerate(zip(cells, sizes, strict=True))
        if size < 1000 and 1000 * size <= most and isinstance(cell, str) and _GROUPED.match(cell)
    ]
    if not doubtful:
        return None
    sure = sorted(set(range(len(sizes))) - set(doubtful))
    whole = not any(sizes[place] % 1 for place in sure)
    largest = max((sizes[place] for place in sure), default=0)
    for place in doubtful:
        after = bisect(sure, place)
        scale = largest if whole else min(sizes[other] for other in sure[max(after - 1, 0) : after + 1])
        if scale >= _FAR_LARGER * sizes[place]:
            return Doubt(place, True)
    return Doubt(doubtful[0], False) if whole else None
