"""A clause of the objective: its limit and time, and whether the route meets it.

Each tandem method supplies the clause's `noise` in a module of its own.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from formulas.ccir.objectives import LIMIT, REFERENCE_TIME, STANDARDS, TIME_ALLOWED, Clause
from formulas.core.declaration import Formula
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.noise import power
from formulas.sources import CONVENTION
from formulas.symbols import NOISE, TIME_SHARE
from relay.rules.models import TANDEM
from relay.worksheet.section import Model, Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Method, Step, Working, literal, total

STANDARD = Var("", "", "noise objective")
TANDEM_METHOD = Var("", "", "tandem method")
LIMITING_HOP = Var("", "", "limiting hop")
CLAUSE_NOISE = NOISE.called("N_p", "noise exceeded for the time allowed")
TRIED_NOISE = CLAUSE_NOISE.called("N_any", "noise with the fade on whichever hop it hurts most")
RADIO_NOISE = NOISE.called("N_rad", "noise of the radio")
THRESHOLD_RESERVE = Var("M_A", "dB", "level above threshold during the fade")
TIME_EXCEEDED = TIME_SHARE.called("p_exc", "time above the limit")
UNWEIGHTED_LIMIT = power.UNWEIGHTED_NOISE.called("N_lim", "noise limit")

TITLES = {
    "hour": Text("mean of any hour"),
    "long_term": Text("long-term clause"),
    "short_term": Text("short-term clause"),
    "unweighted": Text("unweighted 5 ms clause"),
    "reference_long_term": Text("reference circuit's long-term clause"),
    "reference_short_term": Text("reference circuit's short-term clause"),
    "reference_unweighted": Text("reference circuit's unweighted clause"),
}
TITLE = Text("Objectives")

objective: Section[Sheet] = Section(TITLE)
objective.default("tandem", TANDEM_METHOD, "exact", CONVENTION)


def _kind(clause: Sheet) -> str:
    """The design's own clause states its limit."""
    if clause.states("limit"):
        return "own_timed" if clause.states("time_allowed") else "own_unfaded"
    return clause.name


_OWN = "own_timed", "own_unfaded"
KIND: Model[Sheet] = Model((*TITLES, *_OWN), _kind)
_UNWEIGHTED = {"unweighted", "reference_unweighted"}
is_own = KIND.option(*_OWN)
is_unweighted = KIND.option(*_UNWEIGHTED)
is_weighted = KIND.option(*TITLES.keys() - _UNWEIGHTED)
is_reference = KIND.option(*(name for name in TITLES if name.startswith("reference")))
is_scaled = KIND.option("long_term", "short_term", "unweighted", "own_timed")


def title_of(clause: Sheet) -> Text:
    return Text("clause {name}", name=clause.name) if is_own(clause) else TITLES[clause.name]


def _method(clause: Sheet) -> str:
    """The reference circuit is always convolved, as is a time for which no chart is read."""
    kind, chosen = KIND.chosen(clause), str(TANDEM.chosen(clause))
    if kind in ("hour", "own_unfaded"):
        return str(kind)
    return "exact" if is_reference(clause) or (is_own(clause) and chosen == "worst-hop") else chosen


METHOD: Model[Sheet] = Model((*TANDEM.words, "hour", "own_unfaded"), _method)


def copies(clause: Sheet) -> Real:
    """Of the route, in the circuit that the clause judges."""
    return clause["reference_sections"].to("") if is_reference(clause) else 1


def terms(clause: Sheet) -> Clause:
    return STANDARDS[clause.value("standard")].clauses[clause.name]


def limit_and_noise(name: str) -> dict[str, Var]:
    """The two figures whose unit depends on the clause."""
    if name in _UNWEIGHTED:
        return {"limit": UNWEIGHTED_LIMIT, "noise": power.UNWEIGHTED_NOISE}
    return {"limit": LIMIT, "noise": CLAUSE_NOISE}


def weighted_name(clause: Sheet) -> str:
    """The step that holds the clause's noise in pW0p, which is what the tandem methods work in."""
    return "weighted_noise" if is_unweighted(clause) or is_own(clause) else "noise"


def multiplex_in(clause: Sheet) -> Step | None:
    """The design's own clause is of the circuit from end to end, unless it says otherwise."""
    counts = is_own(clause) and clause.states("multiplex_noise") and clause.value_or("multiplex", True)
    return clause["multiplex_noise"] if counts else None


def weighted_limit(clause: Sheet) -> Real:
    """What the limit leaves to the radio, in pW0p."""
    limit: Real = clause.value("limit")
    if multiplex := multiplex_in(clause):
        return np.maximum(limit - multiplex.to("pW0p"), 1e-9)
    return (
        limit / power.unweighted_noise.bare(1, clause.value("weighting")) if is_unweighted(clause) else limit
    )


def noise_rule(section: Section[Sheet], work: Callable[[Sheet], Working | None]) -> None:
    """Make `work`, which gives pW0p, the rule for the noise of weighted and unweighted clauses alike."""
    section.step("noise", CLAUSE_NOISE, under=is_weighted)(work)
    section.step("weighted_noise", CLAUSE_NOISE, under=is_unweighted, result=False)(work)
    section.step("weighted_noise", RADIO_NOISE, under=is_own, result=False)(work)


def greatest(clause: Sheet, scores: Sequence[Real], method: Text) -> Working:
    """The name of the hop with the highest score."""
    names = np.array([hop.name for hop in clause.hops])
    return Method(names[np.argmax(np.broadcast_arrays(*scores), axis=0)], method=method)


limits: Section[Sheet] = Section(TITLE)
judgement: Section[Sheet] = Section(TITLE)


def _limit(clause: Sheet) -> Working:
    limit = terms(clause).limit
    if isinstance(limit, Formula):
        return clause.apply(limit)
    return Default(float(limit), terms(clause).unit, STANDARDS[clause.value("standard")].source)


limits.step("limit", UNWEIGHTED_LIMIT, under=is_unweighted)(_limit)
limits.step("limit", LIMIT, under=is_weighted)(_limit)


@limits.step("time_allowed", TIME_ALLOWED)
def _time_allowed(clause: Sheet) -> Working | None:
    if is_own(clause):
        return None
    time, scaling = terms(clause).time, terms(clause).scaling
    if time is None:
        return None
    working: Working = Default(float(time), "%")
    if scaling:
        working = clause.apply(scaling, reference_time=literal(REFERENCE_TIME, time))
    working.source = STANDARDS[clause.value("standard")].source
    return working


judgement.formula("noise", power.unweighted_noise, {"noise": "weighted_noise"}, under=is_unweighted)
judgement.step("noise", NOISE.called("N_p", "noise that the clause limits"), under=is_own)(
    lambda clause: total([clause["weighted_noise"], multiplex_in(clause)])
)

unfaded: Section[Sheet] = Section(TITLE, METHOD.option("own_unfaded"))
unfaded.step("weighted_noise", RADIO_NOISE, under=is_own, result=False)(
    lambda clause: total([clause["total_noise"]])
)
unfaded.step("limiting_hop", LIMITING_HOP)(
    lambda clause: greatest(
        clause, [hop.value("total_noise") for hop in clause.hops], Text("The hop that adds most noise.")
    )
)


@judgement.step("margin", power.noise_margin.result)
def _margin(clause: Sheet) -> Working:
    return clause.apply(power.unweighted_margin if is_unweighted(clause) else power.noise_margin)
