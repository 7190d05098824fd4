import sys
import tracemalloc

import numpy as np
import pytest
import rasterio
from rasterio import Affine

import relay
from formulas import InputError
from relay.reading.terrain.cuts import cut
from tests.path.hops import figures
from tests.path.rasters import END, START, along, geotiff, grid, save, tile
from tests.support import one_hop, report, run

IN_FEET = "+proj=utm +zone=17 +south +datum=WGS84 +units=us-ft"
SAVED = {
    "degrees": {},
    "UTM": {"crs": "EPSG:32717", "cell": 60},
    "another datum": {"crs": "EPSG:24877", "cell": 60},
    "Mercator, turned": {"crs": "EPSG:3857", "cell": 60, "turn": 30},
    "feet": {"crs": IN_FEET, "cell": 200, "unit": "US survey foot", "change": lambda m: m * 3937 / 1200},
    "feet by the vertical system": {"crs": "EPSG:32717+8228", "cell": 60, "change": lambda m: m / 0.3048},
    "scaled": {"scale": 0.02, "offset": 1000, "change": lambda m: ((m - 1000) * 50).round().astype("u2")},
    "tiled": {"tiled": True, "compress": "deflate", "bigtiff": "yes", "endianness": "big"},
}


@pytest.mark.parametrize("how", SAVED)
def test_the_ground_is_the_same_however_it_is_saved(how, tmp_path):
    profile = cut(geotiff(tmp_path / "dem.tif", **SAVED[how]), START, END)
    assert profile.ground == pytest.approx(along(profile), abs=0.02)
    assert (profile.files, profile.source, profile.warnings) == (("dem.tif",), None, ())


def test_longitudes_may_run_to_360(tmp_path):
    posts, transform = grid()
    profile = cut(
        save(tmp_path / "a.tif", posts, "EPSG:4326", Affine.translation(360, 0) @ transform), START, END
    )
    assert profile.ground == pytest.approx(along(profile), abs=0.01)


def test_a_folder_joins_its_rasters_and_skips_their_companions(tmp_path):
    posts, transform = grid()
    (tmp_path / "east").mkdir()
    save(tmp_path / "west.tif", posts[:, :150], "EPSG:4326", transform)
    save(tmp_path / "east" / "e.TIFF", posts[:, 150:], "EPSG:4326", transform @ Affine.translation(150, 0))
    geotiff(tmp_path / "a_num.tif", lambda m: 0 * m + 5)
    geotiff(tmp_path / "a_shade.tif", lambda m: (m % 255).astype("u1"))
    save(tmp_path / "far.tif", posts, "EPSG:32650", Affine(30, 0, 5e5, 0, -30, 4e6))
    profile = cut(tmp_path, START, END)
    assert profile.ground == pytest.approx(along(profile), abs=1.21)  # half a cell of slope at the seam
    assert set(profile.files) == {"west.tif", "e.TIFF"}


def test_the_finest_raster_wins_and_a_coarser_fills_its_voids(tmp_path):
    geotiff(tmp_path / "a.tif", cell=0.002)
    geotiff(tmp_path / "b.tif", lambda m: np.where(m > 1700, np.nan, m + 10))
    profile = cut(tmp_path, START, END)
    assert (profile.ground - along(profile))[[0, -1]] == pytest.approx([10, 0], abs=0.01)
    assert not profile.warnings


def test_rasters_that_disagree_are_refused(tmp_path):
    geotiff(tmp_path / "dem.tif")
    geotiff(tmp_path / "aspect.tif", lambda m: 0 * m + 243)
    with pytest.raises(InputError, match=r"dem\.tif and aspect\.tif cover the same ground, but differ"):
        cut(tmp_path, START, END)


def test_tiles_come_before_rasters(tmp_path):
    tile(-79).tofile(tmp_path / "S02W079.hgt")
    geotiff(tmp_path / "dem.tif", lambda m: m + 10)
    assert cut(tmp_path, START, END).files == ("S02W079.hgt",)


def test_a_wall_in_a_fine_raster_is_not_stepped_over(tmp_path):
    posts = np.full((20, 1200), 100, "f4")
    posts[:, 611:613] = 140
    save(tmp_path / "lidar.tif", posts, "EPSG:4326", Affine(1e-5, 0, 10, 0, -1e-5, 1e-4))
    assert cut(tmp_path / "lidar.tif", (0, 10.001), (0, 10.011)).ground.max() == pytest.approx(140)


@pytest.mark.parametrize(
    ("value", "options"),
    [
        (0, {"nodata": 0}),
        (np.nan, {}),
        (-9999, {}),
        (-3.4e38, {}),
        (0, {"mask": np.broadcast_to(np.arange(300) != 150, (300, 300))}),
    ],
)
def test_a_void_is_bridged_however_it_is_marked(value, options, tmp_path):
    path = geotiff(tmp_path / "dem.tif", lambda m: np.where(np.arange(300) == 150, value, m), **options)
    profile = cut(path, START, END)
    assert profile.ground == pytest.approx(along(profile), abs=0.01)
    assert "void" in str(*profile.warnings)


