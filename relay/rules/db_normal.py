"""The classical tandem method: one dB-normal law fitted to the hops' summed means and variances."""

from __future__ import annotations

from functools import partial, reduce

import numpy as np

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise import db_normal
from formulas.noise.basic import FADING_INTERMODULATION
from formulas.noise.power import noise_margin
from relay.rules import clause as clauses
from relay.rules.beyond_the_chart import is_exposed, noise_in_rain, outage_reserve
from relay.rules.exact import MEDIAN_NOISE, exact_noise
from relay.rules.models import TANDEM, is_multichannel
from relay.rules.noise import fading_part
from relay.rules.route import FADED, over_all_hops
from relay.rules.scatter.intermodulation import fading_intermodulation
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working, total

_MEAN, _VARIANCE = db_normal.MEAN, db_normal.VARIANCE
_VARS = {
    "thermal_mean": _MEAN.called("μ_th", "mean thermal noise"),
    "thermal_variance": _VARIANCE.called("V_th", "variance of thermal noise"),
    "intermodulation_mean": _MEAN.called("μ_im", "mean intermodulation noise"),
    "intermodulation_variance": _VARIANCE.called("V_im", "variance of intermodulation noise"),
}
CLASSICAL_NOISE = clauses.CLAUSE_NOISE.called("N_cl", "noise by the classical method")
EXACT_NOISE = clauses.CLAUSE_NOISE.called("N_ex", "noise by exact convolution")
GAP = noise_margin.result.called("ΔN_cl", "classical figure over the exact one")

_is_chosen = TANDEM.option("db-normal")

hop: Section[Sheet] = Section(Text("Moments of the noise"), is_multichannel)
route: Section[Sheet] = Section(FADED, is_multichannel)
timed: Section[Sheet] = Section(clauses.TITLE, clauses.is_scaled)
judged: Section[Sheet] = Section(clauses.TITLE, clauses.METHOD.option("db-normal"))

hop.step("thermal_mean", _VARS["thermal_mean"], result=False)(
    lambda sheet: sheet.apply(db_normal.db_normal_mean, median=fading_part(sheet), spread="thermal_spread")
)
hop.step("intermodulation_mean", _VARS["intermodulation_mean"], when=fading_intermodulation, result=False)(
    lambda sheet: sheet.apply(
        db_normal.db_normal_mean, median=fading_intermodulation(sheet), spread="intermodulation_spread"
    )
)


def _intermodulating(sheet: Sheet) -> list[Sheet]:
    return [each for each in sheet.hops if (step := fading_intermodulation(each)) and np.any(step.value)]


def _over_intermodulating(name: str, sheet: Sheet) -> Working | None:
    return total(each[name] for each in _intermodulating(sheet))


for kind, median, spread, summed, present in (
    ("thermal", db_normal.THERMAL_MEDIAN, db_normal.THERMAL_SPREAD, over_all_hops, lambda sheet: sheet.hops),
    (
        "intermodulation",
        db_normal.INTERMODULATION_MEDIAN,
        db_normal.INTERMODULATION_SPREAD,
        _over_intermodulating,
        _intermodulating,
    ),
):
    mean, variance = f"{kind}_mean", f"{kind}_variance"
    hop.formula(
        variance,
        db_normal.db_normal_variance,
        {"mean": mean, "spread": f"{kind}_spread"},
        var=_VARS[variance],
        result=False,
    )
    for moment in (mean, variance):
        route.step(moment, _VARS[moment], result=False)(partial(summed, moment))
    for name, fit, var in (
        ("median", db_normal.fitted_median, median),
        ("spread", db_normal.fitted_spread, spread),
    ):
        route.formula(
            f"{kind}_{name}", fit, {"mean": mean, "variance": variance}, var=var, when=present, result=False
        )

route.step("fading_intermodulation", FADING_INTERMODULATION, result=False)(
    lambda sheet: total(map(fading_intermodulation, sheet.hops))
)
route.step("median_noise", MEDIAN_NOISE, under=_is_chosen)(
    lambda sheet: total(
        [sheet["thermal_median"], sheet.if_relevant("intermodulation_median"), sheet["steady_noise"]]
    )
)

timed.formula("deviate", db_normal.normal_deviate, {"time": "time_allowed"}, result=False)
clauses.noise_rule(judged, lambda clause: clause.apply(db_normal.db_normal_noise))


@judged.step("tried_noise", clauses.TRIED_NOISE, result=False)
def _tried_noise(clause: Sheet) -> Working | None:
    if not (rain := noise_in_rain(clause)):
        return None
    noise = reduce(np.maximum, rain, clause.value(clauses.weighted_name(clause)))
    return Method(noise, "pW0p", method=Text("Rain is tried too, with no other fade."))


@judged.step("threshold_reserve", clauses.THRESHOLD_RESERVE)
def _threshold_reserve(clause: Sheet) -> Working | None:
    if not any(map(is_exposed, clause.hops)):
        return None
    method = Text("The further loss on every hop at which rain and given outages take all the time allowed.")
    return Method(outage_reserve(clause, clause.hops), "dB", method=method)


def fitted_law(sheet: Sheet) -> dict[str, Real]:
    """The arguments of db_normal_noise that belong to the route."""
    names = [name for name in db_normal.db_normal_noise.arguments if name != "deviate"]
    return {name: step.value for name in names if (step := sheet.if_relevant(name))}


@judged.step("time_exceeded", clauses.TIME_EXCEEDED)
def _time_exceeded(clause: Sheet) -> Working:
    law = fitted_law(clause)
    method = Text("The time at which the same equation reaches the limit.")
    return Method(db_normal.time_above(clauses.weighted_limit(clause), **law), "%", method=method)


@judged.step("limiting_hop", clauses.LIMITING_HOP)
def _limiting_hop(clause: Sheet) -> Working:
    def alone(each: Sheet) -> Real:
        law = [fading_part(each).value, each.value("thermal_spread")]
        if intermodulation := fading_intermodulation(each):
            law += [intermodulation.value, each.value("intermodulation_spread")]
        steady = each.value("total_noise") - sum(law[::2])
        return db_normal.db_normal_noise.bare(clause.value("deviate"), steady, *law)

    return clauses.greatest(clause, list(map(alone, clause.hops)), Text("The hop that adds most noise."))


def _is_compared(clause: Sheet) -> bool:
    """Both methods are shown for one design whose hops all have a spread."""
    if TANDEM.chosen(clause) == "worst-hop" or not all(
        each.if_known("thermal_spread") for each in clause.hops
    ):
        return False
    return not clause.context.ndim


compared: Section[Sheet] = Section(clauses.TITLE, clauses.is_scaled, when=_is_compared)
compared.formula(
    "classical_noise", db_normal.db_normal_noise, var=CLASSICAL_NOISE, under=TANDEM.option("exact")
)
compared.step("exact_noise", EXACT_NOISE, under=_is_chosen)(exact_noise)


@compared.step("classical_gap", GAP)
def _gap(clause: Sheet) -> Working:
    own = clause[clauses.weighted_name(clause)]
    classical, exact = clause.if_relevant("classical_noise") or own, clause.if_relevant("exact_noise") or own
    return clause.apply(noise_margin, limit=classical, noise=exact)
