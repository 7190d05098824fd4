"""Sites, and the ground and air between them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from os import PathLike, fspath
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import BeforeValidator, model_validator

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.propagation import clearance, coverage, geodesy, geometry, reflection
from formulas.propagation.atmosphere import gases, rain
from formulas.propagation.diffraction.crest import CREST_RADIUS
from relay.design.fields import Choice, Measured, Reader, Stated, Table, Worded, Words, measure
from relay.design.keys.measurement import FieldTest
from relay.design.lists import MOST_ITEMS, Item, emptied, listed
from relay.reading.terrain.coordinates import parse_coordinate
from relay.reading.terrain.profile import COVER, listed_profile, named_columns
from relay.rules import path
from relay.rules.path import air, heights
from relay.rules.path.coverage import BEARING, RADIAL_END, RADIAL_START
from relay.rules.path.diffraction import METHOD, METHODS
from relay.rules.path.surface import POLARIZATION, SURFACE
from relay.worksheet.step import Setting

AT_END: dict[str, Var] = path.AT_END

_MOST_OBSTACLES = 50
_AT = Var("d_o", "km", "distance to the obstacle", above=0, most=20_000)
_OBSTACLE_HEIGHT = COVER.called("h_o", "height of the obstacle above the ground")


def _in_degrees(value: Any) -> Any:
    bare = isinstance(value, int | float) and not isinstance(value, bool)
    return Amount(float(value), "deg", exact=True) if bare else value


class Coordinate(Measured):
    def read(self, value: Any) -> Stated:
        if isinstance(value, str):
            value = parse_coordinate(value, self.var.meaning)
        setting = measure(self.var, _in_degrees(value))
        if np.ndim(setting.value.value):
            raise InputError(Text("a site is in one place: give one value"))
        return setting


class Bearing(Measured):
    """Degrees, with or without their unit."""

    def read(self, value: Any) -> Stated:
        return super().read(_in_degrees(value))


class Mean(Measured):
    """One value, or a list to be averaged."""

    def read(self, value: Any) -> Stated:
        if isinstance(value, list) and value:
            values = [measure(self.var, item).value.to(self.var.unit) for item in value]
            value = Amount(sum(values) / len(values), self.var.unit)
        return super().read(value)


class Located(Worded):
    def read(self, value: Any) -> Setting:
        """A path keeps its spaces."""
        name = fspath(value) if isinstance(value, PathLike) else value
        if not super().read(name).value:
            raise InputError(Text("is empty: name the file or folder"))
        return Setting(self.var, str(name).strip())


class Surveyed(Located):
    """A file, or the columns themselves."""

    def read(self, value: Any) -> Setting:
        return Setting(self.var, listed_profile(value)) if isinstance(value, Mapping) else super().read(value)


class Columns(Reader):
    """Which columns of a profile's table hold what."""

    def read(self, value: Any) -> Setting:
        return Setting(self.var, named_columns(value))


