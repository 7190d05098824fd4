"""What each column of a record holds, by its heading in English or Spanish."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass

from formulas import InputError
from formulas.core.parsing import parse_amount
from formulas.core.units import UNITS
from relay.reading.spreadsheet import Cell, number_in, plain_words

KINDS = ("npr", "binr", "snr", "noise")
# In order: the first that a heading holds is its role.
_PHRASES = {
    "remark": "expected, esperado, esperada, design, diseno, predicted, previsto, limit, limite, objective, "
    "objetivo, note, notes, nota, notas, remark, remarks, comment, comments, observaciones, comentarios, "
    "operator, operador, technician, tecnico",
    "binr": "binr, npr off, npr sin carga, npr unloaded",
    "npr": "npr, rpr, noise power ratio, relacion de potencia de ruido, relacion de potencias de ruido",
    "snr": "s n, snr, s r, signal to noise, senal ruido, senal a ruido, tt n",
    "attenuation": "attenuation, attenuator, atten, att, pad, fade, "
    "atenuacion, atenuador, aten, desvanecimiento",
    "level": "received, rsl, prx, rx level, recibido, recibida, nivel rx, nivel de recepcion",
    "loading": "loading, load, nlr, carga",
    "slot": "slot, frequency, freq, ventana, ranura, frecuencia, frec",
    "noise": "noise, ruido",
    "section": "section, hop, link, route, seccion, tramo, vano, salto, enlace, ruta",
    "direction": "direction, sentido, direccion",
    "date": "date, fecha",
    "from": "from, desde, origen",
    "to": "to, hasta, destino",
    "unit": "unit, units, unidad, unidades",
    "kind": "type, kind, quantity, tipo, magnitud",
    "reading": "reading, value, measured, lectura, valor, medida, medido",
}
_OFF = (
    "off",
    "none",
    "no load",
    "noise off",
    "unloaded",
    "idle",
    "sin carga",
    "sin",
    "apagado",
    "apagada",
    "binr",
)
_FREQUENCY = re.compile(r"([0-9](?:[0-9.,]| (?=[0-9]{3}))*) ?\(?([kM](?:Hz|c/s|c))\b\)?", re.I)


@dataclass(frozen=True)
class Heading:
    """A column of readings may stand for one `slot`, or for one `loading`, as they are written."""

    role: str
    unit: str = ""
    slot: str = ""
    loading: str = ""


def role_of(cell: Cell) -> str:
    said = f" {' '.join(plain_words(cell))} "
    named = (role for role, phrases in _PHRASES.items() if any(f" {p} " in said for p in phrases.split(", ")))
    return next(named, "")


def is_off(cell: Cell) -> bool:
    return " ".join(plain_words(cell)) in _OFF


def unit_in(text: str) -> str:
    """The unit at the end of a heading, in brackets or not, with any relative level after it."""
    starts = [match.end() for match in re.finditer(r"^|[ (\[,_]", text)]
    for start in starts:
        tail = text[start:].strip()
        for unit in (tail, tail[:-1] if tail.endswith((")", "]")) else ""):
            with suppress(InputError):
                if unit[:1].isalpha() and parse_amount(f"1 {unit}").unit:
                    return unit
    return ""


def kind_of_unit(unit: str) -> str:
    return UNITS[parse_amount(f"1 {unit}").unit].kind if unit else ""


def heading_of(cell: Cell, beneath: Cell = "") -> Heading:
    """`beneath` is the cell of a row of units."""
    text = f"{cell:g}" if isinstance(cell, float) else cell
    text = f"{text} {beneath}".strip()
    if slot := _FREQUENCY.search(text):
        rest = text.replace(slot[0], " ").strip()
        role = role_of(rest)
        role = role if role in (*KINDS, "remark") else "reading"
        return Heading(role, unit_in(rest), slot=f"{slot[1]} {slot[2]}")
    if not (role := role_of(text)) and is_off(text):
        return Heading("reading", loading=text)
    with suppress(InputError):
        if (number := number_in(text)) and number[1].casefold() in ("db", "dbm0", "dbmo"):
            return Heading("reading", loading=text)
    unit = unit_in(text)
    if role in ("", "reading") and kind_of_unit(unit).startswith("weighted"):
        role = "noise"
    return Heading(role, unit)
