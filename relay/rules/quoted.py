"""The figures that link engineers quote. Any of them may be the one that a problem starts from."""

from __future__ import annotations

import numpy as np

from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise import receiver
from formulas.noise.distortion.interference import power_sum, shared_threshold
from formulas.propagation import levels
from formulas.propagation.levels import RAISED
from formulas.propagation.link import received_level
from relay.rules import link
from relay.rules.models import knows_noise_figure, states
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working, literal, total

_SENDING = ("tx.feeder_loss", "tx.branching_loss", "splitter_loss")
_IN_THE_AIR = ("basic_loss", "foliage_loss")

radiated: Section[Sheet] = Section(link.levels.title)
section: Section[Sheet] = Section(link.levels.title)

radiated.step("sending_loss", levels.SENDING_LOSS, result=False)(
    lambda hop: total(map(hop.if_relevant, _SENDING))
)
radiated.formula("eirp", levels.eirp)
radiated.rivals("eirp", premises=("power", "tx.gain", *_SENDING))
radiated.formula("field_strength", levels.field_strength)
radiated.rivals("field_strength", premises=("eirp", *_IN_THE_AIR))


@section.step("cnr", receiver.CNR)
def _cnr(hop: Sheet) -> Working:
    """Where the level follows from a given C/N, the prediction is from the link equation instead."""
    follows = hop.is_fixed("cnr") and not hop.is_fixed("received_level")
    return hop.apply(receiver.cnr, received_level="link_level" if follows else "received_level")


section.formula("link_level", received_level, hidden=True)


def _cnr_shape(hop: Sheet) -> Real:
    return receiver.cnr_in_band.bare(link.less_added_loss(hop), 1, hop.value_or(link.bandwidth_of(hop), 1))


_OF_THE_NOISE = ("noise_figure", "receiver", "if_bandwidth", "noise_temperature", "antenna_temperature")
section.rivals("cnr", premises=("power", "path_loss", "eirp", *_OF_THE_NOISE))
section.gauge("cnr", _cnr_shape)
section.formula("system_gain", levels.system_gain)
section.rivals("system_gain", premises=("power", "threshold", "threshold_cnr", *_OF_THE_NOISE))


def _rest_of_the_path(hop: Sheet, before: tuple[str, ...]) -> Working | None:
    """The path loss without the terms that a given level has already passed."""
    if not hop.is_fixed("path_loss"):
        return hop.sum_of_parts("path_loss", but=["tx.gain", *before])
    passed = [hop[name] if name == "basic_loss" else hop.if_relevant(name) for name in before]
    return total([hop["path_loss"], hop["tx.gain"]], less=passed)


radiated.step("onward_loss", levels.ONWARD_LOSS, result=False)(lambda hop: _rest_of_the_path(hop, _SENDING))
radiated.step("receiving_loss", levels.RECEIVING_LOSS, result=False)(
    lambda hop: _rest_of_the_path(hop, (*_SENDING, *_IN_THE_AIR))
)
section.way("received_level", receiver.level_from_cnr, via=["cnr"])
section.way("received_level", levels.level_from_field, via=["field_strength"])
section.way("received_level", levels.level_from_eirp, via=["eirp"])


def _from_system_gain(hop: Sheet) -> Working:
    raised = None
    if hop.states("interference.1") or hop.if_known("interference_level") or hop.if_known("shared_ratio"):
        raised_to = "shared_threshold" if hop.if_known("shared_ratio") else "degraded_threshold"
        rise = hop.value(raised_to) - hop.value("threshold")
        raised = literal(RAISED, rise)
    return hop.apply(
        levels.margin_from_system_gain,
        path_loss="measured_path_loss" if link.is_level_stated(hop) else "path_loss",
        raised=raised,
    )


def listed_ratios(hop: Sheet) -> list[Real]:
    """The carrier over each listed interferer. One that is known by its level needs the wanted level too."""
    return [
        item.value("ratio") if item.is_fixed("ratio") else hop.value("received_level") - item.value("level")
        for item in hop.items("interference")
    ]


def _margin_by_cnr(hop: Sheet) -> Working:
    """Interferers add to the noise."""
    ratios = listed_ratios(hop)
    if planned := hop.if_known("exposure_level"):
        ratios.append(hop.value("received_level") - planned.value)
    rise = power_sum([0.0, *(hop.value("cnr") - ratio for ratio in ratios)])
    if shared := hop.if_known("shared_ratio"):
        rise = shared_threshold.bare(rise, shared.value, hop.value("threshold_cnr"))
    return hop.apply(receiver.margin_from_cnr, raised=literal(RAISED, rise) if ratios or shared else None)


def _from_cnr(hop: Sheet) -> Working | None:
    """With a noise figure the level follows, and the margin from that."""
    if knows_noise_figure(hop):
        return None
    working = _margin_by_cnr(hop)
    if not (hop.is_fixed("threshold") and hop.if_known("received_level")):
        return working
    method = Text("The lesser of the margins by the given C/N and by the level over the threshold.")
    by_level = hop.value("received_level") - hop.value(link.actual_threshold(hop))
    return Method(np.minimum(working.value, by_level), "dB", method=method)


section.way("fade_margin", _from_cnr, via=["cnr"])
section.way("fade_margin", _from_system_gain, via=["system_gain"])

section.formula("overload_margin", levels.overload_margin, when=states("overload"))
section.step("overload_met", Var("", "", "the receiver is not overloaded"), when=states("overload"))(
    lambda hop: Method(is_met(hop.value("overload_margin")), method=Text("The margin is not negative."))
)
