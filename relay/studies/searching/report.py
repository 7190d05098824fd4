"""A search in the terminal."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.document.model import Banner, Block, Bullets, Heading, Inline, Table
from relay.studies.searching.result import Search, choice_text, heading, rows_of
from relay.studies.searching.sweep import Columns, Swept

_MOST_ON_FRONT = 15
_CRITERIA = {"cost": Text("present cost"), "margin": Text("margin")}


def _table(swept: Swept, columns: Columns) -> Table:
    head: list[Inline] = ["#", *(heading(swept, axis) for axis in swept.space.axes), Text("Margin")]
    head += [Text("Present cost")] * ("cost" in columns)
    rows: list[list[Inline]] = []
    for number, (values, margin, cost) in enumerate(rows_of(swept, columns), 1):
        cells = [value if isinstance(value, Amount) else choice_text(value) for value in values.values()]
        rows.append([str(number), *cells, Amount(margin, "dB"), *([] if cost is None else [Amount(cost)])])
    return Table("", head, rows, "r" * len(head))


def search_report(search: Search) -> Iterator[Block]:
    swept = search._swept
    if swept.design.title:
        yield Heading(swept.design.title)
    if search.feasible:
        criteria = tuple(dict.fromkeys(_CRITERIA.get(each.name, each.name) for each in swept.space.criteria))
        yield Heading(Text("Ranked by {criteria}", criteria=criteria), 2)
        yield _table(swept, swept.ranked)
    if search.feasible and swept.traded:
        count = len(swept.front["margin"])
        shown = np.unique(np.linspace(0, count - 1, _MOST_ON_FRONT).round().astype(int))
        title = Text(
            "Trade-off front: {name} against margin", name=_CRITERIA.get(swept.traded.name, swept.traded.name)
        )
        yield Heading([title, f" ({len(shown)}/{count})" if len(shown) < count else ""], 2)
        yield _table(swept, {name: column[shown] for name, column in swept.front.items()})
    if warnings := search._warnings():
        yield Heading(Text("Warnings"), 2)
        yield Bullets(warnings)
    tone, word = ("pass", Text("FOUND")) if search.feasible else ("fail", Text("NOT FOUND"))
    yield Banner(tone, word, search._summary())
