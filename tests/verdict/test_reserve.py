"""The reserve is the loss on every path at which the verdict changes."""

import numpy as np
import pytest

import relay
from formulas.core.amount import Amount
from tests.verdict.by_hand import (
    LEVEL,
    LONG_LIMIT,
    OCCURRENCE,
    RELIABLE,
    SHORT_LIMIT,
    SHORT_TIME,
    budget,
    db,
    depth,
    design,
    near,
    short_margin,
    steady,
    thermal,
)

BY_NOISE = db((SHORT_LIMIT - steady()) / thermal()) - depth(SHORT_TIME)
BY_RELIABILITY = LEVEL + 80 - db(0.25 * OCCURRENCE / 0.001)


@pytest.mark.parametrize("loss", [0, 5, 12, 45, 130])
def test_the_reserve_falls_as_loss_is_added(loss):
    result = budget(extra_loss=f"{loss} dB")
    assert result.reserve.magnitude == near(BY_NOISE - loss)
    assert result.verdict == ("pass" if loss < BY_NOISE else "fail")
    ending = "of further loss on every path." if loss < BY_NOISE else "every path needs that much less loss."
    assert result.summary.endswith(ending)
    assert f"The reserve is {result.reserve.magnitude:.2f} dB".replace("-", "−") in result.summary


def test_steady_noise_makes_the_reserve_far_more_than_the_margin():
    result = budget(basic_noise="300 pW0p", power="10 W", terrain_factor=0.01)
    fade = depth(20, OCCURRENCE / 25)
    assert result.to_dict()["limiting"]["margin"]["value"] < 0.3
    assert result.reserve.magnitude == near(db((LONG_LIMIT - 280 - steady()) / thermal(loss=fade - 10)))


@pytest.mark.parametrize("spare", [0.1, -0.4])
def test_the_reserve_sees_a_threshold_that_the_noise_does_not(spare):
    result = budget(threshold=f"{LEVEL - depth(SHORT_TIME) - spare} dBm")
    assert result.reserve.magnitude == near(spare)
    if spare > 0:
        assert result.to_dict()["limiting"]["margin"]["value"] == pytest.approx(short_margin(), abs=0.1)
    else:
        assert "below threshold for too long, chiefly on A – B" in result.summary


def test_a_search_ranks_by_the_margin_that_sees_the_threshold():
    stated = design(threshold=f"{LEVEL - depth(SHORT_TIME) - 0.5} dBm")
    found = relay.search(stated.with_values({"search": {"extra_loss": ["0.2 dB", "0.7 dB", "0 dB"]}}))
    assert [each.margin.magnitude for each in found.ranking] == near([0.5, 0.3])


def test_a_reliability_has_its_spare_margin_in_reserve():
    assert budget(objective=RELIABLE).reserve.magnitude == pytest.approx(BY_RELIABILITY, abs=0.002)


@pytest.mark.parametrize("given", [{"path_loss": f"{30 - LEVEL} dB"}, {"received_level": f"{LEVEL} dBm"}])
def test_a_given_loss_or_level_moves_with_the_path(given):
    assert budget(("AB", {"given": given})).reserve.magnitude == near(BY_NOISE)


@pytest.mark.parametrize("true_margin", [0.13, 1.07, 9.4])
def test_the_reserve_finds_a_jump_in_the_margin(true_margin):
    hop = ("AB", {"given": {"fade_margin": "90 dB"}})
    result = budget(hop, objective=RELIABLE, threshold=f"{LEVEL - true_margin} dBm")
    assert result.reserve.magnitude == pytest.approx(true_margin, abs=0.005)


@pytest.mark.parametrize(
    "keys",
    [
        {"basic_noise": "400 pW0p"},
        {"if_bandwidth": "5 MHz"},
        {"objective": RELIABLE, "given": {"availability": "95 %", "outage": "0.0001 %"}},
    ],
)
def test_no_gain_cures_what_does_not_follow_the_level(keys):
    result = budget(**keys)
    assert (result.verdict, result.to_dict()["reserve"]["value"]) == ("fail", None)
    assert result.summary.endswith("No gain on the paths would cure it.")


def test_with_no_level_judged_there_is_no_reserve():
    result = budget(objective={"standard": None}, power=None, if_bandwidth="30 MHz")
    assert (result.verdict, result.reserve, result.summary) == ("none", None, "No objective is set.")
    assert result.to_dict()["limiting"] is None


def test_each_case_of_an_array_has_its_own_reserve():
    losses = np.array([0.0, 3, 10])
    result = budget(extra_loss=Amount(losses, "dB"))
    assert list(result.reserve.magnitude) == near(list(BY_NOISE - losses))
    assert result.verdict == "fail"
    least = budget(objective=RELIABLE, extra_loss=Amount(losses, "dB")).summary
    assert least == f"Over all the cases, the least margin is {BY_RELIABILITY - 10:.2f} dB."
