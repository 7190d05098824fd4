import json
from xml.etree import ElementTree

import numpy as np
import pytest

import relay
from tests.path.hops import RADIUS, figures
from tests.support import report, run

ODD = "<b>Peña</b> & ]]>"
KML = {"": "http://www.opengis.net/kml/2.2"}


def saved(folder, longitudes=(10, 10.5), hop=None, more=(), **tables):
    sites = [
        {"name": name, "latitude": 0, "longitude": longitude, "ground": "100 m"}
        for name, longitude in zip((ODD, "B"), longitudes, strict=True)
    ]
    first = {"from": ODD, "to": "B", "frequency": "2 GHz", "height": "30 m", "surface": "land"} | (hop or {})
    relay.Design(site=sites, hop=[first, *more], **tables).save(folder / "design.toml")
    return folder / "design.toml"


def features(design):
    assert run("map", design, "-o", design.with_suffix(".geojson")).exit_code == 0
    return json.loads(design.with_suffix(".geojson").read_text(encoding="utf-8"))["features"]


def test_geojson_has_the_sites_and_the_hop_with_its_figures(tmp_path):
    start, end, hop = features(saved(tmp_path))
    assert start["properties"] == {"name": ODD, "kind": "site", "ground_m": 100}
    assert end["geometry"] == {"type": "Point", "coordinates": [10.5, 0]}
    assert np.array(hop["geometry"]["coordinates"])[[0, -1]] == pytest.approx(np.array([[10, 0], [10.5, 0]]))
    told = hop["properties"]
    # Half a degree of the equator, whose bulge of 45.6 m blocks masts of 30 m.
    assert (told["distance_km"], told["azimuth_deg"], told["frequency_MHz"]) == (55.66, 90, 2000)
    assert told["clearance_m"] == pytest.approx(30 - 55_660**2 / 8 / RADIUS, abs=0.01)
    assert (told["path_class"], told["tx_height_m"]) == ("beyond the horizon", 30)


def test_the_ray_in_kml_sags_by_the_earths_bulge(tmp_path):
    run("map", saved(tmp_path, language="es"))
    folders = ElementTree.parse(tmp_path / "design.kml").findall(".//Folder", KML)
    assert [folder.findtext("name", None, KML) for folder in folders] == ["Sitios", "Vanos", "Rayos"]
    assert folders[2].findtext(".//altitudeMode", None, KML) == "absolute"
    ray = np.array([at.split(",") for at in folders[2].findtext(".//coordinates", None, KML).split()], float)
    assert ray[[0, -1], 2].tolist() == [130, 130]
    assert ray[:, 2].min() == pytest.approx(130 - 55_660**2 / 8 / RADIUS, abs=0.01)


@pytest.mark.parametrize("name", ["route.kml", "route.KMZ"])
def test_a_map_can_be_read_back_as_sites(name, tmp_path):
    run("map", saved(tmp_path, (-78.12345678, -78)), "-o", tmp_path / name)
    hop = figures(relay.Design(sites=tmp_path / name, hop=[{"from": ODD, "to": "B", "frequency": "2 GHz"}]))
    assert (hop["tx.longitude"], hop["rx.longitude"], hop["rx.latitude"]) == (-78.12345678, -78, 0)


def test_a_hop_is_cut_at_the_180th_meridian(tmp_path):
    west, east = features(saved(tmp_path, (179.9, -179.85)))[2]["geometry"]["coordinates"]
    assert (west[-1], east[0]) == ([180, 0], [-180, 0])


def test_a_hop_without_coordinates_is_left_off_with_a_warning(tmp_path):
    told = report(
        "map", saved(tmp_path, more=[{"from": "B", "to": "C", "distance": "9 km", "frequency": "2 GHz"}])
    )
    assert (told["sites"], told["hops"]) == ([ODD, "B"], [f"{ODD} – B"])
    assert "for want of coordinates: B – C" in told["warnings"][-1]


def test_a_design_whose_budget_is_refused_is_still_mapped(tmp_path):
    design = saved(tmp_path, hop={"terrain": "absent.tif"})
    assert "clearance_m" not in features(design)[2]["properties"]
    assert "absent.tif" in report("map", design)["warnings"][0]


def test_bad_input_writes_nothing(tmp_path):
    assert "shapefile" in run("map", saved(tmp_path), "-o", tmp_path / "route.shp").stderr
    relay.Design(hop=[{"from": "A", "to": "B", "distance": "9 km"}]).save(tmp_path / "design.toml")
    assert "no site has coordinates" in run("map", tmp_path / "design.toml").stderr
    assert [path.name for path in tmp_path.iterdir()] == ["design.toml"]
