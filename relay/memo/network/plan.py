"""The frequency plan in words and in a table."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.core.amount import Amount
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.propagation.patterns import ITU_F699
from relay.budgeting.sheets import DesignSheets
from relay.design.model import contents
from relay.document.model import Block, Heading, Inline, Paragraph, Table
from relay.memo.network.channels import Channel, channels_of
from relay.memo.network.directions import links_of
from relay.memo.network.plan_chart import plan_chart
from relay.memo.tables import ABSENT
from relay.memo.working import value_of
from relay.rules.models import ENDS

_TYPED = "*"
_POLARIZATIONS = {"horizontal": Text("horizontal"), "vertical": Text("vertical")}


def sources(worksheet: DesignSheets) -> Iterator[Source]:
    """What the plan rests on, beside the sources of its steps."""
    if plan := contents(worksheet.design).network.plan:
        if plan.arrangement:
            yield plan.arrangement.source
        if not all(hop.states(f"{end}.pattern") for hop in worksheet.hops for end in ENDS):
            yield ITU_F699


def _described(worksheet: DesignSheets) -> Text:
    plan = contents(worksheet.design).network.plan
    assert plan
    centre = Amount(plan.centre, "MHz", exact=True)
    if not plan.arrangement:
        return Text(
            "The frequencies are the design's own, and the halves of the band meet at {centre}.",
            centre=centre,
        )
    lower, upper = (
        Amount(round(plan.centre + offset, 6), "MHz", exact=True) for offset in plan.arrangement.offsets
    )
    return Text(
        "The arrangement is that of {source}, about {centre}. Channel n is at {lower} + n × {spacing} in the "
        "lower half, and n′ at {upper} + n × {spacing} in the upper.",
        source=plan.arrangement.source.mention,
        centre=centre,
        lower=lower,
        upper=upper,
        spacing=Amount(plan.arrangement.spacing, "MHz", exact=True),
    )


def _cells(channel: Channel | None, *, numbered: bool, marked: bool) -> list[Inline]:
    if not channel:
        return [ABSENT] * (2 + numbered)
    frequency, polarization = (
        _TYPED * (marked and key in channel.typed) for key in ("frequency", "polarization")
    )
    return [
        *[channel.label or ABSENT] * numbered,
        [value_of(channel.frequency), frequency],
        [_POLARIZATIONS.get(channel.polarization, channel.polarization), polarization],
    ]


def plan_table(worksheet: DesignSheets) -> Iterator[Block]:
    if not (channels := channels_of(worksheet)):
        return
    links = links_of(worksheet)
    ways = max(map(len, links))
    numbered = any(channel.number for channel in channels.values())
    marked = any("frequency" not in channel.typed for channel in channels.values())
    there = [*[Text("Channel")] * numbered, Text("Frequency, MHz"), Text("Polarization")]
    back = [*[Text("Return channel")] * numbered, Text("Return frequency, MHz"), Text("Return polarization")]
    rows: list[list[Inline]] = []
    for link in links:
        own = [*map(channels.get, link), None][:ways]
        rows.append(
            [link[0].name, *(c for each in own for c in _cells(each, numbered=numbered, marked=marked))]
        )
    head = [Text("Hop"), *there, *back * (ways - 1)]
    yield Table(Text("Frequencies and polarizations."), head, rows, "l" + ("r" * numbered + "rl") * ways)
    if marked and any(channel.typed for channel in channels.values()):
        yield Paragraph([_TYPED, " ", Text("Stated in the design, not assigned by the plan.")], small=True)


def in_memo(worksheet: DesignSheets) -> Iterator[Block]:
    if table := list(plan_table(worksheet)):
        yield Heading(Text("Frequency plan"))
        yield Paragraph(_described(worksheet))
        yield from plan_chart(worksheet)
        yield from table
