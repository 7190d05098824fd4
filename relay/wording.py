"""Messages and numbers in the reader's language."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from numbers import Number

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import English, Plural, Text, suggestion
from relay.reading.files import TEMPLATES

DECIMAL_MARKS = {"en": ".", "es": ","}
# For each choice, the units that it replaces.
UNIT_SYSTEMS: dict[str, dict[str, str]] = {
    "metric": {},
    "imperial": {"km": "mi", "m": "ft", "dB/km": "dB/mi", "dB/m": "dB/100ft", "dB/100m": "dB/100ft"},
}
NOISE_UNITS: dict[str, dict[str, str]] = {"pW0p": {}} | {
    unit: {"pW0p": unit} for unit in ("dBrnC0", "dBrnC0(88)", "dBrnC0(88.5)")
}
PAPERS = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}  # mm

_EXPONENT = re.compile(r"(?<=\d)e\+?(-?)0*(\d+)")
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


@cache
def _catalogue(language: str) -> dict[str, tuple[str, ...]]:
    """Every .po file in a language's folder: the forms of each message, by its English singular."""
    if language == "en":
        return {}
    from babel.messages.pofile import read_po

    found: dict[str, tuple[str, ...]] = {}
    for path in sorted((TEMPLATES / "locale" / language).glob("*.po")):
        with path.open("rb") as file:
            for message in read_po(file):
                if message.id and (forms := tuple(filter(None, _forms(message.string or "")))):
                    found[_forms(message.id)[0]] = forms
    return found


def _forms(entry: str | Sequence[str]) -> tuple[str, ...]:
    return (entry,) if isinstance(entry, str) else tuple(entry)


@cache
def _plural_rule(language: str) -> Callable[[int], int]:
    from gettext import c2py

    from babel.messages.plurals import get_plural

    return c2py(get_plural(language).plural_expr)


@cache
def translations(language: str) -> dict[str, str]:
    """Each message in a language; for a plural, its first form."""
    return {message: forms[0] for message, forms in _catalogue(language).items()}


def _translated(text: Text, language: str) -> str:
    if isinstance(text, Plural) and (forms := _catalogue(language).get(text.singular)):
        # The last form serves for the rest: newer rules give Spanish a third, for round millions.
        return forms[min(_plural_rule(language)(text.count), len(forms) - 1)]
    return translations(language).get(text.message, text.message)


@dataclass(frozen=True)
class Wording:
    """Turns Texts and Amounts into strings. Plain strings are the user's, and pass unchanged."""

    language: str = "en"
    units: str = "metric"
    noise_unit: str = "pW0p"
    typeset: bool = False  # 2 × 10⁻⁶ on a page, where a terminal has 2e−6

    def __post_init__(self) -> None:
        for key, known in (("language", DECIMAL_MARKS), ("units", UNIT_SYSTEMS), ("noise_unit", NOISE_UNITS)):
            if (word := getattr(self, key)) not in known:
                raise InputError(
                    Text(
                        "{key}: {word!r} is not known: {cure}",
                        key=key,
                        word=word,
                        cure=suggestion(str(word), known),
                    )
                )

    @property
    def decimal(self) -> str:
        return DECIMAL_MARKS[self.language]

    def say(self, what: object, spec: str = "") -> str:
        if isinstance(what, English):
            return str(what) if self.language == "en" else self.say(what.text)
        if isinstance(what, Text):
            return what.fill(_translated(what, self.language), self.say)
        if isinstance(what, Amount):
            return self.amount(self.shown(what))
        if isinstance(what, tuple):
            numeric = self.decimal == "," and any(isinstance(item, Amount | float) for item in what)
            return ("; " if numeric else ", ").join(self.say(item, spec) for item in what)
        if isinstance(what, int | float):
            return self.number(format(what, spec) if spec or type(what) is int else Amount(what).digits())
        return format(what, spec) if isinstance(what, Number) else str(what)

    def shown(self, amount: Amount) -> Amount:
        """An amount in the unit that the reader prefers. It may be an array, as for a plot."""
        unit = self.preferred(amount.unit)
        # A shortfall of noise power has no logarithm.
        if unit == amount.unit or (unit.startswith("dBrnC0") and np.any(np.less(amount.value, 0))):
            return amount
        return Amount(amount.to(unit), unit, exact=amount.exact)

    def preferred(self, unit: str) -> str:
        return UNIT_SYSTEMS[self.units].get(unit) or NOISE_UNITS[self.noise_unit].get(unit, unit)

    @property
    def conventions(self) -> list[Text]:
        """What a reader must be told about the preferred units."""
        notes = []
        if self.units == "imperial":
            notes.append(Text("Lengths are shown in miles and feet. The equations take metric units."))
        if self.noise_unit == "dBrnC0":
            notes.append(
                Text(
                    "Noise in dBrnC0 is taken as 10 log pW0p; some books add 0.5 dB. The equations take pW0p."
                )
            )
        return notes

    def amount(self, amount: Amount) -> str:
        return f"{self.number(amount.figure)}\u00a0{amount.unit}".rstrip("\u00a0")

    def number(self, digits: str) -> str:
        if self.typeset:
            digits = _EXPONENT.sub(lambda e: "\u00a0×\u00a010" + (e[1] + e[2]).translate(_RAISED), digits)
        if self.decimal == ",":
            digits = digits.replace(",", "\u00a0")
        return digits.replace(".", self.decimal).replace("-", "−")


def some(names: Sequence[object], most: int = 6) -> tuple[object, ...]:
    """A list of names cut to a readable length."""
    rest = [Text("and {count} more", count=len(names) - most)] if len(names) > most else []
    return (*names[:most], *rest)
