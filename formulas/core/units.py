"""The units we know, and conversion between them.

Linear units live in a private pint registry. Decibel units are kept out of it, because pint
adds and compares them wrongly without complaint.
"""

from __future__ import annotations

import copyreg
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations
from typing import Any, TypeAlias

import numpy as np
import pint
from numpy.typing import NDArray

from formulas.core.errors import InputError, UnitError
from formulas.core.text import Text

# One number or an array of them. A body that is traced gets symbols, which mimic their arithmetic.
Real: TypeAlias = float | NDArray[Any]

DIPOLE_GAIN = 2.15  # dBi

_DEFINITIONS = """
pico- = 1e-12 = p-
nano- = 1e-9 = n-
micro- = 1e-6 = µ- = u-
milli- = 1e-3 = m-
centi- = 1e-2 = c-
hecto- = 1e2 = h-
kilo- = 1e3 = k-
mega- = 1e6 = M-
giga- = 1e9 = G-
meter = [length] = m
second = [time] = s
gram = [mass] = g
kelvin = [temperature] = K
volt = [voltage] = V
radian = [angle] = rad
decibel = [attenuation] = dB
W0 = [power_at_zero_level]
W0p = [weighted_power_at_zero_level]
N_unit = [refractivity]
percent = 0.01 = %
degree = 0.017453292519943295 * radian = deg
neper = 8.685889638065037 * decibel = Np
foot = 0.3048 * meter = ft
inch = 0.0254 * meter = in
mile = 1609.344 * meter = mi
nautical_mile = 1852 * meter = nmi
minute = 60 * second = min
hour = 3600 * second = h
hertz = 1 / second = Hz
watt = kilogram * meter ** 2 / second ** 3 = W
pascal = kilogram / meter / second ** 2 = Pa
ampere = watt / volt = A
ohm = volt ** 2 / watt = Ω
siemens = 1 / ohm = S
degree_Celsius = kelvin; offset: 273.15 = °C
degree_Fahrenheit = 5 / 9 * kelvin; offset: 255.37222222222223 = °F
"""

registry: Any = pint.UnitRegistry(_DEFINITIONS.strip().splitlines())
registry.formatter.default_format = "~P"


def _restored(unit: str, *magnitude: Real) -> Any:
    return registry.Quantity(*magnitude, unit) if magnitude else registry.Unit(unit)


# pint would unpickle into its application registry, which has no pW0p and does not mix with ours.
copyreg.pickle(registry.Quantity, lambda it: (_restored, (format(it.units, "D"), it.magnitude)))
copyreg.pickle(registry.Unit, lambda it: (_restored, (format(it, "D"),)))


@dataclass(frozen=True)
class Unit:
    """A unit. `linear` is its name in pint or, for a decibel unit, the name of its reference."""

    symbol: str
    kind: str
    linear: str = ""
    decibels: int = 0  # per decade: 10 for a power, 20 for a voltage, 0 for a linear unit
    offset: float = 0.0  # dB by which its zero lies above the reference
    times: float = 1.0  # for the "per 100 m" of cable catalogues


def _linear(kind: str, names: dict[str, str]) -> list[Unit]:
    return [Unit(symbol, kind, name) for symbol, name in names.items()]


def _prefixed(kind: str, symbol: str, name: str, prefixes: str) -> list[Unit]:
    words = {"p": "pico", "n": "nano", "µ": "micro", "m": "milli", "c": "centi"}
    words |= {"h": "hecto", "k": "kilo", "M": "mega", "G": "giga"}
    return _linear(kind, {symbol: name} | {p + symbol: words[p] + name for p in prefixes})


