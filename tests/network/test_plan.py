"""Frequencies by the plan, against the arrangements' formulas; and what it says of typed ones."""

import pytest

import relay
from tests.network.by_hand import figure, report, tables

LOW = {n: round(6175 - 259.45 + 29.65 * n, 2) for n in range(1, 9)}
HIGH = {n: round(6175 - 7.41 + 29.65 * n, 2) for n in range(1, 9)}
PLACES = {"A": (0, 0), "B": (0.3, 0.1), "C": (0.3, 0.5), "D": (-0.1, 0.4), "E": (0.6, 0.7)}


def planned(links, hops=None, defaults=None, **plan):
    return report(links, PLACES, hops, defaults, objective=None, plan=plan)


def typed(there, back=None):
    return {"frequency": f"{there} MHz", "return": back and {"frequency": f"{back} MHz"}}


def said(data, words):
    return [warning for warning in data["warnings"] if words in warning]


@pytest.mark.parametrize(
    ("plan", "low", "high"),
    [
        ({"arrangement": "ccir-283", "centre": "2203 MHz", "channel": 2}, 2122.5, 2241.5),
        ({"arrangement": "ccir-382", "channel": 1}, 3824.5, 4037.5),
        ({"arrangement": "ccir-383", "channel": 8}, 6152.75, 6404.79),
        ({"arrangement": "ccir-385", "channel": 20}, 7261, 7422),
        ({"arrangement": "ccir-386", "channel": 1}, 7747.7, 8059.02),
        ({"arrangement": "ccir-387", "channel": 12}, 11135, 11665),
    ],
)
def test_the_halves_alternate(plan, low, high):
    assert figure(planned(["AB", "BC"], **plan), "frequency") == {
        "AB": low,
        "BC": high,
        "CB": low,
        "BA": high,
    }


def test_four_frequencies_alternate_round_a_ring_and_over_reach_is_cross_polar():
    plan = {"arrangement": "ccir-383", "channel": 2, "scheme": "four-frequency"}
    data = planned(["AB", "BC", "CD", "DA"], **plan)
    assert [figure(data, "frequency")[hop] for hop in ("AB", "BC", "CD", "DA")] == [
        LOW[2],
        HIGH[4],
        LOW[2],
        HIGH[4],
    ]
    assert not said(data, "ring of")
    polarization = figure(planned(["AB", "BC", "CE"], **plan), "polarization")
    assert polarization["AB"] == polarization["BA"] != polarization["CE"]


@pytest.mark.parametrize("hop", [typed(HIGH[5]), {"return": {"frequency": f"{LOW[5]} MHz"}}])
def test_one_typed_frequency_settles_its_way_back_and_the_halves(hop):
    found = figure(planned(["AB", "BC"], {"AB": hop}, arrangement="ccir-383", channel=1), "frequency")
    assert found == {"AB": HIGH[5], "BA": LOW[5], "BC": LOW[1], "CB": HIGH[1]}


def test_each_of_two_parallel_hops_returns_on_its_own_channel():
    hops = [{"from": "A", "to": "B", **typed(LOW[n])} for n in (1, 3)]
    data = report(["AB"], hop=hops, plan={"arrangement": "ccir-383"})
    assert [hop["frequency"]["value"] for hop in data["hops"]] == [LOW[1], LOW[3], HIGH[3], HIGH[1]]
    assert data["verdict"] == "pass"


def test_a_radios_frequency_is_not_also_that_of_the_way_back():
    keys = {"radio": {"r": typed(LOW[3])}, "plan": {"arrangement": "ccir-383"}}
    assert figure(report(["AB"], defaults={"radio": "r"}, **keys), "frequency") == {
        "AB": LOW[3],
        "BA": HIGH[3],
    }


def test_a_site_that_sends_and_receives_in_one_half_is_named():
    hops = {"AB": typed(LOW[1], HIGH[1]), "BC": typed(LOW[5], HIGH[5]), "CE": typed(11200, 11700)}
    for plan in ({}, {"arrangement": "ccir-383"}):
        assert said(planned(["AB", "BC", "CE"], hops, **plan), "one half")[0].startswith("B both")


@pytest.mark.parametrize("plan", [{}, {"arrangement": "ccir-383"}])
def test_an_odd_ring_is_named_and_fails(plan):
    hops = {"AB": typed(LOW[1], HIGH[1]), "BC": typed(HIGH[1], LOW[1]), "CA": typed(LOW[1], HIGH[1])}
    data = planned(list(hops), hops, **plan)
    assert said(data, "ring of an odd number")
    assert data["verdict"] == "fail"


@pytest.mark.parametrize("link", ["AB", "BC", "CA"])
def test_another_band_on_any_link_cures_an_odd_ring(link):
    data = planned(["AB", "BC", "CA"], {link: typed(7128, 7289)}, arrangement="ccir-383", channel=1)
    assert not said(data, "ring of") + said(data, "one half")
    assert all(figure(data, "plan_met").values())


def test_a_frequency_between_channels_is_named():
    assert said(planned(["AB"], {"AB": typed(5950, HIGH[1])}, arrangement="ccir-383"), "is no channel")


@pytest.mark.parametrize("from_file", [False, True])
def test_an_empty_plan_is_saved(tmp_path, from_file):
    design = relay.Design(tables(["AB"], defaults={"frequency": "6 GHz"}, plan={}))
    for name in ("one.toml", "two.toml")[: 1 + from_file]:
        design.with_values({"power": "4 W"}).save(tmp_path / name)
        design = relay.load(tmp_path / name)
    assert relay.budget(design).to_dict()["limiting"]["clause"] == "plan"


@pytest.mark.parametrize(
    ("plan", "named"),
    [
        ({"arrangement": "ccir-383", "channel": 9}, "channels 1 to 8"),
        ({"channel": 1}, "add arrangement"),
        ({"arrangement": "ccir-838", "channel": 1}, "arrangement: .*not known"),
        ({"arrangement": "ccir-383", "channel": [1, 1]}, "two different channels"),
        ({"arrangement": "ccir-383", "channel": 1, "centre": "6.175 MHz"}, "centre"),
        ({"arrangement": "ccir-383"}, "frequency"),
    ],
)
def test_a_plan_that_cannot_be_is_refused(plan, named):
    with pytest.raises(relay.DesignError, match=named):
        planned(["AB"], **plan)
