"""Carrying a measurement into the design, and the profile point by point."""

import csv

import numpy as np
import pytest

import relay
from formulas import InputError, quantity
from tests.path.hops import figures, over, warnings
from tests.support import EXAMPLES, one_hop, report, run

MAST = relay.load(EXAMPLES / "path/piura-mast.toml")
TEST = {"frequency": "6 GHz", "power": "1 W", "tx": {"gain": "40 dBi"}, "rx": {"gain": "40 dBi"}}
FREE_SPACE = 110 - 20 * np.log10(4 * np.pi * 40e3 * 6e9 / 299_792_458)  # dBm, of one_hop


def calibrated(design, key, **more):
    return relay.solve(design, key, target="measured", **more)


def test_piura_s_k_and_mast():
    found = calibrated(MAST.with_values({"k_factor": None}), "k_factor")
    assert found.value == pytest.approx(1.00, abs=0.01)
    assert not [warning for warning in found.warnings if "measure" in warning]
    mast = relay.solve(found.design, "tx.height", target="diffraction_loss=23.1 dB")
    assert mast.value.m_as("m") == pytest.approx(60.2, abs=1)  # 0.001 in k is worth 0.3 m
    assert "contradict" not in relay.solve(found.design, "tx.height").summary


def test_the_test_stays_on_record_when_the_design_changes(tmp_path):
    arguments = "--for", "k_factor", "--hop", 1, "--target", "measured", "-o", tmp_path / "kept.toml"
    assert run("solve", EXAMPLES / "path/piura.toml", *arguments).exit_code == 0
    changes = {"tx.height": "90 m", "power": "1 kW", "diameter": "9 m", "frequency": "450 MHz"}
    design = relay.load(tmp_path / "kept.toml").with_values(changes)
    hop = figures(design)
    assert hop["measured_excess"] == pytest.approx(0, abs=0.01)
    assert hop["measured_diffraction_loss"] == pytest.approx(24.0, abs=0.1)  # the study's table 8
    assert hop["received_level"] > -50


@pytest.mark.parametrize(
    "undone",
    [
        {"k_factor": None},
        {"diffraction": "knife-edge"},
        {"extra_loss": None},
        {"given.diffraction_loss": "19 dB"},
    ],
)
def test_undoing_a_calibration_qualifies_the_pass(undone):
    assert "too hopeful" not in warnings(MAST)
    budget = relay.budget(MAST.with_values(undone))
    assert "too hopeful" in " ".join(budget.warnings)
    assert "measured level less predicted" in budget.summary


def test_an_excess_loss_is_carried_to_other_equipment_and_to_the_way_back():
    lines = {"feeder_loss": "1 dB", "branching_loss": "0.5 dB", "splitter": {"ways": 10}}
    design = one_hop(measured=f"{FREE_SPACE - 13 - 7} dBm", duplex=True, **lines)
    found = calibrated(design, "extra_loss")
    assert found.value.magnitude == pytest.approx(7, abs=0.001)
    assert "every hop" not in " ".join(found.warnings)
    changed = found.design.with_values({"splitter": None, "power": quantity([1, 10], "W")})
    assert figures(changed)["measured_excess"] == pytest.approx(0, abs=0.001)
    assert figures(changed, 1)["received_level"] == pytest.approx(FREE_SPACE + np.array([-10, 0]), abs=0.001)
    assert "tested_level" not in figures(changed, 1)


def test_a_test_through_a_passive_repeater_has_its_own_frequency():
    passive = {"at": "3 km", "area": "40 m^2", "included_angle": "60 deg"}
    level = figures(one_hop(passive=passive))["received_level"]
    design = one_hop(passive=passive, frequency="8 GHz", measured="-60 dBm", measured_with=TEST)
    assert figures(design)["tested_level"] == pytest.approx(level)


