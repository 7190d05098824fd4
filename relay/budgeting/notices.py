"""The warnings of a whole worksheet, each said once with the places that it concerns."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.core.text import Text
from relay.budgeting.sheets import Worksheet
from relay.budgeting.verdict import Verdict, some
from relay.design.model import contents
from relay.rules.clause import TITLES

_WORTH_ASKING_FOR = ("received_level", "fade_margin", "availability", "thermal_noise")


def warnings_of(worksheet: Worksheet, verdict: Verdict) -> list[Text]:
    return [
        *verdict.caveats,
        *contents(worksheet.design).warnings,
        *_of_steps(worksheet),
        *_unused(worksheet),
    ]


def _of_steps(worksheet: Worksheet) -> Iterator[Text]:
    places: dict[tuple[Text | str, Text], dict[object, None]] = {}
    clauses = {clause: route.sheet for route in worksheet.routes for clause in route.clauses.values()}
    for sheet in worksheet.sheets():
        place: object = sheet.name or Text("Baseband")
        if sheet in clauses:
            place = Text("{route}, {clause}", route=clauses[sheet].name, clause=TITLES[sheet.name])
        for step in worksheet.steps(sheet):
            for warning in step.warnings:
                places.setdefault((step.label, warning), {})[place] = None
    for (figure, warning), where in places.items():
        yield Text("{places}: {figure}: {warning}.", places=some(list(where)), figure=figure, warning=warning)


def _unused(worksheet: Worksheet) -> Iterator[Text]:
    """A key that changes nothing has usually been misunderstood, unless a given figure stands in for it."""
    sheets = [worksheet.objective, *filter(None, [worksheet.baseband]), *worksheet.hops]
    read = {step for sheet in worksheet.sheets() for each in sheet.found.values() for step in each.reads}
    # Trying the rule that a given figure displaced also marks that rule's inputs as found.
    used = {
        f"given.{name}"
        for sheet in sheets
        for name in sheet.entries.given
        if sheet.displaced(name) is not None or sheet.found.get(name) in read
    }
    used |= {key for s in sheets for key in s.entries.settings if key in s.found or key in s.entries.given}
    stated = [key for s in sheets for key in (*s.entries.settings, *(f"given.{n}" for n in s.entries.given))]
    if unused := tuple(key for key in dict.fromkeys(stated) if key not in used):
        yield Text("No result depends on {keys}.", keys=unused)


def left_out(worksheet: Worksheet) -> list[Text]:
    """The main results that more inputs would give."""
    wanted: dict[str, dict[str, None]] = {}
    for hop in worksheet.hops:
        for name in _WORTH_ASKING_FOR:
            if (keys := hop.lacks(name)) != (name,):
                wanted.setdefault(name, {}).update(dict.fromkeys(keys))
    figures = worksheet.hops[0].book.figures
    return [
        Text("The {figure} is left out: it needs {keys}.", figure=figures[name].label, keys=tuple(keys))
        for name, keys in wanted.items()
        if keys
    ]
