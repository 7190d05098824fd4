"""Which columns of a profile are read, and what is said of the rest."""

import numpy as np
import pytest

import relay
from formulas import InputError
from relay.reading.terrain.profile import Naming
from relay.reading.terrain.tables import read_profile

GROUND, COVER = [300, 280, 310, 250], [0, 12, 30, 0]
TOPS = [300, 292, 340, 250]


def table(header, *columns, separator=","):
    rows = zip(range(4), *columns, strict=True)
    return "\n".join([header, *(separator.join(map(str, row)) for row in rows)])


@pytest.fixture
def read(tmp_path_factory):
    def read(text, *named, of_cover=False):
        folder = tmp_path_factory.mktemp("profile")
        (folder / "p.csv").write_text(text, encoding="utf-8")
        return read_profile("p.csv", folder, Naming(named, of_cover))

    return read


def said(profile):
    return " ".join(map(str, profile.warnings))


def columns(profile):
    return profile.ground.tolist(), profile.cover.tolist(), said(profile)


@pytest.mark.parametrize(
    "name",
    [
        "Obstruction Height",
        "Structure",
        "Forest",
        "Obstacle elevation above ground",
        "Altura de obstáculos",
        "Altura de los árboles",
        "Tree elev.",
    ],
)
def test_the_usual_names_of_cover(read, name):
    assert columns(read(table(f"Range (km),Terrain (m),{name} (m)", GROUND, COVER))) == (GROUND, COVER, "")


@pytest.mark.parametrize(
    "name", ["Cota del obstáculo", "Tree top elevation", "Tree height above sea level", "Terrain + clutter"]
)
def test_cover_given_as_the_altitude_of_its_top(read, name):
    assert columns(read(table(f"d (km),Cota (m),{name} (m)", GROUND, TOPS))) == (GROUND, COVER, "")


@pytest.mark.parametrize(
    "name",
    [
        "Beam elevation (m)",
        "Signal elevation (m)",
        "Total elevation (m)",
        "Height above ground (m)",
        "Maleza (m)",
        "Maleza",
    ],
)
def test_another_column_never_becomes_the_ground_and_is_reported(read, name):
    ground, cover, warning = columns(read(table(f"Distance (km),{name},Height (m)", TOPS, GROUND)))
    assert (ground, cover) == (GROUND, [0] * 4)
    assert f"from column 'Height (m)', and these columns are not used: '{name}'" in warning


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("N°", [4, 7, 8, 9]),
        ("", range(1, 5)),
        ("Slope (%)", COVER),
        ("Height (ft)", [984, 919, 1017, 820]),
        ("Bulge (m)", [0] * 4),
    ],
)
def test_what_is_no_further_length_draws_no_warning(read, name, cells):
    assert not read(table(f"Distance (km),Height (m),{name},Note", GROUND, cells, "abcd")).warnings


def test_trees_stand_beside_buildings_but_an_obstruction_on_clutter(read):
    def cover(first, second):
        return read(
            table(f"Range (km),Terrain (m),{first} (m),{second} (m)", GROUND, COVER, [5, 15, 7, 0])
        ).cover

    assert cover("Trees", "Buildings").tolist() == [5, 15, 30, 0]
    assert cover("Clutter Height", "Obstruction Height").tolist() == [5, 27, 37, 0]


@pytest.mark.parametrize(
    ("header", "cells", "cover", "warning"),
    [
        ("Forest", COVER, COVER, "has no unit, and is taken as heights of cover in m"),
        (
            "Obstacle",
            ["", "2 houses", "mast", ""],
            [0] * 4,
            "given no height, and is left out: 2 houses, mast",
        ),
        ("Clutter Type", ["Open", "Trees", "Trees", "Water"], [0] * 4, "is left out: Trees;"),
        ("Obstacle height (m)", TOPS, TOPS, "if it holds altitudes, name it as profile_columns.top"),
    ],
)
def test_doubtful_cover_is_questioned(read, header, cells, cover, warning):
    profile = read(table(f"Range (km),Terrain (m),{header}", GROUND, cells))
    assert profile.cover.tolist() == cover
    assert warning in said(profile)


def test_a_top_below_the_ground_is_refused(read):
    with pytest.raises(InputError, match=r"row 3.*below the ground"):
        read(table("d (km),Cota (m),Cota del obstáculo (m)", GROUND, [0, 12, 340, 0]))


def test_columns_named_by_heading_letter_or_number(read):
    text = "Vano 3,,\n" + table("PK,Z1 (m),Z2 (m),Maleza", TOPS, GROUND, COVER)
    for named in (
        [("distance", "pk (km)"), ("ground", "Z2"), ("cover", "Maleza (m)")],
        [("distance", "A (km)"), ("ground", "3"), ("top", "B")],
    ):
        assert columns(read(text, *named, of_cover=True)) == (GROUND, COVER, "")
    assert columns(read(table("", GROUND), ("distance", "A (km)"), ("ground", "2 (m)")))[0] == GROUND
    for named, message in (([("ground", "Z3")], "no header has 'Z3'"), ([("ground", "Z2 (ft)")], "is in m")):
        with pytest.raises(InputError, match=message):
            read(text, *named)


