"""A ray over the ground: its clearance, its horizons, and the antenna heights that clear it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from formulas.core.arrays import Array
from formulas.core.units import Real
from formulas.propagation.clearance import clearance_ratio, ray_altitude
from formulas.propagation.geometry import earth_bulge, fresnel_radius
from formulas.propagation.rows import by_rows, picked

CLEAR = 0.6  # of the first Fresnel radius


@dataclass(frozen=True)
class Ray:
    """The line between two antennas, and the points beneath it, without the two ends.

    `share` and `top` run along the path on their last axis. Any field may hold an array of cases.
    """

    share: Array  # of the length, from the transmitter
    top: Array  # m above sea level
    length: Real  # km
    tx: Real  # m above sea level
    rx: Real
    radius: Real  # km, of the effective earth
    wavelength: Real  # m

    def map(
        self, work: Callable[..., Sequence[Array]], *points: Array, values: Sequence[Real] = ()
    ) -> list[Real]:
        """Run `work` on blocks of cases, in which the properties below are tables with a row a case.

        After the ray it is given any other `points` along the path, and then other `values` of each case.
        """
        own = slice(len(points), -len(values) or None)
        return by_rows(
            lambda *block: work(Ray(*block[own]), *block[: own.start], *block[len(block) - len(values) :]),
            (*points, self.share, self.top),
            (self.length, self.tx, self.rx, self.radius, self.wavelength, *values),
        )

    @cached_property
    def near(self) -> Array:
        return self.share * self.length

    @cached_property
    def far(self) -> Array:
        return self.length - self.near

    @cached_property
    def bulged(self) -> Array:
        return self.top + earth_bulge.bare(self.near, self.far, self.radius)

    @cached_property
    def clearance(self) -> Array:
        return ray_altitude.bare(self.tx, self.rx, self.share, 1) - self.bulged

    @cached_property
    def fresnel(self) -> Array:
        return np.asarray(fresnel_radius.bare(self.wavelength, self.near, self.far))

    @cached_property
    def ratio(self) -> Array:
        return np.asarray(clearance_ratio.bare(self.clearance, self.fresnel))


class Clearance(NamedTuple):
    least: Real  # m
    ratio: Real  # the least share of the first Fresnel radius, which is at the controlling obstacle
    distance: Real  # km, of that obstacle
    altitude: Real  # m


def least_clearance(ray: Ray, surveyed: Array) -> Clearance:
    """A point that is not `surveyed` sets the least height only if it controls, or the ray dips towards it.

    Otherwise the slope down from a mast, drawn between two far points, would always give the mast's height.
    """

    def work(ray: Ray, surveyed: Array) -> Sequence[Array]:
        height, worst = ray.clearance, ray.ratio.argmin(axis=1)
        counts = surveyed | (ray.ratio == picked(ray.ratio, worst)[:, None])
        counts[:, 1:-1] |= (height[:, 1:-1] <= height[:, :-2]) & (height[:, 1:-1] <= height[:, 2:])
        least = np.where(counts, height, np.inf).min(axis=1)
        return least, picked(ray.ratio, worst), picked(ray.near, worst), picked(ray.top, worst)

    return Clearance(*ray.map(work, surveyed))


class Horizon(NamedTuple):
    distance: Real  # km from its own antenna
    altitude: Real  # m
    foreground: Real  # m: the mean of the middle 80 % of the ground up to it


def horizon(ray: Ray) -> Horizon:
    """The point that the transmitter sees highest."""

    def work(ray: Ray) -> Sequence[Array]:
        highest = (ray.clearance / ray.near).argmin(axis=1)
        distance, altitude = picked(ray.near, highest), picked(ray.top, highest)
        stretch = np.clip(ray.near, 0.1 * distance[:, None], 0.9 * distance[:, None])
        span = stretch[:, -1] - stretch[:, 0]
        return distance, altitude, np.where(span > 0, np.trapezoid(ray.top, stretch) / span, altitude)

    return Horizon(*ray.map(work))


def reverse(ray: Ray) -> Ray:
    return replace(ray, share=1 - ray.share[..., ::-1], top=ray.top[..., ::-1], tx=ray.rx, rx=ray.tx)


class Rise(NamedTuple):
    """Metres by which antennas must be raised; negative if they may be lowered."""

    tx: Real  # alone
    rx: Real
    both: Real


def rise_needed(ray: Ray, fraction: Real) -> Rise:
    """What clears `fraction` of the first Fresnel radius everywhere."""

    def work(ray: Ray) -> Sequence[Array]:
        lack = ray.fresnel - ray.clearance
        return (lack / (1 - ray.share)).max(axis=1), (lack / ray.share).max(axis=1), lack.max(axis=1)

    # The radius goes as the root of the wavelength.
    return Rise(*replace(ray, wavelength=ray.wavelength * fraction**2).map(work))


def shields_reflection(ray: Ray, point: Real, surface: Real) -> Real:
    """Whether the terrain cuts the ray by way of a point, in km, on a surface at this altitude."""

    def work(ray: Ray, point: Real, surface: Real) -> Sequence[Array]:
        foot = surface + earth_bulge.bare(point, ray.length - point, ray.radius)
        down = ray_altitude.bare(ray.tx, foot, ray.near, point)
        up = ray_altitude.bare(ray.rx, foot, ray.far, ray.length - point)
        return [np.asarray((ray.bulged > np.where(ray.near < point, down, up)).any(axis=1))]

    return ray.map(work, values=(point, surface))[0]


def smooth_surface(share: Array, ground: Array, tx: Real, rx: Real) -> list[Real]:
    """Altitudes at the two ends of the smooth surface of ITU-R P.526. The points include the ends.

    It is the least-squares line, lowered by the highest obstruction, and never above either site.
    """

    def work(share: Array, ground: Array, tx: Array, rx: Array) -> Sequence[Array]:
        before, after = share[:, :-1], share[:, 1:]
        low, high = ground[:, :-1] * (after - before), ground[:, 1:] * (after - before)
        area = (low + high).sum(axis=1)
        moment = (high * (2 * after + before) + low * (after + 2 * before)).sum(axis=1)
        inner = share[:, 1:-1]
        above = ground[:, 1:-1] - ray_altitude.bare(tx, rx, inner, 1)
        obstruction = above.max(axis=1)
        from_tx, from_rx = (above / inner).max(axis=1), (above / (1 - inner)).max(axis=1)
        drop = np.where(obstruction > 0, obstruction / (from_tx + from_rx), 0)
        return (
            np.minimum(2 * area - moment - drop * from_tx, ground[:, 0]),
            np.minimum(moment - area - drop * from_rx, ground[:, -1]),
        )

    return by_rows(work, (share, ground), (tx, rx))
