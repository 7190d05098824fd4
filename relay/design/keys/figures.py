"""`given` and `claimed`: figures stated under the names of results."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from math import inf
from typing import Any

from pydantic import ValidationError
from pydantic_core import InitErrorDetails, core_schema

from formulas import InputError
from formulas.core.text import Text, suggestion
from formulas.core.variable import Var
from relay.design.fields import measure
from relay.worksheet.book import figure_named, first_item
from relay.worksheet.step import Setting


@dataclass(frozen=True)
class Figures:
    """Results by dotted name. Not a Mapping, so that they stay out of a table's own settings."""

    by_name: Mapping[str, Setting]


NO_FIGURES = Figures({})


@dataclass(frozen=True, eq=False)
class Named:
    """Marks a field that holds Figures. A claim may be impossible: finding that is the audit's job."""

    known: Mapping[str, Var]
    bounded: bool = True
    of_any: Mapping[str, Var] = field(default_factory=dict)  # figures that may follow a name of the user's

    def read(self, table: Any) -> Figures:
        if not isinstance(table, Mapping):
            raise InputError(Text('name a result, as in given.diffraction_loss = "10 dB"'))
        figures: dict[str, Setting] = {}
        faults = []
        for name, value in dotted(table):
            try:
                figures |= {key: measure(self._var(key), value) for key in self._names(name)}
            except InputError as error:
                faults.append(
                    InitErrorDetails(type="value_error", loc=(name,), input=value, ctx={"error": error})
                )
        if faults:
            raise ValidationError.from_exception_data("figures", faults)
        return Figures(figures)

    def _names(self, name: str) -> list[str]:
        if first_item(name) in self.known or self._after_a_name(name):
            return [name]
        if f"tx.{name}" in self.known:
            return [f"tx.{name}", f"rx.{name}"]
        raise InputError(Text("no result has this name: {cure}", cure=suggestion(name, self.known)))

    def _after_a_name(self, name: str) -> Var | None:
        owner, _, figure = name.rpartition(".")
        return self.of_any.get(figure) if owner and first_item(name) not in self.known else None

    def _var(self, name: str) -> Var:
        var = self._after_a_name(name) or figure_named(name, self.known)
        return var if self.bounded else replace(var, above=-inf, least=-inf, most=inf, below=inf)

    def __get_pydantic_core_schema__(self, *_: object) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)


def dotted(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, Mapping):
            yield from dotted(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value
