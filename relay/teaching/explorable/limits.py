"""When a slider has gone too far: the limits that the program itself applies, as trees for the browser."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from formulas import InputError
from formulas.core.declaration import Condition
from formulas.core.expression import TRACING, Expr, lift, symbol
from formulas.core.text import Text
from formulas.core.variable import Var
from formulas.derivations.lines import Arrival, Between, Derivation
from relay.document.model import Capital, Inline

RESULT = "result"  # as a formula's conditions call it
VALUE = "{value}"  # in a message, where the browser writes the value of `about`


@dataclass(frozen=True)
class Limit:
    holds: Expr
    otherwise: Inline
    fatal: bool = False  # so there is no result
    about: str = ""


def limits_of(derivation: Derivation, arrival: Arrival, leaves: Mapping[str, Expr]) -> list[Limit]:
    """`leaves` has a symbol for each argument that has a slider, and a number for each other."""
    formula = arrival.formula
    known = {**leaves, RESULT: symbol(formula.result.symbol, RESULT)}
    inputs = [name for name, leaf in leaves.items() if leaf.op == "symbol"]
    return [
        *(limit for name in inputs for limit in _bounds(formula.arguments[name], leaves[name])),
        *(Limit(_traced(each, known), _sentence(each.otherwise), each.fatal) for each in formula.conditions),
        *_premises(derivation, arrival, leaves),
        *_possible_result(formula.result, derivation.symbols[arrival.left.text].label, known[RESULT]),
    ]


def _sentence(text: Text) -> Inline:
    return [Capital(text), "."]


def _traced(condition: Condition, leaves: Mapping[str, Any]) -> Expr:
    token = TRACING.set(True)
    try:
        return lift(condition.test(leaves))
    finally:
        TRACING.reset(token)


def _bounds(var: Var, leaf: Expr) -> Iterator[Limit]:
    def limit(holds: Expr, alone: Var, breach: float) -> Limit:
        """The message is the one that the program gives for a value that breaks this bound alone."""
        try:
            text, fatal = alone.check(breach), False
        except InputError as error:
            text, fatal = error.text, True
        assert isinstance(text, Text)
        return Limit(holds, _sentence(Text(text.message, **text.fields | {"value": VALUE})), fatal, leaf.name)

    bare = var.symbol, var.unit, var.meaning
    for holds, alone, bound, outwards in (
        (_strictly(lift(var.above), leaf), Var(*bare, above=var.above), var.above, -1),
        (leaf >= var.least, Var(*bare, least=var.least), var.least, -1),
        (leaf <= var.most, Var(*bare, most=var.most), var.most, +1),
        (_strictly(leaf, lift(var.below)), Var(*bare, below=var.below), var.below, +1),
        (leaf >= var.valid[0], Var(*bare, valid=var.valid), var.valid[0], -1),
        (leaf <= var.valid[1], Var(*bare, valid=var.valid), var.valid[1], +1),
    ):
        if math.isfinite(bound):
            yield limit(holds, alone, bound + outwards * (1 + abs(bound)))
    if var.whole:
        yield limit(Expr("floor", (leaf,)) >= leaf, Var(*bare, whole=True), 0.5)


def _strictly(less: Expr, greater: Expr) -> Expr:
    """A comparison allows for rounding, and would refuse 10⁻¹² as not above zero."""
    return (greater - less) * 1e100 > 0


def _premises(derivation: Derivation, arrival: Arrival, leaves: Mapping[str, Expr]) -> Iterator[Limit]:
    """The ranges that the derivation took as given, where they bind the formula's own arguments."""
    own = {tree.name: leaves[name] for name, tree in arrival.arguments.items() if tree.op == "symbol"}
    for line in derivation.lines:
        chain = (line.left, *line.sides)
        used = {node.name for tree in chain for node in tree.walk() if node.op == "symbol"}
        if isinstance(line, Between) and used <= own.keys():
            low, middle, *high = (tree.substitute(own) for tree in chain)
            holds = (low <= middle) & (middle <= high[0]) if high else low <= middle
            yield Limit(holds, Text("This breaks a premise of the derivation: {premise}", premise=line.why))


def _possible_result(var: Var, meaning: Text, leaf: Expr) -> Iterator[Limit]:
    """An approximation pushed too far gives a share of the time above 100 %, say."""
    low, high = max(var.above, var.least), min(var.most, var.below)
    if math.isfinite(low) or math.isfinite(high):
        text = Text("This value is impossible ({meaning}): the formula does not hold here.", meaning=meaning)
        yield Limit((leaf >= low) & (leaf <= high), text)
