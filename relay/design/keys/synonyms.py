"""What people call a key when they do not know its name, in English and Spanish."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches

from formulas import InputError
from formulas.core.spellings import parse_unit
from formulas.core.text import unaccented

# Beside these, a key goes by the wording that the memo has for it.
SYNONYMS = {
    "title": "titulo",
    "project": "proyecto",
    "author": "autor, engineer, ingeniero",
    "date": "fecha",
    "revision": "version, rev",
    "language": "idioma, lengua, lang",
    "units": "unidades",
    "paper": "papel, page size",
    "baseband": "banda base, multiplex",
    "objective": "objetivo, objetivos, requirements, target",
    "defaults": "comun, common, general, valores por defecto, equipment, equipo",
    "hop": "vano, salto, tramo, enlace, link, path",
    "site": "sitio, estacion, emplazamiento, station",
    "route": "ruta",
    "search": "busqueda",
    "given": "dado, dados, override",
    "claimed": "declarado, declarados",
    "from": "desde, origen, origin, start, site a",
    "to": "hasta, destino, destination, end, site b",
    "name": "nombre, label",
    "tx": "transmitter, transmisor, emisor",
    "rx": "receiver, receptor",
    "channels": "canales, capacity, capacidad",
    "band": "banda",
    "deviation": "desviacion, excursion",
    "emphasis": "enfasis, preenfasis, preemphasis, preacentuacion",
    "load": "carga",
    "weighting": "ponderacion",
    "standard": "norma, recomendacion, recommendation",
    "reliability": "confiabilidad, fiabilidad, availability, disponibilidad",
    "distance": "distancia, length, path length, range, longitud del vano",
    "frequency": "frecuencia, freq, f",
    "power": "potencia, output power, potencia de salida, ptx, pt",
    "extra_loss": "other losses, additional losses, misc losses, otras perdidas, perdidas adicionales",
    "noise_figure": "nf, noise factor, figura de ruido, factor de ruido, cifra de ruido",
    "if_bandwidth": "bandwidth, bw, ancho de banda",
    "threshold": "umbral, sensitivity, sensibilidad",
    "fading": "desvanecimiento",
    "gain": "ganancia, antenna gain, ganancia de antena",
    "diameter": "diametro, dish, antenna diameter, antenna size, parabola",
    "efficiency": "eficiencia, rendimiento",
    "feeder": "alimentador, cable, cable length, waveguide, guia de onda",
    "feeder_loss": "cable loss, line loss, waveguide loss, perdida de cable",
    "feeder_attenuation": "cable attenuation, atenuacion de cable",
    "height": "altura, mast, tower, tower height, mast height, antenna height, torre, altura de torre",
    "altitude": "altitud",
    "ground": "cota, terreno, suelo, elevation, elevacion, ground level, site elevation",
    "latitude": "lat, latitud",
    "longitude": "lon, long, lng, longitud",
    "k_factor": "k",
    "profile": "perfil",
    "obstacles": "obstaculos, obstructions",
    "at": "distance, distancia, position",
    "cover": "clutter, trees, vegetation, arboles, vegetacion",
    "rain_rate": "rain, lluvia",
    "diversity": "diversidad",
    "interference": "interferencia, interferers",
    "echoes": "ecos",
}
_IDLE = {"of", "the", "de", "del", "la", "el"}
_ENDS = {
    "tx": {"tx", "transmit", "transmitter", "transmitting", "transmision", "transmisor", "transmisora"},
    "rx": {"rx", "receive", "receiver", "receiving", "recepcion", "receptor", "receptora"},
}


def _words(name: str) -> list[str]:
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", unaccented(name))
    return [word for word in re.findall(r"[^\W_]+", parted.casefold()) if word not in _IDLE]


def _is_unit(word: str) -> bool:
    try:
        return bool(parse_unit(word))
    except InputError:
        return False


def meant_key(typed: str, keys: Mapping[str, Iterable[str]], *, likeness: float) -> tuple[str, str] | None:
    """The key, and the end that `typed` names, if any. `keys` gives further names for each.

    >>> meant_key("PotenciaTx_dBm", {"power": [], "gain": []}, likeness=1)
    ('power', 'tx')
    """
    names = [(name, key) for key, more in keys.items() for name in more]
    names += [(name, key) for key in keys for name in SYNONYMS.get(key, "").split(",")]
    names += [(key, key) for key in keys]
    known = {
        form: key
        for name, key in names
        for form in ("".join(sorted(_words(name))), "".join(_words(name)))
        if form
    }
    words = _words(typed[:80])
    end = next((end for end, said in _ENDS.items() if said & set(words)), "")
    bare = [word for word in words if word not in _ENDS.get(end, ())]
    readings = [(words, ""), (bare, end)]
    if len(bare) > 1 and _is_unit(bare[-1]):
        readings.append((bare[:-1], end))
    for cutoff in (1, max(likeness, 0.85), likeness):
        for reading, side in readings if cutoff == 1 else readings[::-1]:
            for form in ("".join(reading), "".join(sorted(reading))):
                if near := get_close_matches(form, known, n=1, cutoff=cutoff):
                    return known[near[0]], side
    return None
