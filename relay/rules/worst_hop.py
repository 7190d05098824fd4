"""The worst-hop method: fades read from charts, laid on the hop that needs most margin."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise import worst_hop
from formulas.propagation.diversity import required_margin_with_diversity
from formulas.symbols import FADE_DEPTH
from relay.rules.clause import LIMITING_HOP, TITLE, greatest, is_hourly, is_timed, noise_rule
from relay.rules.diversity import factor_of
from relay.rules.models import TANDEM, is_multichannel
from relay.rules.noise import fading_part
from relay.rules.route import FADED
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Step, Working

_READING = replace(FADE_DEPTH, least=0, most=100)
FADES = {
    "hour": _READING.called("A_h", "fade of every hop in the worst hour"),
    "worst_20": _READING.called("A_w20", "fade of the worst hop, long-term"),
    "others_20": _READING.called("A_o20", "fade of the other hops, long-term"),
    "worst_deep": _READING.called("A_wd", "fade of the worst hop, short-term"),
    "worst_5ms": _READING.called("A_w5", "fade of the worst hop, over 5 ms"),
}
_WORST_FADE = {
    "long_term": "fades.worst_20",
    "short_term": "fades.worst_deep",
    "unweighted": "fades.worst_5ms",
}
_CHOICE = Text("The hop that needs most fade margin.")

route: Section[Sheet] = Section(FADED, is_multichannel)
timed: Section[Sheet] = Section(TITLE, is_timed, TANDEM.option("worst-hop"))
hourly: Section[Sheet] = Section(TITLE, is_hourly)


def _needs(sheet: Sheet) -> list[Real]:
    if len(sheet.hops) == 1:
        return [0.0]
    if all(hop.if_known("required_fade_margin") for hop in sheet.hops):
        return [hop.value("required_fade_margin") for hop in sheet.hops]
    return [_deep_fade(hop) for hop in sheet.hops]


def _deep_fade(hop: Sheet) -> Real:
    """With no reliability stated, the depth passed for 0.01 % of the worst month."""
    factor = factor_of(hop)
    with np.errstate(divide="ignore"):
        return required_margin_with_diversity.bare(1, hop.value("fade_occurrence"), 99.99, factor)


def _of_worst_hop(sheet: Sheet, figure: Callable[[Sheet], Step]) -> Real:
    both = np.array(np.broadcast_arrays(*_needs(sheet), *(figure(hop).value for hop in sheet.hops)))
    needs, values = np.split(both, 2)
    return np.take_along_axis(values, np.argmax(needs, axis=0, keepdims=True), axis=0)[0]


route.step("worst_hop", Var("", "", "worst hop"), under=TANDEM.option("worst-hop"))(
    lambda sheet: greatest(sheet, _needs(sheet), _CHOICE)
)
route.step("worst_noise", worst_hop.WORST_NOISE, result=False)(
    lambda sheet: Method(_of_worst_hop(sheet, fading_part), "pW0p", method=Text("From the worst hop."))
)


def _noise(clause: Sheet) -> Working:
    others = clause["fades.others_20"] if clause.name == "long_term" and len(clause.hops) > 1 else None
    return clause.apply(
        worst_hop.worst_hop_noise,
        thermal_noise=fading_part(clause),
        worst_fade=_WORST_FADE[clause.name],
        others_fade=others,
    )


def _reserve(clause: Sheet) -> Working | None:
    if not all(hop.if_known("fade_margin") for hop in clause.hops):
        return None
    if is_timed(clause):
        reserve = _of_worst_hop(clause, lambda hop: hop["fade_margin"]) - clause.value(
            _WORST_FADE[clause.name]
        )
    else:
        margins = np.broadcast_arrays(*(hop.value("fade_margin") for hop in clause.hops))
        reserve = np.min(margins, axis=0) - clause.value("fades.hour")
    working = Method(reserve, "dB", method=Text("The fade margin, less the fade."))
    return working.warn(
        Text("the fade takes a hop below its threshold, which exceeds every limit"), reserve < 0
    )


noise_rule(timed, _noise)
hourly.step("noise", worst_hop.hourly_noise.result)(
    lambda clause: clause.apply(worst_hop.hourly_noise, thermal_noise=fading_part(clause), depth="fades.hour")
)
for section in (timed, hourly):
    section.step("threshold_reserve", Var("M_A", "dB", "level above threshold during the fade"))(_reserve)


@timed.step("limiting_hop", LIMITING_HOP)
def _limiting_hop(clause: Sheet) -> Working:
    if clause.name != "long_term" or len(clause.hops) == 1:
        return greatest(clause, _needs(clause), _CHOICE)
    needs = _needs(clause)
    worst = np.argmax(np.broadcast_arrays(*needs), axis=0)
    fades = clause.value("fades.worst_20"), clause.value("fades.others_20")
    faded = [np.where(worst == i, *fades) - hop.value("thermal_snr") for i, hop in enumerate(clause.hops)]
    return greatest(clause, faded, Text("The hop that adds most noise."))


hourly.step("limiting_hop", LIMITING_HOP)(
    lambda clause: greatest(
        clause, [hop.value("thermal_noise") for hop in clause.hops], Text("The hop that adds most noise.")
    )
)
