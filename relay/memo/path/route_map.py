"""A design's sites, hops and rays as a map for Google Earth or a GIS."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from formulas import InputError
from formulas.core.text import Text
from formulas.propagation.geodesy import geodesic, places_along
from formulas.propagation.geometry import earth_bulge
from relay.budgeting.sheets import DesignSheets
from relay.design.model import contents
from relay.document.maps import Feature, Layer, Map
from relay.document.pictures import BLUE, ORANGE, RED
from relay.rules.models import ENDS, is_line_of_sight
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
_COLOURS = {"grazing": ORANGE, "obstructed": RED, "beyond the horizon": RED}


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


def _track(hop: Sheet) -> Feature:
    start, end = (place_of(hop, end) for end in ENDS)
    line = geodesic(start, end)
    along = places_along(start, float(line.azimuth), np.linspace(0, float(line.distance), _PARTS + 1))
    figures = _figures(hop, _OF_HOPS)
    for each in ENDS:
        figures |= {f"{each}_{k}": v for k, v in _figures(hop, {"height": "m"}, f"{each}.").items()}
    if path_class := hop.aside("path_class"):
        figures["path_class"] = str(path_class.value)
    colour = _COLOURS.get(str(figures.get("path_class")), BLUE) if is_line_of_sight(hop) else BLUE
    return Feature(hop.name, [(x, y) for y, x in np.array(along).T.round(8).tolist()], figures, colour)


def _ray(hop: Sheet, track: Feature) -> Iterator[Feature]:
    """Bent as at the hop's k, so that its height over a true globe's hills is the budget's clearance."""
    steps = [hop.aside(name) for name in ("tx.altitude", "rx.altitude", "distance", "effective_radius")]
    if is_line_of_sight(hop) and all(steps):
        tx, rx, length, radius = (step.value for step in steps if step)
        near = np.linspace(0, length, _PARTS + 1)
        altitudes = np.linspace(tx, rx, _PARTS + 1) - earth_bulge.bare(near, length - near, radius)
        positions = [(*at, z) for at, z in zip(track.positions, altitudes.round(2).tolist(), strict=True)]
        yield Feature(track.name, positions, colour=track.colour)


def route_map(worksheet: DesignSheets, wording: Wording) -> tuple[Map, list[Text]]:
    """With a warning of the hops that have no place on it."""
    if not (sites := list(_sites(worksheet))):
        raise InputError(Text("no site has coordinates: give each its latitude and longitude, or set sites"))
    tracks = {hop: _track(hop) for hop in worksheet.hops if has_coordinates(hop)}
    layers = [
        Layer("site", wording.say(Text("Sites")), sites),
        Layer("hop", wording.say(Text("Hops")), list(tracks.values())),
        Layer("ray", wording.say(Text("Rays")), [ray for each in tracks.items() for ray in _ray(*each)]),
    ]
    warnings = []
    if absent := [hop.name for hop in worksheet.hops if hop not in tracks]:
        warnings.append(Text("Left off the map, for want of coordinates: {hops}.", hops=some(absent)))
    design = worksheet.design
    return Map(design.title or (design.path.stem if design.path else ""), layers), warnings
