"""Diversity on a hop: the combiner's gain, and the improvement in a line-of-sight fade."""

from __future__ import annotations

import numpy as np

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.propagation import diversity
from formulas.sources import CONVENTION
from formulas.symbols import DIVERSITY_GAIN
from relay.rules.kinds import is_line_of_sight, is_multichannel, is_scatter, states
from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Default, Working

COMBINER = Var("", "", "diversity combiner")

section: Section[Sheet] = Section(Text("Diversity"), when=lambda hop: bool(hop.under("diversity")))

from_chart: Section[Sheet] = Section(section.title, when=is_line_of_sight)

from_chart.formula(
    "diversity_factor",
    diversity.diversity_factor_from_improvement,
    when=states("improvement"),
    depth="fade_margin",
)
section.default("diversity.order", diversity.ORDER, 2.0, CONVENTION)
section.step("diversity.combiner", COMBINER, result=False)(
    lambda hop: Default("maximal-ratio" if is_scatter(hop) else "selection", "", CONVENTION)
)


def combining(hop: Sheet) -> tuple[str, Real]:
    """The combiner and the number of branches."""
    if not hop.under("diversity"):
        return "selection", 1
    return hop.value("diversity.combiner"), hop.value("diversity.order")


def factor_of(hop: Sheet) -> Real:
    """The diversity factor, which is 0 without diversity."""
    return step.value if (step := hop.optional("diversity_factor")) else 0.0


@section.step("diversity_gain", DIVERSITY_GAIN, when=is_multichannel)
def _gain(hop: Sheet) -> Working | None:
    combiner, _ = combining(hop)
    if is_scatter(hop):
        return hop.apply(diversity.COMBINER_GAINS[combiner], order="diversity.order")
    # Unfaded, the branches are equal: choosing one gains nothing, and both ways of adding them gain alike.
    if combiner == "selection":
        return None
    return hop.apply(diversity.maximal_ratio_gain, order="diversity.order")


@section.step("diversity_factor", diversity.DIVERSITY_FACTOR, when=is_line_of_sight)
def _factor(hop: Sheet) -> Working | None:
    order = hop.value("diversity.order")
    if np.all(order == 1):
        return None
    if hop.stated("diversity.spacing"):
        working = hop.apply(diversity.space_diversity_factor, spacing="diversity.spacing")
    elif hop.stated("diversity.frequency_spacing"):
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
    both = hop.stated("diversity.spacing") and hop.get("diversity.frequency_spacing") is not None
    return working.warn(
        Text("only one pair of branches is counted, which is conservative"), (order > 2) | both
    )


section.formula(
    "improvement",
    diversity.diversity_improvement,
    when=lambda hop: (
        is_line_of_sight(hop) and (hop.stated("improvement") or hop.optional("diversity_factor"))
    ),
    depth="fade_margin",
)

SECTIONS = (from_chart, section)
