"""The two directions of a link or a route: which belong together, and which is the worse."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from formulas.core.text import Text
from relay.budgeting.assessment import Assessment
from relay.budgeting.sheets import DesignSheets
from relay.design.model import contents
from relay.worksheet.sheet import Sheet

# In the order tried: a figure, the sign that makes more of it worse, and what is said of the worse.
_MEASURES = (
    ("total_noise", 1, Text("it has more noise")),
    ("fade_margin", -1, Text("it has the smaller fade margin")),
    ("received_level", -1, Text("it has the lower level")),
    ("basic_loss", 1, Text("it has the greater loss")),
)


def ways_back(worksheet: DesignSheets) -> dict[Sheet, Sheet]:
    """Each with the hop that it returns over."""
    hops = worksheet.hops
    return {hops[back]: hops[there] for back, there in contents(worksheet.design).network.forward.items()}


def links_of(worksheet: DesignSheets) -> list[list[Sheet]]:
    """Each of the design's hops, followed by its way back if it has one."""
    backs = ways_back(worksheet)
    links = {hop: [hop] for hop in worksheet.hops if hop not in backs}
    for back, there in backs.items():
        links[there].append(back)
    return list(links.values())


def paired(worksheet: DesignSheets) -> list[Sheet]:
    return [hop for link in links_of(worksheet) for hop in link]


def paired_routes(worksheet: DesignSheets) -> list[list[int]]:
    """The index of each route, followed by that of the way back along it."""
    other = ways_back(worksheet)
    other |= {there: back for back, there in other.items()}
    pairs: list[list[int]] = []
    awaited: dict[tuple[Sheet | None, ...], list[int]] = {}
    for index, route in enumerate(worksheet.routes):
        if pair := awaited.pop(tuple(route.sheet.hops), None):
            pair.append(index)
        else:
            pairs.append([index])
            awaited[tuple(map(other.get, reversed(route.sheet.hops)))] = pairs[-1]
    return pairs


@dataclass(frozen=True)
class Direction:
    """A hop as the memo meets it. The worse of two names the `better`, with the `reason`."""

    title: Text
    hop: Sheet
    is_drawn: bool = True  # the better direction repeats the other's pictures only if it misses something
    better: Sheet | None = None
    reason: Text | None = None


def worse_first(result: Assessment) -> Iterator[Direction]:
    verdict = result.verdict
    missing = {test.sheet for test in verdict.judged if not test.route and not test.met}
    limiting = verdict.limiting.hop if verdict.limiting else None
    for number, (there, *backs) in enumerate(links_of(result.worksheet), 1):
        titles = {there: Text("Hop {number}: {name}", number=number, name=there.name)}
        titles |= {
            back: Text("Hop {number}, return: {name}", number=number, name=back.name) for back in backs
        }
        if not backs:
            yield Direction(titles[there], there)
            continue
        worse, better, reason = there, backs[0], None
        for first, second, said in _comparisons(there, backs[0], missing, limiting):
            if first != second:
                worse, better, reason = (worse, better, said) if first > second else (better, worse, said)
                break
        yield Direction(titles[worse], worse, better=better, reason=reason)
        yield Direction(titles[better], better, is_drawn=better in missing)


def _comparisons(
    there: Sheet, back: Sheet, missing: set[Sheet], limiting: str | None
) -> Iterator[tuple[float, float, Text]]:
    yield there in missing, back in missing, Text("it misses a requirement")
    yield there.name == limiting, back.name == limiting, Text("it limits the design")
    for name, sign, said in _MEASURES:
        if (first := there.aside(name)) and (second := back.aside(name)):
            yield round(sign * first.value, 9), round(sign * second.value, 9), said
