"""The exposures, worst first: at one receiver, and in the whole network with what would cure them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.document.model import Block, Bullets, Digits, Heading, Inline, Paragraph, Strong, Table, UnitOf
from relay.memo.network.patterns import antenna_patterns
from relay.rules.network.listing import HARMLESS, HARMLESS_RATIO, Exposure, Listing, listing_of
from relay.worksheet.sheet import Sheet

_IN_REPORT, _IN_MEMO = 5, 20
_CURED_IN_REPORT, _CURED_IN_MEMO = 1, 3
_KINDS = {
    "adjacent-channel": Text("adjacent channel"),
    "sending-antenna": Text("sending antenna"),
    "receiving-antenna": Text("receiving antenna"),
    "over-reach": Text("over-reach"),
    "other-path": Text("another path"),
}
_FIGURES = {
    "tx_angle": Text("Sent at"),
    "rx_angle": Text("Heard at"),
    "distance": Text("Distance"),
    "offset": Text("Offset"),
    "level": Text("Level"),
    "ratio": Text("C/I"),
    "noise": Text("Noise"),
}
_MARKS = {
    "fades_with_hop": ("*", Text("Comes over the hop's own path, and fades with it.")),
    "is_crossed": ("×", Text("On the other polarization.")),
    "by_terrain": ("‡", Text("With the loss of the ground between.")),
}

Heard = tuple[Sheet, Exposure]


def _rounded(name: str, amount: Amount) -> Digits:
    """No pattern is known to a thousandth of a degree, and no noise matters to a millionth of a picowatt."""
    if name == "noise" and amount.value < 0.1:
        return Digits(Amount(float(f"{amount.value:.2g}"), amount.unit))
    return Digits(Amount(round(float(amount.value), 1), amount.unit) if name.endswith("angle") else amount)


def _table(
    caption: Inline, heard: Sequence[Heard], sums: Sequence[tuple[Inline, dict[str, Amount]]], *, named: bool
) -> Iterator[Block]:
    """`sums` are the closing rows, and `named` gives the receiver a column."""
    first = heard[0][1].figures
    offset = any(each.figures["offset"].value for _, each in heard)
    names = [name for name in _FIGURES if name in first and (name != "offset" or offset)]
    rows: list[list[Inline]] = []
    for hop, each in heard:
        marks = "".join(mark for trait, (mark, _) in _MARKS.items() if getattr(each, trait))
        kind: Inline = [_KINDS[each.kind], f"\u00a0{marks}" * bool(marks)]
        rows.append([*[hop.name] * named, each.sender, kind, *(_rounded(n, each.figures[n]) for n in names)])
    for title, figures in sums:
        rows.append(
            [title, *[""] * (1 + named), *(_rounded(n, figures[n]) if n in figures else "" for n in names)]
        )
    head: list[Inline] = [*[Text("Into")] * named, Text("From"), Text("Kind")]
    units: list[Inline] = [[_FIGURES[name], ", ", UnitOf(first[name])] for name in names]
    yield Table(caption, head + units, rows, "l" * len(head) + "r" * len(units))
    notes: list[Inline] = [Text("The angles are off the axes of the sending and the receiving antenna.")]
    if "noise" in names:
        notes += [" ", Text("Noise is that of the channel studied.")]
    for trait, (mark, meaning) in _MARKS.items():
        if any(getattr(each, trait) for _, each in heard):
            notes += [f" {mark}\u00a0", meaning]
    yield Paragraph(notes, small=True)


def _noise(parts: Sequence[dict[str, Amount]]) -> dict[str, Amount]:
    noises = [figures["noise"].value for figures in parts if "noise" in figures]
    return {"noise": Amount(sum(noises), "pW0p")} if noises else {}


def _sums(
    listed: Sequence[Heard], count: int, rest: dict[str, Amount]
) -> list[tuple[Inline, dict[str, Amount]]]:
    whole = _noise([*(each.figures for _, each in listed), rest])
    rows: list[tuple[Inline, dict[str, Amount]]] = [(Text("{count} more", count=count), rest)] * bool(count)
    return rows + [(Strong(Text("In all")), whole)] * bool(whole and len(listed) + count > 1)


def at_receiver(hop: Sheet) -> Iterator[Block]:
    if (listing := hop.cached(listing_of)) and listing.exposures:
        heard = [(hop, each) for each in listing.exposures]
        caption = Text("Exposures into {hop}, unfaded and worst first.", hop=hop.name)
        yield from _table(caption, heard, _sums(heard, listing.unlisted, listing.rest), named=False)


def _listings(worksheet: DesignSheets) -> dict[Sheet, Listing]:
    return {hop: listing for hop in worksheet.hops if (listing := hop.cached(listing_of))}


def _harm(heard: Heard) -> tuple[float, bool, float]:
    figures = heard[1].figures
    noise = float(figures["noise"].value) if "noise" in figures else 0.0
    return -noise, heard[1].kind == "adjacent-channel", float(figures["ratio"].value)


def _worst(listings: dict[Sheet, Listing], most: int | None, cured: int) -> Iterator[Block]:
    every = sorted(((hop, each) for hop, own in listings.items() for each in own.exposures), key=_harm)
    listed, others = every[:most], every[len(every[:most]) :]
    count = len(others) + sum(own.unlisted for own in listings.values())
    if not listed:
        none = Text("No receiver has a transmitter at another site on or near its channel.")
        yield Paragraph(Text("No exposure comes within a receiver's IF.") if count else none)
        return
    rest = _noise([*(each.figures for _, each in others), *(own.rest for own in listings.values())])
    caption = Text("The network's exposures, unfaded and worst first.")
    yield from _table(caption, listed, _sums(listed, count, rest), named=True)
    goal: object = Text("a C/I of {ratio}", ratio=Amount(HARMLESS_RATIO, "dB", exact=True))
    if "noise" in listed[0][1].figures:
        goal = Amount(HARMLESS, "pW0p", exact=True)
    cures = [
        Text("{sender} into {hop}: {cure}.", sender=each.sender, hop=hop.name, cure=each.cure)
        for hop, each in listed[:cured]
        if each.cure
    ]
    if cures:
        yield Paragraph(Text("What would cure the worst, where an antenna is sized for {goal}:", goal=goal))
        yield Bullets(cures)
    else:
        yield Paragraph(Text("None of these is worse than {goal}, so none needs a cure.", goal=goal))


def in_report(worksheet: DesignSheets) -> Iterator[Block]:
    if listings := _listings(worksheet):
        yield Heading(Text("Exposures"), 2)
        yield from _worst(listings, _IN_REPORT, _CURED_IN_REPORT)


def in_memo(worksheet: DesignSheets, *, full: bool) -> Iterator[Block]:
    if not (listings := _listings(worksheet)):
        return
    yield Heading(Text("Exposures"))
    yield Paragraph(
        Text(
            "An exposure is another of this design's transmitters, heard on or near a receiver's channel. "
            "Its level is that transmitter's power, plus both antennas' gains toward each other, less the "
            "feeders and the loss between the sites. That loss is the hop's where one joins them, and "
            "otherwise free space unless marked. Other systems' transmitters count only where the "
            "design states them."
        )
    )
    yield from _worst(listings, None if full else _IN_MEMO, _CURED_IN_MEMO)
    yield from antenna_patterns(worksheet)
