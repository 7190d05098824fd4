"""What is required fails when it is missed, and what cannot be judged is incomplete."""

import numpy as np
import pytest

import relay
from formulas.core.amount import Amount
from tests.verdict.by_hand import LEVEL, RAINY, RELIABLE, budget, design, said

# Midway, the first Fresnel radius and the bulge at k = 2/3.
RADIUS, BULGE = np.sqrt(299_792_458 / 6e9 * 12_500), 25 * 25 / (2 * 2 / 3 * 6.371)
RIDGE = {
    "ground": "0 m",
    "obstacles": [{"at": "25 km", "altitude": "10 m"}],
    "criteria": [{"fresnel": 0.1, "k_factor": 1}, {"fresnel": 0.3, "k_factor": "2/3"}],
}
LEAST_MAST = 10 + BULGE + 0.3 * RADIUS
HORIZONS = 2 * np.sqrt(2 * 4 / 3 * 6371 * 0.030)  # km, from two masts of 30 m
SCATTER = {"propagation": "troposcatter", "climate": "equatorial", "diversity": {"order": 4}}


@pytest.mark.parametrize("objective", [{}, RELIABLE, {"standard": None}])
def test_a_missed_criterion_of_clearance_fails(objective):
    missed, met = (budget(objective=objective, height=f"{LEAST_MAST + by} m", **RIDGE) for by in (-0.1, 0.1))
    assert (missed.verdict, missed.to_dict()["limiting"]["clause"]) == ("fail", "clearance")
    assert missed.summary.startswith("The clearance requirement is missed on A – B.")
    assert met.verdict == ("none" if objective == {"standard": None} else "pass")


@pytest.mark.parametrize(
    "given", [{"clearance": "5 m"}, {"clearance_ratio": 0.7}, {"obstacle_altitude": "60 m"}]
)
def test_a_given_clearance_counts_against_the_criteria(given):
    assert budget(objective=RELIABLE, height="120 m", **RIDGE).verdict == "pass"
    assert budget(objective=RELIABLE, height="120 m", given=given, **RIDGE).verdict == "fail"


def test_solving_stops_at_the_criterion():
    solution = relay.solve(
        design(objective=RELIABLE, height="120 m", **RIDGE), "height", between=["80 m", "99 m"]
    )
    assert solution.value.magnitude == pytest.approx(LEAST_MAST, abs=0.02)
    assert "the least that meets the clearance requirement" in solution.summary


@pytest.mark.parametrize("radio", [{}, {"noise_figure": None, "threshold": None, "system_value": "160 dB"}])
def test_the_if_must_pass_the_top_channel(radio):
    narrow, enough = (budget(if_bandwidth=f"{2 * 4.028 + by} MHz", **radio) for by in (-0.01, 0.01))
    assert (narrow.verdict, narrow.to_dict()["limiting"]["clause"]) == ("fail", "if_bandwidth")
    assert enough.summary.startswith("Every objective is met, but on a law used outside its range")
    assert said(enough, "Carson")


def test_an_if_without_a_baseband_is_no_requirement():
    stated = design(objective=RELIABLE, if_bandwidth="1 MHz").with_values({"baseband": None})
    assert relay.budget(stated).verdict == "pass"


@pytest.mark.parametrize(
    "keys",
    [
        {"objective": {"standard": None}},
        {"objective": RELIABLE, "terrain_factor": None},
        {"terrain_factor": None},
        {"given": {"degraded_threshold": "-80 dBm"}},
    ],
)
def test_a_hop_below_threshold_fails_whatever_else_is_unknown_or_given(keys):
    result = budget(threshold=f"{LEVEL + 2} dBm", **keys)
    assert result.summary.startswith("The threshold is missed by 2.00 dB, set by A – B.")
    assert result.verdict == "fail"


