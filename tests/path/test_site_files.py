import tomllib
import zipfile

import numpy as np
import openpyxl
import pytest

import relay
from tests.path.hops import figures, warnings
from tests.support import run

# Cañar is 1°51′36″ S, 78°45′00″ W.
PLACES = [-1.86, -78.75, -1.5, -78.6]
KML = """<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://earth.google.com/kml/2.1"><Document><name>Loma</name><Folder>
<Placemark><name><![CDATA[ CAÑAR ]]></name>
  <LookAt><longitude>3</longitude><latitude>4</latitude></LookAt>
  <Point><coordinates>
    -78.75, -1.86, 0
  </coordinates></Point></Placemark>
<Placemark><ExtendedData><SchemaData><SimpleData name="Nombre">Loma</SimpleData></SchemaData></ExtendedData>
  <MultiGeometry><Point><coordinates>-78.6,-1.5</coordinates></Point></MultiGeometry></Placemark>
<Placemark><name>Loma</name><LineString><coordinates>1,1 2,2</coordinates></LineString></Placemark>
<Placemark><name>Untitled</name><Point><coordinates>1,1</coordinates></Point></Placemark>
<Placemark><name>Untitled</name><Point><coordinates/></Point></Placemark>
</Folder></Document></kml>"""
GPX = """<gpx xmlns="http://www.topografix.com/GPX/1/0">
<wpt lon="-78.75" lat="-1.86"><ele>3500</ele><name>Cañar</name></wpt>
<rte><name>Loma</name><rtept lat="-1.86" lon="-78.75"><name>Cañar</name></rtept>
<rtept lat="-1.5" lon="-78.6"><name>Loma</name></rtept></rte></gpx>"""
TABLE = "name,latitude,longitude,ground (m),height (ft)\nCañar,-1.86,-78.75,3500,100\nLoma,-1.5,-78.6,2900,\n"


def design_with(folder, content, name="sites.csv", hop=None, **tables):
    if content is not None:
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    hop = {"from": "Cañar", "to": "Loma", "frequency": "2 GHz"} | (hop or {})
    return relay.Design(path=folder / "design.toml", sites=name, hop=[hop], **tables)


def places(design):
    hop = figures(design)
    return [hop[f"{end}.{key}"] for end in ("tx", "rx") for key in ("latitude", "longitude")]


@pytest.mark.parametrize("text", [KML, GPX])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_pins_and_waypoints_give_their_positions_alone(text, encoding, tmp_path):
    design = design_with(tmp_path, f"\n{text}".encode(encoding), "sites.xml")
    assert places(design) == pytest.approx(PLACES)
    assert "tx.ground" not in figures(design)
    assert not warnings(design)


def test_a_kmz_is_read(tmp_path):
    with zipfile.ZipFile(tmp_path / "sites.kmz", "w") as archive:
        archive.writestr(
            "doc.kml", "<kml><NetworkLink><Link><href>layers/a.kml</href></Link></NetworkLink></kml>"
        )
        archive.writestr("layers/a.kml", KML)
    assert places(design_with(tmp_path, None, "sites.kmz")) == pytest.approx(PLACES)


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        "Red\n\nN°;Estación;Longitud;Latitud\n1;Cañar;-78,75;-1,860\n2;Loma;-78,6;-1,5\nFuente: IGM",
        "Site\tLat (DMS)\tLong (D M S)\nCañar\t1°51'36\" S\t78°45' O\nLoma\tS 1 30\tW 78 36",
        "Nombre;Latitud Sur;Longitud (O)\nCañar;1.86;78.75\nLoma;1 30;78 36",
        "name,lat,lon\n,°S,°W\nCañar,1.86,78.75\nLoma,1.5,78.6",
        "name,lat,N/S,lon,E/W\nCañar,1.86,S,78.75,W\nLoma,1.5,S,78.6,W",
        "name,N/S,E/W,lat,lon\nCañar,S,W,1.86,78.75\nLoma,S,W,1.5,78.6",
        "name,lat,,,,lon,,,\nCañar,1,51,36,S,78,45,0,W\nLoma,1,30,0,S,78,36,0,W",
        'name,lat,,,lon,,\n,°,\',"""",°,\',""""\nCañar,-1,51,36,-78,45,0\nLoma,-1,30,0,-78,36,0',
        "name,lat deg,lat min,lon deg,lon min\nCañar,-1,51.6,-78,45\nLoma,-1,30,-78,36",
        "name,lat d,lat m,lat s,lon d,lon m,lon s\nCañar,-1,51,36,-78,45,0\nLoma,-1,30,0,-78,36,0",
        "name;lat;lon\nCañar;-1,86E+00;-7,875E+01\nLoma;-1,5E+00;-7,86E+01",
        "X,Y,id,name\n-78.75,-1.86,1,Cañar\n-78.6,-1.5,2,Loma",
        "sitio,lat,lon,longitud (km)\nCañar,-1.86,-78.75,0\nLoma,-1.5,-78.6,43",
    ],
)
def test_a_table_is_read_as_people_head_it(text, tmp_path):
    assert places(design_with(tmp_path, text)) == pytest.approx(PLACES)


