"""The slow and fast fading of a scatter hop, and its time below threshold."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.noise.db_normal import normal_deviate
from formulas.propagation import fading, worst_month
from formulas.propagation.combiners import compound_time, fast_fading
from formulas.propagation.scatter import climate
from formulas.sources import CAMPECHE
from relay.rules.diversity import combining
from relay.rules.fading import TITLE
from relay.rules.models import is_multichannel, is_scatter, is_worst_month
from relay.rules.scatter.loss import climate_curve
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Method, Working, total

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

section.formula("month_factor", worst_month.scatter_month_factor, result=False)


def _deviate(per_cent: float, hop: Sheet) -> Working:
    share = worst_month.year_share.bare(per_cent, hop.value("month_factor"))
    method = Text(
        "{month} of the worst month is {year} of the year.",
        month=Amount(per_cent, "%"),
        year=Amount(share, "%"),
    )
    return Method(normal_deviate.bare(share), "", worst_month.ITU_P841, method=method)


for name, per_cent in worst_month.FITTED_AT.items():
    section.step(name, worst_month.month_spread.arguments[name], result=False)(partial(_deviate, per_cent))
section.formula("month_spread", worst_month.month_spread, under=is_multichannel, when=is_worst_month)
section.formula("month_shift", worst_month.month_shift, under=is_multichannel, when=is_worst_month)
# A design's own spread is measured for its objective, so it is the worst month's already.
section.way("month_spread", lambda hop: total([hop["thermal_spread"]]), via=["thermal_spread"])
section.way(
    "month_shift",
    lambda _: Method(0.0, "dB", method=Text("A given spread is taken as the worst month's.")),
    via=["thermal_spread"],
)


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
