"""Searches of 10,000 three-hop designs by the exact method, each against one budget of its design."""

import tempfile
from functools import partial
from pathlib import Path

import relay
from benchmarks import measure
from benchmarks.budget import long_route
from benchmarks.measure import EXAMPLES, Row, ratio


def span(low, high, count):
    return {"from": low, "to": high, "count": count}


def searches():
    trunk, scatter = long_route(3), relay.load(EXAMPLES / "campeche-predicted.toml")
    causes = {"npr": None, "distortion": {"delay_slope": "0.1 ns/MHz", "third_order": "0.002 %/MHz^2"}}
    by_hop = {"each_hop": {"power": span("1 W", "20 W", 10)}, "diameter": span("2 m", "4 m", 10)}
    yield "line of sight", trunk, by_hop
    yield "no hop shared", trunk, {"power": span("1 W", "20 W", 100), "diameter": span("2 m", "4 m", 100)}
    yield "worst channel in mid-band", trunk.with_values(causes), by_hop
    by_hop = {"each_hop": {"power": span("100 W", "1 kW", 10)}, "noise_figure": span("1 dB", "4 dB", 10)}
    yield "scatter, with Rec. 397's reference circuit", scatter, by_hop


def rows():
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "search.toml")
        for name, design, space in searches():
            design.with_values({"search": {"minimize": "power", **space}}).save(file)
            search, budget = (partial(measure.relay, command, file) for command in ("search", "budget"))
            yield Row(f"10⁴ designs by `exact`, {name}", ratio(search, budget, repeats=2), "×", at_most=8)
            yield Row("Its memory", search(), "MB", at_most=500)
