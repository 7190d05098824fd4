"""The rules of each kind of sheet, in the order of the memo."""

from relay.rules import (
    baseband,
    clause,
    db_normal,
    distortion,
    diversity,
    exact,
    fading,
    link,
    noise,
    path,
    route,
    worst_hop,
)
from relay.rules.scatter import fading as scatter_fading
from relay.rules.scatter import geometry as scatter_geometry
from relay.rules.scatter import intermodulation as scatter_intermodulation
from relay.rules.scatter import loss as scatter_loss
from relay.worksheet.rules import Book
from relay.worksheet.sheet import Sheet

OBJECTIVE: Book[Sheet] = Book([clause.objective])
BASEBAND: Book[Sheet] = Book(baseband.SECTIONS)
HOP: Book[Sheet] = Book(
    [
        *path.GEOMETRY,
        link.antennas,
        *scatter_geometry.SECTIONS,
        *path.LOSSES,
        *scatter_loss.SECTIONS,
        link.losses,
        link.levels,
        *diversity.SECTIONS,
        *path.OUTAGES,
        fading.measured,
        scatter_fading.section,
        *fading.SECTIONS,
        noise.thermal_part,
        *distortion.SECTIONS,
        scatter_intermodulation.section,
        noise.intermodulation_part,
        noise.whole,
        db_normal.hop,
    ]
)
ROUTE: Book[Sheet] = Book(
    [*route.SECTIONS, *distortion.ROUTE_SECTIONS, worst_hop.route, exact.route, db_normal.route]
)
CLAUSE: Book[Sheet] = Book(
    [
        clause.limits,
        worst_hop.hourly,
        worst_hop.timed,
        exact.timed,
        db_normal.timed,
        db_normal.judged,
        clause.judgement,
        db_normal.compared,
    ]
)
