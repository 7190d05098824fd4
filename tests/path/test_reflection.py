import numpy as np
import pytest

from formulas import quantity
from tests.path.hops import RADIUS, figures, over, warnings
from tests.support import one_hop

WAVELENGTH = 299_792_458 / 6e9


def sea(tx=200, rx=60, **keys):
    return one_hop(**{"surface": "sea", "tx": {"height": f"{tx} m"}, "rx": {"height": f"{rx} m"}} | keys)


def test_the_point_and_the_detour_are_those_of_the_shortest_way_by_the_sphere():
    arc = np.linspace(0, 40e3, 40_001)
    tx, rx, surface = RADIUS + 200, (RADIUS + 60) * np.exp(40e3j / RADIUS), RADIUS * np.exp(1j * arc / RADIUS)
    detour = abs(surface - tx) + abs(surface - rx) - abs(rx - tx)
    hop = figures(sea())
    assert hop["reflection_point"] == pytest.approx(arc[detour.argmin()] / 1000, abs=0.02)
    assert hop["path_difference"] == pytest.approx(detour.min(), rel=1e-3)


def test_a_vertical_wave_is_not_reflected_at_brewsters_angle():
    keys = {
        "distance": "1 km",
        "gain": "0 dBi",
        "surface": "land",
        "permittivity": 4,
        "conductivity": "0 S/m",
    }
    assert figures(sea(250, 250, polarization="vertical", **keys))["reflection_coefficient"] < 1e-3
    # There the horizontal coefficient is (n² − 1)/(n² + 1).
    assert figures(sea(250, 250, **keys))["reflection_coefficient"] == pytest.approx(0.6, abs=1e-3)


def test_the_height_pattern_swings_as_far_and_as_often_as_is_reported():
    hop, heights = figures(sea()), np.linspace(52, 68, 1601)
    loss = figures(sea().with_values({"rx.height": quantity(heights, "m")}))["reflection_loss"]
    nulls = heights[1:-1][(loss[1:-1] > loss[:-2]) & (loss[1:-1] > loss[2:])]
    assert np.diff(nulls).mean() / 2 == pytest.approx(hop["rx.best_spacing"], rel=0.03)
    assert (loss.max(), np.ptp(loss)) == pytest.approx((hop["reflection_fade"], hop["fade_range"]), abs=0.5)


def test_roughness_weakens_the_reflection_as_random_heights_do():
    hop = figures(sea(roughness="0.8 m"))
    heights = np.random.default_rng(2).normal(0, 0.8, 200_000)
    phases = 4 * np.pi * heights * np.sin(hop["grazing_angle"] / 1000) / WAVELENGTH
    assert hop["roughness_factor"] == pytest.approx(np.cos(phases).mean(), abs=0.005)


def test_reflection_is_left_out_of_the_median_loss_and_of_a_blocked_hop():
    hop = figures(sea())
    assert hop["basic_loss"] == hop["free_space_loss"]
    assert "reflection_point" not in figures(sea(10, 10))


def test_a_fade_deeper_than_the_margin_warns():
    assert "exceeds the fade margin" in warnings(sea(threshold="-35 dBm"))
    assert "exceeds the fade margin" not in warnings(sea(threshold="-75 dBm"))


def test_terrain_that_spoils_the_reflection_warns():
    def shore(*ground):
        return warnings(
            over([0, 1, 8, 9, 10, 19, 20, 21, 39, 40], [150, 0, 0, *ground, 0, 0, 150], surface="sea")
        )

    assert "blocks the reflected ray" in shore(130, 0, 0, 0)
    assert "not on the surface" in shore(0, 0, 0, 40)
    assert "reflection point" not in shore(0, 0, 0, 0)
