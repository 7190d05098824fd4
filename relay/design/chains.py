"""The chains in a network: runs of hops, each starting where the last one ends."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

Ends = tuple[str, str]  # from, to

_PATIENCE = 20  # runs tried in a mesh, for each that may be kept


class Cut(list[list[int]]):
    """Runs between junctions, which stand in for chains that are too many to list."""


def chains(hops: Sequence[Ends], most: int) -> list[list[int]]:
    """Every longest run that passes no site twice, by the hops' indices. So a hop and its way back are apart.

    If they would hold more than `most` hops in all, they are `Cut` at the junctions instead.

    >>> chains([("a", "b"), ("b", "c"), ("c", "b"), ("b", "a")], 100)
    [[0, 1], [2, 3]]
    >>> chains([("a", "b"), ("b", "c"), ("b", "d")], 100), chains([("a", "b"), ("b", "c"), ("b", "d")], 3)
    ([[0, 1], [0, 2]], [[0], [1], [2]])
    >>> chains([("a", "b"), ("b", "c"), ("c", "a")], 100)
    [[0, 1], [1, 2], [2, 0]]
    """
    leaving = defaultdict(list)
    for index, (start, _) in enumerate(hops):
        leaving[start].append(index)
    onward = [[i for i in leaving[end] if hops[i][1] != start] for start, end in hops]
    feeding: list[list[int]] = [[] for _ in hops]
    for index, nexts in enumerate(onward):
        for other in nexts:
            feeding[other].append(index)
    found, size, tried = [], 0, 0
    for first in _firsts(onward, feeding):
        for chain, sites in _runs(hops, onward, first):
            if all(hops[index][0] in sites for index in feeding[first]):
                found.append(chain)
                size += len(chain)
            tried += len(chain)
            if size > most or tried > _PATIENCE * most:
                return _cut(
                    hops, [nexts if len(nexts) == 1 == len(feeding[nexts[0]]) else [] for nexts in onward]
                )
    return found


def _firsts(onward: list[list[int]], feeding: list[list[int]]) -> list[int]:
    """The hops that may begin a chain: those that nothing feeds, and any that a ring does."""
    waiting = [len(each) for each in feeding]
    unfed = [index for index, count in enumerate(waiting) if not count]
    ready = list(unfed)
    while ready:
        for index in onward[ready.pop()]:
            waiting[index] -= 1
            ready += [index] * (not waiting[index])
    return unfed + [index for index, count in enumerate(waiting) if count]


def _cut(hops: Sequence[Ends], onward: list[list[int]]) -> Cut:
    fed = {index for nexts in onward for index in nexts}
    found, seen = Cut(), set[int]()
    for first in sorted(range(len(hops)), key=fed.__contains__):
        if first not in seen:
            found.append(next(_runs(hops, onward, first))[0])
            seen.update(found[-1])
    return found


def _runs(hops: Sequence[Ends], onward: list[list[int]], first: int) -> Iterator[tuple[list[int], set[str]]]:
    """Each run from this hop that can go no farther, with its sites."""
    stack = [([first], set(hops[first]))]
    while stack:
        chain, sites = stack.pop()
        while nexts := [index for index in onward[chain[-1]] if hops[index][1] not in sites]:
            stack += [([*chain, index], {*sites, hops[index][1]}) for index in reversed(nexts[1:])]
            chain.append(nexts[0])
            sites.add(hops[nexts[0]][1])
        yield chain, sites
