"""Points and lines on the earth, written as KML, KMZ or GeoJSON."""

from __future__ import annotations

import io
import json
import math
import zipfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from xml.etree.ElementTree import Element, SubElement, indent, tostring

Position = tuple[float, ...]  # longitude and latitude in degrees, and perhaps metres above sea level


@dataclass(frozen=True)
class Feature:
    """A point if it has one position, else a line."""

    name: str
    positions: Sequence[Position]
    properties: Mapping[str, str | float] = field(default_factory=dict)
    colour: str = ""  # of a line, as #rrggbb


@dataclass(frozen=True)
class Layer:
    """`kind` is for programs, and `title` for the reader."""

    kind: str
    title: str
    features: Sequence[Feature]


@dataclass(frozen=True)
class Map:
    title: str
    layers: Sequence[Layer]


def _add(parent: Element, **children: object) -> None:
    for tag, text in children.items():
        SubElement(parent, tag).text = str(text)


def _placemark(folder: Element, feature: Feature) -> None:
    placemark = SubElement(folder, "Placemark")
    _add(placemark, name=feature.name)
    if feature.colour:
        opaque = "ff" + bytes.fromhex(feature.colour[1:])[::-1].hex()  # KML has blue first
        _add(SubElement(SubElement(placemark, "Style"), "LineStyle"), color=opaque, width=3)
    data = SubElement(placemark, "ExtendedData")
    for name, value in feature.properties.items():
        _add(SubElement(data, "Data", name=name), value=value)
    is_line = len(feature.positions) > 1
    shape = SubElement(placemark, "LineString" if is_line else "Point")
    if len(feature.positions[0]) > 2:
        _add(shape, altitudeMode="absolute")
    elif is_line:
        _add(shape, tessellate=1)
    written = (",".join(f"{x:.8f}".rstrip("0").rstrip(".") for x in each) for each in feature.positions)
    _add(shape, coordinates=" ".join(written))


def kml(drawn: Map) -> bytes:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    _add(document, name=drawn.title)
    for layer in (layer for layer in drawn.layers if layer.features):
        folder = SubElement(document, "Folder")
        _add(folder, name=layer.title)
        for feature in layer.features:
            _placemark(folder, feature)
    indent(root)
    content: bytes = tostring(root, "UTF-8", xml_declaration=True)
    return content + b"\n"


def kmz(drawn: Map) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(zipfile.ZipInfo("doc.kml"), kml(drawn), zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _pieces(line: Sequence[Position]) -> list[list[Position]]:
    """Cut at the 180th meridian, or a flat map would draw it round the world."""
    pieces = [[line[0]]]
    for here, there in pairwise(line):
        if abs(there[0] - here[0]) > 180:
            edge = math.copysign(180, here[0])
            share = (edge - here[0]) / (there[0] + 2 * edge - here[0] or 1)
            rest = [a + share * (b - a) for a, b in zip(here[1:], there[1:], strict=True)]
            pieces[-1].append((edge, *rest))
            pieces.append([(-edge, *rest)])
        pieces[-1].append(there)
    return pieces


def _geometry(positions: Sequence[Position]) -> dict[str, object]:
    if len(positions) == 1:
        return {"type": "Point", "coordinates": positions[0]}
    if len(pieces := _pieces(positions)) > 1:
        return {"type": "MultiLineString", "coordinates": pieces}
    return {"type": "LineString", "coordinates": positions}


def geojson(drawn: Map) -> bytes:
    """Only what lies on the ground: GeoJSON's heights are above the ellipsoid, not the sea."""
    features = [
        {
            "type": "Feature",
            "properties": {"name": feature.name, "kind": layer.kind, **feature.properties}
            | ({"stroke": feature.colour} if feature.colour else {}),
            "geometry": _geometry(feature.positions),
        }
        for layer in drawn.layers
        for feature in layer.features
        if len(feature.positions[0]) == 2
    ]
    collection = {"type": "FeatureCollection", "name": drawn.title, "features": features}
    return json.dumps(collection, ensure_ascii=False, allow_nan=False).encode() + b"\n"


WRITERS: dict[str, Callable[[Map], bytes]] = {".kml": kml, ".kmz": kmz, ".geojson": geojson, ".json": geojson}
