"""Keys that hold a list of tables."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from formulas import InputError
from formulas.core.text import Text
from formulas.core.variable import Var
from relay.design.fields import Table
from relay.worksheet.step import Setting, numbered

MOST_ITEMS = 360  # of one list on one hop: a radial for every degree
EMPTY = "none"


class Item(Table):
    """One table of a list. Its symbols carry its number."""

    def settings(self, prefix: str = "") -> Iterator[tuple[str, Setting]]:
        number = int(prefix.split(".")[-2])
        for key, setting in super().settings(prefix):
            yield key, replace(setting, var=numbered(setting.var, number))


def listed(value: Any, *, most: int, cure: Text) -> Any:
    """One table may stand for a list of one."""
    items = [value] if isinstance(value, Mapping) else value
    if isinstance(items, list) and len(items) > most:
        raise InputError(Text("more than the limit of {most} on one hop: {cure}", most=most, cure=cure))
    return items


def emptied(key: str, items: list[Any] | None, var: Var) -> Iterator[tuple[str, Setting]]:
    """An empty list has to be stated too, or it would not hide the list in [defaults]."""
    if items == []:
        yield key, Setting(var, EMPTY)
