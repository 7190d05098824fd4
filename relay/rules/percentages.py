"""The noise of a route, and the fade of a hop, at the shares of the time that the design lists."""

from __future__ import annotations

import numpy as np

from formulas.core.units import Real
from formulas.noise import db_normal
from formulas.propagation.outage import Curve, margin_for
from formulas.symbols import NOISE
from relay.rules.distribution import beside_multipath, multipath
from relay.rules.exact import convolved_level
from relay.rules.models import TANDEM, is_multichannel, is_scatter
from relay.rules.route import FADED
from relay.rules.scatter.fading import time_below
from relay.worksheet.section import Section
from relay.worksheet.sheet import Missing, Sheet
from relay.worksheet.step import Working

KEY = "noise_at"
section: Section[Sheet] = Section(FADED, is_multichannel, each=KEY)

section.formula("deviate", db_normal.normal_deviate)


@section.step("noise", NOISE.called("N_p", "noise exceeded for that time"), result=True)
def _noise(item: Sheet) -> Working:
    """The worst-hop method has no figure between its readings."""
    if TANDEM.chosen(item) == "db-normal":
        return item.apply(db_normal.db_normal_noise)
    return convolved_level(item.parents[0], item.value("time"))


def times_of(sheet: Sheet) -> list[float]:
    objective = sheet.parents[0]
    return [objective.value(f"percentages.{n}.time") for n in objective.entries.numbers("percentages")]


def fades_of(hop: Sheet) -> list[Real]:
    """A scatter hop's is below its own median, in the year. Otherwise it is below the unfaded level."""
    if not (times := times_of(hop)) or hop.context.ndim:
        return []
    try:
        if is_scatter(hop):
            median = margin_for([time_below(hop)], 50)
            return [float(margin_for([time_below(hop)], time) - median) for time in times]
        curves: list[Curve] = [multipath(hop), beside_multipath(hop)]
        return [max(np.asarray(margin_for(curves, time)).item(), 0.0) for time in times]
    except Missing:
        return []
