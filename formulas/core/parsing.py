"""One number and one unit, as people type them.

pint's parser reads "1,5 km" as 15 km and evaluates arithmetic, so users' text never reaches it.
"""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import replace
from decimal import Decimal

from formulas.core.amount import Amount
from formulas.core.errors import InputError, UnitError
from formulas.core.readings import is_plain_picowatts, to_zero_level
from formulas.core.spellings import parse_unit
from formulas.core.text import Text
from formulas.core.units import UNITS, across

_LONGEST = 100
_MINUS = str.maketrans(dict.fromkeys("−–‒‐‑﹣－", "-") | dict.fromkeys("\u200b\u2060\ufeff\u200e"))
_NUMBER = re.compile(r"([+-]?) ?([.,]?[0-9](?:[0-9.,]|[ '’](?=[0-9]))*)(?:[eE]([+-]?[0-9]{1,3}))?")
_GROUPED = r"[1-9][0-9]{{0,2}}(?:{0}[0-9]{{3}})+"
_IMPEDANCE = re.compile(r"(.*?[a-z]) ?(?:@|/|\(|,| at | into | across | en | sobre | )\s*(\d.*?)\)?", re.I)
_AT_A_POINT = re.compile(r"(.*?[a-z0)]) ?(?:@|\(|,| at | en | a | ) ?([+-]? ?[0-9][0-9.,]* ?dBr)\)?", re.I)

_POINT_OR_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}\.[0-9]{3}")
_SHORT = r"[0-9]{1,6}(?:\.[0-9]{1,6})?"
_FRACTION = re.compile(rf"([+-]?) ?(?:([0-9]{{1,6}}) )?({_SHORT}) ?[/⁄] ?({_SHORT})")
_INCHES = r"(?:\"|''|’’|[”″])"
_FEET_AND_INCHES = re.compile(rf"([0-9]{{1,6}}) ?(?:['’′]|ft)[ -]?({_SHORT}) ?(?:{_INCHES}|in)")

RMS, PEAK, ABOVE_SEA, ABOVE_GROUND = "rms", "peak", "above sea level", "above the ground"
_SAID = {PEAK: Text("peak"), ABOVE_SEA: Text("above sea level"), ABOVE_GROUND: Text("above the ground")}
_QUALIFIERS = {
    RMS: r"r\.?m\.?s|eficaz|eficaces|ef",
    PEAK: r"peak(?:[ -]to[ -]peak)?|pk|p-p|(?:de )?pico(?: a pico)?|(?:de )?cresta",
    ABOVE_SEA: r"s\.? ?n\.? ?m|a\.?(?:m\.?)?s\.?l|msl|above (?:mean )?sea level|sobre el nivel del mar",
    ABOVE_GROUND: r"a\.?g\.?l|above (?:the )?ground(?: level)?|sobre el (?:suelo|terreno)",
}
_QUALIFIED = re.compile(
    rf"(.+?)[ ,(_]*(?:{'|'.join(f'({words})' for words in _QUALIFIERS.values())})\.?\)?", re.I
)


def parse_unit_at(text: str, wanted: str | None = None) -> tuple[str, float | None]:
    """A unit and the impedance stated after it, if any: "dBµV at 75 Ω"."""
    if re.search("ohm|Ω|Ω", text, re.I) and (match := _IMPEDANCE.fullmatch(text.strip())):
        voltage = re.sub(f" ?(?:{_QUALIFIERS[RMS]})$", "", match[1], flags=re.I)
        return parse_unit(voltage, "V"), float(parse_amount(match[2], "Ω").to("Ω"))
    return parse_unit(text, wanted), None


def may_be_thousands(digits: str) -> bool:
    """Whether the point could be one of thousands, as Spanish writes 1.100 for 1100."""
    return bool(_POINT_OR_THOUSANDS.fullmatch(digits))


def _decimal(digits: str, may_group: bool) -> str:
    """Digits with their grouping marks removed and a point for the decimal mark."""
    if may_group and re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        raise InputError(
            Text(
                "{digits!r} is ambiguous: write {thousands} or {decimal}",
                digits=digits,
                thousands=digits.replace(",", ""),
                decimal=digits.replace(",", "."),
            )
        )
    if re.fullmatch(r"[0-9]*[.,]?[0-9]*", digits):
        return digits.replace(",", ".")
    for group, point in ((" ", ".,"), ("'", ".,"), ("’", ".,"), (",", "."), (".", ",")):
        if re.fullmatch(_GROUPED.format(re.escape(group)) + f"(?:[{point}][0-9]*)?", digits):
            return digits.replace(group, "").replace(",", ".")
    raise InputError(Text("{digits!r} is not one number: write it like 1500.25", digits=digits))


