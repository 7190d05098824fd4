"""The thermal noise of a hop, in the channel under study."""

from __future__ import annotations

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise import basic, receiver, thermal
from formulas.noise.power import noise_from_snr, snr_from_noise
from relay.rules.distortion.validity import doubting_clicks
from relay.rules.link import (
    ACTUAL_LOSS,
    LEVELS,
    actual_threshold,
    bandwidth_of,
    doubting_temperature,
    is_level_stated,
    less_added_loss,
)
from relay.rules.models import is_multichannel, knows_noise_figure
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Working

section: Section[Sheet] = Section(Text("Thermal noise"), is_multichannel)

section.step("noise_floor", thermal.NOISE_FLOOR, result=False)(
    lambda hop: doubting_temperature(hop, hop.apply(thermal.channel_noise_floor))
)


def _near_threshold(hop: Sheet, working: Working) -> Working:
    with hop.reading():
        if hop.context.warn and (margin := hop.if_known("fade_margin")):
            working.warn(Text("below threshold the real noise is far higher than this"), margin.value < 0)
            raised = hop.value_or(actual_threshold(hop), 0) - hop.value_or("threshold", 0)
            doubting_clicks(hop, working, margin.value + raised)
    return working


def _from_system_value(hop: Sheet) -> Working:
    working = hop.apply(thermal.snr_from_system_value, path_loss=ACTUAL_LOSS)
    working.warn(
        Text("the stated system value is taken to include the diversity gain"),
        bool(hop.aside("diversity_gain")),
    )
    return _near_threshold(hop, working).warn(
        Text("without the power, a stated system value cannot follow the given level"),
        is_level_stated(hop) and not hop.states("power"),
    )


def _thermal_shape(hop: Sheet) -> Real:
    signal = map(hop.value, ("deviation", "channel_frequency", "emphasis_gain"))
    return thermal.thermal_snr.bare(less_added_loss(hop), 0, 0, *signal)


section.step("thermal_snr", thermal.THERMAL_SNR)(
    lambda hop: _near_threshold(hop, hop.apply(thermal.thermal_snr))
)
section.formula("system_value", thermal.system_value)
section.formula(
    "thermal_noise",
    noise_from_snr,
    {"snr": "thermal_snr"},
    var=basic.THERMAL_NOISE,
    part_of="total_noise",
    essential=True,
)
section.rivals(
    "thermal_snr",
    "thermal_noise",
    "system_value",
    premises=("power", "noise_figure", "receiver", "noise_temperature", "antenna_temperature"),
)
section.way("thermal_snr", snr_from_noise, {"noise": "thermal_noise"}, via=["thermal_noise"])
section.way(
    "thermal_snr",
    lambda hop: (
        None
        if knows_noise_figure(hop)  # the level then follows, and the rest from it
        else _near_threshold(hop, hop.apply(receiver.snr_from_cnr, bandwidth=bandwidth_of(hop)))
    ),
    via=["cnr"],
)
section.way("thermal_snr", _from_system_value, via=["system_value"])
section.way("thermal_snr", thermal.snr_from_system_value, {"path_loss": "path_loss"})
section.way(
    "system_value",
    thermal.system_value_from_snr,
    {"path_loss": ACTUAL_LOSS},
    via=["thermal_snr", *LEVELS],
)
section.gauge("thermal_snr", _thermal_shape)
