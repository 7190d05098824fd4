"""The same design with every channel of the band under study at once."""

from __future__ import annotations

import numpy as np

from formulas.core.amount import Amount
from formulas.noise.emphasis import emphasis_gain, emphasis_resonance
from relay.budgeting.sheets import Worksheet
from relay.worksheet.sheet import Context

_POINTS = 61


def across_the_band(worksheet: Worksheet) -> Worksheet:
    """An unfilled worksheet whose `channel_frequency` is an array from the bottom of the band to its top."""
    baseband = worksheet.baseband
    assert baseband
    bottom, top = baseband.value("band_bottom"), baseband.value("band_top")
    frequencies = np.linspace(max(bottom, top / 1000), top, _POINTS)
    changes = {
        "baseband.channel_frequency": Amount(frequencies, "kHz"),
        "baseband.given.channel_frequency": None,
    }
    if baseband.stated("emphasis_gain"):
        # One figure says nothing of other channels, so lend it the CCIR curve's shape. 0 dB means none.
        stated, resonance = baseband.value("emphasis_gain"), emphasis_resonance.bare(top)
        studied = min(baseband.value("channel_frequency"), top)
        shape = emphasis_gain.bare(frequencies, resonance) - emphasis_gain.bare(studied, resonance)
        changes["baseband.given.emphasis_gain"] = Amount(
            np.clip(stated + shape * bool(stated), -20, 20), "dB"
        )
    return Worksheet(worksheet.design.with_values(changes), Context(warn=False))
