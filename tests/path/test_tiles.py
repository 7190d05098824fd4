import gzip
import zipfile

import numpy as np
import pytest

import relay
from formulas import InputError
from relay.reading.terrain.cuts import cut
from relay.reading.terrain.tables import read_profile
from tests.path.hops import figures, warnings
from tests.path.rasters import END, START, along, slope, tile
from tests.support import one_hop, report, run

SITES = {"tx": {"latitude": -1.8, "longitude": -78.3}, "rx": {"latitude": -1.6, "longitude": -77.9}}


@pytest.fixture(scope="module")
def tiles(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tiles")
    tile(-79).tofile(folder / "S02W079.hgt")
    with zipfile.ZipFile(folder / "s02w078.SRTMGL3.hgt.zip", "w") as archive:
        archive.writestr("S02W078.hgt", tile(-78).tobytes())
    return folder


def test_a_cut_follows_the_ground_across_two_tiles(tiles):
    ground = cut(tiles, (-1.8, -78.3), (-1.6, -77.9)).ground
    assert ground == pytest.approx(np.linspace(slope(-1.8, -78.3), slope(-1.6, -77.9), len(ground)), abs=0.1)


def test_a_cut_may_end_on_the_edge_of_the_last_tile(tiles):
    assert cut(tiles, (-1.5, -77.5), (-1, -77)).ground[-1] == pytest.approx(slope(-1, -77))


def test_a_missing_tile_is_named(tiles):
    with pytest.raises(InputError, match=r"latitude -0\.99.*S01W079\.hgt"):
        cut(tiles, (-1.1, -78.5), (-0.9, -78.5))


def zipped(path, *members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members:
            archive.writestr(name, content)


PACKINGS = {
    "S02W079.hgt.gz": lambda path, posts: path.write_bytes(gzip.compress(posts, 1)),
    "S02/1 arc/s02w079.HGT": lambda path, posts: path.write_bytes(posts),
    "NASADEM_HGT_s02w079.zip": lambda path, posts: zipped(path, ("s02w079.num", b""), ("s02w079.hgt", posts)),
    "SA17.zip": lambda path, posts: zipped(
        path, ("__MACOSX/._S02W079.hgt", b""), ("SA17/S01W079.hgt", b""), ("SA17/S02W079.hgt", posts)
    ),
}


@pytest.mark.parametrize("name", PACKINGS)
def test_a_tile_is_read_as_its_publisher_packs_it(name, tmp_path):
    (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    PACKINGS[name](tmp_path / name, tile(-79).tobytes())
    (tmp_path / "._S02W079.hgt").write_bytes(b"macOS")
    zipped(tmp_path / "NASADEM_SC_s02w079.zip", ("s02w079.slope", b""))
    for source in (tmp_path, tmp_path / name):
        profile = cut(source, START, END)
        assert profile.ground == pytest.approx(along(profile), abs=0.01)


def test_a_northern_tile_has_half_as_many_columns(tmp_path):
    np.add.outer(np.arange(3601), 2 * np.arange(1801)).astype(">i2").tofile(tmp_path / "N60E010.hgt")
    ground = cut(tmp_path, (60.75, 10.5), (60.7, 10.6)).ground
    assert ground[[0, -1]] == pytest.approx([900 + 1800, 1080 + 2160])


def test_a_cut_crosses_the_180th_meridian(tmp_path):
    for name, altitude in (("S17E179.hgt", 10), ("S17W180.hgt", 20)):
        np.full((1201, 1201), altitude, ">i2").tofile(tmp_path / name)
    assert cut(tmp_path, (-16.5, 179.99), (-16.5, -179.99)).ground[[0, -1]] == pytest.approx([10, 20])
    assert cut(tmp_path / "S17W180.hgt", (-16.5, 180), (-16.5, -179.99)).ground == pytest.approx(20)


def with_void(folder, rows):
    posts = tile(-79)
    posts[rows, 600] = -32768
    posts.tofile(folder / "S02W079.hgt")
    return folder


@pytest.mark.parametrize("seed", range(4))
def test_short_voids_in_a_plane_are_bridged_exactly(seed, tmp_path):
    rows = np.random.default_rng(seed).choice(np.arange(480, 720, 12), 7, replace=False)
    rows = np.r_[480, rows, rows + 1, 720]  # with both ends
    profile = cut(with_void(tmp_path, rows), (-1.6, -78.5), (-1.4, -78.5))
    assert profile.ground == pytest.approx(along(profile, (-1.6, -78.5), (-1.4, -78.5)), abs=0.01)
    assert "more" in str(*profile.warnings)


def test_a_bridged_void_is_told_of_with_its_place(tmp_path):
    ends = {"tx": {"latitude": -1.6, "longitude": -78.5}, "rx": {"latitude": -1.4, "longitude": -78.5}}
    design = one_hop(distance=None, height="10 m", terrain=with_void(tmp_path, 600), radials=4, **ends)
    said = warnings(design)
    # The void's post is 11.06 km out, and spoils the 92 m to each side.
    assert "at 10.99 km (latitude −1.5006, longitude −78.5000)" in said
    assert said.count("void in the terrain") == 2  # on the hop, and on the radial to the north
    written = report("profile", tmp_path, "--from", -1.6, -78.5, "--to", -1.4, -78.5)
    assert "void" in written["warnings"][0]


def test_a_void_is_told_of_although_the_loss_is_given(tmp_path):
    ends = {"tx": {"latitude": -1.6, "longitude": -78.5}, "rx": {"latitude": -1.4, "longitude": -78.5}}
    keys = {"ground": "900 m", "height": "10 m", "given": {"clearance": "5 m"}}
    assert "void" in warnings(one_hop(distance=None, terrain=with_void(tmp_path, 600), **keys, **ends))


def test_a_long_void_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"void at latitude -1\.50.*longitude -78\.5.*void-filled"):
        cut(with_void(tmp_path, slice(590, 601)), (-1.6, -78.5), (-1.4, -78.5))


def test_half_a_tile_is_refused(tmp_path):
    tile(-79)[:600].tofile(tmp_path / "S02W079.hgt")
    with pytest.raises(InputError, match="not a whole tile"):
        cut(tmp_path, (-1.6, -78.5), (-1.4, -78.5))


def test_the_written_cut_gives_the_budget_that_the_tiles_do(tiles, tmp_path):
    run("profile", tiles, "--from", "1 48 S", -78.3, "--to", -1.6, "77°54' O", "-o", tmp_path / "cut.csv")
    assert read_profile("cut.csv", tmp_path).ground[0] == pytest.approx(slope(-1.8, -78.3))
    direct = figures(one_hop(distance=None, height="10 m", srtm=tiles, **SITES))
    written = figures(one_hop(distance=None, height="10 m", profile=tmp_path / "cut.csv"))
    assert direct["diffraction_loss"] > 10
    assert written["diffraction_loss"] == pytest.approx(direct["diffraction_loss"], abs=0.01)


def test_tiles_need_coordinates(tiles):
    with pytest.raises(relay.DesignError, match=r"tx\.latitude: is missing"):
        relay.budget(one_hop(height="10 m", srtm=tiles))


def test_radials_are_cut_from_the_tiles(tiles):
    hop = figures(one_hop(distance=None, height="100 m", terrain=tiles, radials=4, **SITES))
    # The middle of a radial is 9 km out, and a degree of latitude is 110.58 km here.
    assert hop["radials.1.effective_height"] == pytest.approx(100 - 1200 * 9 / 110.58, abs=0.1)
    assert hop["effective_height"] == pytest.approx(100, abs=0.1)


def test_srtm_is_another_name_for_terrain(tiles):
    hop = {"from": "A", "to": "B", "frequency": "2 GHz", "height": "10 m", **SITES}
    new = figures(relay.Design(defaults={"srtm": "nowhere"}, hop=[hop | {"terrain": tiles}]))
    old = figures(relay.Design(defaults={"terrain": "nowhere"}, hop=[hop | {"srtm": tiles}]))
    assert new["clearance"] == old["clearance"]
    with pytest.raises(relay.DesignError, match=r"srtm.*terrain: keep one"):
        relay.Design(hop=[hop | {"srtm": tiles, "terrain": tiles}])


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("S02W079.hgt.gz", "holds no .hgt file that can be read"),
        ("hills.hgt", "no position in its name"),
        ("hills.dt1", "DTED tile, which is not supported"),
        ("hills.vrt", "virtual raster, which is not supported"),
        ("hills.zip", "archive, which is not supported"),
    ],
)
def test_another_kind_of_file_is_named(name, said, tmp_path):
    (tmp_path / name).write_bytes(b"\x1f\x8b and so on")
    with pytest.raises(InputError, match=f"{name} .*{said}"):
        cut(tmp_path / name, START, END)


def test_a_folder_of_another_format_is_named(tmp_path):
    (tmp_path / "s02.dt1").write_bytes(b"UHL1")
    with pytest.raises(InputError, match=r"s02\.dt1 is a DTED tile"):
        cut(tmp_path, START, END)
