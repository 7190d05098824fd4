"""Named equipment, antenna patterns, repeaters and the frequency plan."""

from __future__ import annotations

from os import PathLike
from typing import Annotated, Any, ClassVar, Self

from pydantic import PlainValidator, model_validator

from formulas import InputError
from formulas.ccir.arrangements import ARRANGEMENTS
from formulas.core.variable import Var
from formulas.propagation import patterns
from formulas.symbols import FREQUENCY
from relay.design.fields import Choice, Flag, Measured, Stated, Table, Worded
from relay.design.keys.path import Located, SitePlace
from relay.reading.antennas import listed_pattern
from relay.worksheet.step import Setting

SCHEMES = ("two-frequency", "four-frequency")
_REPEATER = Choice(Var("", "", "kind of repeater"), ("baseband", "if", "heterodyne", "rf"))
_ANTENNA = Worded(Var("", "", "antenna"))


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


class NetworkKeys(Table):
    radio: Annotated[Stated, Worded(Var("", "", "radio"))] = None
    duplex: Annotated[Stated, Flag(Var("", "", "both directions"))] = None


def _channels(value: Any) -> tuple[int, ...]:
    numbers = value if isinstance(value, list) else [value]
    if not 1 <= len(numbers) <= 2 or not all(str(number).strip().isdecimal() for number in numbers):
        raise InputError("write the channel's number, or two for four frequencies, like [1, 3]")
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
                raise InputError('channel is one of an arrangement: add arrangement = "ccir-383", say')
            return self
        row = ARRANGEMENTS[self.arrangement.value].channels
        if any(number not in row for number in self.channel):
            raise InputError(
                f"channel: {self.arrangement.value} has channels {row[0]} to {row[-1]}: choose among them"
            )
        two = isinstance(self.scheme, Setting) and self.scheme.value == SCHEMES[0]
        if self.channel[1:] and (two or self.channel[0] == self.channel[1]):
            raise InputError(
                'channel: two different channels make scheme = "four-frequency": correct one of the keys'
            )
        return self
