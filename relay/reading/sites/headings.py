"""Which columns of a table of sites hold what, by their headings."""

from __future__ import annotations

import re
from collections.abc import Sequence

from formulas import InputError
from formulas.core.text import Text
from relay.reading.spreadsheet import Cell, Row, plain_words
from relay.reading.terrain.headings import unit_in

COORDINATES = ("latitude", "longitude")

_FILLER = {"of", "the", "de", "del", "la", "el", "en", "in"}
_SITE = "site|station|sitio|estacion|emplazamiento|point|punto"
_ABOVE_SEA = "asl|amsl|msl|masl|mamsl|msnm|snm|(above )?(mean )?sea level|sobre nivel mar"
_ALTITUDE = "elevation|elev|ele|altitude|alt|elevacion|altitud|cota"
_HEIGHT = "height|ht|altura"
_GROUND = "ground|terrain|terreno|suelo"
_ANTENNA = "antenna|ant|antena|mast|mastil"
_ABOVE_GROUND = "agl|above ground( level)?|sobre (suelo|terreno)"
# A whole heading must match, so that an antenna's altitude is never taken for the ground's.
# For each column, its headings from the surest.
_HEADINGS = {
    "name": (
        rf"(({_SITE}) )?(name|nombre)( ({_SITE}))?",
        r"sites?|stations?|sitios?|estacion(es)?|emplazamiento",
        r"place|location|lugar|localidad|point|punto|waypoint|label|node|nodo",
        rf"(({_SITE}) )?(id|code|codigo)",
    ),
    "latitude": (r"(.* )?(latitude|latitud|lat)( .*)?", r"(point |coord )?y( coord)?"),
    "longitude": (
        r"(.* )?(longitude|lon|lng)( .*)?|(longitud|long)( .*)?",
        r"(point |coord )?x( coord)?",
    ),
    "ground": (
        rf"(({_SITE}|{_GROUND}) )?({_ALTITUDE})( ({_SITE}|{_GROUND}))?( ({_ABOVE_SEA}))?"
        rf"|({_GROUND})( level| height)?( ({_ABOVE_SEA}))?|altura ({_GROUND})( ({_ABOVE_SEA}))?"
        rf"|(({_HEIGHT}) )?({_ABOVE_SEA})",
    ),
    "height": (
        rf"(({_ANTENNA})( ({_HEIGHT}))|({_HEIGHT}) ({_ANTENNA})|mast|mastil)( ({_ABOVE_GROUND}))?"
        rf"|(({_HEIGHT}) )?({_ABOVE_GROUND})",
        _HEIGHT,
    ),
}
_SEA_UNITS = {"masl", "mamsl", "msnm", "snm"}
_LETTERS = {"latitude": "n|s|north|south|norte|sur", "longitude": "e|w|o|east|west|este|oeste"}
_NEGATIVE = {"s", "south", "sur", "w", "o", "west", "oeste"}
_PARTS = r"min|minutes?|minutos?|mm?|sec|seg|seconds?|segundos?|ss?"
_HEMISPHERE = r"hem\w*|ref|dir|direction|n s|e [wo]|ns|e[wo]"


def _words(cell: Cell) -> str:
    """Without units and little words. m.s.n.m. is one word."""
    text = re.sub(r"\b(\w)\. ?(?=\w\b)", r"\1", str(cell))
    kept = (word for word in plain_words(text) if word in _SEA_UNITS or not unit_in(word))
    return " ".join(word for word in kept if word not in _FILLER)


def _rank(cell: Cell, role: str) -> int | None:
    if role in COORDINATES and unit_in(cell) and not re.search(r"(?i)\bd\W*m\b|\bg\W*m\b", str(cell)):
        return None  # in Spanish, a longitud may be a length
    words = _words(cell)
    return next((i for i, heading in enumerate(_HEADINGS[role]) if re.fullmatch(heading, words)), None)


