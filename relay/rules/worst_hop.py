"""The worst-hop method: fades read from charts, laid on the hop that fades most often."""

from __future__ import annotations

from dataclasses import replace
from functools import partial, reduce

import numpy as np

from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise import worst_hop
from formulas.sources import MONTEVERDE
from formulas.symbols import FADE_DEPTH
from relay.rules import clause as clauses
from relay.rules.beyond_the_chart import is_exposed, noise_in_rain, outage_reserve
from relay.rules.distribution import multipath
from relay.rules.models import TANDEM, is_multichannel, is_scatter
from relay.rules.noise import fading_part
from relay.rules.route import FADED
from relay.worksheet.section import Section
from relay.worksheet.sheet import Missing, Sheet
from relay.worksheet.step import Method, Step, Working

_READING = replace(FADE_DEPTH, least=0, most=100)
FADES = {
    "hour": _READING.called("A_h", "fade of every hop in the worst hour"),
    "worst_20": _READING.called("A_w20", "fade of the worst hop, long-term"),
    "others_20": _READING.called("A_o20", "fade of the other hops, long-term"),
    "worst_deep": _READING.called("A_wd", "fade of the worst hop, short-term"),
    "worst_5ms": _READING.called("A_w5", "fade of the worst hop, over 5 ms"),
}
_READINGS = {"long_term": "fades.worst_20", "short_term": "fades.worst_deep", "unweighted": "fades.worst_5ms"}
_NOISIEST = Text("The hop that adds most noise.")

route: Section[Sheet] = Section(FADED, is_multichannel, TANDEM.option("worst-hop"))
timed: Section[Sheet] = Section(clauses.TITLE, clauses.METHOD.option("worst-hop"))
hourly: Section[Sheet] = Section(clauses.TITLE, clauses.METHOD.option("hour"))

clauses.objective.default("fades.others_20", FADES["others_20"], worst_hop.OTHERS_FADE, MONTEVERDE)


def _occurrences(sheet: Sheet) -> list[Real]:
    """Unless every hop's is known, each is taken to fade as often as the worst."""
    steps = [hop.if_known("fade_occurrence") for hop in sheet.hops]
    return [step.value for step in steps if step] if all(steps) else [1.0] * len(steps)


def _ranks(sheet: Sheet) -> Array:
    return worst_hop.ranks(_occurrences(sheet), [fading_part(hop).value for hop in sheet.hops])


def _of_worst_hop(sheet: Sheet, figures: list[Real]) -> Real:
    return worst_hop.of_first(list(_ranks(sheet)), figures)


route.step("worst_hop", Var("", "", "worst hop"))(
    lambda sheet: clauses.greatest(
        sheet, list(_ranks(sheet)), Text("The hop with the highest fade occurrence; of equals, the noisiest.")
    )
)
route.step("worst_noise", worst_hop.WORST_NOISE, result=False)(
    lambda sheet: Method(
        _of_worst_hop(sheet, [fading_part(hop).value for hop in sheet.hops]),
        "pW0p",
        method=Text("From the worst hop."),
    )
)


def _own_fades(clause: Sheet) -> list[Real]:
    if any(map(is_scatter, clause.hops)):
        raise Missing([_READINGS[clause.name]])
    share = clause.value("time_allowed") / len(clause.hops)
    return [worst_hop.depth_for(multipath(hop), share) for hop in clause.hops]


@timed.step("worst_fade", worst_hop.worst_hop_noise.arguments["worst_fade"], result=False)
def _worst_fade(clause: Sheet) -> Working:
    method = Text(
        "With no chart reading, the depth that the worst hop's own curve passes for its equal share of "
        "the time allowed."
    )
    return Method(_of_worst_hop(clause, clause.cached(_own_fades)), "dB", MONTEVERDE, method=method)


def _others_fade(clause: Sheet) -> Step | None:
    return clause["fades.others_20"] if clause.name == "long_term" and len(clause.hops) > 1 else None


def _fades(clause: Sheet) -> list[Real]:
    """Of each hop, when it is the one that fades."""
    if clause.name == "hour":
        return [clause.value("fades.hour")] * len(clause.hops)
    reading = clause.if_relevant(_READINGS[clause.name])
    fades = (
        worst_hop.readings_for(reading.value, _occurrences(clause)) if reading else clause.cached(_own_fades)
    )
    return [np.maximum(fade, clause.value("fades.others_20")) for fade in fades] if fades[1:] else fades


def _noise(clause: Sheet) -> Working:
    return clause.apply(
        worst_hop.worst_hop_noise,
        thermal_noise=fading_part(clause),
        worst_fade=(_READINGS[clause.name], "worst_fade"),
        others_fade=_others_fade(clause),
    )


def _trials(clause: Sheet) -> list[Real]:
    """The route's noise with each hop in turn as the one that fades."""
    others = step.value if (step := _others_fade(clause)) else 0.0
    noise = partial(worst_hop.worst_hop_noise.bare, fading_part(clause).value)
    steady = clause.value("steady_noise")
    return [
        noise(fading_part(hop).value, fade, steady, others)
        for hop, fade in zip(clause.hops, _fades(clause), strict=True)
    ]


@timed.step("tried_noise", clauses.TRIED_NOISE, result=False)
def _tried_noise(clause: Sheet) -> Working | None:
    method = Text("Each hop is tried in turn, its fade lessened as it fades less often than the worst.")
    if rain := noise_in_rain(clause):
        method = Text("{first} {second}", first=method, second=Text("Rain is tried too, with no other fade."))
    noise = reduce(np.maximum, [*_trials(clause), *rain], clause.value(clauses.weighted_name(clause)))
    return Method(noise, "pW0p", method=method) if clause.hops[1:] or rain else None


def _reserves(clause: Sheet) -> list[Real]:
    return [
        np.minimum(hop.value_or("fade_margin", np.inf) - fade, outage_reserve(clause, [hop]))
        for hop, fade in zip(clause.hops, _fades(clause), strict=True)
    ]


def _reserve(clause: Sheet) -> Working | None:
    if not any(hop.if_known("fade_margin") or is_exposed(hop) for hop in clause.hops):
        return None
    reserves = [*clause.cached(_reserves), outage_reserve(clause, clause.hops)]
    method = Text("The least, over the hops, of the fade margin less the fade.")
    working = Method(reduce(np.minimum, reserves), "dB", method=method)
    return working.warn(
        Text("the fade takes a hop below its threshold, which exceeds every limit"), working.value < 0
    )


clauses.noise_rule(timed, _noise)
hourly.step("noise", worst_hop.hourly_noise.result, under=clauses.is_weighted)(
    lambda clause: clause.apply(worst_hop.hourly_noise, thermal_noise=fading_part(clause), depth="fades.hour")
)
for section in (timed, hourly):
    section.step("threshold_reserve", clauses.THRESHOLD_RESERVE)(_reserve)


@timed.step("limiting_hop", clauses.LIMITING_HOP)
def _limiting_hop(clause: Sheet) -> Working:
    short = [-reserve for reserve in clause.cached(_reserves)]
    below = reduce(np.maximum, short) > 0
    scores = [np.where(below, lack, noise) for lack, noise in zip(short, _trials(clause), strict=True)]
    return clauses.greatest(clause, list(scores), Text("The hop whose fade hurts most."))


hourly.step("limiting_hop", clauses.LIMITING_HOP)(
    lambda clause: clauses.greatest(clause, [fading_part(hop).value for hop in clause.hops], _NOISIEST)
)