def parse_amount(text: str, wanted: str | None = None) -> Amount:
    """Read a quantity. A voltage with its impedance is read as the power it delivers.

    >>> [str(parse_amount(t)) for t in ("38,8 Km", "65 500 m", "−90dBm", "1 µV at 50 ohm", "10'", "1/4")]
    ['38.8 km', '65500 m', '-90 dBm', '-106.99 dBm', '10 ft', '0.25']
    """
    if len(text) > _LONGEST:
        raise InputError(
            Text(
                "a quantity has at most {longest} characters: write one number and one unit", longest=_LONGEST
            )
        )
    clean = re.sub("[¼-¾⅐-⅞]", lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)
    clean = " ".join(clean.translate(_MINUS).split())
    if fraction := _FRACTION.fullmatch(clean):
        return _quotient(fraction)
    if length := _FEET_AND_INCHES.fullmatch(clean):
        return Amount(int(length[1]) + float(length[2]) / 12, "ft", exact=True)
    if point := _AT_A_POINT.fullmatch(clean):
        level = _number_and_unit(point[2], "dBr").to("dBr")
        return to_zero_level(_number_and_unit(point[1], None), level, plain=is_plain_picowatts(point[1]))
    if qualified := _QUALIFIED.fullmatch(clean):
        qualifier = next(name for name, said in zip(_QUALIFIERS, qualified.groups()[1:], strict=True) if said)
        return replace(_number_and_unit(qualified[1], wanted), qualifier=qualifier)
    return _number_and_unit(clean, wanted)


def _quotient(fraction: re.Match[str]) -> Amount:
    sign, whole, over, under = fraction.groups()
    if not float(under):
        raise InputError(Text("{fraction!r} divides by zero: correct it", fraction=fraction[0]))
    value = int(whole or 0) + float(over) / float(under)
    return Amount(-value if sign == "-" else value, exact=True)


def _number_and_unit(text: str, wanted: str | None) -> Amount:
    clean = re.sub(r" 1/(?! ?[0-9])", " /", text)
    match = _NUMBER.match(clean)
    if not match:
        raise InputError(
            Text("{text!r} does not start with a number: write the number first, then any unit", text=text)
        )
    rest = clean[match.end() :].strip()
    if re.match("[/⁄] ?[0-9]", rest):
        raise InputError(
            Text(
                "{text!r} is not one number: only a pure number may be a fraction; write a decimal", text=text
            )
        )
    # Alone, as in a sheet's column of units, these marks would more likely mean "ditto".
    marked = "in" if re.fullmatch(_INCHES, rest) else "ft" if rest in ("'", "’", "′", "´") else ""
    unit, ohms = (marked, None) if marked else parse_unit_at(rest, wanted)
    # Nobody writes thousands of decibels or of per cent, so there a comma is a decimal mark.
    may_group = not (UNITS[unit].decibels or unit == "%")
    number = Decimal(f"{match[1]}{_decimal(match[2], may_group)}e{match[3] or 0}")
    value = float(number)
    if not math.isfinite(value):
        raise InputError(Text("{text!r} is too large: check the exponent", text=text))
    if ohms is not None and UNITS[unit].kind == "voltage":
        if value <= 0 and not UNITS[unit].decibels:
            raise InputError(Text("{text!r} is impossible: a voltage must be above 0", text=text))
        return Amount(across(value, unit, "dBm", ohms), "dBm")
    resolution = float(Decimal(1).scaleb(int(number.as_tuple().exponent)))
    doubtful = may_group and not match[3] and may_be_thousands(match[2])
    return Amount(value, unit, exact=True, resolution=resolution, may_be_thousands=doubtful)


def check_qualifier(amount: Amount, meaning: str) -> None:
    """Refuse a word after the unit that says the figure is another one: a peak, or from another datum."""
    if not amount.qualifier:
        return
    is_altitude = "altitude" in meaning or meaning.startswith(("mean ground", "foreground"))
    contradicts, cure = {
        RMS: ("peak" in meaning, Text("give the peak value")),
        PEAK: ("peak" not in meaning, Text("give the rms value (a tone's amplitude over 1.414)")),
        ABOVE_SEA: (not is_altitude, Text("give it as an altitude, or take off that of the ground")),
        ABOVE_GROUND: (is_altitude, Text("give it as a height, or add the altitude of the ground")),
    }.get(amount.qualifier, (False, ""))
    if contradicts:
        raise UnitError(
            Text(
                "{amount} {qualifier} cannot stand for the {meaning}: {cure}",
                amount=amount,
                qualifier=_SAID.get(amount.qualifier, amount.qualifier),
                meaning=Text(meaning),
                cure=cure,
            )
        )
