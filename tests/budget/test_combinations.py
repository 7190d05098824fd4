"""Where two features meet, the verdict still counts both."""

import numpy as np
import pytest

import relay
from formulas import quantity
from tests.support import EXAMPLES, one_hop

TRUNK = relay.load(EXAMPLES / "trunk.toml").with_values({"power": "10 W"})
# one_hop() receives −30.05 dBm, and Barnett's occurrence on it is 23.04 %.
RELIABLE = {
    "baseband": {"channels": 960},
    "objective": {"reliability": "99.999 %"},
    "threshold": "-80 dBm",
    "terrain_factor": 1,
    "climate_factor": 0.25,
}
NEEDED = 10 * np.log10(0.25 * 23.04 / 0.001)


def budget(**keys):
    return relay.budget(one_hop(**(RELIABLE | keys)))


def test_a_hop_left_off_the_named_route_is_still_judged():
    design = TRUNK.with_values({"route": [{"sites": ["R0", "R1", "R2"]}]})
    assert relay.budget(design).verdict == "pass"
    assert relay.budget(design.with_values({"hops.5.npr": "30 dB"})).verdict == "fail"


def test_a_given_level_sets_the_required_power_and_the_noise():
    hop = budget(system_value="140 dB", given={"received_level": "-50 dBm"}).hops[0]
    assert hop.required_power.magnitude == pytest.approx(30 + NEEDED - 30)
    assert hop.thermal_snr.magnitude == pytest.approx(140 - 80)


@pytest.mark.parametrize("given", [{"npr": "35 dB"}, {"intermodulation_snr": "53.75 dB"}])
def test_a_measured_npr_replaces_the_datasheets_noise(given):
    hop = budget(intermodulation_noise="30 pW0p", given=given).hops[0]
    assert hop.intermodulation_noise.magnitude == pytest.approx(10 ** ((90 - 53.75) / 10), rel=0.001)


@pytest.mark.parametrize("given", [{"outage": "0.1 %"}, {"availability": "99.9 %"}, {"rain_outage": "0.1 %"}])
def test_a_given_outage_decides_the_reliability(given):
    result = budget(given=given)
    assert (budget().verdict, result.verdict) == ("pass", "fail")
    assert result.hops[0].spare_margin.magnitude == pytest.approx(-20, abs=0.01)
    assert result.route.availability.magnitude == pytest.approx(99.9, abs=1e-4)


def test_a_given_improvement_reaches_the_verdict():
    keys = {"diversity": {"spacing": "10 m"}, "threshold": "-62 dBm"}
    result = budget(given={"improvement": 2}, **keys)
    assert result.hops[0].availability.magnitude < 99.999
    assert (budget(**keys).verdict, result.verdict) == ("pass", "fail")


def test_an_interferer_raises_the_threshold():
    result = budget(interference=[{"level": "-55 dBm"}])
    assert result.hops[0].fade_margin.magnitude == pytest.approx(-30.05 + 55 - 10, abs=0.01)
    assert result.verdict == "fail"


def test_adding_the_branches_is_never_worse_than_choosing_one():
    def noise(combiner):
        diversity = {"order": 4, "spacing": "6 m", "combiner": combiner}
        design = TRUNK.with_values({"interference": [{"ratio": "55 dB"}], "diversity": diversity})
        return relay.budget(design).objectives["short_term"].noise.magnitude

    assert noise("maximal-ratio") <= noise("selection") * 1.001


def test_a_rayleigh_hop_fades_all_year_whatever_the_climate():
    assert budget(fading="rayleigh").hops[0].required_fade_margin.magnitude == pytest.approx(50)


@pytest.mark.parametrize("terrain", [{}, {"obstacles": [{"at": "2 km", "altitude": "1005 m"}]}])
def test_a_hop_too_long_for_its_masts_warns_of_the_bulge(terrain):
    # Two masts of 15 m see 2 × 4.12 √15 = 31.9 km.
    result = budget(ground="1000 m", height="15 m", **terrain)
    assert result.hops[0].level_range.magnitude == pytest.approx(31.9, abs=0.05)
    assert any("bulge" in warning for warning in result.warnings)
    assert not any("bulge" in said for said in budget(ground="1000 m", height="30 m", **terrain).warnings)


def test_the_loss_over_one_edge_follows_a_given_clearance():
    ridge = {"altitude": "100 m", "obstacles": [{"at": "20 km", "altitude": "150 m"}]}
    grazing = budget(given={"clearance": "0 m"}, **ridge)
    assert grazing.hops[0].diffraction_loss.magnitude == pytest.approx(6.02, abs=0.01)
    other = budget(given={"clearance": "0 m"}, diffraction="deygout", **ridge)
    assert any("does not follow the given geometry" in warning for warning in other.warnings)


def test_inputs_that_a_given_figure_displaces_are_reported():
    result = budget(given={"fade_occurrence": "10 %"}, cover="30 m")
    assert "A – B: no result depends on terrain_factor, cover." in result.warnings


def test_a_step_of_an_array_shows_its_range():
    hop = budget(power=quantity([1, 10], "W")).hops[0]
    assert "−30.05 … −20.05 dBm" in repr(hop.step("received_level"))
