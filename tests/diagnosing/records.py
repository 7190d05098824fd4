"""Readings made from the budget's own noise in each slot and loading."""

from functools import cache

import numpy as np

import relay
from relay.budgeting.sheets import DesignSheets
from tests.support import EXAMPLES

RIDGE = EXAMPLES / "diagnose" / "ridge.toml"
SLOTS, LOADINGS = (70, 2438, 3886), (None, -9, -6, -3, 0, 3, 6)
LOAD = -15 + 10 * np.log10(960)
PER_CHANNEL = 90 - 10 * np.log10(3968 / 3.1) + LOAD - 2.5  # NPR, for 1 pW0p
FAULTS = (
    ("extra_loss", "6 dB"),
    ("distortion.delay_slope", "0.5 ns/MHz"),
    ("distortion.third_order", "4e-4 1/MHz²"),
)
HEAD = "Slot (kHz),Loading (dB),NPR (dB)"


def designed(**changes):
    hop = {"from": "A", "to": "B", "distance": "42 km"}
    return relay.load(RIDGE).with_values({"hop": [hop], **changes})


@cache
def noise(slot, loading, faults=FAULTS, fade=0):
    changes = {"npr": None, **dict(faults), "baseband.channel_frequency": f"{slot} kHz"}
    changes["baseband.load"] = f"{LOAD + (-60 if loading is None else loading)} dBm0"
    hop = DesignSheets(designed(**changes)).hops[0]
    return hop.value("total_noise") + hop.value("thermal_noise") * (10 ** (fade / 10) - 1)


def npr(slot, loading, **more):
    return round(PER_CHANNEL + (loading or 0) - 10 * np.log10(noise(slot, loading, **more)), 2)


def word(loading):
    return "off" if loading is None else loading


def rows(slots=SLOTS, loadings=LOADINGS, prefix="", **more):
    return [f"{prefix}{slot},{word(x)},{npr(slot, x, **more)}" for slot in slots for x in loadings]