UNITS = {
    unit.symbol: unit
    for unit in (
        *_linear("pure number", {"": "dimensionless"}),
        *_linear("percentage", {"%": "percent"}),
        *_prefixed("length", "m", "meter", "kcm"),
        *_linear("length", {"mi": "mile", "ft": "foot", "in": "inch", "nmi": "nautical_mile"}),
        *_linear("area", {"m²": "meter ** 2", "ft²": "foot ** 2"}),
        *_prefixed("frequency", "Hz", "hertz", "kMG"),
        *_prefixed("time", "s", "second", "mµn"),
        *_linear("time", {"min": "minute", "h": "hour"}),
        *_prefixed("angle", "rad", "radian", "m"),
        *_linear("angle", {"deg": "degree"}),
        *_linear("temperature", {"K": "kelvin", "°C": "degree_Celsius", "°F": "degree_Fahrenheit"}),
        *_prefixed("power", "W", "watt", "Mkmµnp"),
        Unit("dBm", "power", "milliwatt", 10),
        Unit("dBW", "power", "watt", 10),
        Unit("dBk", "power", "kilowatt", 10),
        Unit("dBrn", "power", "picowatt", 10),
        *_prefixed("power at zero level", "W0", "W0", "pnm"),
        Unit("dBm0", "power at zero level", "milliW0", 10),
        Unit("dBrn0", "power at zero level", "picoW0", 10),
        *_prefixed("weighted noise", "W0p", "W0p", "pnm"),
        Unit("dBm0p", "weighted noise", "milliW0p", 10),
        Unit("dBrnC0", "weighted noise", "picoW0p", 10),
        Unit("dBa0", "weighted noise", "milliW0p", 10, offset=-85),
        # The figure in brackets is what 0 dBm of white noise reads. Without one it is 87.5, or 82.5 dBa.
        Unit("dBrnC0(88)", "weighted noise", "picoW0p", 10, offset=-0.5),
        Unit("dBrnC0(88.5)", "weighted noise", "picoW0p", 10, offset=-1),
        Unit("dBa0(82)", "weighted noise", "milliW0p", 10, offset=-84.5),
        Unit("dBr", "relative level", decibels=10),
        *_prefixed("voltage", "V", "volt", "mµ"),
        Unit("dBµV", "voltage", "microvolt", 20),
        Unit("dBmV", "voltage", "millivolt", 20),
        *_linear("field strength", {"V/m": "volt / meter", "mV/m": "millivolt / meter"}),
        *_linear("field strength", {"µV/m": "microvolt / meter"}),
        Unit("dBµV/m", "field strength", "microvolt / meter", 20),
        *_prefixed("current", "A", "ampere", "m"),
        *_linear("impedance", {"Ω": "ohm"}),
        Unit("dB", "ratio", decibels=10),
        Unit("dBi", "antenna gain", decibels=10),
        Unit("dBd", "antenna gain", decibels=10, offset=DIPOLE_GAIN),
        *_linear("attenuation", {"dB/m": "decibel / meter", "dB/km": "decibel / kilometer"}),
        *_linear("attenuation", {"dB/ft": "decibel / foot", "dB/mi": "decibel / mile"}),
        Unit("dB/100m", "attenuation", "decibel / meter", times=0.01),
        Unit("dB/100ft", "attenuation", "decibel / foot", times=0.01),
        *_prefixed("pressure", "Pa", "pascal", "hk"),
        *_linear("density", {"g/m³": "gram / meter ** 3"}),
        *_linear("rain rate", {"mm/h": "millimeter / hour", "in/h": "inch / hour"}),
        *_linear("conductivity", {"S/m": "siemens / meter", "mS/m": "millisiemens / meter"}),
        *_linear("refractivity gradient", {"N/km": "N_unit / kilometer"}),
        *_linear("delay slope", {"ns/MHz": "nanosecond / megahertz"}),
        *_linear("delay parabola", {"ns/MHz²": "nanosecond / megahertz ** 2"}),
        *_linear("gain slope", {"dB/MHz": "decibel / megahertz"}),
        *_linear("gain parabola", {"dB/MHz²": "decibel / megahertz ** 2"}),
        *_linear("AM/PM conversion", {"deg/dB": "degree / decibel", "rad/Np": "radian / neper"}),
        *_linear("second-order coefficient", {"1/MHz": "1 / megahertz", "%/MHz": "percent / megahertz"}),
        *_linear("third-order coefficient", {"1/MHz²": "1 / megahertz ** 2"}),
        *_linear("third-order coefficient", {"%/MHz²": "percent / megahertz ** 2"}),
        *_linear("noise variance", {"pW0p²": "picoW0p ** 2"}),
    )
}
# What a meter reads at any point, and the same at the point of zero relative level.
AT_ZERO_LEVEL = {"dBmp": "dBm0p", "pWp": "pW0p"} | {
    symbol.replace("0", ""): symbol for symbol in UNITS if symbol.startswith(("dBrnC0", "dBa0"))
}
UNITS |= {
    name: replace(UNITS[zero], symbol=name, kind="weighted reading") for name, zero in AT_ZERO_LEVEL.items()
}

