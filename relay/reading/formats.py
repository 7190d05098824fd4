"""Naming a file of a format that is known, but is not the one wanted."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text

# What each format is called, by the extensions that it goes by.
_ELEVATIONS = {
    ".tif .tiff": Text("a TIFF raster"),
    ".hgt": Text("an SRTM tile"),
    ".vrt": Text("a GDAL virtual raster"),
    ".asc .grd .adf .flt .bil": Text("an Esri or Surfer grid"),
    ".dt0 .dt1 .dt2": Text("a DTED tile"),
    ".dem": Text("a USGS DEM file"),
    ".img": Text("an Erdas Imagine raster"),
    ".nc .hdf .h5": Text("a NetCDF or HDF file"),
    ".las .laz": Text("a lidar point cloud"),
}
_FORMATS = _ELEVATIONS | {
    ".shp .shx .dbf": Text("a shapefile"),
    ".gpkg": Text("a GeoPackage"),
    ".geojson .json": Text("a JSON or GeoJSON file"),
    ".gml": Text("a GML file"),
    ".gdb": Text("a Garmin or Esri database"),
    ".qgs .qgz .mxd .aprx": Text("a GIS project"),
    ".mif .mid": Text("a MapInfo file"),
    ".dxf .dwg .dgn": Text("a CAD drawing"),
    ".kml .kmz": Text("a Google Earth file"),
    ".gpx": Text("a GPX file"),
    ".fit .tcx .nmea": Text("a GPS log"),
    ".jp2 .ecw .sid .png .jpg .jpeg": Text("a picture"),
    ".ods .numbers": Text("a LibreOffice or Numbers spreadsheet"),
    ".pdf .doc .docx .odt": Text("a document"),
    ".zip .gz .tar .tgz .7z .rar": Text("an archive"),
}
_NAMES = {suffix: name for suffixes, name in _FORMATS.items() for suffix in suffixes.split()}
KNOWN_ELEVATIONS = tuple(" ".join(_ELEVATIONS).split())


def unsupported(path: Path, cure: Text) -> InputError:
    """The refusal of a file that is in the wrong format, naming that format if it is known."""
    if name := _NAMES.get(path.suffix.lower()):
        return InputError(Text("is {format}, which is not supported here: {cure}", format=name, cure=cure))
    return InputError(Text("is in a format that is not supported here: {cure}", cure=cure))


@contextmanager
def naming_the_format(path: Path, cure: Text) -> Iterator[None]:
    """Content decides whether a file can be read. If it cannot, its format may be the true cause."""
    try:
        yield
    except InputError:
        if path.suffix.lower() in _NAMES and path.exists():
            raise unsupported(path, cure) from None
        raise
