"""The keys that hold for the whole system: [baseband] and [objective]."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from formulas import InputError
from formulas.ccir import multiplex
from formulas.ccir.objectives import LIMIT, STANDARDS
from formulas.core.amount import Amount
from formulas.core.quantities import amount_of
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.noise import video
from formulas.noise.basic import EQUIPMENT_SHARE, MODEM_NOISE, MULTIPLEX_NOISE
from formulas.noise.loading import LOADING_LAWS
from formulas.noise.modulation import PEAK_FACTOR, PILOT_DEVIATION, PILOT_FREQUENCY
from formulas.propagation.fading import RELIABILITY
from formulas.symbols import (
    BAND_BOTTOM,
    BAND_TOP,
    CHANNEL_BANDWIDTH,
    CHANNEL_FREQUENCY,
    CHANNELS,
    DEVIATION,
    EMPHASIS_GAIN,
    LOAD,
    WEIGHTING,
)
from relay.design.fields import Choice, Flag, Measured, Reader, Stated, Table, Words, measure
from relay.design.lists import Item
from relay.rules.baseband import EMPHASIS, LOADING
from relay.rules.clause import STANDARD, TANDEM_METHOD
from relay.rules.models import PERIOD, TANDEM
from relay.rules.video import LEAST_SNR
from relay.rules.worst_hop import FADES
from relay.worksheet.step import Setting, numbered

_MOST_LISTED = 20
_SHARE = Var("p", "%", "share of the time", least=1e-5, most=90)


def _clauses(value: Any) -> Any:
    if isinstance(value, list) and len(value) > _MOST_LISTED:
        raise InputError(Text("more than the limit of {limit}: keep the strictest", limit=_MOST_LISTED))
    return [value] if isinstance(value, dict) else value


class Band(Reader):
    splits = ("band_bottom", "band_top")

    def read(self, value: Any) -> Stated:
        if not isinstance(value, list | tuple) or len(value) != 2:
            raise InputError(Text('write its two ends, like ["60 kHz", "1300 kHz"]'))
        bottom, top = measure(BAND_BOTTOM, value[0]), measure(BAND_TOP, value[1])
        if np.any(bottom.value.to("kHz") >= top.value.to("kHz")):
            raise InputError(Text("write the bottom of the band first, then the top"))
        return {"band_bottom": bottom, "band_top": top}


class Emphasis(Measured):
    """The name of a curve, or the gain in the channel under study."""

    splits = ("emphasis_gain",)

    def read(self, value: Any) -> Stated:
        if isinstance(value, str) and value.strip()[:1].isalpha():
            return Choice(EMPHASIS, ("ccir-275", "none")).read(value)
        return {"emphasis_gain": measure(self.var, value)}


class PeakFactor(Measured):
    """A voltage ratio, which books also quote in decibels."""

    def read(self, value: Any) -> Stated:
        amount = amount_of(value)
        return super().read(Amount(np.power(10.0, amount.value / 20)) if amount.unit == "dB" else value)


class Pilot(Table):
    frequency: Annotated[Stated, Measured(PILOT_FREQUENCY)]
    deviation: Annotated[Stated, Measured(PILOT_DEVIATION)] = None


class Channel(Table):
    supergroup: Annotated[Stated, Measured(multiplex.SUPERGROUP)]
    group: Annotated[Stated, Measured(multiplex.GROUP)]
    number: Annotated[Stated, Measured(multiplex.NUMBER)]


class BasebandKeys(Table):
    channels: Annotated[Stated, Measured(CHANNELS)]
    band: Annotated[Stated, Band(BAND_TOP)] = None
    deviation: Annotated[Stated, Measured(DEVIATION)] = None
    emphasis: Annotated[Stated, Emphasis(EMPHASIS_GAIN)] = None
    channel_frequency: Annotated[Stated, Measured(CHANNEL_FREQUENCY)] = None
    loading: Annotated[Stated, Choice(LOADING, tuple(LOADING_LAWS))] = None
    load: Annotated[Stated, Measured(LOAD)] = None
    peak_factor: Annotated[Stated, PeakFactor(PEAK_FACTOR)] = None
    channel_bandwidth: Annotated[Stated, Measured(CHANNEL_BANDWIDTH)] = None
    weighting: Annotated[Stated, Measured(WEIGHTING)] = None
    modem_noise: Annotated[Stated, Measured(MODEM_NOISE)] = None
    multiplex_noise: Annotated[Stated, Measured(MULTIPLEX_NOISE)] = None
    pilot: Pilot | None = None
    channel: Channel | None = None

    @model_validator(mode="after")
    def _studies_one_channel(self) -> Self:
        if self.channel and self.channel_frequency:
            raise InputError(Text("channel says the same as channel_frequency: keep one of the two"))
        return self


class Lines(Reader):
    def read(self, value: Any) -> Stated:
        if str(value).strip() not in map(str, video.SYSTEMS):
            raise InputError(Text("write 525 or 625"))
        return measure(self.var, int(value))


class Video(Table):
    lines: Annotated[Stated, Lines(video.LINES)]
    top: Annotated[Stated, Measured(video.TOP)] = None
    deviation: Annotated[Stated, Measured(video.SWING)] = None
    weighting: Annotated[Stated, Measured(video.IMPROVEMENT)] = None


class Fades(Table):
    hour: Annotated[Stated, Measured(FADES["hour"])] = None
    worst_20: Annotated[Stated, Measured(FADES["worst_20"])] = None
    others_20: Annotated[Stated, Measured(FADES["others_20"])] = None
    worst_deep: Annotated[Stated, Measured(FADES["worst_deep"])] = None
    worst_5ms: Annotated[Stated, Measured(FADES["worst_5ms"])] = None


class OwnClause(Item):
    name: Words
    limit: Annotated[Stated, Measured(replace(LIMIT, above=0))]
    time: Annotated[Stated, Measured(_SHARE.called("p_lim", "time allowed"))] = None
    multiplex: Annotated[Stated, Flag(Var("", "", "the limit includes the multiplex"))] = None


class Percentages(Measured):
    splits = ("percentages.#.time",)

    def read(self, value: Any) -> Stated:
        times = [measure(self.var, time) for time in (value if isinstance(value, list) else [value])]
        if len(times) > _MOST_LISTED or any(time.ndim for time in times):
            raise InputError(
                Text('list at most {limit} single values, like ["20 %", "1 %", "0.1 %"]', limit=_MOST_LISTED)
            )
        return {
            f"percentages.{n}.time": replace(time, var=numbered(self.var, n))
            for n, time in enumerate(times, 1)
        }


class RequiredPicture(Measured):
    """On a sheet, video_snr is the result."""

    splits = ("least_video_snr",)

    def read(self, value: Any) -> Stated:
        return {"least_video_snr": measure(self.var, value)}


class Objective(Table):
    standard: Annotated[Stated, Choice(STANDARD, tuple(STANDARDS))] = None
    reliability: Annotated[Stated, Measured(RELIABILITY)] = None
    tandem: Annotated[Stated, Choice(TANDEM_METHOD, TANDEM.words)] = None
    period: Annotated[Stated, Choice(Var("", "", "period of the objective"), PERIOD.words)] = None
    equipment_share: Annotated[Stated, Measured(EQUIPMENT_SHARE)] = None
    fades: Fades | None = None
    clauses: Annotated[list[OwnClause], BeforeValidator(_clauses)] = Field(default_factory=list)
    percentages: Annotated[Stated, Percentages(_SHARE)] = None
    video_snr: Annotated[Stated, RequiredPicture(LEAST_SNR)] = None

    @model_validator(mode="after")
    def _has_distinct_clauses(self) -> Self:
        taken = set(STANDARDS[self.standard.value].clauses if isinstance(self.standard, Setting) else ())
        for clause in self.clauses:
            if not clause.name or clause.name in taken:
                raise InputError(
                    Text("clauses: give each a name of its own, in place of {name!r}", name=clause.name)
                )
            taken.add(clause.name)
        return self