@pytest.mark.parametrize("form", ["D M S", "deg min s", "N/S"])
def test_an_s_in_a_heading_is_not_always_the_south(form, tmp_path):
    assert places(design_with(tmp_path, f"name,lat ({form}),lon\nCañar,1 30 0,9\nLoma,1 45 0,9"))[0] == 1.5


@pytest.mark.parametrize("seed", range(5))
def test_any_order_of_rows_and_columns_gives_the_same_sites(seed, tmp_path):
    random = np.random.default_rng(seed)
    header, *rows = np.array([line.split(",") for line in TABLE.splitlines()])[:, random.permutation(5)]
    hop = figures(design_with(tmp_path, "\n".join(map(";".join, [header, *random.permutation(rows)]))))
    assert [hop[key] for key in ("tx.latitude", "tx.ground", "tx.height", "rx.ground")] == pytest.approx(
        [-1.86, 3500, 30.48, 2900]
    )


def test_a_workbook_may_number_its_sites(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Sites")
    for row in (["Site", "Lat", "Lon", "Altura (m.s.n.m.)"], [1, 0.00001, -78.75, 3500], [2, -1.5, -78.6]):
        sheet.append(row)
    book.save(tmp_path / "sites.xlsx")
    hop = figures(design_with(tmp_path, None, "sites.xlsx", {"from": "1", "to": "2"}))
    assert (hop["tx.latitude"], hop["tx.ground"]) == (0.00001, 3500)


def test_the_nearest_setting_wins(tmp_path):
    own = [{"name": "cañar", "ground": "3510 m"}, {"name": "Loma", "latitude": -1.4, "longitude": -78.6}]
    design = design_with(tmp_path, TABLE, site=own, defaults={"height": "12 m"})
    keys = "tx.latitude", "tx.ground", "tx.height", "rx.latitude", "rx.ground", "rx.height"
    assert [figures(design)[key] for key in keys] == pytest.approx([-1.86, 3510, 30.48, -1.4, 2900, 12])
    assert figures(design_with(tmp_path, TABLE).with_values({"height": "9 m"}))["tx.height"] == 9


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("a.csv", TABLE.replace("Cañar", "Canar"), "no site called 'Cañar': did you mean 'Canar'"),
        (
            "a.csv",
            TABLE + "Loma,-1.6,-78.6",
            "row 3 and row 4 are both called 'Loma', but differ in latitude",
        ),
        ("a.csv", TABLE.replace("-1.5", ""), r"row 3 \(Loma\): column 'latitude': is empty"),
        ("a.csv", TABLE.replace("-1.5", "9834000"), r"row 3 \(Loma\): column 'latitude'"),
        ("a.csv", TABLE.replace("2900", "2.900"), "'2.900' is ambiguous"),
        ("a.csv", TABLE.replace("2900", "about 2900"), "not a length"),
        ("a.csv", TABLE.replace(" (m)", ""), "unit is ambiguous"),
        ("a.csv", TABLE.replace("ground", "cable"), r"'height \(ft\)' is ambiguous"),
        ("a.csv", TABLE.replace("height (ft)", "cota (m)"), "could each be the ground"),
        ("a.csv", TABLE.replace("longitude", "lon W").replace("-78.6", "78.6"), "both signs"),
        ("a.csv", "name,lat,lon\nCañar,-1,86,-78,75\nLoma,-1,5,-78,6", "more cells.*semicolons"),
        ("a.csv", "name,easting,northing\nCañar,750000,9794000", "convert any eastings"),
        ("a.kml", KML.replace("-78.6,-1.5", "-78,6,-1,5"), r"placemark 2 \(Loma\).*not one position"),
        ("a.kml", KML[:300], "not well-formed XML.*line"),
        ("a.kml", '<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "entities"),
        ("a.kml", "<kml><Document/></kml>", "no named pin"),
        ("a.kml", "<html></html>", "holds no KML or GPX"),
        ("a.kmz", b"PK\3\4 cut short", "damaged"),
        ("a.shp", b"\0\0\x27\x0a" + bytes(96), "shapefile, which is not supported.*KML"),
        ("a.gml", "<FeatureCollection/>", "GML file, which is not supported"),
        ("a.geojson", '{"type": "FeatureCollection"}', "GeoJSON file, which is not supported"),
        ("a.gpx", None, "cannot be read"),
    ],
)
def test_what_is_in_doubt_is_refused(name, content, said, tmp_path):
    with pytest.raises(relay.DesignError, match=f"design.toml: sites: {name}: .*{said}"):
        design_with(tmp_path, content, name)


