"""Passive repeaters, against the link equation worked here and against each leg as a hop of its own."""

import pickle
from math import cos, log10, pi, radians

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic

import relay
from formulas import quantity

WAVELENGTH = 299_792_458 / 6.7e9
MIRROR = {"at": "30 km", "area": "48 m^2", "included_angle": "100 deg"}
RADIO = {"frequency": "6.7 GHz", "power": "1 W", "gain": "43 dBi", "threshold": "-75 dBm"}
CLIMATE = {"terrain_factor": 1, "climate_factor": 0.25}
PLACES = {"A": (10.0, -84.0), "M": (10.2, -84.0), "N": (10.18, -83.97), "B": (10.19, -83.95)}


def free_space(km):
    return 20 * log10(4 * pi * km * 1000 / WAVELENGTH)


def mirror(area, angle):
    return 20 * log10(4 * pi * area * cos(radians(angle / 2)) / WAVELENGTH**2)


def design(top=None, **keys):
    return relay.Design({"hop": [{"from": "A", "to": "B", **RADIO, **keys}], **(top or {})})


def data(top=None, **keys):
    return relay.budget(design(top, **keys)).to_dict()


def hop(top=None, **keys):
    return data(top, **keys)["hops"][0]


def sites(*names):
    return {"site": [{"name": n, "latitude": PLACES[n][0], "longitude": PLACES[n][1]} for n in names]}


def line(start, end):
    return Geodesic.WGS84.Inverse(*PLACES[start], *PLACES[end])


def profile(distance, ground):
    return {"distance": [f"{x} km" for x in distance], "ground": [f"{x} m" for x in ground]}


def test_a_mirror_joins_two_free_space_legs():
    found = data(distance="34 km", passive=MIRROR)
    loss = free_space(30) + free_space(4) - mirror(48, 100)
    assert found["hops"][0]["received_level"]["value"] == pytest.approx(30 + 86 - loss)
    assert [leg["distance"]["value"] for leg in found["hops"][0]["legs"]] == pytest.approx([30, 4])
    assert not found["warnings"]


def test_two_passives_make_three_legs():
    found = hop(distance="34 km", passive=[{"at": "2 km", "gain": "45 dBi", "feeder_loss": "1 dB"}, MIRROR])
    loss = free_space(2) + free_space(28) + free_space(4) - 89 - mirror(48, 100)
    assert found["basic_loss"]["value"] == pytest.approx(loss)


def test_a_site_gives_the_lengths_and_the_angle():
    found = data(sites("A", "M", "B"), passive={"via": "m", "area": "30 m²"}, duplex=True)
    first, second = line("M", "A"), line("M", "B")
    lengths = first["s12"] / 1000, second["s12"] / 1000
    loss = sum(map(free_space, lengths)) - mirror(30, abs(first["azi1"]) - second["azi1"])
    for each in found["hops"]:
        assert each["basic_loss"]["value"] == pytest.approx(loss, abs=0.01)
        assert each["distance"]["value"] == pytest.approx(sum(lengths), rel=1e-4)
    assert not found["warnings"]


def test_a_stated_length_stretches_the_legs_and_says_so():
    found = data(sites("A", "M", "B"), passive={"via": "M", "area": "30 m²"}, distance="50 km")
    assert sum(leg["distance"]["value"] for leg in found["hops"][0]["legs"]) == pytest.approx(50)
    assert any("distance by the coordinates" in warning for warning in found["warnings"])


GROUND = {"distance": "34 km", "height": "20 m", **CLIMATE}
RIDGE = profile([0, 12, 20, 30, 32, 34], [100, 290, 100, 500, 380, 200])
LEGS = profile([0, 12, 20, 30], [100, 290, 100, 500]), profile([0, 2, 4], [500, 380, 200])


@pytest.mark.parametrize("ground", [{"profile": RIDGE}, {"legs": [{"profile": leg} for leg in LEGS]}])
def test_each_leg_is_obstructed_and_fades_as_a_hop_of_its_own(ground):
    alone = [
        hop(profile=leg, tx={"height": tx}, rx={"height": rx}, **CLIMATE)
        for leg, tx, rx in zip(LEGS, ("20 m", "5 m"), ("5 m", "20 m"), strict=True)
    ]
    assert all(leg["diffraction_loss"]["value"] > 6 for leg in alone)
    found = data(passive=MIRROR | {"height": "5 m"}, duplex=True, **GROUND, **ground)
    for each in found["hops"]:
        for name in ("diffraction_loss", "fade_occurrence", "free_space_loss"):
            assert each[name]["value"] == pytest.approx(sum(leg[name]["value"] for leg in alone), rel=1e-3)
    assert not [warning for warning in found["warnings"] if "no result depends" in warning]


def test_an_obstacle_falls_on_its_own_leg_in_both_directions():
    keys = {"tx": {"altitude": "100 m"}, "rx": {"altitude": "200 m"}}
    alone = hop(
        distance="4 km",
        obstacles=[{"at": "1 km", "altitude": "430 m"}],
        **keys | {"tx": {"altitude": "500 m"}},
    )
    found = data(
        distance="34 km",
        passive=MIRROR | {"altitude": "500 m"},
        obstacles=[{"at": "31 km", "altitude": "430 m"}],
        duplex=True,
        **keys,
    )
    for each in found["hops"]:
        assert each["diffraction_loss"]["value"] == pytest.approx(alone["diffraction_loss"]["value"])


def test_a_leg_that_misses_its_clearance_fails_the_design():
    keys = {"passive": MIRROR | {"height": "5 m"}, "profile": RIDGE, "power": "1 kW", **GROUND}
    assert data(**keys, criteria=[{"fresnel": 0.6}])["verdict"] == "fail"


