"""The annex that tabulates each profile, point by point."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.propagation.geometry import k_from_radius
from relay.budgeting.sheets import DesignSheets
from relay.document.model import Block, Digits, Heading, Inline, Strong, Table, UnitOf
from relay.memo.network.directions import ways_back
from relay.memo.tables import ABSENT
from relay.rules.models import is_line_of_sight
from relay.rules.network.passive import paths_of
from relay.rules.path.ground import has_profile, has_ray
from relay.rules.path.tabulation import profile_columns
from relay.worksheet.sheet import Sheet

_MOST_ROWS, _MOST_IN_FULL = 12, 100
_MOST_PATHS = 24
_TITLES = {
    "distance": Text("Distance"),
    "ground": Text("Ground"),
    "cover": Text("Cover"),
    "earth_bulge": Text("Bulge"),
    "ray_altitude": Text("Ray"),
    "clearance": Text("Clearance"),
    "fresnel_radius": Text("Fresnel radius"),
    "clearance_ratio": Text("In Fresnel radii"),
}


def _cell(column: Amount, row: int) -> Inline:
    value = float(np.asarray(column.value)[row])
    return Digits(Amount(round(value, 6), column.unit)) if np.isfinite(value) else ABSENT


def _table(hop: Sheet, most: int) -> Table:
    columns = profile_columns(hop)
    if not np.any(columns["cover"].value):
        del columns["cover"]
    ratio = np.asarray(columns["clearance_ratio"].value)
    # Thinning by the tightest point of each run can hide no obstacle worse than those shown.
    runs = np.array_split(np.arange(1, len(ratio) - 1), most - 2)
    shown = [0, *(int(run[ratio[run].argmin()]) for run in runs if len(run)), len(ratio) - 1]
    rows = [[_cell(column, row) for column in columns.values()] for row in shown]
    worst = shown.index(int(ratio.argmin()))
    rows[worst] = [Strong(cell) for cell in rows[worst]]
    k = Amount(k_from_radius.bare(hop.value("effective_radius")))
    caption: list[Inline] = [Text("{hop}, at k = {k}. The controlling point is in bold.", hop=hop.name, k=k)]
    if len(shown) < len(ratio):
        thinned = Text(
            "Of its {count:d} points, these are the tightest of each stretch: "
            "relay profile --clearance lists them all.",
            count=len(ratio),
        )
        caption += [" ", thinned]
    head: list[Inline] = [
        [_TITLES[name], ", ", UnitOf(Amount(0.0, column.unit))] if column.unit else _TITLES[name]
        for name, column in columns.items()
    ]
    return Table(caption, head, rows, "r" * len(head))


def profile_annex(worksheet: DesignSheets, *, full: bool) -> Iterator[Block]:
    backs = {} if full else ways_back(worksheet)
    paths = [
        path
        for hop in worksheet.hops
        if is_line_of_sight(hop) and hop not in backs
        for path in paths_of(hop)
        if has_profile(path) and has_ray(path)
    ]
    if paths and (full or len(paths) <= _MOST_PATHS):
        yield Heading(Text("Profiles, point by point"))
        yield from (_table(path, _MOST_IN_FULL if full else _MOST_ROWS) for path in paths)
