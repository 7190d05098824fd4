"""The formula declaration: one body gives the number, the equation and the reference entry."""

from __future__ import annotations

import inspect
import math
import warnings
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import WRAPPER_ASSIGNMENTS, update_wrapper
from typing import Any

import numpy as np

from formulas.core.amount import Amount
from formulas.core.arrays import Truth
from formulas.core.decibels import attach
from formulas.core.errors import InputError, RangeWarning
from formulas.core.expression import TRACING, Expr, lift, symbol
from formulas.core.help import InstanceDoc, page
from formulas.core.source import Source
from formulas.core.text import Text, at
from formulas.core.units import Real, check_shapes
from formulas.core.variable import Var
from formulas.notation.latex import Latex
from formulas.notation.plain import Plain

_SLAB = 32_000


@dataclass(frozen=True)
class Condition:
    """A limit that involves several arguments. `holds` names those it needs, or `result`."""

    holds: Callable[..., Truth]
    otherwise: Text
    fatal: bool = False

    def test(self, values: Mapping[str, Real]) -> Truth:
        code = self.holds.__code__
        with np.errstate(all="ignore"):
            return self.holds(*(values[name] for name in code.co_varnames[: code.co_argcount]))


class Formula:
    """A closed form with its units, range of validity and source.

    Calling it checks and strips the units of its arguments, and attaches the result's.
    `bare` is the body itself, for use inside other bodies and numerical procedures.
    """

    __doc__ = InstanceDoc(__doc__, lambda formula: formula._help())

    def __init__(
        self,
        body: Callable[..., Real],
        result: Var,
        source: Source,
        conditions: Sequence[Condition],
        arguments: Mapping[str, Var],
    ) -> None:
        update_wrapper(self, body, set(WRAPPER_ASSIGNMENTS) - {"__doc__"})
        self.bare = body
        self.name = body.__name__
        self.result = result
        self.source = source
        self.conditions = tuple(conditions)
        self._signature = inspect.signature(body)
        parameters = self._signature.parameters
        if set(parameters) != set(arguments):
            raise TypeError(f"{self.name}: declare exactly the arguments of the body")
        self.arguments = {name: arguments[name] for name in parameters}
        self.defaults = {name: p.default for name, p in parameters.items() if p.default is not p.empty}

    def __call__(self, *args: object, **kwargs: object) -> Any:
        amounts = {}
        for name, given in self._signature.bind(*args, **kwargs).arguments.items():
            try:
                amounts[name] = self.arguments[name].read(given)
            except InputError as error:
                raise type(error)(at(self.name, name, error.text)) from None
        try:
            check_shapes({name: amount.value for name, amount in amounts.items()})
            result, doubts = self._work_in_slabs(amounts)
        except InputError as error:
            raise InputError(at(self.name, error.text)) from None
        for doubt in doubts:
            warnings.warn(f"{self.name}: {doubt}", RangeWarning, stacklevel=2)
        return attach(result, self.result.unit)

    def _work_in_slabs(self, amounts: Mapping[str, Amount]) -> tuple[Real, list[Text]]:
        """A long array is converted, checked and worked a slab at a time, while it is in the cache."""

        def work(part: slice) -> tuple[Real, list[Text]]:
            cut = {
                n: Amount(np.asarray(a.value)[part], a.unit) if np.ndim(a.value) else a
                for n, a in amounts.items()
            }
            return self.work({name: amount.to(self.arguments[name].unit) for name, amount in cut.items()})

        shapes = {np.shape(amount.value) for amount in amounts.values()} - {()}
        if len(shapes) != 1 or len(shape := shapes.pop()) != 1 or shape[0] < 4 * _SLAB:
            return work(slice(None))
        result, doubts = np.empty(shape), dict[object, Text]()
        for start in range(0, len(result), _SLAB):
            part = slice(start, start + _SLAB)
            result[part], found = work(part)
            doubts = {(doubt.message, doubt.fields.get("quantity")): doubt for doubt in found} | doubts
        return result, list(doubts.values())

    def work(self, values: Mapping[str, Real], *, finite: bool = True) -> tuple[Real, list[Text]]:
        """The result and its warnings, from bare values in the declared units."""
        doubts: list[Text | None] = []
        for name, value in values.items():
            try:
                doubts.append(self.arguments[name].check(value, finite=finite))
            except InputError as error:
                raise InputError(at(name, error.text)) from None
        result = self.compute(values)
        known = {**self.defaults, **values, "result": result}
        for condition in (condition for condition in self.conditions if not np.all(condition.test(known))):
            if condition.fatal:
                raise InputError(condition.otherwise)
            doubts.append(condition.otherwise)
        if math.isnan(result if isinstance(result, float) else np.min(result)):
            raise InputError(
                Text("the {meaning} is undefined for these values: check them", meaning=self.result.label)
            )
        return result, [doubt for doubt in doubts if doubt]

    def screen(self, values: Mapping[str, Real]) -> Real:
        """The result without warnings, and NaN wherever a fatal condition fails: for large arrays."""
        result = self.compute(values)
        for condition in (condition for condition in self.conditions if condition.fatal):
            if not np.all(holds := condition.test({**self.defaults, **values, "result": result})):
                result = np.where(holds, result, np.nan)
        return result

    def compute(self, values: Mapping[str, Real]) -> Real:
        """The result alone, unchecked."""
        # As numpy floats, a division by zero in the unused side of a where() does no harm.
        with np.errstate(all="ignore"):
            return self.bare(**{n: np.float64(v) if _is_scalar(v) else v for n, v in values.items()})

    def expression(self, using: Collection[str] | None = None) -> Expr:
        """The body as a tree. Optional arguments that are not in `using` take their defaults."""
        leaves = {
            name: symbol(var.symbol, name) if using is None or name in using else lift(self.defaults[name])
            for name, var in self.arguments.items()
        }
        token = TRACING.set(True)
        try:
            return lift(self.bare(**leaves))
        finally:
            TRACING.reset(token)

    @property
    def equation(self) -> Expr:
        return Expr("eq", (symbol(self.result.symbol), self.expression()))

    @property
    def limits(self) -> list[str]:
        """Its conditions, as sentences."""
        return [f"{'Refuses' if c.fatal else 'Warns'}: {c.otherwise}." for c in self.conditions]

    def _help(self) -> str:
        notes = [*self.limits, f"Source: {self.source.reference}"]
        if self.source.place and not self.source.quoted_in:
            notes[-1] += f" See {self.source.place}."
        equation = Plain().write(self.equation)
        return page(
            inspect.getdoc(self.bare) or "", equation, self.arguments, self.defaults, self.result, notes
        )

    def __reduce__(self) -> str:
        """Pickled by name, as a function is."""
        return self.name

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {Latex().write(self.equation)}$"

    def __repr__(self) -> str:
        return f"<Formula {self.name}: {Plain().write(self.equation)}>"


def _is_scalar(value: Real) -> bool:
    return isinstance(value, float) or not np.ndim(value)


def formula(
    result: Var, source: Source, /, *conditions: Condition, **arguments: Var
) -> Callable[[Callable[..., Real]], Formula]:
    """Declare a function of bare numbers as a Formula. Each keyword describes one argument."""
    return lambda body: Formula(body, result, source, conditions, arguments)
