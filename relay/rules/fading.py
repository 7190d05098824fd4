"""Multipath fading on a line-of-sight hop."""

from __future__ import annotations

from functools import partial

import numpy as np

from formulas.core.amount import Amount
from formulas.core.declaration import Formula
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.propagation import fading, outage
from formulas.sources import COLTA, CONVENTION
from relay.rules.models import FADING_LAW, is_direct, is_line_of_sight
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Working

FADING = Var("", "", "fading law")
PATH_TYPE = Var("", "", "type of path")

TITLE = Text("Fading and availability")
multipath: Section[Sheet] = Section(TITLE, is_line_of_sight)
one_path: Section[Sheet] = Section(TITLE, is_line_of_sight, is_direct)
is_rayleigh = FADING_LAW.option("rayleigh")

multipath.default("fading", FADING, "barnett", fading.BARNETT)
multipath.default("morita_exponent", fading.MORITA_EXPONENT, 1.2, CONVENTION)
multipath.default(
    "morita_constant",
    fading.MORITA_CONSTANT,
    lambda hop: Default(fading.MORITA_CONSTANTS[hop.value("path_type")], "", fading.MORITA),
)
multipath.default("climate_factor", fading.CLIMATE_FACTOR, 1.0, COLTA, under=is_rayleigh)


def _occurrence(law: Formula, hop: Sheet) -> Working:
    working = hop.apply(law)
    return working.warn(Text("fading this frequent is beyond the range of the law"), working.value > 2000)


for word, law in (
    ("barnett", fading.barnett_occurrence),
    ("barnett-early", fading.barnett_early_occurrence),
    ("morita", fading.morita_occurrence),
):
    one_path.step("fade_occurrence", fading.OCCURRENCE, under=FADING_LAW.option(word))(
        partial(_occurrence, law)
    )
multipath.step("fade_occurrence", fading.OCCURRENCE, under=is_rayleigh)(lambda _: Default(100.0, "%", COLTA))


def fade_curve(hop: Sheet) -> outage.Curve:
    """Of the worst month, without diversity. Rayleigh fading may be given a share of it."""
    occurrence = hop.value("fade_occurrence")
    return outage.rayleigh_curve(occurrence) if is_rayleigh(hop) else outage.multipath_curve(occurrence)


@multipath.step("outage", fading.MULTIPATH_OUTAGE)
def _outage(hop: Sheet) -> Working:
    working = hop.apply(fading.multipath_outage, occurrence="fade_occurrence")
    occurrence, margin = hop.value("fade_occurrence"), hop.value("fade_margin")
    shallow = (margin >= 0) & (margin < fading.deep_fade_onset.bare(occurrence))
    if hop.context.warn and not is_rayleigh(hop) and np.any(shallow):
        better = working.value * fade_curve(hop)(margin) / fading.deep_fade_time.bare(occurrence, margin)
        working.warn(
            Text(
                "the margin is too small for the deep-fade law; the curve for all depths gives {outage}",
                outage=Amount(better, "%"),
            )
        )
    return working
