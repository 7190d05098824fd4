import numpy as np
import pytest

import relay
from tests.path.hops import RADIUS, figures, over, profile, warnings
from tests.support import EXAMPLES, one_hop

HILL = [0, 14, 15, 16, 40], [50, 40, 95, 40, 60]


def test_campeche_needs_its_printed_towers():
    towers = [figures(EXAMPLES / "path/campeche.toml", hop)["required_height"] for hop in range(3)]
    assert towers == pytest.approx([191.08, 117.70, 145.72], abs=0.4)


def test_huallaga_has_its_printed_clearances():
    found = [figures(EXAMPLES / "path/huallaga.toml", hop)["clearance"] for hop in range(3)]
    assert found == pytest.approx([-105.4, -21.6, -315], abs=0.3)


def test_the_earth_bulges_between_two_far_rows():
    hop = figures(over([0, 40], [0, 0]))
    assert hop["clearance"] == pytest.approx(20 - 20e3**2 / (2 * RADIUS))
    assert hop["obstacle_distance"] == pytest.approx(20)


@pytest.mark.parametrize(
    ("ground", "height", "name"),
    [
        (HILL, 90, "clear"),
        (HILL, 70, "grazing"),
        (HILL, 50, "obstructed"),
        (([0, 40], [0, 0]), 20, "beyond the horizon"),
    ],
)
def test_the_class_of_path(ground, height, name):
    assert figures(over(*ground, height=f"{height} m"))["path_class"] == name


@pytest.mark.parametrize("end", ["tx.", "rx.", ""])
def test_the_least_height_just_meets_the_strictest_criterion(end):
    design = over(*HILL, criteria=[{"fresnel": 1}, {"k_factor": "2/3", "fresnel": 0.3}])
    assert "short of the 0.3 required" in warnings(design)
    raised = design.with_values({f"{end}height": f"{figures(design)[f'{end}required_height']!r} m"})
    hop = figures(raised)
    assert hop["criteria.1.clearance_ratio"] > 1
    assert hop["criteria.2.clearance_ratio"] == pytest.approx(0.3)
    assert "short of" not in warnings(raised)


def test_cover_and_obstacles_stand_on_the_ground():
    bare = figures(over(*HILL))["clearance"]
    for keys in (
        {"cover": "12 m"},
        {"profile": profile(*HILL, cover=[0, 0, 12, 0, 0])},
        {"obstacles": [{"at": "15 km", "height": "12 m"}]},
        {"obstacles": {"at": "15 km", "altitude": "107 m"}},
    ):
        assert figures(over(*HILL, **keys))["clearance"] == pytest.approx(bare - 12)


def test_horizons_are_the_points_seen_highest():
    hop = figures(over([0, 5, 10, 20, 30, 36, 40], [0, 100, 0, 150, 0, 90, 0]))
    assert [
        hop[f"{end}.horizon_{part}"] for end in ("tx", "rx") for part in ("distance", "altitude")
    ] == pytest.approx([5, 100, 4, 90])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"obstacles": [{"at": "40 km", "altitude": "9 m"}]}, "obstacles.1: lies at or beyond"),
        ({"obstacles": [{"at": "4 km"}]}, "either its altitude"),
        ({"obstacles": [{"at": "4 km", "altitude": "9 m"}] * 2}, "same place"),
        ({"height": None, "altitude": "20 m"}, "tx.altitude: is below the ground"),
        ({"height": None}, "tx.height: is missing"),
        ({"profile": profile([0, 2, 1], [0, 0, 0])}, "point 3: distances are out of order"),
        (
            {
                "profile": None,
                "distance": "9 km",
                "ground": "0 m",
                "obstacles": {"at": "4 km", "height": "9 m"},
            },
            "not known",
        ),
    ],
)
def test_impossible_terrain_is_refused(keys, message):
    with pytest.raises(relay.DesignError, match=message):
        relay.budget(over(*HILL, **keys))


def test_likely_mix_ups_warn():
    assert "profile's direction" in warnings(over(*HILL, tx={"ground": "60 m"}))
    assert "below the ground" in warnings(over(*HILL, obstacles={"at": "15 km", "altitude": "12 m"}))


def test_a_hop_can_drop_the_default_obstacles():
    defaults = {"obstacles": [{"at": "4 km", "altitude": "900 m"}], "altitude": "100 m"}
    assert "diffraction_loss" not in figures(one_hop(obstacles=[]).with_values({"defaults": defaults}))


def test_solving_for_clearance_agrees_with_the_least_height():
    solution = relay.solve(over(*HILL), "height", target="clearance_ratio=0.6")
    assert solution.value.magnitude == pytest.approx(figures(over(*HILL))["required_height"], abs=1e-3)


def test_a_search_over_heights_finds_the_lowest_that_a_budget_passes():
    design = over(*HILL, threshold="-45 dBm")
    heights = np.arange(10, 121, 10)
    passing = [h for h in heights if figures(design.with_values({"height": f"{h} m"}))["fade_margin"] >= 0]
    search = {"height": [f"{h} m" for h in heights], "minimize": "height"}
    best = relay.search(design.with_values({"search": search})).best
    assert passing[0] > 10
    assert figures(best)["tx.height"] == passing[0]
