"""The warnings of a whole worksheet, each said once with the places that it concerns."""

from __future__ import annotations

from collections.abc import Iterator

from formulas.core.text import Text
from relay.budgeting.sheets import DesignSheets
from relay.budgeting.statements import contradictions, unused
from relay.budgeting.verdict import Verdict
from relay.design.model import contents
from relay.rules.clause import title_of
from relay.rules.network.layout import layout_of
from relay.rules.network.listing import KINDS, listing_of
from relay.rules.path.ground import profile_doubts
from relay.wording import some

_WORTH_ASKING_FOR = ("received_level", "fade_margin", "availability", "thermal_noise")


def warnings_of(worksheet: DesignSheets, verdict: Verdict) -> list[Text]:
    return [
        *verdict.caveats,
        *contents(worksheet.design).warnings,
        *_of_steps(worksheet),
        *_of_the_layout(worksheet),
        *contradictions(worksheet),
        *unused(worksheet),
    ]


def _of_steps(worksheet: DesignSheets) -> Iterator[Text]:
    places: dict[tuple[Text | str, Text], dict[object, None]] = {}
    clauses = {clause: route.sheet for route in worksheet.routes for clause in route.clauses.values()}
    for sheet in worksheet.sheets:
        place: object = sheet.name or Text("Baseband")
        if sheet in clauses:
            place = Text("{route}, {clause}", route=clauses[sheet].name, clause=title_of(sheet))
        for doubt in profile_doubts(sheet):
            places.setdefault((Text("profile"), doubt), {})[place] = None
        for step in worksheet.steps(sheet):
            for warning in step.warnings:
                places.setdefault((step.label, warning), {})[place] = None
    for (figure, warning), where in places.items():
        yield Text("{places}: {figure}: {warning}.", places=some(list(where)), figure=figure, warning=warning)


def _of_the_layout(worksheet: DesignSheets) -> Iterator[Text]:
    """Only the worst exposure of all is named, and only if it matters beside the hop's other noise."""
    network = worksheet.context.network
    if not network or all(hop.lacks("exposures") for hop in network.hops):
        return
    if network.cached(layout_of).is_assumed and len(network.cached(layout_of).sites) > 2:
        yield Text("Not every site has coordinates, so the exposures are those of a straight route.")
    worst = [
        (hop, listing.exposures[0])
        for hop in network.hops
        if (listing := hop.cached(listing_of)) and listing.exposures and listing.exposures[0].cure
        if hop.value_or("interference_noise", 1.0) > hop.value_or("total_noise", 0.0) / 2
    ]
    if worst:
        hop, exposure = max(
            worst,
            key=lambda pair: (
                pair[1].figures["noise"].value
                if "noise" in pair[1].figures
                else -pair[1].figures["ratio"].value
            ),
        )
        yield Text(
            "{hop}: the worst exposure is from {sender} ({kind}), at C/I {ratio}. It needs {cure}.",
            hop=hop.name,
            sender=exposure.sender,
            kind=KINDS[exposure.kind],
            ratio=exposure.figures["ratio"],
            cure=exposure.cure,
        )


def left_out(worksheet: DesignSheets) -> list[Text]:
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
