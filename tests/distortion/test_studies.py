"""Distortion under arrays, solve, search and check."""

from itertools import product

import numpy as np
import pint
import pytest

import relay
from tests.support import EXAMPLES

DESIGN = relay.load(EXAMPLES / "distortion" / "every-cause.toml")
QUANTITY = pint.get_application_registry().Quantity
FIGURES = ("distortion_noise", "interference_noise", "best_deviation")


@pytest.mark.parametrize(
    ("key", "values", "unit"),
    [
        ("baseband.deviation", [140, 200, 280], "kHz"),
        ("baseband.channel_frequency", [70, 3886], "kHz"),
        ("distortion.delay_slope", [-0.2, 0, 0.3], "ns/MHz"),
        ("distortion.echoes.2.delay", [400, 20, 400], "ns"),
        ("distortion.echoes.2.phase", [0, 90], "deg"),
        ("interference.2.offset", [0, 7.5], "MHz"),
        ("feeder", [20, 70], "m"),
        ("power", [1, 5], "W"),
    ],
)
def test_an_array_gives_what_its_values_give_one_by_one(key, values, unit):
    unjudged = DESIGN.with_values({"objective": None})  # a verdict is slow, and these figures need none
    together = relay.budget(unjudged.with_values({key: QUANTITY(np.array(values, float), unit)})).hops[0]
    apart = [relay.budget(unjudged.with_values({key: f"{value} {unit}"})).hops[0] for value in values]
    for name in FIGURES:
        found = np.broadcast_to(together[name].magnitude, len(values))
        assert found == pytest.approx([hop[name].magnitude for hop in apart])


@pytest.mark.parametrize("key", ["distortion.delay_slope", "distortion.echoes.2.level"])
def test_a_solved_cause_put_back_meets_its_target(key):
    solution = relay.solve(DESIGN, key, target="npr=55 dB", hop=1)
    assert relay.budget(solution.design).hops[0].npr.magnitude == pytest.approx(55, abs=0.01)


def test_a_search_finds_what_a_loop_over_budgets_does():
    space = {
        "baseband.deviation": ["100 kHz", "200 kHz"],
        "distortion.delay_slope": ["0 ns/MHz", "0.7 ns/MHz"],
        "feeder": ["30 m", "90 m"],
    }
    designs = [
        DESIGN.with_values(dict(zip(space, values, strict=True))) for values in product(*space.values())
    ]
    passing = sum(relay.budget(design).verdict == "pass" for design in designs)
    assert 0 < passing < len(designs)
    assert relay.search(DESIGN.with_values({"search": space})).feasible == passing


def test_a_check_finds_the_correlation_that_an_old_memo_left_out():
    # 6.79 + 1.88 + 0.48 + 0.19 in power, without the cross term 2·√(6.79 × 0.19).
    claims = {"delay_slope_noise": "6.79 pW0p", "distortion_noise": "9.34 pW0p", "npr": "61.5 dB"}
    claims = relay.check(DESIGN.with_values({"hops.1.claimed": claims})).to_dict()["hops"][1]["claims"]
    found = {name: claim["status"] for name, claim in claims.items()}
    assert found == {"delay_slope_noise": "agrees", "distortion_noise": "slip", "npr": "inherited"}
