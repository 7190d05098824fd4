"""Interference from the layout, against plain loops and the link equation."""

import pickle
from itertools import pairwise
from math import log10

import numpy as np
import pytest

import relay
from formulas import quantity
from tests.network.by_hand import (
    ZIGZAG,
    arriving,
    as_keys,
    figure,
    free_space,
    random_network,
    report,
    tables,
    together,
)
from tests.support import EXAMPLES, run

RATIO = "carrier_to_interference"
NO_NOISE = {"baseband": None, "objective": {"reliability": "99.9 %"}}
PLAIN = {"pattern": None, "threshold": "-75 dBm"}


def exposure(data, hop, sender):
    own = next(each for each in data["hops"] if each["name"] == " – ".join(hop))
    return next(each for each in own["exposures"] if each["name"] == " – ".join(sender))


@pytest.mark.parametrize("seed", range(6))
def test_every_ratio_and_threshold_of_a_random_network(seed):
    places, ends = random_network(seed)
    keys = as_keys(ends)
    plan = {"arrangement": "ccir-383", "channel": [1, 5][: 1 + seed % 2]}
    data = report(list(keys), places, keys, PLAIN, plan=plan, **NO_NOISE)
    frequency, polarization = figure(data, "frequency"), figure(data, "polarization")
    for hop in ends:
        wanted = arriving(places, ends, hop, hop, frequency[hop])
        levels = {
            other: arriving(
                places, ends, other, hop, frequency[hop], polarization[other] != polarization[hop]
            )
            for other in ends
            if other != hop and frequency[other] == frequency[hop]
        }
        assert figure(data, "received_level")[hop] == pytest.approx(wanted, abs=0.001)
        expected = pytest.approx(wanted - together(levels.values()), abs=0.02) if levels else None
        assert figure(data, RATIO)[hop] == expected
        # At the end of the margin, noise and interference together are 10 dB below the carrier.
        if (margin := figure(data, "fade_margin")[hop]) > -50:
            faded = [level - margin * (other[0] == hop[0]) for other, level in levels.items()]
            assert wanted - margin - together([-85, *faded]) == pytest.approx(10, abs=0.02)


def test_monteverde_cannot_be_worked_on_two_frequencies():
    changes = {"plan": {}, "duplex": True, "front_to_back": "20 dB"}
    for index, (there, back) in enumerate([(450, 460), (460, 450), (450, 460)]):
        changes |= {
            f"hops.{index}.frequency": f"{there} MHz",
            f"hops.{index}.return.frequency": f"{back} MHz",
        }
    data = relay.budget(relay.load(EXAMPLES / "monteverde.toml").with_values(changes)).to_dict()
    # The wanted carrier has 70 m more feeder and 10 dB of diffraction, and the other comes from behind.
    behind = 20 + 20 * log10(65.5 / 38.8) - 10 - 2.1
    worst = data["hops"][0]["exposures"][0]
    assert (worst["name"], worst["kind"]) == ("Cerro Azul – Cerro González", "receiving-antenna")
    assert worst["ratio"]["value"] == pytest.approx(behind, abs=0.001) == pytest.approx(12.45, abs=0.005)
    assert data["verdict"] == "fail"
    assert "four frequencies" in worst["cure"]


def test_an_exposure_over_the_hops_own_path_takes_its_share_of_the_threshold():
    keys = {**PLAIN, "duplex": False, "distance": "40 km", "front_to_back": "13 dB"}
    data = report(["BA", "BC"], {}, None, keys, **NO_NOISE)
    clear = 37 + 86 - free_space(40, 5945.2) + 75
    assert figure(data, "fade_margin")["BA"] == pytest.approx(clear + 10 * log10(1 - 10**-0.3), abs=0.02)
    assert report(["BA", "BC"], {}, None, keys | {"front_to_back": "9 dB"}, **NO_NOISE)["verdict"] == "fail"


def test_an_exposure_makes_the_noise_of_a_stated_carrier_as_strong():
    planned = report(["AB", "BC"], objective=None)
    ratio = figure(planned, RATIO)["AB"]
    stated = report(["AB"], defaults={"interference": [{"ratio": f"{ratio} dB"}]}, objective=None)
    for name in ("interference_noise", "fade_margin"):
        assert figure(planned, name)["AB"] == pytest.approx(figure(stated, name)["AB"])


