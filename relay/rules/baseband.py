"""The multichannel signal: its band, load and deviation, and the channel under study."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from formulas.ccir import multiplex
from formulas.ccir.tables import CAPACITIES, CHANNEL_SPACING
from formulas.core.amount import Amount
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise import emphasis, intermodulation, modulation
from formulas.noise.loading import LOADING_LAWS
from formulas.noise.power import PSOPHOMETRIC_WEIGHTING
from formulas.noise.thermal import CHANNEL_WIDTH
from formulas.sources import CCIR_275, CCIR_380, CCIR_404, CCITT_G223, CONVENTION, FCC_2_202, MONTEVERDE
from formulas.symbols import (
    BAND_BOTTOM,
    BAND_TOP,
    CHANNEL_BANDWIDTH,
    CHANNEL_FREQUENCY,
    DEVIATION,
    EMPHASIS_GAIN,
    LOAD,
    WEIGHTING,
)
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Method, Step, Working

EMPHASIS = Var("", "", "emphasis")
LOADING = Var("", "", "loading law")

signal: Section[Sheet] = Section(Text("Load and deviation"))
channel: Section[Sheet] = Section(Text("The channel under study"))

signal.default("loading", LOADING, "ccir", CCITT_G223)
signal.default("peak_factor", modulation.PEAK_FACTOR, modulation.USUAL_PEAK_FACTOR, FCC_2_202)
channel.default("emphasis", EMPHASIS, "ccir-275", CCIR_275)
channel.default("channel_bandwidth", CHANNEL_BANDWIDTH, CHANNEL_WIDTH, MONTEVERDE)
channel.default("weighting", WEIGHTING, PSOPHOMETRIC_WEIGHTING, MONTEVERDE)


def _by_capacity(baseband: Sheet, figure: Callable[[int], float], source: Source, doubt: Text) -> Working:
    counts = np.asarray(baseband.value("channels"), int)
    listed = np.isin(counts, list(CAPACITIES)).all()
    working = Default(np.vectorize(figure, otypes=[float])(counts), "kHz", source if listed else CONVENTION)
    return working.warn(doubt, not listed)


def _band_edge(edge: int, baseband: Sheet) -> Working:
    doubt = Text("the CCIR tables do not list this many channels, so it is assumed: state band")
    return _by_capacity(baseband, lambda count: multiplex.usual_band(count)[edge], CCIR_380, doubt)


signal.step("band_bottom", BAND_BOTTOM)(partial(_band_edge, 0))
signal.step("band_top", BAND_TOP)(partial(_band_edge, 1))


@signal.step("deviation", DEVIATION)
def _deviation(baseband: Sheet) -> Working:
    doubt = Text("the CCIR tables do not list this many channels, so it is assumed: state deviation")
    return _by_capacity(baseband, multiplex.usual_deviation, CCIR_404, doubt)


@signal.step("load", LOAD)
def _load(baseband: Sheet) -> Working:
    room = (baseband.value("band_top") - baseband.value("band_bottom")) / CHANNEL_SPACING
    return baseband.apply(LOADING_LAWS[baseband.value("loading")]).warn(
        Text("the band is too narrow to hold this many channels 4 kHz apart"),
        baseband.value("channels") > room + 1e-6,
    )


signal.formula("rms_deviation", modulation.rms_deviation)
signal.formula("peak_deviation", modulation.peak_deviation)


@signal.step("bandwidth", modulation.BANDWIDTH)
def _bandwidth(baseband: Sheet) -> Working:
    if not baseband.states("pilot"):
        return baseband.apply(modulation.carson_bandwidth)
    # A pilot that is not known to be weak is taken to be as strong as a channel.
    return baseband.apply(
        modulation.bandwidth_with_pilot,
        pilot_frequency="pilot.frequency",
        pilot_deviation=("pilot.deviation", "deviation"),
    )


@signal.step("emission", Var("", "", "emission designator"))
def _emission(baseband: Sheet) -> Working | None:
    bandwidth = baseband.value("bandwidth")
    if np.ndim(bandwidth):
        return None
    return Method(
        modulation.emission_designator(Amount(bandwidth, "MHz")),
        source=modulation.ITU_SM1138,
        method=Text("The bandwidth to three figures, then the class of FDM/FM telephony."),
    )


signal.formula("carrier_null_tone", modulation.carrier_null_tone)


@channel.step("channel_frequency", CHANNEL_FREQUENCY)
def _channel_frequency(baseband: Sheet) -> Working:
    if not baseband.states("channel"):
        return Default(baseband.value("band_top"), "kHz", CONVENTION)
    address = {key: f"channel.{key}" for key in multiplex.Address._fields}
    return baseband.apply(multiplex.tone_in_baseband, **address, tone=None)


def address_at(sheet: Sheet, frequency: Real) -> Text | None:
    """None for an array, and for a band that is not of supergroups."""
    figures = [frequency, *map(sheet.value, ("channels", "band_bottom", "band_top"))]
    if any(map(np.ndim, figures)) or not (address := multiplex.address_of(*map(float, figures))):
        return None
    return Text("supergroup {supergroup:d}, group {group:d}, channel {number:d}", **address._asdict())


@channel.step("modulation_index", modulation.MODULATION_INDEX)
def _modulation_index(baseband: Sheet) -> Working:
    frequency = baseband.value("channel_frequency")
    outside = (frequency < baseband.value("band_bottom")) | (frequency > baseband.value("band_top"))
    return baseband.apply(modulation.modulation_index).warn(Text("the channel is outside the band"), outside)


channel.formula("resonance", emphasis.emphasis_resonance, result=False)


def _stated_emphasis(baseband: Sheet) -> Step | None:
    return baseband["emphasis_gain"] if baseband.is_fixed("emphasis_gain") else None


@channel.step("emphasised", EMPHASIS, hidden=True, held=True)
def _emphasised(baseband: Sheet) -> Working:
    """Whether the spectrum has the CCIR curve's shape. A stated gain of 0 dB means none."""
    stated = _stated_emphasis(baseband)
    return Working(stated.value != 0 if stated else baseband.value("emphasis") != "none")


@channel.step("emphasis_shift", EMPHASIS_GAIN, hidden=True, held=True)
def _emphasis_shift(baseband: Sheet) -> Working:
    """A stated gain says nothing of other channels, so the curve is moved to pass through it."""
    if not (stated := _stated_emphasis(baseband)):
        return Working(0.0, "dB")
    shift = emphasis.shift_to_meet(stated.value, *map(baseband.value, ("channel_frequency", "band_top")))
    return Working(np.round(shift * baseband.value("emphasised"), 9), "dB")


@channel.step("emphasis_gain", EMPHASIS_GAIN)
def _emphasis_gain(baseband: Sheet) -> Working:
    emphasised = baseband.value("emphasised")
    if not np.any(emphasised):
        return Method(0.0, "dB", method=Text("No emphasis is used."))
    working = baseband.apply(emphasis.emphasis_gain)
    working.value = working.value * emphasised
    return working


channel.gauge("emphasis_gain")
channel.formula("bandwidth_ratio", intermodulation.bandwidth_ratio, result=False)

SECTIONS = (signal, channel)
