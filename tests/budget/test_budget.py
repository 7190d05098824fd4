import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relay
from formulas import quantity
from tests.support import EXAMPLES, one_hop, report, run

TRUNK = relay.load(EXAMPLES / "trunk.toml")
MONTEVERDE = relay.load(EXAMPLES / "monteverde.toml")


def first_hop(**keys):
    return relay.budget(one_hop(**keys)).hops[0]


@given(st.floats(5, 150), st.floats(1, 9), st.floats(0.1, 20), st.floats(1, 5), st.floats(100, 4028))
def test_thermal_noise_equals_a_calculation_in_watts(km, ghz, watts, dish, khz):
    hop = first_hop(
        baseband={"channels": 960, "channel_frequency": f"{khz} kHz", "emphasis": "none"},
        distance=f"{km} km",
        frequency=f"{ghz} GHz",
        power=f"{watts} W",
        gain=None,
        diameter=f"{dish} m",
        noise_figure="10 dB",
    )
    area = 0.55 * np.pi * dish**2 / 4
    received = watts * (area / (0.299792458 / ghz) / (km * 1000)) ** 2
    snr = received / (1.380649e-23 * 290 * 3100 * 10) * (200 / khz) ** 2 * 10**0.25
    assert hop.thermal_noise.magnitude == pytest.approx(1e9 / snr, rel=1e-9)


def test_the_nearest_setting_wins():
    design = relay.Design(
        defaults={"frequency": "6 GHz", "distance": "40 km", "gain": "30 dBi", "rx": {"gain": "31 dBi"}},
        hop=[
            {"from": "A", "to": "B"},
            {"from": "B", "to": "C", "gain": "32 dBi"},
            {"from": "C", "to": "D", "tx": {"gain": "33 dBi"}},
        ],
    )
    gains = [(hop["tx.gain"].magnitude, hop["rx.gain"].magnitude) for hop in relay.budget(design).hops]
    assert gains == [(30, 31), (32, 32), (33, 31)]


def test_a_given_figure_replaces_a_result_and_its_inputs():
    hop = first_hop(gain=None, given={"path_loss": "70 dB"})
    assert (hop.received_level.magnitude, hop.step("path_loss").origin) == (-40, "given")


def test_a_result_without_its_input_is_left_out():
    hop = first_hop(power=None, threshold="-80 dBm")
    assert hop.required_power.magnitude == pytest.approx(-80 + 140.05 - 80, abs=0.005)
    with pytest.raises(KeyError, match="received_level is left out: it needs power"):
        hop["received_level"]


def test_an_input_that_nothing_uses_draws_a_warning():
    assert relay.budget(one_hop(diameter="2 m")).warnings == ["A – B: no result depends on diameter."]


def test_a_verdict_says_what_it_lacks():
    incomplete = relay.budget(TRUNK.with_values({"noise_figure": None}))
    assert incomplete.verdict == "incomplete"
    assert any("noise_figure" in warning for warning in incomplete.warnings)
    partial = relay.budget(TRUNK.with_values({"npr": None, "power": "10 W"}))
    assert (partial.verdict, "state npr" in partial.summary) == ("incomplete", True)


def test_the_verdict_names_the_clause_and_the_hop():
    result = run("budget", EXAMPLES / "trunk.toml")
    assert result.exit_code == 1
    assert "The short-term clause is missed by 0.67 dB, set by R2 – R3" in " ".join(result.stdout.split())


def test_diversity_on_the_worst_hop_mends_the_trunk():
    assert run("budget", EXAMPLES / "trunk-diversity.toml").exit_code == 0


@pytest.mark.parametrize(
    ("diversity", "improvement"),
    [
        ({"spacing": "10 m"}, 1.2e-3 * 6 * 10**2 / 40 * 1e4),
        ({"frequency_spacing": "120 MHz"}, 80 / (6 * 40) * 0.02 * 1e4),
    ],
)
def test_vigants_improvement_at_40_db(diversity, improvement):
    keys = {"given": {"fade_margin": "40 dB"}, "terrain_factor": 1, "climate_factor": 0.25}
    ratio = first_hop(**keys).outage / first_hop(diversity=diversity, **keys).outage
    assert ratio.magnitude == pytest.approx(improvement, rel=0.02)


def test_the_worst_hop_method_by_hand():
    budget = relay.budget(MONTEVERDE)
    noises = [hop.thermal_noise.magnitude for hop in budget.hops]
    equipment, others = 0.25 * (3 * 114.2 + 200), noises[0] + noises[2]
    expected = {
        "hour": sum(noises) * 10**0.6,
        "long_term": noises[1] * 10**0.6 + others * 10**0.2,
        "short_term": noises[1] * 10**3.6 + others,
    }
    for name, clause in budget.objectives.items():
        assert clause.noise.magnitude == pytest.approx(expected[name] + equipment)


def test_hops_that_form_a_star_make_no_route():
    hops = [{"from": "Hub", "to": end, "distance": "9 km", "frequency": "2 GHz"} for end in "ABC"]
    assert relay.budget(relay.Design(hop=hops)).route is None


def test_a_range_warning_reaches_the_terminal_the_json_and_the_memo(tmp_path):
    file, words = EXAMPLES / "monteverde.toml", "outside the range of validity"
    run("memo", file, "-o", tmp_path / "memo.html")
    assert words in " ".join(run("budget", file).output.split())
    assert any(words in warning for warning in report("budget", file)["warnings"])
    assert words in (tmp_path / "memo.html").read_text(encoding="utf-8")


@settings(max_examples=6)
@given(
    st.sampled_from(["trunk", "monteverde", "campeche-1982"]),
    st.lists(st.floats(2, 99), min_size=2, max_size=2),
)
def test_an_array_of_inputs_equals_a_loop(example, powers):
    design = relay.load(EXAMPLES / f"{example}.toml")

    def noise(power):
        budget = relay.budget(design.with_values({"power": quantity(power, "W")}))
        return budget.objectives["long_term"].noise.magnitude

    assert noise(powers) == pytest.approx([noise(power) for power in powers])


@settings(max_examples=5)
@given(st.permutations([48, 42, 55, 46, 51, 44]))
def test_the_order_of_the_hops_does_not_matter(lengths):
    shuffled = TRUNK.with_values({f"hops.{i}.distance": f"{km} km" for i, km in enumerate(lengths)})
    time = relay.budget(shuffled).objectives["short_term"].time_exceeded.magnitude
    assert time == pytest.approx(
        relay.budget(TRUNK).objectives["short_term"].time_exceeded.magnitude, rel=1e-3
    )
