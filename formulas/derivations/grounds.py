"""Which earlier lines a step follows from, so that a handout can cite them."""

from __future__ import annotations

from formulas.core.expression import Expr
from formulas.derivations import lines
from formulas.derivations.lines import Derivation, Line, names_in, parameters_of


def _subject(line: Line) -> str:
    """The symbol or function that a line says something of, wherever it is met later. Else ""."""
    if isinstance(line, lines.Premise) and line.unknown is not None:
        return line.unknown.text
    passing = isinstance(line, lines.Between | lines.Density | lines.Greater) or line.at
    if passing or (isinstance(line, lines.Rounded) and not line.kept):
        return ""
    return "" if parameters_of(line.left) is None else line.left.text


def _content(line: Line) -> frozenset[str]:
    """The names that take the place of a line's subject."""
    if isinstance(line, lines.Premise) and line.unknown is not None:
        stated = names_in(line.left, *line.sides, *line.at.values())
        return stated - names_in(line.unknown, *line.at)
    return names_in(line.right[-1]) - set(parameters_of(line.left) or ())


def _operated_on(*trees: Expr) -> frozenset[str]:
    """Under a mean, an integral or a derivative, a symbol has to be written out."""
    operators = ("mean", "integral", "derivative", "limit", "sum")
    nodes = [node for tree in trees for node in tree.walk() if node.op in operators]
    variables = names_in(*(variable for node in nodes for variable in node.args[1:2]))
    return names_in(*(node.args[0] for node in nodes)) - variables


def grounds(derivation: Derivation, index: int) -> list[int]:
    """The indices of the lines that are put into this one; none for a premise.

    While only one side has a symbol, the latest line about that symbol is put in.
    """
    step = derivation.lines[index]
    if step.cited or not step.is_proved:
        return sorted(step.cited)
    latest = {_subject(line): earlier for earlier, line in enumerate(derivation.lines[:index])}
    held = set(names_in(*step.at)) | ({step.small.text} if isinstance(step, lines.Approximation) else set())
    left, right = (set(names_in(side)) for side in (step.left, step.right[-1]))
    left |= names_in(*step.at.values()) - right
    inner = set(_operated_on(step.left, *step.right) | (names_in(*step.right) - left - right))
    found = []
    while waiting := ((left ^ right) | inner) & latest.keys() - held:
        name = max(waiting, key=latest.__getitem__)
        held.add(name)
        found.append(latest[name])
        for side in (side for side in (left, right, inner) if name in side):
            side.remove(name)
            side |= _content(derivation.lines[latest[name]]) - held
    return sorted(found)