def candidates(header: Row) -> dict[str, list[int]] | None:
    """The columns that could each hold a key, if this row is the header."""
    found = {}
    for role in _HEADINGS:
        ranks = {i: rank for i, cell in enumerate(header.cells) if (rank := _rank(cell, role)) is not None}
        if ranks:
            found[role] = [i for i, rank in ranks.items() if rank == min(ranks.values())]
    is_header = found.keys() >= {"name", *COORDINATES} and found["latitude"] != found["longitude"]
    return found if is_header else None


def columns_of(header: Row, body: Sequence[Row]) -> dict[str, list[int]]:
    """The column of each key. A coordinate may have several: degrees, minutes, seconds and a letter."""
    found = {}
    for role, rivals in (candidates(header) or {}).items():
        found[role] = _parts(header, body, role, rivals[0]) if role in COORDINATES else rivals[:1]
        for other in (column for column in rivals if column not in found[role]):
            if any(row.cell(other) != row.cell(rivals[0]) for row in body):
                raise InputError(
                    Text(
                        "row {number}: {cell!r} and {other!r} could each be the {role}: rename or remove one",
                        number=header.number,
                        cell=header.cell(rivals[0]),
                        other=header.cell(other),
                        role=role,
                    )
                )
    if len({len(_numbers(header, body, role, found[role][0])) for role in COORDINATES}) > 1:
        raise InputError(
            Text(
                "row {number}: the rows have more cells than the header has names, so the coordinates"
                " are ambiguous: head every column, and separate decimal commas with semicolons",
                number=header.number,
            )
        )
    if "height" in found and "ground" not in found and _rank(cell := header.cell(*found["height"]), "height"):
        raise InputError(
            Text(
                'row {number}: {cell!r} is ambiguous: head it "ground (m)" for the altitude of the '
                'site, or "antenna height (m)"',
                number=header.number,
                cell=cell,
            )
        )
    return found


def _filled(body: Sequence[Row], column: int, beside: int) -> list[str]:
    return [str(row.cell(column)) for row in body if row.cell(column) != "" and row.cell(beside) != ""]


def _are_letters(cells: list[str], role: str) -> bool:
    return 2 * sum(bool(re.fullmatch(rf"(?i)({_LETTERS[role]})\.?", cell)) for cell in cells) > len(cells)


def _numbers(header: Row, body: Sequence[Row], role: str, first: int) -> list[int]:
    """The column of degrees, and any of minutes and seconds after it."""
    found = [first]
    for column in (first + 1, first + 2):
        words, cells = " ".join(plain_words(header.cell(column))), _filled(body, column, first)
        is_part = not words or header.cell(column) == header.cell(first)
        is_part |= bool(re.fullmatch(rf"((lat|lon|lng)\w* )?({_PARTS})( (lat|lon|lng)\w*)?", words))
        whole = any(re.fullmatch(r"[-+]?\d+(\.0)? ?\D?", cell) for cell in _filled(body, column - 1, first))
        if not (is_part and whole and any(cell[0].isdigit() for cell in cells)):
            break
        found.append(column)
    return found


def _parts(header: Row, body: Sequence[Row], role: str, first: int) -> list[int]:
    """With any column of its hemisphere's letters."""
    numbers = _numbers(header, body, role, first)
    named = (
        column
        for column, cell in enumerate(header.cells)
        if re.search(rf"\b({_HEMISPHERE})\b", _words(cell)) or _rank(cell, role) == 0
    )
    letters = [i for i in (numbers[-1] + 1, *named) if _are_letters(_filled(body, i, first), role)]
    return numbers + letters[:1]


def is_negative(heading: Cell, role: str) -> bool:
    """Whether a heading names the south or the west alone, as "Longitud (O)" does. Seconds are no south."""
    words = plain_words(re.sub(r"(?i)(\bm|\bmin\w*|['′])\W*s\b", "", str(heading)))
    sides = {word for word in words if re.fullmatch(_LETTERS[role], word)}
    return bool(sides) and sides <= _NEGATIVE
