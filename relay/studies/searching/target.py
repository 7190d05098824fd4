"""What a solution aims at: the design's own objectives, or a stated figure."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text, suggestion
from formulas.core.variable import Var
from relay.budgeting.sheets import DesignSheets
from relay.design import books
from relay.rules.clause import is_own, limit_and_noise
from relay.rules.path.measurement import predicted_level
from relay.studies.searching.trial import judged_margin
from relay.worksheet.book import figure_named, first_item
from relay.worksheet.sheet import Sheet


@dataclass(frozen=True)
class Target:
    """`surplus` is 0 where the target is just met, and positive on its better side."""

    surplus: Callable[[DesignSheets], float]
    name: str = ""
    goal: Amount | None = None
    reached: Callable[[DesignSheets], Amount] | None = None
    measured: int | None = None  # the hop whose measured level it is


OBJECTIVES = Target(lambda worksheet: float(judged_margin(worksheet)))


def stated_target(text: str, worksheet: DesignSheets, hop: int | None) -> Target:
    """ "NAME=VALUE", NAME being as in the JSON. A hop's figure, with no hop named, is that of the worst."""
    if text.strip() == "measured":
        return _measured_level(worksheet, hop)
    name, equals, value = (part.strip() for part in text.partition("="))
    if not equals:
        raise InputError(Text('write it like "fade_margin=40 dB", or "measured" for a hop\'s measured level'))
    sheets, figure, var = _locate(name, worksheet, hop)
    goal = Amount(var.read(value).to(var.unit), var.unit, exact=True)
    sign = -1 if var.less_is_better else 1

    def reached(tried: DesignSheets) -> Amount:
        if lacks := [key for sheet in sheets(tried) for key in sheet.lacks(figure)]:
            raise InputError(
                Text(
                    "{name} is not worked out for this design: it needs {names}",
                    name=name,
                    names=", ".join(dict.fromkeys(lacks)),
                )
            )
        return Amount(sign * min(sign * sheet.value(figure) for sheet in sheets(tried)), var.unit)

    return Target(lambda tried: float(sign * (reached(tried).value - goal.value)), name, goal, reached)


def _measured_level(worksheet: DesignSheets, hop: int | None) -> Target:
    hops = worksheet.hops
    measured = [i for i, sheet in enumerate(hops) if hop in (None, i) and sheet.states("measured")]
    if len(measured) != 1:
        raise InputError(
            Text("several hops have a measured level: choose one with --hop")
            if measured
            else Text('no level is measured there: add measured = "-80 dBm" to the hop')
        )
    level = hops[measured[0]].value("measured", "dBm")
    target = stated_target(f"{predicted_level(hops[measured[0]])}={level:.10g} dBm", worksheet, measured[0])
    return replace(target, measured=measured[0])


def _locate(
    name: str, worksheet: DesignSheets, hop: int | None
) -> tuple[Callable[[DesignSheets], list[Sheet]], str, Var]:
    head, _, rest = name.partition(".")
    index, _, inner = rest.partition(".")
    if head == "hops" and index.isdecimal() and int(index) < len(worksheet.hops):
        return _locate(inner, worksheet, int(index))
    if head == "baseband" and worksheet.baseband:
        return lambda tried: list(filter(None, [tried.baseband])), rest, _var(rest, books.BASEBAND.figures)
    if head == "route" and worksheet.routes:
        return lambda tried: [route.sheet for route in tried.routes], rest, _var(rest, books.ROUTE.figures)
    clause, _, figure = rest.rpartition(".")  # a clause's own name may hold a point, as "G.222" does
    if head == "objectives" and worksheet.routes and clause in worksheet.routes[0].clauses:
        own = is_own(worksheet.routes[0].clauses[clause])
        var = _var(figure, books.CLAUSE.figures | limit_and_noise("" if own else clause))
        return lambda tried: [route.clauses[clause] for route in tried.routes], figure, var
    if head in ("hops", "baseband", "route", "objectives"):
        raise InputError(Text("the design has no {name}: see the names in relay budget --json", name=name))
    return lambda tried: tried.hops if hop is None else [tried.hops[hop]], name, _var(name, books.HOP.figures)


def _var(name: str, figures: dict[str, Var]) -> Var:
    if first_item(name) not in figures:
        raise InputError(
            Text("no result is named {name!r}: {cure}", name=name, cure=suggestion(name, figures))
        )
    return figure_named(name, figures)
