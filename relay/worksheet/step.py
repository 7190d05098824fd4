"""A step of a worksheet, and the ways in which it can have been worked out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from formulas.core.amount import Amount
from formulas.core.declaration import Formula
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real, rescale
from formulas.core.variable import Var

Origin = Literal["computed", "default", "input", "given"]


@dataclass(frozen=True)
class Setting:
    """What a design states for one key: an Amount, or a choice or a name as a string."""

    var: Var
    value: Any
    label: str = ""  # the user's own name for it, if any


@dataclass(eq=False)
class Working:
    """A value, in `unit`, with how it came about."""

    value: Any
    unit: str = ""
    source: Source | None = None
    warnings: list[Text] = field(default_factory=list)

    def warn(self, warning: Text, when: Any = True) -> Working:
        """Add a warning if `when` holds, for any element of an array."""
        if when.any() if hasattr(when, "any") else when:
            self.warnings.append(warning)
        return self


@dataclass(eq=False)
class Default(Working):
    """Taken from a named table or a convention."""


@dataclass(eq=False, kw_only=True)
class Applied(Working):
    """A formula with a step for each argument used."""

    formula: Formula
    operands: Mapping[str, Step]


@dataclass(eq=False, kw_only=True)
class Summed(Working):
    """The sum of other steps."""

    terms: Sequence[Step]


@dataclass(eq=False, kw_only=True)
class Method(Working):
    """A numerical procedure, which is named where an equation would stand."""

    method: Text


@dataclass(eq=False)
class Step:
    """One named figure. Its value is a float or an array in `var.unit`, a truth value, or words."""

    name: str
    var: Var
    value: Any
    origin: Origin
    working: Working | None = None
    section: Text | None = None
    stated: Amount | None = None  # as the design wrote it
    user_label: str = ""
    reads: Sequence[Step] = ()

    @property
    def label(self) -> Text | str:
        return self.user_label or self.var.label

    @property
    def warnings(self) -> Sequence[Text]:
        return self.working.warnings if self.working else ()

    @property
    def source(self) -> Source | None:
        return self.working.source if self.working else None

    @property
    def is_number(self) -> bool:
        kind = getattr(getattr(self.value, "dtype", None), "kind", "")
        return kind in ("f", "i") or type(self.value) in (int, float)

    @property
    def amount(self) -> Amount:
        exact = self.origin == "default" or bool(self.stated and self.stated.exact)
        return Amount(self.value, self.var.unit, exact=exact)

    def to(self, unit: str) -> Real:
        return rescale(self.value, self.var.unit, unit)


def literal(var: Var, value: Real) -> Step:
    """A figure that a rule supplies itself, such as a table's coefficient, as an operand."""
    return Step("", var, value, "default")
