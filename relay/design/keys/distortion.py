"""The causes of intermodulation, and interfering carriers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, ClassVar, Self

from pydantic import BeforeValidator, model_validator

from formulas import InputError
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.noise.distortion import echo, interference, polynomial
from relay.design.fields import Choice, Flag, Measured, Stated, Table, measure
from relay.design.keys.system import Band
from relay.design.lists import MOST_ITEMS, Item, emptied, listed
from relay.rules.distortion import causes
from relay.rules.interference import BAND
from relay.rules.models import ENDS
from relay.worksheet.step import Setting

_echoes = partial(listed, most=50, cure=Text("leave out the weakest"))  # every pair has a cross term
_carriers = partial(listed, most=MOST_ITEMS, cure=Text("leave out the weakest"))


class EchoLevel(Measured):
    def read(self, value: Any) -> Stated:
        level = self.var.read(value) if isinstance(value, str) else None
        if level and level.value > 0:
            raise InputError(Text('an echo is weaker than the signal: write "-{level}"', level=level))
        return super().read(value)


class Feeder(Measured):
    """A length, or the end of the hop whose feeder it is."""

    splits = ("end",)

    def read(self, value: Any) -> Stated:
        if isinstance(value, str) and value.strip()[:1].isalpha():
            return {"end": Choice(Var("", "", "end of the hop with the echoing feeder"), ENDS).read(value)}
        return super().read(value)


class ReturnLosses(Measured):
    splits = ("near_return_loss", "far_return_loss")

    def read(self, value: Any) -> Stated:
        if not isinstance(value, list | tuple) or len(value) != 2:
            raise InputError(Text('write one for each end of the feeder, like ["26 dB", "30 dB"]'))
        return {
            "near_return_loss": measure(echo.NEAR_RETURN_LOSS, value[0]),
            "far_return_loss": measure(echo.FAR_RETURN_LOSS, value[1]),
        }


class Echo(Item):
    level: Annotated[Stated, EchoLevel(echo.ECHO_LEVEL)] = None
    delay: Annotated[Stated, Measured(echo.ECHO_DELAY)] = None
    phase: Annotated[Stated, Measured(echo.ECHO_PHASE)] = None
    feeder: Annotated[Stated, Feeder(echo.ECHO_FEEDER)] = None
    feeder_attenuation: Annotated[Stated, Measured(echo.ECHO_ATTENUATION)] = None
    return_losses: Annotated[Stated, ReturnLosses(echo.NEAR_RETURN_LOSS)] = None
    velocity_factor: Annotated[Stated, Measured(echo.VELOCITY_FACTOR)] = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if bool(self.level) == bool(self.return_losses):
            raise InputError(
                Text('state either level = "-50 dB" or a feeder\'s return_losses = ["26 dB", "30 dB"]')
            )
        if bool(self.delay) == bool(self.velocity_factor):
            raise InputError(Text('state either delay = "300 ns" or a feeder\'s velocity_factor = 0.8'))
        if not self.feeder and (self.return_losses or self.velocity_factor):
            raise InputError(
                Text('add the length, as feeder = "60 m", or feeder = "tx" or "rx" for the hop\'s own')
            )
        return self


class InterfererBand(Band):
    def read(self, value: Any) -> Stated:
        edges = super().read(value)
        assert isinstance(edges, Mapping)
        return {name: replace(edge, var=BAND[name]) for name, edge in edges.items()}


class Interferer(Item):
    ratio: Annotated[Stated, Measured(interference.CARRIER_TO_INTERFERENCE)] = None
    level: Annotated[Stated, Measured(interference.INTERFERER_LEVEL)] = None
    offset: Annotated[Stated, Measured(interference.OFFSET)] = None
    rms_deviation: Annotated[Stated, Measured(interference.INTERFERER_DEVIATION)] = None
    band: Annotated[Stated, InterfererBand(BAND["band_top"])] = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if bool(self.ratio) == bool(self.level):
            raise InputError(Text('state either ratio = "65 dB" (C/I) or level = "-100 dBm" at the receiver'))
        if self.band and not self.rms_deviation:
            raise InputError(
                Text('a carrier with a band of its own needs its rms_deviation too, like "1100 kHz"')
            )
        return self


class Sweep(Measured):
    """Datasheets print it as ±10 MHz."""

    def read(self, value: Any) -> Stated:
        if isinstance(value, str):
            value = value.strip().removeprefix("±").removeprefix("+/-").removeprefix("+-")
        return super().read(value)


class Distortion(Table):
    second_order: Annotated[Stated, Measured(polynomial.SECOND_ORDER)] = None
    third_order: Annotated[Stated, Measured(polynomial.THIRD_ORDER)] = None
    linearity: Annotated[Stated, Measured(polynomial.LINEARITY)] = None
    linearity_sweep: Annotated[Stated, Sweep(polynomial.LINEARITY_SWEEP)] = None
    linearity_shape: Annotated[Stated, Choice(causes.LINEARITY_SHAPE, tuple(causes.SHAPES))] = None
    delay_slope: Annotated[Stated, Measured(polynomial.DELAY_SLOPE)] = None
    delay_parabola: Annotated[Stated, Measured(polynomial.DELAY_PARABOLA)] = None
    gain_slope: Annotated[Stated, Measured(polynomial.GAIN_SLOPE)] = None
    gain_parabola: Annotated[Stated, Measured(polynomial.GAIN_PARABOLA)] = None
    am_pm: Annotated[Stated, Measured(polynomial.AM_PM)] = None
    systematic: Annotated[Stated, Flag(Var("", "", "distortion alike on every hop"))] = None
    echoes: Annotated[list[Echo] | None, BeforeValidator(_echoes)] = None

    def settings(self, prefix: str = "") -> Iterator[tuple[str, Setting]]:
        yield from super().settings(prefix)
        yield from emptied(f"{prefix}echoes", self.echoes, Var("", "", "echoes"))


class DistortionKeys(Table):
    alternatives: ClassVar[Any] = tuple((f"{cause}_npr", f"{cause}_noise") for cause in causes.SMOOTH_CAUSES)

    distortion: Distortion | None = None
    interference: Annotated[list[Interferer] | None, BeforeValidator(_carriers)] = None

    def settings(self, prefix: str = "") -> Iterator[tuple[str, Setting]]:
        yield from super().settings(prefix)
        yield from emptied(f"{prefix}interference", self.interference, Var("", "", "interfering carriers"))
