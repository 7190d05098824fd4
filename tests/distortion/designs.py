"""Designs of one hop for setting the simulator against the closed forms."""

import math

import numpy as np

from formulas.ccir.tables import CAPACITIES
from tests.support import one_hop

_DECIBELS_IN_A_NEPER = 20 / math.log(10)


def hop_design(channels=960, slot=3886, emphasis="ccir-275", baseband=None, **keys):
    """`slot` is in kHz."""
    table = {"channels": channels, "channel_frequency": f"{slot} kHz", "emphasis": emphasis}
    return one_hop(baseband=table | (baseband or {}), **{"noise_figure": "7 dB"} | keys)


def _spread(random, low, high):
    """Evenly spread on a logarithmic scale."""
    return math.exp(random.uniform(math.log(low), math.log(high)))


def _distortion(random, reach):
    """One to four causes, each from negligible to gross at `reach` MHz from the carrier."""

    def size(most=1.5):
        return random.choice([-1, 1]) * _spread(random, 0.004, most)

    def echo():
        level, delay = random.uniform(-60, -15), 1000 * _spread(random, 0.02, 20) / reach
        phase = random.choice([0, 90, random.uniform(-180, 180)], p=[0.15, 0.15, 0.7])
        steady = {"phase": f"{phase:.1f} deg"} if random.random() < 0.7 else {}
        return {"level": f"{level:.1f} dB", "delay": f"{min(delay, 50_000):.4g} ns", **steady}

    causes = {
        "second_order": f"{size(0.4) / reach:.4g} 1/MHz",
        "third_order": f"{size(0.4) / reach**2:.4g} 1/MHz^2",
        "delay_slope": f"{1000 * size() / (math.pi * reach**2):.4g} ns/MHz",
        "delay_parabola": f"{1500 * size() / (math.pi * reach**3):.4g} ns/MHz^2",
        "gain_slope": f"{_DECIBELS_IN_A_NEPER * size(0.5) / reach:.4g} dB/MHz",
        "gain_parabola": f"{_DECIBELS_IN_A_NEPER * size(0.5) / reach**2:.4g} dB/MHz^2",
        "echoes": [echo() for _ in range(random.choice([1, 1, 2, 3]))],
    }
    chosen = random.choice(list(causes), random.choice([1, 1, 2, 2, 3, 4]), replace=False)
    am_pm = {"am_pm": f"{random.choice([-1, 1]) * _spread(random, 0.3, 10):.3g} deg/dB"}
    return {str(name): causes[name] for name in chosen} | (am_pm if random.random() < 0.6 else {})


def _interferer(random, reach):
    offset = random.choice([0, random.uniform(-2, 2) * reach])
    modulation = random.choice(
        [{}, {}, {"rms_deviation": "0 kHz"}, {"rms_deviation": f"{100 * reach:.4g} kHz"}]
    )
    return {"ratio": f"{random.uniform(8, 50):.1f} dB", "offset": f"{offset:.4g} MHz", **modulation}


def random_design(kind, number):
    """Any capacity, slot and emphasis, with "distortion", "interference" or "thermal" noise of any size."""
    random = np.random.default_rng([len(kind), number])
    channels = int(random.choice(list(CAPACITIES)))
    (bottom, top), deviation = CAPACITIES[channels][:2]
    deviation *= random.choice([1, _spread(random, 0.3, 3)])
    slot = random.choice([1.1 * bottom, random.uniform(bottom, top), 0.97 * top, top], p=[0.3, 0.3, 0.2, 0.2])
    sigma = deviation * max(math.sqrt(channels / 31.6), 0.89 * channels**0.2)
    reach = (top + 2 * sigma) / 1000
    if kind == "distortion":
        keys = {"distortion": _distortion(random, reach)}
    elif kind == "interference":
        keys = {"interference": [_interferer(random, reach)]}
    else:
        noise = -167 + 10 * math.log10(2e3 * (top + 3.76 * sigma))
        keys = {"given": {"received_level": f"{noise + random.uniform(7, 20):.1f} dBm"}}
    emphasis = str(random.choice(["ccir-275", "none"]))
    return hop_design(channels, round(slot, 1), emphasis, {"deviation": f"{deviation:.4g} kHz"}, **keys)