_CURES = {
    (
        "weighted reading",
        "weighted noise",
    ): Text('state the relative level of its point, as in "21 dBrnC at -7 dBr"'),
    ("weighted noise", "weighted reading"): Text(
        'state the relative level of its point, as in --at "-7 dBr"'
    ),
    ("ratio", "antenna gain"): Text(
        "write dBi (over isotropic) or dBd (over a dipole); they differ by 2.15 dB"
    ),
    ("voltage", "power"): Text('state the impedance, as in "2 µV at 50 Ω"'),
    ("power", "voltage"): Text('state the impedance, as in "dBµV at 75 Ω"'),
    ("power at zero level", "weighted noise"): Text(
        "weighting takes 2.5 dB off white noise; write pW0p or dBm0p"
    ),
    ("weighted noise", "power at zero level"): Text(
        "unweighted white noise is 2.5 dB higher; write pW0 or dBm0"
    ),
}


def units_like(symbol: str) -> str:
    """The units that may stand for `symbol`, for an error message."""
    kind = UNITS[symbol].kind
    return ", ".join(dict.fromkeys([symbol, *(u.symbol for u in UNITS.values() if u.kind == kind)]))


@cache
def _line(source: str, target: str) -> tuple[float, float]:
    """Slope and intercept between two linear units. Only temperatures have an intercept."""
    zero, one = (float(registry.Quantity(x, source).to(target).magnitude) for x in (0.0, 1.0))
    return float(f"{one - zero:.15g}"), zero


def rescale(value: Real, source: str, target: str) -> Real:
    """Bare numbers in the unit `source`, expressed in `target`.

    >>> rescale(10.0, "W", "dBm"), rescale(16.0, "dBd", "dBi"), rescale(3.0, "dB/100m", "dB/m")
    (40.0, 18.15, 0.03)
    """
    if source == target:
        return value
    old, new = UNITS[source], UNITS[target]
    if old.kind != new.kind:
        cure = _CURES.get((old.kind, new.kind), Text("write it in {units}", units=units_like(target)))
        raise UnitError(
            Text(
                "{found} cannot stand for {wanted}: {cure}",
                found=source or Text("a bare number"),
                wanted=target or Text("a pure number"),
                cure=cure if target else Text("leave the unit out"),
            )
        )
    slope, intercept = _line(old.linear, new.linear) if old.linear else (1.0, 0.0)
    slope *= old.times / new.times
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        if old.decibels and new.decibels:
            result = value + (old.offset - new.offset + new.decibels * np.log10(slope))
        elif old.decibels:
            result = slope * np.power(10.0, (value + old.offset) / old.decibels)
        elif new.decibels:
            result = new.decibels * np.log10(value * slope) - new.offset
        else:
            result = value * slope + intercept if intercept else value * slope
    return result if np.ndim(result) else float(result)


def check_shapes(values: Mapping[str, Real]) -> None:
    """Refuse arrays that cannot be worked together, naming two of them."""
    shapes = {np.shape(value): name for name, value in values.items() if isinstance(value, np.ndarray)}
    for one, other in combinations(shapes, 2):
        if any(1 != a != b != 1 for a, b in zip(one[::-1], other[::-1], strict=False)):
            raise InputError(
                Text(
                    "{first} has the shape {one} and {second} has {other}: make them equally long or, "
                    "for every combination, give one an axis of its own with [:, None]",
                    first=shapes[one],
                    one=str(one),
                    second=shapes[other],
                    other=str(other),
                )
            )


def across(value: Real, source: str, target: str, ohms: float) -> Real:
    """Like `rescale`, between a voltage and the power that it delivers to an impedance."""
    if not ohms > 0:
        raise UnitError(Text("the impedance must be above 0 Ω"))
    kinds = UNITS[source].kind, UNITS[target].kind
    if kinds == ("voltage", "power"):
        return rescale(np.square(rescale(value, source, "V")) / ohms, "W", target)
    if kinds == ("power", "voltage"):
        return rescale(np.sqrt(rescale(value, source, "W") * ohms), "V", target)
    return rescale(value, source, target)
