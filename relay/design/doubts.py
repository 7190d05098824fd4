"""Warnings about values that can be read, but may not be what was meant."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from formulas import InputError
from formulas.core.amount import Amount
from formulas.core.parsing import may_be_thousands
from formulas.core.quantities import amount_of
from formulas.core.text import Plural, Text
from formulas.core.units import UNITS
from formulas.propagation.geodesy import geodesic
from relay.design.keys.memo import MemoKeys
from relay.design.keys.usual import LONGEST_IN_SIGHT, USUAL, Usual, usual_range
from relay.design.toml import Padded
from relay.worksheet.entries import Entries

_MOST_ALIKE = 5
# A given result has no range of its own, so it borrows that of a key of its kind.
_OF_KIND = {
    "weighted noise": Usual(0, 1e6, "pW0p"),
    "power at zero level": Usual(0, 1e6, "pW0"),
    "length": USUAL["altitude"],
    "frequency": USUAL["band"],
    "power": USUAL["power"],
}

Doubt = tuple[Text | str, str, Text]  # the place, the key, and what is said


def doubts(data: Mapping[str, Any], hops: list[Entries]) -> Iterator[Text]:
    """Each is said where the value was written, so a default is questioned once."""
    found: list[Doubt] = [
        (place, key, doubt)
        for place, table in _tables(data)
        for key, value in _values(table)
        if (doubt := _doubt(key, value))
    ]
    found += filter(None, map(_far_apart, hops))
    alike: dict[tuple[str, str], list[Doubt]] = {}
    for place, key, doubt in dict.fromkeys(found):
        alike.setdefault((key, doubt.message), []).append((place, key, doubt))
    for group in alike.values():
        for place, key, doubt in group[:_MOST_ALIKE]:
            yield Text("{place}: {key}: {doubt}", place=place, key=key, doubt=doubt)
        if more := len(group[_MOST_ALIKE:]):
            yield Plural(
                "{key}: there is one more like these.",
                "{key}: there are {count:d} more like these.",
                key=group[0][1],
                count=more,
            )
    for key in MemoKeys.model_fields:
        if isinstance(value := data.get(key), Padded):
            yield Text(
                '{key} = {typed} is unquoted, and is kept as typed. To be sure, write {key} = "{typed}".',
                key=key,
                typed=str(value),
            )


def _tables(data: Mapping[str, Any]) -> Iterator[tuple[str, Mapping[str, Any]]]:
    for name, part in data.items():
        if name == "search":  # its values are only tried; the winner's are questioned
            continue
        for table in part if isinstance(part, list) else [part]:
            if isinstance(table, Mapping):
                ends = " – ".join(str(table[end]) for end in ("from", "to") if end in table)
                place = " ".join(str(table.get("name") or ends or f"[{name}]").split())
                yield place, {name: table} if name in ("check", "video") else table


def _values(value: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, Mapping):
        for name, item in value.items():
            if name != "claimed":  # doubting those is the audit's job
                yield from _values(item, f"{key}.{name}" if key else name)
    elif isinstance(value, list):
        for number, item in enumerate(value, 1):
            yield from _values(item, f"{key}.{number}" if isinstance(item, Mapping) else key)
    else:
        yield key, value


def _doubt(key: str, value: Any) -> Text | None:
    usual = usual_range(key)
    if usual is None and "given" not in key.split("."):
        return None
    # A key may also take a word, or a unit that its own reader converts.
    with suppress(InputError):
        amount = amount_of(value)
        if isinstance(value, Padded):
            amount = replace(amount, may_be_thousands=may_be_thousands(str(value)))
        if amount.may_be_thousands and thousandfold_is_usual(key, amount):
            return _thousands(amount)
        if usual and "given" not in key.split("."):
            return _unusual(amount, usual)
    return None


def thousandfold_is_usual(key: str, amount: Amount) -> bool:
    """Whether "1.100 m" could as well mean 1100 m for this key."""
    kind = UNITS[amount.unit].kind
    usual = usual_range(key) or (_OF_KIND.get(kind) if "given" in key.split(".") else None)
    if not usual or UNITS[usual.unit].kind != kind or UNITS[amount.unit].decibels or amount.unit == "%":
        return False
    return usual.holds(Amount(1000 * amount.value, amount.unit))


def _thousands(amount: Amount) -> Text:
    typed = f"{amount.value:.3f}"
    # One more decimal, or one fewer, cannot be a group of thousands.
    forms = typed, typed.replace(".", ""), f"{amount.value:g}" if typed.endswith("0") else f"{typed}0"
    as_typed, whole, decimal = (f"{digits} {amount.unit}".strip() for digits in forms)
    return Text(
        '"{typed}" is read as {read}. If the point marks thousands, write "{whole}"; if not, "{decimal}".',
        typed=as_typed,
        read=replace(amount, exact=True),
        whole=whole,
        decimal=decimal,
    )


def _unusual(amount: Amount, usual: Usual) -> Text | None:
    for extreme in (np.min, np.max):
        value = Amount(float(extreme(amount.value)), amount.unit, exact=amount.exact)
        if not usual.holds(value):
            low, high = usual.ends
            slip = usual.if_low if value.to(usual.unit) < usual.low else usual.if_high
            return Text(
                "{value} is outside the usual range, {low} to {high}. {slip}",
                value=value,
                low=low,
                high=high,
                slip=slip or Text("Check the figure and its unit."),
            )
    return None


def _far_apart(hop: Entries) -> Doubt | None:
    """A coordinate without its sign or its letter is taken as north or east."""
    keys = [f"{end}.{axis}" for end in ("tx", "rx") for axis in ("latitude", "longitude")]
    if not all(key in hop.settings for key in keys):
        return None
    north, east, far_north, far_east = (hop.settings[key].value.to("deg") for key in keys)
    scatter = "propagation" in hop.settings and hop.settings["propagation"].value == "troposcatter"
    any_hop = usual_range("distance")
    longest = any_hop.ends[1] if scatter and any_hop else LONGEST_IN_SIGHT
    distance = Amount(geodesic((north, east), (far_north, far_east)).distance, "km")
    if distance.value <= longest.to("km"):
        return None
    across = geodesic((north, east), (north, far_east)).distance
    doubt = Text(
        "the ends are {distance} apart, where up to {longest} is usual. Check each one's sign or letter.",
        distance=distance,
        longest=longest,
    )
    return hop.name, "longitude" if across > distance.value / np.sqrt(2) else "latitude", doubt
