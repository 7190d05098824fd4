"""Levels and gains: decibel quantities with the arithmetic that makes sense for each."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, Self, overload

import numpy as np
from numpy.typing import NDArray

from formulas.core.amount import Amount
from formulas.core.errors import UnitError
from formulas.core.spellings import parse_unit
from formulas.core.text import Text
from formulas.core.units import UNITS, Real, check_shapes, registry, rescale

# What plotting asks of an array. Anything else, such as a mean, would drop the unit unseen.
_LAYING_OUT = {np.shape, np.ndim, np.size, np.ravel, np.atleast_1d, np.broadcast_arrays, np.broadcast_to}
# What the arrays are called if their shapes clash.
_ONE, _OTHER = Text("one side").english, Text("the other").english
_GAIN, _FACTOR = Text("the gain").english, Text("its factor").english


class _Decibels:
    magnitude: Any
    units: str
    __array_ufunc__ = None  # or numpy would do the arithmetic, element by element

    def __init__(self, magnitude: Real, units: str) -> None:
        if isinstance(magnitude, _Decibels):
            raise UnitError(
                Text("it is in {units} already: use .to(), or take its .magnitude", units=magnitude.units)
            )
        self.units = parse_unit(units)
        self.magnitude = np.asarray(magnitude, dtype=float) if np.ndim(magnitude) else float(magnitude)
        if _class_for(self.units) is not type(self):
            raise UnitError(
                Text(
                    "{units} is not the unit of a {name}: use quantity()",
                    units=self.units,
                    name=type(self).__name__,
                )
            )

    def to(self, units: str) -> Any:
        """The same quantity in another unit, logarithmic or linear."""
        return attach(self.m_as(units), parse_unit(units))

    def m_as(self, units: str) -> Real:
        """The bare magnitude in `units`, as in pint."""
        return rescale(self.magnitude, self.units, parse_unit(units))

    def _above(self, other: object) -> Any:
        if not isinstance(other, _Decibels):
            raise UnitError(
                Text(
                    "{units} cannot be set against {other!r}: convert it with .to() first",
                    units=self.units,
                    other=other,
                )
            )
        check_shapes({_ONE: self.magnitude, _OTHER: other.magnitude})
        return self.magnitude - other.m_as(self.units)

    def __eq__(self, other: object) -> Any:
        if not isinstance(other, _Decibels) or UNITS[other.units].kind != UNITS[self.units].kind:
            return False
        return abs(self._above(other)) < 1e-12

    def __lt__(self, other: Self) -> Any:
        return self._above(other) < 0

    def __le__(self, other: Self) -> Any:
        return self._above(other) <= 0

    def __getitem__(self, index: Any) -> Self:
        return type(self)(np.asarray(self.magnitude)[index], self.units)

    def __len__(self) -> int:
        return len(np.asarray(self.magnitude))

    def __bool__(self) -> bool:
        return True  # or the length would decide

    def __iter__(self) -> Iterator[Self]:
        return (self[index] for index in range(len(self)))

    def to_numpy(self) -> NDArray[Any]:
        """The magnitude as an array, which is what matplotlib and pandas ask for."""
        return np.asarray(self.magnitude)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.magnitude, dtype=dtype, copy=copy)

    def __array_function__(self, function: Callable[..., Any], _: object, args: Any, kwargs: Any) -> Any:
        if function not in _LAYING_OUT:
            raise UnitError(
                Text(
                    "numpy's {name} knows nothing of {units}: give it .magnitude",
                    name=function.__name__,
                    units=self.units,
                )
            )
        return function(*(a.magnitude if isinstance(a, _Decibels) else a for a in args), **kwargs)

    def __format__(self, spec: str) -> str:
        if np.ndim(self.magnitude):
            return f"{np.round(self.magnitude, 2)} {self.units}"
        return f"{self.magnitude:{spec}} {self.units}" if spec else str(Amount(self.magnitude, self.units))

    def __str__(self) -> str:
        return format(self)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}>"


def _step(gain: object, to: _Decibels) -> Any:
    """The decibels by which `gain` moves a level. An antenna counts by its gain over isotropic."""
    if not isinstance(gain, Gain):
        cure = (
            Text("add powers in linear units")
            if isinstance(gain, Level)
            else Text("only a Gain can be added")
        )
        raise UnitError(Text("cannot add {gain} to {units}: {cure}", gain=gain, units=to.units, cure=cure))
    check_shapes({_ONE: to.magnitude, _OTHER: gain.magnitude})
    return gain.magnitude + UNITS[gain.units].offset


class Gain(_Decibels):
    """A ratio in dB, or an antenna's gain in dBi or dBd. Losses are Gains too.

    >>> Gain(16, "dBd").to("dBi") - Gain(2, "dB")
    <Gain 16.15 dBi>
    """

    def __init__(self, magnitude: Real, units: str = "dB") -> None:
        super().__init__(magnitude, units)

    def __add__(self, other: Gain | Level) -> Any:
        if isinstance(other, Level):
            return other + self
        step = _step(other, self)
        if other.units == "dB":
            return Gain(self.magnitude + step, self.units)
        return other + self if self.units == "dB" else Gain(self.m_as("dBi") + step)

    def __sub__(self, other: Gain) -> Gain:
        step = _step(other, self)
        if other.units == "dB":
            return Gain(self.magnitude - step, self.units)
        return Gain(_step(self, self) - step)

    def __neg__(self) -> Gain:
        return Gain(-_step(self, self))

    def __mul__(self, times: Real) -> Gain:
        if hasattr(times, "units"):
            raise UnitError(Text("{units} can be multiplied only by a pure number", units=self.units))
        check_shapes({_GAIN: self.magnitude, _FACTOR: times})
        return Gain(_step(self, self) * times)

    __rmul__ = __mul__


class Level(_Decibels):
    """A power or voltage in decibels over a reference. Two levels can be subtracted, never added.

    >>> Level(10, "dBW") - Gain(100) - Level(-90, "dBm")
    <Gain 30.00 dB>
    """

    def __add__(self, other: Gain) -> Level:
        return Level(self.magnitude + _step(other, self), self.units)

    @overload
    def __sub__(self, other: Level) -> Gain: ...
    @overload
    def __sub__(self, other: Gain) -> Level: ...
    def __sub__(self, other: Level | Gain) -> Level | Gain:
        if isinstance(other, Level):
            return Gain(self._above(other))
        return Level(self.magnitude - _step(other, self), self.units)


def _class_for(symbol: str) -> type[_Decibels] | None:
    unit = UNITS[symbol]
    if not unit.decibels:
        return None
    return Level if unit.linear else Gain


def attach(value: Real, symbol: str) -> Any:
    """Bare numbers as a Level, a Gain or a pint quantity. A pure number stays bare."""
    if kind := _class_for(symbol):
        return kind(value, symbol)
    unit = UNITS[symbol]
    value = value if np.ndim(value) else float(value)
    if not symbol:
        return value
    return registry.Quantity(value if unit.times == 1 else value * unit.times, unit.linear)
