"""One number and one unit, as people type them.

pint's parser reads "1,5 km" as 15 km and evaluates arithmetic, so users' text never reaches it.
"""

from __future__ import annotations

import math
import re
import unicodedata
from decimal import Decimal
from difflib import get_close_matches

from formulas.core.amount import Amount
from formulas.core.errors import InputError, UnitError
from formulas.core.units import UNITS, across

_LONGEST = 100
_MINUS = str.maketrans(dict.fromkeys("−–‒‐‑﹣－", "-") | dict.fromkeys("\u200b\u2060\ufeff\u200e"))
_NUMBER = re.compile(r"([+-]?) ?([.,]?[0-9](?:[0-9.,'’]| (?=[0-9]))*)(?:[eE]([+-]?[0-9]{1,3}))?")
_GROUPED = r"[1-9][0-9]{{0,2}}(?:{0}[0-9]{{3}})+"
_IMPEDANCE = re.compile(r"(.*?[a-z]) ?(?:@|/|\(|,| at | into | across | en | sobre | )\s*(\d.*?)\)?", re.I)

_ALIASES = {
    "Hz": "c/s cps hertz",
    "kHz": "kc/s kc kcs kilohertz",
    "MHz": "Mc/s Mc Mcs megahertz",
    "GHz": "Gc/s Gc gigahertz",
    "m": "meter meters metre metres metro metros mt mts",
    "km": "kms kilometer kilometers kilometre kilometres kilómetro kilómetros",
    "mi": "mile miles milla millas",
    "ft": "foot feet pie pies",
    "in": "inch inches",
    "W": "watt watts vatio vatios",
    "kW": "kilowatt kilowatts",
    "dBm": "dBmW",
    "dBk": "dBkW",
    "pW0p": "pWp pWOp pWp0",
    "dBm0p": "dBmOp",
    "dBm0": "dBmO",
    "dBrnC0": "dBrnCO",
    "K": "°K kelvin",
    "°C": "C degC celsius",
    "°F": "degF fahrenheit",
    "deg": "° degree degrees grados",
    "s": "sec",
    "%": "percent",
    "Ω": "ohm ohms ohmios",
    "hPa": "mbar mb",
    "mm/h": "mm/hr",
    "N/km": "N-units/km",
    "deg/dB": "°/dB",
    "1/MHz": "/MHz",
    "1/MHz²": "/MHz²",
}


def _plain(spelling: str) -> str:
    """A spelling without what varies from keyboard to keyboard, except its case."""
    spelling = unicodedata.normalize("NFKC", spelling.replace("º", "°").replace("˚", "°"))
    return re.sub(r"[ ^]|\*\*", "", spelling.replace("μ", "u").replace(" per ", "/")).removesuffix(".")


_SPELLINGS = {_plain(s): symbol for symbol in UNITS for s in (symbol, *_ALIASES.get(symbol, "").split())}
_ANY_CASE = {spelling.casefold(): symbol for spelling, symbol in _SPELLINGS.items()}
# Here the case is the only thing that tells milli from mega.
_CASE_MATTERS = {"mw": "mW or MW", "Mw": "mW or MW", "mHz": "MHz", "Mm": "mm or km", "MV": "mV", "Ms": "ms"}


def parse_unit(text: str) -> str:
    """The symbol of the unit that `text` spells.

    >>> parse_unit("Mc/s"), parse_unit("dB/100 m"), parse_unit("uV")
    ('MHz', 'dB/100m', 'µV')
    """
    spelling = _plain(text)
    if spelling in _CASE_MATTERS:
        raise UnitError(f"{text.strip()!r} could mean milli or mega: write {_CASE_MATTERS[spelling]}")
    symbol = _SPELLINGS.get(spelling, _ANY_CASE.get(spelling.casefold()))
    if symbol is None:
        near = get_close_matches(spelling.casefold(), _ANY_CASE, n=1, cutoff=0.75)
        cure = f"did you mean {_ANY_CASE[near[0]]}?" if near else "write one number and one unit"
        raise UnitError(f"{text.strip()!r} is not a known unit: {cure}")
    return symbol


def parse_unit_at(text: str) -> tuple[str, float | None]:
    """A unit and the impedance stated after it, if any: "dBµV at 75 Ω"."""
    if re.search("ohm|Ω|Ω", text, re.I) and (match := _IMPEDANCE.fullmatch(text.strip())):
        return parse_unit(match[1]), parse_amount(match[2]).to("Ω")
    return parse_unit(text), None


def _decimal(digits: str, may_group: bool) -> str:
    """Digits with their grouping marks removed and a point for the decimal mark."""
    if may_group and re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        raise InputError(
            f"{digits!r} is ambiguous: write {digits.replace(',', '')} or {digits.replace(',', '.')}"
        )
    if re.fullmatch(r"[0-9]*[.,]?[0-9]*", digits):
        return digits.replace(",", ".")
    for group, point in ((" ", ".,"), ("'", ".,"), ("’", ".,"), (",", "."), (".", ",")):
        if re.fullmatch(_GROUPED.format(re.escape(group)) + f"(?:[{point}][0-9]*)?", digits):
            return digits.replace(group, "").replace(",", ".")
    raise InputError(f"{digits!r} is not one number: write it like 1500.25")


def parse_amount(text: str) -> Amount:
    """Read a quantity. A voltage with its impedance is read as the power it delivers.

    >>> [str(parse_amount(t)) for t in ("38,8 Km", "65 500 m", "−90dBm", "1 µV at 50 ohm")]
    ['38.8 km', '65500 m', '-90 dBm', '-106.99 dBm']
    """
    if len(text) > _LONGEST:
        raise InputError(f"a quantity has at most {_LONGEST} characters: write one number and one unit")
    clean = " ".join(text.translate(_MINUS).split()).replace(" 1/", " /")
    match = _NUMBER.match(clean)
    if not match:
        raise InputError(f"{text!r} does not start with a number: write the number first, then any unit")
    unit, ohms = parse_unit_at(clean[match.end() :])
    # Nobody writes thousands of decibels or of per cent, so there a comma is a decimal mark.
    may_group = not (UNITS[unit].decibels or unit == "%")
    number = Decimal(f"{match[1]}{_decimal(match[2], may_group)}e{match[3] or 0}")
    value = float(number)
    if not math.isfinite(value):
        raise InputError(f"{text!r} is too large: check the exponent")
    if ohms is not None and UNITS[unit].kind == "voltage":
        if value <= 0 and not UNITS[unit].decibels:
            raise InputError(f"{text!r} is impossible: a voltage must be above 0")
        return Amount(across(value, unit, "dBm", ohms), "dBm")
    resolution = float(Decimal(1).scaleb(int(number.as_tuple().exponent)))
    return Amount(value, unit, exact=True, resolution=resolution)