def test_without_coordinates_the_route_is_straight():
    lengths = {link: {"distance": f"{km} km"} for link, km in (("AB", 40), ("BC", 30), ("CD", 50))}
    data = report(["BC", "AB", "CD"], {}, lengths, objective=None)
    assert exposure(data, "CD", "AB")["ratio"]["value"] == pytest.approx(20 * log10(120 / 50))
    assert any("straight route" in warning for warning in data["warnings"])


@pytest.mark.parametrize(
    ("links", "places", "keys", "needed"),
    [
        (["AB", "BC", "BD"], {}, {}, "latitude"),
        (["AB", "CD"], {}, {}, "latitude"),
        (["AB", "BC", "CD", "DA"], {}, {}, "latitude"),
        (["AB", "BC", "CD"], {site: ZIGZAG[site] for site in "ABC"}, {}, "latitude"),
        (["AB", "BC"], ZIGZAG, {"power": None, "given": {"received_level": "-30 dBm"}}, "power"),
    ],
)
@pytest.mark.parametrize("system", [{}, NO_NOISE])
def test_exposures_that_cannot_be_known_leave_the_verdict_incomplete(links, places, keys, needed, system):
    keys = keys | {"distance": "45 km", "threshold": "-75 dBm"}
    data = report(links, places, None, keys, **system)
    assert data["verdict"] == "incomplete"
    assert needed in data["summary"]
    with pytest.raises(relay.DesignError, match=needed):
        relay.search(relay.Design(tables(links, places, None, keys, search={"gain": ["43 dBi"]}, **system)))


def test_carriers_of_unknown_width_are_not_taken_to_miss_each_other():
    hops = {"AB": {"frequency": "6000 MHz"}, "BC": {"frequency": "6005 MHz"}}

    def verdict(**keys):
        return report(["AB", "BC"], ZIGZAG, hops, PLAIN | {"duplex": False} | keys, plan={}, **NO_NOISE)[
            "verdict"
        ]

    assert (verdict(), verdict(if_bandwidth="28 MHz"), verdict(if_bandwidth="3 MHz")) == (
        "incomplete",
        "fail",
        "pass",
    )


def test_two_names_for_one_place_are_one_site():
    places = ZIGZAG | {"E": ZIGZAG["B"]}
    assert figure(report(["AB", "EC"], places, defaults={"duplex": False}), "plan_met") == {
        "AB": False,
        "EC": True,
    }


def test_an_adjacent_channel_is_listed_and_leaves_the_threshold_alone():
    data = report(
        ["AB", "BC"], plan={"arrangement": "ccir-383", "channel": [1, 2]}, defaults={"pattern": None}
    )
    found = exposure(data, "AB", "CB")
    assert (found["kind"], found["offset"]["value"]) == ("adjacent-channel", 29.65)
    assert figure(data, "fade_margin")["AB"] == figure(report(["AB"]), "fade_margin")["AB"]


def test_the_listing_is_worst_first_and_adds_up():
    sites = "ABCDEFGHIJKLMN"
    places = {site: (0.07 * (index % 2) + 0.004 * index**2, 0.3 * index) for index, site in enumerate(sites)}
    for hop in report([a + b for a, b in pairwise(sites)], places, objective=None)["hops"]:
        noises, rest = [each["noise"]["value"] for each in hop["exposures"]], hop["other_exposures"]
        assert noises == sorted(noises, reverse=True)
        assert len(noises) + rest["count"] == 12
        assert sum(noises) + rest["noise"]["value"] == pytest.approx(hop["interference_noise"]["value"])


SEA = {"surface": "sea", "height": "60 m", "distance": "40 km"}


def over_reach(**keys):
    return exposure(report(places={}, defaults=SEA | keys, objective=None), "CD", "AB")


def test_the_ground_shields_an_over_reach_as_it_would_a_hop():
    hop = {"from": "A", "to": "D", **SEA, "distance": "120 km", "frequency": "5945.2 MHz"}
    alone = relay.budget(relay.Design(hop=[hop])).to_dict()["hops"][0]
    loss = min(alone[name]["value"] for name in ("basic_loss", "scatter_basic_loss"))
    assert loss > free_space(120, 5945.2) + 30
    assert over_reach()["by_terrain"]
    assert over_reach()["level"]["value"] == pytest.approx(10 * log10(5000) + 86 - loss)


