"""The sheets of one design, joined up and filled in."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from formulas.ccir.objectives import STANDARDS
from formulas.core.text import Text
from relay.design import books
from relay.design.model import Design, contents
from relay.design.validation import MISSING
from relay.errors import DesignError, Problem, within
from relay.rules.network.passive import legs_of
from relay.worksheet.entries import Entries
from relay.worksheet.sheet import Context, RefusedError, Sheet
from relay.worksheet.step import Setting
from relay.worksheet.worksheet import Worksheet

_NEED_NO_PATH = {
    *("received_level", "cnr", "field_strength", "path_loss"),
    *("thermal_snr", "thermal_noise", "total_snr", "total_noise", "video_snr"),
}
_OF_A_CLAUSE = {"limit": "limit", "time": "time_allowed", "multiplex": "multiplex"}
_OR_ELSE = {
    "gain": Text("{cure} (or a dish's diameter)", cure=MISSING),
    "distance": Text("{cure} (or the sites' coordinates, or a profile)", cure=MISSING),
}


@dataclass(frozen=True)
class Route:
    sheet: Sheet
    clauses: dict[str, Sheet]


class DesignSheets(Worksheet):
    """Making one calculates nothing. `fill` works out every result; a search asks only for a few."""

    def __init__(self, design: Design, context: Context | None = None) -> None:
        self.design = design
        stated = contents(design)
        self._stated = [stated.objective, *filter(None, [stated.baseband]), *stated.hops]
        self._stated += [entries for entries, _ in stated.routes]
        self.context = replace(
            context or Context(),
            folder=design.path.parent if design.path else Path(),
            ndim=max((ndim for entries in self._stated for _, ndim in entries.arrays()), default=0),
        )
        self.objective = Sheet(books.OBJECTIVE, stated.objective, self.context)
        self.baseband = Sheet(books.BASEBAND, stated.baseband, self.context) if stated.baseband else None
        shared = [self.objective, *filter(None, [self.baseband])]
        self.hops = [Sheet(books.HOP, entries, self.context, shared) for entries in stated.hops]
        if stated.file.plan:
            plan = Entries("", "[plan]", dict(stated.file.plan.settings()))
            self.context.network = Sheet(books.NETWORK, plan, self.context, shared, self.hops)
        times = {
            key.replace("percentages", "noise_at"): setting
            for key, setting in stated.objective.settings.items()
            if key.startswith("percentages.")
        }
        self.routes = [
            self._route(
                Sheet(
                    books.ROUTE,
                    replace(entries, settings=times),
                    self.context,
                    shared,
                    [self.hops[i] for i in indices],
                )
            )
            for entries, indices in stated.routes
        ]
        on_routes = (sheet for route in self.routes for sheet in (route.sheet, *route.clauses.values()))
        super().__init__([*shared, *self.hops, *on_routes])

    def _route(self, route: Sheet) -> Route:
        names = STANDARDS[route.value("standard")].clauses if route.states("standard") else {}
        clauses = {}
        for name in names:
            if name != "hour" or route.states("fades.hour"):
                entries = Entries(name, within(route.entries.place, name), claimed=_claims_on(name, route))
                clauses[name] = Sheet(books.CLAUSE, entries, self.context, [route], route.hops)
        for name, entries in self._own_clauses(route):
            clauses[name] = Sheet(books.CLAUSE, entries, self.context, [route], route.hops)
        return Route(route, clauses)

    def _own_clauses(self, route: Sheet) -> Iterator[tuple[str, Entries]]:
        objective, stated = contents(self.design).file.objective, self.objective.entries.settings
        for number, clause in enumerate(objective.clauses if objective else (), 1):
            own = {name: stated.get(f"clauses.{number}.{key}") for key, name in _OF_A_CLAUSE.items()}
            settings = {
                name: replace(s, var=books.CLAUSE.figures.get(name, s.var)) for name, s in own.items() if s
            }
            place, claimed = within(route.entries.place, clause.name), _claims_on(clause.name, route)
            yield clause.name, Entries(clause.name, place, settings, claimed=claimed)

    @property
    def legs(self) -> list[Sheet]:
        return [leg for hop in self.hops for leg in legs_of(hop)]

    def fill(self) -> DesignSheets:
        """Work out every result that the inputs allow. Raises DesignError with all that is impossible."""
        self.sheets = list(dict.fromkeys([*self.sheets, *self.legs]))
        if problems := [
            *self.work_results(),
            *(problem for hop in self.hops for problem in _essentials(hop)),
        ]:
            raise DesignError(self.design.path, problems)
        return self

    def refuse_arrays(self, what: Text) -> None:
        """For a study of one design. `what` is like "a memo"."""
        for entries in self._stated:
            for key, _ in entries.arrays():
                message = Text("{what} is of one design, not of an array: choose one value", what=what)
                raise DesignError(self.design.path, [Problem(entries.place, key, message)])


def _claims_on(clause: str, route: Sheet) -> dict[str, Setting]:
    claims = ((*key.rpartition("."), claim) for key, claim in route.entries.claimed.items())
    return {figure: claim for owner, _, figure, claim in claims if owner == clause}


def _essentials(hop: Sheet) -> Iterator[Problem]:
    """A hop is nothing without its loss, and a level that the user asks about needs the antennas too."""
    stated = {*hop.entries.given, *hop.entries.overruled}
    if stated & _NEED_NO_PATH:
        return
    needed = "path_loss" if hop.states("power", "threshold", "system_value") else "basic_loss"
    if "eirp" in stated and needed == "path_loss":
        needed = "onward_loss"
    with suppress(RefusedError):  # already reported
        for key in hop.lacks(needed):
            yield Problem(hop.entries.place, key, _OR_ELSE.get(key.rpartition(".")[2], MISSING))
