"""The door for quantities: text, our own types and pint's, from any registry."""

from __future__ import annotations

from numbers import Number
from typing import Any

import numpy as np
import pint

from formulas.core.amount import Amount
from formulas.core.decibels import Gain, Level, attach
from formulas.core.errors import InputError, UnitError
from formulas.core.parsing import parse_amount, parse_unit_at
from formulas.core.readings import in_convention, is_plain_picowatts, reread
from formulas.core.spellings import parse_unit
from formulas.core.text import Text
from formulas.core.units import UNITS, Real, across, units_like

_PINT_DECIBELS = {"decibel": "dB", "decibelmilliwatt": "dBm", "decibelwatt": "dBW"}


def _floats(value: Any) -> Real:
    if isinstance(value, Level | Gain):
        raise UnitError(
            Text("it is in {units} already: use convert(), or take its .magnitude", units=value.units)
        )
    try:
        numbers = np.asarray(value)
    except ValueError:
        numbers = np.asarray(None)
    if numbers.dtype.kind not in "iuf" or not numbers.size:
        raise InputError(Text("{value!r:.40} is not a number", value=value))
    return numbers.astype(float, copy=False) if numbers.ndim else float(numbers)


def _from_pint(value: Any, wanted: str | None) -> Amount:
    name = format(value.units, "D")
    magnitude = _floats(value.magnitude)
    if name in _PINT_DECIBELS:
        return Amount(magnitude, _PINT_DECIBELS[name], exact=True)
    linear = [unit for unit in UNITS.values() if not unit.decibels and unit.times == 1]
    for unit in linear:
        if unit.linear == name:
            return Amount(magnitude, unit.symbol, exact=True)
    # In pint's own registry an angle is a pure number, so rad/s would pass for Hz without its 2π.
    if "radian" not in format(value.to_root_units().units, "D") or wanted in ("rad", "mrad", "deg"):
        for unit in linear:
            if wanted is None or unit.kind == UNITS[wanted].kind:
                try:
                    return Amount(_floats(value.to(unit.linear).magnitude), unit.symbol, exact=True)
                except pint.PintError:
                    continue
    cure = (
        Text("write it in {units}", units=units_like(wanted))
        if wanted
        else Text("convert it to a unit of radio engineering")
    )
    raise UnitError(Text("{name} cannot be used here: {cure}", name=name, cure=cure))


def amount_of(value: object, wanted: str | None = None) -> Amount:
    """Whatever the caller has for a quantity, as bare numbers and a unit."""
    if isinstance(value, Amount):
        return value
    if isinstance(value, str):
        return parse_amount(value, wanted)
    if isinstance(value, Level | Gain):
        return Amount(value.magnitude, value.units, exact=True)
    if isinstance(value, pint.facets.plain.PlainQuantity):
        return _from_pint(value, wanted)
    if isinstance(value, list | tuple) and value and not all(isinstance(item, Number) for item in value):
        items = [amount_of(item, wanted) for item in value]
        if len({np.shape(item.value) for item in items}) > 1:
            raise InputError(Text("the items of the list are arrays of different shapes: make them alike"))
        return Amount(_floats([item.to(items[0].unit) for item in items]), items[0].unit, exact=True)
    return Amount(_floats(value), exact=True)


def quantity(value: object, unit: str | None = None) -> Any:
    """A Level, a Gain or a pint quantity, from text or from numbers and a unit.

    >>> quantity("38,8 km"), quantity([30, 40], "dBm")
    (<Quantity(38.8, 'kilometer')>, <Level [30. 40.] dBm>)
    """
    amount = amount_of(value) if unit is None else Amount(_floats(value), parse_unit(unit))
    return attach(amount.value, amount.unit)


def converted(
    value: object, unit: str, impedance: object = None, at: object = None, white_noise: float | None = None
) -> Amount:
    """`convert`, giving bare numbers and the unit's symbol."""
    target, ohms = parse_unit_at(unit)
    if impedance is not None:
        ohms = float(amount_of(impedance, "Ω").to("Ω"))
    amount = amount_of(value, None if ohms else target)
    if at is None and white_noise is None:
        result = amount.to(target) if ohms is None else across(amount.value, amount.unit, target, ohms)
    else:
        if ohms is not None and UNITS[amount.unit].kind == "voltage":
            amount = Amount(across(amount.value, amount.unit, "dBm", ohms), "dBm")
        plain = isinstance(value, str) and is_plain_picowatts(value), is_plain_picowatts(unit)
        level = None if at is None else amount_of(at, "dBr").to("dBr")
        reading = Amount(amount.value, in_convention(amount.unit, white_noise))
        white = white_noise is not None
        result = reread(reading, in_convention(target, white_noise), level, white=white, plain=plain)
        target = in_convention(target, white_noise)
        if plain[1] and at is not None:
            target = "pWp"
    if not np.all(np.isfinite(result)):
        cure = Text("decibels need a power above 0") if UNITS[target].decibels else Text("it is too large")
        raise InputError(
            Text("{amount} has no finite value in {target}: {cure}", amount=amount, target=target, cure=cure)
        )
    return Amount(result, target)


def convert(
    value: object, unit: str, *, impedance: object = None, at: object = None, white_noise: float | None = None
) -> Any:
    """A quantity in another unit. Between voltage and power, state the impedance.

    `at` is the relative level of the point where a meter reads, like "-7 dBr". `white_noise` says that
    the noise is white, and what 0 dBm of it reads: 87.5, 88 or 88.5 dBrnC. Without it, dBrnC0 is
    10 log pW0p and 0 dBa0 is −85 dBm0p.

    >>> convert("50 pW0p", "dBrnC0"), convert("60 dBµV", "dBm", impedance="75 ohm")
    (<Level 16.99 dBrnC0>, <Level -48.75 dBm>)
    """
    amount = converted(value, unit, impedance, at, white_noise)
    return attach(amount.value, amount.unit)
