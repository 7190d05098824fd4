"""Altitudes from a GeoTIFF in any projection, read in small windows along the path."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from formulas import InputError
from formulas.core.text import Text
from formulas.core.units import rescale
from formulas.propagation.geodesy import geodesic
from relay.reading.confinement import confine_companions
from relay.reading.files import version_of
from relay.reading.terrain.posts import Floats, Sample, interpolated
from relay.reading.terrain.profile import GROUND_OR_BED

if TYPE_CHECKING:
    from rasterio import Affine
    from rasterio.crs import CRS
    from rasterio.io import DatasetReader

SUFFIXES = (".tif", ".tiff")

_SIGNATURES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_WINDOW = 256  # posts a side
_CACHE = 32_000_000  # bytes
_LARGEST_BLOCK = 128_000_000  # bytes: GDAL unpacks a whole block to read any of it
_NO_DATA = (-999, -9999, -32767, -32768)  # by custom, even if the file does not say so
_WGS_84 = "EPSG:4326"
_METRES = {
    r"m|met(er|re|ro)s?": 1.0,
    r"(international )?(ft|foot|feet)|pies?": float(rescale(1.0, "ft", "m")),
    r"(us ?)(survey )?(ft|foot|feet)|(ft|foot) ?us": 1200 / 3937,
    r"dm|decimet(er|re)s?": 0.1,
    r"cm|centimet(er|re)s?": 0.01,
}


class NotAltitudesError(InputError):
    """A raster of something else, which a folder may well hold beside its altitudes."""


@dataclass(frozen=True)
class _Layout:
    crs: CRS
    transform: Affine
    rows: int
    columns: int


@dataclass(frozen=True)
class Raster:
    path: Path

    def sample(self, latitude: Floats, longitude: Floats) -> Sample:
        layout = _layout(self.path, version_of(self.path))
        down, across = _cells(layout, latitude, longitude)
        covered = (down >= 0) & (down <= layout.rows) & (across >= 0) & (across <= layout.columns)
        ground = np.full(len(latitude), np.nan)
        if not covered.any():
            return Sample(covered, ground, np.inf)
        # A post stands at the middle of its cell, and the outermost hold up to the raster's edge.
        down = np.clip(down[covered] - 0.5, 0, layout.rows - 1)
        across = np.clip(across[covered] - 0.5, 0, layout.columns - 1)
        with _opened(self.path) as dataset:
            ground[covered] = _altitudes(dataset, down, across)
            return Sample(covered, ground, _spacing(layout, down[0], across[0]))


def is_tiff(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return file.read(4) in _SIGNATURES
    return False


@contextmanager
def _opened(path: Path) -> Iterator[DatasetReader]:
    """Only a true TIFF on this machine: other formats can send GDAL to any file or address."""
    try:
        import rasterio
        from rasterio._err import CPLE_BaseError
    except ImportError:
        raise InputError(
            Text(
                'is a GeoTIFF, which needs the extra "gis": run python -m pip install ".[gis]" in the'
                " folder of the source"
            )
        ) from None
    path = path.absolute()
    confine_companions(path)
    if not is_tiff(path):
        raise InputError(Text("is not a TIFF file, whatever its name: export it as GeoTIFF"))
    for mask in (path.with_name(path.name + suffix) for suffix in (".msk", ".MSK")):
        if mask.exists() and not is_tiff(mask):
            raise InputError(Text("has a mask, {name}, that is not a TIFF file: remove it", name=mask.name))
    # Without a listing of the folder, GDAL looks for a mask under those two names alone.
    options = {"GDAL_CACHEMAX": _CACHE, "GDAL_DISABLE_READDIR_ON_OPEN": True, "GTIFF_REPORT_COMPD_CS": True}
    try:
        with warnings.catch_warnings(), rasterio.Env(**options):
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            with rasterio.open(path, driver="GTiff") as dataset:
                yield dataset
    except (rasterio.errors.RasterioError, rasterio.errors.CRSError, CPLE_BaseError):
        raise InputError(Text("is a damaged or incomplete GeoTIFF: download or export it again")) from None


@lru_cache(maxsize=4096)  # each hop asks every raster of a folder where it lies
def _layout(path: Path, _version: object) -> _Layout:
    with _opened(path) as dataset:
        bands = [kind.name for kind in dataset.colorinterp if kind.name != "alpha"]
        shades = dataset.dtypes[0] == "uint8" and not dataset.units[0] and dataset.scales[0] == 1
        if len(bands) != 1 or bands == ["palette"] or shades or "complex" in dataset.dtypes[0]:
            raise NotAltitudesError(
                Text(
                    "holds a picture or several bands, not one band of altitudes: export the elevation "
                    "model's raw data, not a rendered image"
                )
            )
        crs, transform = dataset.crs, dataset.transform
        on_earth = crs and (crs.is_geographic or crs.is_projected)
        if not on_earth or transform.is_identity or transform.is_degenerate:
            raise InputError(
                Text("does not say where on earth it lies: export it with its coordinate system")
            )
        return _Layout(crs, transform, dataset.height, dataset.width)


def _projected(crs: CRS, latitude: Floats, longitude: Floats) -> Floats:
    """x and y. NaN for places that the projection cannot reach."""
    from rasterio import Env, warp
    from rasterio._err import CPLE_BaseError

    try:
        with Env():
            found = np.array(warp.transform(_WGS_84, crs, longitude, latitude))
    except CPLE_BaseError:
        return np.full((2, len(latitude)), np.nan)
    return np.where(np.isfinite(found), found, np.nan)


def _cells(layout: _Layout, latitude: Floats, longitude: Floats) -> tuple[Floats, Floats]:
    """Cells down and across from the raster's first corner."""
    x, y = _projected(layout.crs, latitude, longitude)
    if layout.crs.is_geographic:  # its longitudes may run to 360°
        forward = layout.transform
        middle = forward.c + (forward.a * layout.columns + forward.b * layout.rows) / 2
        x += 360 * np.round((middle - x) / 360)
    back = ~layout.transform
    return (back.d * x + back.e * y + back.f).round(6), (back.a * x + back.b * y + back.c).round(6)


