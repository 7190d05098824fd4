"""The kinds of value that a design key can hold. Each is checked here and becomes a Setting."""

from __future__ import annotations

import datetime
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, get_args

from pydantic import BaseModel, ConfigDict, PlainValidator
from pydantic_core import core_schema

from formulas import InputError
from formulas.core.text import Text, suggestion
from formulas.core.variable import Var
from relay.worksheet.step import Setting

MOST_TEXT = 2000

# What a key holds once read. A reader may split one key into several, as a mapping of their names.
Stated = Setting | Mapping[str, Setting] | None


class Table(BaseModel):
    """A TOML table. An unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, arbitrary_types_allowed=True, defer_build=True)

    # Groups of keys that answer one question, so that a nearer one hides the others set farther off.
    alternatives: ClassVar[tuple[tuple[str, ...], ...]] = ()

    def settings(self, prefix: str = "") -> Iterator[tuple[str, Setting]]:
        """Everything stated here and below, by dotted key. Items of a list count from 1."""
        for name in type(self).model_fields:
            yield from _flatten(getattr(self, name), prefix, name)


def table_in(annotation: Any) -> type[Table] | None:
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return annotation
    return next(filter(None, map(table_in, get_args(annotation))), None)


def _flatten(value: object, prefix: str, name: str) -> Iterator[tuple[str, Setting]]:
    if isinstance(value, Setting):
        yield prefix + name, value
    elif isinstance(value, Table):
        yield from value.settings(f"{prefix}{name}.")
    elif isinstance(value, Mapping):
        yield from ((prefix + key, item) for key, item in value.items() if isinstance(item, Setting))
    elif isinstance(value, list):
        for number, item in enumerate(value, 1):
            yield from _flatten(item, f"{prefix}{name}.", str(number))


@dataclass(frozen=True)
class Reader(ABC):
    """Marks a field: `distance: Annotated[Stated, Measured(DISTANCE)] = None`."""

    var: Var
    splits: ClassVar[tuple[str, ...]] = ()  # the names into which it may split the key

    @abstractmethod
    def read(self, value: Any) -> Stated:
        """Raise InputError with the cure if the value is wrong."""

    def __get_pydantic_core_schema__(self, *_: object) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)


class Measured(Reader):
    """A quantity with its unit, or a pure number. From Python it may be an array."""

    def read(self, value: Any) -> Stated:
        return measure(self.var, value)


def measure(var: Var, value: Any, label: str = "") -> Setting:
    if isinstance(value, Mapping | list | bool | datetime.date | datetime.time):
        raise InputError(
            Text('write one value, like "1 {unit}"', unit=var.unit) if var.unit else Text("write one number")
        )
    amount = var.read(value)
    var.check(amount.to(var.unit))
    return Setting(var, amount, label)


@dataclass(frozen=True)
class Choice(Reader):
    """One of a few words, in any case and with spaces or underscores for hyphens."""

    options: Collection[str]

    def read(self, value: Any) -> Setting:
        word = "-".join(str(value).casefold().replace("_", " ").replace("–", " ").replace("-", " ").split())
        if word not in self.options:
            raise InputError(
                Text(
                    "{value!r} is not known: {cure}",
                    value=str(value)[:60],
                    cure=suggestion(word, self.options),
                )
            )
        return Setting(self.var, word)


class Flag(Reader):
    def read(self, value: Any) -> Setting:
        word = str(value).strip().casefold()
        if word not in ("true", "false", "yes", "no"):
            raise InputError(Text("write true or false"))
        return Setting(self.var, word in ("true", "yes"))


class Worded(Reader):
    """The user's own text, such as the name of a file."""

    def read(self, value: Any) -> Setting:
        return Setting(self.var, words(value))


def words(value: Any) -> str:
    """Free text on one line. A number or a date is taken as it was written."""
    if isinstance(value, Mapping | list | bool) or value is None:
        raise InputError(Text("write text in quotes"))
    text = " ".join(unicodedata.normalize("NFC", str(value)).split())
    if len(text) > MOST_TEXT:
        raise InputError(Text("is longer than the limit of {limit} characters: shorten it", limit=MOST_TEXT))
    if any(unicodedata.category(letter) in ("Cc", "Cs") for letter in text):
        raise InputError(Text("holds a control character: remove it"))
    return text


Words = Annotated[str, PlainValidator(words)]
