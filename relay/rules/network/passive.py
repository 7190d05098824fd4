"""Passive repeaters: their gain, and the figures that a hop gathers from its legs."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial, reduce

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation import fading, geodesy, link, passive
from formulas.sources import DERIVED
from formulas.symbols import DIFFRACTION_LOSS, DISTANCE, PASSIVE_GAIN
from relay.rules.fading import TITLE as FADING
from relay.rules.models import ENDS, FADING_LAW, is_by_passive, is_line_of_sight, states
from relay.rules.network.legs import cut_into_legs, passives_of
from relay.rules.path import sites
from relay.rules.path.ground import place_of
from relay.rules.path.heights import CRITERIA_MET
from relay.worksheet.section import Section
from relay.worksheet.sheet import Missing, Sheet, blamed_on
from relay.worksheet.step import Method, Step, Working, numbered, total

course: Section[Sheet] = Section(sites.section.title, is_by_passive)
section: Section[Sheet] = Section(Text("Passive repeater"), is_by_passive)
each: Section[Sheet] = Section(section.title, each="passive")
fades: Section[Sheet] = Section(FADING, is_by_passive, is_line_of_sight)

_ANGLES_AGREE = 5  # degrees

course.step("leg_sheets", Var("", "", "legs"), hidden=True, held=True)(
    lambda hop: Working(cut_into_legs(hop))
)


def legs_of(hop: Sheet) -> list[Sheet]:
    """As the signal meets them. None for a direct hop, or for one that lacks their lengths."""
    return list(step.value) if (step := hop.aside("leg_sheets")) else []


def paths_of(hop: Sheet) -> list[Sheet]:
    """The sheets that hold the hop's ground."""
    return legs_of(hop) or [hop]


def _on_legs(name: str, hop: Sheet) -> Working | None:
    terms = []
    for number, leg in enumerate(hop.value("leg_sheets"), 1):
        if step := leg.if_relevant(name):
            var = numbered(step.var, number)
            terms.append(Step(f"legs.{number}.{name}", var, step.value, "computed", reads=[step]))
    return total(terms)


course.step("distance", DISTANCE)(
    lambda hop: sites.surveyed_length(hop) if hop.states("profile") else _on_legs("distance", hop)
)
section.step("free_space_loss", link.FREE_SPACE_LOSS)(partial(_on_legs, "free_space_loss"))
section.step("diffraction_loss", DIFFRACTION_LOSS)(partial(_on_legs, "diffraction_loss"))
section.sum("passive_gain", PASSIVE_GAIN.called("G_P", "gain of the passive repeaters"))


@section.step("criteria_met", CRITERIA_MET, when=states("criteria.1"))
def _criteria_met(hop: Sheet) -> Working:
    met = (leg.value("criteria_met") for leg in hop.value("leg_sheets"))
    return Method(reduce(np.logical_and, met), method=Text("On every leg."))


@fades.step(
    "fade_occurrence",
    fading.OCCURRENCE,
    under=FADING_LAW.option("barnett", "barnett-early", "morita", "p530"),
)
def _occurrence(hop: Sheet) -> Working | None:
    """Each leg fades by itself, and deep fades are too rare to meet."""
    working = _on_legs("fade_occurrence", hop)
    warning = Text("diversity is credited on every leg, but a spaced antenna helps only on the last")
    return working and working.warn(warning, hop.states("diversity.spacing"))


def _beside(item: Sheet) -> tuple[Sheet, Sheet]:
    hop = item.parents[0]
    index = [other.name for other in passives_of(hop)].index(item.name)
    legs = hop.value("leg_sheets")
    return legs[index], legs[index + 1]


def _surveyed_angle(item: Sheet) -> Real | None:
    before, after = _beside(item)
    if before.lacks("back_azimuth") or after.lacks("azimuth"):
        return None
    tilts = before.if_known("back_elevation"), after.if_known("elevation")
    return geodesy.angle_in_space(
        before.value("back_azimuth") - after.value("azimuth"),
        *(step.to("deg") if step else 0.0 for step in tilts),
    )


