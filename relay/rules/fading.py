"""Multipath fading on a line-of-sight hop, and the margin and power that a reliability needs."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation import diversity, fading, link
from formulas.sources import COLTA, CONVENTION
from relay.rules.diversity import factor_of
from relay.rules.kinds import is_line_of_sight, states
from relay.rules.link import actual_loss, actual_threshold
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Method, Working

FADING = Var("", "", "fading law")
PATH_TYPE = Var("", "", "type of path")
MET = Var("", "", "objective met")

OCCURRENCE_LAWS = {
    "barnett": fading.barnett_occurrence,
    "barnett-early": fading.barnett_early_occurrence,
    "morita": fading.morita_occurrence,
}

TITLE = Text("Fading and availability")
multipath: Section[Sheet] = Section(TITLE, when=is_line_of_sight)
outcome: Section[Sheet] = Section(TITLE)
measured: Section[Sheet] = Section(TITLE)  # tried before the laws of any kind of hop

multipath.default("fading", FADING, "barnett", fading.BARNETT)
multipath.default("morita_exponent", fading.MORITA_EXPONENT, 1.2, CONVENTION)
multipath.step("morita_constant", fading.MORITA_CONSTANT, result=False)(
    lambda hop: Default(fading.MORITA_CONSTANTS[hop.value("path_type")], "", fading.MORITA)
)


def is_rayleigh(hop: Sheet) -> bool:
    return hop.stated("fading") and hop.value("fading") == "rayleigh"


multipath.step("climate_factor", fading.CLIMATE_FACTOR, when=is_rayleigh, result=False)(
    lambda _: Default(1.0, "", COLTA)
)


@multipath.step("fade_occurrence", fading.OCCURRENCE)
def _fade_occurrence(hop: Sheet) -> Working:
    if is_rayleigh(hop):
        return Default(100.0, "%", COLTA)
    working = hop.apply(OCCURRENCE_LAWS[hop.value("fading")])
    return working.warn(Text("fading this frequent is beyond the range of the law"), working.value > 2000)


def fade_curve(hop: Sheet) -> Callable[[Real, Real], Real]:
    """Per cent of the worst month beyond a depth, without diversity, from the occurrence and the depth."""
    if is_rayleigh(hop):
        return lambda _, depth: fading.rayleigh_time.bare(depth)

    def curve(occurrence: Real, depth: Real) -> Real:
        time = fading.fade_time.compute({"occurrence": occurrence, "depth": depth})
        return np.minimum(np.nan_to_num(time, nan=100.0), 100.0)

    return curve


def outage_at(hop: Sheet) -> Callable[[Real], Real]:
    """The yearly outage by multipath, in per cent, that any fade margin would leave."""
    climate, occurrence = hop.value("climate_factor"), hop.value("fade_occurrence")
    factor = factor_of(hop)
    improvement = diversity.diversity_improvement.bare
    return lambda margin: fading.multipath_outage.bare(
        climate, occurrence, margin, improvement(factor, margin)
    )


@multipath.step("outage", fading.MULTIPATH_OUTAGE)
def _outage(hop: Sheet) -> Working:
    working = hop.apply(fading.multipath_outage, occurrence="fade_occurrence")
    occurrence, margin = hop.value("fade_occurrence"), hop.value("fade_margin")
    shallow = (margin >= 0) & (margin < fading.deep_fade_onset.bare(occurrence))
    if hop.context.warn and not is_rayleigh(hop) and np.any(shallow):
        curve = fade_curve(hop)(occurrence, np.maximum(margin, 0))
        better = working.value * curve / fading.deep_fade_time.bare(occurrence, margin)
        working.warn(
            Text(
                "the margin is too small for the deep-fade law; the curve for all depths gives {outage}",
                outage=Amount(better, "%"),
            )
        )
    return working


measured.formula("outage", fading.outage_from_availability, when=states("availability"))
outcome.formula("availability", fading.availability)


@multipath.step("required_fade_margin", link.REQUIRED_MARGIN, when=states("reliability"))
def _required_margin(hop: Sheet) -> Working:
    diverse = hop.optional("diversity_factor")
    law = diversity.required_margin_with_diversity if diverse else fading.required_fade_margin
    return hop.apply(law, occurrence="fade_occurrence")


outcome.step("required_power", link.required_power.result)(
    lambda hop: hop.apply(link.required_power, threshold=actual_threshold(hop), path_loss=actual_loss(hop))
)


@outcome.step("spare_margin", link.SPARE_MARGIN, when=states("reliability"))
def _spare_margin(hop: Sheet) -> Working:
    observed = hop.stated("outage", "rain_outage", "availability")
    return hop.apply(fading.spare_margin_from_availability if observed else link.spare_margin)


@outcome.step("met", MET)
def _met(hop: Sheet) -> Working:
    margin = hop["spare_margin" if hop.stated("reliability") else "fade_margin"]
    # A solved value, put back, must not fail on the last bit.
    return Method(margin.value >= -1e-9, method=Text("The margin is not negative."))


SECTIONS = (multipath, outcome)
