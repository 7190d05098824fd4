"""What a verdict covers and what it leaves out, for the engineer who signs it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from formulas.ccir.objectives import STANDARDS
from formulas.core.text import Text
from relay.budgeting.assessment import Assessment
from relay.budgeting.requirements import Test
from relay.budgeting.sheets import DesignSheets
from relay.design.model import contents
from relay.document.model import Inline, Table
from relay.memo.tables import ABSENT
from relay.memo.verdict import hops_of
from relay.rules.clause import TITLES, is_own, multiplex_in
from relay.rules.models import is_line_of_sight, is_worst_month
from relay.rules.path.rain import has_rain
from relay.wording import some
from relay.worksheet.sheet import Sheet

Sides = tuple[Sequence[Inline], Sequence[Inline]]  # what is judged, and what is not

# By the name of the test, with the key that asks for it.
_REQUIREMENTS = {
    "threshold": (Text("threshold"), "threshold"),
    "reliability": (Text("reliability"), "reliability"),
    "clearance": (Text("clearance"), "criteria"),
    "if_bandwidth": (Text("IF bandwidth"), "if_bandwidth"),
}
_NOISES = ("thermal_noise", "intermodulation_noise", "basic_noise", "interference_noise")


def scope_table(result: Assessment) -> Iterator[Table]:
    worksheet, judged = result.worksheet, result.verdict.judged
    if not judged:
        return
    clauses = [test for test in judged if test.route]
    subjects = {
        Text("Channels"): _channels(worksheet, clauses),
        Text("Directions"): _directions(worksheet, clauses),
        Text("Clauses"): _clauses(worksheet, clauses),
        Text("Noise"): _noises(clauses),
        Text("Requirements"): _requirements(worksheet, judged),
        Text("Fading"): _fading(worksheet, judged),
    }
    rows = [[subject, *map(_listed, sides)] for subject, sides in subjects.items() if any(sides)]
    yield Table(Text("What the verdict covers."), ["", Text("Judged"), Text("Not judged")], rows, "lll")


def _listed(items: Sequence[Inline]) -> Inline:
    return [["; " if index else "", item] for index, item in enumerate(items)] or ABSENT


def _for_want_of(what: object, keys: Sequence[str]) -> Text:
    return Text("{what} (needs {keys})", what=what, keys=tuple(keys))


def _channels(worksheet: DesignSheets, clauses: list[Test]) -> Sides:
    if not (band := worksheet.baseband):
        return [], []
    count, bottom, top = (band[name].amount for name in ("channels", "band_bottom", "band_top"))
    every = [Text("all {count}, from {bottom} to {top}", count=count, bottom=bottom, top=top)]
    return (every, []) if clauses else ([], every)


def _directions(worksheet: DesignSheets, clauses: list[Test]) -> Sides:
    links = contents(worksheet.design).network.links
    ends = {hop: link.stations for hop, link in zip(worksheet.hops, links, strict=True)}
    described = {(start.site, end.site) for start, end in ends.values()}
    one_way = [hop for hop, (start, end) in ends.items() if (end.site, start.site) not in described]

    def course(hops: Sequence[Sheet]) -> Text:
        """As the hops send, which is what was worked out, whatever the route is called."""
        legs = [list(ends[hops[0]])]
        for start, end in (ends[hop] for hop in hops[1:]):
            if start.site == legs[-1][1].site:
                legs[-1][1] = end
            elif end.site == legs[-1][0].site:
                legs[-1][0] = start
            else:
                legs.append([start, end])
        said = [Text("{start} to {end}", start=start.name, end=end.name) for start, end in legs]
        return Text("{hops}", hops=some(said))

    routes = dict.fromkeys(test.route for test in clauses if test.route)
    judged: list[Inline] = [Text("each hop by itself, as it sends")]
    if routes:
        judged = [Text("{hops}", hops=each) for each in some([course(route.hops) for route in routes])]
    if len(one_way) == len(ends):
        return judged, [Text("the way back")]
    back = Text("the way back over {hops}", hops=some([hop.name for hop in one_way]))
    return judged, [back] * bool(one_way)


def _clauses(worksheet: DesignSheets, clauses: list[Test]) -> Sides:
    own = list(dict.fromkeys(test.title for test in clauses if is_own(test.sheet)))
    if not worksheet.objective.states("standard"):
        return own, [] if own else [_for_want_of(Text("noise objective"), ["standard"])]
    standard = STANDARDS[worksheet.objective.value("standard")]
    names = dict.fromkeys(test.name for test in clauses if not is_own(test.sheet))
    judged = Text(
        "{standard}, over the {period}, with tandem = {method}: {clauses}",
        standard=standard.source.label,
        method=worksheet.objective.value("tandem"),
        period=Text("worst month") if is_worst_month(worksheet.objective) else Text("year"),
        clauses=tuple(TITLES[name] for name in names)
        if len(names) < len(standard.clauses)
        else Text("every clause"),
    )
    lacking: dict[tuple[str, ...], dict[Text, None]] = {}
    for route in worksheet.routes:
        for name in standard.clauses:
            if keys := route.clauses[name].lacks("met") if name in route.clauses else ("fades.hour",):
                lacking.setdefault(keys, {})[TITLES[name]] = None
    return [*[judged] * bool(names), *own], [
        _for_want_of(tuple(titles), keys) for keys, titles in lacking.items()
    ]


def _noises(clauses: list[Test]) -> Sides:
    if not (routes := list(dict.fromkeys(test.route for test in clauses if test.route))):
        return [], []
    hops = list(dict.fromkeys(hop for route in routes for hop in route.hops))
    whole = {hop for hop in hops if hop.is_fixed("total_noise")}
    allowed = routes[0].aside("equipment_noise")
    judged: list[Inline] = [Text("total noise, as given")] * bool(whole)
    missing: list[Inline] = []
    for name in _NOISES:
        label = routes[0].book.figures[name].label
        without = [hop.name for hop in hops if hop not in whole and not hop.aside(name)]
        if len(without) + len(whole) < len(hops):
            judged.append(label)
        # The allowance stands for the equipment's noise.
        if without and not (allowed and name in ("intermodulation_noise", "basic_noise")):
            missing.append(label if len(without) == len(hops) else _on(label, some(without, 3)))
    counted = any(multiplex_in(test.sheet) for test in clauses)
    (judged if counted else missing).append(
        Text("multiplex noise, in the design's own clauses") if counted else Text("multiplex noise")
    )
    return [*judged, *(step.label for step in (routes[0].aside("modem_noise"), allowed) if step)], missing


def _on(what: Text, hops: object) -> Text:
    return Text("{what} on {hops}", what=what, hops=hops)


def _requirements(worksheet: DesignSheets, tests: list[Test]) -> Sides:
    judged: list[Inline] = []
    missing: list[Inline] = []
    count = len(worksheet.hops)
    for name, (title, key) in _REQUIREMENTS.items():
        own = [test for test in tests if test.name == name and not test.route]
        if name == "threshold":  # a reliability holds a hop to its threshold too
            own += [test for test in tests if test.name == "reliability" and test.sheet.aside("fade_margin")]
        asked = {test.sheet for test in own}
        if own:
            judged.append(_on(title, hops_of(own)) if len(own) < count else title)
        if rest := [hop for hop in worksheet.hops if hop not in asked]:
            what = _on(title, Text("the other hops")) if own else title
            missing.append(what if any(hop.states(key) for hop in rest) else _for_want_of(what, [key]))
    others = (test.title for test in tests if not test.route and test.name not in _REQUIREMENTS)
    return [*judged, *dict.fromkeys(others)], missing


def _fading(worksheet: DesignSheets, tests: list[Test]) -> Sides:
    if not any(test.route or test.name == "reliability" for test in tests):
        return [], [Text("how often the hops fade")]
    sighted = [hop for hop in worksheet.hops if is_line_of_sight(hop)]
    dry = [hop.name for hop in sighted if not (has_rain(hop) or hop.is_fixed("rain_outage"))]
    judged = [Text("multipath")] * bool(sighted) + [Text("rain")] * (len(dry) < len(sighted))
    judged += [Text("scatter fading")] * (len(sighted) < len(worksheet.hops))
    rain = Text("rain") if len(dry) == len(sighted) else _on(Text("rain"), some(dry, 3))
    missing = [_for_want_of(rain, ["rain_rate"])] * bool(dry)
    return judged, [*missing, Text("ducting"), Text("failures of equipment")]
