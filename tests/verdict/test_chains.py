"""Every chain is judged whole, in each direction that the design describes."""

from itertools import pairwise, permutations

import pytest

from relay.design import routes
from tests.verdict.by_hand import budget, said


def judged(result):
    return {route.name: route.objectives["long_term"].limit.magnitude for route in result.routes}


def test_naming_part_of_a_chain_leaves_the_whole_judged():
    # Each hop makes 254 pW0p: one is allowed 350, but three only 650.
    result = budget("AB", "BC", "CD", route=["AB"], basic_noise="220 pW0p", power="20 W")
    assert judged(result) == {"A – B": 350, "A – D": 650}
    assert [route.objectives["long_term"].met for route in result.routes] == [True, False]
    assert result.verdict == "fail"


def test_named_routes_that_cover_a_chain_stand_for_it():
    assert judged(budget("AB", "BC", "CD", route=["AB", "BCD"])) == {"A – B": 350, "B – D": 500}


def test_the_way_back_is_judged_apart():
    result = budget("AB", "BC", ("CB", {"power": "10 mW"}), "BA")
    assert judged(result) == {"A – C": 500, "C – A": 500}
    assert (result.verdict, result.to_dict()["limiting"]["hop"]) == ("fail", "C – B")


def test_a_route_against_its_hops_says_so():
    assert said(budget("AB", "BC", route=["CBA"]), "against the direction", "A – B", "B – C")
    assert not budget("AB", "BC", route=["ABC"]).warnings


@pytest.mark.parametrize("hops", list(permutations(["AB", "BC", "CA"]))[:3])
def test_every_run_round_a_ring_is_judged_whatever_the_order(hops):
    assert judged(budget(*hops)) == {"A – C": 500, "B – A": 500, "C – B": 500}


def test_a_ring_with_a_tail_has_the_runs_that_start_inside_it():
    assert judged(budget("XA", "AB", "BC", "CA")) == {"X – C": 650, "B – A": 500, "C – B": 500}


def test_chains_that_are_cut_for_their_number_are_reported(monkeypatch):
    monkeypatch.setattr(routes, "MOST_IN_ROUTES", 3)
    assert said(budget("AB", "BC", "BD"), "cut at its junctions")


def test_840_km_added_up_in_binary_keeps_its_band():
    hops = [(pair, {"distance": "56.00000000000001 km"}) for pair in pairwise("ABCDEFGHIJKLMNOP")]
    assert budget(*hops).objectives["long_term"].limit.magnitude == pytest.approx(3 * 840 + 200)