def test_zeros_that_are_not_marked_as_voids_are_questioned(tmp_path):
    profile = cut(geotiff(tmp_path / "dem.tif", lambda m: m * (abs(m - 1700) > 30)), START, END)
    assert "exactly 0 m" in str(*profile.warnings)
    shore = cut(geotiff(tmp_path / "shore.tif", lambda m: np.maximum(m - 1700, 0)), START, END)
    assert shore.ground[0] == 0
    assert not shore.warnings


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda path: geotiff(path, lambda m: np.array([m, m, m], "u2")), "picture or several bands"),
        (lambda path: geotiff(path, lambda m: (m % 255).astype("u1")), "picture"),
        (lambda path: geotiff(path, crs=IN_FEET, cell=200), "feet or metres.*--units"),
        (lambda path: geotiff(path, unit="degrees"), "'degrees', which is not a known length"),
        (lambda path: save(path, grid()[0], None, grid()[1]), "where on earth"),
        (lambda path: save(path, grid()[0], "EPSG:4326", None), "where on earth"),
        (lambda path: geotiff(path, cell=0.0001), r"does not cover latitude -1\.56000"),
        (lambda path: path.write_bytes(geotiff(path).read_bytes()[:99_000]), "damaged"),
        (lambda path: None, "not a file or folder on this machine"),
    ],
)
def test_a_raster_that_cannot_be_trusted_is_refused(make, said, tmp_path):
    make(tmp_path / "dem.tif")
    with pytest.raises(InputError, match=rf"dem\.tif .*{said}"):
        cut(tmp_path / "dem.tif", START, END)


@pytest.mark.parametrize("name", ["dem.tif", "dem.tif.msk"])
def test_a_virtual_raster_is_never_opened(name, tmp_path):
    geotiff(tmp_path / "dem.tif")
    (tmp_path / name).write_text('<VRTDataset rasterXSize="300" rasterYSize="300"/>')
    with pytest.raises(InputError, match="not a TIFF file"):
        cut(tmp_path / "dem.tif", START, END)


def test_a_name_in_gdals_own_syntax_is_no_file(tmp_path):
    with rasterio.MemoryFile() as memory:
        geotiff(memory.name)
        ends = {"latitude": START[0], "longitude": START[1]}, {"latitude": END[0], "longitude": END[1]}
        with pytest.raises(relay.DesignError, match=r"terrain: .*not a file or folder on this machine"):
            relay.budget(one_hop(terrain=memory.name, height="9 m", tx=ends[0], rx=ends[1]))


def test_the_extra_is_named_if_it_is_absent(tmp_path, monkeypatch):
    path = geotiff(tmp_path / "dem.tif")
    monkeypatch.setitem(sys.modules, "rasterio", None)
    result = run("profile", path, "--from", *START, "--to", *END)
    assert result.exit_code == 2
    assert "[gis]" in result.stderr


def test_a_raster_may_hold_the_sea_bed(tmp_path):
    path = geotiff(tmp_path / "dem.tif", lambda m: np.where(abs(m - 1728) < 110, -3000, 0 * m + 5))
    ends = {"latitude": START[0], "longitude": START[1]}, {"latitude": END[0], "longitude": END[1]}
    keys = {"distance": None, "terrain": path, "height": "25 m", "tx": ends[0], "rx": ends[1]}
    stretch = {"radial_start": "4 km", "radial_end": "5 km"}
    at_sea = figures(one_hop(surface="sea", k_factor=0.2, radials=[{"azimuth": 63.6}], **stretch, **keys))
    assert at_sea["effective_height"] == pytest.approx(30)
    assert at_sea["clearance"] == pytest.approx(30 - 9943**2 / 8 / (0.2 * 6371e3), abs=0.1)
    with pytest.raises(relay.DesignError, match="sea"):
        relay.budget(one_hop(**keys))


def test_a_changed_raster_is_read_again(tmp_path):
    before = cut(geotiff(tmp_path / "dem.tif"), START, END).ground
    after = cut(geotiff(tmp_path / "dem.tif", lambda m: m.astype("f4") + 7, cell=0.002), START, END).ground
    assert after - before == pytest.approx(7, abs=0.01)


def test_memory_does_not_grow_with_the_raster(tmp_path):
    """Ten thousand million posts, of which the file stores none."""
    where = "EPSG:4326", Affine(3e-4, 0, -90, 0, -3e-4, 10)
    with rasterio.open(
        tmp_path / "vast.tif", "w", "GTiff", 10**5, 10**5, 1, *where, "int16", tiled=True, sparse_ok=True
    ) as out:
        out.offsets = [250]
    tracemalloc.start()
    ground = cut(tmp_path / "vast.tif", (-1, -79), (-1.3, -78.7)).ground
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert ground == pytest.approx(250)
    assert peak < 10e6


def test_a_memo_does_not_credit_a_geotiff_to_srtm(tmp_path):
    geotiff(tmp_path / "dem.tif")
    ends = {"latitude": START[0], "longitude": START[1]}, {"latitude": END[0], "longitude": END[1]}
    design = one_hop(distance=None, terrain=tmp_path / "dem.tif", height="9 m", tx=ends[0], rx=ends[1])
    design.save(tmp_path / "design.toml")
    run("memo", tmp_path / "design.toml", "-o", tmp_path / "memo.md")
    memo = (tmp_path / "memo.md").read_text(encoding="utf-8")
    assert "dem.tif" in memo
    assert "SRTM" not in memo
    assert report("profile", tmp_path / "design.toml")["ground"]["value"][0] == pytest.approx(1608)
