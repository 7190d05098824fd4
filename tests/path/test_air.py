import numpy as np
import pytest

import relay
from formulas import quantity
from tests.path.hops import figures, warnings
from tests.support import EXAMPLES, one_hop

RAINY = {
    "distance": "20 km",
    "frequency": "14.25 GHz",
    "threshold": "-70 dBm",
    "rain_rate": "50 mm/h",
    "terrain_factor": 1,
    "climate_factor": 0.25,
}


def test_gases_count_only_when_asked_for():
    assert "gas_loss" not in figures(one_hop(frequency="2 GHz"))
    hop = figures(one_hop(frequency="2 GHz", atmosphere="standard"))
    assert hop["basic_loss"] - hop["free_space_loss"] == pytest.approx(
        40 * 0.00692042, rel=1e-5
    )  # ITU-R's table


def test_the_lines_of_water_and_oxygen_stand_where_they_should():
    gigahertz = np.arange(10, 100, 0.25)
    hop = figures(one_hop(frequency=quantity(gigahertz, "GHz"), atmosphere=True))
    assert gigahertz[hop["vapour_attenuation"][gigahertz < 35].argmax()] == pytest.approx(22.5, abs=0.5)
    assert gigahertz[hop["oxygen_attenuation"].argmax()] == pytest.approx(60.5, abs=1)
    assert hop["oxygen_attenuation"].max() == pytest.approx(15, abs=0.5)


def test_a_hops_humidity_replaces_the_default_vapour_density():
    design = one_hop(atmosphere={"humidity": "50 %"})
    defaults = {"atmosphere": {"temperature": "30 °C", "vapour_density": "1 g/m³"}}
    hop = figures(design.with_values({"defaults": defaults}))
    assert hop["atmosphere.vapour_density"] == pytest.approx(
        30.4 / 2, rel=0.01
    )  # saturated air holds 30.4 g/m³


def test_the_rain_outage_is_the_time_at_which_the_fade_equals_the_margin():
    hop = figures(one_hop(**RAINY))
    c0, p = 0.12 + 0.4 * np.log10(1.425) ** 0.8, hop["rain_outage"]
    c1, c2, c3 = 0.07**c0 * 0.12 ** (1 - c0), 0.855 * c0 + 0.546 * (1 - c0), 0.139 * c0 + 0.043 * (1 - c0)
    assert hop["rain_fade"] * c1 * p ** -(c2 + c3 * np.log10(p)) == pytest.approx(hop["fade_margin"])
    assert hop["availability"] == pytest.approx(100 - p - hop["outage"])


def test_rain_takes_more_from_a_horizontal_wave():
    fades = [figures(one_hop(polarization=name, **RAINY))["rain_fade"] for name in ("vertical", "horizontal")]
    assert fades[0] < fades[1]


@pytest.mark.parametrize("diversity", [None, {"spacing": "10 m"}])
def test_the_required_power_gives_the_reliability_with_rain_and_multipath_together(diversity):
    design = one_hop(objective={"reliability": "99.995 %"}, diversity=diversity, **RAINY)
    assert relay.budget(design).verdict == "fail"
    assert relay.budget(design.with_values({"rain_rate": "1 mm/h"})).verdict == "pass"
    enough = design.with_values({"power": f"{figures(design)['required_power']!r} dBm"})
    assert figures(enough)["availability"] == pytest.approx(99.995, abs=1e-8)


def test_foliage_and_a_splitter_enter_the_path_loss():
    added = (
        figures(one_hop(foliage="10 m", splitter={"ways": 4}))["path_loss"] - figures(one_hop())["path_loss"]
    )
    assert added == pytest.approx(0.2 * 6000**0.3 * 10**0.6 + 6.0206, abs=1e-3)
    assert "range of validity" in warnings(one_hop(foliage="900 m"))


def test_a_threshold_in_microvolts():
    hop = figures(one_hop(threshold="500 µV at 75 Ω"))
    assert hop["required_power"] - hop["path_loss"] == pytest.approx(10 * np.log10(500e-6**2 / 75 * 1000))


def test_juanjui_has_its_printed_effective_heights():
    hop = figures(EXAMPLES / "path/juanjui.toml")
    # The other three do not follow from the altitudes as printed.
    printed = {1: 11.9, 3: 35.5, 4: 32.7, 5: 35.9, 8: -53.2}
    assert {n: hop[f"radials.{n}.effective_height"] for n in printed} == pytest.approx(printed, abs=0.1)


@pytest.mark.parametrize("polarization", ["horizontal", "vertical"])
@pytest.mark.parametrize("distance", ["4.4 km", "55 km"])
def test_rain_below_1_ghz_is_that_at_1_ghz(polarization, distance):
    keys = RAINY | {"distance": distance, "polarization": polarization, "rain_rate": "95 mm/h"}
    design = one_hop(**keys | {"frequency": quantity([30, 182.5, 450, 999, 1000], "MHz")})
    hop = figures(design)
    k, exponent = {"horizontal": (0.0000259, 0.9691), "vertical": (0.0000308, 0.8592)}[polarization]
    assert hop["rain_attenuation"] == pytest.approx([k * 95**exponent] * 5, rel=0.003)
    assert np.ptp(hop["rain_fade"]) == 0
    assert "below 1 GHz" in warnings(design)
    assert "below 1 GHz" not in warnings(one_hop(**keys | {"frequency": "1000 MHz"}))
