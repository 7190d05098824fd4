"""The keys that hold for the whole system: [baseband] and [objective]."""

from __future__ import annotations

from typing import Annotated, Any

import numpy as np

from formulas import InputError
from formulas.ccir.objectives import STANDARDS
from formulas.core.amount import Amount
from formulas.core.quantities import amount_of
from formulas.core.variable import Var
from formulas.noise.basic import EQUIPMENT_SHARE, MODEM_NOISE
from formulas.noise.loading import LOADING_LAWS
from formulas.noise.modulation import PEAK_FACTOR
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
from relay.design.fields import Choice, Measured, Reader, Stated, Table, measure
from relay.rules.baseband import EMPHASIS, LOADING
from relay.rules.clause import STANDARD, TANDEM_METHOD
from relay.rules.models import PERIOD, TANDEM
from relay.rules.worst_hop import FADES


class Band(Reader):
    splits = ("band_bottom", "band_top")

    def read(self, value: Any) -> Stated:
        if not isinstance(value, list | tuple) or len(value) != 2:
            raise InputError('write its two ends, like ["60 kHz", "1300 kHz"]')
        bottom, top = measure(BAND_BOTTOM, value[0]), measure(BAND_TOP, value[1])
        if np.any(bottom.value.to("kHz") >= top.value.to("kHz")):
            raise InputError("write the bottom of the band first, then the top")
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


class Fades(Table):
    hour: Annotated[Stated, Measured(FADES["hour"])] = None
    worst_20: Annotated[Stated, Measured(FADES["worst_20"])] = None
    others_20: Annotated[Stated, Measured(FADES["others_20"])] = None
    worst_deep: Annotated[Stated, Measured(FADES["worst_deep"])] = None
    worst_5ms: Annotated[Stated, Measured(FADES["worst_5ms"])] = None


class Objective(Table):
    standard: Annotated[Stated, Choice(STANDARD, tuple(STANDARDS))] = None
    reliability: Annotated[Stated, Measured(RELIABILITY)] = None
    tandem: Annotated[Stated, Choice(TANDEM_METHOD, TANDEM.words)] = None
    period: Annotated[Stated, Choice(Var("", "", "period of the objective"), PERIOD.words)] = None
    equipment_share: Annotated[Stated, Measured(EQUIPMENT_SHARE)] = None
    fades: Fades | None = None
