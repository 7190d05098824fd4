"""The title block, and the look of the memo."""

from __future__ import annotations

from collections.abc import Collection
from typing import Annotated, Any

from pydantic import PlainValidator

from formulas import InputError
from formulas.core.text import Text, suggestion
from relay.design.fields import Table, Words, words
from relay.wording import DECIMAL_MARKS, NOISE_UNITS, PAPERS, UNIT_SYSTEMS

CHOICES: dict[str, Collection[str]] = {
    "language": DECIMAL_MARKS,
    "units": UNIT_SYSTEMS,
    "noise_unit": NOISE_UNITS,
    "paper": PAPERS,
}
_MEANT = {
    "spanish": "es",
    "español": "es",
    "espanol": "es",
    "english": "en",
    "us": "imperial",
    "si": "metric",
}


def chosen(key: str, value: Any) -> str:
    """One of a key's few words, typed in any case."""
    word = words(value)
    known = {option.casefold(): option for option in CHOICES[key]}
    if word.casefold() in known:
        return known[word.casefold()]
    meant = _MEANT.get(word.casefold(), "")
    raise InputError(
        Text(
            "{word!r} is not known: {cure}",
            word=word[:60],
            cure=suggestion(meant if meant in known else word, CHOICES[key]),
        )
    )


def meant_language(word: str) -> str | None:
    """The language to speak to someone who typed `word`: its code, or its own name for itself."""
    language = "es" if word.casefold() in ("español", "espanol") else word.casefold()
    return language if language in CHOICES["language"] else None


def _choice(key: str) -> PlainValidator:
    return PlainValidator(lambda value: chosen(key, value))


class MemoKeys(Table):
    title: Words = ""
    project: Words = ""
    author: Words = ""
    date: Words = ""
    revision: Words = ""
    language: Annotated[str, _choice("language")] = "en"
    units: Annotated[str, _choice("units")] = "metric"
    noise_unit: Annotated[str, _choice("noise_unit")] = "pW0p"
    paper: Annotated[str, _choice("paper")] = "a4"
    logo: Words = ""
