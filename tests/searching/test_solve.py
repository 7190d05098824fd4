import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relay
from relay.studies.searching.trial import judged_margin, trial
from tests.support import EXAMPLES, one_hop, report, run
from tests.verdict import by_hand

TRUNK = EXAMPLES / "trunk.toml"
HOP = one_hop(gain=None, diameter="2 m", threshold="-80 dBm", feeder="30 m", feeder_attenuation="5 dB/100m")


@settings(max_examples=12)
@given(
    st.sampled_from(["power", "diameter", "tx.diameter", "distance", "frequency", "feeder"]),
    st.floats(35, 47),
)
def test_a_solved_value_put_back_meets_its_target(key, margin):
    solution = relay.solve(HOP, key, target=f"fade_margin={margin} dB")
    again = relay.budget(HOP.with_values({key: solution.value}))
    assert again.hops[0].fade_margin.magnitude == pytest.approx(margin, abs=1e-5)


def test_the_power_for_a_margin_by_hand():
    solution = relay.solve(one_hop(threshold="-80 dBm"), "power", target="fade_margin=40 dB")
    assert solution.value.m_as("dBm") == pytest.approx(-80 + 40 + 140.052 - 80, abs=0.001)


def test_the_solved_design_just_passes(tmp_path):
    data = report("solve", TRUNK, "--for", "power", "-o", tmp_path / "solved.toml")
    assert run("budget", tmp_path / "solved.toml").exit_code == 0
    less = relay.load(TRUNK).with_values({"power": f"{data['value']['value'] - 0.01} dBm"})
    assert relay.budget(less).verdict == "fail"


def test_a_failed_write_leaves_one_json_object(tmp_path):
    HOP.save(tmp_path / "hop.toml")
    (tmp_path / "folder.toml").mkdir()
    data = report("solve", tmp_path / "hop.toml", "--for", "distance", "-o", tmp_path / "folder.toml")
    assert "not an ordinary file" in data["errors"][0]


def test_one_hop_alone_is_changed():
    solution = relay.solve(TRUNK, "diameter", hop=3, target="fade_margin=52 dB")
    # Both dishes grow, and each gives 20 log D.
    assert solution.value.m_as("m") == pytest.approx(3 * 10 ** ((52 - 48.45) / 40), rel=1e-3)
    assert [hop["tx.diameter"].magnitude == 3 for hop in solution.budget.hops].count(False) == 1


def test_a_reliability_is_written_with_the_digits_that_it_needs(tmp_path):
    design = one_hop(objective={"reliability": "99.9 %"}, fading="rayleigh", given={"fade_margin": "67 dB"})
    solution = relay.solve(design, "reliability")
    assert "99.99998" in solution.summary
    assert solution.budget.hops[0].spare_margin.magnitude == pytest.approx(0, abs=0.01)


def test_the_length_of_a_scatter_hop_is_solved_although_some_lengths_are_absurd():
    design = relay.load(EXAMPLES / "campeche-predicted.toml")
    solution = relay.solve(design, "distance", hop=1, between=["10 km", "300 km"])
    assert solution.budget.verdict == "pass"
    assert relay.budget(design.with_values({"hops.0.distance": solution.value * 1.01})).verdict == "fail"


def test_a_stated_figure_that_ignores_the_key_is_pointed_out():
    design = one_hop(baseband={"channels": 960}, threshold="-80 dBm", system_value="152 dB")
    assert (
        "system value: it is stated, so it does not change with power"
        in relay.solve(design, "power").warnings[0]
    )


def test_the_answer_is_in_the_readers_units(tmp_path):
    HOP.save(tmp_path / "hop.toml")
    assert " mi " in run("solve", tmp_path / "hop.toml", "--for", "distance", "--units", "imperial").stdout


def test_the_clause_in_the_way_is_named(tmp_path):
    relay.load(EXAMPLES / "monteverde.toml").with_values({"basic_noise": "400 pW0p"}).save(
        tmp_path / "a.toml"
    )
    assert run("solve", tmp_path / "a.toml", "--for", "power").exit_code == 1
    data = report("solve", tmp_path / "a.toml", "--for", "power")
    assert (data["outcome"], data["value"]) == ("impossible", None)
    assert data["blocking"] in ("hour", "long_term")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--for", "powr"), "did you mean"),
        (("--for", "power", "-o", "solved.pdf"), "ends in .toml"),
        (("--for", "power", "-o", TRUNK), "is the input itself"),
        (("--for", "fading"), "is not a number"),
        (("--for", "power", "--hop", "9"), "hop"),
        (("--for", "power", "--target", "fade_margin"), "write it like"),
        (("--for", "power", "--target", "fade_margin=40 km"), "km cannot stand for dB"),
        (("--for", "power", "--target", "measured"), "no level is measured"),
    ],
)
def test_a_bad_request_is_refused(arguments, message):
    result = run("solve", TRUNK, *arguments)
    assert result.exit_code == 2
    assert message in result.stderr


def test_a_key_that_makes_no_difference_is_left_at_its_own_value():
    design = by_hand.design(gain=None, diameter="2.2 m", given={"cnr": "62 dB"})
    solution = relay.solve(design, "diameter")
    assert solution.outcome == "always"
    assert "contradict" not in solution.summary


def test_an_overload_is_named_with_the_clause_that_it_keeps_from_being_met():
    solution = relay.solve(by_hand.design(overload="-50 dBm"), "power", between=["1 mW", "10 W"])
    assert solution.outcome == "impossible"
    assert all(words in solution.summary for words in ("short-term", "overload", "cannot both be met"))


def test_a_clause_with_a_point_in_its_name_is_a_target():
    design = by_hand.design(objective={"clauses": [{"name": "G.222", "limit": "500 pW0p"}]})
    noise = by_hand.steady() + by_hand.thermal(loss=10)
    solution = relay.solve(design, "power", target=f"objectives.G.222.noise={noise} pW0p")
    assert solution.value.m_as("W") == pytest.approx(0.1, rel=1e-3)


def test_the_nearest_of_infeasible_designs_is_not_one_just_past_its_threshold():
    losses = [4, 10, 16, 20, 24]
    search = {"maximize": "margin", "extra_loss": [f"{loss} dB" for loss in losses]}
    design = by_hand.design(power="0.3 W").with_values({"search": search})
    margins = [float(judged_margin(trial(design, {"extra_loss": f"{x} dB"}, warn=False))) for x in losses]
    expected = [by_hand.short_margin(loss=loss - by_hand.db(0.3)) for loss in losses]
    assert margins == pytest.approx(expected, abs=0.2)
    assert f"missed by {-margins[0]:.2f} dB" in relay.search(design).to_dict()["summary"]
