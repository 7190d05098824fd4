"""Stated figures that count for nothing, or that contradict each other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from formulas.core.text import Text
from formulas.core.tolerance import CONTRADICTION, is_met
from formulas.core.units import UNITS, Real
from relay.budgeting.sheets import DesignSheets
from relay.design.hops import NAMING
from relay.design.lists import EMPTY
from relay.design.model import contents
from relay.wording import some
from relay.worksheet.sheet import Missing, Sheet
from relay.worksheet.step import Setting, Step, Summed, stated_step

_SAME_FACT = 0.5  # dB between two rivals
_NAMES = ".via", ".name"
_LEAST_CNR = 3  # dB: no demodulator holds a carrier that is nearer its noise than this


def _stated(sheet: Sheet) -> dict[str, Setting]:
    entries = sheet.entries
    return {
        name: setting for name in (*entries.settings, *entries.given) if (setting := entries.stated(name))
    }


def unused(worksheet: DesignSheets) -> Iterator[Text]:
    """A key that changes nothing has usually been misunderstood. A default must count on some hop."""
    system = [worksheet.objective, *filter(None, [worksheet.baseband])]
    read = {step for each in worksheet.kept for step in each.reads}
    used = {
        setting.written
        for sheet in (*worksheet.sheets, *worksheet.legs)
        for name, setting in _stated(sheet).items()
        if sheet.found.get(name) in read
        or name in (*NAMING, "duplex")
        or name.endswith(_NAMES)
        or (name in sheet.entries.given and sheet.predicted(name))
        # An audit gives the claims that it takes on trust.
        or (sheet.context.revise and name in sheet.entries.given and name in sheet.entries.claimed)
    }
    written = [
        s for sheet in system for s in (*sheet.entries.settings.values(), *sheet.entries.given.values())
    ]
    idle: dict[str, dict[str, None]] = {}
    for setting in (*written, *contents(worksheet.design).network.written):
        # An empty list is there to hide the default one.
        if setting.written not in used and not (isinstance(setting.value, str) and setting.value == EMPTY):
            idle.setdefault(setting.written[0], {})[setting.written[1]] = None
    places: dict[tuple[str, ...], list[str]] = {}
    for table, names in idle.items():
        places.setdefault(tuple(names), []).append(table)
    hops = {hop.entries.place: hop.name for hop in worksheet.hops}
    for keys, tables in places.items():
        where = some([hops.get(table, table) for table in tables])
        yield Text("{places}: no result depends on {keys}.", places=where, keys=some(keys, 12))


def contradictions(worksheet: DesignSheets) -> Iterator[Text]:
    places: dict[Text, list[object]] = {}
    for sheet in (*filter(None, [worksheet.baseband]), *worksheet.hops):
        for doubt in dict.fromkeys([*_doubts(sheet), *_set_aside(sheet)]):
            places.setdefault(doubt, []).append(sheet.name or Text("Baseband"))
    for doubt, where in places.items():
        yield Text("{places}: {note}.", places=some(where), note=doubt)


def _doubts(sheet: Sheet) -> Iterator[Text]:
    stated = _stated(sheet)
    for name, setting in stated.items():
        fact = sheet.book.facts.get(name)
        if not (fact or name in sheet.entries.given) or not sheet.aside(name):
            continue
        first = fact.names[0] if fact else name
        if fact and len(stated.keys() & fact.names) > 1:
            yield from _between_rivals(
                sheet, fact.names, [stated[each] for each in fact.names if each in stated]
            )
        if (own := sheet.aside(first)) and (predicted := sheet.predicted(first)):
            yield from _against_prediction(setting, own, predicted)
    if sheet.name:
        yield from _of_the_radio(sheet, stated)
    elif sheet.is_fixed("emphasis_gain"):
        yield from _of_the_emphasis(sheet)


def _of_the_emphasis(baseband: Sheet) -> Iterator[Text]:
    """The top channel's gain, stated while a lower one is studied, would lift the whole band."""
    lower = baseband.value("channel_frequency") < baseband.value("band_top")
    if np.any(lower & (baseband.value("emphasis_shift") > _SAME_FACT)):
        yield Text(
            "emphasis is the gain at channel_frequency, and lifts every channel {shift} above the CCIR "
            'curve: if it is that of the top channel, write emphasis = "ccir-275"',
            shift=baseband["emphasis_shift"].amount,
        )


