"""Stated figures that do not follow a key, and so mislead when that key is varied."""

from __future__ import annotations

from collections.abc import Iterable

from formulas.core.text import Text
from relay.budgeting.sheets import Worksheet
from relay.budgeting.verdict import some
from relay.design.lookup import Key
from relay.worksheet.step import Step


def _inputs_behind(steps: Iterable[Step]) -> set[str]:
    seen, edge = set[Step](), set(steps)
    while edge:
        seen |= edge
        edge = {other for step in edge for other in step.reads} - seen
    return {step.name for step in seen if step.origin == "input"}


def held_figures(worksheet: Worksheet, keys: Iterable[Key]) -> list[Text]:
    """Warnings, from a worksheet in which each of the keys is stated."""
    places: dict[tuple[Text | str, str], dict[str, None]] = {}
    for key in keys:
        name = key.name if key.of_hops else key.name.partition(".")[2]
        for hop in worksheet.hops if key.hop is None else [worksheet.hops[key.hop]]:
            for figure in (*hop.entries.given, *["system_value"] * hop.stated("system_value")):
                if _inputs_behind(hop.displaced(figure) or ()) & {name, f"tx.{name}", f"rx.{name}"}:
                    places.setdefault((hop[figure].label, key.name), {})[hop.name] = None
    return [
        Text(
            "{places}: {figure}: it is stated, so it does not change with {key}.",
            places=some(list(hops)),
            figure=figure,
            key=key,
        )
        for (figure, key), hops in places.items()
    ]
