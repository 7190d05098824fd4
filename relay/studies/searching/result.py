"""A finished search, as Python, JSON and a spreadsheet see it."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.decibels import attach
from formulas.core.text import Text
from formulas.core.tolerance import is_met
from relay.budgeting.json_view import figure, sentence
from relay.design.model import Design, DesignLike, as_design, contents, files_of
from relay.design.schema import FORMAT
from relay.memo.budget import Budget, assessment_of
from relay.reading.files import check_output, write_atomically
from relay.studies.searching.held import held_figures
from relay.studies.searching.space import Axis
from relay.studies.searching.sweep import Columns, Progress, Swept, sweep
from relay.wording import Wording


@dataclass(frozen=True)
class Candidate:
    """One design of a search: the `values` of its keys, its least `margin` and its present `cost`."""

    values: dict[str, Any]
    margin: Any
    cost: float | None


def values_of(swept: Swept, number: int) -> dict[Axis, Any]:
    values = {}
    for axis in reversed(swept.space.axes):
        number, index = divmod(number, len(axis))
        values[axis] = axis.value(index)
    return dict(reversed(values.items()))


def rows_of(swept: Swept, columns: Columns) -> Iterator[tuple[dict[Axis, Any], float, float | None]]:
    costs = columns["cost"].tolist() if "cost" in columns else [None] * len(columns["margin"])
    for number, margin, cost in zip(
        columns["number"].tolist(), columns["margin"].tolist(), costs, strict=True
    ):
        yield values_of(swept, number), margin, cost


def heading(swept: Swept, axis: Axis) -> str:
    if axis.key.hop is None:
        return axis.key.name
    return f"{contents(swept.design).hops[axis.key.hop].name}: {axis.key.name}"


def choice_text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)


class Search:
    """`ranking` has the best feasible designs, and `front` those that no other beats on both counts.

    `size` counts all the designs and `feasible` those that pass. `best` is the winner, or None.
    """

    def __init__(self, swept: Swept) -> None:
        self._swept = swept
        self.size, self.feasible = swept.space.size, swept.feasible
        self.ranking, self.front = self._candidates(swept.ranked), self._candidates(swept.front)

    def _candidates(self, columns: Columns) -> list[Candidate]:
        return [
            Candidate(
                {a.key.path: attach(v.value, v.unit) if a.numbers else v for a, v in values.items()},
                attach(margin, "dB"),
                cost,
            )
            for values, margin, cost in rows_of(self._swept, columns)
        ]

    @cached_property
    def _leader(self) -> Budget:
        """The winner's budget, or the nearest miss's, with the warnings that the sweep skips."""
        swept = self._swept
        values = values_of(swept, int(swept.ranked["number"][0]) if swept.feasible else swept.nearest)
        return Budget(swept.design.with_values({a.key.path: v for a, v in values.items()} | {"search": None}))

    @property
    def best(self) -> Design | None:
        return self._leader.design if self.feasible else None

    def _summary(self) -> Text:
        verdict = assessment_of(self._leader).verdict.summary
        if self.feasible:
            message = Text("Feasible designs: {feasible:d} of {size:d}. Of the best: {verdict}")
        else:
            message = Text("None of the {size:d} designs is feasible. Of the nearest: {verdict}")
        return Text(message.message, feasible=self.feasible, size=self.size, verdict=verdict)

    def _warnings(self) -> list[Text]:
        skipped = Text(
            "Designs that cannot be calculated, and count as infeasible: {count:d}.",
            count=self._swept.impossible,
        )
        leader = assessment_of(self._leader)
        held = held_figures(leader.worksheet, (axis.key for axis in self._swept.space.axes))
        return [skipped] * bool(self._swept.impossible) + held + leader.warnings

    def _is_clean(self) -> bool:
        return self._leader.verdict == "pass" and not self._warnings()

    def to_dict(self, *, language: str = "en") -> dict[str, Any]:
        """What `relay search --json` prints."""
        swept, wording = self._swept, Wording(language)
        ranking = list(map(_row_data, rows_of(swept, swept.ranked)))
        return {
            "format": FORMAT,
            "title": swept.design.title,
            "size": self.size,
            "feasible": self.feasible,
            "summary": sentence(self._summary(), wording),
            "best": ranking[0] if ranking else None,
            "ranking": ranking,
            "front": list(map(_row_data, rows_of(swept, swept.front))),
            "warnings": [sentence(warning, wording) for warning in self._warnings()],
        }

    def write_csv(self, path: str | PathLike[str]) -> None:
        """Every design, the feasible ones first and in order. Needs `keep_all`."""
        swept = self._swept
        if swept.everything is None:
            raise InputError(Text("this search kept only its best designs: run it with keep_all=True"))
        check_output(Path(path), ".csv", keep=files_of(swept.design))
        text = io.StringIO()
        writer = csv.writer(text)
        units = [
            f" ({axis.numbers.unit})" if axis.numbers and axis.numbers.unit else ""
            for axis in swept.space.axes
        ]
        heads = [
            _inert(heading(swept, axis) + unit) for axis, unit in zip(swept.space.axes, units, strict=True)
        ]
        writer.writerow(["rank", *heads, "margin (dB)", "feasible", *["cost"] * ("cost" in swept.everything)])
        for rank, (values, margin, cost) in enumerate(rows_of(swept, swept.everything), 1):
            cells = [
                f"{v.to(a.numbers.unit):.12g}" if a.numbers else _inert(choice_text(v))
                for a, v in values.items()
            ]
            met, shown = is_met(margin), f"{margin:.4f}" if np.isfinite(margin) else ""
            writer.writerow(
                [rank if met else "", *cells, shown, "yes" if met else "no", *[cost] * (cost is not None)]
            )
        # The mark makes Excel read accents right.
        write_atomically(Path(path), text.getvalue().encode("utf-8-sig"))

    def __repr__(self) -> str:
        return f"<Search: {self.feasible} of {self.size} designs are feasible>"


def _inert(text: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") else text


def _row_data(row: tuple[dict[Axis, Any], float, float | None]) -> dict[str, Any]:
    values, margin, cost = row
    data = {}
    for axis, value in values.items():
        unit = axis.key.reader.var.unit if axis.key.reader else ""
        data[axis.key.path] = (
            figure(value.to(unit), unit) if isinstance(value, Amount) else choice_text(value)
        )
    return {"values": data, "margin": figure(margin, "dB"), "cost": cost}


def search(
    design: DesignLike, *, top: int = 10, keep_all: bool = False, progress: Progress | None = None
) -> Search:
    """Work every design that the [search] table describes, and rank the `top` feasible ones.

    `progress` is called with the number done and the number in all.
    """
    return Search(sweep(as_design(design), top=max(top, 1), keep_all=keep_all, progress=progress))
