"""A duplex network of 200 sites with all its exposures, against the same hops with no plan."""

import tempfile
import time
from pathlib import Path

import numpy as np

import relay
from benchmarks import measure
from benchmarks.measure import Row, ratio

SITES = 200
PATTERN = [[0, "0 dB"], [2, "20 dB"], [10, "32 dB"], [40, "45 dB"], [100, "60 dB"], [180, "66 dB"]]


def network(objective, spurs=0):
    """A winding trunk of 30 to 45 km hops. A spur leaves it at a junction, and is ten hops long."""
    draw = np.random.default_rng(1)
    places, hops, trunk = [np.array([0.0, -78.0])], [], SITES - 10 * spurs
    for site in range(1, SITES):
        spur, along = divmod(site - trunk, 10)
        start = (spur + 1) * trunk // (spurs + 1) if spur >= 0 and not along else site - 1
        bearing = draw.uniform(-0.6, 0.6) + (np.pi / 2 if spur < 0 else 0)
        places.append(places[start] + draw.uniform(0.27, 0.4) * np.array([np.cos(bearing), np.sin(bearing)]))
        hops.append({"from": f"R{start}", "to": f"R{site}"})
    radio = {"power": "5 W", "noise_figure": "7 dB", "basic_noise": "20 pW0p", "npr": "56 dB"}
    climate = {"terrain_factor": 1, "climate_factor": 0.25}
    return relay.Design(
        baseband={"channels": 960},
        objective=objective,
        plan={"arrangement": "ccir-383", "channel": 1},
        antenna={"dish": {"gain": "43 dBi", "pattern": PATTERN}},
        defaults={"antenna": "dish", "duplex": True, "feeder_loss": "3 dB", **radio, **climate},
        site=[
            {"name": f"R{i}", "latitude": float(n), "longitude": float(e)} for i, (n, e) in enumerate(places)
        ],
        hop=hops,
    )


def rows():
    for what, planned in (
        ("200 duplex sites in one route", network({"standard": "ccir-395"})),
        ("The same with two spurs", network({"standard": "ccir-395"}, spurs=2)),
    ):
        bare = planned.with_values({"plan": None, "frequency": "6175 MHz"})
        work = (lambda design=design: relay.budget(design).to_dict() for design in (planned, bare))
        yield Row(
            f"{what}, against no plan", ratio(*work, repeats=2, clock=time.process_time), "×", at_most=3
        )
    with tempfile.TemporaryDirectory() as folder:
        planned.save(Path(folder, "network.toml"))
        yield Row("Its memory", measure.relay("budget", Path(folder, "network.toml")), "MB", at_most=500)
