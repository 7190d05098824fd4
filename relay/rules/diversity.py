"""Diversity on a hop: the combiner's gain, and the improvement in a line-of-sight fade."""

from __future__ import annotations

import numpy as np

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation import diversity
from formulas.sources import CONVENTION
from formulas.symbols import DIVERSITY_GAIN
from relay.rules.models import is_line_of_sight, is_multichannel, is_scatter, states
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Working

COMBINER = Var("", "", "diversity combiner")

section: Section[Sheet] = Section(Text("Diversity"), when=states("diversity"))
in_a_fade: Section[Sheet] = Section(section.title, is_line_of_sight)

section.default("diversity.order", diversity.ORDER, 2.0, CONVENTION)
section.default(
    "diversity.combiner",
    COMBINER,
    lambda hop: Default("maximal-ratio" if is_scatter(hop) else "selection", "", CONVENTION),
)


def combining(hop: Sheet) -> tuple[str, Real]:
    """The combiner and the number of branches."""
    if not hop.states("diversity"):
        return "selection", 1
    return hop.value("diversity.combiner"), hop.value("diversity.order")


def factor_of(hop: Sheet) -> Real:
    """The diversity factor, which is 0 without diversity."""
    return step.value if (step := hop.if_relevant("diversity_factor")) else 0.0


@section.step("diversity_gain", DIVERSITY_GAIN, under=is_multichannel)
def _gain(hop: Sheet) -> Working | None:
    combiner, _ = combining(hop)
    if is_scatter(hop):
        return hop.apply(diversity.COMBINER_GAINS[combiner], order="diversity.order")
    # Unfaded, the branches are equal: choosing one gains nothing, and both ways of adding them gain alike.
    if combiner == "selection":
        return None
    return hop.apply(diversity.maximal_ratio_gain, order="diversity.order")


@section.step("diversity_factor", diversity.DIVERSITY_FACTOR, under=is_line_of_sight)
def _factor(hop: Sheet) -> Working | None:
    order = hop.value("diversity.order")
    if np.all(order == 1):
        return None
    if hop.states("diversity.spacing"):
        working = hop.apply(diversity.space_diversity_factor, spacing="diversity.spacing")
    elif hop.states("diversity.frequency_spacing"):
        working = hop.apply(
            diversity.frequency_diversity_factor, frequency_spacing="diversity.frequency_spacing"
        )
    else:
        working = Default(0.0, "", CONVENTION)
        return working.warn(
            Text("without spacing or frequency_spacing the branches are taken to fade together")
        )
    if np.any(order == 1):
        working.value = np.where(order == 1, 0.0, working.value)
    both = hop.states("diversity.spacing") and hop.if_known("diversity.frequency_spacing") is not None
    return working.warn(
        Text("only one pair of branches is counted, which is conservative"), (order > 2) | both
    )


in_a_fade.formula(
    "improvement",
    diversity.diversity_improvement,
    {"depth": "fade_margin"},
    when=lambda hop: hop.if_relevant("diversity_factor"),
)


def _from_improvement(hop: Sheet) -> Working:
    working = hop.apply(diversity.diversity_factor_from_improvement, depth="fade_margin")
    # No improvement says only that the factor is no more than this.
    if np.any(none := hop.value("improvement") <= 1):
        own = hop.predicted("diversity_factor")
        working.value = np.where(none, np.minimum(working.value, own.value if own else 0.0), working.value)
    return working


in_a_fade.rivals("diversity_factor", "improvement")
in_a_fade.way("diversity_factor", _from_improvement, via=["improvement"])

SECTIONS = (section, in_a_fade)
