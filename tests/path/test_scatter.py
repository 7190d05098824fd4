import numpy as np
import pytest

import relay
from tests.path.hops import figures, over, warnings
from tests.support import one_hop

SCATTER = {"propagation": "troposcatter", "climate": "continental-temperate", "frequency": "2 GHz"}
RIDGES = [0, 9, 10, 11, 179, 180, 181, 200], [100, 100, 200, 100, 100, 260, 100, 100]


def test_a_profile_gives_the_horizons_that_could_be_stated():
    ends = {
        "tx": {"horizon_distance": "10 km", "horizon_altitude": "200 m"},
        "rx": {"horizon_distance": "20 km", "horizon_altitude": "260 m"},
    }
    stated = figures(one_hop(distance="200 km", ground="100 m", height="20 m", **ends, **SCATTER))
    found = figures(over(*RIDGES, **SCATTER))
    assert found["scatter_angle"] == pytest.approx(stated["scatter_angle"])
    assert found["basic_loss"] == pytest.approx(stated["basic_loss"], abs=0.01)


def test_a_level_profile_is_the_smooth_earth():
    smooth = figures(one_hop(distance="200 km", height="20 m", **SCATTER))
    assert figures(over([0, 200], [0, 0], **SCATTER))["basic_loss"] == pytest.approx(
        smooth["basic_loss"], abs=0.01
    )


def test_scatter_is_refused_on_an_open_path():
    with pytest.raises(relay.DesignError, match="not beyond the horizon"):
        relay.budget(over([0, 10], [0, 0], **SCATTER))


@pytest.mark.parametrize("length", [45, 60, 65, 70, 75, 80, 120])
def test_the_other_mechanism_is_shown_within_15_db_or_when_stronger(length):
    by_scatter = over([0, length], [0, 0], **SCATTER)
    by_diffraction = over([0, length], [0, 0], frequency="2 GHz", atmosphere="standard")
    scatter, diffraction = figures(by_scatter), figures(by_diffraction)
    lead = diffraction["basic_loss"] - scatter["basic_loss"]
    assert ("scatter_basic_loss" in diffraction) == (lead >= -15)
    assert ("diffraction_basic_loss" in scatter) == (lead <= 15)
    assert ("troposcatter" in warnings(by_diffraction)) == (lead > 0)
    assert "diffraction_loss" not in scatter


def test_absorption_is_the_gases_summed_along_the_rays():
    hop = figures(one_hop(distance="400 km", height="30 m", **SCATTER))
    radius = hop["effective_radius"]
    beyond = np.linspace(0, 200, 2001) - np.sqrt(2 * radius * 0.03)
    altitude = beyond**2 / (2 * radius)
    # ITU-R's attenuations at 2 GHz, in dB/km.
    summed = 400 * np.mean(0.006716 * np.exp(-altitude / 6) + 0.000204 * np.exp(-altitude / 2))
    assert hop["absorption"] == pytest.approx(summed, rel=0.01)
    assert figures(one_hop(distance="400 km", height="30 m", atmosphere="none", **SCATTER))["absorption"] == 0
