"""The same sheets with every channel of the band under study at once."""

from __future__ import annotations

import numpy as np

from relay.worksheet.sheet import Sheet
from relay.worksheet.variation import along_new_axis, varied

_POINTS = 61


def across_the_band(sheet: Sheet) -> Sheet:
    """`channel_frequency` runs from the bottom of the band to its top, along a first axis."""
    bottom, top = sheet.value("band_bottom"), sheet.value("band_top")
    frequencies = np.linspace(np.maximum(bottom, top / 1000), top, _POINTS)
    return varied(sheet, {"channel_frequency": along_new_axis(sheet, frequencies)})
