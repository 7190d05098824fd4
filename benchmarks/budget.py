"""Start-up, one formula over an array, and long routes."""

import tempfile
from pathlib import Path

import numpy as np

import formulas
import relay
from benchmarks import measure
from benchmarks.measure import EXAMPLES, Row, ratio

TRUNK = EXAMPLES / "trunk.toml"


def long_route(hops):
    """The trunk's equipment on hops of 40 to 55 km, no two alike."""
    lengths = np.random.default_rng(1).uniform(40, 55, hops)
    tables = [
        {"from": f"R{i}", "to": f"R{i + 1}", "distance": f"{km:.3f} km"} for i, km in enumerate(lengths)
    ]
    return relay.load(TRUNK).with_values({"hop": tables})


def rows():
    start_up = ratio(
        lambda: measure.relay("budget", TRUNK), lambda: measure.python("-c", "import numpy, pint")
    )
    yield Row("Six-hop `budget`, against importing numpy and pint", start_up, "×", at_most=2.5)

    km, wavelength = np.linspace(1, 100, 10**6), 0.05
    distance, length = formulas.quantity(km, "km"), formulas.quantity(wavelength, "m")
    overhead = ratio(
        lambda: formulas.free_space_loss(distance, length),
        lambda: 20 * np.log10(4 * np.pi * (km * 1000) / wavelength),
        repeats=30,
    )
    yield Row("A formula over 10⁶ values, against bare numpy", overhead, "×", at_most=1.5)

    short, long = long_route(50), long_route(500)
    growth = ratio(lambda: relay.budget(long), lambda: relay.budget(short), repeats=5)
    yield Row("500 hops, against 50", growth, "×", at_most=12)
    with tempfile.TemporaryDirectory() as folder:
        long.save(Path(folder, "long.toml"))
        yield Row(
            "Memory for 500 hops", measure.relay("budget", Path(folder, "long.toml")), "MB", at_most=300
        )
