"""The sheets of one design, joined up and filled in."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from formulas.ccir.objectives import STANDARDS
from relay.design.model import Design, contents
from relay.design.validation import MISSING
from relay.errors import DesignError, Problem
from relay.rules import books
from relay.worksheet.sheet import Context, Entries, RefusedError, Sheet
from relay.worksheet.step import Step

_OR_ELSE = {"gain": " (or a dish's diameter)", "distance": " (or the sites' coordinates, or a profile)"}


@dataclass(frozen=True)
class Route:
    sheet: Sheet
    clauses: dict[str, Sheet]


class Worksheet:
    """Making one calculates nothing. `fill` works out every result; a search asks only for a few."""

    def __init__(self, design: Design, context: Context | None = None) -> None:
        self.design = design
        stated = contents(design)
        self.context = replace(context or Context(), folder=design.path.parent if design.path else Path())
        self.objective = Sheet(books.OBJECTIVE, stated.objective, self.context)
        self.baseband = Sheet(books.BASEBAND, stated.baseband, self.context) if stated.baseband else None
        shared = [self.objective, *filter(None, [self.baseband])]
        self.hops = [Sheet(books.HOP, entries, self.context, shared) for entries in stated.hops]
        self.routes = [
            self._route(Sheet(books.ROUTE, entries, self.context, shared, [self.hops[i] for i in indices]))
            for entries, indices in stated.routes
        ]
        self._kept: set[Step] = set()

    def _route(self, route: Sheet) -> Route:
        names = STANDARDS[route.value("standard")].clauses if route.stated("standard") else {}
        clauses = {}
        for name in names:
            if name != "hour" or route.stated("fades.hour"):
                claims = route.entries.claimed.items()
                claimed = {
                    key.partition(".")[2]: claim for key, claim in claims if key.startswith(f"{name}.")
                }
                entries = Entries(name, f"{route.entries.place}, {name}", claimed=claimed)
                clauses[name] = Sheet(books.CLAUSE, entries, self.context, [route], route.hops)
        return Route(route, clauses)

    def sheets(self) -> Iterator[Sheet]:
        """Each after those that it reads from."""
        yield from filter(None, (self.objective, self.baseband))
        yield from self.hops
        for route in self.routes:
            yield route.sheet
            yield from route.clauses.values()

    def fill(self) -> Worksheet:
        """Work out every result that the inputs allow. Raises DesignError with all that is impossible."""
        problems: list[Problem] = []
        roots: list[Step] = []
        for sheet in self.sheets():
            for name in (*sheet.book.results, *sheet.entries.given):
                try:
                    roots += filter(None, [sheet.get(name)])
                except RefusedError as refusal:
                    problems.append(refusal.problem)
        problems += [problem for hop in self.hops for problem in _essentials(hop)]
        if problems:
            raise DesignError(self.design.path, problems)
        self.keep(roots)
        return self

    def keep(self, roots: list[Step]) -> None:
        """Show these steps and all that they rest on. Work done for a result left out stays hidden."""
        while roots:
            if (step := roots.pop()) not in self._kept:
                self._kept.add(step)
                roots += step.reads

    def steps(self, sheet: Sheet) -> list[Step]:
        """What a reader sees of a sheet: its inputs, then its other steps in the order worked."""
        inputs = [sheet.peek(name) for name in sheet.entries.settings if name not in sheet.entries.given]
        return inputs + [
            step for step in sheet.found.values() if step.origin != "input" and step in self._kept
        ]


def _essentials(hop: Sheet) -> Iterator[Problem]:
    """A hop is nothing without its loss, and a level that the user asks about needs the antennas too."""
    if hop.stated("received_level", "thermal_snr", "thermal_noise"):
        return
    needed = "path_loss" if hop.stated("power", "threshold", "system_value", "path_loss") else "basic_loss"
    with suppress(RefusedError):  # already reported
        for key in hop.lacks(needed):
            yield Problem(hop.entries.place, key, MISSING + _OR_ELSE.get(key.rpartition(".")[2], ""))