@pytest.mark.parametrize(
    "title", ["Site,Latitude,Longitude,Elevation (m)\nA,-2.1,-79.9,300\nB,-2.2,-79.9,250\n", ""]
)
@pytest.mark.parametrize("distance", ["1. Distancia (km)", "Distancia desde Buena Vista (km)"])
def test_words_round_the_header_do_not_hide_it(read, title, distance):
    assert columns(read(title + table(f"{distance},Cota (m)", GROUND))) == (GROUND, [0] * 4, "")


def test_the_order_of_the_columns_makes_no_difference(read):
    named = [
        ("Range (km)", range(4)),
        ("Height (m)", GROUND),
        ("Forest (m)", COVER),
        ("LOS elevation (m)", TOPS),
    ]
    rng = np.random.default_rng(3)
    for _ in range(12):
        rows = zip(*([named[i][0], *named[i][1]] for i in rng.permutation(4)), strict=True)
        separator = str(rng.choice([",", ";", "\t"]))
        assert columns(read("\n".join(separator.join(map(str, row)) for row in rows)))[:2] == (GROUND, COVER)


@pytest.mark.parametrize(
    "heights",
    [[980, 700, "1.100", 650], [980.5, 700, "1.100", 650], [0, 5, "1.100", 400], [980, 700, "1.100 m", 9]],
)
def test_a_thousands_point_that_the_column_shows_is_refused_by_its_row(read, heights):
    with pytest.raises(InputError, match=r"row 4.*ambiguous: write 1100"):
        read(table("d (km),cota (m)", heights))


@pytest.mark.parametrize(
    ("heights", "warns"),
    [
        (["3.528", "3.310", "3.100", "3.198"], True),
        ([980, 700, 1.1, 650], True),
        (["0.500", "1.125", "140.250", "719.878"], False),
        ([0, 1.5, 400, 650], False),
    ],
)
def test_a_point_that_nothing_contradicts_is_a_decimal(read, heights, warns):
    profile = read(table("d (km),cota (m)", heights))
    assert profile.ground.tolist() == [float(height) for height in heights]
    assert ("thousands" in said(profile)) == warns


def test_kilometres_to_the_metre_are_not_questioned(read):
    assert not read("d (km),h (m)\n0,5\n1.125,6\n150,7\n").warnings


DATABANK = """\
made up
First Point TX or RX:,T
Tot. Path Length(km):,4
#Profile
Distance from first point,Gnd hgt a.m.s.l.,Coverage Code,Ground cover height,Radio Met Code
[km],[m],(1-water/sea 2-open/rural 3-suburban),[m],(1 3 4)
{Begin of Profile}
Number of Points:,4
0,300,2,0,4
1,280,3,12,4
2,310,4,30,4
4,250,2,0,4
{End of Profile}
Frequency,Tx antenna height
{Begin of Measurements}
100,30
{End of Measurements}
"""


def test_itu_rs_databank(read):
    assert columns(read(DATABANK)) == (GROUND, COVER, "")
    turned = read(DATABANK.replace("RX:,T", "RX:,R"))
    assert (turned.distance.tolist(), *columns(turned)) == ([0, 2, 3, 4], GROUND[::-1], COVER[::-1], "")
    codes_only = DATABANK.replace(",0,4", ",,4").replace(",12,", ",,").replace(",30,", ",,")
    assert "is left out: 3, 4;" in said(read(codes_only))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (DATABANK.partition("4,250")[0], "cut short"),
        (DATABANK.replace("2,310,4,30,4\n", ""), "4 points, but 3"),
    ],
)
def test_a_databank_file_that_has_lost_points_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_radio_mobile(read):
    header = "Distance(km)\tElevation(m)\tColor\tHeight(m)\tPathLoss(dB)\tRadioBeamElevation(m)\nStart"
    text = table(
        f"Radio Mobile\n20\n** Path Profile **\n{header}", GROUND, "2232", COVER, TOPS, TOPS, separator="\t"
    )
    assert columns(read(text)) == (GROUND, COVER, "")


