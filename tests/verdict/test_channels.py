"""Every channel is judged, and a datasheet's figures only where they hold."""

import numpy as np
import pytest

from formulas.noise.channels import could_be_worst
from tests.verdict.by_hand import (
    BOLTZMANN,
    TOP,
    budget,
    db,
    long_margin,
    near,
    said,
    short_margin,
    steady,
)


def test_a_sound_hop_passes_cleanly_by_its_tightest_clause():
    result = budget(extra_loss="2 dB")
    assert (result.verdict, result.warnings) == ("pass", [])
    assert result.objectives["long_term"].worst_margin.magnitude == near(long_margin(loss=2))
    limiting = result.to_dict()["limiting"]
    assert (limiting["clause"], limiting["hop"]) == ("short_term", "A – B")
    assert limiting["margin"]["value"] == near(short_margin(loss=2))
    assert result.summary.startswith("Every objective is met. The tightest is the short-term clause, with ")
    assert f"{limiting['margin']['value']:.2f} dB in hand, set by A – B." in result.summary


def test_studying_a_low_channel_does_not_hide_the_top():
    result = budget(baseband={"channel_frequency": "70 kHz"}, extra_loss="10 dB")
    clause = result.objectives["short_term"]
    assert clause.margin.magnitude == near(short_margin(70, loss=10))
    assert clause.worst_margin.magnitude == near(short_margin(loss=10))
    assert (result.verdict, clause.met, clause.worst_channel.magnitude) == ("fail", False, TOP)
    assert f"missed by {-clause.worst_margin.magnitude:.2f} dB in the channel at 4028 kHz" in result.summary


def test_the_worst_slot_of_a_datasheet_is_judged():
    result = budget(npr={"70 kHz": "56 dB", "1248 kHz": "44 dB", "3886 kHz": "56 dB"})
    clause = result.objectives["long_term"]
    assert (result.verdict, clause.worst_channel.magnitude) == ("fail", 1248)
    assert clause.margin.magnitude == near(long_margin())
    assert clause.worst_margin.magnitude == near(long_margin(1248, npr=44))


def test_the_npr_runs_straight_between_slots():
    slots = {"1000 kHz": "50 dB", "3000 kHz": "58 dB"}
    hop = budget(npr=slots, baseband={"channel_frequency": "1500 kHz"}).hops[0]
    assert hop.intermodulation_noise.magnitude == pytest.approx(steady(52) - 20)


@pytest.mark.parametrize("tandem", ["exact", "worst-hop"])
def test_a_given_thermal_noise_rises_up_the_band(tandem):
    keys = {"objective": {"tandem": tandem}, "baseband": {"channel_frequency": "500 kHz"}}
    plain = budget(**keys)
    given = budget(("AB", {"given": {"thermal_noise": plain.hops[0].thermal_noise}}), **keys)
    assert given.objectives["short_term"].worst_margin.magnitude == near(short_margin())
    assert given.objectives["long_term"].worst_margin.magnitude == near(long_margin())
    assert given.reserve.magnitude == near(plain.reserve.magnitude)


def test_the_top_channels_emphasis_is_not_credited_to_a_low_one_unseen():
    result = budget(baseband={"channel_frequency": "70 kHz", "emphasis": "4 dB"})
    assert said(result, "emphasis", "7.97 dB above")
    assert "contradict" in result.summary
    assert not budget(baseband={"emphasis": "4 dB"}).warnings


@pytest.mark.parametrize(
    ("deviation", "rated", "doubted"),
    [(200, None, False), (220, None, True), (220, "250 kHz", False), (200, "140 kHz", True)],
)
def test_a_datasheet_holds_only_up_to_its_rated_deviation(deviation, rated, doubted):
    result = budget(baseband={"deviation": f"{deviation} kHz"}, rated_deviation=rated)
    assert said(result, "deviation") == ("outside its range" in result.summary) == doubted


def test_a_cold_antenna_lowers_only_its_own_share_of_the_noise():
    plain, cold = budget(threshold=None).hops[0], budget(threshold=None, antenna_temperature="50 K")
    kelvins = 50 + 290 * (10**0.7 - 1)
    assert (cold.hops[0].thermal_snr - plain.thermal_snr).magnitude == pytest.approx(
        db(290 * 10**0.7 / kelvins)
    )
    noise = BOLTZMANN * kelvins * cold.baseband.bandwidth.m_as("Hz")
    assert cold.hops[0].threshold.magnitude == pytest.approx(db(noise) + 30 + 10)
    assert not cold.warnings
    assert said(budget(noise_temperature="50 K"), "antenna_temperature")


def test_a_channel_stays_in_doubt_where_one_fading_part_rises_and_another_falls():
    assert could_be_worst(100.0, np.zeros(2), [np.array([1.0, 2.0]), np.array([1.0, 0.5])]) == (0, 1)
