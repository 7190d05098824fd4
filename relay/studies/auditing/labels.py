"""What the rows of a calculation sheet are called, in English and Spanish."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from formulas import InputError
from formulas.core.spellings import parse_unit
from formulas.core.variable import Var
from formulas.propagation.link import FEEDER_ATTENUATION
from relay.design import books
from relay.design.fields import Reader, Table
from relay.design.keys.hop import End
from relay.design.keys.system import BasebandKeys
from relay.design.schema import Defaults
from relay.design.validation import keys_of
from relay.reading.spreadsheet import Cell, plain_words
from relay.rules.models import ENDS
from relay.wording import translations

_IDLE = {"of", "the", "in", "at", "to", "per", "de", "del", "la", "el", "en", "por", "a", "al"}
_SAME = {
    **dict.fromkeys(
        ("transmitting", "transmit", "transmitter", "transmision", "transmisor", "transmisora"), "tx"
    ),
    **dict.fromkeys(("receiving", "receive", "receiver", "recepcion", "receptor", "receptora"), "rx"),
    **dict.fromkeys(("attenuation", "losses", "perdida", "perdidas", "atenuacion"), "loss"),
}
# Beside each key's own name and the wording of the memo.
_ALSO = {
    "from": "origin, site a, desde, origen",
    "to": "destination, site b, hasta, destino",
    "name": "hop, link, path, vano, enlace, salto, tramo, nombre",
    "distance": "path length, hop length, length, distancia, longitud, longitud del vano",
    "frequency": "frecuencia",
    "power": "tx power, output power, potencia, potencia tx, ptx",
    "gain": "antenna gain, ganancia, ganancia de antena",
    "diameter": "antenna diameter, dish",
    "feeder": "feeder length, longitud del alimentador",
    "feeder_loss": "cable loss, line loss, perdida alimentador, perdida cable",
    "extra_loss": "other losses, additional losses, miscellaneous losses, "
    "otras perdidas, perdidas adicionales",
    "threshold": "rx threshold, sensitivity, rx sensitivity, umbral, umbral rx, "
    "potencia umbral, sensibilidad",
    "noise_figure": "figura de ruido, factor de ruido, cifra de ruido",
    "free_space_loss": "fsl, fspl, free space path loss, perdida espacio libre",
    "path_loss": "net loss, net path loss, total loss, perdida total, perdida neta",
    "received_level": "rsl, prx, rx level, rx power, received power, received signal, received signal level, "
    "nivel recibido, nivel rx, potencia recibida, potencia rx",
    "fade_margin": "margin, flat fade margin, margen, margen de desvanecimiento neto",
    "cnr": "c/n, c/r, carrier to noise, carrier to noise ratio, portadora a ruido",
    "eirp": "e.i.r.p., pire, p.i.r.e., effective isotropic radiated power",
    "system_gain": "ganancia de sistema",
    "field_strength": "field strength, field intensity, intensidad de campo, campo electrico",
    "outage_time": "outage time, annual outage, downtime, tiempo de interrupcion, tiempo fuera de servicio",
    "video_snr": "video s/n, s/n video, s/n de video",
    "availability": "disponibilidad",
    "thermal_snr": "thermal s/n, s/n termico, s/r termico",
    "total_snr": "total s/n, s/n total, s/r total",
    "intermodulation_snr": "intermodulation s/n, s/n intermodulacion",
    "channels": "number of channels, canales",
}
# Without an end named, a coordinate is not of both, and an elevation may be a height or an angle.
_UNCLEAR = {"latitude", "longitude", "elevation"}
_PER_LENGTH = "feeder_attenuation"
_UNIT_AT_END = re.compile(r"(.*?)\s*(?:\(([^()]*)\)|\[([^][]*)\]|[,\s]\s*([^\s,]+))\s*:?")


@dataclass(frozen=True)
class Meaning:
    """A row is an input if a design can state it, and a claim otherwise."""

    key: str
    table: str  # "hop" or "baseband"
    var: Var | None = None  # None for a name
    is_input: bool = True


def _plain(label: Cell) -> frozenset[str]:
    words = plain_words(label)
    kept = [word for word in words if word not in _IDLE] or words
    return frozenset(_SAME.get(word, word) for word in kept)


def _inputs(table: type[Table]) -> dict[str, Var]:
    fields = keys_of(table).items()
    return {key: mark.var for key, field in fields for mark in field.metadata if isinstance(mark, Reader)}


def _meanings() -> Iterator[Meaning]:
    yield from (Meaning(key, "hop") for key in ("from", "to", "name"))
    at_ends = {f"{end}.{key}": var for end in ENDS for key, var in _inputs(End).items()}
    for table, inputs, book in (
        ("hop", _inputs(Defaults) | at_ends, books.HOP),
        (
            "baseband",
            {key: var for key, var in _inputs(BasebandKeys).items() if key != "band"},
            books.BASEBAND,
        ),
    ):
        yield from (Meaning(key, table, var) for key, var in inputs.items())
        yield from (Meaning(key, table, var, False) for key, var in book.figures.items() if key not in inputs)


@cache
def _by_label() -> dict[frozenset[str], Meaning]:
    meanings = [meaning for meaning in _meanings() if meaning.key not in _UNCLEAR]
    meanings = [meaning for meaning in meanings if not meaning.key.endswith(_PER_LENGTH)]
    known = {_plain(meaning.key): meaning for meaning in reversed(meanings)}
    for meaning in meanings:
        end, _, key = meaning.key.rpartition(".")
        labels = _ALSO.get(key, "").split(", ") if end in ("", *ENDS) else []
        if meaning.var:
            labels += [meaning.var.meaning, translations("es").get(meaning.var.meaning, "")]
        for label in filter(None, labels):
            known.setdefault(_plain(f"{end * (end in ENDS)} {label}"), meaning)
    return known


def by_unit(meaning: Meaning, quantity: str) -> Meaning:
    """A feeder's loss and its attenuation go by the same words, so only the unit tells them apart."""
    if meaning.key.endswith("feeder_loss") and "/" in quantity:
        return replace(meaning, key=meaning.key.replace("feeder_loss", _PER_LENGTH), var=FEEDER_ATTENUATION)
    return meaning


def unit_in(cell: Cell) -> str | None:
    try:
        return parse_unit(str(cell).strip("()[] ")) if cell != "" else None
    except InputError:
        return None


def read_label(cell: Cell) -> tuple[Meaning, str] | None:
    """What a row holds, and the unit that its label states.

    >>> [(m.key, unit) for m, unit in map(read_label, ("Pérdida en espacio libre (dB)", "3. Tx power, W"))]
    [('free_space_loss', 'dB'), ('power', 'W')]
    """
    label = re.sub(r"^\d+[.)]?\s+", "", str(cell))
    if (match := _UNIT_AT_END.fullmatch(label)) and (unit := unit_in(match[2] or match[3] or match[4] or "")):
        found = _by_label().get(_plain(match[1]))
        if found:
            return found, unit
    found = _by_label().get(_plain(label))
    return (found, "") if found else None
