"""The slow and fast fading of a scatter hop, and its time below threshold."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from formulas.core.text import Text
from formulas.core.units import Real
from formulas.propagation import fading
from formulas.propagation.combiners import compound_time, fast_fading
from formulas.propagation.scatter import climate
from formulas.sources import CAMPECHE
from relay.rules.diversity import combining
from relay.rules.fading import TITLE
from relay.rules.models import is_scatter
from relay.rules.scatter.loss import climate_curve
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working

COMPOUND = CAMPECHE.at("(V.62)")

section: Section[Sheet] = Section(TITLE, is_scatter)

section.step("slow_deviation", climate.DEVIATION, result=False)(partial(climate_curve, "deviation"))
section.formula(
    "frequency_factor",
    climate.variability_frequency_factor,
    when=lambda hop: (
        climate.CLIMATES[hop.value("climate")].varies_with_frequency if hop.states("climate") else False
    ),
    result=False,
)
section.formula("slow_fade_depth", climate.slow_fade_depth, {"deviation": "slow_deviation"}, result=False)
section.formula("thermal_spread", climate.thermal_spread)


def time_below(hop: Sheet) -> Callable[[Real], Real]:
    """Per cent of the time that the combined signal spends beyond a depth under one branch's median."""
    combiner, order = combining(hop)
    spread = hop.value("thermal_spread")

    def time(depth: Real) -> Real:
        orders = np.unique(order)
        return sum((order == n) * compound_time(fast_fading(combiner, int(n)), spread, depth) for n in orders)

    return time


@section.step("outage", fading.MULTIPATH_OUTAGE)
def _outage(hop: Sheet) -> Working:
    method = Text(
        "Time below threshold: the combined Rayleigh branches, averaged over the slow fading. "
        "Beyond 99.9 % of the hours the dB-normal law is an extrapolation."
    )
    return Method(time_below(hop)(hop.value("fade_margin")), "%", COMPOUND, method=method)
