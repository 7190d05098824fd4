"""A cut through the ground, and writing it as a table."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

import numpy as np

from formulas import InputError
from formulas.core.arrays import Array
from formulas.core.source import Source
from formulas.core.text import Text, at, suggestion
from formulas.core.variable import Var

SRTM = Source("SRTM", Text("NASA and USGS, Shuttle Radar Topography Mission"))

CHAINAGE = Var("", "km", "distance", least=0, most=20_000)
COVER = Var("h_c", "m", "height of trees or buildings", least=0, most=1000)
GROUND_OR_BED = Var("H_g", "m", "altitude of the ground", least=-11_000, most=9000)

Named = Literal["distance", "ground", "cover", "top"]


@dataclass(frozen=True)
class Naming:
    """The columns of a table that its user has named. The rest are found by their headings."""

    columns: tuple[tuple[Named, str], ...] = ()
    of_cover: bool = False  # all the cover is named, even if there is none

    def __str__(self) -> str:
        return "; ".join(f"{role} = {name}" for role, name in self.columns) or "—"


BY_HEADINGS = Naming()


@dataclass(frozen=True, eq=False)
class Profile:
    """From Python, `ground` and `cover` may hold many profiles, each along the last axis."""

    distance: Array  # km, rising
    ground: Array  # m above sea level
    cover: Array  # m of trees or buildings above the ground
    warnings: tuple[Text, ...] = ()

    @property
    def length(self) -> float:
        return float(self.distance[-1] - self.distance[0])

    @property
    def ndim(self) -> int:
        """Of the array of profiles."""
        return max(np.ndim(self.ground), np.ndim(self.cover)) - 1

    def reversed(self) -> Profile:
        distance = self.distance[0] + self.distance[-1] - self.distance[::-1]
        return replace(self, distance=distance, ground=self.ground[..., ::-1], cover=self.cover[..., ::-1])

    def part(self, start: float, end: float) -> Profile:
        """Between two shares of its length. A new end lies on the slope, with the lower cover beside it."""
        share = (self.distance - self.distance[0]) / self.length
        kept = np.r_[start, share[(share > start + 1e-9) & (share < end - 1e-9)], end]
        row = np.interp(kept, share, np.arange(len(share))).round(9)
        before, after = np.floor(row).astype(int), np.ceil(row).astype(int)
        ground = self.ground[..., before] + row % 1 * (self.ground[..., after] - self.ground[..., before])
        cover = np.minimum(self.cover[..., before], self.cover[..., after])
        return Profile((kept - start) * self.length, ground, cover)

    def csv(self) -> str:
        columns = {"distance (km)": self.distance.round(6), "height (m)": self.ground.round(3)}
        if np.any(self.cover):
            columns["cover (m)"] = self.cover.round(3)
        rows = ([f"{value + 0.0:.10g}" for value in row] for row in zip(*columns.values(), strict=True))
        return "".join(",".join(row) + "\n" for row in (list(columns), *rows))

    def __str__(self) -> str:
        return f"({self.distance[0]:g} … {self.distance[-1]:g}) km"


@dataclass(frozen=True, eq=False, kw_only=True)
class Cut(Profile):
    """A profile from elevation files."""

    files: tuple[str, ...]
    source: Source | None  # a GeoTIFF may come from anywhere


def listed_profile(columns: Mapping[str, Any]) -> Profile:
    """From lists of quantities, or from quantities that hold arrays."""
    wanted = {"distance": CHAINAGE, "ground": GROUND_OR_BED, "cover": COVER}
    if not {"distance", "ground"} <= columns.keys() <= wanted.keys():
        raise InputError(Text("name a file, or give the lists distance, ground and, if there is any, cover"))
    found = {}
    for name, column in columns.items():
        try:
            found[name] = np.atleast_1d(wanted[name].read(column).to(wanted[name].unit))
            wanted[name].check(found[name])
        except InputError as error:
            raise InputError(at(name, error.text)) from None
    distance = found["distance"]
    if distance.ndim > 1 or len(distance) < 2 or any(x.shape[-1] != len(distance) for x in found.values()):
        raise InputError(Text("the lists must be equally long, with at least the two ends of the hop"))
    if np.any(backwards := np.diff(distance) <= 0):
        raise InputError(
            Text("point {number}: distances are out of order: correct it", number=int(backwards.argmax()) + 2)
        )
    return Profile(distance, found["ground"], found.get("cover", np.zeros(len(distance))))


def named_columns(table: object) -> Naming:
    """From a table of headings, letters or numbers. `cover` and `top` may have several, or none."""
    if not isinstance(table, Mapping):
        raise InputError(Text('write a table, like {{ ground = "Cota", cover = "C (m)" }}'))
    columns: list[tuple[Named, str]] = []
    for role, names in table.items():
        if role not in get_args(Named):
            raise InputError(
                Text("unknown key {role!r}: {cure}", role=role, cure=suggestion(str(role), get_args(Named)))
            )
        for name in names if isinstance(names, list) and role in ("cover", "top") else [names]:
            if type(name) not in (str, int) or not 0 < len(text := " ".join(str(name).split())) <= 200:
                raise InputError(Text("{role}: give the column's heading, letter or number", role=role))
            columns.append((role, text))
    return Naming(tuple(columns), bool(table.keys() & {"cover", "top"}))
