"""The value of one input that just meets the objectives, or a stated target."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from statistics import median
from typing import Any

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.core.tolerance import is_met
from formulas.core.variable import Var
from relay.budgeting.requirements import Test
from relay.budgeting.sheets import DesignSheets
from relay.design.fields import Measured
from relay.design.lookup import Key, find_hop, find_key
from relay.design.model import Design, DesignLike, as_design, contents
from relay.errors import DesignError, Problem, blaming
from relay.memo.budget import Budget, assessment_of
from relay.rules.models import has_objective
from relay.studies.searching.calibration import calibration_doubts, with_test_on_record
from relay.studies.searching.crossing import Crossing, crossings, sample
from relay.studies.searching.solution import Found, Solution
from relay.studies.searching.span import present_value, values_to_try
from relay.studies.searching.target import OBJECTIVES, Target, stated_target
from relay.studies.searching.trial import complete_tests, trial
from relay.worksheet.sheet import RefusedError


def solve(
    design: DesignLike,
    key: str,
    *,
    target: str | None = None,
    hop: int | str | None = None,
    between: Sequence[object] | None = None,
) -> Solution:
    """Find the value of `key` that just meets the objectives, or a target like "fade_margin=40 dB".

    A hop's key is set on every hop, unless `hop` gives one's name or number, counting from 1.
    """
    design = as_design(design)
    start = DesignSheets(design)
    start.refuse_arrays(Text("a solution"))
    with blaming(design.path, key):
        found = find_key(key)
        if not isinstance(found.reader, Measured):
            raise InputError(Text("is not a number: compare choices with relay search"))
        var = found.reader.var
    with blaming(design.path, "hop"):
        index = found.hop if hop is None else find_hop([sheet.name for sheet in start.hops], hop)
    found = Key(found.name, found.reader, index if found.of_hops else None)
    with blaming(design.path, "target"):
        aim = stated_target(target, start, index) if target else OBJECTIVES
    present = present_value(start, found, var)
    with blaming(design.path, "between"):
        grid = values_to_try(var, present, between, key=found.name)
    with blaming(design.path, key):
        return Solution(_Problem(design, found, var, aim, present).solve(grid))


@dataclass
class _Problem:
    design: Design
    key: Key
    var: Var
    target: Target
    present: Amount | None
    refusal: DesignError | None = None

    @property
    def label(self) -> Text | str:
        if self.key.hop is None:
            return self.key.name
        return Text("{key} of {hop}", key=self.key.name, hop=contents(self.design).hops[self.key.hop].name)

    def changes(self, value: float) -> dict[str, Amount]:
        return {self.key.path: Amount(float(value), self.var.unit)}

    def surplus(self, value: float) -> float:
        try:
            with np.errstate(all="ignore"):  # the ends of the range may be absurd
                surplus = self.target.surplus(trial(self.design, self.changes(value), warn=True))
        except RefusedError as refusal:
            self.refusal = DesignError(self.design.path, [refusal.problem])
        except DesignError as error:
            self.refusal = error
        else:
            return surplus
        return math.nan

    def solve(self, grid: list[float]) -> Found:
        samples = sample(self.surplus, grid, whole=self.var.whole)
        defined = {x: surplus for x, surplus in samples.items() if not math.isnan(surplus)}
        if not defined:
            raise self.refusal or DesignError(
                self.design.path, [Problem("", self.key.path, Text("has no value to try"))]
            )
        roots = crossings(self.surplus, samples, whole=self.var.whole)
        if self.present:
            now = float(self.present.to(self.var.unit))
            roots.sort(key=lambda root: abs(root.at - now))
        if len(roots) > 1 and not self.target.reached:
            roots.sort(key=self._overloads)
        return self._solved(roots) if roots else self._unsolved(defined)

    def _overloads(self, root: Crossing) -> bool:
        """That bound is worth naming, but whoever solves for power wants the least."""
        hops = trial(self.design, self.changes(root.at), warn=False).hops
        return any(abs(hop.value_or("overload_margin", math.inf)) < 1e-3 for hop in hops)

    def _written(self, root: Crossing) -> Amount:
        """In the design's own unit, and rounded towards the side that meets the target."""
        unit = self.present.unit if self.present else self.var.unit
        exact = Amount(root.at, self.var.unit).to(unit)
        # Five figures of a reliability are too few: go on until the margin is as at the root.
        most = math.inf if self.target.reached else max(self.surplus(root.at), 0) + 0.005
        for digits in range(5, 12):
            rounding = Context(prec=digits, rounding=ROUND_CEILING if root.met_above else ROUND_FLOOR)
            written = Amount(float(rounding.create_decimal(f"{exact:.11g}")), unit, exact=True)
            if is_met(surplus := self.surplus(float(written.to(self.var.unit)))) and surplus <= most:
                return written
        return Amount(exact, unit)

    def _binding(self, root: Crossing, budget: Budget) -> Test:
        """A condition has no margin to be the least, so look at what is missed just past the root."""
        tests = complete_tests(assessment_of(budget).worksheet)
        if any(test.is_condition for test in tests) and not self.var.whole:
            past = root.at + max(abs(root.at), 1e-6) * (-1e-5 if root.met_above else 1e-5)
            with suppress(RefusedError, DesignError):
                tests = complete_tests(trial(self.design, self.changes(past), warn=False))
        return min(tests, key=lambda test: float(test.least_margin))

    def _solved(self, roots: list[Crossing]) -> Found:
        written = [self._written(root) for root in roots]
        design, measured = self.design.with_values({self.key.path: written[0]}), self.target.measured
        budget = Budget(design if measured is None else with_test_on_record(design, measured))
        fields: dict[str, Any] = {"key": self.label, "value": written[0]}
        if self.target.reached:
            reached = self.target.reached(assessment_of(budget).worksheet)
            summary = Text(
                "{key} = {value} gives {name} = {reached}.", **fields, name=self.target.name, reached=reached
            )
        else:
            test = self._binding(roots[0], budget)
            least = Text("{key} = {value} is the least that meets the {clause}, on {hop}.")
            most = Text("{key} = {value} is the most that meets the {clause}, on {hop}.")
            summary = Text(
                (least if roots[0].met_above else most).message, **fields, clause=test.title, hop=test.hop
            )
        if others := tuple(written[1:]):
            summary = Text("{summary} There is another bound at {others}.", summary=summary, others=others)
        values = [Amount(root.at, self.var.unit) for root in roots]
        found = Found(self.key, self.var, "solved", values, _with_doubts(summary, budget), budget)
        if measured is None:
            return found
        before, after = DesignSheets(self.design).hops[measured], assessment_of(budget).worksheet
        doubts = calibration_doubts(before, after, measured, self.key, values, self.surplus)
        return replace(found, doubts=tuple(doubts))

    def _nearest(self, defined: dict[float, float]) -> tuple[float, Budget]:
        """Of equals, the nearest to the design's own. An absurd value may have margins, yet no budget."""
        now = float(self.present.to(self.var.unit)) if self.present else median(defined)
        *others, last = sorted(defined, key=lambda x: (round(abs(defined[x]), 9), abs(x - now)))
        for value in others:
            with suppress(DesignError):
                return value, Budget(self.design.with_values(self.changes(value)))
        return last, Budget(self.design.with_values(self.changes(last)))

    def _unsolved(self, defined: dict[float, float]) -> Found:
        nearest, budget = self._nearest(defined)
        worksheet = assessment_of(budget).worksheet
        low, high, best = (Amount(x, self.var.unit) for x in (min(defined), max(defined), nearest))
        span: dict[str, Any] = {"key": self.label, "low": low, "high": high}
        outcome, blocking = "impossible", self.target.name or None
        if self.target.reached:
            summary = Text(
                "No {key} from {low} to {high} gives {name} = {goal}. The nearest is {reached}, at {best}.",
                **span,
                name=self.target.name,
                goal=self.target.goal,
                reached=self.target.reached(worksheet),
                best=best,
            )
        elif is_met(defined[nearest]):
            outcome, summary = (
                "always",
                Text("Every {key} from {low} to {high} meets the objectives.", **span),
            )
            if not has_objective(worksheet.objective):
                summary = Text(
                    "No objective is set. Every {key} from {low} to {high} keeps above the threshold.", **span
                )
        else:
            test, *rest = sorted(complete_tests(worksheet), key=lambda test: float(test.least_margin))
            blocking = test.name
            summary = Text(
                "No {key} from {low} to {high} will do. The {clause} stands in the way, on {hop}: "
                "its margin is at best {margin}.",
                **span,
                clause=test.title,
                hop=test.hop,
                margin=Amount(test.margin, "dB"),
            )
            if test.is_condition:
                summary = Text(
                    "No {key} from {low} to {high} will do. The {clause} stands in the way, on {hop}.",
                    **span,
                    clause=test.title,
                    hop=test.hop,
                )
            # An overload pulls the other way, so neither margin is then at its best.
            other = next(
                (each for each in rest if (each.name == "overload") != (test.name == "overload")), None
            )
            if other and not other.met and math.isfinite(test.least_margin):
                summary = Text(
                    "No {key} from {low} to {high} will do. The {clause} and the {other} cannot both be met.",
                    **span,
                    clause=test.title,
                    other=other.title,
                )
        if len(defined) > 1 and len(set(defined.values())) == 1:
            summary = Text("{summary} That key makes no difference here.", summary=summary)
        if outcome == "always":
            summary = _with_doubts(summary, budget)
        return Found(self.key, self.var, outcome, [], summary, budget, blocking)


def _with_doubts(summary: Text, budget: Budget) -> Text:
    """An answer must not read as a clean pass unless its design is one."""
    verdict = assessment_of(budget).verdict
    doubt = verdict.summary if verdict.outcome in ("fail", "incomplete") else verdict.qualified
    return Text("{first} {second}", first=summary, second=doubt) if doubt else summary
