"""The figures that link engineers quote, against textbook problems and the link equation."""

from math import log10, sqrt

import numpy as np
import pytest

import formulas
import relay
from formulas import quantity
from tests.support import one_hop

BASEBAND = {"channels": 600}
RADIO = {"noise_figure": "7 dB", "npr": "55 dB", "basic_noise": "20 pW0p", "feeder_loss": "2 dB"}
CLIMATE = {"terrain_factor": 1, "climate_factor": 0.25}
KT = 10 * log10(1.380649e-23 * 290) + 30  # dBm in 1 Hz


def data(**keys):
    return relay.budget(one_hop(**keys)).to_dict()


def figures(**keys):
    return {k: v["value"] for k, v in data(**keys)["hops"][0].items() if isinstance(v, dict) and "value" in v}


def test_ghasemi_7_6():
    found = figures(
        distance="30 km",
        frequency="8.4 GHz",
        power="500 mW",
        threshold="-72 dBm",
        feeder_attenuation="6.5 dB/100m",
        tx={"gain": "42 dBi", "branching_loss": "2.6 dB", "feeder": "45 m"},
    )
    assert [found["eirp"], found["system_gain"]] == pytest.approx([63.46, 98.99], abs=0.01)


def test_the_field_is_that_of_free_space_less_any_excess():
    keys = {"power": "45 W", "gain": "10 dBi", "distance": "4.4 km", "frequency": "150 MHz"}
    volts = sqrt(30 * 450) / 4400
    assert figures(**keys)["field_strength"] == pytest.approx(20 * log10(volts * 1e6))
    assert figures(**keys, given={"diffraction_loss": "9 dB"})["field_strength"] == pytest.approx(
        79.43, abs=0.01
    )


def test_blake_s_cold_antenna():
    assert formulas.temperature_behind_feeder("120 K", "2 dB").magnitude == pytest.approx(182, abs=1)
    keys = {"power": "2 W", "tx": {"gain": "20 dBi"}, "rx": {"gain": "25 dBi"}, "if_bandwidth": "20 MHz"}
    found = figures(**keys, noise_figure="2 dB", antenna_temperature="182 K")
    assert [found["cnr"], found["receiver_temperature"]] == pytest.approx([38.09, 169.6], abs=0.03)


def test_roddy_9_5_needs_only_the_carrier_to_noise_ratio():
    baseband = {"channels": 24, "emphasis": "4 dB", "peak_factor": "13.57 dB"}
    design = relay.Design(baseband=baseband, hop=[{"from": "A", "to": "B", "given": {"cnr": "25 dB"}}])
    hop = relay.budget(design).to_dict()["hops"][0]
    assert [hop["thermal_snr"]["value"], hop["fade_margin"]["value"]] == pytest.approx([45.7, 15], abs=0.05)


def test_signal_to_noise_ratios_add_in_tandem_without_distances():
    hops = [{"from": a, "to": b, "given": {"total_snr": "60 dB"}} for a, b in ("AB", "BC")]
    route = relay.budget(relay.Design(baseband=BASEBAND, hop=hops)).to_dict()["route"]
    assert route["total_snr"]["value"] == pytest.approx(56.99, abs=0.01)


@pytest.mark.parametrize(("name", "unit"), [("cnr", "dB"), ("eirp", "dBm"), ("field_strength", "dBµV/m")])
@pytest.mark.parametrize("more", [{}, {"path_loss": "70 dB"}])
def test_a_given_level_moves_the_noise_the_margin_and_the_reserve(name, unit, more):
    keys = {"baseband": BASEBAND, "objective": {"standard": "ccir-395"}, **RADIO, **CLIMATE}
    before = data(**keys, given=more)
    after = data(**keys, given=more | {name: f"{before['hops'][0][name]['value'] - 4} {unit}"})
    for figure in ("received_level", "thermal_snr", "fade_margin"):
        assert after["hops"][0][figure]["value"] == pytest.approx(before["hops"][0][figure]["value"] - 4)
    assert after["reserve"]["value"] == pytest.approx(before["reserve"]["value"] - 4, abs=0.03)


def test_a_given_eirp_needs_no_transmitter():
    found = figures(
        power=None, gain=None, rx={"gain": "40 dBi"}, threshold="-70 dBm", given={"eirp": "70 dBm"}
    )
    assert found["fade_margin"] == pytest.approx(70 - 140.05 + 40 + 70, abs=0.01)


def test_a_given_system_gain_needs_no_power_or_threshold():
    assert figures(power=None, given={"system_gain": "100 dB"})["fade_margin"] == pytest.approx(
        39.95, abs=0.01
    )


@pytest.mark.parametrize("keys", [{}, {"threshold": "-90 dBm"}, {"noise_figure": "7 dB"}])
def test_a_carrier_that_is_given_below_threshold_fails(keys):
    assert data(baseband=BASEBAND, given={"cnr": "6 dB"}, **keys)["verdict"] == "fail"


def test_a_given_level_far_from_the_link_s_own_is_questioned():
    warnings = data(baseband=BASEBAND, given={"cnr": "90 dB"}, **RADIO)["warnings"]
    assert any("given.cnr" in warning and "check both" in warning for warning in warnings)


def test_minutes_of_outage_are_judged_like_an_availability():
    keys = {"objective": {"reliability": "99.99 %"}, "threshold": "-75 dBm", **CLIMATE}
    found = figures(**keys)
    assert found["outage_time"] == pytest.approx(found["outage"] / 100 * 365.25 * 24 * 60)
    verdicts = [data(**keys, given={"outage_time": time})["verdict"] for time in ("52 min", "53 min")]
    assert verdicts == ["pass", "fail"]


