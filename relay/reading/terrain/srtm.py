"""Ground altitudes from a folder of SRTM tiles."""

from __future__ import annotations

import math
import zipfile
import zlib
from functools import lru_cache
from pathlib import Path

import numpy as np

from formulas import InputError
from formulas.core.units import Real
from formulas.propagation.geodesy import Place, geodesic, places_along
from formulas.propagation.geometry import GROUND
from relay.reading.files import read_bytes
from relay.reading.terrain.profile import Profile

_STEP = 0.03  # km: the finer of the two grids
_MOST_POINTS = 20_001
_SIDES = {2 * side**2: side for side in (1201, 3601)}  # by the size of the file


def cut(folder: Path, start: Place, end: Place) -> Profile:
    """The ground along the geodesic between two places."""
    line = geodesic(start, end)
    if line.distance < 0.001:
        raise InputError("the two ends have the same coordinates: check them")
    return radial(folder, start, float(line.azimuth), 0.0, float(line.distance))


def radial(folder: Path, start: Place, azimuth: float, first: float, last: float) -> Profile:
    """The ground on a bearing, from `first` to `last` km."""
    distance, places = _places(start, azimuth, first, last)
    return Profile(distance, altitudes(folder, *places), np.zeros(len(distance)))


@lru_cache(maxsize=64)  # solving cuts the same line at every trial
def _places(start: Place, azimuth: float, first: float, last: float) -> tuple[Real, Place]:
    distance = np.linspace(first, last, min(math.ceil((last - first) / _STEP) + 2, _MOST_POINTS))
    return distance, places_along(start, azimuth, distance)


def altitudes(folder: Path, latitude: Real, longitude: Real) -> Real:
    """Interpolated between the four nearest posts."""
    try:
        files = sorted(folder.iterdir(), reverse=True)
    except (OSError, ValueError):
        raise InputError(
            f"{folder.name or folder} is not a folder that can be read: name the folder of .hgt tiles"
        ) from None
    tiles = {f.name[:7].upper(): f for f in files if f.name.lower().endswith((".hgt", ".hgt.zip"))}
    latitude, longitude = latitude.round(9), longitude.round(9)
    ground = np.full(len(latitude), np.nan)
    # A point on a tile's edge is in its neighbour too.
    for south, west in ((0, 0), (1, 0), (0, 1), (1, 1)):
        corners = np.transpose([_corner(latitude, south), _corner(longitude, west)])
        for corner in np.unique(corners[np.isnan(ground)], axis=0):
            if path := tiles.get(_name(*corner)):
                inside = np.isnan(ground) & (corners == corner).all(axis=1)
                ground[inside] = _interpolated(path, corner, latitude[inside], longitude[inside])
    if (lacking := np.isnan(ground)).any():
        places = list(zip(latitude[lacking], longitude[lacking], strict=True))
        names = dict.fromkeys(f"{_name(*np.floor(place))}.hgt" for place in places)
        raise InputError(
            f"no tile covers {_written(*places[0])}: add {', '.join(list(names)[:10])} to the folder; "
            "open sea has no tiles, so a hop across it needs a profile"
        )
    return ground


def _corner(degrees: Real, lower: int) -> Real:
    return np.ceil(degrees) - 1 if lower else np.floor(degrees)


def _name(south: float, west: float) -> str:
    return f"{'S' if south < 0 else 'N'}{abs(south):02.0f}{'W' if west < 0 else 'E'}{abs(west):03.0f}"


def _written(latitude: float, longitude: float) -> str:
    return f"latitude {latitude:.5f}, longitude {longitude:.5f}"


def _interpolated(path: Path, corner: Real, latitude: Real, longitude: Real) -> Real:
    posts = _posts(path)
    cells = len(posts) - 1
    down, across = (corner[0] + 1 - latitude) * cells, (longitude - corner[1]) * cells
    row, column = (np.minimum(x.astype(int), cells - 1) for x in (down, across))
    ground, void = np.zeros(len(row)), np.zeros(len(row), bool)
    for i, j in ((0, 0), (0, 1), (1, 0), (1, 1)):
        weight = (1 - abs(down - row - i)) * (1 - abs(across - column - j))
        post = posts[row + i, column + j]
        real = (post >= GROUND.least) & (post <= GROUND.most)
        ground += weight * post * real
        void |= ~real & (weight > 1e-5)
    if void.any():
        where = _written(latitude[void][0], longitude[void][0])
        raise InputError(f"{path.name} has a void at {where}: use a void-filled tile, or a profile")
    return ground


def _posts(path: Path) -> Real:
    try:
        content = _unzipped(path) if path.suffix.lower() == ".zip" else read_bytes(path, max(_SIDES))
    except InputError as error:
        raise InputError(f"{path.name} {error}") from None
    if len(content) not in _SIDES:
        raise InputError(f"{path.name} is not a whole tile of 1201 or 3601 posts a side: download it again")
    return np.frombuffer(content, ">i2").reshape(_SIDES[len(content)], -1)


def _unzipped(path: Path) -> bytes:
    try:
        with zipfile.ZipFile(path) as archive:
            name = next(name for name in archive.namelist() if name.lower().endswith(".hgt"))
            with archive.open(name) as member:
                return member.read(max(_SIDES) + 1)
    except (OSError, EOFError, RuntimeError, StopIteration, zipfile.BadZipFile, zlib.error):
        raise InputError("holds no .hgt file that can be read: download it again") from None
