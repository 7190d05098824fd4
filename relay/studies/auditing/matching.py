"""Which hop a calculation sheet's column is about."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator

from formulas import InputError
from formulas.core.text import Text
from relay.design.lookup import plain_name
from relay.reading.spreadsheet import plain_words
from relay.studies.auditing.columns import Column
from relay.wording import some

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


def matched(columns: list[Column], names: list[str], file: str) -> tuple[list[int], list[Text]]:
    """Each column's hop, by name or number; or by place, if the sheet has every hop and none says no."""
    known = _known(names)
    found = [_hop_named(_name(column), known) for column in columns]
    if len(columns) == len(names) and all(index in (None, place) for place, index in enumerate(found)):
        return list(range(len(names))), list(_by_position(columns, names, found, file))
    indices: list[int] = []
    for column, index in zip(columns, found, strict=True):
        if index is None:
            cure = Text("head each hop's figures with its name or number")
            raise InputError(Text("no hop of the design is {name!r}: {cure}", name=_name(column), cure=cure))
        if index in indices:
            raise InputError(Text("{names!r} is there twice: keep one", names=names[index]))
        indices.append(index)
    return indices, []


def _by_position(
    columns: list[Column], names: list[str], found: list[int | None], file: str
) -> Iterator[Text]:
    """The only column of a design's only hop may be headed Value, but not with another hop's sites."""
    guesses = [
        f"{_name(column) or place + 1} → {name}"
        for place, (column, name, index) in enumerate(zip(columns, names, found, strict=True))
        if index is None and (len(names) > 1 or re.search(_BETWEEN_SITES[1], _name(column)))
    ]
    if guesses:
        yield Text(
            "{file}: some headings name no hop, and are taken by position, in the design's order: {pairs}. "
            "Head them with the hops' names or numbers.",
            file=file,
            pairs=some(guesses),
        )


def unaccented(name: str) -> str:
    return "".join(plain_words(name))


def _known(names: list[str]) -> dict[str, int]:
    """A number wins over a name, and a name as it is spelt over one without its accents."""
    known: dict[str, int] = {}
    for spelling in (unaccented, _spelt):
        spelt = [spelling(name) for name in names]
        counts = Counter(spelt)
        known |= {name: index for index, name in enumerate(spelt) if name and counts[name] == 1}
    return known | {f"#{index + 1}": index for index in range(len(names))}


def _spelt(name: str) -> str:
    return plain_name(unicodedata.normalize("NFC", name))


def _hop_named(heading: str, known: dict[str, int]) -> int | None:
    for name in (heading, _NUMBERED.sub("", heading)):
        for key in (f"#{name.lstrip('0')}", _spelt(name), unaccented(name)):
            if key in known:
                return known[key]
    return None
