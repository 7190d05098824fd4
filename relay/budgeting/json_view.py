"""A worksheet as plain data, ready for strict JSON."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from formulas.core.amount import Amount
from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets, Route
from relay.budgeting.verdict import Verdict
from relay.design.schema import FORMAT
from relay.rules.network.listing import listing_of
from relay.rules.network.passive import legs_of
from relay.rules.percentages import fades_of, times_of
from relay.wording import Wording
from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Step

Data = dict[str, Any]


def plain(value: Any) -> Any:
    """Python's own numbers and lists. An unbounded value is None."""
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if isinstance(value, int | str) else str(value)


def figure(value: Any, unit: str) -> Data:
    return {"value": plain(value), "unit": unit}


def nested(items: Iterable[tuple[str, Any]]) -> Data:
    """Dotted names as tables within tables; numbered ones become lists."""
    data: Data = {}
    for name, value in items:
        *path, last = name.split(".")
        table = data
        for part in path:
            table = table.setdefault(part, {})
        table[last] = value
    result: Data = _with_lists(data)
    return result


def _with_lists(data: Any) -> Any:
    if not isinstance(data, dict):
        return data
    if data and all(key.isdecimal() for key in data):
        return [_with_lists(data[key]) for key in sorted(data, key=int)]
    return {key: _with_lists(value) for key, value in data.items()}


def _entry(step: Step) -> Any:
    if not step.is_number:
        return plain(step.value)
    return figure(step.value, step.var.unit) | ({"name": step.user_label} if step.user_label else {})


def sheet_data(worksheet: DesignSheets, sheet: Sheet) -> Data:
    return nested((step.name, _entry(step)) for step in worksheet.steps(sheet))


def _fades(hop: Sheet) -> Data:
    pairs = zip(times_of(hop), hop.cached(fades_of), strict=False)
    fades = [{"time": figure(time, "%"), "depth": figure(depth, "dB")} for time, depth in pairs]
    return {"fade_at": fades} if fades else {}


def _legs(worksheet: DesignSheets, hop: Sheet) -> Data:
    legs = [{"name": leg.name} | sheet_data(worksheet, leg) for leg in legs_of(hop)]
    return {"legs": legs} if legs else {}


def _exposures(hop: Sheet, wording: Wording) -> Data:
    def figures(amounts: dict[str, Amount]) -> Data:
        return {name: figure(amount.value, amount.unit) for name, amount in amounts.items()}

    if not (listing := hop.cached(listing_of)):
        return {}
    exposures = [
        {
            "name": each.sender,
            "kind": each.kind,
            **figures(each.figures),
            "fades_with_hop": each.fades_with_hop,
        }
        | {"by_terrain": each.by_terrain, "cure": each.cure and sentence(each.cure, wording)}
        for each in listing.exposures
    ]
    return {"exposures": exposures, "other_exposures": {"count": listing.unlisted, **figures(listing.rest)}}


def _route(worksheet: DesignSheets, route: Route, numbers: dict[Sheet, int]) -> Data:
    objectives = {name: {"met": None} | sheet_data(worksheet, sheet) for name, sheet in route.clauses.items()}
    identity = {"name": route.sheet.name, "hops": [numbers[hop] for hop in route.sheet.hops]}
    return identity | sheet_data(worksheet, route.sheet) | {"objectives": objectives}


def budget_data(worksheet: DesignSheets, verdict: Verdict, warnings: list[Text], wording: Wording) -> Data:
    numbers = {hop: index for index, hop in enumerate(worksheet.hops)}
    routes = [_route(worksheet, route, numbers) for route in worksheet.routes]
    only = dict(routes[0]) if len(routes) == 1 else {}
    objectives = only.pop("objectives", {})
    limiting = None
    if (test := verdict.limiting) and not np.ndim(test.margin):
        limiting = {"clause": test.name, "hop": test.hop, "margin": figure(test.margin, "dB")}
    return {
        "format": FORMAT,
        "title": worksheet.design.title,
        "verdict": verdict.outcome,
        "summary": sentence(verdict.summary, wording),
        "limiting": limiting,
        "reserve": None if verdict.reserve is None else figure(verdict.reserve, "dB"),
        "baseband": sheet_data(worksheet, worksheet.baseband) if worksheet.baseband else {},
        **{key: table for key, table in sheet_data(worksheet, worksheet.objective).items() if key == "video"},
        "hops": [
            {"name": hop.name}
            | sheet_data(worksheet, hop)
            | _legs(worksheet, hop)
            | _fades(hop)
            | _exposures(hop, wording)
            for hop in worksheet.hops
        ],
        "route": only,
        "objectives": objectives,
        "routes": routes,
        "warnings": [sentence(warning, wording) for warning in warnings],
    }


def sentence(text: object, wording: Wording) -> str:
    """A message for a program to pass on, without the page's no-break spaces."""
    return wording.say(text).replace("\u00a0", " ")
