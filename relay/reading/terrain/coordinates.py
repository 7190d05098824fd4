"""Latitudes and longitudes as people write them."""

from __future__ import annotations

import re

from formulas import InputError
from formulas.core.text import Text
from formulas.propagation.geodesy import LATITUDE, LONGITUDE

_LONGEST = 60
_SIGNS = str.maketrans(dict.fromkeys("−–‒‐‑﹣－", "-") | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff"))
_MARKS = (
    ('"', r"""['′’‘´`] ?['′’‘´`]|[″”“"¨]"""),
    ("'", r"[′’‘´`]"),
    ("°", r"[º˚ᵒ]|deg(?:rees?)?|grados?|(?<=\d)d|(?<=\d)o(?= ?\d)"),
)
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"""([-+]?) ?{_NUMBER}(?:(?: ?[°:] ?|[ -]){_NUMBER}(?:(?: ?[':] ?|[ -]){_NUMBER} ?["']?| ?')?| ?°)?"""
)
_HEMISPHERES = {
    "latitude": {1: "n north norte", -1: "s south sur"},
    "longitude": {1: "e east este", -1: "w o west oeste"},
}
_KINDS = {"latitude": Text("latitude"), "longitude": Text("longitude")}
_EXAMPLES = {"latitude": Text('-1.8642 or "1 51 51 S"'), "longitude": Text('-78.7408 or "78 44 27 W"')}


def read_coordinate(written: str | float, kind: str) -> float:
    """As `parse_coordinate`, and checked to lie on the earth."""
    degrees = parse_coordinate(written, kind) if isinstance(written, str) else written
    (LATITUDE if kind == "latitude" else LONGITUDE).check(degrees)
    return degrees


def parse_coordinate(text: str, kind: str) -> float:
    """Degrees north or east. `kind` is "latitude" or "longitude".

    >>> parse_coordinate("-0 22 30", "latitude"), parse_coordinate("78°45'00'' O", "longitude")
    (-0.375, -78.75)
    """
    cure = Text("write it like {examples}", examples=_EXAMPLES[kind])
    clean = " ".join(text[: _LONGEST + 1].translate(_SIGNS).lower().split())
    for mark, spellings in _MARKS:
        clean = re.sub(spellings, mark, clean)
    parts = re.fullmatch(r"(?:([a-z]+)[ .,]*)?([^a-z]*?)[ ,]*(?:([a-z]+)\.?)?", clean)
    angle = _ANGLE.fullmatch(parts[2]) if parts and len(text) <= _LONGEST else None
    if not parts or not angle or (parts[1] and parts[3]):
        raise InputError(
            Text("{text!r} is not a {kind}: {cure}", text=text[:_LONGEST], kind=_KINDS[kind], cure=cure)
        )
    numbers = [float(part.replace(",", ".")) for part in angle.groups()[1:] if part]
    if any(number >= 60 for number in numbers[1:]):
        raise InputError(Text("{text!r} is impossible: minutes and seconds must be below 60", text=text))
    if any(number % 1 for number in numbers[:-1]):
        raise InputError(Text("{text!r} has decimals before its last part: {cure}", text=text, cure=cure))
    sign = -1 if angle[1] == "-" else 1
    if word := parts[1] or parts[3]:
        sides = [side for side, words in _HEMISPHERES[kind].items() if word in words.split()]
        if not sides:
            raise InputError(
                Text(
                    "{text!r} is not a {kind}: check that the two are not swapped, and {cure}",
                    text=text,
                    kind=_KINDS[kind],
                    cure=cure,
                )
            )
        if angle[1] and sign != sides[0]:
            raise InputError(
                Text("{text!r} has a sign and a letter that disagree: keep one of the two", text=text)
            )
        sign = sides[0]
    return sign * sum(number / 60**place for place, number in enumerate(numbers))
