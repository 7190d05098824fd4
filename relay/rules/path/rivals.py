"""Past the horizon both diffraction and scatter carry. The budget takes one, and shows the other if near."""

from __future__ import annotations

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.propagation import link
from formulas.symbols import BASIC_LOSS
from relay.rules.models import ENDS, is_line_of_sight, is_scatter
from relay.rules.path.diffraction import METHODS, chosen_loss
from relay.rules.path.ground import has_terrain, is_continuous
from relay.worksheet.section import Section
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Summed, Working

_NEAR = 15  # dB

section: Section[Sheet] = Section(Text("Diffraction against scatter"), when=has_terrain)


def _if_near(hop: Sheet, rival: Working, advice: Text) -> Working | None:
    lead = hop.value("basic_loss") - rival.value
    if not np.any(lead >= -_NEAR):
        return None
    warning = Text(
        "it is {lead} less than the loss in the budget: {advice}", lead=Amount(lead, "dB"), advice=advice
    )
    return rival.warn(warning, lead > 0)


@section.step(
    "scatter_basic_loss", BASIC_LOSS.called("L_b,s", "basic loss by scatter"), under=is_line_of_sight
)
def _by_scatter(hop: Sheet) -> Working | None:
    # Scatter needs ground that hides each end from the other, and a stretch that neither sees.
    if not is_continuous(hop) or not all(hop.aside(f"{end}.horizon_distance") for end in ENDS):
        return None
    gap = hop.aside("horizon_gap")
    if not gap or gap.warnings or not hop.aside("scatter_loss"):
        return None
    loss = hop["scatter_loss"]
    return _if_near(
        hop, Summed(loss.value, "dB", terms=[loss]), Text('consider propagation = "troposcatter"')
    )


@section.step(
    "diffraction_basic_loss", BASIC_LOSS.called("L_b,d", "basic loss by diffraction"), under=is_scatter
)
def _by_diffraction(hop: Sheet) -> Working | None:
    if not hop.aside(METHODS[hop.value("diffraction")]):
        return None
    rival = hop.apply(link.basic_loss, diffraction_loss=chosen_loss(hop), gas_loss="absorption")
    return _if_near(hop, rival, Text("consider removing the propagation key"))
