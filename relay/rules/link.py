"""From the transmitter's power to the received level and the fade margin."""

from __future__ import annotations

from functools import reduce

import numpy as np

from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise import thermal
from formulas.noise.modulation import carson_bandwidth
from formulas.propagation import link
from formulas.propagation.scatter import beams
from formulas.sources import CONVENTION
from formulas.symbols import BASIC_LOSS, DIAMETER, PATH_LOSS, RX_GAIN, THRESHOLD, TX_GAIN
from relay.rules.models import (
    ENDS,
    has_video,
    is_direct,
    is_line_of_sight,
    is_multichannel,
    knows_noise_figure,
    states,
)
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working

IF_BANDWIDTH = Var("B_if", "MHz", "IF bandwidth", above=0)
BANDWIDTH = ("if_bandwidth", "bandwidth", "video_bandwidth")  # the receiver's
ACTUAL_LOSS = ("measured_path_loss", "path_loss")  # a given level overrules the predicted loss
LEVELS = ("received_level", "cnr", "field_strength", "eirp")  # any of them, if given, sets the level

_LOSSES = link.path_loss.arguments
# A key of one end has its own symbol and wording at each.
AT_END = {
    "tx.beamwidth": beams.TX_BEAMWIDTH,
    "rx.beamwidth": beams.RX_BEAMWIDTH,
    "tx.beam_lift": beams.TX_LIFT,
    "rx.beam_lift": beams.RX_LIFT,
    "tx.gain": TX_GAIN,
    "rx.gain": RX_GAIN,
    "tx.diameter": DIAMETER.called("D_t", "transmitting dish diameter"),
    "rx.diameter": DIAMETER.called("D_r", "receiving dish diameter"),
    "tx.efficiency": link.EFFICIENCY.called("η_t", "transmitting dish efficiency"),
    "rx.efficiency": link.EFFICIENCY.called("η_r", "receiving dish efficiency"),
    "tx.feeder": link.FEEDER.called("l_t", "transmitting feeder length"),
    "rx.feeder": link.FEEDER.called("l_r", "receiving feeder length"),
    "tx.feeder_attenuation": link.FEEDER_ATTENUATION.called("α_t", "transmitting feeder attenuation"),
    "rx.feeder_attenuation": link.FEEDER_ATTENUATION.called("α_r", "receiving feeder attenuation"),
    **{
        f"{end}.{loss}": _LOSSES[f"{end}_{loss}"]
        for end in ENDS
        for loss in ("feeder_loss", "branching_loss")
    },
}

antennas: Section[Sheet] = Section(Text("Antennas and feeders"))
losses: Section[Sheet] = Section(Text("Path loss"))
levels: Section[Sheet] = Section(Text("Received level and margin"))
margin: Section[Sheet] = Section(levels.title)

antennas.formula("wavelength", link.wavelength, result=False)
for end in ENDS:
    antennas.default(f"{end}.efficiency", AT_END[f"{end}.efficiency"], 55.0, CONVENTION)
    antennas.formula(
        f"{end}.gain",
        link.dish_gain,
        {key: f"{end}.{key}" for key in ("diameter", "efficiency")},
        var=AT_END[f"{end}.gain"],
        when=states(f"{end}.diameter"),
        part_of="path_loss",
        sign=-1,
        essential=True,
    )
for end in ENDS:
    antennas.formula(
        f"{end}.feeder_loss",
        link.feeder_loss,
        {key: f"{end}.{key}" for key in ("feeder", "feeder_attenuation")},
        var=AT_END[f"{end}.feeder_loss"],
        when=states(f"{end}.feeder"),
        part_of="path_loss",
    )
for end in ENDS:
    antennas.input(f"{end}.branching_loss", part_of="path_loss")

losses.input("frequency")
losses.input("distance")
losses.formula("free_space_loss", link.free_space_loss, under=is_direct)


@losses.step("basic_loss", BASIC_LOSS, under=is_line_of_sight, part_of="path_loss", essential=True)
def _basic_loss(hop: Sheet) -> Working:
    working = hop.apply(link.basic_loss)
    if (frequency := hop.if_known("frequency")) and not hop.if_relevant("gas_loss"):
        working.warn(
            Text("above 10 GHz the air absorbs: set atmosphere to include it"), frequency.value > 1e4
        )
    return working


