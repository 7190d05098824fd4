"""A stated figure counts, the nearest wins, and what contradicts it is named."""

import numpy as np
import pytest

import formulas
import relay

RADIO = {
    "frequency": "6175 MHz",
    "distance": "55 km",
    "power": "5 W",
    "noise_figure": "7 dB",
    "diameter": "3 m",
    "basic_noise": "20 pW0p",
    "terrain_factor": 1,
    "climate_factor": 0.25,
}
NPR_40 = 10 ** ((90 - (40 + 31.072 - 14.823 + 2.5)) / 10)  # pW0p, on 960 channels
RELIABLE = {"reliability": "99.99 %"}


def design(defaults=None, objective=None, **hop):
    return relay.Design(
        baseband={"channels": 960},
        objective=objective or {"standard": "ccir-395"},
        defaults=RADIO | (defaults or {}),
        hop=[{"from": "A", "to": "B", **hop}],
    )


def budget(*tables, **hop):
    return relay.budget(design(*tables, **hop))


def stating(figure):
    return [figure, {"given": figure}]


@pytest.mark.parametrize(
    "near", [*stating({"npr": "40 dB"}), *stating({"intermodulation_noise": f"{NPR_40} pW0p"})]
)
@pytest.mark.parametrize(
    "far",
    [
        *stating({"npr": "56 dB"}),
        *stating({"intermodulation_noise": "30 pW0p"}),
        {"given": {"intermodulation_snr": "80 dB"}},
    ],
)
def test_the_nearest_of_the_rivals_wins(far, near):
    assert budget(far, **near).route.intermodulation_noise.magnitude == pytest.approx(NPR_40, rel=1e-3)


@pytest.mark.parametrize(
    "far",
    [
        {"system_value": "149.5 dB"},
        {"given": {"thermal_snr": "90 dB"}},
        {"given": {"total_noise": "25 pW0p"}},
        {"given": {"received_level": "-20 dBm"}},
    ],
)
def test_a_hops_own_power_is_not_hidden_by_a_default_that_sums_it_up(far):
    plain = budget().route.thermal_noise.magnitude
    assert budget(far, power="50 mW").route.thermal_noise.magnitude == pytest.approx(100 * plain)


def test_a_system_value_that_cannot_follow_the_hops_power_is_not_used():
    result = budget({"system_value": "149.5 dB", "noise_figure": None, "npr": "56 dB"}, power="50 mW")
    assert result.verdict == "incomplete"


@pytest.mark.parametrize("far", stating({"npr": "40 dB"}))
def test_a_given_cause_adds_to_the_datasheets_figure(far):
    noise = budget(far, given={"echo_noise": "900 pW0p"}).route.intermodulation_noise
    assert noise.magnitude == pytest.approx(900 + NPR_40, rel=1e-3)


def test_a_given_total_scales_its_parts():
    plain = budget({"npr": "56 dB"}).route
    doubled = budget({"npr": "56 dB"}, given={"total_noise": 2 * plain.total_noise}).route
    for part in ("thermal_noise", "intermodulation_noise", "basic_noise"):
        assert doubled[part].magnitude == pytest.approx(2 * plain[part].magnitude)


def test_a_given_total_leaves_its_excess_to_the_part_that_is_unknown():
    route = budget(given={"total_noise": "200 pW0p"}).route
    assert (route.total_noise.magnitude, route.thermal_noise) == (200, budget().route.thermal_noise)


def test_a_key_is_reported_on_the_hop_that_ignores_it():
    hops = [{"from": "A", "to": "B", "terrain_factor": 2}, {"from": "B", "to": "C", "terrain_factor": 4}]
    hops[1] |= {"fading": "morita", "path_type": "plain"}
    warnings = relay.budget(relay.Design(defaults=RADIO, hop=hops)).warnings
    assert "B – C: no result depends on terrain_factor." in warnings


@pytest.mark.parametrize(
    ("hop", "names"),
    [
        ({"power": "20 mW", "given": {"total_noise": "50 pW0p"}}, ("total_noise", "thermal_noise")),
        ({"given": {"thermal_snr": "40 dB"}}, ("thermal_snr", "received_level")),
        ({"measured": "-60 dBm"}, ("measured", "received_level")),
        ({"threshold": "-110 dBm"}, ("threshold", "noise_figure")),
        (
            {"given": {"npr": "40 dB", "intermodulation_noise": "30 pW0p"}},
            ("given.npr", "given.intermodulation_noise"),
        ),
    ],
)
def test_a_contradiction_names_both_figures(hop, names):
    assert any(all(name in warning for name in names) for warning in budget(**hop).warnings)


@pytest.mark.parametrize(
    "given",
    [
        {"availability": "99.9999 %"},
        {"outage": "0 %"},
        {"fade_margin": "60 dB"},
        {"spare_margin": "10 dB"},
        {"required_fade_margin": "-50 dB"},
    ],
)
def test_a_hop_below_threshold_fails_whatever_is_given(given):
    assert budget(None, RELIABLE, threshold="-10 dBm", given=given).verdict == "fail"


def test_with_diversity_a_hundredfold_outage_costs_ten_decibels():
    keys = {"diversity": {"spacing": "10 m"}}
    plain = budget(None, {"reliability": "99.9999 %"}, **keys).hops[0]
    worse = budget(None, {"reliability": "99.9999 %"}, given={"outage": 100 * plain.outage}, **keys).hops[0]
    assert worse.spare_margin.magnitude == pytest.approx(plain.spare_margin.magnitude - 10)


@pytest.mark.parametrize(
    "carriers", [[], [{"ratio": "50 dB"}], [{"level": "-85 dBm"}], [{"ratio": "48 dB"}, {"level": "-90 dBm"}]]
)
def test_the_required_power_is_the_one_that_solve_finds(carriers):
    stated = design(None, RELIABLE, interference=carriers)
    solved = relay.solve(stated, "power").value
    assert relay.budget(stated).hops[0].required_power.magnitude == pytest.approx(solved.magnitude, abs=1e-3)


def test_no_power_is_required_where_none_suffices():
    stated = design(None, RELIABLE, interference=[{"ratio": "38 dB"}])
    assert relay.budget(stated).to_dict()["hops"][0]["required_power"]["value"] is None


def test_the_worst_threshold_is_the_highest():
    hops = [{"from": "A", "to": "B"}, {"from": "B", "to": "C", "if_bandwidth": "40 MHz"}]
    stated = relay.Design(baseband={"channels": 960}, defaults=RADIO, hop=hops)
    solved = relay.solve(stated, "noise_figure", target="threshold=-80 dBm")
    floor = 10 * np.log10(1.380649e-23 * 290 * 40e6) + 30
    assert solved.value.magnitude == pytest.approx(-80 - 10 - floor, abs=1e-3)


def test_a_list_has_as_many_child_sheets_as_items():
    hop = budget(
        interference=[{"ratio": "70 dB"}] * 20, given={"interference": {"20": {"noise": "0 pW0p"}}}
    ).hops[0]
    assert hop.interference_noise.magnitude == pytest.approx(19 * hop["interference.1.noise"].magnitude)


def test_the_sum_of_the_losses_is_the_published_formula():
    losses = {"feeder_loss": "2 dB", "branching_loss": "1 dB", "extra_loss": "3 dB", "foliage": "20 m"}
    hop = budget(splitter={"ways": 2}, **losses).hops[0]
    names = [name for name in formulas.path_loss.arguments if name != "coupling_loss"]
    terms = {name: hop[name.replace("x_", "x.", 1)] for name in names}
    assert hop.path_loss.magnitude == pytest.approx(formulas.path_loss(**terms).magnitude)
