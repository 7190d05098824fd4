"""A derivation's line as an equation: its reason, its standing, and what a newcomer needs to read it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from formulas.core.amount import Amount
from formulas.core.expression import Expr, symbol
from formulas.core.text import Text
from formulas.derivations import lines
from formulas.derivations.grounds import grounds
from formulas.derivations.lines import Derivation, Line
from formulas.derivations.syllabus import deriving
from relay.document.model import AsWritten, Equation, Inline, Strong
from relay.memo.back_matter import CONSTANTS, FUNCTIONS

KINDS: dict[type[Line], Text] = {
    lines.Definition: Text("definition"),
    lines.Premise: Text("premise"),
    lines.Between: Text("premise"),
    lines.Density: Text("premise"),
    lines.Recalled: Text("recalled"),
    lines.Exact: Text("exact"),
    lines.Antiderivative: Text("exact"),
    lines.Greater: Text("exact"),
    lines.Approximation: Text("approximation"),
    lines.Rounded: Text("rounded"),
    lines.Arrival: Text("result"),
}
_CONSTANTS = {**CONSTANTS, "j": (Text("imaginary unit"), "")}
_NOTATION = {**FUNCTIONS, "mean": Text("Angle brackets stand for the mean value.")}


@dataclass(frozen=True, kw_only=True)
class Stated(Equation):
    """An equation that remembers which line it states."""

    derivation: Derivation
    line: Line
    rests_on: tuple[int, ...]  # the numbers of earlier equations


def glossary(derivation: Derivation) -> dict[str, tuple[Text, str]]:
    """The meaning and the unit of each symbol."""
    return _CONSTANTS | {name: (var.label, var.unit) for name, var in derivation.symbols.items()}


def equations(derivation: Derivation, first: int = 1) -> Iterator[Stated]:
    """One for each line. `first` is the number that the document will give the first of them."""
    unmet = glossary(derivation)
    unexplained = dict(_NOTATION)
    for index, line in enumerate(derivation.lines):
        rests_on = tuple(first + earlier for earlier in grounds(derivation, index))
        cited = tuple(f"({number})" for number in rests_on)
        kind = KINDS[type(line)]
        standing = Text("{kind}, from {equations}", kind=kind, equations=cited) if cited else kind
        remarks = list(_remarks(derivation, line))
        if met := list(_new_symbols(line, unmet)):
            remarks.append([*_joined(met, "; "), "."])
        remarks += _new_notation(line, unexplained)
        why = Strong(line.why) if isinstance(line, lines.Arrival) else line.why
        label = _joined([why, *_conditions(derivation, line)], " ")
        figure = _figure(derivation, line)
        shown = label, line.left, _sides(line, figure), figure, standing, _joined(remarks, " ")
        yield Stated(*shown, derivation=derivation, line=line, rests_on=rests_on)


def _sides(line: Line, figure: Amount | None) -> list[Expr | tuple[str, Expr]]:
    if figure:
        return []
    if isinstance(line, lines.Approximation):
        return [_series(line), ("approx", line.sides[0])]
    return list(zip(line.relations, line.right, strict=True))


def _series(line: lines.Approximation) -> Expr:
    """What is kept, then the leading term of what is dropped."""
    sign, term = ("sub", line.error.args[0]) if line.error.op == "neg" else ("add", line.error)
    return Expr("add", (Expr(sign, (line.sides[0], term)), symbol("…")))


def _figure(derivation: Derivation, line: Line) -> Amount | None:
    """A bare number stays a side, which keeps its trailing zeros."""
    unit = line.unit if isinstance(line, lines.Rounded) else ""
    if isinstance(line, lines.Premise) and line.left.op == "symbol" and line.sides[0].op == "number":
        unit = derivation.symbols[line.left.text].unit
    return Amount(line.sides[0].value, unit, exact=True) if unit else None


def _joined(parts: Iterable[Inline], between: str) -> list[Inline]:
    return [piece for part in parts for piece in (between, part)][1:]


def _conditions(derivation: Derivation, line: Line) -> Iterator[Inline]:
    def setting(name: Expr, value: Expr) -> Inline:
        if value.op != "number":
            return Expr("eq", (name, value))
        amount = Amount(value.value, derivation.symbols[name.text].unit, exact=True)
        return [name, "\u00a0=\u00a0", AsWritten(amount)]

    if line.at:
        yield [Text("For"), " ", *_joined((setting(*pair) for pair in line.at.items()), "; "), ":"]
    if isinstance(line, lines.Antiderivative):
        low, high = line.over.points
        yield [Text("For"), " ", Expr("lt", (Expr("le", (low, line.over.symbol)), high)), ":"]


def _remarks(derivation: Derivation, line: Line) -> Iterator[Inline]:
    match line:
        case lines.Premise(unknown=Expr() as unknown):
            yield [Text("This fixes"), " ", unknown, "."]
        case lines.Approximation():
            yield [
                Text("The error is the first term dropped, in the limit"),
                " ",
                line.small,
                " → ",
                line.towards,
                ".",
            ]
        case lines.Recalled() if (origin := deriving(line.formula)) and origin is not derivation:
            yield Text("See the derivation {name}.", name=origin.name)
        case lines.Recalled() | lines.Arrival():
            yield Text("The program's formula {name}.", name=line.formula.name)


def _new_notation(line: Line, unexplained: dict[str, Text]) -> list[Text]:
    nodes = (node for tree in (line.left, *line.right) for node in tree.walk())
    return [unexplained.pop(node.op) for node in nodes if node.op in unexplained]


def _new_symbols(line: Line, unmet: dict[str, tuple[Text, str]]) -> Iterator[Inline]:
    """Each symbol is explained where it is first met."""
    for tree in (line.left, *line.right, *line.at.values()):
        for name in (node.text for node in tree.walk() if node.op in ("symbol", "apply", "constant")):
            if name in unmet:
                meaning, unit = unmet.pop(name)
                yield [symbol(name), ": ", meaning, f" ({unit})" if unit else ""]
