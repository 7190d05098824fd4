"""The ways in which a unit is written: symbols, old abbreviations, and words in English and Spanish."""

from __future__ import annotations

import re
import unicodedata
from difflib import get_close_matches

from formulas.core.errors import UnitError
from formulas.core.text import Text, either, unaccented
from formulas.core.units import UNITS, units_like

_ALIASES = {
    "Hz": "c/s cps",
    "kHz": "kc/s kc kcs kcps",
    "MHz": "Mc/s Mc Mcs Mcps",
    "GHz": "Gc/s Gc Gcs kMc kMc/s kMcs kMHz",
    "m": "mt mts",
    "km": "kms",
    "m²": "sqm sq.m",
    "ft²": "sqft sq.ft",
    "dBm": "dBmW",
    "dBk": "dBkW",
    "pW0p": "pWp pWOp pWp0",
    "pW0": "pWO",
    "dBm0p": "dBmOp",
    "dBm0": "dBmO",
    "dBrnC0": "dBrnCO",
    "dB/ft": "dB/'",
    "dB/100ft": "dB/100'",
    "K": "°K degK",
    "°C": "C degC",
    "°F": "degF",
    "deg": "°",
    "Ω": "ohm",
    "hPa": "mbar mb",
    "N/km": "N-units/km",
    "deg/dB": "°/dB",
    "1/MHz": "/MHz",
    "1/MHz²": "/MHz²",
}
# Words are given without accents, and any of them may end in -s or -es.
_PREFIXES = {
    "p": "pico",
    "n": "nano",
    "µ": "micro",
    "m": "milli mili",
    "c": "centi",
    "h": "hecto",
    "k": "kilo",
    "M": "mega",
    "G": "giga",
}
_STEMS = {
    "m": "meter metre metro",
    "Hz": "hertz hertzio hercio cycle ciclo",
    "W": "watt vatio watio wattio",
    "V": "volt voltio",
    "A": "ampere amperio amp",
    "s": "second sec segundo seg",
    "rad": "radian",
    "Pa": "pascal",
    "S": "siemens",
    "g": "gram gramo",
    "mi": "mile milla",
    "ft": "foot feet pie",
    "in": "inch pulgada pulg",
    "min": "minute minuto",
    "h": "hour hr hora",
    "deg": "degree grado",
    "K": "kelvin",
    "C": "celsius centigrade centigrado",
    "degF": "fahrenheit",
    "dB": "decibel decibelio",
    "Np": "neper neperio",
    "Ω": "ohm ohmio",
    "%": "percent",
    "/": "per por cada",
    "100": "hundred cien",
}
_WORDS = {word: symbol for symbol, words in _STEMS.items() for word in words.split()}
_WORDS |= {
    start + word: prefix + symbol
    for prefix, starts in _PREFIXES.items()
    for start in starts.split()
    for word, symbol in _WORDS.items()
    if prefix + symbol in UNITS or prefix + symbol == "mS"
}
_WORDS |= {"millibar": "hPa", "milibar": "hPa"}
_PHRASES = {
    rf"\b({'|'.join(' '.join(_PREFIXES.values()).split())})[ -]": r"\1",
    r"\b(per cent|por ciento)\b": "%",
    r"\b(nautical miles?|millas? (nautica|marina)s?)\b": "nmi",
    r"\b(statute miles?|millas? terrestres?)\b": "mi",
    r"\b(square met(er|re)s?|metros? cuadrados?)\b": "m2",
    r"\b(square f(oo|ee)t|pies? cuadrados?)\b": "ft2",
    r"\b(cubic met(er|re)|metro cubico)\b": "m3",
    r"(\bdegrees?|\bgrados?|°) ?(?=kelvin|celsius|centigrad|fahrenheit)": "",
    r"(cycles?|ciclos?) ?(/|per|por) ?s(ec(ond)?|eg(undo)?)?\b": r"\1",
    r"\bpor cada\b": "/",
    r"\b(unidades n|n units)\b": "N",
}
# Here the case is the only thing that tells milli from mega.
_CASE_MATTERS = {"mw": "mW MW", "Mw": "mW MW", "mHz": "MHz", "Mm": "mm km", "MV": "mV", "Ms": "ms"}
_KEYBOARDS = str.maketrans(dict.fromkeys("º˚", "°") | dict.fromkeys("’′´", "'"))


def _plain(spelling: str) -> str:
    """A spelling without what varies from keyboard to keyboard, except its case."""
    spelling = unicodedata.normalize("NFKC", spelling.translate(_KEYBOARDS))
    return re.sub(r"[ ^]|\*\*", "", spelling.replace("μ", "u")).removesuffix(".")


_SPELLINGS = {_plain(s): symbol for symbol in UNITS for s in (symbol, *_ALIASES.get(symbol, "").split())}
_SPELLINGS["pWp"] = "pW0p"  # unless a relative level is stated
_ANY_CASE = {spelling.casefold(): symbol for spelling, symbol in _SPELLINGS.items()}


def _abbreviated(text: str) -> str:
    """With a symbol in place of each word."""

    def symbol(match: re.Match[str]) -> str:
        word = match[0].casefold()
        forms = word, word.removesuffix("s"), word.removesuffix("es")
        return next((_WORDS[form] for form in forms if form in _WORDS), match[0])

    text = unaccented(text.translate(_KEYBOARDS))
    for phrase, short in _PHRASES.items():
        text = re.sub(phrase, short, text, flags=re.IGNORECASE)
    return re.sub("[A-Za-z]+", symbol, text)


def parse_unit(text: str, wanted: str | None = None) -> str:
    """The symbol of the unit that `text` spells. A hint is of the same kind as `wanted`.

    >>> [parse_unit(text) for text in ("Mc/s", "dB/100 pies", "uV", "milliwatts")]
    ['MHz', 'dB/100ft', 'µV', 'mW']
    """
    spelling = _plain(text)
    if spelling in _SPELLINGS:
        return _SPELLINGS[spelling]
    if spelling in _CASE_MATTERS:
        raise UnitError(
            Text(
                "{unit!r} could mean milli or mega: write {meant}",
                unit=text.strip(),
                meant=either(_CASE_MATTERS[spelling].split()),
            )
        )
    short = _plain(_abbreviated(text))
    symbol = _ANY_CASE.get(spelling.casefold()) or _SPELLINGS.get(short) or _ANY_CASE.get(short.casefold())
    if not symbol:
        raise UnitError(
            Text(
                "{unit!r} is not a known unit: {hint}",
                unit=text.strip(),
                hint=_hint(short.casefold(), wanted),
            )
        )
    return symbol


def _hint(spelling: str, wanted: str | None) -> Text:
    if wanted == "":
        return Text("write one number, with no unit")
    known = {
        name: symbol
        for name, symbol in (_ANY_CASE | _WORDS).items()
        if symbol in UNITS and (wanted is None or UNITS[symbol].kind == UNITS[wanted].kind)
    }
    near = get_close_matches(spelling, known, n=1, cutoff=0.75)
    # The nearest in spelling may be of another size, so the choice is given too.
    choice = (
        Text("write it in {units}", units=units_like(wanted))
        if wanted
        else Text("write one number and one unit")
    )
    if near and "/" not in spelling:
        meant = Text("did you mean {name}?", name=known[near[0]])
        return Text("{question} If not, {cure}", question=meant, cure=choice) if wanted else meant
    return choice