class Standing(Table):
    """What a site can say for every hop that ends there."""

    latitude: Annotated[Stated, Coordinate(geodesy.LATITUDE)] = None
    longitude: Annotated[Stated, Coordinate(geodesy.LONGITUDE)] = None
    ground: Annotated[Stated, Measured(geometry.GROUND)] = None
    height: Annotated[Stated, Measured(geometry.HEIGHT)] = None

    @model_validator(mode="after")
    def _is_located(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            raise InputError(Text("latitude and longitude go together: give both"))
        return self


class SitePlace(Standing):
    name: Words

    @model_validator(mode="before")
    @classmethod
    def _is_ground(cls, table: Any) -> Any:
        if isinstance(table, Mapping) and (wrong := sorted(table.keys() & {"altitude", "elevation"})):
            raise InputError(
                Text("{wrong}: write ground for the site's altitude, and height for its mast", wrong=wrong[0])
            )
        return table


class PathEnd(Standing):
    altitude: Annotated[Stated, Measured(geometry.ALTITUDE)] = None


class Obstacle(Item):
    at: Annotated[Stated, Measured(_AT)]
    altitude: Annotated[Stated, Measured(clearance.OBSTACLE_ALTITUDE)] = None
    height: Annotated[Stated, Measured(_OBSTACLE_HEIGHT)] = None
    radius: Annotated[Stated, Measured(CREST_RADIUS)] = None

    @model_validator(mode="after")
    def _has_a_top(self) -> Self:
        if (self.altitude is None) == (self.height is None):
            raise InputError(Text("give either its altitude above sea level, or its height above the ground"))
        return self


class Criterion(Item):
    fresnel: Annotated[Stated, Measured(heights.FRACTION)]
    k_factor: Annotated[Stated, Measured(heights.CRITERION_K)] = None


class Radial(Item):
    azimuth: Annotated[Stated, Bearing(BEARING)]
    ground: Annotated[Stated, Mean(coverage.RADIAL_GROUND)] = None


class Atmosphere(Table):
    reference: Annotated[Stated, Choice(air.ATMOSPHERE, ("standard", "none"))] = None
    temperature: Annotated[Stated, Measured(gases.AIR_TEMPERATURE)] = None
    pressure: Annotated[Stated, Measured(gases.PRESSURE)] = None
    vapour_density: Annotated[Stated, Measured(gases.VAPOUR_DENSITY)] = None
    humidity: Annotated[Stated, Measured(gases.HUMIDITY)] = None

    @model_validator(mode="before")
    @classmethod
    def _as_table(cls, value: Any) -> Any:
        if isinstance(value, bool):
            value = "standard" if value else "none"
        if isinstance(value, Mapping) and value.keys() >= {"humidity", "vapour_density"}:
            raise InputError(Text("humidity says the same as vapour_density: keep one of the two"))
        return {"reference": "standard", **value} if isinstance(value, Mapping) else {"reference": value}


class Splitter(Table):
    ways: Annotated[Stated, Measured(coverage.WAYS)]
    insertion_loss: Annotated[Stated, Measured(coverage.INSERTION_LOSS)] = None


def _radials(value: Any) -> Any:
    """A number stands for that many, evenly spaced from north."""
    if type(value) is int:
        if not 1 <= value <= MOST_ITEMS:
            raise InputError(Text("give from 1 to {limit} radials", limit=MOST_ITEMS))
        value = [{"azimuth": 360 * index / value} for index in range(value)]
    return listed(value, most=MOST_ITEMS, cure=Text("space them wider"))


_obstacles = partial(listed, most=_MOST_OBSTACLES, cure=Text("give a profile"))
_criteria = partial(listed, most=MOST_ITEMS, cure=Text("keep the strictest"))


class PathKeys(Table):
    alternatives: ClassVar[Any] = (
        ("height", "altitude"),
        ("terrain", "srtm"),
        ("k_factor", "refractivity_gradient", "effective_radius"),
        ("atmosphere.humidity", "atmosphere.vapour_density"),
    )

    k_factor: Annotated[Stated, Measured(geometry.K_FACTOR)] = None
    refractivity_gradient: Annotated[Stated, Measured(geometry.GRADIENT)] = None
    surface_refractivity: Annotated[Stated, Measured(geometry.SURFACE_REFRACTIVITY)] = None

    profile: Annotated[Stated, Surveyed(Var("", "", "profile"))] = None
    profile_columns: Annotated[Stated, Columns(Var("", "", "columns of the profile"))] = None
    terrain: Annotated[Stated, Located(Var("", "", "elevation data"))] = None
    srtm: Annotated[Stated, Located(Var("", "", "folder of SRTM tiles"))] = None
    obstacles: Annotated[list[Obstacle] | None, BeforeValidator(_obstacles)] = None
    cover: Annotated[Stated, Measured(COVER)] = None
    criteria: Annotated[list[Criterion] | None, BeforeValidator(_criteria)] = None
    diffraction: Annotated[Stated, Choice(METHOD, tuple(METHODS))] = None

    polarization: Annotated[Stated, Choice(POLARIZATION, tuple(rain.TILTS))] = None
    surface: Annotated[Stated, Choice(SURFACE, tuple(reflection.SURFACES))] = None
    surface_altitude: Annotated[Stated, Measured(reflection.SURFACE_ALTITUDE)] = None
    permittivity: Annotated[Stated, Measured(reflection.PERMITTIVITY)] = None
    conductivity: Annotated[Stated, Measured(reflection.CONDUCTIVITY)] = None
    roughness: Annotated[Stated, Measured(reflection.ROUGHNESS)] = None

    atmosphere: Atmosphere | None = None
    rain_rate: Annotated[Stated, Measured(rain.RAIN_RATE)] = None
    foliage: Annotated[Stated, Measured(coverage.FOLIAGE)] = None

    splitter: Splitter | None = None
    radials: Annotated[list[Radial] | None, BeforeValidator(_radials)] = None
    radial_start: Annotated[Stated, Measured(RADIAL_START)] = None
    radial_end: Annotated[Stated, Measured(RADIAL_END)] = None
    measured: Annotated[Stated, Measured(coverage.MEASURED)] = None
    measured_with: FieldTest | None = None

    @model_validator(mode="after")
    def _has_one_terrain(self) -> Self:
        if self.terrain and self.srtm:
            raise InputError(Text("srtm is another name for terrain: keep one of the two"))
        return self

    def settings(self, prefix: str = "") -> Iterator[tuple[str, Setting]]:
        yield from super().settings(prefix)
        yield from emptied(f"{prefix}obstacles", self.obstacles, Var("", "", "obstacles"))
        yield from emptied(f"{prefix}criteria", self.criteria, Var("", "", "criteria of clearance"))
        yield from emptied(f"{prefix}radials", self.radials, Var("", "", "radials"))