def _spacing(layout: _Layout, down: float, across: float) -> float:
    """The longer side of a cell, in km on the ground."""
    from rasterio import transform, warp

    x, y = transform.xy(layout.transform, down + np.array([0, 1, 0]), across + np.array([0, 0, 1]))
    longitude, latitude = np.array(warp.transform(layout.crs, _WGS_84, x, y))
    latitude = latitude.clip(-90, 90)
    return float(np.max(geodesic((latitude[0], longitude[0]), (latitude[1:], longitude[1:])).distance))


def _metres(dataset: DatasetReader) -> float:
    """Metres in the band's unit."""
    unit = " ".join(re.findall("[a-z]+", (dataset.units[0] or "").lower()))
    in_feet = dataset.crs.is_projected and dataset.crs.linear_units_factor[1] != 1
    if not unit and not in_feet:
        return 1.0
    for spellings, metres in _METRES.items():
        if re.fullmatch(spellings, unit):
            return metres
    fault = (
        Text("has heights in {units!r}, which is not a known length", units=dataset.units[0][:40])
        if unit
        else Text("is not mapped in metres, and does not say whether its heights are in feet or metres")
    )
    raise InputError(
        Text("{fault}: state their unit, as with rio edit-info --bidx 1 --units ft FILE", fault=fault)
    )


def _altitudes(dataset: DatasetReader, down: Floats, across: Floats) -> Floats:
    if np.prod(dataset.block_shapes[0]) * np.dtype(dataset.dtypes[0]).itemsize > _LARGEST_BLOCK:
        raise InputError(
            Text(
                "is packed in blocks over the limit of {largest_block:g} MB: save it in tiles, as "
                "with gdal_translate -co TILED=YES",
                largest_block=_LARGEST_BLOCK / 1000000.0,
            )
        )
    metres, ground = _metres(dataset), np.empty(len(down))
    corners = np.transpose([down, across]).astype(int) // _WINDOW * _WINDOW
    for top, left in np.unique(corners, axis=0).tolist():
        inside = (corners == (top, left)).all(axis=1)
        bottom, right = min(top + _WINDOW + 1, dataset.height), min(left + _WINDOW + 1, dataset.width)
        stored = dataset.read(1, window=((top, bottom), (left, right)), masked=True)
        stored[np.isin(stored.data, _NO_DATA)] = np.ma.masked
        with np.errstate(over="ignore", invalid="ignore"):  # a void may be marked by the largest number
            posts = (stored.astype(float).filled(np.nan) * dataset.scales[0] + dataset.offsets[0]) * metres
        ground[inside] = interpolated(posts, down[inside] - top, across[inside] - left, GROUND_OR_BED)
    return ground
