"""The best deviation, against plain budgets at other deviations, and its V curve in the memo."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

import relay
from relay.memo.budget import assessment_of
from relay.memo.distortion.loading import curve_of
from tests.distortion.designs import hop_design
from tests.support import EXAMPLES

ROUTE = EXAMPLES / "distortion" / "960-channels.toml"
SLOPE, PARABOLA = {"delay_slope": "0.3 ns/MHz"}, {"delay_parabola": "0.1 ns/MHz^2"}
DESIGNS = {
    "second order": hop_design(distortion=SLOPE),
    "third order": hop_design(distortion=PARABOLA),
    "both, and a datasheet's figure": hop_design(distortion=SLOPE | PARABOLA, npr="55 dB"),
    "echo": hop_design(distortion={"echoes": {"level": "-50 dB", "delay": "200 ns"}}),
    "route": relay.load(ROUTE),
}


def noise_at(design, deviation):
    return relay.budget(
        design.with_values({"baseband.deviation": f"{deviation} kHz"})
    ).route.total_noise.magnitude


@pytest.mark.parametrize("name", DESIGNS)
def test_no_other_deviation_is_quieter(name):
    budget = relay.budget(DESIGNS[name])
    found = (budget.route if name == "route" else budget.hops[0]).best_deviation.magnitude
    least = minimize_scalar(lambda d: noise_at(DESIGNS[name], d), bounds=(30, 250), options={"xatol": 0.2})
    assert found == pytest.approx(least.x, rel=0.01)


def test_the_v_curve_is_what_budgets_at_those_deviations_give():
    deviations, budget = np.array([50.0, 200.0, 2000.0]), relay.budget(ROUTE)
    curve = curve_of(assessment_of(budget).worksheet.routes[0].sheet, deviations)
    assert curve.total == pytest.approx([noise_at(budget.design, deviation) for deviation in deviations])
    assert list(curve.doubtful) == [False, False, True]


def test_a_given_noise_moves_the_best_deviation_as_its_cause_would():
    plain = relay.budget(hop_design(distortion=SLOPE)).hops[0]
    sixteenfold = {"delay_slope_noise": 16 * plain.delay_slope_noise}
    hop = relay.budget(hop_design(distortion=SLOPE, given=sixteenfold)).hops[0]
    assert (hop.best_deviation / plain.best_deviation).magnitude == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ({"distortion": {"delay_slope": "0 ns/MHz"}}, "no minimum within 20 dB"),
        ({"distortion": {"delay_slope": "0.0001 ns/MHz"}}, "no minimum within 20 dB"),
        (
            {"distortion": {"third_order": "0.2 %/MHz^2"}, "given": {"received_level": "-80 dBm"}},
            "only a guide",
        ),
    ],
)
def test_a_best_deviation_that_cannot_be_trusted_says_so(keys, warning):
    (said,) = (said for said in relay.budget(hop_design(**keys)).warnings if "best" in said)
    assert warning in said


def test_the_memo_draws_the_curve_and_tabulates_the_best(tmp_path):
    relay.write_memo(DESIGNS["second order"], tmp_path / "memo.html")
    page = (tmp_path / "memo.html").read_text(encoding="utf-8")
    assert page.count("Noise against loading, A – B") >= 1
    # At the best deviation second-order noise equals thermal noise, at the geometric mean of the two.
    hop = relay.budget(DESIGNS["second order"]).hops[0]
    each = np.sqrt(hop.thermal_noise.magnitude * hop.distortion_noise.magnitude)
    assert page.partition("At the best deviation")[2].partition("</table>")[0].count(f"{each:.4g}") == 2
