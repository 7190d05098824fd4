"""Where a record's headings are, and what the lines of text above and among its readings say."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from relay.reading.record.dates import meanings
from relay.reading.record.headings import READ, Heading, heading_of, role_of, unit_in
from relay.reading.spreadsheet import Cell, Row, plain_words

_SEARCHED = 100  # rows, for the headings
_NOTED = ("section", "direction", "date", "loading", "attenuation", "level")


@dataclass(frozen=True)
class Header:
    """It takes `height` rows, from the one at `index`. `texts` are its cells as one row."""

    index: int
    height: int
    number: int
    texts: Sequence[str]
    headings: Sequence[Heading]

    @property
    def conditions(self) -> set[str]:
        return {heading.role for heading in self.headings} - {"", "remark", "number", *READ}


@dataclass(frozen=True)
class Caption:
    """Text that may name a section or a direction. One that is `binding` must."""

    row: int
    text: str
    binding: bool


def typed(cell: Cell) -> str:
    return f"{cell:g}" if isinstance(cell, float) else cell[:200]


def is_figure(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(re.match(r"'?[-+<>]? ?[.,]?[0-9]", cell))


def _is_unit(text: str) -> bool:
    return bool(unit_in(text)) and text.lstrip("([").startswith(unit_in(text))


def _joined(top: Row, beneath: Row) -> list[str] | None:
    """Of headings in two rows: over their units, or a kind of reading over its slots, or the reverse."""
    texts, over = [], ""
    for column in range(max(len(top.cells), len(beneath.cells))):
        own, under = typed(top.cell(column)), typed(beneath.cell(column))
        over = own or over
        if not under or under == own or (not over and not is_figure(under)):
            texts.append(own or under)
            continue
        upper, lower = heading_of(over), heading_of(under)
        divides = lower.role in READ and (lower.slot or not is_figure(under)) and under != lower.loading
        if not _is_unit(under) and not (divides and upper.role in READ and column):
            return None
        texts.append(f"{over} ({under})" if _is_unit(under) else f"{over} {under}")
    return texts


def header_at(rows: Sequence[Row], index: int) -> Header | None:
    row = rows[index]
    joined = _joined(row, rows[index + 1]) if index + 1 < len(rows) and row.cells[1:] else None
    texts = joined or list(map(typed, row.cells))
    header = Header(index, 2 if joined else 1, row.number, texts, list(map(heading_of, texts)))
    read = [heading for heading in header.headings if heading.role in READ]
    numbers = sum(heading.role == "number" for heading in header.headings)
    if "slot" in header.conditions:  # and not a title that mentions a frequency
        sound = (read or numbers > 1) and not any(heading.slot for heading in read)
    elif read:
        sound = all(heading.slot for heading in read) and (bool(header.conditions) or len(read) > 1)
    else:
        sound = numbers > 1 and "loading" in header.conditions
    return header if sound else None


def first_header(rows: Sequence[Row]) -> Header | None:
    """A title can look like headings, but it has no figures beneath it."""
    first = None
    for header in filter(None, (header_at(rows, index) for index in range(min(len(rows), _SEARCHED)))):
        first, start = first or header, header.index + header.height
        if start < len(rows) and header_at(rows, start):
            first = None
        elif any(is_figure(cell) for row in rows[start : start + 3] for cell in row.cells):
            return header
    return first


def notes_in(row: Row) -> Iterator[tuple[str, str]]:
    """The role and the value of each "Hop: A – B" or "Date: 1984-03-27", in one cell or two."""
    cells = [typed(cell) for cell in row.cells if cell != ""]
    parts = [part.strip() for cell in cells for part in re.split(r"(?<![0-9]):", cell, maxsplit=1)]
    taken = False
    for key, value in pairwise(filter(None, parts)):
        words = plain_words(key.partition("(")[0])
        is_key = (
            not taken and len(words) < 4 and key[-1] != "." and not re.search(r"[0-9]\b", " ".join(words))
        )
        if taken := is_key and role_of(key) in _NOTED and heading_of(key).role == role_of(key):
            yield role_of(key), f"{value} {unit_in(key)}".strip() if value[-1].isdigit() else value
    if len(cells) == 1 and any(meanings(cells[0])):
        yield "date", cells[0]
