import pytest
from hypothesis import given
from hypothesis import strategies as st

import relay
from formulas import InputError
from relay.reading.terrain.coordinates import parse_coordinate
from tests.path.hops import figures, warnings
from tests.support import EXAMPLES, one_hop

COLTA = EXAMPLES / "path/colta.toml"


@pytest.mark.parametrize(
    "text",
    [
        "-0 23 33",
        "−0°23′33″",
        "0º23'33'' S",
        "S 0° 23' 33\"",
        "0 23 33 sur",
        "0:23:33s",
        "0°23,55' S",
        "-0,3925",
        "0.3925° S",
        "0° 23’ 33” S.",
    ],
)
def test_a_latitude_just_south_of_the_equator_stays_south(text):
    assert parse_coordinate(text, "latitude") == pytest.approx(-0.3925)


@given(st.integers(0, 179), st.integers(0, 59), st.integers(0, 59), st.sampled_from("EWO"), st.booleans())
def test_any_longitude_is_read_with_its_letter_on_either_side(degrees, minutes, seconds, letter, before):
    angle = f"{degrees}°{minutes}'{seconds}''"
    value = (degrees + minutes / 60 + seconds / 3600) * (1 if letter == "E" else -1)
    text = f"{letter} {angle}" if before else f"{angle}{letter}"
    assert parse_coordinate(text, "longitude") == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 61 0 S", "below 60"),
        ("78 44 27 W", "swapped"),
        ("-1 30 N", "disagree"),
        ("1.5 30", "decimals"),
        ("", "not a"),
    ],
)
def test_a_doubtful_latitude_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_coordinate(text, "latitude")


def between(start, end, **keys):
    tx, rx = ({"latitude": latitude, "longitude": longitude} for latitude, longitude in (start, end))
    return one_hop(**{"distance": None, "tx": tx, "rx": rx} | keys)


def test_a_degree_of_the_equator_and_of_the_meridian():
    east, north = figures(between((0, 179.5), (0, -179.5))), figures(between((0, 0), (1, 0)))
    assert (east["distance"], east["azimuth"], east["back_azimuth"]) == pytest.approx(
        (111.3195, 90, 270), abs=1e-3
    )
    assert (north["distance"], north["azimuth"], north["back_azimuth"]) == pytest.approx(
        (110.574, 0, 180), abs=1e-3
    )


def test_colta_gives_its_printed_bearings():
    lote, pulucate = figures(COLTA, 6), figures(COLTA, 7)
    assert (lote["azimuth"], lote["back_azimuth"], pulucate["azimuth"]) == pytest.approx(
        (176.1, 356.1, 102.8), abs=0.2
    )
    assert (lote["elevation"], pulucate["elevation"]) == pytest.approx((-1.87, -5.9), abs=0.04)
    assert lote["back_elevation"] > 0
    assert "diffraction_loss" not in lote


def test_a_stated_distance_wins_and_warns_only_where_the_coordinates_contradict_it():
    budget = relay.budget(COLTA)
    doubted = [n for n, hop in enumerate(budget.hops, 1) if hop.step("geodesic_distance").warnings]
    assert doubted == [1, 2, 3, 4, 12]
    assert budget.hops[3].distance.magnitude == 1.17


@pytest.mark.parametrize(
    ("sites", "message"),
    [
        ([{"name": "A", "latitude": 1}], "give both"),
        ([{"name": "A", "latitude": 91, "longitude": 0}], "at most 90"),
        ([{"name": "A"}, {"name": "a"}], "listed twice"),
        ([{"name": "A", "altitude": "3528 m"}], "write ground"),
        ([{"name": name, "latitude": 1, "longitude": 2} for name in "AB"], "same coordinates"),
    ],
)
def test_impossible_sites_are_refused(sites, message):
    with pytest.raises(relay.DesignError, match=message):
        relay.budget(one_hop().with_values({"site": sites}))


def test_a_misspelt_site_is_pointed_out():
    assert "No hop starts or ends at Bee" in warnings(one_hop().with_values({"site": [{"name": "Bee"}]}))


@pytest.mark.parametrize(
    ("keys", "k"),
    [
        ({"k_factor": "2/3"}, 2 / 3),
        ({"refractivity_gradient": "-78.5 N/km"}, 2),
        ({"surface_refractivity": 301}, 4 / 3),
    ],
)
def test_k_from_each_of_its_sources_sets_the_bulge(keys, k):
    hop = figures(one_hop(surface="sea", height="10 m", **keys))
    assert hop["k_factor"] == pytest.approx(k, rel=1e-3)
    assert hop["clearance"] == pytest.approx(10 - 20e3**2 / (2 * k * 6371e3), abs=0.01)
