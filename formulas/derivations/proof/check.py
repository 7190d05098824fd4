"""Going through a derivation: premises are taken in, and every other line must follow from those before."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

import sympy

from formulas.core.expression import Expr, lift
from formulas.derivations import lines
from formulas.derivations.calculus import INFINITY
from formulas.derivations.lines import Derivation, Line, Span, names_in, parameters_of
from formulas.derivations.proof import analysis
from formulas.derivations.proof.algebra import (
    ProofError,
    Value,
    only_solution,
    require_equal,
    sign,
    stays_away_from_one,
)
from formulas.derivations.proof.reading import Fact, Reader, exact, is_positive


@dataclass(frozen=True)
class Flaw:
    line: int  # counted from 1, as it is printed
    reason: str


def first_flaw(derivation: Derivation) -> Flaw | None:
    """None if the derivation is proved."""
    proof = _Proof(Reader(derivation.symbols))
    for number, line in enumerate(derivation.lines, 1):
        try:
            proof.take(line)
        except ProofError as error:
            return Flaw(number, str(error))
        except Exception as error:  # sympy gives up on a false line in many ways, none of them a proof
            return Flaw(number, f"sympy cannot work it out: {error!r}")
    if not derivation.lines or not isinstance(derivation.lines[-1], lines.Arrival):
        return Flaw(len(derivation.lines), "it does not end at a formula")
    return None


class _Proof:
    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self.relied_on: set[str] = set()  # symbols that a step has taken to be free

    def take(self, line: Line) -> None:
        match line:
            case lines.Premise(unknown=Expr() as unknown):
                self._solve(line, unknown)
            case lines.Premise() | lines.Definition() | lines.Recalled():
                self._fix(line.left, self._fact(line.left, line.sides[0]))
            case lines.Between():
                variable, high = (*line.sides, INFINITY)[:2]
                place = Fact(lambda r: r.anywhere(variable.text, line.left, high), names_in(line.left, high))
                self._fix(variable, place)
            case lines.Density():
                self._density(line)
            case lines.Exact():
                self._exact(line, line.sides, line.over)
            case lines.Arrival():
                self._exact(line, line.right, None)
            case lines.Antiderivative():
                self._antiderivative(line)
            case lines.Greater():
                self._greater(line)
            case lines.Approximation():
                self._approximation(line)
            case lines.Rounded():
                self._rounded(line)
            case _:
                raise ProofError("it is neither a premise nor a step")

    def _fact(self, left: Expr, right: Expr, over: Span | None = None) -> Fact:
        if (parameters := parameters_of(left)) is None:
            raise ProofError("a premise must say what it fixes")
        return Fact(lambda reader: reader.read(right), names_in(right) - set(parameters), parameters, over)

    def _reached(self, names: frozenset[str]) -> set[str]:
        """These names, and all that they are defined by."""
        found, waiting = set[str](), list(names)
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                waiting += [other for fact in self.reader.facts.get(name, []) for other in fact.mentions]
        return found

    def _fix(self, left: Expr, fact: Fact, *, solved: bool = False) -> None:
        """Take in a premise, unless it could contradict an earlier line."""
        name, reached = left.text, self._reached(fact.mentions)
        if name in self.reader.facts:
            raise ProofError(f"{name} is already fixed")
        if name in reached and not solved:
            raise ProofError(f"{name} is defined by itself")
        if any((name, variable) in self.reader.held for variable in reached - {name}):
            raise ProofError(f"{name} was held constant in an earlier step")
        was_positive = name in self.relied_on and is_positive(self.reader.symbols[name])
        if was_positive and sign(fact.read(self.reader)) != 1:
            raise ProofError(f"{name} was taken to be positive in an earlier step")
        self.reader.facts[name] = [fact]

    def _solve(self, line: Line, unknown: Expr) -> None:
        def solution(reader: Reader) -> Value:
            fresh = reader.free(unknown.text, "?")
            inner = reader.given({unknown.text: fresh}).at(line.at)
            return only_solution(inner.read(line.left) - inner.read(line.sides[0]), fresh)

        solution(self.reader)
        self._fix(unknown, Fact(solution, names_in(line.left, *line.sides) - {unknown.text}), solved=True)

    def _density(self, line: Line) -> None:
        variable, density = self.reader.read(line.left.args[0]), self.reader.read(line.sides[0])
        if sign(density) != 1:
            raise ProofError("a density must be positive")
        require_equal(analysis.expectation(sympy.S.One, {variable: density}), sympy.S.One)
        self.reader.densities[variable] = density

    def _general(self, line: Line) -> Reader:
        """A line about a function must hold for any argument, whatever its letter stands for elsewhere."""
        parameters = parameters_of(line.left) or ()
        return self.reader.given({name: self.reader.free(name) for name in parameters}).at(line.at)

    def _cases(self, line: Line, over: Span | None) -> Iterator[Reader]:
        reader = self._general(line)
        if not over:
            yield reader
            return
        for low, high in pairwise(over.points):
            yield reader.given({over.symbol.text: reader.anywhere(over.symbol.text, low, high)})

    def _read(self, reader: Reader, *trees: Expr) -> list[Value]:
        values = [reader.read(tree) for tree in trees]
        self.relied_on |= {free.name for value in values for free in value.free_symbols}
        return values

    def _carry(self, line: Line, right: Expr, over: Span | None = None) -> None:
        """Let later lines start from this one, where it has been shown."""
        parameters = parameters_of(line.left)
        if parameters is None or line.at or line.left.text not in self.reader.facts:
            return
        positive = [arg for arg in line.left.args if is_positive(self.reader.symbols[arg.text])]
        if positive and not over:
            over = Span(positive[-1], (lift(0), INFINITY))
        fact = self._fact(line.left, right, over)
        if line.left.text not in self._reached(fact.mentions):
            self.reader.facts[line.left.text].append(fact)

    def _exact(self, line: Line, sides: tuple[Expr, ...], over: Span | None) -> None:
        for reader in self._cases(line, over):
            for left, right in pairwise(self._read(reader, line.left, *sides)):
                require_equal(left, right)
        self._carry(line, sides[-1], over)

    def _antiderivative(self, line: lines.Antiderivative) -> None:
        reader = replace(self._general(line), integrates=False)
        (left, variable), (right, _) = (
            reader.varying(side, line.over.symbol) for side in (line.left, *line.sides)
        )
        require_equal(left.diff(variable), right.diff(variable))
        start = reader.read(line.over.points[0])
        if not isinstance(left, sympy.Integral) or left.limits[0][1:] != (start, variable):
            raise ProofError("the left side is not an integral from the start of the range")
        require_equal(right.subs(variable, start), sympy.S.Zero)
        self._carry(line, line.sides[0], line.over)

    def _greater(self, line: Line) -> None:
        *equal, bound = self._read(self._general(line), line.left, *line.sides)
        for left, right in pairwise(equal):
            require_equal(left, right)
        if sign(equal[-1] - bound) != 1:
            raise ProofError("the inequality cannot be shown")

    def _approximation(self, line: lines.Approximation) -> None:
        small = self.reader.free(line.small.text, "→")
        reader = self._general(line).given({line.small.text: small})
        left, right, error, towards = self._read(reader, line.left, line.sides[0], line.error, line.towards)
        dropped, not_leading = (left - right) / error, "the error is not the leading term of what was dropped"
        if stays_away_from_one(dropped, small, towards):
            raise ProofError(not_leading)
        if analysis.limit(error / right, small, towards) != 0:
            raise ProofError("the error does not vanish beside the approximation")
        try:
            require_equal(analysis.limit(dropped, small, towards), sympy.S.One)
        except ProofError:
            raise ProofError(not_leading) from None
        self._carry(line, line.sides[0])

    def _rounded(self, line: lines.Rounded) -> None:
        (printed,) = line.sides
        value = replace(self.reader, integrates=False).at(line.at).read(line.left)
        value = value.xreplace(
            {each: analysis.quadrature(each) for each in value.atoms(sympy.Integral)}
        ).evalf(20)
        if printed.op != "number" or not value.is_Number:
            raise ProofError("a side is not a number")
        last_digit = sympy.Integer(10) ** Decimal(printed.text).as_tuple().exponent
        if not value.is_finite or abs(value - exact(printed.value)) > last_digit / 2:
            raise ProofError(f"the value is {value.evalf(8)}")
        if line.kept:
            self._carry(line, printed)
