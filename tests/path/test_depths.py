"""Ground below the water, and a profile's doubts on their way to the reader."""

import numpy as np
import pytest

import relay
from tests.path.hops import RADIUS, figures, over, warnings
from tests.support import one_hop, report, run

ACROSS = [0, 0.5, 1, 20, 39, 39.5, 40]
BULGE = 20e3**2 / (2 * RADIUS)  # at the middle of 40 km


@pytest.mark.parametrize("depth", [-3, -300, -4000])
@pytest.mark.parametrize("level", [0, -430, 3812])
def test_the_ray_sees_the_water_and_not_its_bed(depth, level):
    ground = level + np.array([10, 2, depth, depth, depth, 2, 10])
    design = over(ACROSS, ground, surface="sea", **({"surface_altitude": f"{level} m"} if level else {}))
    assert figures(design)["clearance"] == pytest.approx(10 + 20 - BULGE, abs=0.01)
    assert "profile:" not in warnings(design)


def test_a_lake_never_lifts_a_site_that_lies_below_it():
    design = over([0, 20, 40], [500, 300, 100], surface="sea", surface_altitude="300 m")
    assert figures(design)["clearance"] == pytest.approx(20 - BULGE, abs=0.01)


def test_a_mast_in_the_water_stands_on_it():
    design = over([0, 20, 40], [-30, -90, 0], surface="sea")
    assert figures(design)["clearance"] == pytest.approx(20 - BULGE, abs=0.01)
    assert "under water" in warnings(design)


def test_depths_without_a_surface_are_questioned():
    assert "below sea level, down to -60" in warnings(over([0, 20, 40], [5, -60, 5])).replace("−", "-")
    assert "below sea level" not in warnings(over([0, 20, 40], [5, -60, 5], surface="land"))
    with pytest.raises(relay.DesignError, match=r'impossible on land.*surface = "sea"'):
        relay.budget(over([0, 20, 40], [5, -900, 5]))


def test_an_unused_column_is_reported_everywhere_until_it_is_named(tmp_path):
    (tmp_path / "p.csv").write_text("d (km),h (m),Maleza (m)\n0,0,0\n20,0,12\n40,0,0\n")
    keys, file = {"profile": tmp_path / "p.csv", "height": "20 m"}, tmp_path / "d.toml"
    one_hop(**keys, given={"clearance": "3 m"}).save(file)
    assert "not used: 'Maleza (m)'" in " ".join(report("budget", file)["warnings"])
    assert "Maleza" in run("profile", tmp_path / "p.csv").stderr
    relay.write_memo(file, tmp_path / "memo.html", language="es")
    assert "estas columnas no se usan" in (tmp_path / "memo.html").read_text(encoding="utf-8")
    for cover, height in (("Maleza", 12), (3, 12), ([], 0)):
        one_hop(**keys, profile_columns={"cover": cover}).save(file)
        assert figures(file)["clearance"] == pytest.approx(20 - BULGE - height, abs=0.01)
        assert "profile" not in warnings(file)
    relay.write_memo(file, tmp_path / "memo.html")


@pytest.mark.parametrize(
    ("columns", "message"),
    [("B", "write a table"), ({"grond": "B"}, "did you mean 'ground'"), ({"ground": ["A", "B"]}, "heading")],
)
def test_columns_badly_named(columns, message):
    with pytest.raises(relay.DesignError, match=message):
        one_hop(profile="p.csv", profile_columns=columns)
