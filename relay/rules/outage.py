"""A hop's availability, and the margin and power that a reliability needs."""

from __future__ import annotations

from functools import reduce

import numpy as np

from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise import receiver
from formulas.propagation import diversity, fading, link, outage
from formulas.propagation.atmosphere import rain
from formulas.sources import DERIVED, ITU_P530
from relay.rules.diversity import factor_of
from relay.rules.fading import TITLE
from relay.rules.link import LEVELS, actual_threshold, less_added_loss
from relay.rules.models import is_scatter, knows_noise_figure, states
from relay.rules.path.rain import has_rain, rain_curve
from relay.rules.scatter.fading import COMPOUND, time_below
from relay.worksheet.section import Section
from relay.worksheet.sheet import Missing, Sheet
from relay.worksheet.step import Method, Working

MET = Var("", "", "objective met")

section: Section[Sheet] = Section(TITLE)
_is_required = states("reliability")

section.formula("availability", fading.availability)
section.formula("outage_time", fading.outage_time)
section.rivals("outage", "availability", "outage_time")
section.way("availability", fading.availability_from_time, via=["outage_time"])
section.way("outage", fading.outage_from_availability, via=["availability"])
for name in ("outage", "rain_outage"):
    section.gauge(name, lambda hop: fading.deep_fade_time.bare(1, less_added_loss(hop)))


def _fading_curve(hop: Sheet) -> outage.Curve:
    if is_scatter(hop):
        return time_below(hop)
    return outage.yearly_curve(hop.value("climate_factor"), hop.value("fade_occurrence"), factor_of(hop))


def _is_outside_rain_law(hop: Sheet) -> Real:
    allowed = 100 - hop.value("reliability")
    return has_rain(hop) and np.logical_not(
        is_met(allowed - rain.LAW_RANGE[0]) & is_met(rain.LAW_RANGE[1] - allowed)
    )


def _margin_by(curves: list[outage.Curve], source: Source, method: Text, hop: Sheet) -> Working:
    working = Method(outage.margin_for(curves, 100 - hop.value("reliability")), "dB", source, method=method)
    return working.warn(rain.OUTSIDE_LAW, _is_outside_rain_law(hop))


@section.step("required_fade_margin", link.REQUIRED_MARGIN, when=_is_required)
def _required_margin(hop: Sheet) -> Working:
    if is_scatter(hop):
        method = Text("The depth at which the compound of slow and fast fading gives the reliability.")
        return _margin_by([_fading_curve(hop)], COMPOUND, method, hop)
    if has_rain(hop):
        method = Text("The margin at which the outages by multipath and by rain add up to the time allowed.")
        return _margin_by([_fading_curve(hop), rain_curve(hop)], ITU_P530, method, hop)
    diverse = hop.if_relevant("diversity_factor")
    law = diversity.required_margin_with_diversity if diverse else fading.required_fade_margin
    return hop.apply(law, occurrence="fade_occurrence")


def _from_outages(hop: Sheet) -> Working | None:
    if not _is_required(hop):
        return None
    curves = []
    for name, law_of in (("outage", _fading_curve), ("rain_outage", rain_curve)):
        if step := hop.if_relevant(name):
            try:
                law = law_of(hop)
            except Missing:
                law = None
            curves.append(outage.through(law, hop.value("fade_margin"), step.value))
    method = Text("The margin that gives the reliability, with each law scaled to its given outage.")
    return _margin_by(curves, DERIVED, method, hop)


section.way("required_fade_margin", _from_outages, via=["outage", "rain_outage"])


def _in_hand(hop: Sheet) -> str:
    return "spare_margin" if _is_required(hop) else "fade_margin"


def _from_margin(hop: Sheet) -> Working:
    return hop.apply(link.power_for_margin, margin=_in_hand(hop))


@section.step("required_power", link.required_power.result)
def _required_power(hop: Sheet) -> Working:
    if any(item.states("ratio") for item in hop.items("interference")):
        return _from_margin(hop)
    return hop.apply(link.required_power, threshold=actual_threshold(hop))


section.way("required_power", _from_margin, via=[*LEVELS, "system_gain", "fade_margin", "spare_margin"])


@section.step("spare_margin", link.SPARE_MARGIN, when=_is_required)
def _spare_margin(hop: Sheet) -> Working:
    only_measured = hop.lacks("fade_margin") and hop.if_known("availability")
    return hop.apply(fading.spare_margin_from_availability if only_measured else link.spare_margin)


section.way("spare_margin", fading.spare_margin_from_availability)
section.gauge("spare_margin", less_added_loss)


def _unless_short(margin: Real, others: list[Real]) -> Working:
    """The margin, or another that is missed although this one is met."""
    shortfalls = (np.where(is_met(other) | ~is_met(np.asarray(margin)), np.inf, other) for other in others)
    return Working(reduce(np.minimum, shortfalls, margin), "dB")


@section.step("threshold_margin", link.fade_margin.result, hidden=True)
def _threshold_margin(hop: Sheet) -> Working:
    """No given figure lifts a hop whose level is below its threshold."""
    others = [step.value] if (step := hop.predicted("fade_margin")) else []
    if (level := hop.aside("received_level")) and hop.is_fixed("degraded_threshold", "system_gain"):
        others.append(level.value - hop.value_or("threshold", -np.inf))
    if hop.is_fixed("cnr") and (hop.is_fixed("received_level") or not knows_noise_figure(hop)):
        others.append(hop.apply(receiver.margin_from_cnr, raised=None).value)
    return _unless_short(hop.value("fade_margin"), others)


@section.step("least_margin", link.SPARE_MARGIN, hidden=True)
def _least_margin(hop: Sheet) -> Working:
    """Nor one that is known to be out for too long."""
    if not _is_required(hop):
        return Working(hop.value("threshold_margin"), "dB")
    others = [hop.value_or("threshold_margin", np.inf)]
    if hop.is_fixed("outage", "rain_outage") and hop.if_known("availability"):
        others.append(hop.apply(fading.spare_margin_from_availability).value)
    spare = hop.value("spare_margin")
    if picture := hop.if_known("video_fade_margin"):
        spare = spare - np.maximum(hop.value("fade_margin") - picture.value, 0)
    return _unless_short(spare, others)


section.step("met", MET)(
    lambda hop: Method(is_met(hop.value("least_margin")), method=Text("The margin is not negative."))
)
