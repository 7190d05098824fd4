"""Plant faults, simulate, add reading error, and diagnose: python -m tests.diagnosing.study [TRIALS]"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

import relay
from formulas import quantity
from relay.budgeting.sheets import DesignSheets
from relay.studies.diagnosing.shapes import CAUSES
from relay.studies.simulating.record import readings_of

METER = 0.2  # dB: the simulator's own standard error, in the lowest slot
READING = 0.3  # dB
HOP = {"from": "A", "to": "B", "distance": "45 km", "frequency": "6175 MHz", "gain": "40 dBi"}
DISTORTIONS = {cause.name: cause.var.unit for cause in CAUSES if cause.order}
SYSTEMS = {120: (70, 270, 534), 300: (70, 534, 1248)}


def designed(channels):
    hop = HOP | {"power": "1 W", "noise_figure": "8 dB", "extra_loss": "16 dB"}
    return relay.Design(baseband={"channels": channels}, hop=[hop])


def noises(design, slots):
    """By cause and slot, from the budget."""
    swept = design.with_values({"baseband.channel_frequency": quantity(np.array(slots, float), "kHz")})
    hop = DesignSheets(swept).hops[0]
    return {cause.name: hop.value_or(f"{cause.name}_noise", 0.0) + np.zeros(len(slots)) for cause in CAUSES}


def planted(random):
    """Each distortion is there two times in three, with 2 to 100 pW0p in its worst slot."""
    channels = int(random.choice(list(SYSTEMS)))
    design, slots = designed(channels), SYSTEMS[channels]
    of_one = noises(
        design.with_values({f"distortion.{n}": f"1 {unit}" for n, unit in DISTORTIONS.items()}), slots
    )
    figures = {"thermal_excess": random.uniform(-2, 15), "basic_noise": 10 ** random.uniform(0.5, 1.8)}
    for name in DISTORTIONS:
        size = np.sqrt(10 ** random.uniform(0.3, 2) / of_one[name].max())
        figures[name] = size * (random.random() < 2 / 3)
    keys = {
        f"distortion.{n}": f"{random.choice([-1, 1]) * figures[n]:.6e} {u}" for n, u in DISTORTIONS.items()
    }
    keys |= {
        "extra_loss": f"{16 + figures['thermal_excess']:.6f} dB",
        "basic_noise": f"{figures['basic_noise']:.6f} pW0p",
    }
    faulty = design.with_values(keys)
    return design, faulty, figures, noises(faulty, slots)


def trial(seed, folder):
    """Whether a cause that leads by 3 dB is named, or None; and whether each planted figure is held."""
    random = np.random.default_rng([15, seed])
    design, faulty, figures, parts = planted(random)
    rows = readings_of(DesignSheets(faulty).hops[0], [seed], METER)
    lines = [
        f"{slot:g},{'off' if np.isinf(x) else x},{npr + random.normal(0, READING):.2f}"
        for _, slot, x, npr, _ in rows
    ]
    (record := Path(folder, "record.csv")).write_text("\n".join(["Slot (kHz),Loading (dB),NPR (dB)", *lines]))
    found = relay.diagnose(design, record).to_dict()["sections"][0]
    worst = np.argmax(sum(parts.values()))
    second, first = sorted(parts, key=lambda name: parts[name][worst])[-2:]
    named = found["dominant"] == first if parts[first][worst] >= 2 * parts[second][worst] else None

    def holds(ends, value):
        return (ends["low"] is None or ends["low"] <= value) and value <= ends["high"]

    return named, {name: (bool(value), holds(found[name], value)) for name, value in figures.items()}


def main(trials):
    tried, right = Counter(), Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(trials):
            named, held = trial(seed, folder)
            outcomes = [("dominant cause named", named)] * (named is not None)
            for name, (present, inside) in held.items():
                outcomes += (
                    [(name, inside), ("all that were planted", inside)] if present else [("absent", inside)]
                )
            for name, outcome in outcomes:
                tried[name] += 1
                right[name] += outcome
    for name in sorted(tried):
        print(f"{name}: {right[name]} of {tried[name]}, {100 * right[name] / tried[name]:.1f} %")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
