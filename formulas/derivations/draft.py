"""Writing a derivation down, line by line."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import TypeAlias

from formulas.core.declaration import Formula
from formulas.core.expression import TRACING, Expr, Term, lift, numeral, symbol
from formulas.core.text import Text
from formulas.core.units import rescale
from formulas.core.variable import Var
from formulas.derivations import lines
from formulas.derivations.lines import Derivation, Line, Span

Values: TypeAlias = Mapping[Expr, Term] | None
# A quantity as it is typed, a bare number, or the usual result of an earlier formula, or a multiple of that.
Usual: TypeAlias = str | float | Formula | tuple[float, Formula]


def span(variable: Expr, *points: Term) -> Span:
    return Span(variable, _trees(points))


def _trees(values: Iterable[Term]) -> tuple[Expr, ...]:
    return tuple(map(lift, values))


def _at(values: Values) -> dict[Expr, Expr]:
    return {name: lift(value) for name, value in (values or {}).items()}


class Draft:
    """Each method adds a line of the kind of its name. Nothing is checked here."""

    def __init__(self) -> None:
        self.assumptions: list[Text] = []
        self.symbols: dict[str, Var] = {}
        self.lines: list[Line] = []
        self.parts: dict[int, Text] = {}
        self.leads: dict[int, Text] = {}
        self.plan = self.remember = Text("")
        self.usual: dict[Formula, Mapping[str, Usual]] = {}
        self.occasions: dict[Formula, Text] = {}

    def symbol(self, var: Var) -> Expr:
        """A real quantity: positive if its bounds allow nothing negative, and whole if they say so."""
        if self.symbols.setdefault(var.symbol, var).unit != var.unit:
            raise TypeError(f"{var.symbol} is already in use, in another unit")
        return symbol(var.symbol)

    def function(self, var: Var) -> Callable[..., Expr]:
        self.symbol(var)
        return lambda *args: Expr("apply", _trees(args), text=var.symbol)

    def assume(self, *assumptions: Text) -> None:
        self.assumptions += assumptions

    def part(self, heading: Text, lead: Text) -> None:
        self.parts[len(self.lines)], self.leads[len(self.lines)] = heading, lead

    @property
    def last(self) -> int:
        """The line just added, to cite later."""
        return len(self.lines) - 1

    def cite(self, *earlier: int) -> None:
        """Point the reader of the line just added to a shorter way than putting in every symbol."""
        self.lines[-1] = replace(self.lines[-1], cited=earlier)

    def define(self, why: Text, left: Expr, right: Term) -> None:
        self.lines.append(lines.Definition(why, left, (lift(right),)))

    def premise(
        self, why: Text, left: Expr, right: Term, *, fixes: Expr | None = None, at: Values = None
    ) -> None:
        self.lines.append(lines.Premise(why, left, (lift(right),), fixes, at=_at(at)))

    def recall(self, why: Text, left: Expr, formula: Formula, /, **arguments: Term) -> None:
        used = self._arguments(formula, arguments)
        self.lines.append(lines.Recalled(why, left, (formula.expression(used).substitute(used),), formula))

    def between(self, why: Text, low: Term, variable: Expr, *high: Term) -> None:
        self.lines.append(lines.Between(why, lift(low), _trees((variable, *high))))

    def density(self, why: Text, left: Expr, right: Term) -> None:
        self.lines.append(lines.Density(why, left, (lift(right),)))

    def exact(self, why: Text, left: Term, *sides: Term, at: Values = None, over: Span | None = None) -> None:
        self.lines.append(lines.Exact(why, lift(left), _trees(sides), over, at=_at(at)))

    def antiderivative(self, why: Text, left: Expr, right: Term, *, over: Span) -> None:
        self.lines.append(lines.Antiderivative(why, left, (lift(right),), over))

    def greater(self, why: Text, left: Expr, *sides: Term) -> None:
        self.lines.append(lines.Greater(why, left, _trees(sides)))

    def approximate(
        self,
        why: Text,
        left: Term,
        right: Term,
        *,
        small: Expr,
        error: Term,
        towards: Term = 0,
        at: Values = None,
    ) -> None:
        self.lines.append(
            lines.Approximation(
                why, lift(left), (lift(right),), small, lift(towards), lift(error), at=_at(at)
            )
        )

    def rounded(self, why: Text, left: Term, value: str, *, at: Values = None, kept: bool = False) -> None:
        """`value` is the digits to be confirmed, and their unit if any: "32.45 dB"."""
        digits, _, unit = value.partition(" ")
        self.lines.append(lines.Rounded(why, lift(left), (numeral(digits),), unit, kept, at=_at(at)))

    def arrive(self, why: Text, left: Expr, formula: Formula, /, **arguments: Term | None) -> None:
        self.lines.append(lines.Arrival(why, left, (), formula, self._arguments(formula, arguments)))

    def usually(self, occasion: Text, formula: Formula, /, **arguments: Usual) -> None:
        """Realistic inputs for a formula arrived at. The lesson closes with its result for them."""
        self.usual[formula], self.occasions[formula] = arguments, occasion

    def _arguments(self, formula: Formula, stated: Mapping[str, Term | None]) -> dict[str, Expr]:
        """Each argument is its own symbol unless stated. None leaves an optional one out."""
        if unknown := stated.keys() - formula.arguments.keys():
            raise TypeError(f"{formula.name} has no argument {unknown}")
        return {
            name: lift(stated[name]) if name in stated else self.symbol(var)
            for name, var in formula.arguments.items()
            if stated.get(name, var) is not None
        }


def _bare(usual: Mapping[Formula, Mapping[str, Usual]]) -> dict[Formula, dict[str, float]]:
    found: dict[Formula, dict[str, float]] = {}

    def value(var: Var, stated: Usual) -> float:
        if isinstance(stated, tuple):
            return stated[0] * value(var, stated[1])
        if isinstance(stated, Formula):
            return float(rescale(stated.compute(found[stated]), stated.result.unit, var.unit))
        return float(var.read(stated).to(var.unit) if isinstance(stated, str) else stated)

    for formula, stated in usual.items():
        every = {**formula.defaults, **stated}
        found[formula] = {name: value(var, every[name]) for name, var in formula.arguments.items()}
    return found


Writer: TypeAlias = Callable[[Draft], None]


def derivation(name: str, title: Text, question: Text) -> Callable[[Writer], Callable[[], Derivation]]:
    """Declare a function that fills a Draft. It is run on symbols, as a formula's body is."""

    def declare(write: Writer) -> Callable[[], Derivation]:
        @cache
        def written() -> Derivation:
            draft = Draft()
            token = TRACING.set(True)
            try:
                write(draft)
            finally:
                TRACING.reset(token)
            return Derivation(
                name=name,
                title=title,
                question=question,
                plan=draft.plan,
                assumptions=tuple(draft.assumptions),
                symbols=draft.symbols,
                lines=tuple(draft.lines),
                parts=draft.parts,
                leads=draft.leads,
                remember=draft.remember,
                usual=_bare(draft.usual),
                occasions=draft.occasions,
            )

        return written

    return declare
