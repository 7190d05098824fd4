"""Checking raw data against the schema, and wording every fault with its place and cure."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from formulas import InputError
from formulas.core.text import Text
from relay.design.fields import Reader, Table, table_in
from relay.design.keys.hop import End
from relay.design.keys.synonyms import meant_key
from relay.design.keys.system import Objective
from relay.design.schema import FORMAT, MOST_HOPS, Baseband, DesignFile, Hop
from relay.errors import DesignError, Problem
from relay.wording import translations

_MOST_LISTED = 8

T = TypeVar("T", bound=Table)

_TABLES = {"hop": Text("hop"), "site": Text("site"), "route": Text("route")}
_HOMES: dict[Text | str, type[Table]] = {
    Text("[defaults] or a [[hop]]"): Hop,
    "[baseband]": Baseband,
    "[objective]": Objective,
}
_HOMES |= {Text("the top of the file, before any [table]"): DesignFile}
_CURES = {
    "model_type": Text("must be a table of keys"),
    "dict_type": Text("must be a table of keys"),
    "list_type": Text("must be a list, in [ ]"),
    "too_short": Text("is empty: add at least one"),
}


def validated(data: Mapping[str, Any], file: object) -> DesignFile:
    if (version := data.get("format", FORMAT)) != FORMAT or isinstance(version, bool):
        message = Text(
            "this release reads format {format}, not {version!r}: correct it, or upgrade relay-budget",
            format=FORMAT,
            version=version,
        )
        raise DesignError(file, [Problem("", "format", message)])
    for key in ("hop", "site", "route"):
        if isinstance(data.get(key), list) and len(data[key]) > MOST_HOPS:
            raise DesignError(
                file,
                [Problem("", key, Text("more than the limit of {limit}: split the design", limit=MOST_HOPS))],
            )
    return validated_as(DesignFile, data, file)


def validated_as(table: type[T], data: Mapping[str, Any], file: object) -> T:
    try:
        return table.model_validate(data)
    except ValidationError as error:
        faults = [_problem(fault, data) for fault in _worth_saying(error.errors(include_url=False))]
        # A key that is only misspelt is not missing as well.
        said = {(fault.place, fault.message) for fault in faults}
        missing = [
            lack
            for lack in _plainly_missing(data)
            if not said
            & {(at, f"unknown key: did you mean {lack.key!r}?") for at in (lack.place, "[defaults]")}
        ]
        raise DesignError(file, [*faults, *missing]) from None


def hop_place(number: int, name: str) -> str:
    return table_place("hop", number, name)


def table_place(kind: str, number: int, name: str = "") -> str:
    """One of a list of tables, counting from 1."""
    place = Text("{table} {number}", table=_TABLES.get(kind, kind), number=number)
    return (Text("{place} ({name})", place=place, name=name) if name else place).english


def keys_of(table: type[Table]) -> dict[str, FieldInfo]:
    return {field.alias or name: field for name, field in table.model_fields.items()}


def _problem(fault: ErrorDetails, data: Mapping[str, Any]) -> Problem:
    place, rest = _place(fault["loc"], data)
    key = ".".join(str(part + 1) if isinstance(part, int) else _printable(part) for part in rest)
    if (
        fault["type"] == "extra_forbidden"
        and len(fault["loc"]) == 1
        and fault["loc"][0] in keys_of(DesignFile)
    ):
        return Problem(
            place, key, Text("an included file lends only radios and antennas: move it to the design")
        )
    if fault["type"] == "extra_forbidden":
        return Problem(place, key, Text("unknown key: {cure}", cure=_nearest(fault["loc"])))
    if fault["type"] == "missing":
        cure = (
            Text("add a [[hop]] with from, to, distance and frequency")
            if key == "hop"
            else Text("add {key} = …", key=rest[-1])
        )
        return Problem(place, key, Text("is missing: {cure}", cure=cure))
    if fault["type"] == "value_error":
        error = fault["ctx"]["error"]
        return Problem(place, key, error.text if isinstance(error, InputError) else str(error))
    if fault["type"] == "model_type" and rest and (keys := list(keys_of(_table_at(fault["loc"])))):
        return Problem(place, key, Text("must be a table of keys, like {{ {key} = … }}", key=keys[0]))
    return Problem(place, key, _CURES.get(fault["type"], fault["msg"]))


def _printable(text: object) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in str(text)[:80])


def _place(loc: Sequence[int | str], data: Mapping[str, Any]) -> tuple[str, Sequence[int | str]]:
    if len(loc) < 2:
        return "", loc
    if loc[0] in ("radio", "antenna") and loc[2:]:
        return f"[{loc[0]}.{_printable(loc[1])}]", loc[2:]
    if not isinstance(loc[1], int) or loc[0] == "include":
        return f"[{loc[0]}]", loc[1:]
    tables = data[str(loc[0])]
    table = tables if isinstance(tables, Mapping) else list(tables)[loc[1]]
    name = ""
    if isinstance(table, Mapping):
        name = table.get("name") or " – ".join(str(table[end]) for end in ("from", "to") if end in table)
    return table_place(str(loc[0]), loc[1] + 1, _printable(name)), loc[2:]


def _table_at(loc: Sequence[int | str]) -> type[Table]:
    table: type[Table] = DesignFile
    for place, part in enumerate(loc):
        if isinstance(part, str) and not (place == 1 and loc[0] in ("radio", "antenna")):
            table = table_in(keys_of(table)[part].annotation) or table
    return table


@cache
def key_names(table: type[Table]) -> dict[str, list[str]]:
    """Each key, with what the memo calls it in either language."""
    spanish = translations("es")
    return {
        key: [
            name
            for reader in field.metadata
            if isinstance(reader, Reader)
            for name in (reader.var.meaning, spanish.get(reader.var.meaning, ""))
        ]
        for key, field in keys_of(table).items()
    }


@lru_cache(256)  # one slip may be copied into every hop
def nearest_key(typed: str, table: type[Table]) -> Text:
    """One short cure for a key that `table` does not have."""
    # A sure match elsewhere in the file is better than a poor one here.
    searches: list[tuple[Text | str, type[Table], float]]
    searches = [("", table, 0.85), *((home, other, 1) for home, other in _HOMES.items()), ("", table, 0.75)]
    for home, other, likeness in searches:
        if found := meant_key(typed, key_names(other), likeness=likeness):
            key, end = found
            if end and "tx" in keys_of(other) and key in keys_of(End):
                key = f"{end}.{key}"
            meant = Text("did you mean {name}?", name=repr(key))
            return Text("{question} It belongs in {home}", question=meant, home=home) if home else meant
    if len(keys_of(table)) <= _MOST_LISTED:
        return Text("choose from {choice}", choice=", ".join(keys_of(table)))
    return Text("see the manual's list of keys, or put # before a note of your own")


def _nearest(loc: Sequence[int | str]) -> Text:
    table, key = _table_at(loc[:-1]), str(loc[-1])
    if key in ("from", "to") and table is not End:
        return Text("it starts a hop: write [[hop]] on the line above each hop")
    if table is End and key in keys_of(Hop):
        return Text("it is not a key of one end: write {key} without {end}.", key=key, end=loc[-2])
    home = next((home for home, other in _HOMES.items() if key in keys_of(other)), None)
    if home and key != "name":
        return Text("it belongs in {home}", home=home)
    if table is Hop and key in Hop.model_fields["given"].metadata[0].known:
        return Text("it is a result: write given.{key} to replace it", key=key)
    return nearest_key(key, table)


def _worth_saying(faults: list[ErrorDetails]) -> list[ErrorDetails]:
    """Where a [[hop]] was forgotten, each of its keys is astray. Saying so once is enough."""
    astray = [fault["loc"] for fault in faults if fault["type"] == "extra_forbidden"]
    headless = {loc[:-1] for loc in astray if loc[-1] == "from"}
    echoes = {loc for loc in astray if loc[:-1] in headless and loc[-1] in keys_of(Hop) and loc[-1] != "from"}
    return [fault for fault in faults if fault["loc"] not in echoes]


def _plainly_missing(data: Mapping[str, Any]) -> Iterator[Problem]:
    """Absent keys are normally found by calculating. With other faults that cannot start, so look now."""
    hops, defaults = data.get("hop"), data.get("defaults", {})
    if not isinstance(hops, list) or not isinstance(defaults, Mapping):
        return
    for index, hop in enumerate(hops):
        stated = {*hop, *defaults, *data} if isinstance(hop, Mapping) else {"given"}
        for key, others in (("frequency", ("plan", "radio")), ("distance", ("site", "sites", "profile"))):
            if not stated & {key, "given", *others}:
                yield Problem(_place(("hop", index), data)[0], key, MISSING)


MISSING = Text("is missing: state it in this hop or in [defaults]")
