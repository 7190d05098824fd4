"""A derivation, and the kinds of line that it is made of.

The trees held here are both what is printed and what is checked.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from formulas.core.declaration import Formula
from formulas.core.expression import Expr
from formulas.core.text import Text
from formulas.core.variable import Var


def names_in(*trees: Expr) -> frozenset[str]:
    return frozenset(node.text for tree in trees for node in tree.walk() if node.op in ("symbol", "apply"))


def parameters_of(left: Expr) -> tuple[str, ...] | None:
    """Those of a function of plain symbols; none for a symbol; None if `left` is neither."""
    named = left.op in ("symbol", "apply") and all(arg.op == "symbol" for arg in left.args)
    return tuple(arg.text for arg in left.args) if named else None


@dataclass(frozen=True)
class Span:
    """The values of a symbol from the first of `points` to the last. Inner points part the cases."""

    symbol: Expr
    points: tuple[Expr, ...]


@dataclass(frozen=True)
class Line:
    """`left` equals each of `sides` in turn, where the symbols in `at` have those values."""

    why: Text
    left: Expr
    sides: tuple[Expr, ...]
    at: Mapping[Expr, Expr] = field(default_factory=dict, kw_only=True)
    cited: tuple[int, ...] = field(default=(), kw_only=True)  # for the reader, in place of its `grounds`

    @property
    def right(self) -> tuple[Expr, ...]:
        """All that stands to the right of `left`."""
        return self.sides

    @property
    def relations(self) -> list[str]:
        """The sign before each of `right`."""
        last = {Greater: "gt", Approximation: "approx"}.get(type(self), "eq")
        return (
            ["lt"] * len(self.right) if isinstance(self, Between) else [*["eq"] * (len(self.right) - 1), last]
        )

    @property
    def is_proved(self) -> bool:
        """As against taken as given."""
        return not isinstance(self, Definition | Premise | Recalled | Between | Density)


@dataclass(frozen=True)
class Definition(Line):
    """Gives a name to an expression, and so asserts nothing."""


@dataclass(frozen=True)
class Premise(Line):
    """Taken as true. It fixes `left`, or else `unknown`, for which it must have just one solution."""

    unknown: Expr | None = None


@dataclass(frozen=True)
class Recalled(Line):
    """A premise that is one of the budget's formulas, or the end of another derivation."""

    formula: Formula


@dataclass(frozen=True)
class Between(Line):
    """A premise that `left` < a symbol < an upper bound, which may be absent."""


@dataclass(frozen=True)
class Density(Line):
    """A premise that a variable is random, on the whole real line and independent of the others."""


@dataclass(frozen=True)
class Exact(Line):
    """An identity, given the lines before it."""

    over: Span | None = None


@dataclass(frozen=True)
class Antiderivative(Line):
    """An integral in closed form: both sides have one slope along `over`, and agree at its start."""

    over: Span


@dataclass(frozen=True)
class Greater(Line):
    """`left` exceeds the last side, and equals any before it."""


@dataclass(frozen=True)
class Approximation(Line):
    """True as `small` tends to `towards`, where `error` is the leading term of `left` less the side."""

    small: Expr
    towards: Expr
    error: Expr


@dataclass(frozen=True)
class Rounded(Line):
    """A number, right to its last digit. If `kept`, later lines use it in place of the exact value."""

    unit: str = ""
    kept: bool = False


@dataclass(frozen=True)
class Arrival(Line):
    """`left` equals a formula's own body, traced afresh with `arguments` whenever it is shown or checked."""

    formula: Formula
    arguments: Mapping[str, Expr]

    @property
    def right(self) -> tuple[Expr, ...]:
        return (self.formula.expression(self.arguments).substitute(self.arguments),)


@dataclass(frozen=True)
class Derivation:
    """A lesson: a question, a plan, the lines that answer it, and what to take away."""

    name: str
    title: Text
    question: Text
    plan: Text
    assumptions: tuple[Text, ...]
    symbols: Mapping[str, Var]
    lines: tuple[Line, ...]
    parts: Mapping[int, Text]  # the heading before the line of each index
    leads: Mapping[int, Text]  # under each heading: where that part is going, and why
    remember: Text
    # For each formula arrived at: a realistic value of every argument, in the argument's own unit.
    usual: Mapping[Formula, Mapping[str, float]]
    occasions: Mapping[Formula, Text]  # what those values describe

    @property
    def formulas(self) -> list[Formula]:
        """The formulas that it arrives at, in order."""
        return list(dict.fromkeys(line.formula for line in self.lines if isinstance(line, Arrival)))
