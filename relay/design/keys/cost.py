"""[cost]: what the design costs, and what its named alternatives would."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from formulas import InputError
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.economics import cost
from relay.design.fields import Measured, Table, Words, measure, words
from relay.worksheet.step import Setting

MOST_ALTERNATIVES, MOST_LINES = 20, 1000

_FIRST_YEAR = Var("", "", "first year of service", least=1, most=9999, whole=True)
_DATE = Var("", "", "year of the payment", least=0, most=9999)


def _single(var: Var, value: Any) -> Setting:
    setting = measure(var, value)
    if setting.ndim:
        raise InputError(Text("a cost is of one design: give one value, not an array"))
    return setting


class Single(Measured):
    def read(self, value: Any) -> Setting:
        return _single(self.var, value)


class Itemized(Measured):
    """One figure, or a table of them under the user's own names."""

    def read(self, value: Any) -> dict[str, Setting]:
        if not isinstance(value, Mapping):
            return {"": _single(self.var, value)}
        parts = {}
        for name, part in _few(dict(value), MOST_LINES).items():
            try:
                parts[words(name)] = _single(self.var, part)
            except InputError as error:
                raise InputError(Text("{name}: {fault}", name=name, fault=error.text)) from None
        return parts


def number(setting: Setting | None, otherwise: float = 0.0) -> float:
    return float(setting.value.to(setting.var.unit)) if setting else otherwise


def _few(value: Any, most: int) -> Any:
    if isinstance(value, list | dict) and len(value) > most:
        raise InputError(Text("more than the limit of {most:d}: combine some", most=most))
    return value


def _lines(value: Any, most: int = MOST_LINES) -> Any:
    """One table may stand for a list of one."""
    return _few([value] if isinstance(value, Mapping) else value, most)


class Priced(Table):
    name: Words
    price: Annotated[Setting, Single(cost.PRICE)]
    quantity: Annotated[Setting | None, Single(cost.QUANTITY)] = None


class Payment(Table):
    name: Words = ""
    year: Annotated[Setting, Single(_DATE)]
    amount: Annotated[Setting, Single(cost.PAYMENT)]


class Outlay(Table):
    name: Words = ""
    capital: Annotated[Setting | None, Single(cost.CAPITAL)] = None
    items: Annotated[list[Priced], BeforeValidator(_lines)] = Field(default_factory=list)
    overheads: Annotated[dict[str, Setting], Itemized(cost.OVERHEADS)] = Field(default_factory=dict)
    yearly: Annotated[dict[str, Setting], Itemized(cost.YEARLY)] = Field(default_factory=dict)
    payments: Annotated[list[Payment], BeforeValidator(_lines)] = Field(default_factory=list)
    residual: Annotated[Setting | None, Single(cost.RESIDUAL)] = None

    @property
    def is_deferred(self) -> bool:
        return bool(self.yearly or self.payments or self.residual)

    @property
    def is_priced(self) -> bool:
        return bool(self.capital or self.items or self.is_deferred)


class Alternative(Outlay):
    name: Words

    @model_validator(mode="after")
    def _has_a_price(self) -> Self:
        """An empty one would cost nothing, and win."""
        if not self.is_priced:
            raise InputError(Text("has no price: give its capital, items, yearly or payments"))
        return self


class Cost(Outlay):
    currency: Words = ""
    rate: Annotated[Setting | None, Single(cost.RATE)] = None
    years: Annotated[Setting | None, Single(cost.YEARS)] = None
    first_year: Annotated[Setting | None, Single(_FIRST_YEAR)] = None
    alternative: Annotated[list[Alternative], BeforeValidator(partial(_lines, most=MOST_ALTERNATIVES))] = (
        Field(default_factory=list)
    )

    def years_until(self, payment: Payment) -> float:
        """It is paid at the end of its year."""
        return number(payment.year) - number(self.first_year, 1) + 1

    @model_validator(mode="after")
    def _can_be_compared(self) -> Self:
        outlays: list[Outlay] = [self, *self.alternative]
        if any(each.is_deferred for each in outlays) and not (self.rate and number(self.years)):
            raise InputError(
                Text('money that is paid later needs rate and years, like rate = "12 %" and years = 12')
            )
        names = [each.name.casefold() for each in outlays if each.is_priced]
        if twice := [each.name for each in outlays if each.name and names.count(each.name.casefold()) > 1]:
            raise InputError(Text("two alternatives are named {name}: rename one", name=twice[0]))
        for payment in (payment for each in outlays for payment in each.payments):
            if not 0 <= self.years_until(payment) <= number(self.years):
                first = number(self.first_year, 1)
                outside = Text(
                    "a payment in year {year:g} lies outside the years of service, {first:g} to {last:g}: "
                    "check its year, or years and first_year",
                    year=number(payment.year),
                    first=first,
                    last=first + number(self.years) - 1,
                )
                raise InputError(outside)
        return self