def _set_aside(sheet: Sheet) -> Iterator[Text]:
    """A farther figure that a hop's own keys outdate must not give way to a kinder figure unseen."""
    for name, setting in sheet.entries.outdated.items():
        if not sheet.fixes(name) and (own := sheet.aside(name)):
            stated = stated_step(name, setting, "input")
            kinder = np.less(own.value, stated.value) == own.var.less_is_better
            if np.any(kinder & (_apart(own, stated) > _SAME_FACT)):
                yield Text(
                    "{key} in {table} is {value}, but the hop's own keys set it aside for a better "
                    "{predicted}: state it on the hop",
                    key=setting.written[1],
                    table=setting.written[0],
                    value=stated.amount,
                    predicted=own.amount,
                )


def _apart(one: Step, other: Step) -> Real:
    """In dB. Nothing for a length or an angle, which no ratio describes."""
    unit = UNITS[one.var.unit]
    with np.errstate(all="ignore"):
        if unit.decibels:
            return np.asarray(np.abs(one.value - other.value))
        if unit.kind not in ("weighted noise", "percentage") or one.name == "availability":
            return 0.0
        return np.asarray(np.abs(10 * np.log10(np.divide(one.value, other.value))))


def _between_rivals(sheet: Sheet, names: Sequence[str], rivals: list[Setting]) -> Iterator[Text]:
    for name in names:
        for way in (way for way in sheet.book.ways.get(name, ()) if set(way.via) & set(names)):
            with suppress(Missing):
                other, own = sheet.by_rule(name, way), sheet[name]
                if other and np.any(_apart(own, other) > _SAME_FACT):
                    yield Text(
                        "{keys} say one thing and disagree: the {figure} is taken as {value}, not {other}",
                        keys=tuple(rival.written[1] for rival in rivals),
                        figure=own.label,
                        value=own.amount,
                        other=other.amount,
                    )


def _against_prediction(setting: Setting, step: Step, predicted: Step) -> Iterator[Text]:
    fields = {"key": setting.written[1], "figure": step.label, "value": step.amount}
    if isinstance(predicted.working, Summed) and step.var.unit == "pW0p":
        for part in predicted.operands:
            if not np.all(is_met(step.value * (1 + 1e-3) - part.value)):
                yield Text(
                    "{key} makes the {figure} {value}, less than its part {part}, {size}, "
                    "so the parts are scaled down",
                    **fields,
                    part=part.name,
                    size=part.amount,
                )
                return
    if np.any(_apart(step, predicted) > CONTRADICTION):
        operands = [
            each.name for each in predicted.operands or predicted.reads if each.name and not each.hidden
        ]
        yield Text(
            "{key} makes the {figure} {value}, but it works out at {predicted} from {operands}: check both",
            **fields,
            predicted=predicted.amount,
            operands=tuple(dict.fromkeys(operands))[:3],
        )


def _of_the_radio(hop: Sheet, stated: dict[str, Setting]) -> Iterator[Text]:
    if "threshold" in stated and (worked := hop.predicted("threshold")):
        cnr = hop.value("threshold") - worked.value + hop.value("threshold_cnr")
        if np.any(cnr < _LEAST_CNR):
            yield Text(
                "threshold is {value}, but noise_figure puts it near {predicted}: check both",
                value=hop["threshold"].amount,
                predicted=worked.amount,
            )
    value, power = stated.get("system_value"), stated.get("power")
    if value and power and value.written[0] != power.written[0] == hop.entries.place:
        yield Text("system_value in [defaults] is used, and does not follow the hop's own power")
