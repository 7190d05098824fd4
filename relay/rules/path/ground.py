"""What a design says of the ground under a hop, as points, and the ray over them."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.propagation.geodesy import Place
from formulas.propagation.terrain import Ray
from relay.errors import Problem
from relay.reading.files import located
from relay.reading.terrain import points, sea
from relay.reading.terrain.points import Points
from relay.reading.terrain.profile import BY_HEADINGS, Profile
from relay.rules.models import ENDS, choice, is_direct, is_scatter
from relay.worksheet.sheet import Missing, RefusedError, Sheet, blamed_on

_SMOOTH_METHODS = ("smooth-sphere", "plane-earth")


def has_profile(hop: Sheet) -> bool:
    return hop.states("profile") or (hop.states("terrain", "srtm") and is_direct(hop))


def terrain_key(hop: Sheet) -> str:
    """`srtm` is another name for `terrain`."""
    return "srtm" if hop.states("srtm") else "terrain"


def has_obstacles(hop: Sheet) -> bool:
    return hop.states("obstacles.1")


def states_surface(hop: Sheet) -> bool:
    return hop.states("surface", "surface_altitude")


def knows_ground(hop: Sheet) -> bool:
    return has_profile(hop) or states_surface(hop) or choice(hop, "diffraction") in _SMOOTH_METHODS


def has_terrain(hop: Sheet) -> bool:
    """By way of a passive repeater, it is the legs that have it."""
    return is_direct(hop) and (has_obstacles(hop) or knows_ground(hop))


def is_continuous(hop: Sheet) -> bool:
    """False of a bare list of obstacles. Horizons and delta-Bullington need an earth beneath even those."""
    needs_earth = is_scatter(hop) or choice(hop, "diffraction") == "delta-bullington"
    return knows_ground(hop) or (has_obstacles(hop) and needs_earth)


def is_one_edge(hop: Sheet) -> bool:
    return has_obstacles(hop) and not hop.states("obstacles.2") and not is_continuous(hop)


def is_level(hop: Sheet) -> bool:
    return not has_profile(hop) and is_continuous(hop)


def require(hop: Sheet, *names: str) -> list[Real]:
    """The values, or all that they lack at once."""
    if lacking := hop.lacks(*names):
        raise Missing(lacking)
    return [hop.value(name) for name in names]


def place_of(hop: Sheet, end: str) -> Place:
    latitude, longitude = require(hop, f"{end}.latitude", f"{end}.longitude")
    return latitude, longitude


def _read(hop: Sheet) -> Profile | RefusedError:
    """A refusal is kept too, so that a bad file is read only once."""
    # Imported here, since most budgets read no terrain.
    from relay.reading.terrain import cuts
    from relay.reading.terrain.tables import read_profile

    key = "profile" if hop.states("profile") else terrain_key(hop)
    source = hop.value(key)
    try:
        with blamed_on(hop, key):
            if isinstance(source, Profile):
                return source
            if key == "profile":
                naming = hop.value("profile_columns") if hop.states("profile_columns") else BY_HEADINGS
                return read_profile(source, hop.context.folder, naming)
            return cuts.cut(located(source, hop.context.folder), *(place_of(hop, end) for end in ENDS))
    except RefusedError as refusal:
        return refusal


def _with_sea(hop: Sheet) -> tuple[Profile, list[Text]]:
    found = hop.cached(_read)
    if isinstance(found, RefusedError):
        raise found
    if hop.states("profile") and hop.entries.settings["profile"].backwards:
        found = found.reversed()
    if choice(hop, "surface") == "sea":
        return sea.flooded(found, hop.value("surface_altitude") if hop.is_fixed("surface_altitude") else 0.0)
    with blamed_on(hop, "profile" if hop.states("profile") else "surface"):
        questions = sea.dry_depths(found)
    return found, [] if hop.states("surface") else questions


def profile_of(hop: Sheet) -> Profile:
    return hop.cached(_with_sea)[0]


def profile_doubts(hop: Sheet) -> list[Text]:
    """Of its files, and of any depths. They bear on every figure from the ground, so no step has them."""
    if _with_sea not in hop.kept:
        return []
    profile, of_depths = hop.cached(_with_sea)
    doubts = [*profile.warnings, *of_depths]
    # With a length or coordinates to compare, a missing start shows by itself.
    if profile.distance[0] > 0 and not (hop.is_fixed("distance") or hop.states("tx.latitude")):
        start = Text(
            "it starts at {start}, which is taken as the site: add the row at 0, or state distance",
            start=Amount(profile.distance[0], "km"),
        )
        doubts.append(start)
    return doubts


def _obstacle(hop: Sheet, item: Sheet, beneath: Points) -> tuple[Real, Real]:
    share = item.value("share")
    with blamed_on(hop, item.name):
        if item.states("altitude"):
            return share, item.value("altitude")
        if not knows_ground(hop):
            raise InputError(Text("has a height, but the ground under it is not known: give its altitude"))
    return share, points.ground_at(beneath, share) + item.value("height")


def _points(hop: Sheet) -> Points:
    if not is_continuous(hop):
        found = points.ends_only()
    else:
        found = (
            points.level(hop.value("surface_altitude")) if is_level(hop) else points.filled(profile_of(hop))
        )
        cover = hop.value("cover") if hop.states("cover") else 0.0
        found = points.covered(found, cover, hop.value("distance"))
        for share, end in enumerate(ENDS):
            if has_profile(hop) and hop.is_fixed(f"{end}.ground"):
                found = points.with_site(found, share, hop.value(f"{end}.ground"))
    obstacles = {item.name: _obstacle(hop, item, found) for item in hop.items("obstacles")}
    for (first, (here, _)), (second, (there, _)) in combinations(obstacles.items(), 2):
        if np.any(here == there):
            raise RefusedError(
                Problem(
                    hop.entries.place, second, Text("is at the same place as {first}: keep one", first=first)
                )
            )
    return points.with_obstacles(found, list(obstacles.values()))


def points_of(hop: Sheet) -> Points:
    return hop.cached(_points)


def _ray(hop: Sheet) -> Ray:
    values = require(hop, "distance", "tx.altitude", "rx.altitude", "effective_radius", "wavelength")
    for end in ENDS:
        if hop.is_fixed(f"{end}.altitude"):
            hop.if_known(f"{end}.height")  # refuses an antenna below the ground
    beneath = points_of(hop)
    return Ray(beneath.share[..., 1:-1], beneath.top[..., 1:-1], *values)


def ray_of(hop: Sheet) -> Ray:
    return hop.cached(_ray)


def has_ray(hop: Sheet) -> bool:
    """A hop may lack one even with a clearance, which can be a given figure."""
    try:
        return has_terrain(hop) and bool(ray_of(hop))
    except Missing:
        return False


def surveyed(hop: Sheet) -> Array:
    """Which of the points beneath the ray were given, and not filled in."""
    return points_of(hop).surveyed[..., 1:-1]
