"""The classical tandem figure beside the exact one."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.budgeting.sheets import Route
from relay.document.model import Block, Capital, Inline, Paragraph, Table
from relay.rules.clause import title_of, weighted_limit, weighted_name


def classical_against_exact(route: Route) -> Iterator[Block]:
    rows: list[list[Inline]] = []
    for clause in route.clauses.values():
        if gap := clause.if_known("classical_gap"):
            own = clause[weighted_name(clause)]
            both = [(clause.if_known(figure) or own).amount for figure in ("classical_noise", "exact_noise")]
            limit = Amount(weighted_limit(clause), "pW0p")
            rows.append([Capital(title_of(clause)), clause["time_allowed"].amount, limit, *both, gap.amount])
    if rows:
        head = [
            Text("Clause"),
            Text("Time allowed"),
            Text("Limit"),
            Text("Classical"),
            Text("Exact"),
            Text("Gap"),
        ]
        yield Table(Text("The classical figure beside the exact one, all weighted."), head, rows, "lrrrrr")
        yield Paragraph(
            Text(
                "The classical method fits one dB-normal law to the sum, and knows neither fast fading nor "
                "the threshold. A positive gap means that it is the more pessimistic."
            ),
            small=True,
        )
