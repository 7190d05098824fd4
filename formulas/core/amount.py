"""A number with its unit, and how many of its digits are worth printing."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from formulas.core.units import UNITS, Real, rescale

_SIGNIFICANT = 4
_BEST_AVAILABILITY = 99.99999  # %: three seconds a year, beyond which no fading law is known


@dataclass(frozen=True, eq=False)
class Amount:
    """A bare number or array with the symbol of its unit. It does no arithmetic."""

    value: Real
    unit: str = ""
    exact: bool = False  # stated by someone, so printed in full
    resolution: float = 0.0  # one in the last digit written, in `unit`
    may_be_thousands: bool = False  # typed like 1.100, which is read as a decimal
    qualifier: str = ""  # what was said after the unit, such as "rms"

    def to(self, unit: str) -> Real:
        return rescale(self.value, self.unit, unit)

    @property
    def is_understated(self) -> bool:
        """Whether its digits are only a lower bound."""
        beyond = self.unit == "%" and not np.ndim(self.value) and _BEST_AVAILABILITY < self.value < 100
        return bool(beyond) and float(self.digits()) == _BEST_AVAILABILITY

    @property
    def figure(self) -> str:
        """The digits, marked if they are a bound."""
        return ">\u00a0" * self.is_understated + self.digits()

    def digits(self, extra: int = 0) -> str:
        """The number as it is printed, with `extra` digits beyond the usual."""
        if np.ndim(self.value):
            low, high = (Amount(end(self.value), self.unit).digits() for end in (np.min, np.max))
            return f"{low} … {high}"
        value = float(self.value) + 0.0
        if not math.isfinite(value):
            return {math.inf: "∞", -math.inf: "-∞"}.get(value, "?")
        if self.exact and float(f"{value:.8g}") == float(f"{value:.13g}"):
            return _tidy(f"{value:.8g}")
        if self.exact and self.unit == "deg":
            return f"{value:.{6 + extra}f}".rstrip("0").rstrip(".")
        if UNITS[self.unit].decibels:
            return _fixed(value, 2 + extra)
        if self.unit == "%" and 99 < value < 100:
            # An availability is read by what it lacks, so it is never rounded up to 100.
            first = -math.floor(math.log10(100 - value))
            if extra:
                return _fixed(value, max(min(first + 2, 9), first) + extra - 1)
            return _fixed(min(value, _BEST_AVAILABILITY), min(first + 2, 5))
        if value == 0:
            return "0"
        order = math.floor(math.log10(abs(value)))
        if not -5 <= order < 9:
            return _tidy(f"{value:.{_SIGNIFICANT + extra}g}")
        text = _fixed(value, max(_SIGNIFICANT - 1 - order + extra, 0))
        return text.rstrip("0").rstrip(".") if "." in text and math.isclose(float(text), value) else text

    def __str__(self) -> str:
        return f"{self.figure} {self.unit}".strip()


def _fixed(value: float, decimals: int) -> str:
    """A half goes up, however the sum that gave it was ordered: 135.65 is 135.7 every time."""
    nudge = min(abs(value) * 1e-13, 10.0 ** -(decimals + 3))
    return f"{round(value + math.copysign(nudge, value), decimals) + 0.0:.{decimals}f}"


def _tidy(text: str) -> str:
    mantissa, _, exponent = text.partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else text
