"""Stated figures that do not follow a key, and so mislead when that key is varied."""

from __future__ import annotations

from collections.abc import Iterable

from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.design.lookup import Key
from relay.wording import some
from relay.worksheet.worksheet import behind


def held_figures(worksheet: DesignSheets, keys: Iterable[Key]) -> list[Text]:
    """Warnings, from a worksheet in which each of the keys is stated."""
    places: dict[tuple[Text | str, str], dict[str, None]] = {}
    for key in keys:
        name = key.name if key.of_hops or key.name.startswith("video.") else key.name.partition(".")[2]
        for hop in worksheet.hops if key.hop is None else [worksheet.hops[key.hop]]:
            for figure in (*hop.entries.given, *["system_value"] * hop.states("system_value")):
                fact = hop.book.facts.get(figure)
                predicted = hop.predicted(fact.names[0] if fact else figure)
                own = hop.if_known(fact.names[0] if fact else figure)
                ignored = behind(filter(None, [predicted])) - behind(filter(None, [own]))
                unheard = figure == "system_value" and name == "power"  # whatever else is known of the radio
                if unheard or {step.name for step in ignored} & {name, f"tx.{name}", f"rx.{name}"}:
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
