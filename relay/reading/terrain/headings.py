"""Which columns of a table hold the distance, the ground and its cover, by their headings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from formulas import InputError
from relay.reading.spreadsheet import Cell, Row, plain_words


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_UNITS = {
    "km": _words("km kms kilometer kilometers kilometre kilometres kilometro kilometros"),
    "m": _words("m mt mts meter meters metre metres metro metros msnm snm masl mamsl"),
    "ft": _words("ft foot feet pie pies"),
    "mi": _words("mi mile miles milla millas"),
    "nmi": _words("nmi"),
}
# For each column, the words that surely name it, and then those that may.
_NAMES = {
    "distance": (
        _words("distance distances distancia distancias dist chainage progresiva abscisa"),
        _words("d d1 x range station pk km kms mi miles"),
    ),
    "ground": (
        _words(
            "elevation elevations elevacion elev altitude altitud cota cotas "
            " ground terrain terreno suelo dem srtm msnm snm masl amsl asl"
        ),
        _words("height heights altura alturas alt h z y m"),
    ),
    "cover": (
        _words(
            "cover clutter tree trees building buildings vegetation canopy cobertura "
            "arbol arboles arbolado edificio edificios vegetacion"
        ),
        frozenset[str](),
    ),
}
# Columns that a worked sheet has beside the survey.
_OTHER = _words(
    "bulge curvature curvatura abultamiento fresnel ray rayo haz los clearance despeje claridad antenna "
    "antena tower torre mast corrected corregida corregido correccion angle angulo deg partial parcial "
    "remaining restante d2 type tipo class clase code codigo category zone zona note notes nota notas "
    "id name nombre"
)
_WHOLE = _words("cumulative acumulada acumulado total")


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    unit: str  # "" if the heading leaves it to the cells


def _plain(cell: Cell) -> set[str]:
    # m.s.n.m. and a.s.l. are one word each.
    text = str(cell)
    return {*plain_words(text), *(w for w in plain_words(text.replace(".", "")) if text.count(".") > 1)}


def unit_in(cell: Cell) -> str:
    """The one unit of length that a heading or the tail of a cell names, else ""."""
    words = _plain(cell)
    named = [unit for unit, spellings in _UNITS.items() if words & spellings]
    return named[0] if len(named) == 1 else ""


def _rank(cell: Cell) -> tuple[str, int]:
    """What a heading names, and how surely."""
    words = _plain(cell)
    if not words & _OTHER:
        for surely, role in ((0, "cover"), (0, "distance"), (0, "ground"), (1, "distance"), (1, "ground")):
            if named := words & _NAMES[role][surely]:
                # A bare unit is a heading only by itself.
                bare = all(unit_in(word) for word in named) and surely
                if not bare or words == named:
                    return role, 3 - surely - bare + bool(words & _WHOLE)
    return "", 0


def columns_of(row: Row, below: Row) -> dict[str, Column] | None:
    """The columns that this row names, if it is the header. Their units may stand in the row `below`."""
    ranks = [_rank(cell) for cell in row.cells]
    if not {"distance", "ground"} <= {role for role, _ in ranks}:
        return None
    found = {}
    for role in _NAMES:
        best = max((rank for named, rank in ranks if named == role), default=0)
        rivals = [
            Column(
                i,
                str(row.cell(i)),
                unit_in(row.cell(i)) or (unit_in(below.cell(i)) if _has_no_number(below) else ""),
            )
            for i, rank in enumerate(ranks)
            if rank == (role, best)
        ]
        if rivals:
            found[role] = _one_of(rivals, role, row)
    return found


def _has_no_number(row: Row) -> bool:
    return not any(letter.isdigit() for cell in row.cells for letter in str(cell))


def _one_of(rivals: Sequence[Column], role: str, row: Row) -> Column:
    """The same thing in two units is no conflict."""
    rivals = [column for column in rivals if column.unit] or rivals
    if len({column.unit for column in rivals}) < len(rivals):
        names = " and ".join(repr(column.heading) for column in rivals)
        raise InputError(f"row {row.number}: {names} could each be the {role}: rename or remove all but one")
    return rivals[0]
