"""One figure's working: its equation with the values put in, its operands, and its lesson."""

from __future__ import annotations

from markupsafe import Markup

from formulas.core.text import Text
from formulas.derivations.syllabus import deriving
from relay.budgeting.assessment import Assessment
from relay.memo.display import step_blocks
from relay.memo.working import sign, value_of
from relay.rules.clause import title_of
from relay.rules.network.passive import legs_of
from relay.wording import Wording
from relay.workbench.addresses import WORST_NOISE, Addresses, sources_of
from relay.workbench.margins import margins
from relay.workbench.markup import Page
from relay.worksheet.step import Applied

_MOST_OPERANDS = 40


def explanation(assessment: Assessment, address: str, wording: Wording) -> Markup:
    addresses, page = Addresses(assessment.worksheet), Page(wording)
    if address.endswith(WORST_NOISE) and (found := addresses.step_at(address.removesuffix("/noise"))):
        clause, channel = found
        steps = filter(None, map(clause.aside, ("worst_channel", "worst_margin", "limit", "noise")))
        return page.render_template(
            "explanation.html.j2",
            step=None,
            heading=title_of(clause),
            account=Text(
                "The route is worked again in each channel that could be the worst. This is the noise in the "
                "one at {channel}. For its full working, set baseband.channel_frequency to that.",
                channel=channel.amount,
            ),
            leads=[
                {
                    "address": own,
                    "label": each.label,
                    "place": Text("… as studied") if each.name == "noise" else "",
                    "value": each.amount,
                }
                for each in steps
                if (own := addresses.of_amount(each.amount))
            ],
        )
    if not (found := addresses.step_at(address)):
        leads = [
            {"address": own, "label": each.title, "place": each.place, "value": each.amount}
            for each in (margins(assessment) if address == "reserve" else ())
            if each.amount and (own := addresses.of_amount(each.amount))
        ]
        account = Text(
            "The reserve is the further loss on every path at which the verdict changes. It is found by "
            "working the whole design again, until one of these margins runs out."
        )
        return page.render_template(
            "explanation.html.j2", step=None, heading=Text("reserve"), account=account, leads=leads
        )
    sheet, step = found
    operands = [
        {
            "address": addresses.of_amount(each.amount) or f"{address}/{number}",
            "label": each.label,
            "sign": sign(each),
            "value": each.amount if each.is_number else value_of(each),
            "place": _place(addresses, addresses.of_amount(each.amount), but=sheet.name),
        }
        for number, each in enumerate(sources_of(step)[:_MOST_OPERANDS])
    ]
    hops = enumerate(assessment.worksheet.hops, 1)
    return page.render_template(
        "explanation.html.j2",
        step=step,
        place=title_of(sheet) if address.startswith("clause") else sheet.name,
        working=page.blocks(step_blocks(step)),
        operands=operands,
        lesson=deriving(step.working.formula) if isinstance(step.working, Applied) else None,
        hop=next((number for number, hop in hops if sheet is hop or sheet in legs_of(hop)), ""),
    )


def _place(addresses: Addresses, address: str | None, but: str) -> str:
    found = addresses.step_at(address) if address and address.startswith(("hop", "leg")) else None
    return found[0].name if found and found[0].name != but else ""