@each.step("included_angle", passive.INCLUDED_ANGLE, when=states("area"))
def _included_angle(item: Sheet) -> Working:
    if (angle := _surveyed_angle(item)) is None:
        raise Missing([f"{item.name}.included_angle"])
    with blamed_on(item.parents[0], item.name):
        if np.any(angle > passive.INCLUDED_ANGLE.most):
            raise InputError(
                Text("its legs are in a straight line, which no mirror can join: use two antennas")
            )
    return Method(angle, "deg", geodesy.WGS_84, method=Text("From the legs' azimuths and any elevations."))


@each.step("projected_area", passive.PROJECTED_AREA)
def _projected_area(item: Sheet) -> Working:
    return item.apply(passive.projected_area if item.states("area") else passive.effective_area)


each.step("shorter_leg", DISTANCE.called("d_s", "length of the shorter leg"))(
    lambda item: Method(
        np.minimum(*(leg.value("distance") for leg in _beside(item))),
        "km",
        method=Text("Of the two beside it."),
    )
)
each.formula("field_factor", passive.field_factor)


def _far_field_gain(item: Sheet) -> Working:
    if item.states("area"):
        return item.apply(passive.mirror_gain)
    return item.apply(passive.back_to_back_gain, joining_loss="feeder_loss")


def _held_gain(item: Sheet) -> Real:
    """What it adds to the greatest gain of the repeaters before it."""
    hop = item.parents[0]
    items = passives_of(hop)
    legs = [leg.value("distance", "m") for leg in hop.value("leg_sheets")]

    def of_first(count: int) -> Real:
        gains = [_far_field_gain(each).value for each in items[:count]]
        mirrors = [place for place in range(count) if items[place].states("area")]
        return passive.greatest_gain(gains, mirrors, legs[: count + 1], hop.value("wavelength"))

    before = [other.name for other in items].index(item.name)
    return of_first(before + 1) - of_first(before)


def _against_the_map(item: Sheet) -> Iterator[Text]:
    """A stated angle or length wins over the coordinates, but not in silence."""
    hop, angle = (
        item.parents[0],
        item.value("included_angle", "deg") if item.states("included_angle") else None,
    )
    if (surveyed := _surveyed_angle(item)) is not None:
        if angle is not None and np.any(abs(angle - surveyed) > _ANGLES_AGREE):
            yield Text(
                "the coordinates make the angle {found}, but included_angle is used",
                found=Amount(surveyed, "deg"),
            )
    elif sites.has_coordinates(hop):
        lengths = [leg.value("distance") for leg in hop.value("leg_sheets")]
        direct = geodesy.geodesic(*(place_of(hop, end) for end in ENDS)).distance
        span = np.minimum(sum(lengths), direct)
        if angle is not None and len(lengths) == 2:
            span = passive.span(lengths[0], lengths[1], angle)
        if np.any(sites.disagree(span, direct)):
            yield Text(
                "its legs put the hop's ends {span} apart, but the coordinates make it {direct}",
                span=Amount(span, "km"),
                direct=Amount(direct, "km"),
            )


@each.step("passive_gain", PASSIVE_GAIN, part_of="passive_gain", essential=True)
def _gain(item: Sheet) -> Working:
    working = _far_field_gain(item)
    if np.any((held := _held_gain(item)) < working.value - 1e-9):
        method = Text("Held to what an endless mirror would give, which is free space along its two legs.")
        working = Method(held, "dB", DERIVED, method=method)
    if item.context.warn:
        with item.reading():
            working.warnings += _against_the_map(item)
    warning = Text("it is in the near field of the shorter leg, where the formula promises too much")
    return working.warn(warning, item.value("field_factor") <= passive.FAR_FIELD)


SECTIONS = (each, section)