def test_gps_visualizer(read):
    waypoints = "type\tlatitude\tlongitude\taltitude (m)\tname\nW\t0\t10\t300\tA\n\n"
    header = "type\tlatitude\tlongitude\taltitude (m)"
    points = [f"T\t0.000\t{10 + step / 100:.3f}\t{height}" for step, height in enumerate(GROUND)]
    profile = read(waypoints + "\n".join([header, *points]))
    assert columns(profile) == (GROUND, [0] * 4, "")
    assert profile.distance == pytest.approx(np.radians(np.arange(4) / 100) * 6378.137)  # along the equator
    measured = [f"{point}\t{step * 1.113:.3f}\t{'1113.2' * bool(step)}" for step, point in enumerate(points)]
    profile = read("\n".join([f"{header}\tdistance (km)\tdistance_interval (m)", *measured]))
    assert (profile.length, said(profile)) == (3.339, "")
    for rows, message in (
        ([*points, header, *points], "second track"),
        ([*points, points[1]], "straight line"),
    ):
        with pytest.raises(InputError, match=message):
            read("\n".join([header, *rows]))


@pytest.mark.parametrize("heading", ["Distance (nautical miles)", "Distancia (millas náuticas)", "d (n mi)"])
def test_a_nautical_mile_is_no_statute_mile(read, heading):
    assert read(table(f"{heading},ground (m)", GROUND)).length == pytest.approx(3 * 1.852)


@pytest.mark.parametrize(
    "header",
    [
        "d (km),ground (x100 m)",
        "d (km),Elevation (1000 ft)",
        "d (km),Elevation in hundreds of feet",
        "d (km),Cota (cientos de metros)",
        "d (100 m),ground (m)",
        "d,ground\nkm,m × 10",
    ],
)
def test_a_multiplier_in_a_heading_is_refused(read, header):
    with pytest.raises(InputError, match="multiplier"):
        read(table(header, GROUND))


@pytest.mark.parametrize("heading", ["Elevation SRTM 30 m", "Max 10 m ground", "Cota (m) 1:100000"])
def test_another_figure_in_a_heading_is_no_multiplier(read, heading):
    assert columns(read(table(f"d (km),{heading}", GROUND))) == (GROUND, [0] * 4, "")


def test_a_header_may_come_again_but_not_in_other_units(read):
    text = "d (km),ground (m)\n0,300\n1,280\n\n{}\n2,310\n3,250"
    assert columns(read(text.format("d (km),ground (m)"))) == (GROUND, [0] * 4, "")
    for header in ("d (km),ground (ft)", "d (mi),ground (m)", "ground (m),d (km)"):
        with pytest.raises(InputError, match="row 5: a second header"):
            read(text.format(header))


def test_a_like_heading_in_another_unit_must_hold_the_same_figures(read):
    header = "d (km),height (m),height (ft)"
    assert not said(read(table(header, GROUND, [round(x / 0.3048) for x in GROUND])))
    assert "not used: 'height (ft)'" in said(read(table(header, GROUND, COVER)))


@pytest.mark.parametrize("row", ["km 2,cota 900", "~2,approx 900", ",900,max"])
def test_a_point_written_with_words_is_not_dropped_in_silence(read, row):
    assert "left out: 4;" in said(read(f"d (km),ground (m),note\n0,300\n1,280\n{row}\n3,250"))


def test_remarks_and_summaries_draw_no_warning(read):
    assert not said(read("d (km),ground (m)\n0,300\nriver,\n#2,900\n3,250\nMax,300\nSurveyed in 1986"))


def test_cover_that_stands_only_in_a_note_is_named(read):
    notes = ["building 10 m", "Casa Grande", "árboles de 25m", "km 3"]
    assert "left out: árboles de 25m;" in said(read(table("d (km),ground (m),Notas", GROUND, notes)))
    assert not said(read(table("d (km),ground (m),trees (m),Notas", GROUND, COVER, notes)))


def test_an_allowance_for_growth_is_not_swallowed_by_the_trees(read):
    found = read(table("d (km),ground (m),trees (m),tree growth (m)", GROUND, COVER, [0, 3, 3, 0]))
    assert "not used: 'tree growth (m)'" in said(found)


def test_distances_from_the_receiver_are_turned_round(read):
    found = read(table("Distance from receiver (km),ground (m)", GROUND))
    assert found.ground.tolist() == GROUND[::-1]
    assert "turned round" in said(found)


def test_distances_along_a_road_are_questioned_by_their_coordinates(read):
    header = "d (km),ground (m),latitude,longitude"
    assert not said(read(table(header, GROUND, [0, 0.009, 0.018, 0.0271], [0] * 4)))
    assert "ends are 2.21" in said(read(table(header, GROUND, [0, 0.009, 0.018, 0.02], [0, 0, 0.01, 0])))


def test_a_profile_that_lacks_its_start_does_not_shorten_the_hop_in_silence():
    def warnings(**keys):
        profile = {"distance": ["2.4 km", "8 km", "13 km"], "ground": ["300 m", "200 m", "260 m"]}
        hop = {"from": "A", "to": "B", "frequency": "2 GHz", "height": "30 m", "profile": profile, **keys}
        return " ".join(relay.budget(relay.Design(hop=[hop])).to_dict()["warnings"])

    assert "starts at 2.4" in warnings()
    assert "starts at" not in warnings(distance="10.6 km")
