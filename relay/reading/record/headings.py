"""What each column of a record holds, by its heading in English or Spanish."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from formulas import InputError
from formulas.core.parsing import parse_amount
from formulas.core.units import UNITS
from relay.reading.spreadsheet import Cell, plain_words

KINDS = ("npr", "binr", "snr", "noise")
READ = (*KINDS, "reading")
AHEAD = ("forward", "go", "outbound", "ida", "directo")
BACK = ("return", "back", "reverse", "inbound", "vuelta", "regreso", "retorno", "inverso")
# In order: the first that a heading holds is its role.
_PHRASES = {
    "remark": "expected, esperado, esperada, design, designed, diseno, predicted, previsto, prevista, "
    "calculated, calculado, calculada, theory, theoretical, teorico, teorica, limit, limite, objective, "
    "objetivo, target, spec, specified, required, requerido, requerida, margin, margen, difference, "
    "diferencia, note, notes, nota, notas, remark, remarks, comment, comments, observaciones, comentarios, "
    "operator, operador, technician, tecnico, weather, clima, temperature, temperatura, noise figure, "
    "figura de ruido",
    "binr": "binr, bnr, intrinsic noise ratio",
    "npr": "npr, n p r, rpr, noise power ratio, relacion de potencia de ruido, "
    "relacion de potencias de ruido",
    "snr": "s n, snr, s r, signal to noise, senal ruido, senal a ruido, tt n",
    "attenuation": "attenuation, attenuator, atten, att, pad, fade, "
    "atenuacion, atenuador, aten, desvanecimiento",
    "level": "received, rsl, prx, rx level, recibido, recibida, nivel rx, nivel de recepcion",
    "loading": "loading, load, nlr, carga",
    "slot": "slot, frequency, freq, ventana, ranura, frecuencia, frec",
    "noise": "noise, ruido",
    "section": "section, hop, link, path, route, trayecto, seccion, tramo, vano, salto, enlace, ruta",
    "direction": "direction, sentido, direccion",
    "date": "date, fecha",
    "from": "from, desde, origen",
    "to": "to, hasta, destino",
    "unit": "unit, units, unidad, unidades",
    "kind": "type, kind, quantity, tipo, magnitud",
    "reading": "reading, value, measured, lectura, valor, medida, medido",
}
_COUNTERS = ("no", "n", "nr", "num", "number", "numero", "item", "id", "time", "hora")
_OFF = (
    "(?:(?:noise )?load(?:ing)? |carga )?(?:off|apagad[oa])|no load(?:ing)?|without load(?:ing)?|unloaded|"
    "idle|sin carga|en vacio"
)
_NOMINAL = "nominal|nom|normal|conventional|convencional|ccir|design|diseno"
# "Design" here says what the loading is measured from, and not that the column is a prediction.
_OF_THE_DESIGN = re.compile(
    r"(?<=.)\b(?:(?:at|over|above|re|relative to|from) (?:the )?design(?:'s)?(?: load(?:ing)?)?|"
    r"(?:a la carga|(?:sobre|respecto a) la(?: carga)?) del? dise[nñ]o)",
    re.I,
)
_DECIBELS = re.compile(r"(?<![\w.,/])[-+]? ?[0-9]+(?:[.,][0-9]+)? ?(?:dBm[0o]|dB)(?![\w/])", re.I)
_FREQUENCY = re.compile(r"([0-9](?:[0-9.,]| (?=[0-9]{3}))*) ?\(?([kM](?:Hz|c/s|c))\b\)?", re.I)


@dataclass(frozen=True)
class Heading:
    """A column of readings may stand for one slot, loading, attenuation or direction, as they are written."""

    role: str
    unit: str = ""
    slot: str = ""
    loading: str = ""
    attenuation: str = ""
    direction: str = ""
    flat: bool = False  # unweighted


def _says(cell: Cell, pattern: str) -> bool:
    return bool(re.search(rf"\b(?:{pattern})\b", " ".join(plain_words(cell))))


@lru_cache(maxsize=1024)
def roles_of(cell: Cell) -> tuple[str, ...]:
    said = f" {' '.join(plain_words(cell))} "
    return tuple(role for role, all_ in _PHRASES.items() if any(f" {p} " in said for p in all_.split(", ")))


def role_of(cell: Cell) -> str:
    return next(iter(roles_of(cell)), "")


def is_off(cell: Cell) -> bool:
    return bool(re.fullmatch(f"(?:noise )?(?:{_OFF})|none|sin|binr", " ".join(plain_words(cell))))


def is_nominal(cell: Cell) -> bool:
    return bool(re.fullmatch(_NOMINAL, " ".join(plain_words(cell))))


def is_flat(cell: Cell) -> bool:
    return _says(cell, "unweighted|unwtd|flat|no ponderad[oa]|sin ponderar|plan[oa]")


def direction_in(cell: Cell) -> str:
    named = [words[0] for words in (AHEAD, BACK) if _says(cell, "|".join(words))]
    return named[0] if len(named) == 1 and not _says(cell, "loss|perdidas?|back to back") else ""


@lru_cache(maxsize=1024)
def unit_in(text: str) -> str:
    """The unit at the end of a heading or in brackets, with any relative level. That of a figure is none."""
    for part in (text, *re.findall(r"[(\[]([^()\[\]]+)[)\]]", text)):
        for start in (match.end() for match in re.finditer(r"^|[ (\[,_]", part)):
            tail = part[start:].strip()
            for unit in (tail, tail[:-1] if tail.endswith((")", "]")) else ""):
                with suppress(InputError):
                    of_figure = re.search(r"(?<![\w/])[0-9.,]*[0-9] $", part[:start])
                    if unit[:1].isalpha() and not of_figure and parse_amount(f"1 {unit}").unit:
                        return unit
    return ""


def kind_of_unit(unit: str) -> str:
    return UNITS[parse_amount(f"1 {unit}").unit].kind if unit else ""


def heading_of(cell: Cell) -> Heading:
    """A bare number has the role "number": it is a slot or a loading that lacks its unit."""
    text = _OF_THE_DESIGN.sub(" ", f"{cell:g}" if isinstance(cell, float) else cell).strip()
    if text == "#" or " ".join(plain_words(text)) in _COUNTERS:
        return Heading("remark")
    if re.fullmatch(r"[-+]?[0-9][0-9.,]*", text):
        return Heading("number")
    slot, decibels = _FREQUENCY.search(text), _DECIBELS.search(text)
    rest = _DECIBELS.sub(" ", _FREQUENCY.sub(" ", text, 1), 1).strip()
    roles, unit = roles_of(rest), unit_in(rest)
    role = next(iter(roles), "")
    if kind_of_unit(unit).startswith("weighted") and role in ("", "reading", "loading"):
        role = "noise"
    off = is_off(rest) or _says(rest, _OFF) or (role == "noise" and _says(rest, "basic|basico"))
    # As against a column of loadings, whose heading may say what they are measured from.
    one_loading = (off or decibels) and not (role == "loading" and (unit or "=" in text or _says(rest, "db")))
    if role == "remark" or not (
        role in READ or slot or (one_loading and role in ("", "loading", "attenuation"))
    ):
        return Heading(role, unit or ("dB" if role == "loading" and _says(rest, "db") else ""))
    figure, faded = decibels[0].strip() if decibels else "", "attenuation" in roles
    if role not in KINDS or (is_off(rest) and role != "binr"):
        role = "reading"
    return Heading(
        role,
        unit,
        f"{slot[1]} {slot[2]}" if slot else "",
        "off" if off else "" if faded else figure,
        figure if faded else "",
        direction_in(rest),
        is_flat(rest),
    )
