"""The legs of a hop that goes by way of passive repeaters."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.design.model import contents
from relay.document.model import Table
from relay.memo import tables
from relay.memo.network.directions import links_of
from relay.rules.models import choice
from relay.rules.network.legs import passives_of
from relay.rules.network.passive import legs_of
from relay.worksheet.sheet import Sheet


def passive_name(item: Sheet) -> Text | str:
    return choice(item, "via") or Text("passive repeater {number}", number=item.name.rpartition(".")[2])


def titled_legs(worksheet: DesignSheets, hop: Sheet) -> Iterator[tuple[Text, Sheet]]:
    if legs := legs_of(hop):
        start, end = contents(worksheet.design).network.links[worksheet.hops.index(hop)].stations
        stops = [start.name, *map(passive_name, passives_of(hop)), end.name]
        for number, leg in enumerate(legs, 1):
            title = Text(
                "Leg {number}: {start} to {end}", number=number, start=stops[number - 1], end=stops[number]
            )
            yield title, leg


def leg_tables(worksheet: DesignSheets, *, brief: bool = False) -> Iterator[Table]:
    """One for each link, with a column for each leg in each direction."""
    for link in links_of(worksheet):
        if legs := [leg for hop in link for leg in legs_of(hop)]:
            caption = Text("The legs of {hop}, numbered as the signal meets them.", hop=link[0].name)
            columns = tables.sheet_columns(worksheet, results_only=brief, of=legs)
            yield from tables.hop_tables(caption, columns, symbols=not brief, grouped=True)