@pytest.mark.parametrize("cautious", [{"k_factor": 0.67}, {"cover": "20 m"}])
def test_caution_about_the_wanted_path_does_not_shield_it(cautious):
    keys = {"surface": "land", "height": "180 m"}
    assert over_reach(**keys, **cautious)["level"] == over_reach(**keys)["level"]


def test_a_ridge_in_the_tiles_shields_an_over_reach_in_each_design_of_an_array(tmp_path):
    posts = np.full((1201, 1201), 100, ">i2")
    posts[1050:, 590:610] = 500  # south of 0.125° N, at 0.5° E
    posts.tofile(tmp_path / "N00E000.hgt")
    places = {"A": (0.1, 0.2), "B": (0.2, 0.4), "C": (0.2, 0.6), "D": (0.1, 0.8)}
    keys = {"terrain": str(tmp_path), "duplex": False, "pattern": [[0, "0 dB"], [180, "0 dB"]]}
    ratios = []
    for height in ("60 m", "200 m"):
        data = report(places=places, defaults=keys | {"height": height}, objective=None)
        alone = report(["AD"], places, defaults=keys | {"height": height}, objective=None)
        assert figure(alone, "diffraction_loss")["AD"] > 20
        loss = min(figure(alone, name).get("AD", np.inf) for name in ("basic_loss", "scatter_basic_loss"))
        assert exposure(data, "CD", "AB")["level"]["value"] == pytest.approx(122.99 - loss, abs=0.02)
        ratios.append(figure(data, RATIO)["CD"])
    heights = {"height": quantity(np.array([60.0, 200]), "m")}
    assert figure(report(places=places, defaults=keys | heights, objective=None), RATIO)[
        "CD"
    ] == pytest.approx(ratios)


def test_an_exposure_over_a_scatter_hop_has_its_scatter_loss():
    keys = {"propagation": "troposcatter", "climate": "equatorial", "distance": "150 km", "height": "30 m"}
    data = report(["AB", "BC"], {}, None, keys | {"power": "1 kW"}, objective=None)
    level = 60 + 86 - 66 - figure(data, "basic_loss")["CB"]
    assert exposure(data, "AB", "CB")["level"]["value"] == pytest.approx(level)


def test_a_margin_given_one_way_does_not_hide_the_exposures_of_the_other():
    given = {"BC": {"given": {"fade_margin": "45 dB", "total_noise": "90 pW0p"}}}
    data, plain = (report(["AB", "BC"], hops=hops, objective=None) for hops in (given, {}))
    for name in ("fade_margin", "total_noise"):
        assert figure(data, name)["CB"] == figure(plain, name)["CB"]


def level_from_behind(links, hops):
    return exposure(report(links, hops=hops, objective=None), "AB", "CB")["level"]["value"]


def test_an_exposure_has_the_loss_of_the_hop_that_it_comes_over():
    clear = level_from_behind(["AB", "BC"], {})
    losses = {"given": {"diffraction_loss": "20 dB"}, "return": {"given": {"diffraction_loss": "6 dB"}}}
    assert level_from_behind(["AB", "BC"], {"BC": losses}) == pytest.approx(clear - 6)
    predicted = figure(report(["AB", "BC"], objective=None), "received_level")["CB"]
    for excess in (5, -5):
        measured = {"BC": {"given": {"received_level": f"{predicted + excess} dBm"}}}
        assert level_from_behind(["AB", "BC"], measured) == pytest.approx(clear + max(excess, 0))


def test_a_hop_in_another_band_says_nothing_of_the_loss():
    other = {"AD": {"frequency": "15 GHz", "duplex": False, "given": {"diffraction_loss": "30 dB"}}}
    without, both = (
        report(links, hops=other, objective=None) for links in (["AB", "BC", "CD"], ["AB", "BC", "CD", "AD"])
    )
    assert figure(both, RATIO)["CD"] == pytest.approx(figure(without, RATIO)["CD"])


def test_a_given_eirp_is_what_the_others_hear():
    louder = {"BC": {"return": {"given": {"eirp": f"{10 * log10(5000) + 43 + 7} dBm"}}}}
    assert level_from_behind(["AB", "BC"], louder) == pytest.approx(level_from_behind(["AB", "BC"], {}) + 7)


