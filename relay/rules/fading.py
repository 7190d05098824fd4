"""Multipath fading on a line-of-sight hop."""

from __future__ import annotations

from functools import partial

import numpy as np

from formulas.core.amount import Amount
from formulas.core.declaration import Formula
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.propagation import fading, geoclimate, geodesy, outage
from formulas.sources import COLTA, CONVENTION
from relay.rules.models import ENDS, FADING_LAW, is_direct, is_line_of_sight
from relay.rules.path.sites import has_coordinates
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Working, literal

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

by_p530: Section[Sheet] = Section(TITLE, is_line_of_sight, is_direct, FADING_LAW.option("p530"))
for each in (geoclimate.geoclimatic_factor, geoclimate.path_inclination, geoclimate.lower_altitude):
    by_p530.formula(each.name, each, result=False)


@by_p530.step("climate_factor", fading.CLIMATE_FACTOR, result=False)
def _climate_factor(hop: Sheet) -> Working | None:
    if not has_coordinates(hop):
        return None
    middle = sum(hop.value(f"{end}.latitude") for end in ENDS) / 2
    return hop.apply(geoclimate.p530_climate_factor, latitude=literal(geodesy.LATITUDE, middle))


def _occurrence(law: Formula, hop: Sheet) -> Working:
    working = hop.apply(law)
    return working.warn(Text("fading this frequent is beyond the range of the law"), working.value > 2000)


for word, law in (
    ("barnett", fading.barnett_occurrence),
    ("barnett-early", fading.barnett_early_occurrence),
    ("morita", fading.morita_occurrence),
    ("p530", geoclimate.p530_occurrence),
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
