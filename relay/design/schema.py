"""The design file as a whole, put together from the keys of each subject."""

from __future__ import annotations

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from formulas import InputError
from formulas.core.text import Text
from formulas.core.variable import Var
from relay.design import books
from relay.design.fields import Stated, Table, Words
from relay.design.keys.figures import NO_FIGURES, Figures, Named
from relay.design.keys.hop import End, HopKeys
from relay.design.keys.memo import MemoKeys
from relay.design.keys.network import Plan, Site
from relay.design.keys.path import Located
from relay.design.keys.study import StudyKeys
from relay.design.keys.system import BasebandKeys, Objective, Video
from relay.rules.clause import TITLES, limit_and_noise
from relay.worksheet.step import Setting

FORMAT = 1
MOST_HOPS = 2000
_OF_THE_PATH = ("profile", "terrain", "srtm", "obstacles", "passive", "legs")

_OF_AN_OWN_CLAUSE = books.CLAUSE.figures | limit_and_noise("")
ROUTE_FIGURES = books.ROUTE.figures | {
    f"{clause}.{name}": var
    for clause in TITLES
    for name, var in (books.CLAUSE.figures | limit_and_noise(clause)).items()
}


def _listed(value: Any) -> Any:
    """One [table] may stand for a list of one."""
    return [value] if isinstance(value, dict) else value


class Direction(HopKeys):
    given: Annotated[Figures, Named(books.HOP.figures)] = NO_FIGURES
    claimed: Annotated[Figures, Named(books.HOP.figures, bounded=False)] = NO_FIGURES


class Defaults(Direction):
    back: Direction | None = Field(default=None, alias="return")


class Antenna(End):
    @model_validator(mode="after")
    def _names_no_other(self) -> Self:
        if self.antenna:
            raise InputError(Text("an antenna cannot name another: write its keys out"))
        return self


class Radio(HopKeys):
    @model_validator(mode="after")
    def _names_no_other(self) -> Self:
        if self.radio or self.duplex or any(end.antenna for end in (self, self.tx, self.rx) if end):
            raise InputError(
                Text("radio, antenna and duplex belong to a hop or to [defaults]: move them there")
            )
        if keys := [key for key in _OF_THE_PATH if getattr(self, key) is not None]:
            raise InputError(Text("{key} is of the path: move it to a hop or to [defaults]", key=keys[0]))
        return self


class Equipment(Table):
    """All that an included file lends."""

    include: Annotated[list[Words], BeforeValidator(lambda v: v if isinstance(v, list) else [v])] = Field(
        default_factory=list
    )
    radio: dict[Words, Radio] = Field(default_factory=dict)
    antenna: dict[Words, Antenna] = Field(default_factory=dict)


class Hop(Defaults):
    start: Words = Field(alias="from")
    to: Words
    name: Words = ""


class Baseband(BasebandKeys):
    given: Annotated[Figures, Named(books.BASEBAND.figures)] = NO_FIGURES
    claimed: Annotated[Figures, Named(books.BASEBAND.figures, bounded=False)] = NO_FIGURES


class Route(Table):
    name: Words = ""
    sites: list[Words] = Field(default_factory=list)
    claimed: Annotated[Figures, Named(ROUTE_FIGURES, bounded=False, of_any=_OF_AN_OWN_CLAUSE)] = NO_FIGURES


class DesignFile(Equipment, StudyKeys, MemoKeys):
    format: int = FORMAT
    baseband: Baseband | None = None
    objective: Objective | None = None
    video: Video | None = None
    plan: Plan | None = None
    defaults: Defaults | None = None
    sites: Annotated[Stated, Located(Var("", "", "file of sites"))] = None
    site: Annotated[list[Site], BeforeValidator(_listed)] = Field(default_factory=list)
    hop: Annotated[list[Hop], BeforeValidator(_listed)] = Field(min_length=1)
    route: Annotated[list[Route], BeforeValidator(_listed)] = Field(default_factory=list)


def named_sites(file: DesignFile) -> list[str]:
    """The ends of the hops, and the sites of their passive repeaters."""
    tables = [table for each in (*file.hop, file.defaults) if each for table in (each, each.back) if table]
    vias = [item.via for table in tables for item in table.passive or ()]
    ends = [name for hop in file.hop for name in (hop.start, hop.to)]
    return ends + [via.value for via in vias if isinstance(via, Setting)]
