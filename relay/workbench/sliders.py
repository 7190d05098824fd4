"""The values that a slider stops at: round ones, over the key's usual range, in the unit that was typed."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from formulas import InputError
from formulas.core.units import UNITS
from formulas.core.variable import Var
from relay.design.keys.usual import Usual

SLIDING = ("power", "diameter", "deviation", "height", "k_factor")
_DECADE = (10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 24, 27, 30, 33, 37, 40, 45, 50, 55, 60, 65, 70, 80, 90)
_STEP = 0.5  # dB


@dataclass(frozen=True)
class Slider:
    stops: list[str]
    position: int


def slider(var: Var, usual: Usual, value: Any) -> Slider:
    """`value` is what the key holds now, which may be nothing or nonsense."""
    present = None
    with suppress(InputError):
        present = var.read(value) if isinstance(value, str | int | float) else None
    unit = present.unit if present else usual.unit
    low, high = (float(end.to(unit)) for end in usual.ends)
    numbers = _even(low, high) if UNITS[unit].decibels else _geometric(low or high / 100, high)
    stops = {number: f"{number:g} {unit}".strip() for number in numbers}
    if not present:
        return Slider(list(stops.values()), len(stops) // 2)
    stops[here := float(present.value)] = str(value)
    return Slider([stops[number] for number in sorted(stops)], sorted(stops).index(here))


def _even(low: float, high: float) -> list[float]:
    return [step * _STEP for step in range(math.ceil(low / _STEP), math.floor(high / _STEP) + 1)]


def _geometric(low: float, high: float) -> list[float]:
    powers = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)))
    numbers = (float(f"{digits}e{power}") for power in powers for digits in _DECADE)
    return [number for number in numbers if low <= number <= high]
