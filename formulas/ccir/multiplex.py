"""The multiplex plan: where each telephone channel lies in the baseband. All in kHz."""

from __future__ import annotations

from functools import cache
from itertools import product
from math import ceil
from typing import NamedTuple

from formulas.ccir.tables import CAPACITIES, CHANNEL_SPACING
from formulas.core.declaration import formula
from formulas.core.operations import at_most, where
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real
from formulas.core.variable import Var
from formulas.symbols import CHANNEL_FREQUENCY

CCITT_PLAN = Source(
    Text("CCITT plan"),
    Text("The CCITT's plan of groups and supergroups, and Rec. 399's test slots"),
    confirmed=False,
)

SUPERGROUP = Var("s", "", "supergroup", whole=True, least=1, most=16)
GROUP = Var("g", "", "group", whole=True, least=1, most=5)
NUMBER = Var("n", "", "channel in its group", whole=True, least=1, most=12)
TONE = Var("f_a", "kHz", "audio tone", least=0, most=4)

TEST_SLOTS = (70, 270, 534, 1248, 2438, 3886, 5340, 7600, 11_700)
PER_SUPERGROUP = 60


class Address(NamedTuple):
    supergroup: int
    group: int
    number: int


@formula(CHANNEL_FREQUENCY, CCITT_PLAN, supergroup=SUPERGROUP, group=GROUP, number=NUMBER, tone=TONE)
def tone_in_baseband(supergroup: Real, group: Real, number: Real, tone: Real = 2) -> Real:
    """Each translation takes a lower sideband, but supergroup 2 is sent as it is.

    A tone of 2 kHz is the channel's centre.

    >>> tone_in_baseband(2, 3, 5).magnitude
    426.0
    """
    in_supergroup = 372 + 48 * group - (112 - 4 * number - tone)
    higher = where(at_most(supergroup, 2), in_supergroup, 372 + 248 * supergroup - in_supergroup)
    return where(at_most(supergroup, 1), 612 - in_supergroup, higher)


@cache
def centres() -> dict[Address, float]:
    every = map(Address._make, product(range(1, 17), range(1, 6), range(1, 13)))
    return {address: float(tone_in_baseband.bare(*address)) for address in every}


def supergroup_edges(supergroup: int) -> tuple[float, float]:
    own = [centre for address, centre in centres().items() if address.supergroup == supergroup]
    return min(own) - CHANNEL_SPACING / 2, max(own) + CHANNEL_SPACING / 2


def channels_in(count: float, bottom: float, top: float) -> dict[Address, float]:
    """Empty unless the band is one of supergroups 1 to 16."""
    planned = bottom >= supergroup_edges(1)[0] and top <= supergroup_edges(16)[1] and count > 24
    return {address: centre for address, centre in centres().items() if planned and bottom < centre < top}


def address_of(frequency: float, count: float, bottom: float, top: float) -> Address | None:
    """The nearest channel of the band.

    >>> address_of(2540, 600, 60, 2540)
    Address(supergroup=10, group=1, number=1)
    """
    channels = channels_in(count, bottom, top)
    return min(channels, key=lambda address: abs(channels[address] - frequency), default=None)


def usual_band(count: int) -> tuple[float, float]:
    """Rec. 380's. Otherwise channels side by side, whole supergroups, or part of the next larger band.

    >>> [usual_band(count) for count in (6, 48, 240, 1500)]
    [(12, 36.0), (60, 252.0), (60.0, 1052.0), (312, 6892.0)]
    """
    if count in CAPACITIES:
        return CAPACITIES[count].band
    larger = min((capacity for capacity in CAPACITIES if capacity > count), default=max(CAPACITIES))
    bottom, top = CAPACITIES[larger].band
    if PER_SUPERGROUP < count < 16 * PER_SUPERGROUP:
        return supergroup_edges(1)[0], supergroup_edges(ceil(count / PER_SUPERGROUP))[1]
    return bottom, bottom + CHANNEL_SPACING * ceil((top - bottom) * count / larger / CHANNEL_SPACING)


def usual_deviation(count: int) -> float:
    """Rec. 404's or, between two capacities, the lesser of theirs.

    >>> [usual_deviation(count) for count in (6, 48, 240, 1200)]
    [35, 35, 200, 140]
    """
    below = max((capacity for capacity in CAPACITIES if capacity <= count), default=min(CAPACITIES))
    above = min((capacity for capacity in CAPACITIES if capacity >= count), default=max(CAPACITIES))
    return min(CAPACITIES[below].deviation, CAPACITIES[above].deviation)
