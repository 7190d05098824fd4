"""Distance and bearings on the WGS 84 ellipsoid."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from formulas.core.arrays import Array
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var

WGS_84 = Source("WGS 84", Text("Geodesics on the WGS 84 ellipsoid, by C. F. F. Karney's GeographicLib"))

LATITUDE = Var("φ", "deg", "latitude", least=-90, most=90)
LONGITUDE = Var("Λ", "deg", "longitude", least=-180, most=180)
AZIMUTH = Var("Az_t", "deg", "azimuth at the transmitter", least=0, most=360)

Place = tuple[Real, Real]  # latitude and longitude, in degrees


class Geodesic(NamedTuple):
    distance: Real  # km
    azimuth: Real  # degrees from true north
    back_azimuth: Real


def _earth() -> Any:
    from geographiclib import geodesic

    return geodesic.Geodesic.WGS84


def geodesic(start: Place, end: Place) -> Geodesic:
    """The shortest line between two places.

    >>> [round(float(x), 2) for x in geodesic((0, 0), (0, 1))]
    [111.32, 90.0, 270.0]
    """

    def one(*coordinates: float) -> tuple[float, float, float]:
        line = _earth().Inverse(*coordinates)
        return line["s12"] / 1000, line["azi1"] % 360, (line["azi2"] + 180) % 360

    return Geodesic(*(part[()] for part in np.vectorize(one, otypes=[float] * 3)(*start, *end)))


def places_along(start: Place, azimuth: float, distances: Array) -> Place:
    """The latitudes and longitudes at these distances, in km, on a bearing."""
    line = _earth().Line(*start, azimuth)
    points = [line.Position(1000 * distance) for distance in distances]
    return np.array([point["lat2"] for point in points]), np.array([point["lon2"] for point in points])


def between_all(latitudes: Array, longitudes: Array) -> tuple[Array, Array]:
    """The km and the azimuth from each place (rows) to each other, at once: within 0.01 % up to 1,000 km.

    >>> [round(float(table[0, 1]), 2) for table in between_all(np.zeros(2), np.arange(2.0))]
    [111.32, 90.0]
    """
    earth, north, east = _earth(), np.radians(latitudes), np.radians(longitudes)
    squared = earth.f * (2 - earth.f)
    radius = earth.a / 1000 / np.sqrt(1 - squared * np.sin(north) ** 2)
    up = np.array([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]).T
    points = radius[:, None] * up * [1, 1, 1 - squared]
    eastward = np.array([-np.sin(east), np.cos(east), 0 * east]).T
    chords = points[None] - points[:, None]
    along = (np.einsum("ijk,ik->ij", chords, axis) for axis in (eastward, np.cross(up, eastward)))
    diameter = 2 * earth.a / 1000
    arcs = diameter * np.arcsin(np.minimum(np.linalg.norm(chords, axis=-1) / diameter, 1))
    return arcs, np.degrees(np.arctan2(*along)) % 360


def angle_between(azimuth: Real, other: Real) -> Array:
    """In degrees, from 0 to 180."""
    return np.asarray(np.abs((azimuth - other + 180) % 360 - 180))


def angle_in_space(across: Real, elevation: Real, other: Real) -> Array:
    """Between two rays whose azimuths are `across` apart, all in degrees.

    >>> round(float(angle_in_space(0, 10, -20)), 6)
    30.0
    """
    turn, one, two = map(np.radians, (across, elevation, other))
    cosine = np.cos(one) * np.cos(two) * np.cos(turn) + np.sin(one) * np.sin(two)
    return np.asarray(np.degrees(np.arccos(np.clip(cosine, -1, 1))))
