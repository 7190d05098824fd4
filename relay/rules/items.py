"""The items of a list in a design, such as obstacles or echoes."""

from __future__ import annotations

from dataclasses import replace

from formulas.core.variable import Var
from relay.worksheet.sheet import Sheet


def numbered(var: Var, number: int) -> Var:
    return replace(var, symbol=f"{var.symbol}{number}") if var.symbol else var


def items(hop: Sheet, key: str) -> list[str]:
    """The keys of a list's items. An empty list, stated to hide the default one, counts as used."""
    hop.optional(key)
    return hop.under(key)
