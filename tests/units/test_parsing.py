import pytest
from hypothesis import given
from hypothesis import strategies as st

from formulas import InputError, convert, quantity
from formulas.core.parsing import parse_amount
from formulas.core.units import UNITS


@pytest.mark.parametrize(
    ("typed", "value", "unit"),
    [
        ("38,8 km", 38.8, "km"),
        ("65 500 m", 65.5, "km"),
        ("65\u202f500\u00a0m", 65.5, "km"),
        ("1.234,5 m", 1234.5, "m"),
        ("1,234.5 m", 1234.5, "m"),
        ("1,234,567 Hz", 1.234567, "MHz"),
        ("0,500 km", 500, "m"),
        ("10 Km", 10, "km"),
        ("450Mhz", 450, "MHz"),
        ("450 Mc/s", 450, "MHz"),
        ("1.5e3 kc", 1.5, "MHz"),
        ("10 miles", 16.09344, "km"),
        ("100 feet", 30.48, "m"),
        ("17 °C", 290.15, "K"),
        ("62.33 ºF", 290, "K"),
        ("−90 dBm", -90, "dBm"),
        ("– 90 DBM", -90, "dBm"),
        ("186,015 dB", 186.015, "dB"),
        ("99,999 %", 99.999, "%"),
        ("3 dB/100 m", 30, "dB/km"),
        ("50 pWp", 50, "pW0p"),
        ("16 dBd", 18.15, "dBi"),
        ("10'", 3.048, "m"),
        ("10′ 6″", 3.2004, "m"),
        ('18"', 0.4572, "m"),
        ("1.2 dB/100'", 0.012, "dB/ft"),
        ("1,2 dB/100 pies", 0.012, "dB/ft"),
        ("3 decibelios por cada 100 metros", 30, "dB/km"),
        ("6 kMc/s", 6000, "MHz"),
        ("3528 m.s.n.m.", 3.528, "km"),
        ("100 ft AMSL", 30.48, "m"),
        ("200 kHz rms", 0.2, "MHz"),
        ("500 Milliwatts", 0.5, "W"),
        ("2 megavatios", 2e6, "W"),
        ("450 megaciclos por segundo", 450, "MHz"),
        ("17 grados centígrados", 290.15, "K"),
        ("2 millas náuticas", 3.704, "km"),
        ("7.5 grams per cubic metre", 7.5, "g/m³"),
        ("1 microvolt rms at 50 ohms", -106.9897, "dBm"),
        ("1 uV at 50 ohm", -106.9897, "dBm"),
        ("60 dBμV (75 Ω)", -48.7506, "dBm"),
    ],
)
def test_what_people_type(typed, value, unit):
    assert convert(typed, unit).magnitude == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("1,500 km", "ambiguous: write 1500 or 1.500"),
        ("5 mw", "milli or mega"),
        ("NaN km", "does not start with a number"),
        ("inf km", "does not start with a number"),
        ("1e999 km", "too large"),
        ("9**9**9 m", "not a known unit"),
        ("6/7 GHz", "only a pure number may be a fraction"),
        ("1/0", "divides by zero"),
        ("1.2.3 km", "not one number"),
        ("10 20 km", "not one number"),
        ("10 kilometrs", "did you mean km"),
        ("1" * 200 + " km", "at most 100 characters"),
    ],
)
def test_what_is_refused(typed, words):
    with pytest.raises(InputError, match=words):
        quantity(typed)


@pytest.mark.parametrize(("typed", "value"), [("1/4", 0.25), ("1 1/3", 4 / 3), ("1⅓", 4 / 3), ("−½", -0.5)])
def test_fractions(typed, value):
    assert quantity(typed) == pytest.approx(value)


@given(st.floats(-1e12, 1e12), st.sampled_from(sorted(UNITS)))
def test_a_quantity_written_out_reads_back(value, unit):
    amount = parse_amount(f"{value!r} {unit}")
    assert (amount.value, amount.unit) == (value, unit)


@given(st.integers(1000, 10**9), st.integers(0, 99), st.sampled_from([" .", " ,", ",.", ".,", "'."]))
def test_grouped_digits_are_one_number(whole, cents, marks):
    typed = f"{whole:,}".replace(",", marks[0]) + f"{marks[1]}{cents:02d} m"
    assert quantity(typed).magnitude == pytest.approx(whole + cents / 100, rel=1e-14)


@given(st.text("0123456789 .,-+eE/%°kmWdB()Ω@*'½", max_size=14))
def test_any_text_is_a_quantity_or_an_input_error(typed):
    try:
        unit = parse_amount(typed).unit
    except InputError:
        return
    assert unit in UNITS
