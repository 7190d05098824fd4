"""The rules of each kind of sheet, in the order of the memo."""

from relay.rules import baseband, clause, distortion, exact, fading, link, noise, path, route, worst_hop
from relay.worksheet.rules import Book
from relay.worksheet.sheet import Sheet

OBJECTIVE: Book[Sheet] = Book([clause.objective])
BASEBAND: Book[Sheet] = Book(baseband.SECTIONS)
HOP: Book[Sheet] = Book(
    [
        *path.GEOMETRY,
        link.antennas,
        *path.LOSSES,
        link.losses,
        link.levels,
        *path.OUTAGES,
        *fading.SECTIONS,
        noise.thermal_part,
        *distortion.SECTIONS,
        noise.intermodulation_part,
        noise.whole,
    ]
)
ROUTE: Book[Sheet] = Book([*route.SECTIONS, worst_hop.route, exact.route])
CLAUSE: Book[Sheet] = Book([clause.limits, worst_hop.hourly, worst_hop.timed, exact.timed, clause.judgement])
