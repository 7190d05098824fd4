"""What a quantity is: its symbol, unit and meaning, and which values it may take."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from formulas.core.amount import Amount
from formulas.core.errors import InputError, UnitError
from formulas.core.operations import ROUNDING
from formulas.core.parsing import check_qualifier
from formulas.core.quantities import amount_of
from formulas.core.text import Text, either
from formulas.core.units import UNITS, Real, rescale, units_like

_ABOVE, _AT_LEAST, _AT_MOST, _BELOW = Text("above"), Text("at least"), Text("at most"), Text("below")


def _short_of(value: float, bound: float) -> bool:
    """By more than rounding. Nothing below zero passes for zero, since a root may follow."""
    return value < bound and not math.isclose(value, bound, rel_tol=ROUNDING)


@dataclass(frozen=True)
class Var:
    """An argument, a result or a design key.

    A value that breaks `above`, `least`, `most`, `below` or `whole` is impossible and is refused.
    One outside `valid` is merely beyond what the model was made for, and draws a warning.
    """

    symbol: str
    unit: str
    meaning: str  # a key of the translation catalogue
    above: float = -math.inf
    least: float = -math.inf
    most: float = math.inf
    below: float = math.inf
    whole: bool = False
    valid: tuple[float, float] = (-math.inf, math.inf)
    less_is_better: bool = False  # so the worst of several is the greatest

    @property
    def label(self) -> Text:
        return Text(self.meaning)

    def within(self, low: float = -math.inf, high: float = math.inf) -> Var:
        """The same quantity, for a formula that is valid only from `low` to `high`."""
        return replace(self, valid=(low, high))

    def called(self, symbol: str, meaning: str) -> Var:
        """A quantity with this one's unit and bounds."""
        return replace(self, symbol=symbol, meaning=meaning)

    def measured_in(self, unit: str) -> Var:
        """The same quantity, for a formula whose constants assume another unit."""

        def moved(bound: float) -> Any:
            return rescale(bound, self.unit, unit) if math.isfinite(bound) else bound

        bounds = {name: moved(getattr(self, name)) for name in ("above", "least", "most", "below")}
        return replace(self, unit=unit, valid=(moved(self.valid[0]), moved(self.valid[1])), **bounds)

    def read(self, value: object) -> Amount:
        """A caller's value, with its unit checked and kept."""
        amount = amount_of(value, self.unit)
        if self.unit and not amount.unit:
            examples = either(f'"{each}"' for each in self._readings(amount))
            raise UnitError(
                Text(
                    "the unit is missing: write it like {examples} ({units})",
                    examples=examples,
                    units=units_like(self.unit),
                )
            )
        rescale(1.0, amount.unit, self.unit)
        check_qualifier(amount, self.meaning)
        if UNITS[self.unit].decibels and not UNITS[amount.unit].decibels and np.min(amount.value) <= 0:
            raise InputError(
                Text("{amount} is impossible: it must be above 0 {unit}", amount=amount, unit=amount.unit)
            )
        return amount

    def _readings(self, bare: Amount) -> list[Amount]:
        """What a bare number may have meant. Offering only one would invite the wrong one."""
        value = 1.0 if np.ndim(bare.value) else bare.value
        readings = [Amount(value, self.unit, exact=True)]
        if self.unit == "%" and 0 < value < 1:
            readings.insert(0, Amount(100 * value, "%", exact=True))
        if self.unit == "dBm" and value > 0:
            readings.insert(0, Amount(value, "W", exact=True))
        return readings

    @cached_property
    def _plain(self) -> tuple[float, float]:
        """Strictly between these, a value is neither impossible nor doubtful."""
        return max(self.above, self.least, self.valid[0]), min(self.below, self.most, self.valid[1])

    def check(self, value: Real, *, finite: bool = True) -> Text | None:
        """Refuse an impossible value, in this unit. Return the warning for a doubtful one."""
        low, high = (np.min(value), np.max(value)) if isinstance(value, np.ndarray) else (value, value)
        if not self.whole and self._plain[0] < low and high < self._plain[1]:
            return None
        if math.isnan(low) or (finite and (math.isinf(low) or math.isinf(high))):
            raise InputError(
                Text("the {meaning} is not a finite number: give a real value", meaning=self.label)
            )
        for broken, found, words, bound in (
            (low <= self.above > -math.inf, low, _ABOVE, self.above),
            (_short_of(low, self.least), low, _AT_LEAST, self.least),
            (_short_of(self.most, high), high, _AT_MOST, self.most),
            (high >= self.below < math.inf, high, _BELOW, self.below),
        ):
            if broken:
                raise InputError(
                    Text(
                        "{value} is impossible: the {meaning} must be {relation} {bound}",
                        value=self._stated(found),
                        meaning=self.label,
                        relation=words,
                        bound=self._stated(bound),
                    )
                )
        if self.whole and np.any(np.mod(value, 1)):
            raise InputError(Text("the {meaning} must be a whole number", meaning=self.label))
        too_low = _short_of(low, self.valid[0])
        if too_low or _short_of(self.valid[1], high):
            return Text(
                "{quantity} is {value}, outside the range of validity ({valid})",
                quantity=self.label,
                value=self._stated(low if too_low else high),
                valid=self.validity,
            )
        return None

    @property
    def validity(self) -> Text | None:
        low, high = map(self._stated, self.valid)
        if math.isinf(low.value):
            return None if math.isinf(high.value) else Text("up to {high}", high=high)
        if math.isinf(high.value):
            return Text("from {low}", low=low)
        return Text("{low} to {high}", low=low, high=high)

    def _stated(self, value: float) -> Amount:
        return Amount(float(value), self.unit, exact=True)
