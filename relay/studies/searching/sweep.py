"""Running a search: every design's margin, and what is worth keeping of them."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np

from formulas.core.arrays import Array
from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.units import Real
from relay.design.model import Design, contents
from relay.errors import DesignError, Problem
from relay.studies.searching import ranking
from relay.studies.searching.blocks import Block, Margins, along, blocks, numbers_of, shape_of
from relay.studies.searching.prices import Costs, read_costs
from relay.studies.searching.space import Criterion, Space, read_space

MOST_DESIGNS = 200_000_000
MOST_ONE_BY_ONE = 50_000  # combinations of choices
MOST_KEPT = 1_048_575  # the rows of a spreadsheet, less its header
_BLOCK = 250_000
_WIDE_BLOCK = 2000  # designs that each carry a distribution, or a band of channels

Progress = Callable[[int, int], None]  # designs done, and in all
Columns = dict[str, Array]  # "number", "margin", and the criteria


@dataclass(frozen=True)
class Swept:
    design: Design
    space: Space
    traded: Criterion | None  # against margin, on the front
    feasible: int
    impossible: int
    ranked: Columns
    front: Columns
    nearest: int  # the design with most margin, feasible or not
    everything: Columns | None


def _take(columns: Columns, places: Array) -> Columns:
    return {name: column[places] for name, column in columns.items()}


def _joined(parts: list[Columns]) -> Columns:
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    return _take(columns, np.argsort(columns["number"], kind="stable"))


def _block_size(design: Design, space: Space) -> int:
    stated = contents(design)
    settings, varied = stated.objective.settings, {axis.key.name.split(".")[0] for axis in space.axes}
    plain = "standard" not in settings or (
        settings["standard"].value != "ccir-397"
        and "tandem" in settings
        and settings["tandem"].value == "db-normal"
    )
    shaped = {"distortion", "interference", "npr_slots"} & varied.union(*(hop.keys for hop in stated.hops))
    shaped |= {"plan"} if stated.file.plan else set()
    referenced = "standard" in settings and settings["standard"].value == "ccir-397"
    # Each channel that could be the worst carries its own distributions, and a reference circuit more.
    wide = _WIDE_BLOCK // ((10 if referenced else 2) if shaped else 1)
    shaped |= settings.keys() & {"clauses.1.limit"}
    chosen = any(axis.key.name.startswith("objective") and not axis.numbers for axis in space.axes)
    # The arrays of a long route add up, so its blocks are smaller.
    return max(3 * (_BLOCK if plain and not shaped and not chosen else wide) // max(len(stated.hops), 3), 1)


def _check_size(design: Design, space: Space, *, keep_all: bool) -> None:
    choices = math.prod(len(axis) for axis in space.axes if not axis.numbers)
    for size, limit, why in (
        (space.size, MOST_DESIGNS, Text("list fewer values")),
        (choices, MOST_ONE_BY_ONE, Text("each choice is worked apart: list fewer")),
        (
            space.size * keep_all,
            MOST_KEPT,
            Text("a spreadsheet holds no more: list fewer values, or leave out --csv"),
        ),
    ):
        if size > limit:
            count = Text("{size:,}", size=size) if size < 1e18 else Text("over 10^18")
            raise DesignError(
                design.path,
                [
                    Problem(
                        "",
                        "search",
                        Text(
                            "{count} designs exceed the limit of {limit:,}; {why}",
                            count=count,
                            limit=limit,
                            why=why,
                        ),
                    )
                ],
            )


def _figure(name: str, block: Block, space: Space, costs: Costs | None) -> Array:
    """The present cost, or a key's value summed over the hops on which it varies."""
    if name == "cost" and costs:
        terms = [
            along(block, i, costs.by_axis[axis]) for i, axis in enumerate(space.axes) if axis in costs.by_axis
        ]
        figure: Real = reduce(add, terms, costs.fixed)
    else:
        figure = reduce(
            add, (along(block, i, a.linear) for i, a in enumerate(space.axes) if a.key.name == name)
        )
    # Rounding keeps sums that differ only in their order tied.
    return np.broadcast_to(np.round(figure, 9), shape_of(block)).ravel()


def _traded(space: Space, costs: Costs | None) -> Criterion | None:
    others = [criterion for criterion in space.criteria if criterion.name != "margin"]
    others += [Criterion("cost", 1)] * bool(costs) + [
        Criterion(a.key.name, 1) for a in space.axes if a.numbers
    ]
    return others[0] if others else None


def sweep(design: Design, *, top: int, keep_all: bool = False, progress: Progress | None = None) -> Swept:
    space = read_space(design)
    costs = read_costs(design, space)
    _check_size(design, space, keep_all=keep_all)
    traded, margins = _traded(space, costs), Margins(design, space)
    names = {criterion.name for criterion in (*space.criteria, *filter(None, [traded]))} - {"margin"}
    names |= {"cost"} if costs else set()

    def leaders(columns: Columns, count: int) -> Array:
        return ranking.best([criterion.sign * columns[criterion.name] for criterion in space.criteria], count)

    def frontier(columns: Columns) -> Array:
        return (
            ranking.front(traded.sign * columns[traded.name], columns["margin"])
            if traded
            else np.zeros(0, int)
        )

    kept: list[Columns] = []
    everything: list[Columns] = []
    done = feasible = impossible = 0
    nearest = -np.inf, None
    for block in blocks(design, space, _block_size(design, space)):
        margin = margins.of(block).ravel()
        columns = {"margin": margin} | {name: _figure(name, block, space, costs) for name in names}
        places = np.flatnonzero(is_met(margin))
        good = _take(columns, places) if len(places) < len(margin) else columns
        worth = np.union1d(leaders(good, top), frontier(good))
        kept = [_joined([*kept, _take(good, worth) | {"number": numbers_of(block, space, places[worth])}])]
        kept = [_take(kept[0], np.union1d(leaders(kept[0], top), frontier(kept[0])))]
        if keep_all:
            everything.append(columns | {"number": numbers_of(block, space, np.arange(len(margin)))})
        undefined = int(np.count_nonzero(np.isnan(margin)))
        if (
            not feasible
            and undefined < len(margin)
            and (nearest[1] is None or np.nanmax(margin) > nearest[0])
        ):
            place = np.flatnonzero(margin == np.nanmax(margin))[:1]
            nearest = margin[place[0]], numbers_of(block, space, place)[0]
        done, feasible, impossible = done + len(margin), feasible + len(places), impossible + undefined
        if progress:
            progress(done, space.size)
    if nearest[1] is None:
        raise margins.refusal or DesignError(design.path, [Problem("", "search", _ALL_IMPOSSIBLE)])
    ranked, front = _take(kept[0], leaders(kept[0], top)), _take(kept[0], frontier(kept[0]))
    listed = _in_order(_joined(everything), space) if keep_all else None
    return Swept(design, space, traded, feasible, impossible, ranked, front, int(nearest[1]), listed)


_ALL_IMPOSSIBLE = Text("every design is impossible: run relay budget on one of them to see why")


def _in_order(columns: Columns, space: Space) -> Columns:
    """The feasible designs by rank, then the rest."""
    keys = [~is_met(columns["margin"]), *(c.sign * columns[c.name] for c in space.criteria)]
    return _take(columns, np.lexsort(keys[::-1]))
