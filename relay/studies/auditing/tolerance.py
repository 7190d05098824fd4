"""How near a claimed figure must be to agree."""

from __future__ import annotations

import math
from decimal import Decimal

from formulas.core.amount import Amount
from formulas.core.units import UNITS
from relay.design.keys.study import PER_CENT_PER_DB

USUAL = 0.1  # dB

# Half a unit of the last digit, and the twentieth that rounding twice can add: 86.49, 86.5, 87.
_ROUNDING = 0.55
_LIKE_POWER = ("power", "power at zero level", "weighted noise", "noise variance", "percentage")
_METRES_PER_DB = 5


def allowance(name: str, claimed: Amount, decibels: float) -> float:
    """In the claim's own unit: the digits written, or the tolerance if that is wider."""
    return max(_ROUNDING * _last_digit(claimed), _tolerated(name, claimed, decibels))


def is_near(claimed: Amount, found: Amount | None, allowed: float) -> bool:
    if found is None:
        return False
    value = float(claimed.value)
    return abs(float(found.to(claimed.unit)) - value) <= allowed + 1e-12 * abs(value)


def _last_digit(claimed: Amount) -> float:
    if claimed.resolution or claimed.unit or claimed.value % 1 == 0:
        return claimed.resolution
    # A bare number reaches us as a float, which has lost only its trailing zeros.
    return math.pow(10, int(Decimal(repr(claimed.value)).as_tuple().exponent))


def _tolerated(name: str, claimed: Amount, decibels: float) -> float:
    unit = UNITS[claimed.unit]
    # A bearing or an altitude counts from an arbitrary zero, so a share of it means nothing.
    if unit.decibels or (unit.symbol == "deg" and "azimuth" in name):
        return decibels
    if unit.kind == "length" and name.endswith(("altitude", "ground")):
        return float(Amount(decibels * _METRES_PER_DB, "m").to(claimed.unit))
    size = abs(float(100 - claimed.value if name == "availability" else claimed.value))
    if unit.kind == "temperature":
        return abs(float(claimed.to("K"))) * decibels * PER_CENT_PER_DB / 100
    return float(size * decibels * PER_CENT_PER_DB / (100 if unit.kind in _LIKE_POWER else 200))
