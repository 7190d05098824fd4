"""A step of a worksheet, and the ways in which it can have been worked out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from formulas.core.amount import Amount
from formulas.core.declaration import Formula
from formulas.core.source import Source
from formulas.core.text import Text
from formulas.core.units import Real, rescale
from formulas.core.variable import Var

Origin = Literal["computed", "default", "input", "given"]
PREDICTED = "predicted."  # before the name of a stated figure: what its definition would have given


@dataclass(frozen=True)
class Setting:
    """What a design states for one key: an Amount, or a choice or a name as a string."""

    var: Var
    value: Any
    label: str = ""  # the user's own name for it, if any
    written: tuple[str, str] = ("", "")  # the table that it stands in, and its key there
    backwards: bool = False  # written for the other direction, so its distances count from the receiver

    @property
    def ndim(self) -> int:
        return np.ndim(self.value.value) if isinstance(self.value, Amount) else getattr(self.value, "ndim", 0)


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
    """The sum of other steps, less some more."""

    terms: Sequence[Step]
    less: Sequence[Step] = ()


@dataclass(eq=False, kw_only=True)
class Method(Working):
    """A numerical procedure, which is named where an equation would stand."""

    method: Text


@dataclass(frozen=True, eq=False)
class StepAmount(Amount):
    """A step's value with its name and mark, by which a view can lead from a table's cell to the working."""

    name: str = ""
    mark: object = None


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
    hidden: bool = False
    held: bool = False
    gauge: Callable[[], Step | None] | None = None  # of a stated figure: what it moves with
    mark: object = field(default_factory=object, repr=False)  # shared only with its copies

    @property
    def label(self) -> Text | str:
        if self.name.startswith(PREDICTED):
            return Text("{figure}, as predicted", figure=self.var.label)
        return self.user_label or self.var.label

    @property
    def operands(self) -> list[Step]:
        """Those of its equation. What else its rule read served a method, or a warning."""
        if isinstance(self.working, Applied):
            return list(self.working.operands.values())
        return [*self.working.terms, *self.working.less] if isinstance(self.working, Summed) else []

    def as_prediction(self) -> Step:
        letter, mark, subscript = self.var.symbol.partition("_")
        var = replace(self.var, symbol=f"{letter}′{mark}{subscript}")
        return replace(self, name=PREDICTED + self.name, var=var, origin="computed")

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
        return StepAmount(self.value, self.var.unit, exact=exact, name=self.name, mark=self.mark)

    def to(self, unit: str) -> Real:
        return rescale(self.value, self.var.unit, unit)


def literal(var: Var, value: Real) -> Step:
    """A figure that a rule supplies itself, such as a table's coefficient, as an operand."""
    return Step("", var, value, "default")


def numbered(var: Var, number: int | str) -> Var:
    """The figure of one item of a list."""
    return replace(var, symbol=f"{var.symbol}{number}") if var.symbol else var


def stated_step(name: str, setting: Setting, origin: Origin) -> Step:
    if not isinstance(setting.value, Amount):
        return Step(name, setting.var, setting.value, origin)
    value = setting.value.to(setting.var.unit)
    return Step(name, setting.var, value, origin, stated=setting.value, user_label=setting.label)


def total(terms: Iterable[Step | None], less: Iterable[Step | None] = ()) -> Working | None:
    """The sum of the steps that are present, if any is. An antenna's gain in dBi counts as so many dB."""
    added, taken = list(filter(None, terms)), list(filter(None, less))
    if not added:
        return None
    unit = added[0].var.unit
    value = sum(t.value if t.var.unit == "dBi" else t.to(unit) for t in added) - sum(t.value for t in taken)
    return Summed(value, unit, terms=[term for term in added if not term.hidden], less=taken)
