"""Changing a design file's text to say something else, keeping its comments and its order."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import tomlkit
from tomlkit.container import Container
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Comment, InlineTable, Item, Null, Table, Whitespace

Data = dict[str, Any]


def rewritten(source: str, wanted: Data) -> str | None:
    """None if the text cannot be made to read back as `wanted`: values matter more than comments."""
    with suppress(TOMLKitError, ValueError, KeyError):
        document = tomlkit.parse(source.rstrip("\n") + "\n")
        _update(document, tomllib.loads(source), wanted)
        text = tomlkit.dumps(document).rstrip("\n") + "\n"
        found, meant = (_comparable(without_empty_tables(each)) for each in (tomllib.loads(text), wanted))
        if found == meant:
            return text
    return None


def _comparable(value: Any) -> Any:
    """One table, such as a [hop] or its passive, stands for a list of one."""
    if _are_tables(value):
        return [_comparable(table) for table in value] if value[1:] else _comparable(value[0])
    if isinstance(value, dict):
        return {key: _comparable(item) for key, item in value.items()}
    return value


def without_empty_tables(value: Any) -> Any:
    """An empty [plan] still asks for the exposures."""
    if isinstance(value, Mapping):
        tables = {name: without_empty_tables(item) for name, item in value.items()}
        return {name: item for name, item in tables.items() if item != {} or name == "plan"}
    return [without_empty_tables(item) for item in value] if isinstance(value, list) else value


def _update(table: Any, old: Data, new: Data) -> None:
    for key, value in new.items():
        was = old.get(key)
        if key not in old:
            _add(table, key, value)
        elif was == value:
            continue
        elif isinstance(was, dict) and isinstance(value, dict):
            _update(table[key], was, value)
        elif isinstance(was, dict) and _are_tables(value) and len(value) == 1:
            _update(table[key], was, value[0])
        elif _are_tables(was) and _are_tables(value):
            _update_list(table[key], list(was or ()), value)
        elif isinstance(was, dict) or isinstance(table[key], AoT):
            _remove(table, key)
            _add(table, key, value)
        else:
            table[key] = _inline(value)
    for key in old.keys() - new.keys():
        if isinstance(old[key], dict) and key == "defaults":  # its heading and comments stay
            _update(table[key], old[key], {})
        else:
            _remove(table, key)


def _are_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _update_list(tables: Any, old: list[Data], new: list[Data]) -> None:
    """A hop or a site is known by its names, so that its comments stay with it."""

    def names(table: Data) -> list[Any]:
        return [table.get(key) for key in ("name", "from", "to")]

    if len(old) > len(new):
        staying = list(map(names, new))
        for index in reversed(range(len(old))):
            if names(old[index]) not in staying:
                del tables[index], old[index]
    for index, table in enumerate(new):
        if index >= len(old) or (len(old) < len(new) and names(old[index]) != names(table)):
            tables.insert(index, _headed(table) if isinstance(tables, AoT) else _inline(table))
            old.insert(index, table)
        else:
            _update(tables[index], old[index], table)
    for index in reversed(range(len(new), len(old))):
        del tables[index]


def _inline(value: Any) -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _inline(item) for key, item in value.items()})
        return table
    if isinstance(value, list):
        items = tomlkit.array()
        items.extend(map(_inline, value))
        return items
    return value


def _headed(values: Data) -> Table:
    table = tomlkit.table()
    table.update({key: _inline(value) for key, value in values.items()})
    return table.add(tomlkit.nl())


def _body(table: Any) -> list[tuple[Any, Item]]:
    """What a table holds, comments included. One that is scattered over the file shows nothing."""
    if isinstance(table, Table | InlineTable):
        return table.value.body
    return table.body if isinstance(table, Container) else []


def _take_closing_comments(table: Any) -> list[tuple[Any, Item]]:
    """tomlkit counts what stands above the next heading as the end of this table."""
    body = _body(table)
    start = len(body)
    while start and isinstance(body[start - 1][1], Comment | Whitespace):
        start -= 1
    closing = body[start:]
    del body[start:]
    return closing


def _add(table: Any, key: str, value: Any) -> None:
    if isinstance(table, Container) and isinstance(value, dict):
        table[key] = _headed(value)
    elif isinstance(table, Table):
        closing = _take_closing_comments(table)
        table[key] = _inline(value)
        _body(table).extend(closing)
    else:
        table[key] = value if isinstance(table, Container) else _inline(value)


def _remove(table: Any, key: str) -> None:
    body, item = _body(table), table[key]
    closing = _take_closing_comments(item[-1] if isinstance(item, AoT) else item)
    places = [index for index, (name, _) in enumerate(body) if name is not None and name.key == key]
    del table[key]
    # Past a blank line, they speak of what follows.
    _, gap, kept = ("\n" + "".join(each.as_string() for _, each in closing)).partition("\n\n")
    if gap and kept and places and isinstance(body[places[-1]][1], Null):
        body[places[-1]] = None, Whitespace(kept, fixed=True)