def test_a_given_ratio_is_all_the_interference_of_its_own_receiver():
    stated = {"interference": [{"ratio": "50 dB"}], "given": {RATIO: "40 dB"}}
    data, plain = (report(["AB", "BC"], hops=hops, objective=None) for hops in ({"AB": stated}, {}))
    alone = report(["AB"], defaults={"interference": [{"ratio": "40 dB"}]}, objective=None)
    for name in ("interference_noise", "fade_margin"):
        assert figure(data, name)["AB"] == pytest.approx(figure(alone, name)["AB"])
    assert figure(data, RATIO)["BA"] == pytest.approx(-together([-50, -figure(plain, RATIO)["BA"]]))
    with pytest.raises(relay.DesignError, match=f"given.{RATIO}: .*state it as interference"):
        report(["AB"], defaults={"given": {RATIO: "12 dB"}})


def test_a_given_system_gain_still_meets_the_exposures():
    keys = {**PLAIN, "front_to_back": "25 dB"}
    plain = report(["AB", "BC"], defaults=keys, **NO_NOISE)
    given = report(["AB", "BC"], defaults=keys | {"given": {"system_gain": "111.9897 dB"}}, **NO_NOISE)
    assert figure(given, "fade_margin") == pytest.approx(figure(plain, "fade_margin"), abs=1e-3)


def test_antennas_point_at_their_mirror():
    places = {"A": (0, 0), "M": (0.03, 0), "B": (0, 0.3), "C": (0, -0.3)}
    design = tables(["AB", "AC"], places, {"AB": {"passive": {"via": "M", "area": "40 m²"}}}, objective=None)
    design["site"].append({"name": "M", "latitude": 0.03, "longitude": 0})
    data = relay.budget(relay.Design(design)).to_dict()
    assert exposure(data, "AC", "AB")["tx_angle"]["value"] == pytest.approx(90, abs=0.01)
    blind = {"AB": {"passive": {"at": "3 km", "gain": "45 dBi"}, "distance": "36 km"}}
    assert any("in via" in each for each in report(["AB", "AC"], places, blind, objective=None)["warnings"])


def test_an_array_on_one_hop_moves_what_the_others_hear():
    design = relay.Design(tables(["AB", "BC"], objective=None))
    before = figure(relay.budget(design).to_dict(), RATIO)["AB"]
    powers, gains = quantity(np.array([[5.0], [50.0]]), "W"), quantity(np.array([43.0, 40, 46]), "dBi")
    after = relay.budget(
        design.with_values({"hops.1.return.power": powers, "hops.1.rx.gain": gains})
    ).to_dict()
    assert figure(after, RATIO)["AB"] == pytest.approx(before - np.add.outer([0, 10], [0, -3, 3]))


def test_arrays_on_separate_routes_of_one_plan_must_agree():
    powers = {link: {"power": quantity(np.ones(size), "W")} for link, size in (("AB", 2), ("CD", 3))}
    with pytest.raises(relay.DesignError, match="power"):
        report(["AB", "CD"], hops=powers)


def test_solve_finds_the_power_at_which_a_neighbour_is_too_loud():
    design = relay.Design(tables(["AB", "BC"], defaults={"threshold": "-75 dBm"}, **NO_NOISE))
    before = figure(relay.budget(design).to_dict(), RATIO)["AB"]
    found = relay.solve(design, "return.power", hop=2, between=["1 kW", "1000 kW"]).to_dict()
    data = relay.budget(design).to_dict()
    wanted, margin = (figure(data, name)["AB"] for name in ("received_level", "required_fade_margin"))
    bearable = 10 * log10(10 ** ((wanted - margin) / 10) - 10**-7.5) - 10
    # The same transmitter reaches nothing else on its channel, so the first hop sets the bound.
    assert found["value"]["value"] == pytest.approx(10 * log10(5000) + bearable - (wanted - before), abs=0.01)


@pytest.mark.parametrize(
    "axis",
    [
        {"antenna": ["open", "shielded"]},
        {"plan": {"centre": ["6175 MHz", "6200 MHz"]}},
        {"power": ["0.1 W", "5 W"]},
    ],
)
def test_a_search_agrees_with_the_budgets(axis):
    antennas = {"open": {"front_to_back": "30 dB"}, "shielded": {"front_to_back": "70 dB"}}
    design = tables(["AB", "BC"], defaults={"pattern": None, "antenna": "shielded"}, antenna=antennas)
    ((key, values),) = axis.items()
    key, values = ("plan.centre", values["centre"]) if key == "plan" else (key, values)
    budgets = [relay.budget(relay.Design(design).with_values({key: value})).to_dict() for value in values]
    expected = sorted(each["limiting"]["margin"]["value"] for each in budgets if each["verdict"] == "pass")
    assert len(expected) == 1 + (key == "plan.centre")
    found = relay.search(relay.Design(design | {"search": axis})).ranking
    assert sorted(each.margin.magnitude for each in found) == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize("tandem", ["exact", "worst-hop"])
