"""Which hop a calculation sheet's column is about."""

from __future__ import annotations

import re
from contextlib import suppress

from formulas import InputError
from relay.design.lookup import find_hop
from relay.studies.auditing.columns import Column

_BETWEEN_SITES = (r" +(?:-|—|→|->|/|to|a) +", "->|[-—→/]")
_NUMBERED = re.compile(r"^(hop|link|vano|enlace|salto|tramo)\W*", re.I)


def _name(column: Column) -> str:
    named = {key: entry.text for key, entry in column.entries.items()}
    both = f"{named['from']} – {named['to']}" if named.keys() >= {"from", "to"} else ""
    return both or named.get("name") or column.heading


def bare_hops(columns: list[Column]) -> list[dict[str, str]]:
    """A hop for each column. Unless all name their two sites, each is taken to follow the one before."""
    names = [_name(column) for column in columns]
    for between in _BETWEEN_SITES:
        pairs = [[end.strip() for end in re.split(between, name.replace("–", "-"))] for name in names]
        if all(len(pair) == 2 and all(pair) and pair[0] != pair[1] for pair in pairs):
            return [{"from": start, "to": end} for start, end in pairs]
    return [{"from": str(index), "to": str(index + 1), "name": name} for index, name in enumerate(names)]


def matched(columns: list[Column], names: list[str]) -> list[int]:
    """Each column's hop, by name or number; or by place, if the sheet has every hop and none says no."""
    found = [_hop_named(_name(column), names) for column in columns]
    if len(columns) == len(names) and all(index in (None, place) for place, index in enumerate(found)):
        return list(range(len(names)))
    indices: list[int] = []
    for column, index in zip(columns, found, strict=True):
        if index is None:
            cure = "head each column with a hop's name or number"
            raise InputError(f"no hop of the design is {_name(column)!r}: {cure}")
        if index in indices:
            raise InputError(f"two columns are for {names[index]!r}: keep one")
        indices.append(index)
    return indices


def _hop_named(heading: str, names: list[str]) -> int | None:
    for name in (heading, _NUMBERED.sub("", heading)):
        with suppress(InputError):
            return find_hop(names, name)
    return None
