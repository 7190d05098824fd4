"""The present cost of a design and of its alternatives. It never enters the verdict."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from formulas.core.text import Text
from formulas.economics.cost import overhead, present_cost, present_value
from relay.design.keys.cost import Cost, Outlay, number
from relay.design.model import Design, contents


@dataclass(frozen=True)
class Costing:
    """The `present_` sums are discounted to the start of the first year."""

    outlay: Outlay
    lines: list[float]  # one for each item
    subtotal: float
    overheads: dict[str, float]
    yearly: float
    present_yearly: float
    present_payments: list[float]
    present_residual: float

    @property
    def name(self) -> Text | str:
        return self.outlay.name or Text("This design")

    @property
    def capital(self) -> float:
        return self.subtotal + sum(self.overheads.values())

    @property
    def present_cost(self) -> float:
        return self.capital + self.present_yearly + sum(self.present_payments) - self.present_residual


def costing(outlay: Outlay, terms: Cost) -> Costing:
    rate, years = number(terms.rate), number(terms.years)
    lines = [number(item.quantity, 1) * number(item.price) for item in outlay.items]
    subtotal, yearly = number(outlay.capital) + sum(lines), sum(map(number, outlay.yearly.values()), 0.0)
    return Costing(
        outlay,
        lines,
        subtotal,
        {name: float(overhead.bare(subtotal, number(share))) for name, share in outlay.overheads.items()},
        yearly,
        float(present_cost.compute({"capital": 0, "yearly": yearly, "rate": rate, "years": years})),
        [float(present_value.bare(number(p.amount), rate, terms.years_until(p))) for p in outlay.payments],
        float(present_value.bare(number(outlay.residual), rate, years)),
    )


def costings_of(design: Design) -> list[Costing]:
    """The design's own, if it is priced, and then the alternatives'."""
    terms = contents(design).file.cost
    return [costing(each, terms) for each in (terms, *terms.alternative) if each.is_priced] if terms else []


def cost_doubts(design: Design) -> Iterator[Text]:
    file, costings = contents(design).file, costings_of(design)
    if file.cost and not costings and not file.search:
        yield Text("[cost] prices nothing: give capital, items, yearly or payments.")
    for each in costings:
        paid = each.capital + sum(number(payment.amount) for payment in each.outlay.payments)
        if number(each.outlay.residual) > paid:
            yield Text("{name}: the residual value is more than all that is bought.", name=each.name)
        if each.overheads and not each.subtotal and not file.search:
            yield Text(
                "{name}: overheads are a share of capital and items, and there are none.", name=each.name
            )