@pytest.mark.parametrize(
    ("keys", "cure"),
    [
        ({"npr": None}, "npr"),
        ({"npr": None, "distortion": {"gain_slope": "0.01 dB/MHz"}}, "npr"),
        ({"frequency": "10.01 GHz"}, "rain_rate"),
        ({"frequency": "10.01 GHz", "objective": RELIABLE}, "rain_rate"),
        ({"height": "30 m", "distance": f"{HORIZONS + 0.2} km"}, "profile"),
        ({"height": "30 m", "distance": f"{HORIZONS + 0.2} km", "objective": RELIABLE}, "profile"),
        ({"criteria": [{"fresnel": 0.6}]}, "profile"),
        ({"terrain_factor": None}, "terrain_factor"),
        ({"npr": None, "frequency": "10.01 GHz"}, "npr and rain_rate"),
        (SCATTER | {"given": {"path_loss": "60 dB", "thermal_spread": "3 dB"}}, "height"),
    ],
)
def test_what_cannot_be_judged_is_incomplete_and_names_its_cure(keys, cure):
    stated = design(power="10 W", **keys)
    result = relay.budget(stated)
    assert result.verdict == "incomplete"
    assert (
        result.summary.replace(", ", " and ")
        == f"An objective cannot be judged from these inputs: state {cure}."
    )
    assert said(result, cure.split()[0])
    for study in (
        lambda: relay.solve(stated, "power", between=["5 W", "10 W"]),
        lambda: relay.search(stated.with_values({"search": {"power": ["5 W", "10 W"]}})),
    ):
        with pytest.raises(relay.DesignError, match=cure.split()[0]):
            study()


@pytest.mark.parametrize(
    "keys",
    [
        {"npr": None, "objective": RELIABLE},
        {"npr": None, "objective": {"equipment_share": "30 %"}},
        {"npr": None, "given": {"total_noise": "60 pW0p"}},
        {"npr": None, "given": {"npr": "56 dB"}},
        {"npr": None, "given": {"distortion_power_sum": "30 pW0p"}},
        {"npr": None, "distortion": {"delay_slope": "0.1 ns/MHz"}},
        {"npr": None, "distortion": {"echoes": [{"level": "-55 dB", "delay": "300 ns"}]}},
        {"npr": {"70 kHz": "55 dB"}},
        {"frequency": "10 GHz"},
        RAINY,
        {"frequency": "11 GHz", "given": {"rain_outage": "0.0001 %"}},
        {"frequency": "11 GHz", "given": {"availability": "99.9999 %"}},
        {"frequency": "11 GHz", "threshold": None, "noise_figure": None, "system_value": "175 dB"} | RAINY,
        {"height": "30 m", "distance": f"{HORIZONS - 0.2} km"},
        {"height": "30 m", "distance": f"{HORIZONS + 0.2} km", "given": {"diffraction_loss": "3 dB"}},
        SCATTER
        | {"frequency": "11 GHz", "given": {"path_loss": "60 dB", "thermal_spread": "3 dB", "npr": "60 dB"}},
        SCATTER | {"given": {"path_loss": "60 dB", "thermal_spread": "3 dB", "total_noise": "60 pW0p"}},
    ],
)
def test_each_cure_completes_the_verdict(keys):
    assert budget(power="20 W", **keys).verdict == "pass"


def test_a_miss_is_a_failure_though_something_else_is_unknown():
    assert budget(npr=None, extra_loss="20 dB").verdict == "fail"


def test_only_the_hop_with_the_gap_is_named():
    result = budget(("AB", {"npr": "56 dB"}), "BC", npr=None)
    assert result.warnings == [
        "Intermodulation is not known for B – C: state npr, or its causes, or equipment_share."
    ]


def test_one_case_with_a_gap_leaves_an_array_incomplete_and_drops_out_of_a_search():
    assert budget(power="10 W", frequency=Amount(np.array([6.0, 11]), "GHz")).verdict == "incomplete"
    found = relay.search(design(power="10 W").with_values({"search": {"frequency": ["6 GHz", "11 GHz"]}}))
    assert [each.values["frequency"].m_as("GHz") for each in found.ranking] == [6]


@pytest.mark.parametrize(
    "more",
    [{"objective.reliability": "90 %"}, {"video": {"lines": 625}, "objective.video_snr": "30 dB"}],
)
def test_a_requirement_that_is_met_does_not_hide_a_missed_clause(more):
    assert relay.budget(design().with_values(more)).verdict == "pass"
    assert relay.budget(design(basic_noise="400 pW0p").with_values(more)).verdict == "fail"
