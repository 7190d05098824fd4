"""The ground along a line, cut from elevation files, with its short voids bridged."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.propagation.geodesy import Place, geodesic, places_along
from relay.reading.terrain.posts import Floats, written
from relay.reading.terrain.profile import SRTM, Cut
from relay.reading.terrain.srtm import Tile
from relay.reading.terrain.survey import Survey

_STEP = 0.03  # km, unless the posts are closer
_MOST_POINTS = 20_001
_LONGEST_VOID = 1.0  # km
_MOST_TOLD = 5
_CLIFF = 100.0  # m, within three posts of ground at exactly zero


def cut(source: Path, start: Place, end: Place) -> Cut:
    """The ground along the geodesic between two places."""
    line = geodesic(start, end)
    if line.distance < 0.001:
        raise InputError(Text("the two ends have the same coordinates: check them"))
    return radial(source, start, float(line.azimuth), 0.0, float(line.distance))


def radial(source: Path, start: Place, azimuth: float, first: float, last: float) -> Cut:
    """The ground on a bearing, from `first` to `last` km."""
    survey, origin = Survey(source), (float(start[0]), float(start[1]))
    distance, latitude, longitude = _places(origin, azimuth, first, last, _STEP)
    found = survey.ground(latitude, longitude)
    if found.spacing < 0.9 * _STEP:  # or a narrow crest would fall between two points
        distance, latitude, longitude = _places(origin, azimuth, first, last, found.spacing)
        found = survey.ground(latitude, longitude)
    if not found.covered.all():
        raise survey.lacking(latitude[~found.covered], longitude[~found.covered])

    known = ~np.isnan(found.altitude)
    posts = [(distance[known], found.altitude[known])]
    # A void at an end has its other bank beyond that end.
    for end, span in ((0, (first - _LONGEST_VOID, first)), (-1, (last, last + _LONGEST_VOID))):
        if not known[end]:
            beyond, *places = _places(origin, azimuth, *span, _STEP)
            altitude = survey.ground(*places).altitude
            posts.append((beyond[~np.isnan(altitude)], altitude[~np.isnan(altitude)]))
    banks, altitudes = np.concatenate(posts, axis=1)
    order = banks.argsort()
    voids = [_void(banks, distance[run], latitude[run[0]], longitude[run[0]]) for run in _runs(~known)]
    ground = np.interp(distance, banks[order], altitudes[order])

    warnings = list(_bridged(voids))
    is_srtm = all(isinstance(file, Tile) for file in found.files)
    if not is_srtm:
        warnings += _unmarked(distance, ground, found.spacing)
    return Cut(
        distance,
        ground,
        np.zeros(len(distance)),
        tuple(warnings),
        files=tuple(dict.fromkeys(file.path.name for file in found.files)),
        source=SRTM if is_srtm else None,
    )


@lru_cache(maxsize=64)  # solving cuts the same line at every trial
def _places(start: tuple[float, float], azimuth: float, first: float, last: float, step: float) -> Floats:
    """Distances, latitudes and longitudes."""
    distance = np.linspace(first, last, min(math.ceil((last - first) / step) + 2, _MOST_POINTS))
    return np.array([distance, *places_along(start, azimuth, distance)])


def _runs(marked: NDArray[np.bool_]) -> list[NDArray[np.intp]]:
    """The indices of each unbroken stretch."""
    indices = np.flatnonzero(marked)
    return np.split(indices, np.flatnonzero(np.diff(indices) > 1) + 1) if len(indices) else []


def _void(banks: Floats, inside: Floats, latitude: float, longitude: float) -> tuple[float, Text]:
    """Its length between known ground, and where it is."""
    before, after = banks[banks < inside[0]], banks[banks > inside[-1]]
    length = after.min(initial=np.inf) - before.max(initial=-np.inf)
    if length > _LONGEST_VOID:
        raise InputError(
            Text(
                "has a void at {place}, from {start:.2f} to {end:.2f} km, and only one with "
                "ground on both sides within {limit:g} km is bridged: use void-filled data, or"
                " a profile",
                place=written(latitude, longitude),
                start=inside[0],
                end=inside[-1],
                limit=_LONGEST_VOID,
            )
        )
    return length, Text(
        "{length} at {distance} (latitude {latitude:.4f}, longitude {longitude:.4f})",
        length=Amount(round(1000 * length), "m", exact=True),
        distance=Amount(inside[0], "km"),
        latitude=latitude,
        longitude=longitude,
    )


def _bridged(voids: list[tuple[float, Text]]) -> Iterator[Text]:
    longest = tuple(place for _, place in sorted(voids, key=lambda void: -void[0])[:_MOST_TOLD])
    if more := len(voids) - len(longest):
        longest += (Text("{count:d} more", count=more),)
    if voids:
        yield Text(
            "each void in the terrain is bridged by a straight line, which would hide a summit: {voids}",
            voids=longest,
        )


def _unmarked(distance: Floats, ground: Floats, spacing: float) -> Iterator[Text]:
    """Clipping or reprojecting a raster often leaves zeros where it has no data."""
    reach = 3 * max(spacing, _STEP)
    for run in _runs(ground == 0):
        start, end = distance[run[[0, -1]]]
        if ground[(distance > start - reach) & (distance < end + reach)].max() > _CLIFF:
            yield Text(
                "the terrain drops sheer to exactly 0 m from {start} to {end}: "
                "unless that is the sea, mark 0 as the raster's no-data value",
                start=Amount(start, "km"),
                end=Amount(end, "km"),
            )
            return
