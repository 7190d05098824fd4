"""What the heading of a profile's column says that it holds, in English or Spanish."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from relay.reading.spreadsheet import Cell, plain_words

# "cover" is a height above the ground, "top" that cover's altitude, and "kind" its name or code.
Role = Literal["distance", "ground", "cover", "top", "kind", "latitude", "longitude", "no length", ""]


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_UNITS = {
    "km": _words("km kms kilometer kilometers kilometre kilometres kilometro kilometros"),
    "m": _words("m mt mts meter meters metre metres metro metros msnm snm masl mamsl"),
    "ft": _words("ft foot feet pie pies"),
    "mi": _words("mi mile miles milla millas"),
    "nmi": _words("nmi"),
}
_DISTANCE = _words("distance distances distancia distancias dist chainage progresiva abscisa")
_MAYBE_DISTANCE = _words("d d1 x range station pk km kms mi miles")
_WHOLE = _words("cumulative acumulada acumulado total")
_GROUND = _words("ground gnd terrain terreno suelo dem dtm srtm")
_ALTITUDE = _words(
    "elevation elevations elevacion elev altitude altitud cota cotas msnm snm masl mamsl amsl asl msl"
)
_HEIGHT = _words("height heights hgt ht altura alturas alt h z y m")
_CLUTTER = _words(
    "cover clutter tree trees building buildings vegetation canopy forest forests wood woods woodland "
    "foliage crop crops house houses cobertura arbol arboles arbolado arboleda edificio edificios "
    "edificacion edificaciones vegetacion bosque bosques selva follaje cultivo cultivos casa casas"
)
_OBSTRUCTION = _words(
    "obstruction obstructions obstacle obstacles obst obstr structure structures obstaculo obstaculos "
    "obstruccion obstrucciones estructura estructuras construccion construcciones"
)
_TOGETHER = _words("plus with incl including mas con")
_GROWTH = _words("growth crecimiento")
_KIND = _words("type tipo class clase code codigo category categoria")
# Lengths that a worked sheet has beside the survey.
_WORKED = _words(
    "bulge curvature curvatura abultamiento fresnel ray rayo haz beam los sight sightline visual vista "
    "clearance despeje claridad antenna antena tower torre mast mastil corrected corregida corregido "
    "correccion width ancho radius depth profundidad"
)
STEPS = _words("partial parcial interval intervalo remaining restante d2")
_NO_LENGTH = _words(
    "angle angulo deg zone zona note notes nota notas id name nombre color colour db dbm dbi mhz ghz mrad "
    "slope pendiente azimuth azimut bearing course density densidad time date fecha"
)
_COUNTER = _words("n no nro num number numero point punto pt index item")
_COORDINATES: dict[Role, frozenset[str]] = {
    "latitude": _words("lat latitude latitud"),
    "longitude": _words("lon long lng longitude longitud"),
}
_IDLE = _words(
    "of the above over from level sea mean natural profile map google earth gps survey "
    "de del la el sobre nivel mar perfil mapa carta a s n l"
)
_PHRASES = (
    (re.compile(r"\bde los\b"), "de"),  # which is no line of sight
    (re.compile(r"\b(above|over|sobre) (the |el )?(nivel del )?(ground|terrain|terreno|suelo)\b"), "agl"),
    (re.compile(r"\b(sea level|nivel del mar)\b"), "asl"),
    (re.compile(r"\b(naut(ical)?|n) (miles?|mi)\b|\bmillas? (nauticas?|marinas?)\b"), "nmi"),
)
_MULTIPLIER = re.compile(
    r"(?i)(?<![a-z0-9])[x×*/] ?1[.,]?0|\b10 ?(\^|[²³])|\b10+'?s\b|[(\[] ?1[.,]?0+ ?(m|ft|feet|pies)\b ?[)\]]"
    r"|\b(tens|hundreds|thousands|decenas|cientos|centenas)\b"
)
_FROM_RECEIVER = re.compile(r"\b(from|to|desde|al?) (the |el )?(rx|receiver|receptor)\b")
_KNOWN = _GROUND.union(_ALTITUDE, _HEIGHT, _IDLE, *_UNITS.values())


@dataclass(frozen=True)
class Heading:
    role: Role
    rank: int = 0  # among rivals for the role, the highest wins
    obstruction: bool = False  # stands on any clutter
    of_height: bool = False  # has a word such as height or elevation


def _plain(cell: Cell) -> set[str]:
    text = str(cell)
    spaced = " ".join(plain_words(text))
    for phrase, word in _PHRASES:
        spaced = phrase.sub(word, spaced)
    # m.s.n.m. and a.s.l. are one word each.
    dotted = plain_words(text.replace(".", "")) if text.count(".") > 1 else []
    return {*spaced.split(), *(word for word in dotted if word in _KNOWN or word == "agl")}


def unit_in(cell: Cell) -> str:
    """The one unit of length that a heading or the tail of a cell names, else ""."""
    words = _plain(cell)
    named = [unit for unit, spellings in _UNITS.items() if words & spellings]
    return named[0] if len(named) == 1 else ""


def has_multiplier(cell: Cell) -> bool:
    """
    >>> [has_multiplier(x) for x in ("Cota (x100 m)", "Height, hundreds of feet", "SRTM 30 m", "Max 10 m")]
    [True, True, False, False]
    """
    return bool(_MULTIPLIER.search(str(cell)))


def counts_from_receiver(heading: str) -> bool:
    return bool(_FROM_RECEIVER.search(" ".join(plain_words(heading))))


def names_cover(cell: Cell) -> bool:
    return bool(_plain(cell) & (_CLUTTER | _OBSTRUCTION))


def without_unit(cell: Cell) -> list[str]:
    return [word for word in plain_words(cell) if not unit_in(word)]


def read_heading(cell: Cell) -> Heading:
    """
    >>> [read_heading(x).role for x in ("Altura de los árboles", "Cota del obstáculo", "Beam elevation (m)")]
    ['cover', 'top', '']
    """
    words = _plain(cell)
    for role, names in _COORDINATES.items():
        if words & names and not unit_in(cell):
            return Heading(role)
    covers, of_height = words & (_CLUTTER | _OBSTRUCTION), bool(words & (_ALTITUDE | _HEIGHT - {"m", "y"}))
    if words & _KIND or (words >= {"land", "cover"} and not of_height and not unit_in(cell)):
        return Heading("kind" if covers or "coverage" in words else "no length")
    if words & _NO_LENGTH or "%" in str(cell) or (words and words <= _COUNTER):
        return Heading("no length")
    if words & (_WORKED | STEPS):
        return Heading("distance", 3) if words & _DISTANCE and not words & STEPS else Heading("")
    if words & _GROWTH and not (words & _TOGETHER or "+" in str(cell)):
        return Heading("")  # an allowance, which the tallest of the columns would swallow
    if covers and not (words & _DISTANCE):
        summed = words & (_GROUND | _WHOLE) and (words & (_TOGETHER | _WHOLE) or "+" in str(cell))
        role = "top" if (summed or words & _ALTITUDE) and "agl" not in words else "cover"
        return Heading(role, 0, bool(covers & _OBSTRUCTION), of_height)
    return Heading("") if "agl" in words else _of_survey(words)


def _of_survey(words: set[str]) -> Heading:
    whole = 2 * bool(words & _WHOLE)
    if words & _DISTANCE:
        return Heading("distance", 6 + whole)
    if words & (_GROUND | _ALTITUDE):
        # The elevation of something unknown yields to a plain height.
        return Heading("ground", 6 if words <= _KNOWN or (words & _GROUND and not whole) else 3)
    rivals: dict[Role, frozenset[str]] = {"distance": _MAYBE_DISTANCE, "ground": _HEIGHT}
    for role, names in rivals.items():
        if named := words & names:
            if not all(map(unit_in, named)):
                return Heading(role, 4 + whole if role == "distance" or words <= _KNOWN else 2)
            if words == named:  # a bare unit is a heading only by itself
                return Heading(role, 1)
    return Heading("")
