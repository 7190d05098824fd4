"""Several obstacles, each taken as a knife edge: the constructions of Deygout and of Epstein and Peterson."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from formulas.core.arrays import Array
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.propagation.diffraction.edge import NO_LOSS, diffraction_parameter, edge_loss
from formulas.propagation.terrain import Ray

DEYGOUT = Source("Deygout", Text("J. Deygout's construction for several knife edges"), confirmed=False)
EPSTEIN_PETERSON = Source(
    "Epstein, Peterson",
    Text("J. Epstein and D. W. Peterson's construction for several edges"),
    confirmed=False,
)


class Edge(NamedTuple):
    distance: float  # km from the transmitter
    parameter: float

    @property
    def loss(self) -> float:
        return float(edge_loss.bare(self.parameter))


class Ridges:
    """One case's edges, with the antennas as the first and the last point.

    On a continuous profile an edge is a summit with a valley to each side. Otherwise each sample of
    one hill would count as an edge at grazing, and add its 6 dB.
    """

    def __init__(self, ray: Ray, *, continuous: bool) -> None:
        kept = summits(ray) if continuous else slice(None)
        self.at = np.r_[0, ray.near[kept], ray.length]
        self.height = np.r_[ray.tx, ray.bulged[kept], ray.rx]
        self.wavelength = ray.wavelength
        self.last = len(self.at) - 1

    def parameter(self, start: int, edges: int | Array, end: int) -> Array:
        span = self.at[end] - self.at[start]
        share = (self.at[edges] - self.at[start]) / span
        # The heights already hold the bulge.
        part = Ray(
            share, self.height[edges], span, self.height[start], self.height[end], np.inf, self.wavelength
        )
        return np.asarray(diffraction_parameter.bare(part.ratio))

    def worst(self, start: int, end: int) -> Iterator[tuple[int, Edge]]:
        """The edge that most obstructs the line between two points, if any does."""
        if end - start > 1:
            parameters = self.parameter(start, np.arange(start + 1, end), end)
            if parameters.max() > NO_LOSS:
                index = start + 1 + int(parameters.argmax())
                yield index, Edge(self.at[index], parameters.max())

    def along(self, string: Sequence[int]) -> list[Edge]:
        """Each point of a string against its neighbours, and the worst edge beneath each span."""
        triples = zip(string, string[1:], string[2:], strict=False)
        edges = [Edge(self.at[edge], float(self.parameter(start, edge, end))) for start, edge, end in triples]
        return sorted(edges + [edge for span in pairwise(string) for _, edge in self.worst(*span)])


def summits(ray: Ray) -> list[int]:
    """The peaks that obstruct and that a valley parts from their neighbours, taken from the worst down.

    A valley lies as far below the line between two peaks as a ray must pass to lose nothing.
    """
    parameters = np.r_[-np.inf, diffraction_parameter.bare(ray.ratio), -np.inf]
    inner = parameters[1:-1]
    peaks = np.flatnonzero((inner > NO_LOSS) & (inner >= parameters[:-2]) & (inner >= parameters[2:]))

    def parted(first: int, last: int) -> bool:
        between = slice(first, last + 1)
        line = np.interp(ray.near[between], ray.near[[first, last]], ray.bulged[[first, last]])
        depth = (line - ray.bulged[between]) / ray.fresnel[between]
        return bool(diffraction_parameter.bare(depth.max()) < NO_LOSS)

    found: list[int] = []
    for peak in peaks[np.argsort(-inner[peaks], kind="stable")].tolist():
        place = bisect(found, peak)
        if all(parted(*sorted((peak, other))) for other in found[max(place - 1, 0) : place + 1]):
            found.insert(place, peak)
    return found


def deygout(ridges: Ridges) -> list[Edge]:
    """The main edge over the whole path, and the worst to each side of it."""
    return next((ridges.along([0, main, ridges.last]) for main, _ in ridges.worst(0, ridges.last)), [])


def left_out_by_deygout(ridges: Ridges) -> list[Edge]:
    """The further edges that obstruct the ray, once it is bent over the three that Deygout counts."""
    counted = {int(np.searchsorted(ridges.at, edge.distance)): edge for edge in deygout(ridges)}
    string = [0, *(index for index, edge in counted.items() if edge.parameter > 0), ridges.last]
    further = (
        Edge(ridges.at[index], float(ridges.parameter(start, index, end)))
        for start, end in pairwise(string)
        for index in range(start + 1, end)
        if index not in counted
    )
    return [edge for edge in further if edge.parameter > NO_LOSS]


def epstein_peterson(ridges: Ridges) -> list[Edge]:
    """Each edge that a taut string would touch, over the path between its neighbours."""
    string = [0]
    for point in range(1, ridges.last + 1):
        while len(string) > 1 and ridges.parameter(string[-2], string[-1], point) < 0:
            string.pop()
        string.append(point)
    return ridges.along(string) if len(string) > 2 else deygout(ridges)


Construction = Callable[[Ridges], list[Edge]]


def _each(ray: Ray, work: Callable[[Ray], Sequence[float]]) -> list[Real]:
    def rows(block: Ray) -> Sequence[Array]:
        shares, tops, _ = np.broadcast_arrays(block.share, block.top, block.length)
        values = np.hstack([block.length, block.tx, block.rx, block.radius, block.wavelength])
        cases = zip(shares, tops, values, strict=True)
        return list(np.transpose([work(Ray(share, top, *rest)) for share, top, rest in cases]))

    return ray.map(rows)


def ridge_loss(ray: Ray, construction: Construction, *, continuous: bool) -> Real:
    """The sum of the edges' losses."""

    def work(case: Ray) -> Sequence[float]:
        return [sum((edge.loss for edge in construction(Ridges(case, continuous=continuous))), 0.0)]

    return _each(ray, work)[0]


def crest_radius(ray: Ray) -> Real:
    """Of the parabola as wide as the controlling obstacle is, one Fresnel radius below its top. In m."""

    def work(case: Ray) -> Sequence[float]:
        top = int(case.ratio.argmin())
        depth = case.fresnel[top]
        below = case.clearance - case.clearance[top]
        width = 0.0
        for side, end in ((slice(top, None), case.length), (slice(top, None, -1), 0)):
            at, drop = case.near[side], below[side]
            past = int(np.argmax(drop >= depth))
            edge = np.interp(depth, drop[past - 1 : past + 1], at[past - 1 : past + 1]) if past else end
            width += 1000 * abs(edge - at[0])
        return [max(width**2 / (8 * depth), float(case.wavelength))]

    return _each(ray, work)[0]