@pytest.mark.parametrize(
    "name", ["diffraction_loss", "basic_loss", "path_loss", "received_level", "k_factor"]
)
def test_giving_a_result_its_own_value_leaves_the_test_alone(name):
    own = relay.budget(MAST).hops[0][name]
    assert figures(MAST.with_values({f"given.{name}": own}))["measured_excess"] == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize(
    ("key", "level"), [("k_factor", -40), ("extra_loss", -20), ("noise_figure", -40), ("power", -40)]
)
def test_a_key_that_cannot_explain_the_level_is_refused(key, level):
    assert calibrated(one_hop(measured=f"{level} dBm", measured_with=TEST), key).outcome == "impossible"


@pytest.mark.parametrize(
    ("below", "height", "said"),
    [(3, "40 m", "more hopeful"), (30, "90 m", "seldom has k"), (30, "90 m", "fault of the test")],
)
def test_a_doubtful_calibration_is_warned_of(below, height, said):
    design = over([0, 20, 40], [0, 20, 0], height=height, measured=f"{FREE_SPACE - below} dBm")
    found = calibrated(design, "k_factor")
    assert found.outcome == "solved"
    assert said in " ".join(found.warnings)


def test_a_key_that_hardly_moves_the_level_is_warned_of():
    design = over([0, 1, 2], [0, 60, 0], diffraction="knife-edge")
    level = figures(design.with_values({"k_factor": 1}))["received_level"]
    assert "hardly depends" in " ".join(
        calibrated(design.with_values({"measured": f"{level} dBm"}), "k_factor").warnings
    )


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"measured_with": {"power": "1 W"}}, "measured_with.frequency: is missing"),
        ({"measured_with": TEST, "height": "30 m"}, "measured_with.tx.height: is missing"),
        ({"measured_with": TEST | {"tx": {"gain": "4 dBi", "height": "1 m", "altitude": "9 m"}}}, "keep one"),
    ],
)
def test_a_test_is_stated_whole(keys, named):
    with pytest.raises(InputError, match=named):
        relay.budget(one_hop(measured="-40 dBm", **keys))


def test_a_test_without_its_level_is_said_to_be_idle():
    assert "no result depends on measured_with" in warnings(one_hop(measured_with=TEST))


@pytest.fixture
def annex(tmp_path):
    changes = {"k_factor": 1.2, "tx.height": "68.08 m", "duplex": True}
    MAST.with_values(changes).save(tmp_path / "annex.toml")
    return tmp_path / "annex.toml"


def test_the_profile_has_the_figures_of_piura_s_annex(annex):
    rows = list(csv.DictReader(run("profile", annex, "--hop", 1, "--clearance").stdout.splitlines()))
    (row,) = (row for row in rows if row["distance (km)"] == "45")
    names = "ground", "earth bulge", "ray altitude", "fresnel radius", "clearance"
    printed = [30, 113.38, 143.21, 124.64, 143.21 - 143.38]
    assert [float(row[f"{name} (m)"]) for name in names] == pytest.approx(printed, abs=0.2)


def test_the_table_agrees_with_the_budget_both_ways(annex):
    there, back = (report("profile", annex, "--hop", hop, "--clearance") for hop in (1, 2))
    assert there["clearance"]["value"] == pytest.approx(back["clearance"]["value"][::-1])
    assert min(there["clearance_ratio"]["value"][1:-1]) == pytest.approx(figures(annex)["clearance_ratio"])


@pytest.mark.parametrize(("full", "most"), [(False, 12), (True, 100)])
def test_the_memo_thins_a_long_profile_but_keeps_its_worst_point(full, most, tmp_path):
    ground = np.random.default_rng(1).uniform(0, 20, 401)
    ground[137] = 77.25
    relay.write_memo(over(np.linspace(0, 40, 401), ground, height="90 m"), tmp_path / "memo.md", full=full)
    table = (tmp_path / "memo.md").read_text(encoding="utf-8").split("point by point")[1].split("\n#")[0]
    assert table.count("\n|") == most + 2
    assert "**77.25**" in table


def test_the_table_needs_a_ray(tmp_path):
    assert "give a design" in run("profile", EXAMPLES / "path/bayovar-piura.csv", "--clearance").stderr
    MAST.with_values({"tx.height": None}).save(tmp_path / "bare.toml")
    assert "state tx.height" in run("profile", tmp_path / "bare.toml", "--clearance").stderr
