"""The pins of a KML or KMZ file, and the waypoints of a GPX file.

Their altitudes are left out: nothing says whether one is the ground's, an antenna's or a receiver's guess.
"""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from formulas import InputError
from formulas.core.text import Text
from relay.reading.reasons import reason
from relay.reading.sites.landmark import Keys, Landmark
from relay.reading.spreadsheet import MOST_BYTES
from relay.reading.terrain.coordinates import read_coordinate

_NAME_FIELDS = ("name", "nombre", "site", "sitio")
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"


def is_markup(content: bytes) -> bool:
    return bool(re.match(rb"[\xef\xbb\xbf\xfe\xff\s\0]*<[?!a-zA-Z\0]", content[:1000]))


def documents_in(content: bytes) -> list[bytes]:
    """The KML files of a KMZ. None if it is another kind of zip, such as a workbook."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [m for m in archive.infolist() if re.search(r"(?i)(^|/)[^./][^/]*\.kml$", m.filename)]
            if sum(member.file_size for member in members) > MOST_BYTES:
                raise InputError(
                    Text(
                        "unpacks to more than the limit of {limit:g} MB: save the sites by themselves",
                        limit=MOST_BYTES / 1000000.0,
                    )
                )
            return [archive.open(member).read(member.file_size) for member in members]
    except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        raise InputError(Text("is damaged or incomplete: save it again")) from None


def landmarks_in(content: bytes) -> list[Landmark] | None:
    """None if it is neither KML nor GPX. Links to other files are never followed."""
    root = _parsed(content)
    if _tag(root) == "gpx":
        return list(_waypoints(root))
    return list(_pins(root)) if _tag(root) in ("kml", "document", "folder", "placemark") else None


def _readings(content: bytes) -> Iterator[str | bytes]:
    """An editor may save a file in another encoding than the one that it declares."""
    wide = b"\0" in content[:100]
    big_endian = content.startswith((b"\xfe\xff", b"\0"))
    with suppress(UnicodeError):
        text = content.decode(("utf-16-be" if big_endian else "utf-16-le") if wide else "utf-8")
        yield text.strip("\ufeff\x1a\0 \t\r\n")
        return
    yield content
    with suppress(UnicodeError):
        yield content.decode("cp1252").strip()


def _parsed(content: bytes) -> Element:
    fault = ""
    for reading in _readings(content):
        try:
            root: Element = ElementTree.fromstring(reading)
            return root
        except DefusedXmlException:
            raise InputError(Text("declares XML entities, which are not read: export it again")) from None
        except (ParseError, LookupError, ValueError) as error:
            fault = fault or str(error)
    raise InputError(
        Text("is not well-formed XML ({fault}): correct it, or export it again", fault=reason(fault))
    )


def _tag(element: Element) -> str:
    """Without its namespace, which differs between versions."""
    return element.tag.rpartition("}")[2].lower()


def _within(element: Element, *tags: str) -> list[Element]:
    return [each for each in element.iter() if _tag(each) in tags]


def _text(element: Element) -> str:
    return " ".join("".join(element.itertext()).split())


def _name(element: Element) -> str:
    """A GIS may export the name as a field of data."""
    fields = _within(element, "data", "simpledata")
    named = [child for child in element if _tag(child) == "name"]
    for field in (each for each in fields if each.get("name", "").lower() in _NAME_FIELDS):
        named += _within(field, "value") or [field]
    return next(filter(None, map(_text, named)), "")


def _pins(root: Element) -> Iterator[Landmark]:
    for number, placemark in enumerate(_within(root, "placemark"), 1):
        for point in _within(placemark, "point"):
            coordinates = " ".join(map(_text, _within(point, "coordinates")))
            yield Landmark(
                _name(placemark),
                Text("placemark {number}", number=number).english,
                partial(_pinned, coordinates),
            )


def _pinned(coordinates: str) -> Keys:
    if not (match := re.fullmatch(rf"({_NUMBER}) ?, ?({_NUMBER})(?: ?, ?{_NUMBER})?", coordinates)):
        raise InputError(
            Text(
                "{coordinates!r} is not one position: write longitude,latitude with decimal points",
                coordinates=coordinates[:60],
            )
        )
    return _position(float(match[2]), float(match[1]))


def _waypoints(root: Element) -> Iterator[Landmark]:
    for number, point in enumerate(_within(root, "wpt", "rtept"), 1):
        position = partial(_position, point.get("lat", ""), point.get("lon", ""))
        yield Landmark(_name(point), Text("waypoint {number}", number=number).english, position)


def _position(latitude: str | float, longitude: str | float) -> Keys:
    return {
        "latitude": read_coordinate(latitude, "latitude"),
        "longitude": read_coordinate(longitude, "longitude"),
    }
