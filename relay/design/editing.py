"""Changing one key of a design's raw data, so that nothing nearer hides the change."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import product
from typing import Any

from formulas import InputError
from formulas.core.text import Text
from relay.design.keys.hop import End
from relay.design.keys.network import Site
from relay.design.nearest import RIVALS
from relay.design.schema import DesignFile
from relay.design.toml import MOST_NESTING
from relay.rules.models import ENDS

Data = dict[str, Any]


def copied(data: Any, depth: int = 0) -> Any:
    """Tables and lists anew, with the values shared: arrays can be large."""
    if depth > MOST_NESTING:
        raise InputError(
            Text(
                "the design is nested deeper than the limit of {limit}: check its tables", limit=MOST_NESTING
            )
        )
    if isinstance(data, Mapping):
        return {key: copied(value, depth + 1) for key, value in data.items() if value is not None}
    return [copied(item, depth + 1) for item in data] if isinstance(data, list | tuple) else data


def changed(original: Mapping[str, Any], changes: Mapping[str, Any], forward: Mapping[int, int]) -> Data:
    """`forward` has the hop over which each way back returns."""
    data: Data = copied(original)
    if isinstance(data["hop"], dict):
        data["hop"] = [data["hop"]]
    for table in (*data["hop"], data.get("defaults") or {}):
        if isinstance(table.get("passive"), dict):
            table["passive"] = [table["passive"]]
    for key, value in changes.items():
        head, *rest = parts = re.sub(r"(^|\.)passive\.(?=\D)", r"\1passive.1.", key).split(".")
        if head == "hops":
            if rest[1:] and rest[0].isdecimal() and int(rest[0]) in forward:
                rest = [str(forward[int(rest[0])]), "return", *rest[1:]]
            if len(rest) < 2 or not rest[0].isdecimal() or int(rest[0]) >= len(data["hop"]):
                raise InputError(
                    Text(
                        "{key}: write hops.N.key, with N from 0 to {count}",
                        key=key,
                        count=len(data["hop"]) - 1,
                    )
                )
            _set_on_one(data["hop"][int(rest[0])], rest[1:], value, key)
        elif head in DesignFile.model_fields and (
            rest or isinstance(value, Mapping) or head not in ("radio", "antenna")
        ):
            _put(data, parts, value, key)
        elif parts in (["radio"], ["antenna"]) and value is not None:
            _rename(data, head, value)
        else:
            _set_on_all(data, parts, value, key)
    result: Data = copied(data)
    return result


def _set_on_one(hop: Data, parts: list[str], value: Any, key: str) -> None:
    _clear(hop, parts, rivals=value is not None)
    _put(hop, parts, value, key)
    # An antenna that is named at one end is nearer than a key of both.
    *path, last = parts
    if last in End.model_fields and path in ([], ["return"]):
        table = hop["return"] if path else hop
        for end in (end for end in ENDS if "antenna" in table.get(end, {})):
            table[end][last] = value


def _rename(data: Data, kind: str, name: Any) -> None:
    """Equipment is exchanged where it is named, so that the keys above it and beneath it stay there."""
    sites = data.get("site", [])
    tables = [data.setdefault("defaults", {}), *data["hop"], *(sites if isinstance(sites, list) else [sites])]
    for inner in (("return",), ENDS):
        tables += [table[key] for table in tables for key in inner if key in table]
    for table in (tables[0], *(table for table in tables if kind in table)):
        table[kind] = name


def _set_on_all(data: Data, parts: list[str], value: Any, key: str) -> None:
    tables = [data.setdefault("defaults", {}), *data["hop"]]
    if any(part.isdecimal() for part in parts):
        # An item of a list can be changed only where the list is.
        holders = [table for table in tables if _holds(table, parts)]
        for table in holders or tables[:1]:
            _put(table, parts, value, key)
        return
    # An end's key stays with its site on the way back, but any other is the same both ways.
    ways_back = [
        table["return"] for table in tables if isinstance(table.get("return"), dict) and parts[0] not in ENDS
    ]
    # The key stays as near as it is: there it may outdate a default that sums it up.
    if own := value is not None and all(_holds_key(hop, parts) for hop in data["hop"]):
        tables = tables[1:]
    for table in (*tables, *ways_back):
        _clear(table, parts, rivals=value is not None)
    if data.keys() & {"radio", "antenna", "include"} and parts[0] not in (
        "radio",
        "antenna",
        "duplex",
        "return",
    ):
        # Named equipment lies beneath the keys of the table that names it, and above all farther ones.
        ends = [[end] for end in ENDS] if parts[0] in End.model_fields else [[]]
        named = [table for table in ways_back if table.keys() & {"radio", "antenna", *ENDS}]
        for table, end in product([*data["hop"], *named], ends):
            _put(table, [*end, *parts], value, key)
        return
    # A site's keys lie between the defaults and the hop's, so with sites only the hop's are sure to win.
    has_sites = ("site" in data or "sites" in data) and bool(
        RIVALS.get(parts[-1], {parts[-1]}) & Site.model_fields.keys()
    )
    at_hops = has_sites or (parts[0] in ENDS and any(_for_both(hop, parts[1]) for hop in data["hop"]))
    for table in data["hop"] if at_hops or own else tables[:1]:
        _put(table, parts, value, key)


def _for_both(table: Data, key: str) -> bool:
    return any(rival in table for rival in RIVALS.get(key, {key}))


def _holds_key(table: Any, parts: list[str]) -> bool:
    return not parts or (
        isinstance(table, dict) and parts[0] in table and _holds_key(table[parts[0]], parts[1:])
    )


def _holds(table: Any, parts: list[str]) -> bool:
    if parts[0].isdecimal():
        return isinstance(table, list) and 1 <= int(parts[0]) <= len(table)
    return isinstance(table, dict) and parts[0] in table and _holds(table[parts[0]], parts[1:])


def _clear(table: Data, parts: list[str], *, rivals: bool) -> None:
    *path, last = parts
    rivals = rivals and "claimed" not in path  # a memo may state one fact in several ways
    for part in path:
        table = table[part] if isinstance(table, dict) and isinstance(table.get(part), dict) else {}
    for holder in (table, *(table.get(end, {}) for end in ENDS if not path)):
        for name in RIVALS.get(last, {last}) if rivals else {last}:
            holder.pop(name, None)


def _put(table: Any, parts: list[str], value: Any, key: str) -> None:
    head, *rest = parts
    slot: Any = head
    if isinstance(table, list) and _holds(table, parts):
        slot = int(head) - 1
    elif not isinstance(table, dict) or head.isdecimal():
        raise InputError(
            Text(
                "{key}: the design has no {head} there: check the key (items of a list count from 1)",
                key=key,
                head=head,
            )
        )
    if not rest:
        table[slot] = value
    else:
        _put(table.setdefault(slot, {}) if isinstance(table, dict) else table[slot], rest, value, key)
