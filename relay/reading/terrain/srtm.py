"""Tiles of one degree in SRTM's .hgt format, bare or packed as their publishers pack them."""

from __future__ import annotations

import gzip
import re
import zipfile
import zlib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path, PurePosixPath

import numpy as np
from numpy.typing import NDArray

from formulas import InputError
from formulas.core.text import Text
from formulas.propagation.geometry import GROUND
from relay.reading.files import read_bytes, version_of
from relay.reading.terrain.posts import DEGREE, Floats, Sample, interpolated

SUFFIXES = (".hgt", ".hgt.gz", ".zip")

# Rows and columns, by the size of the file. Beyond 50°, some 1″ tiles have half as many columns.
_SHAPES = {
    2 * rows * columns: (rows, columns) for rows, columns in ((1201, 1201), (3601, 1801), (3601, 3601))
}
_CORNER = re.compile(r"(?<![a-z])([ns])(\d\d)_?([ew])(\d{3})", re.I)
_DAMAGE = (OSError, EOFError, RuntimeError, StopIteration, zipfile.BadZipFile, zlib.error)


@dataclass(frozen=True)
class Tile:
    path: Path
    south: int
    west: int
    member: str = ""  # in a zip; if none is named, its first .hgt

    def sample(self, latitude: Floats, longitude: Floats) -> Sample:
        down, across = self.south + 1 - latitude, (longitude - self.west) % 360
        covered = (down >= 0) & (down <= 1) & (across <= 1)
        ground = np.full(len(latitude), np.nan)
        if not covered.any():
            return Sample(covered, ground, np.inf)
        posts = _posts(self.path, self.member, version_of(self.path))
        rows, columns = (side - 1 for side in posts.shape)
        ground[covered] = interpolated(posts, down[covered] * rows, across[covered] * columns, GROUND)
        return Sample(covered, ground, DEGREE / rows)


def tiles_in(path: Path) -> list[Tile]:
    """Only a tile's name says where it lies. A zip is opened only if its own name leaves that in doubt."""
    name = path.name.lower()
    if "hgt" in name and (corner := _corner(name)):
        return [Tile(path, *corner)]
    if not name.endswith(".zip"):
        return []
    try:
        with zipfile.ZipFile(path) as archive:
            members = _members(archive)
    except _DAMAGE:
        return []
    return [Tile(path, *at, member) for member in members if (at := _corner(PurePosixPath(member).name))]


def tile_name(south: float, west: float) -> str:
    """
    >>> tile_name(-2, -79)
    'S02W079.hgt'
    """
    return f"{'S' if south < 0 else 'N'}{abs(south):02.0f}{'W' if west < 0 else 'E'}{abs(west):03.0f}.hgt"


def _corner(name: str) -> tuple[int, int] | None:
    if not (match := _CORNER.search(name)):
        return None
    north, latitude, east, longitude = match.groups()
    return int(latitude) * (1 if north in "nN" else -1), int(longitude) * (1 if east in "eE" else -1)


def _members(archive: zipfile.ZipFile) -> list[str]:
    """Without the twins that macOS adds."""
    return [name for name in archive.namelist() if re.search(r"(^|/)[^./][^/]*\.hgt$", name, re.I)]


@lru_cache(maxsize=2)  # radials, and the trials of a study, return to the same tiles
def _posts(path: Path, member: str, _version: object) -> NDArray[np.int16]:
    content = read_bytes(path, max(_SHAPES)) if path.suffix.lower() == ".hgt" else _unpacked(path, member)
    if len(content) not in _SHAPES:
        raise InputError(Text("is not a whole tile of 1201², 3601² or 1801 × 3601 posts: download it again"))
    return np.frombuffer(content, ">i2").reshape(_SHAPES[len(content)])


def _unpacked(path: Path, member: str) -> bytes:
    try:
        if path.suffix.lower() == ".gz":
            with gzip.open(path) as packed:
                return packed.read(max(_SHAPES) + 1)
        with zipfile.ZipFile(path) as archive, archive.open(member or next(iter(_members(archive)))) as file:
            return file.read(max(_SHAPES) + 1)
    except _DAMAGE:
        raise InputError(Text("holds no .hgt file that can be read: download it again")) from None
