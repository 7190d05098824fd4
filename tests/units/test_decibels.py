import numpy as np
import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from formulas import Gain, InputError, Level, UnitError, convert, quantity
from formulas.core.units import UNITS, rescale

ALIKE = [(a, b) for a in UNITS for b in UNITS if UNITS[a].kind == UNITS[b].kind]


@pytest.mark.parametrize(
    ("value", "unit", "expected"),
    [
        ("10 W", "dBm", 40),
        ("0 dBk", "dBW", 30),
        ("1 pW0p", "dBm0p", -90),
        ("50 pW0p", "dBrnC0", 16.9897),
        ("0 dBa0", "dBm0p", -85),
        ("1000000 pW0", "dBm0", -30),
        ("1 mV", "dBµV", 60),
        ("0 dBm", "dBµV at 50 Ω", 106.9897),
        ("1 dB/100ft", "dB/km", 32.8084),
    ],
)
def test_conversions(value, unit, expected):
    assert convert(value, unit).magnitude == pytest.approx(expected, abs=1e-4)


@given(st.sampled_from(ALIKE), st.floats(0.01, 100))
def test_a_conversion_can_be_undone(units, value):
    assert rescale(rescale(value, *units), *reversed(units)) == pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize(
    ("value", "unit", "cure"),
    [
        ("50 pW", "pW0p", "write it in pW0p"),
        ("50 pW0", "pW0p", "weighting takes 2.5 dB"),
        ("30 dB", "dBi", "dBi .* or dBd"),
        ("2 µV", "dBm", "state the impedance"),
        ("0 W", "dBm", "above 0"),
    ],
)
def test_units_of_different_kinds_do_not_convert(value, unit, cure):
    with pytest.raises(InputError, match=cure):
        convert(value, unit)


def test_levels_and_unlike_powers_do_not_add():
    with pytest.raises(UnitError, match="add powers in linear units"):
        Level(0, "dBm") + Level(0, "dBm")
    with pytest.raises(UnitError):
        Level(0, "dBm") + 3
    with pytest.raises(UnitError):
        Level(0, "dBm") - Level(0, "dBm0")
    with pytest.raises(pint.DimensionalityError):
        quantity("1 pW") + quantity("1 pW0p")
    with pytest.raises(TypeError):
        np.ones(2) + Level([0, 1], "dBm")


def test_decibel_arithmetic():
    assert Level(0, "dBm") != Level(0, "dBW")
    assert Level(30, "dBm") == Level(0, "dBW")
    assert Level(60, "dBµV") + Gain(6) == Level(66, "dBµV")
    assert Level(0, "dBW") - Level(0, "dBm") == Gain(30)
    assert Level(40, "dBm") + Gain(16, "dBd") == Level(58.15, "dBm")
    assert Level(-1, "dBW") > Level(28, "dBm")
