"""Baseband limits and deviations for the standard capacities. All in kHz."""

from typing import NamedTuple


class Capacity(NamedTuple):
    band: tuple[float, float]  # Rec. 380
    deviation: float  # Rec. 404: rms, of the test tone
    other_deviations: tuple[float, ...] = ()


CAPACITIES = {
    12: Capacity((12, 60), 35),
    24: Capacity((12, 108), 35),
    60: Capacity((60, 300), 200, (50, 100)),
    120: Capacity((60, 552), 200, (50, 100)),
    300: Capacity((60, 1300), 200),
    600: Capacity((60, 2540), 200),
    960: Capacity((60, 4028), 200),
    1260: Capacity((60, 5636), 140, (200,)),
    1800: Capacity((312, 8204), 140),
    2700: Capacity((312, 12388), 140),
}

CHANNEL_SPACING = 4.0
