"""What stands under a result: a slider for each input, and the equation with their values put in."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from formulas import Formula, InputError
from formulas.core.amount import Amount
from formulas.core.expression import Expr, lift, numeral, symbol
from formulas.core.operations import evaluate
from formulas.core.text import Text
from formulas.core.units import UNITS, Real
from formulas.core.variable import Var
from formulas.derivations.lines import Arrival, Derivation
from relay.document.model import Equation, Inline, Strong
from relay.teaching.example import Case, Example
from relay.teaching.explorable.limits import RESULT, Limit, limits_of
from relay.teaching.explorable.marks import slot
from relay.teaching.explorable.scale import Scale, scale_of
from relay.worksheet.equation import lines_of

# A result is first plotted against the first of these that it has, as the textbooks plot it.
_ABSCISSAE = (
    "delay",
    "phase",
    "included_angle",
    "first_gain",
    "depth",
    "channel_frequency",
    "relative_power",
    "modulation_index",
    "spread",
    "reliability",
    "distortion_noise",
)
# Bessel's nulls, and the top of a distribution, lie more than a decade from the usual value.
_SPANS = {"modulation_index": (0.1, 12.0), "relative_power": (0.001, 10.0)}
_MOST_EXTRA_DIGITS = 6


@dataclass(frozen=True)
class Slider:
    name: str
    var: Var
    start: float
    scale: Scale

    @property
    def symbol(self) -> Expr:
        return symbol(self.var.symbol, self.name)


@dataclass(frozen=True)
class Trial:
    arrival: Arrival
    sliders: list[Slider]
    limits: list[Limit]
    result: Var  # as the lesson calls it: a formula's own name for it may suit only the budget
    occasion: Inline  # what the starting values describe

    @property
    def formula(self) -> Formula:
        return self.arrival.formula

    @cached_property
    def body(self) -> Expr:
        return self.formula.expression([slider.name for slider in self.sliders])

    @property
    def abscissa(self) -> Slider:
        named = {slider.name: slider for slider in self.sliders}
        return next((named[name] for name in _ABSCISSAE if name in named), self.sliders[0])

    @property
    def equation(self) -> Equation:
        """It begins with the formula in its own symbols, if the line above has it in others."""
        left = symbol(self.result.symbol)
        in_symbols = self.body.substitute({s.name: symbol(s.var.symbol) for s in self.sliders})
        slots = {s.name: slot(s.name, Amount(s.start, exact=True).digits() + "0") for s in self.sliders}
        sides = [_with_constants(self.body.substitute(slots)), slot(RESULT, "0" * 11)]
        return Equation("", left, sides if in_symbols == self.arrival.right[0] else [in_symbols, *sides])


def trial_of(derivation: Derivation, arrival: Arrival, example: Example | None) -> Trial:
    """It starts from the design's numbers if the design has them, and otherwise from the usual ones."""
    formula = arrival.formula
    usual = derivation.usual[formula]
    values = usual
    occasion: Inline = derivation.occasions[formula]
    if example and (own := _of_design(formula, example)):
        case, values = own
        occasion = _described(example, case, formula.work(values)[1])
    elif example:
        occasion = [Text("These are not the design's numbers."), " ", occasion]
    # An optional argument that the lesson leaves out gets a slider only if it matters to these numbers.
    moved = {n: v for n, v in values.items() if n in arrival.arguments or v != formula.defaults.get(n)}
    starts = _rounded(formula, moved)
    leaves = {name: lift(value) for name, value in formula.defaults.items()}
    leaves |= {name: symbol(formula.arguments[name].symbol, name) for name in starts}
    limits = limits_of(derivation, arrival, leaves)
    sliders = [_slider(formula, name, starts, usual[name], limits) for name in starts]
    return Trial(arrival, sliders, limits, derivation.symbols[arrival.left.text], occasion)


def _described(example: Example, case: Case, live: Sequence[Text]) -> Inline:
    """The page gives the `live` warnings itself. The rest need the whole hop, so they are for the start."""
    said: list[Inline] = [Text("With the numbers of the hop {hop}", hop=example.hop.name), "."]
    said += ([" ", remark] for remark in case.remarks)
    for doubt in (doubt for doubt in case.step.warnings if doubt not in live):
        said += [" ", Strong([Text("Warning"), ":"]), " ", doubt, "."]
    return said


def _slider(
    formula: Formula, name: str, starts: Mapping[str, float], usual: float, limits: list[Limit]
) -> Slider:
    var, start, unit = formula.arguments[name], starts[name], formula.result.unit
    # Against a logarithmic scale, a plain result that is merely proportional would seem to explode.
    by_ratio = unit == "%" or bool(UNITS[unit].decibels)
    scale = scale_of(var, start, usual, by_ratio=by_ratio, span=_SPANS.get(name, ()))
    values: dict[str, Real] = {**starts, name: (stops := np.array(scale.stops))}
    values[RESULT] = formula.compute(values)
    sound = reduce(np.logical_and, (evaluate(limit.holds, values) for limit in limits), np.isfinite(stops))
    return Slider(name, var, start, scale.trimmed(list(sound | (stops == start))))


def _of_design(formula: Formula, example: Example) -> tuple[Case, dict[str, float]] | None:
    for case in example.cases:
        if case.formula is formula and (lines := lines_of(case.step)):
            stated = formula.defaults | {name: amount.value for name, amount in lines.operands.items()}
            values = {name: float(stated[name]) for name in formula.arguments}
            with suppress(InputError):  # a budget may hold an infinite figure, which no slider can
                formula.work({name: values[name] for name in lines.operands})
                return case, values
    return None


def _rounded(formula: Formula, values: Mapping[str, float]) -> Mapping[str, float]:
    """The fewest digits that give the same printed result and warnings: what is seen is what is used."""

    def outcome(inputs: Mapping[str, float]) -> tuple[float, int]:
        result, doubts = formula.work(inputs)
        return numeral(Amount(result, formula.result.unit).digits()).value, len(doubts)

    for extra in range(_MOST_EXTRA_DIGITS + 1):
        rounded = {
            name: float(Amount(value, formula.arguments[name].unit, exact=_is_round(value)).digits(extra))
            for name, value in values.items()
        }
        with suppress(InputError):
            if outcome(rounded) == outcome(values):
                return rounded
    return values


def _is_round(value: float) -> bool:
    return f"{value:.7g}" == f"{value:.13g}"


def _with_constants(expr: Expr) -> Expr:
    if expr.op == "constant" and expr.text != "π":
        return numeral(f"{expr.value:.9g}")
    return expr.with_args(*map(_with_constants, expr.args))
