"""Every channel of the band: which is the worst for a clause, and whether the clause is met in all."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce

import numpy as np

from formulas.ccir.multiplex import CCITT_PLAN
from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise import channels
from formulas.noise.power import NOISE_MARGIN, faded_noise, noise_margin
from formulas.symbols import CHANNEL_FREQUENCY
from relay.rules import clause as clauses
from relay.rules.baseband import address_at
from relay.rules.distribution import varying_noise
from relay.rules.exact import steady_part
from relay.rules.network.exposures import found_on, is_planned
from relay.rules.noise import fading_part
from relay.rules.outage import MET
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working
from relay.worksheet.variation import Variation, along_new_axis

_POINTS = 61

section: Section[Sheet] = Section(clauses.TITLE)
# A study may ask for less: the "studied" channel alone, or only the "doubtful" ones, which may miss a limit.
clauses.objective.step("channels_judged", Var("", "", "channels judged"), hidden=True)(
    lambda _: Working("all")
)


def is_shaped(hop: Sheet) -> bool:
    """Whether any noise but the thermal, which is worst at the top, changes across the band."""
    return hop.states("distortion", "interference", "npr_slots") or is_planned(hop)


def _frequencies(route: Sheet) -> list[Real]:
    """An even grid, and the channels where an interferer beats or a datasheet's NPR turns."""
    bottom, top = route.value("band_bottom"), route.value("band_top")
    bottom = np.maximum(bottom, top / 1000)
    marked = [abs(item.value("offset", "kHz")) for hop in route.hops for item in hop.items("interference")]
    marked += [item.value("frequency") for hop in route.hops for item in hop.items("npr_slots")]
    heard = (totals for hop in route.hops if is_planned(hop) for totals in found_on(hop).totals.values())
    marked += sorted({1000 * offset for totals in heard for offset in totals if offset is not None})
    distinct = {np.asarray(inside := np.clip(each, bottom, top)).tobytes(): inside for each in marked}
    return [*np.linspace(top, bottom, _POINTS), *distinct.values()]


def _studying(route: Sheet, frequencies: list[Real]) -> Variation:
    """Kept with the objective, so that clauses share a convolution, and routes the hops that they cross."""
    swept = along_new_axis(route, np.array(np.broadcast_arrays(*frequencies), float))
    kept, key = route.parents[0].kept, (_studying, swept.shape, swept.tobytes())
    if key not in kept:
        kept[key] = Variation(route, {"channel_frequency": swept}), []
    variation: Variation = kept[key][0]
    return variation


def across_the_band(route: Sheet) -> Sheet:
    """The route with `channel_frequency` running up the band, along a first axis."""
    return _studying(route, sorted(_frequencies(route), key=np.mean)).of(route)


@dataclass(frozen=True)
class _Band:
    """The channels to consider, after the one under study, and their unfaded noise along a first axis."""

    frequencies: list[Real]
    varying: list[Array]
    steady: Array


def _band(route: Sheet) -> _Band | None:
    studied, top = route.value("channel_frequency"), route.value("band_top")
    shaped = any(map(is_shaped, route.hops))
    if route.value("channels_judged") == "studied" or (not shaped and np.all(studied >= top)):
        return None
    frequencies = [studied, *(_frequencies(route) if shaped else [top])]
    swept = _studying(route, frequencies).of(route)
    axis = along_new_axis(route, np.zeros(len(frequencies)))
    varying = [part + axis for hop in swept.hops for part in varying_noise(hop)]
    return _Band(frequencies, varying, steady_part(swept) + axis)


def _noise(clause: Sheet) -> Real:
    return (clause.if_relevant("tried_noise") or clause[clauses.weighted_name(clause)]).to("pW0p")


def _worst(clause: Sheet) -> tuple[Real, Real]:
    """The noise of the worst channel, and its frequency. Only the channels that could be worst are worked."""
    route, noise = clause.parents[0], _noise(clause)
    if not (band := route.cached(_band)):
        return noise, clause.value("channel_frequency")
    harmless = clauses.weighted_limit(clause) if clause.value("channels_judged") == "doubtful" else 0.0
    chosen = channels.could_be_worst(noise, clauses.copies(clause) * band.steady, band.varying, harmless)
    if chosen == (0,):
        return noise, clause.value("channel_frequency")
    swept = _studying(route, [band.frequencies[index] for index in chosen]).of(clause)
    worst, frequency = channels.worst_of(_noise(swept), swept.value("channel_frequency"))
    return np.maximum(worst, noise), frequency


@section.step("worst_margin", NOISE_MARGIN.called("ΔN_w", "margin in the worst channel"))
def _worst_margin(clause: Sheet) -> Working:
    limit, noise = clauses.weighted_limit(clause), clause.cached(_worst)[0]
    if multiplex := clauses.multiplex_in(clause):
        limit, noise = clause.value("limit"), noise + multiplex.value
    with np.errstate(all="ignore"):
        margin = noise_margin.compute({"limit": limit, "noise": noise})
    return Method(margin, "dB", method=Text("The least over all the channels of the band."))


section.step("worst_channel", CHANNEL_FREQUENCY.called("f_w", "worst channel"))(
    lambda clause: Method(clause.cached(_worst)[1], "kHz", method=Text("Of equals, the highest."))
)


@section.step("worst_address", Var("", "", "worst channel, in the multiplex plan"))
def _worst_address(clause: Sheet) -> Working | None:
    address = address_at(clause, clause.value("worst_channel"))
    return (
        Method(address, source=CCITT_PLAN, method=Text("The channel nearest to that frequency."))
        if address
        else None
    )


def _noise_at_threshold(route: Sheet) -> Real:
    """In the top channel, with one hop faded to its threshold: about the last noise that is finite."""
    top = Variation(route, {"channel_frequency": route.value("band_top")}).of(route)
    noises = [faded_noise.bare(fading_part(hop).value, hop.value_or("fade_margin", 0.0)) for hop in top.hops]
    return reduce(np.maximum, noises) + steady_part(top)


@section.step("least_margin", NOISE_MARGIN, hidden=True)
def _least_margin(clause: Sheet) -> Working:
    """A margin that sees the threshold, and goes on falling beyond it."""
    margin = clause.value("worst_margin")
    if reserve := clause.if_relevant("threshold_reserve"):
        past = np.isinf(margin) & (reserve.value < 0)
        beyond = reserve.value
        if np.any(past):
            last = clause.parents[0].cached(_noise_at_threshold)
            with np.errstate(all="ignore"):
                beyond = beyond + np.fmin(noise_margin.bare(clauses.weighted_limit(clause), last), 0)
        margin = np.where(past, beyond, np.minimum(margin, reserve.value))
    return Working(margin, "dB")


section.step("met", MET)(
    lambda clause: Method(is_met(clause.value("least_margin")), method=Text("The noise is within the limit."))
)
