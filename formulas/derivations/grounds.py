"""Which earlier lines a step follows from, so that a handout can cite them."""

from __future__ import annotations

from formulas.core.expression import Expr
from formulas.derivations import lines
from formulas.derivations.lines import Derivation, Line, names_in, parameters_of


def _subject(line: Line) -> str | None:
    """The symbol or function that a line says something of, wherever it is met later."""
    if isinstance(line, lines.Premise) and line.unknown is not None:
        return line.unknown.text
    passing = isinstance(line, lines.Between | lines.Density | lines.Greater) or line.at
    if passing or (isinstance(line, lines.Rounded) and not line.kept):
        return None
    return None if parameters_of(line.left) is None else line.left.text


def _content(line: Line) -> frozenset[str]:
    """The names that take the place of a line's subject."""
    if isinstance(line, lines.Premise) and line.unknown is not None:
        stated = names_in(line.left, *line.sides, *line.at.values())
        return stated - names_in(line.unknown, *line.at)
    return names_in(line.right[-1]) - set(parameters_of(line.left) or ())


def _operated_on(*trees: Expr) -> frozenset[str]:
    """Under a mean, an integral or a derivative, a symbol has to be written out."""
    operators = ("mean", "integral", "derivative", "limit", "sum")
    return names_in(*(node.args[0] for tree in trees for node in tree.walk() if node.op in operators))


def grounds(derivation: Derivation, index: int) -> list[int]:
    """The indices of the lines that are put into this one. None for a premise.

    Going back from the step, a line is needed if it is about a symbol that only one side has.
    """
    step = derivation.lines[index]
    if not step.is_proved:
        return []
    chosen = names_in(*step.at)
    left, right = (set(names_in(side)) for side in (step.left, step.right[-1]))
    waiting = set(names_in(*step.at.values()) | _operated_on(step.left, *step.right))
    waiting |= names_in(*step.right) - left - right
    found = []
    for earlier in reversed(range(index)):
        line = derivation.lines[earlier]
        name = _subject(line)
        if name is None or name in chosen or not (name in waiting or (name in left) != (name in right)):
            continue
        found.append(earlier)
        for side in (left, right, waiting):
            if name in side:
                side.remove(name)
                side |= _content(line)
    return found[::-1]
