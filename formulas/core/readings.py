"""Readings at a point of relative level, and the conventions for what white noise reads."""

from __future__ import annotations

from formulas.core.amount import Amount
from formulas.core.errors import InputError, UnitError
from formulas.core.text import Text
from formulas.core.units import AT_ZERO_LEVEL, UNITS, Real, rescale

WHITE_NOISE = {87.5: "", 88.0: "(88)", 88.5: "(88.5)"}  # dBrnC for 0 dBm in 3 kHz
WHITE_WEIGHTING = 2.5  # dB that psophometric weighting takes off white noise

_DECIBELS = {
    "weighted noise": "dBm0p",
    "weighted reading": "dBmp",
    "power at zero level": "dBm0",
    "power": "dBm",
}


def is_plain_picowatts(written: str) -> bool:
    """With no level stated, pWp has always stood for pW0p."""
    return written.strip().casefold().removesuffix(".").endswith("pwp")


def to_zero_level(reading: Amount, level: Real, *, plain: bool = False) -> Amount:
    """A reading at `level` dBr is that much more than at the zero-level point.

    >>> str(to_zero_level(Amount(21, "dBrnC", exact=True), -7))
    '28 dBrnC0'
    """
    if reading.unit in AT_ZERO_LEVEL:
        return Amount(reading.value - level, AT_ZERO_LEVEL[reading.unit], exact=reading.exact)
    if plain:
        return Amount(reading.value / 10 ** (level / 10), "pW0p")
    if UNITS[reading.unit].kind == "power":
        return Amount(reading.to("dBm") - level, "dBm0")
    if UNITS[reading.unit].kind in _DECIBELS:
        raise UnitError(
            Text("{unit} is already at the zero-level point: leave the relative level out", unit=reading.unit)
        )
    raise UnitError(
        Text("{reading} is no reading of power or noise: leave the relative level out", reading=reading)
    )


def in_convention(unit: str, white_noise: float | None) -> str:
    """Both of the higher readings go with 82 dBa."""
    if white_noise is None:
        return unit
    if white_noise not in WHITE_NOISE:
        raise InputError(Text("white noise: choose 87.5, 88 or 88.5, the dBrnC that 0 dBm of it reads"))
    mark = WHITE_NOISE[white_noise]
    return unit + (
        mark if unit in ("dBrnC", "dBrnC0") else "(82)" if mark and unit in ("dBa", "dBa0") else ""
    )


def reread(reading: Amount, unit: str, level: Real | None, *, white: bool, plain: tuple[bool, bool]) -> Real:
    """In `unit`, at another point if there is a `level`, and on another meter if the noise is `white`.

    `plain` says of the two units whether they were written pWp.
    """
    kinds = UNITS[reading.unit].kind, UNITS[unit].kind
    at_point = [
        kind in ("weighted reading", "power") or bare for kind, bare in zip(kinds, plain, strict=True)
    ]
    weighted = [kind.startswith("weighted") for kind in kinds]
    if not set(kinds) <= _DECIBELS.keys():
        raise UnitError(
            Text("a relative level and white noise concern power and noise alone: leave them out")
        )
    if weighted[0] != weighted[1] and not white:
        raise UnitError(
            Text("one unit is weighted and the other is not: for white noise, state its convention")
        )
    if at_point[0] != at_point[1] and level is None and not any(plain):
        raise UnitError(
            Text("one unit is at the zero-level point and the other is not: state the relative level")
        )
    shift = (0.0 if level is None else level) * (at_point[1] - at_point[0]) + WHITE_WEIGHTING * (
        weighted[0] - weighted[1]
    )
    return rescale(reading.to(_DECIBELS[kinds[0]]) + shift, _DECIBELS[kinds[1]], unit)
