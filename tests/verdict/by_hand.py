"""A 960-channel hop, and its figures from the textbook formulas, sharing nothing with the product."""

import numpy as np
import pytest

import relay
from tests.monte_carlo import DEPTHS, p530_share

RADIO = {
    "distance": "50 km",
    "frequency": "6 GHz",
    "power": "1 W",
    "gain": "40 dBi",
    "noise_figure": "7 dB",
    "threshold": "-80 dBm",
    "basic_noise": "20 pW0p",
    "npr": "56 dB",
    "terrain_factor": 0.25,
    "climate_factor": 0.25,
}
RAINY = {"frequency": "11 GHz", "rain_rate": "30 mm/h", "polarization": "vertical", "atmosphere": "standard"}
RELIABLE = {"standard": None, "reliability": "99.999 %"}
BOTTOM, TOP = 60, 4028  # kHz
BOLTZMANN = 1.380649e-23
LEVEL = 30 + 80 - 20 * np.log10(4 * np.pi * 50e3 * 6e9 / 299_792_458)  # dBm
OCCURRENCE = 100 * 0.25 * 6e-7 * 6 * 50**3  # % of the worst month
LONG_LIMIT, SHORT_LIMIT = 350, 47_500  # pW0p, by Rec. 395
SHORT_TIME = 0.1 * 280 / 2500  # %


def db(ratio):
    return 10 * np.log10(ratio)


def near(decibels):
    """Within the grid of the convolution."""
    return pytest.approx(decibels, abs=0.03)


def thermal(channel=TOP, loss=0):
    resonance = 1.25 * TOP
    emphasis = 5 - db(1 + 6.9 / (1 + 5.25 / (resonance / channel - channel / resonance) ** 2))
    snr = LEVEL - loss - db(BOLTZMANN * 290 * 3100e3) - 7 + 2 * db(200 / channel) + emphasis + 2.5
    return 10 ** (9 - snr / 10)


def steady(npr=56):
    """Intermodulation and basic noise."""
    return 20 + 10 ** (9 - (npr + db((TOP - BOTTOM) / 3.1) - (db(960) - 15) + 2.5) / 10)


def depth(per_cent, occurrence=OCCURRENCE):
    return np.interp(-np.log(per_cent / 100), -np.log(p530_share(occurrence, DEPTHS)), DEPTHS)


def long_margin(channel=TOP, npr=56, loss=0):
    return db(LONG_LIMIT / (steady(npr) + thermal(channel, loss + depth(20))))


def short_margin(channel=TOP, npr=56, loss=0):
    return db(SHORT_LIMIT / (steady(npr) + thermal(channel, loss + depth(SHORT_TIME))))


def design(*hops, objective=None, baseband=None, route=None, **radio):
    """Each hop is its sites' letters, or those and its own keys."""
    listed = (hop if isinstance(hop, tuple) else (hop, {}) for hop in hops or ["AB"])
    return relay.Design(
        baseband={"channels": 960} | (baseband or {}),
        objective={"standard": "ccir-395"} | (objective or {}),
        defaults=RADIO | radio,
        hop=[{"from": start, "to": end} | keys for (start, end), keys in listed],
        route=route and [{"sites": list(sites)} for sites in route],
    )


def budget(*hops, **keys):
    return relay.budget(design(*hops, **keys))


def said(result, *words):
    return any(all(word in warning for word in words) for warning in result.warnings)
