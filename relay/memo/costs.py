"""The priced lists, and the present costs side by side."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.budgeting.costs import Costing, costings_of
from relay.design.keys.cost import Cost, number
from relay.design.model import Design, contents
from relay.document.model import Block, Heading, Inline, Strong, Table

Rows = list[Sequence[Inline]]


def _money(amount: float) -> Text:
    return Text("{amount:.2f}", amount=amount + 0.0)


def _captioned(caption: Text, terms: Cost) -> Inline:
    return (
        [caption, " ", Text("Sums are in {currency}.", currency=terms.currency)]
        if terms.currency
        else caption
    )


def comparison_table(design: Design) -> Iterator[Table]:
    terms, costings = contents(design).file.cost, costings_of(design)
    if not (terms and costings):
        return
    columns = [(Text("Capital"), [each.capital for each in costings])]
    later = (
        (Text("Yearly costs"), [each.present_yearly for each in costings]),
        (Text("Dated payments"), [sum(each.present_payments) for each in costings]),
        (Text("Residual value"), [-each.present_residual for each in costings]),
    )
    columns += [(title, sums) for title, sums in later if any(sums)]
    least = min(each.present_cost for each in costings)
    rows: Rows = []
    for index, each in enumerate(costings):
        total = _money(each.present_cost)
        parts = (_money(sums[index]) for _, sums in columns)
        rows.append([each.name, *parts, Strong(total) if each.present_cost == least else total])
    caption = Text("Present costs.")
    if columns[1:]:
        caption = Text(
            "Present costs, at {rate} over {years:g} years. Each sum is discounted from the end of its year.",
            rate=Amount(number(terms.rate), "%", exact=True),
            years=number(terms.years),
        )
    head: list[Inline] = [Text("Alternative"), *(title for title, _ in columns), Text("Present cost")]
    yield Table(_captioned(caption, terms), head, rows, "l" + "r" * (len(head) - 1))


def _capital_rows(costing: Costing) -> Rows:
    outlay = costing.outlay
    rows: Rows = [
        [item.name, Amount(number(item.quantity, 1), exact=True), _money(number(item.price)), _money(line)]
        for item, line in zip(outlay.items, costing.lines, strict=True)
    ]
    if outlay.capital:
        rows.append([Text("Lump sum"), "", "", _money(number(outlay.capital))])
    if outlay.overheads:
        rows.append([Strong(Text("Subtotal")), "", "", Strong(_money(costing.subtotal))])
    for name, share in outlay.overheads.items():
        rows.append([name or Text("Overheads"), share.value, "", _money(costing.overheads[name])])
    return [*rows, [Strong(Text("Capital")), "", "", Strong(_money(costing.capital))]] if rows else []


def _later_rows(costing: Costing) -> Rows:
    outlay = costing.outlay
    sums: list[tuple[Inline, Inline, float]] = [
        (name or Text("Yearly costs"), Text("each year"), number(each))
        for name, each in outlay.yearly.items()
    ]
    sums += [
        (each.name or Text("Payment"), Text("in year {year:g}", year=number(each.year)), number(each.amount))
        for each in outlay.payments
    ]
    if outlay.residual:
        sums.append((Text("Residual value"), Text("at the end"), -number(outlay.residual)))
    return [[name, when, "", _money(amount)] for name, when, amount in sums]


def cost_section(design: Design) -> Iterator[Block]:
    terms, costings = contents(design).file.cost, costings_of(design)
    if not (terms and costings):
        return
    yield Heading(Text("Costs"))
    yield from comparison_table(design)
    rows: Rows = []
    for each in costings:
        rows += [*[[each.name]] * (len(costings) > 1), *_capital_rows(each), *_later_rows(each)]
    head = [Text("Item"), Text("How many, or when"), Text("Unit price"), Text("Sum")]
    yield Table(_captioned(Text("What is paid, before discounting."), terms), head, rows, "lrrr")
