import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relay
from tests.support import EXAMPLES, one_hop, run

KEYS = {"propagation": "troposcatter", "climate": "continental-temperate", "frequency": "2 GHz"}


def scatter_hop(**keys):
    return relay.budget(one_hop(**(KEYS | {"distance": "200 km", "height": "30 m"} | keys))).hops[0]


def test_the_scatter_angle_over_a_smooth_earth():
    radius = 6370 / (1 - 0.04665 * np.exp(0.005577 * 301))
    between_horizons = 200 - 2 * np.sqrt(2 * radius * 0.030)
    assert scatter_hop().scatter_angle.m_as("rad") == pytest.approx(between_horizons / radius, rel=1e-3)


def test_the_scatter_angle_from_stated_horizons():
    hop = scatter_hop(altitude="130 m", horizon_distance="10 km", horizon_altitude="230 m", k_factor=4 / 3)
    radius = 6371 * 4 / 3
    assert hop.scatter_angle.m_as("rad") == pytest.approx(200 / radius + 2 * (0.01 - 5 / radius), rel=1e-3)


def test_a_given_figure_that_plays_no_part_is_pointed_out():
    design = one_hop(**KEYS, distance="200 km", height="30 m", given={"diffraction_loss": "20 dB"})
    assert "A – B: no result depends on given.diffraction_loss." in relay.budget(design).warnings


def test_a_hop_within_the_horizon_is_told_so():
    with pytest.raises(relay.DesignError, match="not beyond the horizon"):
        scatter_hop(distance="40 km")


def test_inland_sites_are_not_set_over_the_sea_in_silence():
    with pytest.raises(relay.DesignError, match='add surface = "land"'):
        scatter_hop(ground="3200 m")
    assert "the site is high" in scatter_hop(ground="80 m").step("tx.horizon_angle").warnings[0]
    inland = scatter_hop(ground="3200 m", surface="land")
    assert inland.scatter_angle.magnitude == pytest.approx(scatter_hop().scatter_angle.magnitude, rel=0.01)


@settings(max_examples=15)
@given(st.floats(120, 500), st.floats(10, 100), st.floats(10, 100))
def test_swapping_the_ends_leaves_the_loss_unchanged(km, one, other):
    there, back = (
        scatter_hop(distance=f"{km} km", tx={"height": f"{a} m"}, rx={"height": f"{b} m"}).basic_loss
        for a, b in ((one, other), (other, one))
    )
    assert there.magnitude == pytest.approx(back.magnitude, abs=1e-6)


def test_the_memo_sets_the_classical_figure_beside_the_exact_one(tmp_path):
    run("memo", EXAMPLES / "campeche-1982.toml", "-o", tmp_path / "memo.md")
    design = relay.load(EXAMPLES / "campeche-1982.toml").with_values({"objective.tandem": "exact"})
    exact = relay.budget(design).objectives["short_term"].noise.magnitude
    row = next(
        line
        for line in (tmp_path / "memo.md").read_text(encoding="utf-8").splitlines()
        if line.startswith("| Short-term clause") and f"{exact:.0f}" in line
    )
    assert "47369" in row
