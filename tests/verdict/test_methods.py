"""The worst-hop method, Rec. 397's reference circuit, the worst month and rain."""

from statistics import NormalDist

import numpy as np
import pytest

import relay
from tests.monte_carlo import line_of_sight
from tests.support import EXAMPLES
from tests.verdict.by_hand import (
    LEVEL,
    RAINY,
    SHORT_LIMIT,
    SHORT_TIME,
    budget,
    db,
    depth,
    near,
    said,
    steady,
    thermal,
)

CHART = {"tandem": "worst-hop", "fades": {"worst_20": "6 dB", "others_20": "2 dB", "worst_deep": "30 dB"}}
SCATTER = {
    "propagation": "troposcatter",
    "climate": "maritime-subtropical",
    "surface_refractivity": 301,
    "distance": "156.25 km",
    "frequency": "2 GHz",
    "power": "5 kW",
    "threshold": "-125 dBm",
    "gain": "42 dBi",
    "height": "30 m",
    "beam_lift": 0.1,
    "diversity": {"order": 4},
    "terrain_factor": None,
    "climate_factor": None,
}


@pytest.mark.parametrize("weak", [0, 1])
def test_of_hops_that_fade_alike_the_noisiest_takes_the_reading(weak):
    hops = ["AB", "BC"]
    hops[weak] = (hops[weak], {"extra_loss": "8 dB"})
    clauses = budget(*hops, objective=CHART).objectives
    assert clauses["short_term"].noise.magnitude == pytest.approx(thermal(loss=38) + thermal() + 2 * steady())
    assert clauses["long_term"].noise.magnitude == pytest.approx(
        thermal(loss=14) + thermal(loss=2) + 2 * steady()
    )


def test_a_hop_that_fades_less_is_tried_too():
    result = budget("AB", ("BC", {"terrain_factor": 0.125, "extra_loss": "10 dB"}), objective=CHART)
    clause, rest = result.objectives["short_term"], 2 * steady()
    assert clause.noise.magnitude == pytest.approx(thermal(loss=30) + thermal(loss=10) + rest)
    assert clause.worst_margin.magnitude == near(
        db(SHORT_LIMIT / (thermal(loss=40 - db(2)) + thermal() + rest))
    )
    assert result.to_dict()["limiting"]["hop"] == "B – C"


def test_a_reading_that_passes_the_threshold_misses_the_clause():
    result = budget(objective=CHART, threshold=f"{LEVEL - 28} dBm")
    assert result.objectives["short_term"].margin.magnitude > 0
    assert result.summary.startswith("The short-term clause is missed by 2.00 dB, set by A – B.")


def test_without_readings_the_hops_own_curve_is_inverted():
    clauses = budget("AB", "BC", objective={"tandem": "worst-hop"}).objectives
    for name, time, others in (("long_term", 20, 2), ("short_term", SHORT_TIME, 0)):
        expected = thermal(loss=depth(time / 2)) + thermal(loss=others) + 2 * steady()
        assert clauses[name].noise.magnitude == pytest.approx(expected, rel=1e-3)


def rain_depth(hop, month):
    """P.530's law at 11 GHz, for a per cent of the worst month by P.841."""
    year, c0 = (month / 2.85) ** (1 / 0.87), 0.12 + 0.4 * np.log10(1.1) ** 0.8
    c1, c2, c3 = 0.07**c0 * 0.12 ** (1 - c0), 0.855 * c0 + 0.546 * (1 - c0), 0.139 * c0 + 0.043 * (1 - c0)
    return hop.rain_fade.magnitude * c1 * year ** -(c2 + c3 * np.log10(year))


