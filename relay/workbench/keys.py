"""Between a form's inputs and a design's data. An input is named by its dotted key."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import tomlkit

from formulas import InputError
from formulas.core.text import Text
from relay.design.toml import Padded, parse_design

Data = dict[str, Any]
_ALWAYS_WORDS = re.compile(r"title|project|author|revision|(\w+\.\d+\.(from|to|name))")
_BARE = re.compile(r"[-+]?\d+(\.\d+)?([eE][-+]?\d+)?|true|false|[\[{].*", re.S)
_LISTS = ("hop", "site", "route")


def rows_of(data: Data, kind: str) -> list[Data]:
    """The hops, sites or routes, however the file writes them."""
    rows = data.get(kind)
    listed = rows if isinstance(rows, list) else [rows] * isinstance(rows, dict)
    return [row if isinstance(row, dict) else {} for row in listed]


def row_names(data: Data) -> dict[str, list[str]]:
    return {
        kind: [str([row.get(key) for key in ("name", "from", "to")]) for row in rows_of(data, kind)]
        for kind in _LISTS
    }


def row_key(kind: str, index: int) -> str:
    """As `Design.with_values` counts: hops from 0, and the items of other lists from 1."""
    return f"hops.{index}" if kind == "hop" else f"{kind}.{index + 1}"


def _path(data: Data, key: str) -> list[str | int]:
    head, *rest = key.split(".")
    kind = "hop" if head == "hops" else head
    if kind not in _LISTS or not (rest and re.fullmatch("[0-9]{1,9}", rest[0])):
        return [head, *rest]
    index = int(rest[0]) - (head != "hops")
    # One [hop] stands for a list of one.
    return [kind, *rest[1:]] if isinstance(data.get(kind), dict) and not index else [kind, index, *rest[1:]]


def _item(holder: Any, part: str | int) -> Any:
    if isinstance(part, int):
        return holder[part] if isinstance(holder, list) and 0 <= part < len(holder) else None
    return holder.get(part) if isinstance(holder, dict) else None


def value_at(data: Data, key: str) -> Any:
    value: Any = data
    for part in _path(data, key):
        value = _item(value, part)
    return value


def put(data: Data, key: str, value: Any) -> None:
    """None removes the key, and any table that this leaves empty."""
    *path, last = _path(data, key)
    holders: list[Any] = [data]
    for part in path:
        if _item(holders[-1], part) is None and isinstance(part, str) and isinstance(holders[-1], dict):
            if value is None:
                return
            holders[-1][part] = {}
        holders.append(_item(holders[-1], part))
    if not isinstance(holders[-1], dict) or isinstance(last, int):
        raise InputError(Text("{key}: the design has no place for it: change it in the TOML", key=key[:80]))
    if value is not None:
        holders[-1][last] = value
    elif holders[-1].pop(last, None) is not None:
        for holder, part in zip(holders[-2::-1], reversed(path), strict=True):
            if isinstance(part, str) and holder[part] == {} and part not in ("defaults", *_LISTS):
                del holder[part]


def leaves(table: Any, prefix: str) -> Iterator[str]:
    """The dotted keys of what a table states. One whose own keys have dots is a single value."""
    if isinstance(table, dict) and all(name and "." not in name for name in table):
        for name, value in table.items():
            yield from leaves(value, f"{prefix}.{name}" if prefix else name)
    elif table is not None and prefix:
        yield prefix


def read(key: str, typed: str) -> Any:
    """What was typed in an input: text needs no quotes there, and the rest is written as in TOML."""
    typed = typed.strip()
    if _BARE.fullmatch(typed) and not _ALWAYS_WORDS.fullmatch(key):
        with suppress(InputError):  # then it is text, and the schema says what is wrong with it
            return parse_design(f"value = {typed}")[0]["value"]
    return typed or None


def written(value: Any) -> str:
    """As an input shows it.

    >>> written({"at": "3 km", "k": [1, True]})
    '{ at = "3 km", k = [1, true] }'
    """
    return "" if value is None else value if isinstance(value, str) else _inline(value)


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{tomlkit.key(name).as_string()} = {_inline(item)}" for name, item in value.items())
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, Padded | datetime.date | datetime.time):
        return str(value)
    return str(tomlkit.item(value).as_string())
