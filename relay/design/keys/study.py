"""[check], [cost] and [search]: what to do with a design, as against what it is."""

from __future__ import annotations

from typing import Annotated, Any

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.quantities import amount_of
from formulas.core.text import Text
from formulas.core.variable import Var
from relay.design.fields import Measured, Stated, Table, Words
from relay.design.keys.cost import Cost

TOLERANCE = Var("", "dB", "tolerance", least=0, most=50)
PER_CENT_PER_DB = 20  # the customary pairing of 0.1 dB with 2 %


class Tolerance(Measured):
    """In decibels, or as a percentage of a power."""

    def read(self, value: Any) -> Stated:
        amount = amount_of(value)
        if amount.unit not in ("dB", "%"):
            raise InputError(Text('write it like "0.5 dB" or "10 %"'))
        return super().read(Amount(amount.value / PER_CENT_PER_DB, "dB") if amount.unit == "%" else amount)


class Check(Table):
    tolerance: Annotated[Stated, Tolerance(TOLERANCE)] = None
    sheet: Words = ""


class StudyKeys(Table):
    check: Check | None = None
    cost: Cost | None = None
    # Its keys are those of the whole design, so the search checks them itself.
    search: dict[str, Any] | None = None
