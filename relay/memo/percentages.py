"""The table of noise and fades at the shares of the time that the design lists."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.document.model import Inline, Table
from relay.memo.tables import ABSENT
from relay.rules.percentages import KEY, fades_of
from relay.worksheet.sheet import Sheet

_ACROSS = 6


def percentage_table(route: Sheet) -> Iterator[Table]:
    caption = Text(
        "The noise and the fades that are exceeded for each share of the time. A scatter hop's fade is "
        "below its own median, over the year."
    )
    items, fades = route.items(KEY), {hop.name: hop.cached(fades_of) for hop in route.hops}
    for start in range(0, len(items), _ACROSS):
        part = slice(start, start + _ACROSS)
        noises = (item.if_known("noise") for item in items[part])
        rows: list[Sequence[Inline]] = [
            [Text("Noise of the route"), *(s.amount if s else ABSENT for s in noises)]
        ]
        rows += [
            [Text("Fade on {hop}", hop=name), *(Amount(depth, "dB") for depth in depths[part])]
            for name, depths in fades.items()
            if depths
        ]
        head: list[Inline] = [route.name, *(item["time"].amount for item in items[part])]
        yield Table(caption, head, rows, "l" + "r" * (len(head) - 1))
