"""Named equipment, antenna patterns, repeaters, passive repeaters and the frequency plan."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from os import PathLike
from typing import Annotated, Any, ClassVar, Self

from pydantic import BeforeValidator, PlainValidator, model_validator

from formulas import InputError
from formulas.ccir.arrangements import ARRANGEMENTS
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.propagation import passive, patterns
from formulas.propagation.reflection import SURFACES
from formulas.symbols import DISTANCE, FREQUENCY
from relay.design.fields import Choice, Flag, Measured, Stated, Table, Worded
from relay.design.keys.path import Located, PathEnd, SitePlace, Surveyed
from relay.design.lists import Item, emptied, listed
from relay.reading.antennas import listed_pattern
from relay.rules.path.surface import SURFACE
from relay.worksheet.step import Setting

SCHEMES = ("two-frequency", "four-frequency")
_REPEATER = Choice(Var("", "", "kind of repeater"), ("baseband", "if", "heterodyne", "rf"))
_ANTENNA = Worded(Var("", "", "antenna"))
_passives = partial(listed, most=2, cure=Text("make one of them an active repeater"))


class Patterned(Located):
    """A file, or the points themselves."""

    def read(self, value: Any) -> Setting:
        is_file = isinstance(value, str | PathLike)
        return super().read(value) if is_file else Setting(self.var, listed_pattern(value))


class NetworkEnd(Table):
    alternatives: ClassVar[Any] = (("pattern", "front_to_back"),)

    antenna: Annotated[Stated, _ANTENNA] = None
    pattern: Annotated[Stated, Patterned(Var("", "", "antenna pattern"))] = None
    front_to_back: Annotated[Stated, Measured(patterns.FRONT_TO_BACK)] = None
    cross_polar: Annotated[Stated, Measured(patterns.CROSS_POLAR)] = None
    repeater: Annotated[Stated, _REPEATER] = None


class Site(SitePlace):
    antenna: Annotated[Stated, _ANTENNA] = None
    repeater: Annotated[Stated, _REPEATER] = None


class Passive(PathEnd, Item):
    """A mirror has an area, and two antennas back to back have a gain."""

    at: Annotated[Stated, Measured(DISTANCE.called("d_m", "distance to the passive repeater"))] = None
    via: Annotated[Stated, Worded(Var("", "", "site of the passive repeater"))] = None
    area: Annotated[Stated, Measured(passive.AREA)] = None
    included_angle: Annotated[Stated, Measured(passive.INCLUDED_ANGLE)] = None
    gain: Annotated[Stated, Measured(passive.PASSIVE_ANTENNA)] = None
    feeder_loss: Annotated[Stated, Measured(passive.JOINING_LOSS)] = None

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if (self.area is None) == (self.gain is None):
            raise InputError(Text("give either a mirror's area, or the gain of each of two antennas"))
        if self.height and self.altitude:
            raise InputError(Text("give either its altitude above sea level, or its height above the ground"))
        return self


class Leg(Item):
    """What one leg has of its own. Its distances count from its own start."""

    name: Annotated[Stated, Worded(Var("", "", "leg"))] = None
    profile: Annotated[Stated, Surveyed(Var("", "", "profile"))] = None
    surface: Annotated[Stated, Choice(SURFACE, tuple(SURFACES))] = None

    def settings(self, prefix: str = "") -> Iterator[tuple[str, Setting]]:
        """An empty table has to be stated too, to keep the next leg's number."""
        yield from list(super().settings(prefix)) or emptied(f"{prefix}name", [], Var("", "", "leg"))


class NetworkKeys(Table):
    passive: Annotated[list[Passive] | None, BeforeValidator(_passives)] = None
    legs: list[Leg] | None = None
    radio: Annotated[Stated, Worded(Var("", "", "radio"))] = None
    duplex: Annotated[Stated, Flag(Var("", "", "both directions"))] = None

    def settings(self, prefix: str = "") -> Iterator[tuple[str, Setting]]:
        yield from super().settings(prefix)
        yield from emptied(f"{prefix}passive", self.passive, Var("", "", "passive repeaters"))


def _channels(value: Any) -> tuple[int, ...]:
    numbers = value if isinstance(value, list) else [value]
    if not 1 <= len(numbers) <= 2 or not all(str(number).strip().isdecimal() for number in numbers):
        raise InputError(Text("write the channel's number, or two for four frequencies, like [1, 3]"))
    return tuple(map(int, numbers))


class Plan(Table):
    arrangement: Annotated[Stated, Choice(Var("", "", "channel arrangement"), tuple(ARRANGEMENTS))] = None
    centre: Annotated[Stated, Measured(FREQUENCY.called("f_0", "centre of the band"))] = None
    channel: Annotated[tuple[int, ...], PlainValidator(_channels)] = ()
    scheme: Annotated[Stated, Choice(Var("", "", "frequency scheme"), SCHEMES)] = None

    @model_validator(mode="after")
    def _is_in_the_arrangement(self) -> Self:
        if not isinstance(self.arrangement, Setting):
            if self.channel:
                raise InputError(Text('channel is one of an arrangement: add arrangement = "ccir-383", say'))
            return self
        row = ARRANGEMENTS[self.arrangement.value].channels
        if any(number not in row for number in self.channel):
            raise InputError(
                Text(
                    "channel: {arrangement} has channels {first} to {last}: choose among them",
                    arrangement=self.arrangement.value,
                    first=row[0],
                    last=row[-1],
                )
            )
        two = isinstance(self.scheme, Setting) and self.scheme.value == SCHEMES[0]
        if self.channel[1:] and (two or self.channel[0] == self.channel[1]):
            raise InputError(
                Text(
                    'channel: two different channels make scheme = "four-frequency": correct one of the keys'
                )
            )
        return self
