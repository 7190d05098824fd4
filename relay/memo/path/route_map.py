"""A design's sites, hops and rays as a map for Google Earth or a GIS."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from formulas import InputError
from formulas.core.text import Text
from formulas.propagation.geodesy import Place, geodesic, places_along
from formulas.propagation.geometry import earth_bulge
from relay.budgeting.sheets import DesignSheets
from relay.design.model import contents
from relay.document.maps import Feature, Layer, Map
from relay.document.pictures import BLUE, ORANGE, RED
from relay.memo.network.directions import links_of
from relay.memo.path.network import passive_places
from relay.rules.models import ENDS, is_direct, is_line_of_sight
from relay.rules.network.passive import paths_of
from relay.rules.path.ground import place_of
from relay.rules.path.sites import has_coordinates
from relay.wording import Wording, some
from relay.worksheet.sheet import Sheet

_PARTS = 32  # of a line, so that it follows the geodesic and the ray in any projection
_OF_HOPS = {
    "distance": "km",
    "azimuth": "deg",
    "back_azimuth": "deg",
    "frequency": "MHz",
    "clearance": "m",
    "clearance_ratio": "",
    "received_level": "dBm",
    "fade_margin": "dB",
}
_OF_WAYS_BACK = {
    name: _OF_HOPS[name] for name in ("frequency", "clearance_ratio", "received_level", "fade_margin")
}
_COLOURS = {"obstructed": RED, "beyond the horizon": RED, "grazing": ORANGE}


def _figures(hop: Sheet, units: dict[str, str], prefix: str = "") -> dict[str, str | float]:
    """Those that can be had, each named with its unit."""
    values = {name: float(step.to(units[name])) for name in units if (step := hop.aside(prefix + name))}
    return {
        f"{name}_{units[name]}".rstrip("_"): round(value, 3)
        for name, value in values.items()
        if math.isfinite(value)
    }


def _sites(worksheet: DesignSheets) -> Iterator[Feature]:
    seen = set()
    for link, hop in zip(contents(worksheet.design).network.links, worksheet.hops, strict=True):
        for station, end in zip(link.stations, ENDS, strict=True):
            if hop.states(f"{end}.latitude"):
                latitude, longitude = map(float, place_of(hop, end))
                if (station.site, latitude, longitude) not in seen:
                    seen.add((station.site, latitude, longitude))
                    ground = _figures(hop, {"ground": "m"}, f"{end}.")
                    yield Feature(station.name, [(longitude, latitude)], ground)
        for name, place in passive_places(hop).items():
            latitude, longitude = map(float, place)
            if all((latitude, longitude) != each[1:] for each in seen):
                seen.add((name, latitude, longitude))
                yield Feature(name, [(longitude, latitude)], {"repeater": "passive"})


def _along(start: Place, end: Place) -> list[tuple[float, ...]]:
    line = geodesic(start, end)
    along = places_along(start, float(line.azimuth), np.linspace(0, float(line.distance), _PARTS + 1))
    return [(x, y) for y, x in np.array(along).T.round(8).tolist()]


def _path_class(hop: Sheet) -> str | None:
    """That of its worst leg."""
    classes = [str(step.value) for path in paths_of(hop) if (step := path.aside("path_class"))]
    return next((name for name in (*_COLOURS, *classes) if name in classes), None)


def _track(hop: Sheet, back: Sheet | None = None) -> Feature:
    """One line for both directions, coloured for the worse."""
    stops = [place_of(hop, "tx"), *passive_places(hop).values(), place_of(hop, "rx")]
    parts = [_along(*ends) for ends in pairwise(stops)]
    figures = _figures(hop, _OF_HOPS)
    for each in ENDS:
        figures |= {f"{each}_{k}": v for k, v in _figures(hop, {"height": "m"}, f"{each}.").items()}
    if path_class := _path_class(hop):
        figures["path_class"] = path_class
    if back:
        figures |= {f"return_{name}": value for name, value in _figures(back, _OF_WAYS_BACK).items()}
        if path_class := _path_class(back):
            figures["return_path_class"] = path_class
    classes = {figures.get("path_class"), figures.get("return_path_class")} if is_line_of_sight(hop) else ()
    colour = next((colour for name, colour in _COLOURS.items() if name in classes), BLUE)
    return Feature(hop.name, [parts[0][0], *(at for part in parts for at in part[1:])], figures, colour)


def _ray(hop: Sheet, track: Feature) -> Iterator[Feature]:
    """Bent as at the hop's k, so that its height over a true globe's hills is the budget's clearance."""
    steps = [hop.aside(name) for name in ("tx.altitude", "rx.altitude", "distance", "effective_radius")]
    if is_line_of_sight(hop) and is_direct(hop) and has_coordinates(hop) and all(steps):
        tx, rx, length, radius = (step.value for step in steps if step)
        near = np.linspace(0, length, _PARTS + 1)
        altitudes = np.linspace(tx, rx, _PARTS + 1) - earth_bulge.bare(near, length - near, radius)
        below = _along(*(place_of(hop, end) for end in ENDS))
        positions = [(*at, z) for at, z in zip(below, altitudes.round(2).tolist(), strict=True)]
        yield Feature(hop.name, positions, colour=track.colour)


def route_map(worksheet: DesignSheets, wording: Wording) -> tuple[Map, list[Text]]:
    """With a warning of the hops that have no place on it."""
    if not (sites := list(_sites(worksheet))):
        raise InputError(Text("no site has coordinates: give each its latitude and longitude, or set sites"))
    links = links_of(worksheet)
    tracks = {link[0]: _track(*link) for link in links if has_coordinates(link[0])}
    rays = [ray for hop, track in tracks.items() for path in paths_of(hop) for ray in _ray(path, track)]
    layers = [
        Layer("site", wording.say(Text("Sites")), sites),
        Layer("hop", wording.say(Text("Hops")), list(tracks.values())),
        Layer("ray", wording.say(Text("Rays")), rays),
    ]
    warnings = []
    if absent := [hop.name for hop, *_ in links if hop not in tracks]:
        warnings.append(Text("Left off the map, for want of coordinates: {hops}.", hops=some(absent)))
    design = worksheet.design
    return Map(design.title or (design.path.stem if design.path else ""), layers), warnings
