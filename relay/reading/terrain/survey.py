"""The elevation files that a design names, and which of them speaks for each place."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from formulas import InputError
from formulas.core.text import Text
from relay.reading.confinement import confined
from relay.reading.formats import KNOWN_ELEVATIONS, unsupported
from relay.reading.reasons import reason
from relay.reading.terrain import geotiff, srtm
from relay.reading.terrain.geotiff import NotAltitudesError, Raster
from relay.reading.terrain.posts import Elevations, Floats, Sample, written

_SUFFIXES = srtm.SUFFIXES + KNOWN_ELEVATIONS
_DEEPEST = 4  # levels of subfolders
_MOST_ENTRIES = 100_000  # beyond which no further level is searched
# The layers of quality and masks that come with ASTER, ALOS, Copernicus and NASADEM.
_COMPANION = re.compile(r"(?i)[_.](num|msk|stk|edm|flm|hem|wbm|swb|err)\.tiff?$")
_AGREEMENT = 30.0  # m: models of one ground differ by less, even if one shows the trees
_CURE = Text("name a GeoTIFF, or a folder of GeoTIFF or .hgt tiles")


@dataclass
class Ground:
    """What the files say of some places."""

    altitude: Floats  # NaN where none has one
    covered: NDArray[np.bool_]  # by some file, if only with a void
    spacing: float = np.inf  # km between the posts of the finest that was used
    files: list[Elevations] = field(default_factory=list)  # those used

    def fill(self, file: Elevations, sample: Sample) -> None:
        self.covered |= sample.covered
        if (new := np.isnan(self.altitude) & ~np.isnan(sample.ground)).any():
            self.altitude[new] = sample.ground[new]
            self.spacing = min(self.spacing, sample.spacing)
            self.files.append(file)


class Survey:
    """One file, or a folder with its subfolders. Tiles come first, and then GeoTIFFs from the finest."""

    def __init__(self, source: Path) -> None:
        self.is_folder = source.is_dir()
        if not (self.is_folder or source.is_file()):
            raise InputError(
                Text(
                    "{name} is not a file or folder on this machine: {cure}",
                    name=source.name or source,
                    cure=_CURE,
                )
            )
        files = list(_files_under(source)) if self.is_folder else [source]
        self.tiles = [
            tile
            for file in files
            if file.name.lower().endswith(srtm.SUFFIXES)
            for tile in srtm.tiles_in(file)
        ]
        if self.is_folder:
            rasters = [file for file in files if file.suffix.lower() in geotiff.SUFFIXES]
            self.rasters = [Raster(file) for file in rasters if not _COMPANION.search(file.name)]
        else:
            is_raster = source.suffix.lower() in geotiff.SUFFIXES or geotiff.is_tiff(source)
            self.rasters = [Raster(source)] * is_raster
        if files and not (self.tiles or self.rasters):
            with _naming(files[0]):
                if ".hgt" in files[0].name.lower():
                    raise InputError(Text("has no position in its name: name it like S02W079.hgt"))
                raise unsupported(files[0], _CURE)
        self.name = source.name

    def ground(self, latitude: Floats, longitude: Floats) -> Ground:
        latitude, longitude = latitude.round(9), longitude.round(9)
        found = Ground(np.full(len(latitude), np.nan), np.zeros(len(latitude), bool))
        # A point on a tile's edge is in its neighbour too.
        souths, wests = ({*np.floor(x).tolist(), *(np.ceil(x) - 1).tolist()} for x in (latitude, longitude))
        wests |= {west - 360 * np.sign(west) for west in wests}
        for tile in self.tiles:
            if tile.south in souths and tile.west in wests:
                with _naming(tile.path):
                    wanted = np.where(np.isnan(found.altitude), latitude, np.nan)
                    found.fill(tile, tile.sample(wanted, longitude))
        if np.isnan(found.altitude).any():
            for raster, sample in self._sampled(latitude, longitude):
                _check_agreement(found, raster, sample)
                found.fill(raster, sample)
        return found

    def _sampled(self, latitude: Floats, longitude: Floats) -> list[tuple[Raster, Sample]]:
        samples = []
        for raster in self.rasters:
            with _naming(raster.path), suppress(*[NotAltitudesError] * self.is_folder):
                if (sample := raster.sample(latitude, longitude)).covered.any():
                    samples.append((raster, sample))
        return sorted(samples, key=lambda each: float(f"{each[1].spacing:.2g}"))

    def lacking(self, latitude: Floats, longitude: Floats) -> InputError:
        """The refusal of places that no file covers."""
        first = written(latitude[0], longitude[0])
        if not self.is_folder:
            return InputError(
                Text(
                    "{name} does not cover {first}: check the sites' coordinates, or name a folder that "
                    "holds its neighbours too",
                    name=self.name,
                    first=first,
                )
            )
        names = dict.fromkeys(map(srtm.tile_name, np.floor(latitude), np.floor(longitude)))
        return InputError(
            Text(
                "no tile covers {first}: add {names} or a GeoTIFF to the folder; open sea has no "
                "tiles, so a hop across it needs a profile",
                first=first,
                names=", ".join(list(names)[:10]),
            )
        )


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(Text("{name} {error}", name=path.name, error=error.text)) from None


def _check_agreement(found: Ground, raster: Raster, sample: Sample) -> None:
    """A folder may hold slopes, or heights in feet, beside the altitudes, and nothing else tells which."""
    apart = abs(found.altitude - sample.ground)
    apart = apart[~np.isnan(apart)]
    # Neighbours share only a seam, and a coarse model smooths the hills away.
    if len(apart) > 10 and (usual := np.median(apart)) > max(_AGREEMENT, 200 * sample.spacing):
        raise InputError(
            Text(
                "{name} and {other} cover the same ground, but differ by {usual:.0f} m: name the one "
                "that holds the altitudes, or move the other away",
                name=raster.path.name,
                other=found.files[0].path.name,
                usual=usual,
            )
        )


def _files_under(folder: Path) -> Iterator[Path]:
    """The shallowest first, and then by name. Hidden ones are left out."""
    folders, count = [str(folder)], 0
    for depth in range(_DEEPEST + 1):
        entries: list[os.DirEntry[str]] = []
        for each in folders:
            try:
                with os.scandir(each) as listing:
                    entries += [entry for entry in listing if not entry.name.startswith(".")]
            except OSError as error:
                if not depth:
                    raise InputError(
                        Text(
                            "{name} cannot be read ({reason}): {cure}",
                            name=folder.name,
                            reason=reason(error),
                            cure=_CURE,
                        )
                    ) from None
        entries.sort(key=lambda entry: entry.path)
        wanted = (each for each in entries if each.name.lower().endswith(_SUFFIXES))
        yield from (path for entry in wanted if (path := confined(Path(entry.path))).is_file())
        if (count := count + len(entries)) > _MOST_ENTRIES:
            return
        folders = [str(confined(Path(entry.path))) for entry in entries if _is_folder(entry)]


def _is_folder(entry: os.DirEntry[str]) -> bool:
    with suppress(OSError):  # a link that loops
        return entry.is_dir()
    return False