def test_a_leg_past_its_horizon_leaves_the_verdict_incomplete():
    keys = {"distance": "84 km", "height": "10 m", "power": "1 kW", **CLIMATE}
    found = data(
        {"objective": {"reliability": "99 %"}}, passive=MIRROR | {"at": "80 km", "height": "5 m"}, **keys
    )
    assert found["verdict"] == "incomplete"


@pytest.mark.parametrize(("spare", "warns"), [(0.99, True), (1.01, False)])
def test_the_near_field_warns(spare, warns):
    leg = spare * 2.5 * 4 * 48 * cos(radians(50)) / (pi * WAVELENGTH)
    found = data(distance="34 km", passive=MIRROR | {"at": f"{leg} m"})
    assert any("near field" in warning for warning in found["warnings"]) == warns


def test_solve_sizes_the_mirror():
    found = relay.solve(design(distance="34 km", passive=MIRROR), "passive.area", target="fade_margin=40 dB")
    short = 40 - (30 + 86 + 75 - free_space(30) - free_space(4) + mirror(48, 100))
    assert found.to_dict()["value"]["value"] == pytest.approx(48 * 10 ** (short / 20), rel=1e-3)


def test_an_array_of_places():
    places = np.array([2.0, 17.0, 30.0])
    found = hop(distance="34 km", passive=MIRROR | {"at": quantity(places, "km")})
    expected = [free_space(at) + free_space(34 - at) - mirror(48, 100) for at in places]
    assert found["basic_loss"]["value"] == pytest.approx(expected)


def test_an_array_of_places_beside_an_obstacle():
    def loss(at):
        keys = {"altitude": "100 m", "obstacles": [{"at": "10 km", "altitude": "190 m"}], "distance": "34 km"}
        return hop(passive=MIRROR | {"at": quantity(at, "km"), "altitude": "300 m"}, **keys)["basic_loss"][
            "value"
        ]

    assert loss(np.array([20.0, 30.0])) == pytest.approx([loss(20.0), loss(30.0)])
    with pytest.raises(relay.DesignError, match="another leg"):
        loss(np.array([5.0, 30.0]))


def test_a_budget_with_legs_is_pickled_whole():
    budget = relay.budget(design(distance="34 km", passive=MIRROR))
    assert pickle.loads(pickle.dumps(budget)).to_dict()["hops"][0]["legs"][1]["distance"]["value"] == 4


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"passive": MIRROR | {"at": "34 km"}}, "less than the hop's length"),
        ({"passive": [MIRROR, MIRROR | {"at": "2 km"}]}, "in order"),
        ({"passive": [MIRROR] * 3}, "limit of 2"),
        ({"passive": {"at": "3 km"}}, "area"),
        ({"passive": {"area": "9 m²", "included_angle": "9 deg"}}, "passive.1.at"),
        ({"passive": {"area": "9 m²", "at": "9 km"}}, "passive.1.included_angle"),
        ({"passive": {"area": "9 m²", "via": "Z"}}, "no site is named 'Z'"),
        ({"passive": {"area": "9 m²", "via": "B"}}, "end of the hop"),
        ({"passive": MIRROR, "profile": RIDGE, "height": "9 m"}, "give its height"),
        ({"passive": MIRROR, "legs": [{}]}, "has 2 legs"),
        ({"passive": MIRROR, "propagation": "troposcatter"}, "line-of-sight legs"),
    ],
)
def test_a_passive_that_cannot_be_is_refused(keys, named):
    with pytest.raises(relay.DesignError, match=named):
        data(distance="34 km", **keys)


def test_no_mirror_beats_free_space():
    """By images, an endless mirror leaves one straight path. The bare formula is 15 dB better here."""
    areas = np.array([5, 100, 400])
    passive = {"at": "0.3 km", "area": quantity(areas, "m^2"), "included_angle": "60 deg"}
    found = relay.budget(design(distance="30 km", passive=passive)).hops[0].basic_loss.magnitude
    small = free_space(0.3) + free_space(29.7) - mirror(5, 60)
    assert found == pytest.approx([small, free_space(30), free_space(30)])


@pytest.mark.parametrize("areas", [(60, 100), (100, 60)])
def test_two_mirrors_close_together_count_as_the_smaller(areas):
    pair = [
        {"at": f"{at} km", "area": f"{area} m^2", "included_angle": "60 deg"}
        for at, area in zip((20, 20.05), areas, strict=True)
    ]
    hops = data(distance="45 km", passive=pair, duplex=True)["hops"]
    loss = free_space(20) + free_space(25) - mirror(60, 60)
    assert [each["basic_loss"]["value"] for each in hops] == pytest.approx([loss, loss], abs=0.03)


def test_a_stated_angle_or_length_that_the_coordinates_deny_is_questioned():
    def said(**keys):
        found = data(sites("A", "M", "B"), **keys)["warnings"]
        return " ".join(warning for warning in found if "gain of the passive" in warning)

    angle = abs(line("M", "A")["azi1"] - line("M", "B")["azi1"])
    first, second = (line("M", end)["s12"] / 1000 for end in "AB")
    true = {"area": "20 m^2", "included_angle": f"{angle:.1f} deg"}
    placed = {"at": f"{first:.2f} km", **true}
    assert not said(passive={"via": "M", **true})
    assert not said(distance=f"{first + second:.2f} km", passive=placed)
    assert "coordinates make the angle" in said(passive={"via": "M", **true, "included_angle": "10 deg"})
    assert "its legs put" in said(
        distance=f"{first + second:.2f} km", passive={**placed, "included_angle": "10 deg"}
    )
    assert "its legs put" in said(distance="10 km", passive={"at": "5 km", "gain": "40 dBi"})