def test_a_cascade_is_the_sum_of_its_temperatures():
    rng = np.random.default_rng(14)
    for count in (1, 2, 5):
        temperatures, gains = rng.uniform(30, 3000, count), rng.uniform(-3, 20, count)
        stages = [
            {"noise_temperature": f"{t} K", "gain": f"{g} dB"}
            for t, g in zip(temperatures, gains, strict=True)
        ]
        before = 10 ** ((np.cumsum(gains) - gains) / 10)
        expected = 2 + 10 * log10(1 + sum(temperatures / before) / 290)
        found = figures(receiver=[{"name": "filter", "loss": "2 dB"}, *stages], if_bandwidth="1 MHz")
        assert [found["noise_figure"], found["threshold"]] == pytest.approx([expected, KT + 70 + expected])


def test_roddy_and_coolen_4_15_1():
    stages = [{"noise_figure": "9 dB", "gain": "15 dB"}, {"noise_figure": "20 dB"}]
    assert figures(receiver=stages)["noise_figure"] == pytest.approx(10.44, abs=0.01)


def test_the_nearer_of_a_noise_figure_and_a_cascade_wins():
    stages = [{"noise_figure": "3 dB"}]
    hops = [{"from": "A", "to": "B", "noise_figure": "9 dB"}, {"from": "B", "to": "C"}]
    defaults = {"distance": "9 km", "frequency": "2 GHz", "receiver": stages}
    found = relay.budget(relay.Design(defaults=defaults, hop=hops)).to_dict()["hops"]
    assert [hop["noise_figure"]["value"] for hop in found] == [9, 3]


def test_an_overloaded_receiver_fails():
    keys = {"objective": {"reliability": "99 %"}, "threshold": "-75 dBm", **CLIMATE}  # receives −30.05 dBm
    assert [data(**keys, overload=level)["verdict"] for level in ("-30 dBm", "-30.1 dBm")] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("pilot", "bandwidth"),
    [
        ({"frequency": "8500 kHz", "deviation": "140 kHz"}, 17.0),  # 47 CFR 2.202's example
        ({"frequency": "8500 kHz", "deviation": "141 kHz"}, 17.0 + 2 * 1.929),
        ({"frequency": "8500 kHz"}, 17.0 + 2 * 1.929),
        ({"frequency": "3200 kHz", "deviation": "100 kHz"}, 2 * (2.54 + 1.929)),
        ({"frequency": "30 kHz"}, 2 * (2.54 + 1.929)),
    ],
)
def test_the_pilot_in_the_necessary_bandwidth(pilot, bandwidth):
    found = data(baseband=BASEBAND | {"load": "8.182 dBm0", "pilot": pilot})["baseband"]
    assert found["bandwidth"]["value"] == pytest.approx(bandwidth, abs=0.01)


def test_p530_gives_the_occurrence_and_the_year():
    keys = {"fading": "p530", "point_gradient": "-350 N/km", "terrain_spread": "40 m", "distance": "50 km"}
    ends = {
        end: {"altitude": f"{altitude} m", "latitude": latitude, "longitude": 10}
        for end, altitude, latitude in (("tx", 120, 59.775), ("rx", 300, 60.225))
    }
    found = figures(**keys, **ends, threshold="-72 dBm")
    year = 10.5 - 5.6 * log10(1.1 - 0.5**0.7) - 2.7 * log10(50) + 1.7 * log10(4.6)
    assert found["fade_occurrence"] == pytest.approx(24.47, abs=0.01)
    assert found["outage"] == pytest.approx(24.471 * 10 ** (-(year + found["fade_margin"]) / 10), rel=1e-3)


@pytest.mark.parametrize(
    ("latitude", "distance", "conversion"),
    [
        (0, 50, 10.5 - 5.6 * log10(2.1) - 2.7 * log10(50)),
        (-30, 50, 10.5 - 5.6 * log10(1.1 + 0.5**0.7) - 2.7 * log10(50)),
        (85, 10, 10.8),
    ],
)
def test_p530_s_year_by_latitude(latitude, distance, conversion):
    factor = formulas.p530_climate_factor(f"{latitude} deg", f"{distance} km", "0 mrad")
    assert factor == pytest.approx(10 ** (-conversion / 10))


def test_the_regulation_s_load_under_60_channels():
    found = data(baseband={"channels": 24, "loading": "fcc"})["baseband"]
    assert found["load"]["value"] == pytest.approx(2.6 + 2 * log10(24))


def test_one_tone_through_threshold():
    assert formulas.tone_snr("20 dB", 5).magnitude == pytest.approx(46.5, abs=0.05)
    with pytest.warns(formulas.RangeWarning, match="under 3 dB"):  # the book draws its curve that far
        curve = formulas.snr_through_threshold(quantity(np.array([10.0, 30.0]), "dB"), 10)
    assert curve.magnitude == pytest.approx([7.90, 51.76], abs=0.01)


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"receiver": [{"noise_figure": "3 dB"}] * 2}, "stage 1: give its gain"),
        ({"receiver": [{"gain": "3 dB"}]}, "noise_figure or noise_temperature"),
        ({"receiver": []}, "is empty"),
        ({"receiver": [{"loss": "1 dB"}], "noise_figure": "3 dB"}, "keep one"),
        ({"point_gradient": "350 N/km"}, "point_gradient"),
    ],
)
def test_nonsense_is_refused(keys, named):
    with pytest.raises(relay.DesignError, match=named):
        data(**keys)
