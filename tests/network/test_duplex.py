"""The way back, against the same hop written from its other end."""

import pytest

import relay
from tests.network.by_hand import CLIMATE, RADIO, figure, report

NEAR = {"height": "35 m", "diameter": "3 m", "feeder": "60 m", "feeder_attenuation": "4 dB/100m"}
FAR = {"height": "20 m", "gain": "38 dBi", "branching_loss": "2 dB"}


def ground(back):
    def at(km):
        return f"{40 - km if back else km} km"

    points = sorted([(0, 100), (9, 128), (25, 90), (40, 160)], reverse=back)
    profile = {"distance": [at(km) for km, _ in points], "ground": [f"{metres} m" for _, metres in points]}
    echo = {"feeder": "rx" if back else "tx", "return_losses": ["26 dB", "28 dB"], "velocity_factor": 0.8}
    return {
        "profile": {"profile": profile, "surface": "land", "criteria": [{"fresnel": 0.6}]},
        "obstacle": {"ground": "100 m", "obstacles": [{"at": at(11), "altitude": "125 m", "radius": "2 km"}]},
        "rain": {
            "profile": profile,
            "frequency": "12 GHz",
            "rain_rate": "30 mm/h",
            "diversity": {"spacing": "9 m"},
        },
        "echo": {"distortion": {"echoes": [echo]}},
        "mirror": {"passive": {"at": at(37), "area": "20 m²", "included_angle": "80 deg"}},
        "scatter": {"propagation": "troposcatter", "climate": "equatorial", "distance": "150 km"},
    }


def hops(*tables, **defaults):
    defaults = {"distance": "40 km", "frequency": "2 GHz", **RADIO, **CLIMATE, **defaults}
    return relay.budget(
        relay.Design(baseband={"channels": 120}, defaults=defaults, hop=list(tables))
    ).to_dict()


def numbers(table, path=()):
    if isinstance(table, dict | list):
        for key, value in table.items() if isinstance(table, dict) else enumerate(table):
            yield from numbers(value, (*path, key))
    elif isinstance(table, float) and "at" not in path:
        yield path, table


@pytest.mark.parametrize("kind", ground(False))
def test_the_way_back_is_the_hop_written_from_its_other_end(kind):
    there = {"from": "A", "to": "B", "tx": NEAR, "rx": FAR, **ground(False)[kind]}
    back = {"from": "B", "to": "A", "tx": FAR, "rx": NEAR, **ground(True)[kind]}
    both = hops(there | {"duplex": True})
    assert dict(numbers(both["hops"][1])) == pytest.approx(dict(numbers(hops(back)["hops"][0])), rel=1e-6)
    assert figure(both, "path_loss")["AB"] == pytest.approx(figure(both, "path_loss")["BA"], abs=0.02)


@pytest.mark.parametrize("own", [{"power": "1 W"}, {"given": {"received_level": "-30 dBm"}}])
def test_what_the_defaults_say_of_the_way_back_beats_what_it_inherits(own):
    data = hops(
        {"from": "A", "to": "B", "gain": "30 dBi", **own}, duplex=True, **{"return": {"power": "1 mW"}}
    )
    assert figure(data, "received_level")["BA"] == pytest.approx(-figure(data, "path_loss")["BA"])


def test_a_given_eirp_belongs_to_its_own_transmitter():
    data = hops({"from": "A", "to": "B", "tx": NEAR, "rx": FAR, "duplex": True, "given": {"eirp": "80 dBm"}})
    assert figure(data, "eirp") == pytest.approx({"AB": 80, "BA": 36.99 + 38 - 2}, abs=0.001)


def test_a_weak_way_back_fails_a_named_route_and_a_spur():
    weak = {"return": {"power": "1 mW"}}
    for link in ("AB", "BD"):
        data = report(
            ["AB", "BC", "BD"],
            hops={link: weak},
            route={"sites": list("ABC")},
            plan=None,
            defaults={"frequency": "6 GHz"},
        )
        assert (data["verdict"], data["limiting"]["hop"]) == (
            "fail",
            f"{link[1]} – A" if link == "AB" else "D – B",
        )


def test_a_way_back_that_is_also_a_hop_is_refused():
    with pytest.raises(relay.DesignError, match="duplex: the way back is also"):
        report(["AB", "BA"])