@pytest.mark.parametrize(
    "keys",
    [
        {"terrain_factor": 1e-5},
        {"objective": CHART, "terrain_factor": None},
        {"objective": {"tandem": "db-normal"}, "terrain_factor": None, "given": {"thermal_spread": "1 dB"}},
    ],
)
def test_rain_alone_misses_a_clause_by_every_method(keys):
    result = budget(**RAINY | keys | {"rain_rate": "50 mm/h", "threshold": "-110 dBm"})
    hop = result.hops[0]
    noise = steady() + hop.thermal_noise.magnitude * 10 ** (rain_depth(hop, SHORT_TIME) / 10)
    assert result.objectives["short_term"].worst_margin.magnitude == near(db(SHORT_LIMIT / noise))
    assert result.verdict == "fail"


@pytest.mark.parametrize("threshold", [None, "-80 dBm"])
@pytest.mark.parametrize("objective", [{}, CHART, {"tandem": "db-normal"}])
def test_a_measured_outage_longer_than_the_time_allowed_fails(objective, threshold):
    radio = {"noise_figure": None, "system_value": "160 dB", "threshold": threshold}
    given = {"outage": "0.5 %", "thermal_spread": "1 dB"}
    assert budget(("AB", radio | {"given": given}), objective=objective, **radio).verdict == "fail"


def test_a_pass_that_the_exact_method_would_not_grant_says_so():
    kind = CHART | {"fades": {"worst_20": "6 dB", "worst_deep": "20 dB"}}
    result = budget(objective=kind, extra_loss="8 dB")
    assert result.summary.startswith("Every objective is met, but not by the exact tandem method.")
    assert result.warnings == [
        "The short-term clause is met by the chosen tandem method, but not by the exact one."
    ]
    assert not budget(objective=kind).warnings
    assert not said(budget(objective=kind, extra_loss="25 dB"), "short-term", "exact")


def test_the_reference_circuit_is_copies_of_the_route_in_tandem():
    hop = {
        "distance": "250 km",
        "gain": "47 dBi",
        "threshold": "-120 dBm",
        "given": {"fade_occurrence": "40 %"},
    }
    clauses = budget(objective={"standard": "ccir-397"}, **hop).objectives
    rng, noise = np.random.default_rng(397), thermal(loss=2 * db(5) - 14)
    drawn = 10 * steady() + sum(line_of_sight(rng, 200_000, noise, 40) for _ in range(10))
    for name, time, limit in (("reference_long_term", 20, 25_000), ("reference_short_term", 0.5, 63_000)):
        assert clauses[name].noise.magnitude == pytest.approx(np.percentile(drawn, 100 - time), rel=0.06)
        assert (clauses[name].limit.magnitude, clauses[name].time_allowed.magnitude) == (limit, time)


def test_campeches_nine_sections_meet_rec_397():
    result = relay.budget(EXAMPLES / "campeche-1982.toml")
    noises = [result.objectives[f"reference_{term}_term"].noise.magnitude for term in ("long", "short")]
    assert noises == pytest.approx([13_600, 51_000], rel=0.02)
    assert (result.verdict, result.route.reference_sections) == ("pass", 9)


def test_scatter_is_judged_in_the_worst_month():
    month, year = (budget(objective={"period": period}, **SCATTER) for period in ("worst-month", "year"))
    hop, q1 = month.hops[0], 5.8 - 0.03 * np.exp(301 / 75)
    shares = 20 / (q1 * 3**-0.13), (0.1 / q1) ** (1 / 0.87)
    fades = [-hop.thermal_spread.magnitude * NormalDist().inv_cdf(share / 100) for share in shares]
    spread, shift = np.polyfit([-NormalDist().inv_cdf(share) for share in (0.2, 0.001)], fades, 1)
    assert [hop.month_shift.magnitude, hop.month_spread.magnitude] == near([shift, spread])
    assert hop.thermal_noise == year.hops[0].thermal_noise
    gap = db(month.objectives["long_term"].noise.magnitude / year.objectives["long_term"].noise.magnitude)
    assert 0 < gap < fades[0] + hop.thermal_spread.magnitude * NormalDist().inv_cdf(0.2)
