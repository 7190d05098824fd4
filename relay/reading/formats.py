"""Naming a file of a format that is known, but is not the one wanted."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from formulas import InputError

# What each format is called, by the extensions that it goes by.
_ELEVATIONS = {
    ".tif .tiff": "a TIFF raster",
    ".hgt": "an SRTM tile",
    ".vrt": "a GDAL virtual raster",
    ".asc .grd .adf .flt .bil": "an Esri or Surfer grid",
    ".dt0 .dt1 .dt2": "a DTED tile",
    ".dem": "a USGS DEM file",
    ".img": "an Erdas Imagine raster",
    ".nc .hdf .h5": "a NetCDF or HDF file",
    ".las .laz": "a lidar point cloud",
}
_FORMATS = _ELEVATIONS | {
    ".shp .shx .dbf": "a shapefile",
    ".gpkg": "a GeoPackage",
    ".geojson .json": "a JSON or GeoJSON file",
    ".gml": "a GML file",
    ".gdb": "a Garmin or Esri database",
    ".qgs .qgz .mxd .aprx": "a GIS project",
    ".mif .mid": "a MapInfo file",
    ".dxf .dwg .dgn": "a CAD drawing",
    ".kml .kmz": "a Google Earth file",
    ".gpx": "a GPX file",
    ".fit .tcx .nmea": "a GPS log",
    ".jp2 .ecw .sid .png .jpg .jpeg": "a picture",
    ".ods .numbers": "a LibreOffice or Numbers spreadsheet",
    ".pdf .doc .docx .odt": "a document",
    ".zip .gz .tar .tgz .7z .rar": "an archive",
}
_NAMES = {suffix: name for suffixes, name in _FORMATS.items() for suffix in suffixes.split()}
KNOWN_ELEVATIONS = tuple(" ".join(_ELEVATIONS).split())


def unsupported(path: Path, cure: str) -> InputError:
    """The refusal of a file that is in the wrong format, naming that format if it is known."""
    name = _NAMES.get(path.suffix.lower())
    what = f"{name}, which" if name else "in a format that"
    return InputError(f"is {what} is not supported here: {cure}")


@contextmanager
def naming_the_format(path: Path, cure: str) -> Iterator[None]:
    """Content decides whether a file can be read. If it cannot, its format may be the true cause."""
    try:
        yield
    except InputError:
        if path.suffix.lower() in _NAMES and path.exists():
            raise unsupported(path, cure) from None
        raise