@pytest.mark.parametrize("front_to_back", ["70 dB", "52 dB"])
def test_the_reserve_holds_in_every_channel_while_the_interferers_stay(tandem, front_to_back):
    def judged(**loss):
        keys = {"pattern": None, "front_to_back": front_to_back, **loss}
        return report(["AB", "BC"], defaults=keys, objective={"standard": "ccir-395", "tandem": tandem})

    reserve = judged(extra_loss="20 dB")["reserve"]["value"] + 20
    if reserve > 0.02:
        assert judged(extra_loss=f"{reserve - 0.02} dB")["verdict"] == "pass"
    assert judged(extra_loss=f"{max(reserve, 0) + 0.02} dB")["verdict"] == "fail"
    assert judged()["reserve"]["value"] == pytest.approx(reserve, abs=0.02)


def test_a_large_planned_budget_is_pickled_whole():
    links = list(pairwise(f"R{number}" for number in range(40)))
    budget = relay.budget(relay.Design(tables(links, {}, None, {"distance": "40 km", **PLAIN}, **NO_NOISE)))
    assert pickle.loads(pickle.dumps(budget)).to_dict() == budget.to_dict()


def test_check_follows_a_claim_on_the_way_back(tmp_path):
    ratio = figure(report(["AB", "BC"], objective=None), RATIO)["BA"]
    for claim, status in ((ratio, 0), (ratio + 3, 1)):
        claimed = {"AB": {"return": {"claimed": {RATIO: f"{claim:.1f} dB"}}}}
        relay.Design(tables(["AB", "BC"], hops=claimed, objective=None)).save(tmp_path / "claims.toml")
        assert run("check", tmp_path / "claims.toml").exit_code == status


def test_two_summits_are_not_shielded_by_a_level_earth_at_their_own_height():
    """A and D see each other over B and C, whose hops say that the ground between is low."""
    data = tables(defaults={"surface": "land", "height": "60 m"}, **NO_NOISE)
    for site in data["site"]:
        site["ground"] = "2000 m" if site["name"] in "AD" else "100 m"
    data["defaults"]["polarization"] = "horizontal"
    over_ground = exposure(relay.budget(relay.Design(data)).to_dict(), "CD", "AB")
    in_space = exposure(report(defaults={"polarization": "horizontal"}, **NO_NOISE), "CD", "AB")
    assert over_ground["by_terrain"]
    assert over_ground["level"]["value"] == pytest.approx(in_space["level"]["value"], abs=0.01)


@pytest.mark.parametrize(
    ("keys", "doubt"),
    [
        ({"hops": {"AB": {"frequency": "5945.2 MHz"}, "BC": {"frequency": "5974.85 MHz"}}}, "leakage"),
        (
            {
                "plan": {"arrangement": "ccir-383", "channel": [1, 3]},
                "defaults": {"diversity": {"frequency_spacing": "59.3 MHz"}},
            },
            "second carrier",
        ),
        ({"hops": {"CD": {"tx": {"latitude": 0.06, "longitude": -77.1}}}}, "sites elsewhere"),
        ({"defaults": {"diversity": {"frequency_spacing": "59.3 MHz"}}}, ""),
    ],
)
def test_a_pass_says_what_the_exposures_leave_out(keys, doubt):
    data = report(**keys, objective={"reliability": "99.99 %"})
    assert data["verdict"] == "pass"
    assert ("clear channel in the plan" in data["summary"]) == bool(doubt)
    assert doubt in " ".join(data["warnings"])


@pytest.mark.parametrize(("channel", "typed", "left"), [(1, 5974.85, 5945.2), ([1, 3], 5945.2, 6004.5)])
def test_a_typed_channel_does_not_drag_a_parallel_link_onto_it(channel, typed, left):
    data = tables(["AB"], plan={"arrangement": "ccir-383", "channel": channel}, **NO_NOISE)
    data["hop"].append({"name": "second", "from": "A", "to": "B", "frequency": f"{typed} MHz"})
    found = [hop["frequency"]["value"] for hop in relay.budget(relay.Design(data)).to_dict()["hops"]]
    assert found == pytest.approx([left, typed, typed + 252.04, left + 252.04])
