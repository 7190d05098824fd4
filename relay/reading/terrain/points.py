"""The points that a ray must pass: a profile filled in, its cover, and any obstacles listed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from formulas.core.arrays import Array
from formulas.core.units import Real
from formulas.propagation.rows import by_rows, picked
from relay.reading.terrain.profile import Profile

_PARTS = 500  # a gap is filled in to this share of the path, since the earth bulges between points
_WIDEST_GAP = 1 / 90  # but a regular survey is taken as it is, as ITU-R's methods take it
_CLEARED = 0.05  # km round each mast without cover


@dataclass(frozen=True, eq=False)
class Points:
    """The last axis runs from the transmitter to the receiver, and includes both."""

    share: Array  # of the length
    ground: Array  # m above sea level
    top: Array  # with the cover
    surveyed: Array  # False where filled in


def _along(value: Real) -> Array:
    return np.asarray(value, float)[..., None]


def level(altitude: Real) -> Points:
    share = np.linspace(0, 1, _PARTS + 1)
    ground = _along(altitude) + 0 * share
    return Points(share, ground, ground, np.zeros(len(share), bool))


def ends_only() -> Points:
    """For obstacles on ground that is not known."""
    return Points(np.array([0.0, 1.0]), np.zeros(2), np.zeros(2), np.ones(2, bool))


def filled(profile: Profile) -> Points:
    """Straight slopes between the rows. A stretch has the lower cover of its two ends."""
    share, ground, cover = (
        (profile.distance - profile.distance[0]) / profile.length,
        profile.ground,
        profile.cover,
    )
    gaps = np.diff(share)
    parts = np.r_[np.where(gaps > _WIDEST_GAP, np.ceil(gaps * _PARTS - 1e-6), 1).astype(int), 1]
    row = np.repeat(np.arange(len(parts)), parts)
    within = (np.arange(len(row)) - (np.cumsum(parts) - parts)[row]) / parts[row]
    if within.any():
        after = row + (within > 0)
        share, ground = (x[..., row] + within * (x[..., after] - x[..., row]) for x in (share, ground))
        cover = np.minimum(cover[..., row], cover[..., after])
    return Points(share, ground, ground + cover if cover.any() else ground, within == 0)


def covered(points: Points, cover: Real, length: Real) -> Points:
    """With at least this cover everywhere, but none beside the masts."""
    if points.top is points.ground and not np.any(cover):
        return points
    cleared = np.minimum(points.share, 1 - points.share) * _along(length) < _CLEARED - 1e-9
    top = np.where(cleared, points.ground, np.maximum(points.top, points.ground + _along(cover)))
    return Points(points.share, points.ground, top, points.surveyed)


def with_site(points: Points, share: float, altitude: Real) -> Points:
    """With the ground at one end, 0 or 1, replaced."""
    ground, top = (np.where(points.share == share, _along(altitude), x) for x in (points.ground, points.top))
    return Points(points.share, ground, top, points.surveyed)


def ground_at(points: Points, share: Real) -> Real:
    def work(shares: Array, ground: Array, at: Array) -> Sequence[Array]:
        after = np.clip((shares <= at).sum(axis=1), 1, shares.shape[1] - 1)
        start, end, low, high = (picked(x, i) for x in (shares, ground) for i in (after - 1, after))
        return [low + (high - low) * (at[:, 0] - start) / (end - start)]

    return by_rows(work, (points.share, points.ground), (share,))[0]


def with_obstacles(points: Points, obstacles: Sequence[tuple[Real, Real]]) -> Points:
    """Each obstacle is its share of the length and the altitude of its top."""
    if not obstacles:
        return points
    groups = [(points.share, points.ground, points.top, points.surveyed)]
    for at, top in obstacles:
        groups.append((_along(at), _along(ground_at(points, at)), _along(top), np.ones(1, bool)))
    cases = np.broadcast_shapes(*(part.shape[:-1] for group in groups for part in group))
    fields = [
        np.concatenate([np.broadcast_to(part, (*cases, part.shape[-1])) for part in parts], axis=-1)
        for parts in zip(*groups, strict=True)
    ]
    order = fields[0].argsort(axis=-1, kind="stable")
    return Points(*(np.take_along_axis(field, order, axis=-1) for field in fields))
