"""The chains in a network: runs of hops, each starting where the last one ends."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

Ends = tuple[str, str]  # from, to


def chains(hops: Sequence[Ends], most: int) -> list[list[int]]:
    """Every longest run that passes no site twice, by the hops' indices. So a hop and its way back are apart.

    If they would hold more than `most` hops in all, they are cut at the junctions instead.

    >>> chains([("a", "b"), ("b", "c"), ("c", "b"), ("b", "a")], 100)
    [[0, 1], [2, 3]]
    >>> chains([("a", "b"), ("b", "c"), ("b", "d")], 100), chains([("a", "b"), ("b", "c"), ("b", "d")], 3)
    ([[0, 1], [0, 2]], [[0], [1], [2]])
    """
    leaving = defaultdict(list)
    for index, (start, _) in enumerate(hops):
        leaving[start].append(index)
    onward = [[i for i in leaving[end] if hops[i][1] != start] for start, end in hops]
    found, size = [], 0
    for chain in _runs(hops, onward):
        found.append(chain)
        if (size := size + len(chain)) > most:
            feeding = defaultdict(list)
            for index, nexts in enumerate(onward):
                for other in nexts:
                    feeding[other].append(index)
            return list(
                _runs(hops, [nexts if len(nexts) == 1 == len(feeding[nexts[0]]) else [] for nexts in onward])
            )
    return found


def _runs(hops: Sequence[Ends], onward: list[list[int]]) -> Iterator[list[int]]:
    fed = {index for nexts in onward for index in nexts}
    seen: set[int] = set()
    # A ring has no first hop, so it is entered at whichever is left over.
    for first in sorted(range(len(hops)), key=fed.__contains__):
        stack = [] if first in seen else [([first], set(hops[first]))]
        while stack:
            chain, sites = stack.pop()
            while nexts := [index for index in onward[chain[-1]] if hops[index][1] not in sites]:
                stack += [([*chain, index], {*sites, hops[index][1]}) for index in reversed(nexts[1:])]
                chain.append(nexts[0])
                sites.add(hops[nexts[0]][1])
            seen.update(chain)
            yield chain
