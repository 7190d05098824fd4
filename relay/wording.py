"""Messages and numbers in the reader's language."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.text import Text, suggestion
from relay.files import TEMPLATES

DECIMAL_MARKS = {"en": ".", "es": ","}


@cache
def translations(language: str) -> dict[str, str]:
    """The catalogue of a language: every .po file in its folder."""
    if language == "en":
        return {}
    from babel.messages.pofile import read_po

    found: dict[str, str] = {}
    for path in sorted((TEMPLATES / "locale" / language).glob("*.po")):
        with path.open("rb") as file:
            found |= {str(m.id): str(m.string) for m in read_po(file) if m.id and m.string}
    return found


@dataclass(frozen=True)
class Wording:
    """Turns Texts and Amounts into strings. Plain strings are the user's, and pass unchanged."""

    language: str = "en"

    def __post_init__(self) -> None:
        if self.language not in DECIMAL_MARKS:
            raise InputError(f"language: {suggestion(self.language, DECIMAL_MARKS)}")

    @property
    def decimal(self) -> str:
        return DECIMAL_MARKS[self.language]

    def say(self, what: object, spec: str = "") -> str:
        if isinstance(what, Text):
            return what.fill(translations(self.language).get(what.message, what.message), self.say)
        if isinstance(what, Amount):
            return self.amount(self.shown(what))
        if isinstance(what, tuple):
            numeric = self.decimal == "," and any(isinstance(item, Amount | float) for item in what)
            return ("; " if numeric else ", ").join(self.say(item, spec) for item in what)
        if isinstance(what, int | float):
            return self.number(format(what, spec) if spec else Amount(what).digits())
        return str(what)

    def shown(self, amount: Amount) -> Amount:
        """An amount in the unit that the reader prefers."""
        return amount

    def amount(self, amount: Amount) -> str:
        return f"{self.number(amount.digits())}\u00a0{amount.unit}".rstrip("\u00a0")

    def number(self, digits: str) -> str:
        return digits.replace(".", self.decimal).replace("-", "−")
