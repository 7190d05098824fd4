"""The simulator against the closed forms: a part of the full table, and the limits of validity."""

import pytest

import relay
from tests.distortion.agreement import CAUSES, COLUMNS, TOLERANCE, compared
from tests.distortion.designs import hop_design

# Every cause once, the columns in turn. An interferer's lowest slot fills too slowly for a test.
QUICK = [
    (cause, emphasis, 2438 if slot == 70 and "interference" in CAUSES[cause] else slot)
    for index, cause in enumerate(CAUSES)
    for emphasis, slot in [COLUMNS[(index + 2) % len(COLUMNS)]]
]


@pytest.mark.parametrize(("cause", "emphasis", "slot"), QUICK)
def test_simulation_and_closed_form_agree(cause, emphasis, slot):
    result = compared(cause, emphasis, slot, "0.15 dB")
    assert abs(result.hops[0].difference.magnitude) <= TOLERANCE
    assert not result.warnings


def test_a_stated_emphasis_gain_moves_both_alike():
    given = {"given": {"emphasis_gain": "4 dB"}}
    design = hop_design(slot=2438, baseband=given, distortion={"delay_parabola": "0.05 ns/MHz^2"})
    result = relay.simulate(design, standard_error="0.15 dB")
    assert abs(result.hops[0].difference.magnitude) <= TOLERANCE
    assert "curve is moved" in result.warnings[0]


BEYOND = {
    "compression": {"third_order": "-3 %/MHz^2"},
    "gross delay": {"delay_parabola": "4 ns/MHz^2"},
    "strong echo": {"echoes": {"level": "-15 dB", "delay": "30 ns", "phase": "170 deg"}},
    "gain shape alone": {"gain_parabola": "0.05 dB/MHz^2"},
    "envelope leaking": {"gain_slope": "0.6 dB/MHz", "delay_parabola": "0.05 ns/MHz^2"},
    "cancelling": {"delay_slope": "0.3 ns/MHz", "gain_parabola": "0.018 dB/MHz^2", "am_pm": "3 deg/dB"},
}


@pytest.mark.parametrize("name", BEYOND)
def test_the_budget_warns_where_the_simulation_contradicts_it(name):
    design = hop_design(distortion=BEYOND[name])
    assert abs(relay.simulate(design, blocks=60).hops[0].difference.magnitude) > TOLERANCE
    assert any("first-order theory to be sure" in warning for warning in relay.budget(design).warnings)


@pytest.mark.parametrize(("slot", "clicks"), [(70, True), (3886, False)])
def test_just_above_threshold_clicks_tell_in_a_low_channel_only(slot, clicks):
    design = hop_design(slot=slot, given={"received_level": "-84.8 dBm"})
    budget = relay.budget(design)
    assert 0 < budget.hops[0].fade_margin.magnitude < 0.1
    assert any("clicks" in warning for warning in budget.warnings) == clicks
    hop = relay.simulate(design, thermal=True, blocks=150).hops[0]
    assert (hop.difference.magnitude < -3) if clicks else abs(hop.difference.magnitude) <= TOLERANCE


def test_a_strong_interferer_warns():
    warnings = relay.budget(hop_design(interference={"ratio": "12 dB"})).warnings
    assert any("outside the range of validity (from 20" in warning for warning in warnings)