@pytest.mark.parametrize("heading", ["tower (m)", "antenna altitude (m)", "Altura de torre"])
def test_a_height_that_is_not_the_antennas_is_left_with_a_warning(heading, tmp_path):
    design = design_with(tmp_path, TABLE.replace("height (ft)", heading))
    assert "tx.height" not in figures(design)
    assert heading in warnings(design)


def test_doubts_are_told(tmp_path):
    said = warnings(design_with(tmp_path, "Datum PSAD 56\n" + TABLE, hop={"to": "Lomas", "distance": "9 km"}))
    assert "PSAD 56" in said
    assert "no site called Lomas" in said


def test_named_files_move_with_a_saved_design_but_a_routes_sites_do_not(tmp_path):
    design = design_with(tmp_path, TABLE, hop={"terrain": "dem"}, route=[{"sites": ["Cañar", "Loma"]}])
    (tmp_path / "out").mkdir()
    design.save(tmp_path / "out" / "saved.toml")
    saved = tomllib.loads((tmp_path / "out" / "saved.toml").read_text(encoding="utf-8"))
    assert (saved["sites"], saved["hop"][0]["terrain"]) == ("../sites.csv", "../dem")
    assert saved["route"][0]["sites"] == ["Cañar", "Loma"]
    assert "site" not in saved


def test_no_output_replaces_the_sites(tmp_path):
    (tmp_path / "route.kml").write_text(KML, encoding="utf-8")
    design = 'sites = "route.kml"\nhop = [{ from = "Cañar", to = "Loma", frequency = "2 GHz" }]'
    (tmp_path / "route.toml").write_text(design, encoding="utf-8")
    result = run("map", tmp_path / "route.toml")
    assert result.exit_code == 2
    assert "is the input itself" in result.stderr
    assert (tmp_path / "route.kml").read_text(encoding="utf-8") == KML


def test_a_map_named_as_a_profile_is_named_as_such(tmp_path):
    (tmp_path / "path.kml").write_text(KML, encoding="utf-8")
    assert "Google Earth file, which is not supported here" in run("profile", tmp_path / "path.kml").stderr


def test_a_second_header_brings_its_own_order_and_units(tmp_path):
    text = (
        "name,lat,lon,ground (m)\nCañar,-1.86,-78.75,3500\n\nname,lon,lat,ground (ft)\nLoma,-78.6,-1.5,1000"
    )
    design = design_with(tmp_path, text, hop={"surface": "land", "height": "30 m"})
    assert places(design) == pytest.approx(PLACES)
    assert figures(design)["rx.ground"] == pytest.approx(304.8)


@pytest.mark.parametrize("form", ["DD.MMSS", "gg,mmss", "rad", "grads"])
def test_angles_that_are_not_degrees_are_refused(tmp_path, form):
    text = f"name;Lat ({form});Lon ({form})\nCañar;-1.5136;-78.4500\nLoma;-1.3000;-78.3600"
    with pytest.raises(relay.DesignError, match="not in plain degrees"):
        design_with(tmp_path, text)
