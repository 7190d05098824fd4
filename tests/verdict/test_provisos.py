"""A doubtful pass says so in its summary, and --strict refuses it."""

import numpy as np
import pytest

import relay
from formulas.core.amount import Amount
from tests.support import run
from tests.verdict.by_hand import LEVEL, RELIABLE, budget, design, said, short_margin

LAW, STATED, NOISE = (
    "on a law used outside its range",
    "on stated figures that contradict each other",
    "with a part of the noise left out",
)


@pytest.mark.parametrize(
    ("keys", "proviso", "word"),
    [
        ({"frequency": "1.5 GHz"}, f"{LAW} (fade occurrence in the worst month)", "range of validity"),
        (
            {"measured": f"{LEVEL - 7} dBm", "objective": RELIABLE},
            f"{LAW} (measured level less predicted)",
            "measured",
        ),
        ({"measured": f"{LEVEL - 5.9} dBm", "noise_figure": "9 dB"}, STATED, "more than the reserve"),
        ({"given": {"thermal_snr": "100 dB"}}, STATED, "thermal_snr"),
        ({"basic_noise": None}, NOISE, "basic noise"),
        ({"threshold": None, "noise_figure": None, "system_value": "160 dB"}, NOISE, "below threshold"),
    ],
)
def test_a_doubtful_pass_says_why(keys, proviso, word):
    result = budget(**keys)
    assert result.verdict == "pass"
    assert result.summary.startswith(f"Every objective is met, but {proviso}. The tightest")
    assert said(result, word)


@pytest.mark.parametrize(
    "keys",
    [
        {"measured": f"{LEVEL - 1} dBm"},
        {"basic_noise": None, "npr": None, "objective": {"equipment_share": "30 %"}},
        {"basic_noise": None, "objective": RELIABLE},
        {"objective": RELIABLE, "baseband": {"channel_frequency": "10 kHz"}},
    ],
)
def test_what_the_verdict_does_not_rest_on_is_no_proviso(keys):
    assert budget(**keys).summary.startswith("Every objective is met. ")


def test_an_array_keeps_its_provisos():
    result = budget(basic_noise=None, power=Amount(np.array([1.0, 2]), "W"))
    assert result.summary.startswith(f"Every objective is met, but {NOISE}. Over all the cases")


@pytest.mark.parametrize(
    ("far", "near"),
    [
        ({"given": {"total_noise": "900 pW0p"}}, {"interference": [{"ratio": "90 dB"}]}),
        ({"given": {"fade_margin": "10 dB"}}, {"extra_loss": "1 dB"}),
        ({"given": {"path_loss": "90 dB"}}, {"feeder_loss": "1 dB"}),
        ({"system_value": "130 dB"}, {"power": "0.9 W"}),
    ],
)
def test_a_default_does_not_give_way_to_a_kinder_figure_unseen(far, near):
    result = budget(("AB", near), **far)
    assert budget(**far).verdict == "fail"
    assert STATED in result.summary
    assert said(result, "[defaults]", "set it aside")


def test_a_default_that_gives_way_to_a_harsher_figure_needs_no_word():
    assert not said(budget(("AB", {"power": "0.5 W"}), system_value="160 dB"), "set it aside")


def test_a_search_keeps_a_default_where_the_budget_does():
    stated = design(system_value="130 dB").with_values(
        {"search": {"each_hop": {"power": ["1 W", "2 W", "3 W"]}}}
    )
    found = relay.search(stated)
    assert sorted(each.values["hops.0.power"].magnitude for each in found.ranking) == [2, 3]


@pytest.mark.parametrize("sites", [None, [{"name": "A", "ground": "10 m"}]])
def test_a_key_set_on_every_hop_outdates_only_what_it_did(sites):
    held = design(system_value="130 dB").with_values({"site": sites})
    assert relay.budget(held.with_values({"power": "1 W"})).verdict == "fail"
    own = design(("AB", {"power": "1 W"}), power="5 W", system_value="170 dB").with_values({"site": sites})
    solved = relay.solve(own, "power", between=["10 mW", "1 W"])
    assert solved.value.m_as("dBm") == pytest.approx(30 - short_margin(), abs=0.05)


def test_a_solution_carries_its_designs_doubts():
    between = ["10 mW", "1 W"]
    assert NOISE in relay.solve(design(basic_noise=None), "power", between=between).summary
    assert "is missed" in relay.solve(design(), "power", target="fade_margin=35 dB", between=between).summary


COMMANDS = {
    "budget": (),
    "memo": ("-o", "{folder}/memo.md"),
    "check": (),
    "solve": ("--for", "power", "--target", f"fade_margin={LEVEL + 80:.3f} dB", "--between", "0.5 W", "2 W"),
    "search": (),
}


@pytest.mark.parametrize("command", COMMANDS)
def test_strict_exits_1_on_anything_but_a_clean_pass(tmp_path, command):
    def status(keys, *flags):
        more = {"hops.0.claimed.received_level": f"{LEVEL:.2f} dBm", "search": {"power": ["1 W"]}}
        design(**{"objective": RELIABLE} | keys).with_values(more).save(tmp_path / "design.toml")
        arguments = (argument.format(folder=tmp_path) for argument in COMMANDS[command])
        return run(command, tmp_path / "design.toml", *arguments, *flags).exit_code

    assert status({}, "--strict") == 0
    assert (status(doubtful := {"if_bandwidth": "10 MHz"}), status(doubtful, "--strict")) == (0, 1)
    assert status({"objective": RELIABLE | {"reliability": "99.99999 %"}}, "--strict") == 1
    assert status({"terrain_factor": None}, "--strict") == (2 if command == "search" else 1)


@pytest.mark.parametrize(
    "near",
    [
        {"extra_loss": {"radome": "4 dB"}},
        {"feeder": "50 m", "feeder_attenuation": "4 dB/100m"},
        {"diameter": "1.7 m"},
        {"foliage": "5 m"},
        {"splitter": {"ways": 2}},
    ],
)
def test_a_hops_own_loss_is_not_hidden_by_a_default_level(near):
    own = budget(("AB", near)).hops[0].received_level.magnitude
    hop = budget(("AB", near), given={"received_level": f"{LEVEL} dBm"}).hops[0]
    assert hop.received_level.magnitude == own < LEVEL - 1


def test_a_measured_level_is_doubted_only_where_it_is_short_by_more_than_the_reserve():
    keys = {"noise_figure": "9 dB"}
    reserve = budget(**keys).reserve.magnitude
    assert not said(budget(measured=f"{LEVEL - reserve} dBm", **keys), "more than the reserve")
    weak = budget(measured=Amount(np.array([LEVEL, LEVEL - reserve - 0.2]), "dBm"), **keys)
    assert said(weak, "more than the reserve", "given.received_level")