losses.input("extra_losses.#", part_of="extra_loss")
losses.sum("extra_loss", link.EXTRA_LOSS, part_of="path_loss")
# Nothing, until a study asks what a further loss on every path would do.
losses.default("added_loss", link.EXTRA_LOSS, 0.0, hidden=True, part_of="path_loss")


@losses.step("path_loss", PATH_LOSS)
def _path_loss(hop: Sheet) -> Working | None:
    if working := hop.sum_of_parts("path_loss"):
        working.source = link.path_loss.source
        terms = {name.replace(".", "_"): hop.value(name) for name in ("basic_loss", "tx.gain", "rx.gain")}
        for condition in link.path_loss.conditions:
            working.warn(condition.otherwise, np.logical_not(condition.test(terms)))
    return working


def less_added_loss(hop: Sheet) -> Real:
    return -hop["added_loss"].to("dB")


losses.rivals("path_loss", premises=("foliage", "splitter"))
losses.gauge("path_loss", lambda hop: hop.value("added_loss"))


def is_level_stated(hop: Sheet) -> bool:
    return hop.is_fixed(*LEVELS)


levels.input("power")
levels.formula(
    "noise_temperature", thermal.effective_temperature, when=states("antenna_temperature"), result=False
)
levels.default("noise_temperature", thermal.TEMPERATURE, thermal.STANDARD_TEMPERATURE, CONVENTION)
levels.default("threshold_cnr", thermal.THRESHOLD_CNR, thermal.FM_THRESHOLD, CONVENTION)
levels.formula("received_level", link.received_level)
levels.rivals("received_level", premises=("power", "path_loss", "eirp"))
levels.gauge("received_level", less_added_loss)
levels.formula(
    "measured_path_loss",
    link.measured_path_loss,
    when=is_level_stated,
    result=False,
)


def bandwidth_of(hop: Sheet) -> str:
    """The receiver's: as stated, or else that of its signal."""
    signal = "video_bandwidth" if has_video(hop) and not is_multichannel(hop) else "bandwidth"
    return "if_bandwidth" if hop.states("if_bandwidth") else signal


def doubting_temperature(hop: Sheet, working: Working) -> Working:
    low, high = thermal.ROOM_TEMPERATURES
    stated = hop.value("noise_temperature")
    return working.warn(
        Text(
            "noise_temperature is the reference of the noise figure, so it scales the receiver's own "
            "noise too: "
            "for a cold or a hot antenna, state antenna_temperature instead"
        ),
        not hop.states("antenna_temperature") and (stated < low) | (stated > high),
    )


levels.step("if_noise", thermal.IF_NOISE, result=False)(
    lambda hop: doubting_temperature(hop, hop.apply(thermal.noise_floor, bandwidth=bandwidth_of(hop)))
)


@levels.step("threshold", THRESHOLD)
def _threshold(hop: Sheet) -> Working | None:
    if knows_noise_figure(hop) and (is_multichannel(hop) or hop.states("if_bandwidth", "video.lines")):
        return hop.apply(thermal.receiver_threshold)
    return None


def actual_threshold(hop: Sheet) -> str:
    """An interferer captures the receiver sooner than noise alone would."""
    return next(filter(hop.if_known, ("shared_threshold", "degraded_threshold")), "threshold")


@margin.step("fade_margin", link.fade_margin.result)
def _fade_margin(hop: Sheet) -> Working:
    working = hop.apply(link.fade_margin, threshold=actual_threshold(hop))
    return working.warn(Text("the level is below the threshold even unfaded"), working.value < 0)


margin.rivals("fade_margin", premises=(*LEVELS, "threshold", "system_gain", "interference"))
margin.gauge("fade_margin", less_added_loss)


@margin.step("if_met", Var("", "", "the IF passes the top channel"), when=states("if_bandwidth"))
def _if_met(hop: Sheet) -> Working | None:
    if not (tops := [step.to("kHz") for step in map(hop.if_relevant, ("band_top", "video.top")) if step]):
        return None
    needed = carson_bandwidth.bare(0, reduce(np.maximum, tops))
    method = Text(
        "It must hold at least the first sidebands of the top channel, on both sides of the carrier."
    )
    return Method(is_met(hop.value("if_bandwidth") - needed), method=method).warn(
        Text("the IF is narrower than the Carson bandwidth, which adds distortion that is not counted"),
        hop.value("if_bandwidth")
        < np.maximum(hop.value_or("bandwidth", 0), hop.value_or("video_bandwidth", 0)),
    )
