"""The questions that decide which rules apply to a hop."""

from __future__ import annotations

from collections.abc import Callable

from formulas.core.variable import Var
from relay.worksheet.sheet import Sheet

ENDS = ("tx", "rx")
PROPAGATION = Var("", "", "propagation")


def is_scatter(hop: Sheet) -> bool:
    return hop.stated("propagation") and hop.value("propagation") == "troposcatter"


def is_line_of_sight(hop: Sheet) -> bool:
    """True of obstructed paths too: of every hop that does not rely on scatter."""
    return not is_scatter(hop)


def is_multichannel(sheet: Sheet) -> bool:
    return sheet.stated("channels")


def states(*names: str) -> Callable[[Sheet], bool]:
    return lambda sheet: sheet.stated(*names)
