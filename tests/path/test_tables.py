import numpy as np
import openpyxl
import pytest

import relay
from formulas import InputError
from relay.reading.spreadsheet import number_in, read_grids
from relay.reading.terrain.tables import read_profile
from tests.path.hops import figures, warnings
from tests.support import EXAMPLES, one_hop, report, run

PLAIN = "distance (km),height (m)\n0,100\n1.5,1250.5\n12,80\n"


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "p.csv").write_bytes(text.encode(encoding))
    return read_profile("p.csv", tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace("12,", "# 3,900\n12,"),
        "Perfil del vano;;\r\n;;\r\nN°;Distancia (Km);Elevación (m.s.n.m.)\r\n"
        "1;0;100\r\n;;\r\n2;1,5;1.250,5\r\n3;12;80\r\n",
        "cota\tprogresiva\tnota\nm\tm\t\n100\t0\ttorre\n1250,5\t1500\n80\t12000\n",
        'Distance,Elevation\n0 km,100 m\n1500 m,"1,250.5 m"\n12 km,80 m\nTotal,,\n',
        "d (km),h(m),Ground cover height (m),zone: 1=Coast/2=Land\n0,100,0,2\n1.5,1250.5,0,2\n12,80,0,2\n",
        "dist_km   elev_m\n0   100\n1.5   1250.5\n12   80\n",
    ],
)
def test_a_table_as_people_save_it(tmp_path, text, encoding):
    profile = read(tmp_path, text, encoding)
    assert (profile.distance.tolist(), profile.ground.tolist()) == ([0, 1.5, 12], [100, 1250.5, 80])


def test_miles_feet_and_cover(tmp_path):
    profile = read(tmp_path, "Distance (mi),Ground (ft),Trees (ft)\n0,100,\n1,200,50\n2,100,\n")
    assert (profile.length, profile.ground[1], profile.cover[1]) == pytest.approx((3.218688, 60.96, 15.24))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("distance,height\n0,1\n5,2\n", "row 2.*unit is ambiguous"),
        ("0,1\n5,2\n", "no header"),
        (PLAIN.replace("12,", "1.2,"), "row 4: distances are out of order"),
        (PLAIN.replace("1250.5", ""), "row 3.*is empty"),
        (PLAIN.replace("1250.5", "#N/A"), "row 3.*not a number"),
        (PLAIN.replace("1.5,", "#DIV/0!,"), "row 3.*not a number"),
        (PLAIN.replace("1.5,1250.5", "#¡REF!,#¡REF!"), "row 3.*not a number"),
        (PLAIN.replace("1250.5", "-32768"), "row 3.*impossible"),
        (PLAIN.replace("1.5,1250.5", "1,5,1250"), "row 3.*semicolons"),
        ("distance (km);height (m)\n0;100\n2;1.250\n", "row 3.*ambiguous"),
        ("distance (km),height (m)\n0,100\n", "fewer than two"),
        ("", "empty"),
    ],
)
def test_a_doubtful_table_is_refused_by_its_row(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


def test_a_workbook_with_a_profile_on_each_sheet(tmp_path):
    book = openpyxl.Workbook()
    for name, summit in (("Uno", 50), ("Dos", 70)):
        sheet = book.create_sheet(name)
        for row in (["Vano"], [], ["Distancia (km)", "Cota (m)"], [0, 10], [2.5, summit], [5, 10]):
            sheet.append(row)
    book.save(tmp_path / "p.xlsx")
    assert read_profile("p.xlsx#dos", tmp_path).ground.tolist() == [10, 70, 10]
    with pytest.raises(InputError, match="add #Uno"):
        read_profile("p.xlsx", tmp_path)


@pytest.mark.parametrize(("stored", "shown"), [(0.9999, 99.99), (0.99999, 99.999), (0.55, 55)])
def test_a_cell_formatted_as_a_percentage_is_read_as_shown(tmp_path, stored, shown):
    book = openpyxl.Workbook()
    book.active["A1"] = stored
    book.active["A1"].number_format = "0.00%"
    book.save(tmp_path / "p.xlsx")
    assert number_in(read_grids(tmp_path / "p.xlsx")[0].rows[0].cell(0)) == (shown, "%")


def test_a_bad_profile_is_one_error_that_names_the_hop_and_the_file(tmp_path):
    one_hop(profile=tmp_path / "lost.csv", height="10 m").save(tmp_path / "d.toml")
    result = run("budget", tmp_path / "d.toml")
    assert result.exit_code == 2
    (line,) = result.stderr.splitlines()
    assert all(word in line for word in ("hop 1", "profile", "lost.csv"))


def test_a_profile_is_stretched_to_a_stated_distance_with_a_warning():
    design = one_hop(profile=EXAMPLES / "path/azul-pascuales.csv", height="30 m", distance="19.8 km")
    assert figures(design)["obstacle_distance"] == pytest.approx(18)
    assert "stretched" in warnings(design)


def test_a_saved_design_still_finds_its_profile(tmp_path):
    design = relay.load(EXAMPLES / "path/monteverde.toml")
    design.save(tmp_path / "moved.toml")
    assert figures(tmp_path / "moved.toml")["distance"] == 9.9


def test_the_command_writes_a_table_back_as_it_was_understood(tmp_path):
    source = EXAMPLES / "path/azul-pascuales.csv"
    assert run("profile", source).stdout.splitlines()[:3] == ["distance (km),height (m)", "0,465", "0.5,300"]
    ground = report("profile", EXAMPLES / "path/piura.toml", "--hop", 2)["ground"]
    assert (np.max(ground["value"]), ground["unit"]) == (310, "m")
    assert "choose one" in run("profile", EXAMPLES / "path/piura.toml").stderr


def test_the_command_never_replaces_what_it_reads(tmp_path):
    read(tmp_path, PLAIN + "a note\n")
    one_hop(profile=tmp_path / "p.csv").save(tmp_path / "d.toml")
    for source, output in (("p.csv", "p.csv"), ("d.toml", "p.csv"), ("d.toml", "d.toml")):
        assert "the input itself" in run("profile", tmp_path / source, "-o", tmp_path / output).stderr
