"""A file of sites in any of its formats. The content decides which."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text
from relay.reading.files import read_bytes, version_of
from relay.reading.formats import naming_the_format, unsupported
from relay.reading.sites import markup
from relay.reading.sites.landmark import Landmarks
from relay.reading.sites.table import table_of_sites
from relay.reading.spreadsheet import MOST_BYTES, read_grids

_CURE = Text("export the sites as KML, KMZ, GPX, CSV or xlsx")
_MARKUP = (".kml", ".kmz", ".gpx")


def read_sites(path: Path) -> Landmarks:
    return _read(path.absolute(), version_of(path))


@lru_cache(maxsize=4)  # a study makes the design anew at every trial
def _read(path: Path, _version: object) -> Landmarks:
    if path.is_dir():
        raise InputError(Text("is a folder: {cure}", cure=_CURE))
    content = read_bytes(path, MOST_BYTES)
    if content.startswith(b"PK\3\4"):
        documents = markup.documents_in(content)
    else:
        documents = [content] * markup.is_markup(content)
    if not documents and path.suffix.lower() in _MARKUP:
        raise InputError(Text("holds no KML or GPX, whatever its name: {cure}", cure=_CURE))
    if not documents:
        with naming_the_format(path, _CURE):
            return table_of_sites(read_grids(path))
    landmarks = []
    for document in documents:
        if (found := markup.landmarks_in(document)) is None:
            raise (
                InputError(Text("holds no KML or GPX: {cure}", cure=_CURE))
                if path.suffix in _MARKUP
                else unsupported(path, _CURE)
            )
        landmarks += found
    if not any(landmark.name for landmark in landmarks):
        raise InputError(
            Text(
                "has no named pin or waypoint, and lines, tracks and links are not read: mark each "
                "site with one"
            )
        )
    return Landmarks(landmarks)
